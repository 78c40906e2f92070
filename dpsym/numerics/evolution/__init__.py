"""Positions and masses at a later time, in floats and in balls."""
