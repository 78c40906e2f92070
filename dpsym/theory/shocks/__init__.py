"""Shockpeakons: the Degasperis-Procesi wave after a collision."""
