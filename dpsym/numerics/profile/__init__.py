"""The wave u and its slope, from the nodes of a solution, to a stated accuracy."""
