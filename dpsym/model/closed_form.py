"""The closed forms with spectral data put in."""

from collections.abc import Callable

import sympy

from dpsym import limits
from dpsym.algebra.convert import SYMBOLIC, inserted, subexpressions, substitute
from dpsym.algebra.generic import Vector
from dpsym.theory.pieces import NamedSums
from dpsym.theory.sums import ExpandedSums, ExplicitSums, Sums

# Above this n, SymPy's automatic simplification spends minutes on asking for the signs of sums.
_LARGEST_SIMPLIFIED = 3


class ClosedForms:
    def __init__(self, eigenvalues: Vector, residues: Vector) -> None:
        self._n = len(eigenvalues)
        written_out = self._n <= limits.EXPANDED_SIZE
        self._sums = (ExpandedSums if written_out else ExplicitSums)(eigenvalues, residues)

    def __call__(self, formula: Callable[[Sums], Vector]) -> list[sympy.Expr]:
        named = NamedSums(SYMBOLIC, self._n, name_quadratics=True)
        results = [sympy.S(result) for result in formula(named)]
        used = (node for node in subexpressions(*results) if node in named.pieces)
        values = {node: named.pieces[node].explicit(self._sums, SYMBOLIC) for node in used}
        return (substitute if self._n <= _LARGEST_SIMPLIFIED else inserted)(results, values)
