"""Characteristic curves from the peakons alone, so that any eigenvalues will do.

Write X = exp(power x), so that the k-th peakon from the right has X_k = N_k / Q_(k-1). On a curve
with k peakons to its right, X is the mean of X_(k+1) and X_k with the weights rho_k = Q_k / Q_(k-1)
and a constant theta. The closed forms for the masses and for the gaps G_k = X_k - X_(k+1) give

    rho_k / rho_(k-1) = X_k^2 / (m_k^(2 power / stretch) G_k G_(k-1)).
"""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import sympy
from flint import arb, ctx

from dpsym.algebra.balls import Ball, to_ball
from dpsym.numerics.certify import Goal, Refiner
from dpsym.numerics.collisions.crossing import Crossing
from dpsym.numerics.evolution.flow import Flow
from dpsym.theory.equations import Equation


class _Interval(NamedTuple):
    """Between two neighbours, in exp(power x). The one on the far right has no `high`."""

    low: Ball
    high: Ball | None
    rho: Ball

    def theta(self, position: Ball) -> Ball:
        beyond = position - self.low
        return beyond if self.high is None else self.rho * beyond / (self.high - position)

    def position(self, theta: Ball) -> Ball:
        if self.high is None:
            return self.low + theta
        return (self.rho * self.low + theta * self.high) / (self.rho + theta)


def _intervals(equation: Equation, x: Sequence[Ball], m: Sequence[Ball]) -> list[_Interval]:
    """From the right."""
    positions = [(equation.power * place).exp() for place in reversed(x)] + [arb(0)]
    intervals, last_gap = [_Interval(positions[0], None, arb(1))], arb(1)
    for high, low, mass in zip(positions, positions[1:], reversed(m)):
        weight = mass ** (2 * equation.power // equation.stretch) * (high - low) * last_gap
        intervals.append(_Interval(low, high, intervals[-1].rho * high**2 / weight))
        last_gap = high - low
    return intervals


class Characteristics:
    """The curves that start at the given points."""

    def __init__(self, flow: Flow, starts: Sequence[sympy.Expr], goal: Goal) -> None:
        self._flow, self._starts, self._goal = flow, starts, goal
        self._thetas: tuple[int, list[Ball | None]] = (0, [])
        # For each curve, the number of peakons on or right of it, and whether it is one of them.
        self._places = []
        for start in starts:
            offsets = flow.read(sympy.S.Zero, goal, partial(_offsets, start))
            on_peak = any(offset.contains(0) for offset in offsets)
            self._places.append((sum(not offset < 0 for offset in offsets), on_peak))

    def at(self, time: sympy.Expr) -> Sequence[Ball]:
        if time == 0:
            return Refiner()(lambda: [*map(to_ball, self._starts)], self._goal)
        return self._flow.read(time, self._goal, self._curves, self._curves_at_collision)

    def _constants(self) -> list[Ball | None]:
        """Each theta to the working precision, or None for the path of a peakon."""
        if self._thetas[0] < ctx.prec:
            bits = ctx.prec
            found = iter(self._flow.read(sympy.S.Zero, Goal(bits), self._read_thetas))
            self._thetas = bits, [None if on_peak else next(found) for _, on_peak in self._places]
        return self._thetas[1]

    def _read_thetas(self, x: Sequence[Ball], m: Sequence[Ball]) -> list[Ball]:
        equation = self._flow.equation
        intervals = _intervals(equation, x, m)
        return [
            intervals[k].theta((equation.power * to_ball(start)).exp())
            for start, (k, on_peak) in zip(self._starts, self._places)
            if not on_peak
        ]

    def _curves(self, x: Sequence[Ball], m: Sequence[Ball]) -> list[Ball]:
        equation = self._flow.equation
        intervals = _intervals(equation, x, m)
        return [
            x[-k] if theta is None else intervals[k].position(theta).log() / equation.power
            for theta, (k, _) in zip(self._constants(), self._places)
        ]

    def _curves_at_collision(self, crossing: Crossing) -> list[Ball]:
        return [x + crossing.x_drift for x in self._curves(crossing.x, crossing.m)]


def _offsets(start: sympy.Expr, x: Sequence[Ball], m: Sequence[Ball]) -> list[Ball]:
    point = to_ball(start)
    return [position - point for position in x]
