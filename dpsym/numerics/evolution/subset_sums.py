"""The closed forms in floats by (2.44) and (2.46): the fastest way for a very few peakons.

Every sum has positive terms, and is divided by the one that dominates as |t| grows. What is left
is a polynomial in the ratios of neighbouring residues, which decay. A term can count only while
its exponent is below the logarithm of its coefficient, and that bounds the rounding error.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, cast

import numpy as np
from flint import arb, arb_poly

from dpsym.algebra.balls import Ball
from dpsym.numerics.float_pairs import Floats, exact_product, exact_sum, float_pair
from dpsym.numerics.real_arrays import Reals
from dpsym.theory.equations import Equation
from dpsym.theory.motion import asymptotic_positions
from dpsym.theory.sums import ExpandedSums, Family, Sums

_LARGEST_COEFFICIENT = 1e17
_NEGLIGIBLE_EXPONENT = -80.0
_FURTHEST_INTERCEPT = 256  # Beyond this, a line loses too much where it comes back to 0.
_BASE = 3  # A sum has degree at most 2 in each residue, so z^(3^i) can stand for residue i.

Powers = tuple[int, ...]
Terms = list[tuple[float, Powers]]


class _Normalized(Sums):
    """Each sum over its dominant term, at an array of times."""

    def __init__(self, terms: dict[tuple[Family, int], Terms], ratios: Floats) -> None:
        super().__init__()
        self._terms, self._ratios = terms, ratios
        self._monomials: dict[Powers, Floats] = {}

    def _monomial(self, powers: Powers) -> Floats:
        if powers not in self._monomials:
            i = next(i for i, power in enumerate(powers) if power)
            lower = (*powers[:i], powers[i] - 1, *powers[i + 1 :])
            ratio = self._ratios[i]
            self._monomials[powers] = ratio * self._monomial(lower) if any(lower) else ratio
        return self._monomials[powers]

    def linear(self, family: Family, k: int) -> Any:
        total: Any = 1.0
        for coefficient, powers in self._terms.get((family, k), ()):
            total += coefficient * self._monomial(powers)
        return total

    quadratic = linear


class SubsetSums:
    """For one direction of time, from spectral data of positive peakons in order of dominance."""

    def __init__(
        self, equation: Equation, values: Sequence[Ball], residues: Sequence[Ball]
    ) -> None:
        self._equation, self._n = equation, len(values)
        markers = [arb_poly([b]).left_shift(_BASE**i) for i, b in enumerate(residues)]
        sums = ExpandedSums(values, markers)
        polynomials = {(f, k): sums(f, k) for f in equation.families for k in range(1, self._n)}
        terms = {key: self._relative_terms(poly) for key, poly in polynomials.items()}
        self._terms = {key: [(float(c), powers) for c, powers in terms[key]] for key in terms}
        speeds = [1 / value for value in values]
        decays = [abs(a - b) for a, b in pairwise(speeds)]
        limits = asymptotic_positions(equation, values, residues)
        intercepts = [limit.log() / equation.power for limit in limits]
        intercepts = [arb(0) if intercept.contains(0) else intercept for intercept in intercepts]
        self._decays = np.array([*map(float, decays)]).reshape(-1, 1)
        self._lines = np.array([[*map(float_pair, line)] for line in zip(speeds, intercepts)])
        coefficients = [c for part in terms.values() for c, _ in part]
        self.usable = (
            all(ball.rel_accuracy_bits() > 85 for ball in (*coefficients, *decays))
            and all(c < _LARGEST_COEFFICIENT for c in coefficients)
            and all(abs(intercept) < _FURTHEST_INTERCEPT for intercept in intercepts)
        )

    def _relative_terms(self, poly: Any) -> list[tuple[Ball, Powers]]:
        """The terms after the first, over the first, in the ratios b_(i+1) / b_i."""
        found = []
        for degree, coefficient in enumerate(poly.coeffs()):
            if not coefficient.is_zero():
                digits = [degree // _BASE**i % _BASE for i in range(self._n)]
                found.append((coefficient, [sum(digits[i:]) for i in range(1, self._n)]))
        (first, lowest), *others = found
        return [(c / first, tuple(p - q for p, q in zip(powers, lowest))) for c, powers in others]

    def fill(self, times: Reals, direction: int, parts: Floats) -> None:
        """x, m and perhaps x_low at `direction * times`, with a row for each peakon."""
        x, m, *lows = parts
        equation, t = self._equation, direction * times.floats
        exponents = np.maximum(self._decays * -np.abs(t), _NEGLIGIBLE_EXPONENT)
        sums = _Normalized(self._terms, np.exp(exponents))
        for k, ((speed, speed_low), (intercept, intercept_low)) in enumerate(self._lines, 1):
            site = equation.closed_form(sums, k)
            deviation = np.log(cast(Floats, site.position))
            m[-k] = cast(Floats, equation.speed(site)) * speed
            if equation.power == 2:
                deviation, m[-k] = deviation / 2, np.sqrt(m[-k])
            x[-k] = (t * speed + intercept) + deviation
            if lows:
                way, way_low = exact_product(t, speed)
                line, line_low = exact_sum(way, intercept)
                small = way_low + t * speed_low + direction * times.lows * speed + intercept_low
                lows[0][-k] = ((line - x[-k]) + deviation) + (line_low + small)
