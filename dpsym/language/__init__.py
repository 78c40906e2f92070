"""The expression language of `dpsym show` and `dpsym prove`. Text is parsed, never evaluated."""
