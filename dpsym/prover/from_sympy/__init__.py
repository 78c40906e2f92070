"""From SymPy objects to the nodes that the checker knows."""
