"""Rings, rational functions and conversion from and to SymPy. Nothing here knows peakons."""
