"""Source code, and input for other algebra systems."""
