"""Formulas as LaTeX, text, input for other algebra systems, and source code."""
