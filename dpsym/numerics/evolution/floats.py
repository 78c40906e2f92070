"""The closed forms in NumPy, for a few peakons of one sign at many times.

Every sum has positive terms, and is divided by the term that dominates as |t| grows, so nothing
cancels or overflows. That gives a bound on the rounding error before any time is evaluated.
"""

import math
from collections.abc import Sequence
from itertools import combinations, pairwise
from typing import Any, TypeAlias

import numpy as np
from flint import arb, ctx
from numpy.typing import NDArray

from dpsym.algebra.balls import Ball, precision
from dpsym.numerics.certify import Goal, Refiner
from dpsym.numerics.spectral.forward_map import Data, SpectralBalls
from dpsym.theory.equations import Equation
from dpsym.theory.motion import asymptotic_positions
from dpsym.theory.sums import Family, Sums

Floats: TypeAlias = NDArray[np.float64]

LARGEST = 10
_BUDGET = 1e-12 / 2.0**-53  # The promised error, in units of one rounding.
_CHUNK = 1 << 16


class _Level:
    """The subsets of one size. The first is the dominant one."""

    def __init__(self, subsets: list[tuple[int, ...]], terms: list[Ball], values: Floats) -> None:
        self.members = np.array(subsets)
        self.ratios = np.array([float(term / terms[0]) for term in terms])
        self.products = np.prod(values[self.members] / values[self.members[0]], axis=1)
        self._values = values

    def coefficients(self, family: Family) -> Floats:
        """A vector for a linear family, and the matrix of a positive form for W and Z."""
        weights = self.ratios * self.products ** (family.power + family.quadratic / 2)
        if not family.quadratic:
            return np.asarray(weights)
        roots = np.sqrt(self._values)
        closeness = 2 * np.outer(roots, roots) / np.add.outer(self._values, self._values)
        to_each = closeness[self.members].prod(axis=1)
        across = to_each[:, self.members].prod(axis=2)
        if across.min() < 1e-280:
            return np.full(across.shape, np.inf)
        inside = np.sqrt(np.diag(across))
        return np.asarray(across / np.outer(inside, inside) * np.outer(weights, weights))


class _NormalizedSums(Sums):
    def __init__(self, side: "_Side", distance: Floats) -> None:
        super().__init__()
        self._coefficients = side.coefficients
        self._monomials = {}
        for k, decay in side.decays.items():
            exponents = np.multiply.outer(decay, distance)
            np.maximum(exponents, side.floor, out=exponents)
            self._monomials[k] = np.exp(exponents, out=exponents)

    def linear(self, family: Family, k: int) -> Any:
        return self._coefficients[family, k] @ self._monomials[k] if k in self._monomials else 1.0

    def quadratic(self, family: Family, k: int) -> Any:
        if k not in self._monomials:
            return 1.0
        monomials = self._monomials[k]
        return np.einsum("it,it->t", self._coefficients[family, k] @ monomials, monomials)


