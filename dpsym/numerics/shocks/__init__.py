"""The entropy solution of the Degasperis-Procesi equation, through every collision."""
