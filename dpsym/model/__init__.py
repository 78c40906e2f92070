"""The public types. They check input, call the theory, and return ordinary SymPy objects."""