class _Side:
    """The formulas for one sign of t. The spectrum is positive, and in order of dominance."""

    def __init__(self, equation: Equation, spectrum: SpectralBalls, gaps: Floats) -> None:
        self._equation = equation
        values, residues = spectrum
        self._n = n = len(values)
        plain = np.array([float(value) for value in values])
        self._speeds = 1 / plain
        limits = asymptotic_positions(equation, values, residues)
        self._offsets = np.array([float(limit.log()) / equation.power for limit in limits])
        pair = equation.numerator.pair
        weights: dict[Any, Any] = {
            (i, j): pair.at(values[i], values[j]) for i, j in combinations(range(n), 2)
        }
        terms: dict[tuple[int, ...], Ball] = {(): arb(1)}
        self.coefficients: dict[tuple[Family, int], Floats] = {}
        self.decays: dict[int, Floats] = {}
        for k in range(1, n):
            subsets = list(combinations(range(n), k))
            for subset in subsets:
                terms[subset] = _extended(subset, terms, weights, residues)
            level = _Level(subsets, [terms[subset] for subset in subsets], plain)
            # Member i of a subset has passed the gaps between places i and members[i].
            places = np.arange(n - 1)
            passed = (places >= np.arange(k)[:, None]) & (places < level.members[:, :, None])
            self.decays[k] = -(passed.sum(axis=1) @ gaps)
            for family in equation.families:
                self.coefficients[family, k] = level.coefficients(family)
        sizes = [np.log(c.max()) / c.ndim for c in self.coefficients.values()]
        growth = float(np.max([0, *sizes]))
        self.floor = -growth - 50
        count = math.comb(n, n // 2)
        # A mass has eight factors, each with errors from exp, its coefficients and its sum.
        factor_error = (n + 2) * (growth + math.log(count)) + 8 * n + count
        self.accurate = 8 * factor_error + 16 * n * n < _BUDGET and growth < 250
        self.accurate &= bool(plain.min() > 1e-100 and plain.max() < 1e100)
        self._position_error = 4 * factor_error + 6 * (abs(self._offsets).max() + 2 * growth)
        self.chunk = max(64, _CHUNK >> n)

    def evaluate(self, time: Floats, x: Floats, m: Floats) -> None:
        """Fill x and m, which have a row for each peakon from the left."""
        equation = self._equation
        sums = _NormalizedSums(self, np.abs(time))
        for k in range(self._n):
            site = equation.closed_form(sums, k + 1)
            line = time * self._speeds[k] + self._offsets[k]
            position, speed = (
                np.asarray(site.position),
                np.asarray(equation.speed(site) * self._speeds[k]),
            )
            if equation.power == 2:
                x[-1 - k], m[-1 - k] = line + np.log(position) / 2, np.sqrt(speed)
            else:
                x[-1 - k], m[-1 - k] = line + np.log(position), speed

    def doubtful(self, x: Floats) -> NDArray[np.bool_]:
        """The times at which a position is too small for the terms that make it up."""
        unusable = ~np.isfinite(x).all(axis=0)
        if self._position_error < _BUDGET - 8:
            return np.asarray(unusable)
        small = (_BUDGET - 8) * np.maximum(1, abs(x)).min(axis=0) < self._position_error
        return np.asarray(unusable | small)


def _extended(
    subset: tuple[int, ...],
    terms: dict[Any, Ball],
    weights: dict[Any, Ball],
    residues: Sequence[Ball],
) -> Ball:
    """The term of a subset from those of smaller ones, in three operations."""
    if len(subset) == 1:
        return residues[subset[0]]
    *rest, i, j = subset
    with_j = (*rest, j)
    return terms[subset[:-1]] * terms[with_j] / terms[subset[:-2]] * weights[i, j]


class FloatFormulas:
    """Evaluates what it can to the promised accuracy, and says which times it left out."""

    def __init__(self, data: Data) -> None:
        self._data = data
        self._sides: dict[int, _Side] = {}

    def _side(self, direction: int) -> _Side:
        if direction not in self._sides:
            n, values = self._data.n, Refiner(64)(self._spectrum_and_gaps, Goal(100))
            parts = [values[:n], values[n : 2 * n], values[2 * n :]]
            eigenvalues, residues, gaps = (part[::direction] for part in parts)
            with precision(128):
                spectrum = SpectralBalls(eigenvalues, residues)
                self._sides[direction] = _Side(
                    self._data.equation, spectrum, np.array([*map(float, gaps)])
                )
        return self._sides[direction]

    def _spectrum_and_gaps(self) -> list[Ball]:
        spectrum = self._data.spectrum(ctx.prec)
        assert spectrum is not None
        pairs = sorted(zip(*spectrum), key=lambda pair: abs(pair[0]).mid())
        values = [abs(value) for value, _ in pairs]
        gaps = [1 / a - 1 / b for a, b in pairwise(values)]
        return values + [b for _, b in pairs] + gaps

    def evaluate(self, times: Floats) -> tuple[Floats, Floats, NDArray[np.bool_]]:
        """Positions and masses, a row per time, and a mask of the rows still to be filled."""
        n, sign = self._data.n, self._data.sign
        x, m = np.empty((2, n, len(times)))
        missing = np.ones(len(times), dtype=bool)
        if not sign or n > LARGEST:
            return x.T, m.T, missing
        # Antipeakons are peakons with time reversed (Proposition 2.30).
        times = times if sign > 0 else -times
        with np.errstate(all="ignore"):
            for direction, chosen in ((1, times >= 0), (-1, times < 0)):
                if not chosen.any() or not (side := self._side(direction)).accurate:
                    continue
                indices = None if chosen.all() else np.flatnonzero(chosen)
                for start in range(0, int(chosen.sum()), side.chunk):
                    part = slice(start, start + side.chunk)
                    rows = part if indices is None else indices[part]
                    some_x, some_m = np.empty((2, n, len(times[rows])))
                    side.evaluate(times[rows], some_x, some_m)
                    x[:, rows], m[:, rows] = some_x, some_m if sign > 0 else -some_m
                    missing[rows] = side.doubtful(some_x)
        return x.T, m.T, missing
