"""Pictures. Each function draws on the Matplotlib axes that it is given, and returns them.

`source` is a `Peakons`, a `Spectrum`, a `Solution` with numbers in it, or what `lambdify` makes.
To draw through collisions, pass `lambdify(shocks=True)`.
"""

from dpsym.plot.pictures import animation, masses, profile, spacetime

__all__ = ["animation", "masses", "profile", "spacetime"]
