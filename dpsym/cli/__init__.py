"""The command line: a module for each command. SymPy is imported only when one runs."""
