"""Statements that were typed in the expression language."""
