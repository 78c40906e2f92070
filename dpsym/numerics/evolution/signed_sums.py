"""Positions and masses in floats, for a few peakons of both signs, at many times at once.

By (2.44), each symmetric function is a sum of exponentials in t. Its terms cancel, so it is summed
in NumPy's widest floats, with a bound on the error that is then carried through (2.49).
"""

from itertools import combinations
from typing import Any, NamedTuple, cast

import numpy as np
from flint import arb
from numpy.typing import NDArray

from dpsym.algebra.balls import Ball, precision
from dpsym.algebra.caching import cached_property
from dpsym.algebra.generic import Element
from dpsym.numerics.float_balls import FloatBalls, unit_roundoff
from dpsym.numerics.float_pairs import Floats, float_pair
from dpsym.numerics.profile.nodes import FloatNodes
from dpsym.numerics.real_arrays import Reals
from dpsym.numerics.spectral.forward_map import Data
from dpsym.numerics.spectral.spectral_balls import SpectralBalls
from dpsym.theory.motion import closed_form
from dpsym.theory.sums import ExplicitSums, Family, Sums
from dpsym.theory.weights import Subset, subsets

MOST_PEAKONS = 8
_TOLERANCE = 2.5e-13
_BITS = 128
_UNDERFLOW = 2.0**-1000
# Up to this sum of the |t / lambda|, no product of exponentials overflows or underflows.
_LARGEST_EXPONENT = 600


class _Constants(NamedTuple):
    """Real or complex balls, as wide floats with their errors."""

    values: NDArray[Any]
    errors: Floats

    @classmethod
    def of(cls, balls: list[Ball]) -> "_Constants":
        def rounded(parts: list[Ball]) -> NDArray[Any]:
            pairs = np.array([*map(float_pair, parts)], dtype=np.longdouble)
            return cast(NDArray[Any], pairs.sum(axis=1))

        values = rounded([ball.real for ball in balls])
        if not all(isinstance(ball, arb) for ball in balls):
            values = values + 1j * rounded([ball.imag for ball in balls])
        radii = np.array([float(ball.real.rad() + ball.imag.rad()) for ball in balls])
        roundings = 2 * _unit(values) * abs(values).astype(float) + _UNDERFLOW
        return cls(values, radii + roundings)


def _unit(values: NDArray[Any]) -> float:
    """No finer than a pair of doubles, which the constants and the times pass through."""
    return max(unit_roundoff(values), 2.0**-90)


class _Terms(ExplicitSums):
    """The terms of (2.44) at t = 0, with the finite limit for each pair of opposite eigenvalues."""

    def __init__(self, spectrum: SpectralBalls) -> None:
        super().__init__(spectrum.eigenvalues, spectrum.residues)
        self._couplings = {tuple(sorted(pair)): value for *pair, value in spectrum.opposites}
        self._constants: dict[tuple[Family, int], _Constants] = {}

    def term(self, family: Family, subset: Subset) -> Element:
        factors, uncoupled = self.nodes.powers(family.power, subset), set(subset)
        for i, j in combinations(subset, 2):
            if family.pair.total and (i, j) in self._couplings:
                factors += [(self.eigenvalues[i] - self.eigenvalues[j]) ** 2, self._couplings[i, j]]
                uncoupled -= {i, j}
            else:
                factors += self.nodes.inside(family.pair, (i, j))
        return self.product(factors + [self.residues[i] for i in sorted(uncoupled)])

    def constants(self, family: Family, k: int) -> _Constants:
        if (family, k) not in self._constants:
            with precision(_BITS):
                terms = [self.term(family, subset) for subset in subsets(range(self.n), k)]
                self._constants[family, k] = _Constants.of(cast(list[Ball], terms))
        return self._constants[family, k]


class _SumsAtTimes(Sums):
    """`growths` holds exp(t / lambda) for each eigenvalue and time.

    For each time, `error` bounds the relative error of any product of them.
    """

    def __init__(self, terms: _Terms, growths: NDArray[Any], error: Floats) -> None:
        super().__init__()
        self._terms, self._growths, self._error = terms, growths, error
        self._products: dict[Subset, NDArray[Any]] = {(i,): row for i, row in enumerate(growths)}

    def _product(self, subset: Subset) -> NDArray[Any]:
        if subset not in self._products:
            self._products[subset] = self._product(subset[:-1]) * self._growths[subset[-1]]
        return self._products[subset]

    def linear(self, family: Family, k: int) -> Any:
        if not 0 < k <= self._terms.n:
            return int(k == 0)
        values, errors = self._terms.constants(family, k)
        products = np.array([*map(self._product, subsets(range(self._terms.n), k))])
        # Unlike `sum`, this adds in the same order whatever the number of times.
        total = (values[:, np.newaxis] * products).real.cumsum(axis=0)[-1]
        sizes = abs(products.real.astype(float)) + abs(products.imag.astype(float))
        share = self._error + (len(values) + 4) * _unit(values)
        error = share * (abs(values).astype(float) @ sizes) + 2 * errors @ sizes
        return FloatBalls(total, error + _UNDERFLOW)


class SignedFlow:
    """As `FloatFlow`, for masses of both signs. Its error bounds are computed, not tested."""

    def __init__(self, data: Data) -> None:
        self._data = data

    @cached_property
    def _formulas(self) -> tuple[_Terms, _Constants] | None:
        """The terms, and the speeds 1 / lambda."""
        spectrum = self._data.spectrum(_BITS) if 1 < self._data.n <= MOST_PEAKONS else None
        if spectrum is None:
            return None
        with precision(_BITS):
            speeds = _Constants.of([1 / value for value in spectrum.eigenvalues])
            return _Terms(spectrum.rounded()), speeds

    def covers(self, times: Floats) -> NDArray[np.bool_]:
        if self._formulas is None:
            return np.zeros(len(times), dtype=bool)
        exponents = abs(times) * abs(self._formulas[1].values).sum()
        return cast(NDArray[np.bool_], exponents < _LARGEST_EXPONENT)

    def nodes(self, times: Reals, with_lows: bool) -> FloatNodes:
        """At times that it covers. The lows come free."""
        assert self._formulas is not None
        terms, speeds = self._formulas
        t = times.floats.astype(np.longdouble) + times.lows
        # Each exponent is rounded thrice, and each factor by its exponential and its product.
        unit, n = _unit(t), terms.n
        error = abs(t) * (speeds.errors + 3 * unit * abs(speeds.values)).sum() + 32 * n * unit
        growths = np.exp(np.multiply.outer(speeds.values, t))
        sums = _SumsAtTimes(terms, growths, 2 * error.astype(float))
        equation = self._data.equation
        sites = cast(list[tuple[FloatBalls, FloatBalls]], closed_form(equation, sums, n))
        x = [position.log() / equation.power for position, _ in sites]
        m = [weight * (-place).exp() for (_, weight), place in zip(sites, x)]
        return _rounded(x, m)


def _rounded(x: list[FloatBalls], m: list[FloatBalls]) -> FloatNodes:
    wide_x = np.transpose([place.value for place in x])
    positions, masses = wide_x.astype(float), np.transpose([mass.value for mass in m]).astype(float)
    errors = [*(place.error for place in x), *(mass.error / abs(mass.value) for mass in m)]
    error = np.max(errors, axis=0).astype(float) + 2.0**-52
    sound = (error < _TOLERANCE) & ((abs(masses) > 1e-290) & (abs(masses) < 1e300)).all(axis=1)
    lows, strengths = (wide_x - positions).astype(float), np.zeros_like(masses)
    return FloatNodes(positions, lows, masses, strengths, np.where(sound, error, np.inf))
