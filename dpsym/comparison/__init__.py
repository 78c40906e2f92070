"""Checking the output of a PDE solver against the exact wave."""
