"""The symmetric functions as leading minors of moment matrices, in O(n^3) ball operations.

In the Newton basis on the eigenvalues, sorted by falling |b_i|, elimination loses a number of
bits that does not grow with the time.
"""

from functools import cached_property
from typing import Any, cast

from flint import acb_mat, acb_poly, arb, arb_mat, arb_poly, ctx

from dpsym.algebra.balls import Ball
from dpsym.numerics.spectral.forward_map import SpectralBalls
from dpsym.theory.sums import Family, Sums
from dpsym.theory.weights import PSI


class BimomentSums(Sums):
    """T, U and V come from their squares, so without their signs. No closed form needs those."""

    def __init__(self, spectrum: SpectralBalls) -> None:
        super().__init__()
        pairs = sorted(zip(*spectrum), key=lambda pair: abs(pair[1]).mid(), reverse=True)
        self._values = [value for value, _ in pairs]
        self._residues = [b for _, b in pairs]
        self._n = len(pairs)
        self._matrix, self._row = (arb_mat, arb_poly) if spectrum.is_real else (acb_mat, acb_poly)
        self._minors: dict[Family, list[Ball]] = {}
        self._newton = [[arb(1)] * self._n]
        for a, node in enumerate(self._values[:-1]):
            last = zip(self._newton[-1], self._values)
            self._newton.append([p * (v - node) if i > a else 0 for i, (p, v) in enumerate(last)])

    def linear(self, family: Family, k: int) -> Ball:
        if not 0 <= k <= self._n:
            return cast(Ball, arb(0))
        if family not in self._minors:
            self._minors[family] = self._all_indices(family)
        return self._minors[family][k]

    quadratic = linear

    @cached_property
    def _weighted(self) -> list[list[Ball | int]]:
        """The Newton polynomials at the eigenvalues, times b_i / b_a in row a."""
        negligible = arb(2) ** (-2 * ctx.prec)
        rows: list[list[Ball | int]] = []
        for a, newton in enumerate(self._newton):
            ratios = (b / self._residues[a] for b in self._residues[a:])
            # A midpoint of zero keeps FLINT's matrix product from splitting by exponent.
            kept = (
                negligible * arb(0, 1) if isinstance(r, arb) and abs(r) < negligible else r
                for r in ratios
            )
            rows.append([*[0] * a, *(p * r for p, r in zip(newton[a:], kept))])
        return rows

    def _with_power(self, power: int) -> Any:
        factors = [value**power for value in self._values]
        return self._matrix([[p * f for p, f in zip(row, factors)] for row in self._weighted])

    @cached_property
    def _cauchy(self) -> Any:
        return self._matrix([[2 / (x + y) for y in self._values] for x in self._values])

    def _all_indices(self, family: Family) -> list[Ball]:
        if family.pair == PSI:
            right = self._with_power(family.power + family.quadratic).transpose()
            matrix = self._with_power(family.power + 1) * self._cauchy * right
        else:
            matrix = self._with_power(family.power) * self._matrix(self._newton).transpose()
        minors = [arb(1)]
        rows = [self._row(row) for row in matrix.tolist()]
        for b in self._residues:
            first, *rest = rows
            pivot = first[0]
            rows = [(row - first * (row[0] / pivot)).right_shift(1) for row in rest]
            minors.append(minors[-1] * pivot * (b * b if family.pair == PSI else b))
        squared = family.pair == PSI and not family.quadratic
        return [minor.real.sqrt() if squared else minor.real for minor in minors]
