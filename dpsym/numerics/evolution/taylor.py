"""Short Taylor steps in floats, from states of positive peakons that are known more precisely.

Each column of an array is a lane: one state, which is moved in one direction of time by steps of
its own. The arithmetic of a lane does not depend on the others, or on the times asked for.

A state has four parts, each with a row for every peakon from the left: the displacement so far,
the mass, the decay exp(-gap) over the gap on the left, and the rest, 1 - exp(-gap). Holding both
keeps the relative accuracy of small gaps and of weak interactions.
"""

import numpy as np
from numpy.typing import NDArray

from dpsym.numerics.float_pairs import Floats
from dpsym.theory.equations import Equation

_ORDER = 20
_TRUNCATION = 2.0**-55
_MOST_STEPS = 400
_LONGEST_STEP = 1 / 16
_TICKS = 1 << 16  # Steps are whole numbers of ticks, so that they add up exactly.


def _product(left: Floats, right: Floats, order: int) -> Floats:
    """One coefficient of the product of two series."""
    term: Floats = np.einsum("i...,i...->...", left[: order + 1], right[order::-1])
    return term


class _Sweep:
    """Solves y_k = source_k + decay_k y_(k-1) in log n passes over whole arrays."""

    def __init__(self, decay: Floats) -> None:
        self._passes = []
        for level in range((len(decay) - 1).bit_length()):
            reach = 1 << level
            self._passes.append((reach, decay[reach:]))
            decay = np.concatenate([decay[:reach], decay[reach:] * decay[:-reach]])

    def solve(self, y: Floats) -> None:
        """In place."""
        for reach, decay in self._passes:
            y[reach:] += decay * y[:-reach]


def _series(equation: Equation, state: Floats, unit: Floats) -> Floats:
    """The Taylor coefficients of a state in time / unit, by the ODEs (2.10)."""
    series = np.zeros((_ORDER + 1, *state.shape))
    series[0] = state
    shift, m, decay, rest = series.swapaxes(0, 1)
    # `left` and `right` are the waves that reach a peakon from one side, with its own mass.
    left, right, u, slope, inner, sums, growth, strain, opening = np.zeros((9, *m.shape))
    from_left, from_right = _Sweep(decay[0]), _Sweep(np.roll(decay[0], -1, axis=0)[::-1])
    if equation.power == 1:
        growth, strain = slope, inner
    for order in range(_ORDER):
        left[order, 1:] = _product(decay[:, 1:], left[:, :-1], order)
        right[order, :-1] = _product(decay[:, 1:], right[:, 1:], order)
        left[order] += m[order]
        right[order] += m[order]
        from_left.solve(left[order])
        from_right.solve(right[order, ::-1])
        speed = u[order] = left[order] + right[order] - m[order]
        slope[order] = (right[order] - left[order]) * unit
        # Across a gap, u changes by rest * inner.
        inner[order, 1:] = (right[order, 1:] - left[order, :-1]) * unit
        if equation.power == 2:
            sums[order, 1:] = u[order, 1:] + u[order, :-1]
            speed = _product(u, u, order)
            growth[order], strain[order] = _product(u, slope, order), _product(sums, inner, order)
        opening[order] = _product(rest, strain, order)
        shift[order + 1] = speed * (unit / (order + 1))
        m[order + 1] = _product(m, growth, order) * (-equation.stretch / (order + 1))
        rest[order + 1] = _product(decay, opening, order) / (order + 1)
        decay[order + 1] = -rest[order + 1]
    return series


def _step_lengths(series: Floats) -> Floats:
    """For each lane, a step over which the last two terms are below the rounding error."""
    relative = np.abs(series[-2:, 1:]) / (series[0, 1:] + 1e-280)
    orders = np.array([[_ORDER - 1], [_ORDER]])
    steps = ((_TRUNCATION / relative.max(axis=(1, 2))) ** (1 / orders)).min(axis=0)
    lengths: Floats = np.floor(np.minimum(steps, _LONGEST_STEP) * _TICKS) / _TICKS
    return lengths


def _sum(series: Floats, lanes: NDArray[np.intp], spans: Floats) -> Floats:
    total: Floats = series[-1].take(lanes, axis=-1)
    for term in series[-2::-1]:
        total *= spans
        total += term.take(lanes, axis=-1)
    return total


def advance(
    equation: Equation, state: Floats, unit: Floats, lanes: NDArray[np.intp], spans: Floats
) -> Floats:
    """The displacements and masses of lane `lanes[i]` after the time `spans[i] * unit[lanes[i]]`.

    Spans are not negative. Where the steps break down, the result is NaN.
    """
    result = np.full((2, state.shape[1], len(spans)), np.nan)
    pending = np.arange(len(spans))
    for _ in range(_MOST_STEPS):
        series = _series(equation, state, unit)
        steps = _step_lengths(series)
        reached = spans <= steps[lanes]
        result[..., pending[reached]] = _sum(series[:, :2], lanes[reached], spans[reached])
        onward = ~reached & (steps[lanes] > 0)
        if not onward.any():
            break
        pending, spans = pending[onward], (spans - steps[lanes])[onward]
        alive, lanes = np.unique(lanes[onward], return_inverse=True)
        state, unit = _sum(series, alive, steps[alive]), unit[alive]
    return result
