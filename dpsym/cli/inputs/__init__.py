"""Reading data from arguments and files."""
