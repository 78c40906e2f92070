"""Linear relations between functions, guessed from their values modulo a prime."""

from collections.abc import Sequence
from fractions import Fraction
from math import isqrt

from flint import nmod_mat

from dpsym.algebra.allowance import spend

PRIME = 2**61 - 1
# This many points beyond the number of functions make a false relation most unlikely.
SPARE_POINTS = 2


def as_fraction(residue: int) -> Fraction:
    """The fraction with a small numerator that has this residue, by Euclid's algorithm."""
    (old, old_factor), (new, factor) = (PRIME, 0), (residue, 1)
    while new > isqrt(PRIME // 2):
        quotient = old // new
        old, new = new, old - quotient * new
        old_factor, factor = factor, old_factor - quotient * factor
    return Fraction(new, factor)


def dependencies(rows: Sequence[Sequence[int]]) -> dict[int, dict[int, Fraction]]:
    """Each column that is a combination of earlier ones, with their places and coefficients.

    A row holds the values of all the functions at one point.
    """
    spend(len(rows) * len(rows[0]))
    echelon, rank = nmod_mat([list(row) for row in rows], PRIME).rref()
    pivots: list[int] = []
    found = {}
    for column in range(echelon.ncols()):
        if len(pivots) < rank and int(echelon[len(pivots), column]):
            pivots.append(column)
            continue
        entries = ((pivot, int(echelon[row, column])) for row, pivot in enumerate(pivots))
        found[column] = {pivot: as_fraction(entry) for pivot, entry in entries if entry}
    return found
