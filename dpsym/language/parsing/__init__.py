"""The parts of the parser, which `syntax` puts together."""
