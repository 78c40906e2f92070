"""The symmetric functions as leading minors of moment matrices, in O(n^3) ball operations.

In the Newton basis on the eigenvalues, sorted by falling |b_i|, elimination loses a number of
bits that does not grow with the time.
"""

from collections.abc import Sequence
from typing import Any, cast

from flint import acb_mat, acb_poly, arb, arb_mat, arb_poly, ctx

from dpsym.algebra.balls import Ball
from dpsym.algebra.caching import cached_property
from dpsym.numerics.spectral.spectral_balls import SpectralBalls
from dpsym.theory.sums import Family, Sums
from dpsym.theory.weights import PSI


class BimomentSums(Sums):
    """Each residue is split into a scale, which the minors take out, and a share, most often 1."""

    def __init__(self, spectrum: SpectralBalls) -> None:
        super().__init__()
        self._spectrum = spectrum
        scales, self._n = spectrum.scales(), len(spectrum.eigenvalues)
        self._order = sorted(range(self._n), key=lambda i: abs(scales[i]).mid(), reverse=True)
        self._values = [spectrum.eigenvalues[i] for i in self._order]
        self._scales = [scales[i] for i in self._order]
        self._shares = [arb(1)] * self._n
        for _, second, _ in spectrum.opposites:
            self._shares[second] = spectrum.residues[second] / scales[second]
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
        """The Newton polynomials at the eigenvalues, times scale i over scale a in row a."""
        negligible = arb(2) ** (-2 * ctx.prec)
        rows: list[list[Ball | int]] = []
        for a, newton in enumerate(self._newton):
            ratios = (scale / self._scales[a] for scale in self._scales[a:])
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
        """2 b_i b_j / (lambda_i + lambda_j), over the two scales."""
        shares, plain = self._shares, self._spectrum.cauchy()
        rows = [
            [2 * s * t * entry for t, entry in zip(shares, row)] for s, row in zip(shares, plain)
        ]
        for first, second, _ in self._spectrum.opposites:
            rows[first][second] = rows[second][first] = 2
        return self._matrix([[rows[i][j] for j in self._order] for i in self._order])

    def _all_indices(self, family: Family) -> list[Ball]:
        if family.pair != PSI:
            matrix = self._with_power(family.power) * self._matrix(self._newton).transpose()
            factors = [row[0] for row in self._pivot_rows(matrix.tolist())]
        elif family.quadratic:
            right = self._with_power(family.power + 1)
            rows = self._pivot_rows((right * self._cauchy * right.transpose()).tolist())
            factors = [row[0] * scale for row, scale in zip(rows, self._scales)]
        else:
            # The minors are squares, F_k^2. With the moments for a last column they are
            # F_k F_(k-1), which keeps the signs.
            right = self._with_power(family.power)
            matrix = self._with_power(family.power + 1) * self._cauchy * right.transpose()
            moments = right * self._matrix([[self._shares[i]] for i in self._order])
            rows = self._pivot_rows([[*r, b] for r, b in zip(matrix.tolist(), moments.entries())])
            factors = [(-1) ** k * row[self._n - k] for k, row in enumerate(rows)]
        minors = [arb(1)]
        for factor, scale in zip(factors, self._scales):
            minors.append(minors[-1] * factor * scale)
        return [minor.real for minor in minors]

    def _pivot_rows(self, entries: Sequence[Sequence[Ball]]) -> list[Any]:
        """The rows of the upper triangular factor, each from its diagonal entry on."""
        rows, found = [self._row(row) for row in entries], []
        while rows:
            first, *rest = rows
            found.append(first)
            rows = [(row - first * (row[0] / first[0])).right_shift(1) for row in rest]
        return found
