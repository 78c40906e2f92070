"""A solution as a function of time: the numerical face of dpsym."""

from collections.abc import Sequence
from functools import partial
from typing import Any, cast

import numpy as np
import sympy
from flint import arb
from numpy.typing import NDArray

from dpsym import limits
from dpsym.algebra.balls import Ball, certain_sign, precision, to_ball
from dpsym.errors import CollisionError, InputError, LimitError
from dpsym.numerics.certify import Goal, Refiner, rounded, rounded_without_underflow
from dpsym.numerics.collisions.search import CollisionSearch
from dpsym.numerics.evolution.floats import FloatFormulas
from dpsym.numerics.evolution.flow import Flow
from dpsym.numerics.invariants import (
    Asymptote,
    asymptotic_lines,
    constants_of_motion,
    spectral_values,
)
from dpsym.numerics.real_arrays import Reals
from dpsym.numerics.spectral.forward_map import Data, InitialData

Array = NDArray[np.float64]  # With digits, mpmath numbers stand in for the floats.
# For so few times, balls cost no more than setting up the float path, and get every digit right.
FEW_TIMES = 8


class Trajectory:
    """One solution, made by `lambdify`. Call it on times to get positions and masses.

    Results are floats, or mpmath numbers if it was made with `digits`. Times at or beyond a
    Degasperis-Procesi collision raise `CollisionError`.
    """

    def __init__(self, data: Data, digits: int | None = None) -> None:
        if digits is not None:
            digits = limits.whole_number("digits", digits, 1, limits.DIGITS)
        self.n = data.n
        self._digits = digits
        self._goal = Goal.of_digits(digits)
        self._dtype = np.float64 if digits is None else object
        self._flow = Flow(data)
        self._passes_through = data.equation.self_adjoint
        self._floats = FloatFormulas(data)
        self._searches = {side: CollisionSearch(self._flow, side) for side in (1, -1)}

    def __repr__(self) -> str:
        kind = "floats" if self._digits is None else f"{self._digits} digits"
        return f"<Trajectory of {self.n} {self._flow.equation.title} peakons, in {kind}>"

    def __call__(self, times: Any) -> tuple[Array, Array]:
        """Positions and masses, left to right, each of shape times.shape + (n,)."""
        t = self._checked(times)
        if self._digits is None and len(t) > FEW_TIMES:
            x, m, missing = self._floats.evaluate(t.floats)
            if isinstance(self._flow.data, InitialData):
                missing |= t.floats == 0  # Give the user's own numbers back, to the last bit.
        else:
            x, m = np.empty((2, len(t), self.n), dtype=self._dtype)
            missing = np.ones(len(t), dtype=bool)
        rows = np.flatnonzero(missing)
        rows = rows[np.argsort(np.abs(t.floats[rows]), kind="stable")]
        last: tuple[sympy.Expr, int] | None = None
        for row in rows.tolist():
            time = t[row]
            if last and last[0] == time:
                x[row], m[row] = x[last[1]], m[last[1]]
                continue
            positions, masses = self._flow.state(time, self._goal)
            m[row] = rounded_without_underflow(masses, self._digits, "a mass")
            x[row] = self._rounded(positions)
            last = (time, row)
        return x.reshape(*t.shape, self.n), m.reshape(*t.shape, self.n)

    def _rounded(self, values: Sequence[Ball]) -> list[Any]:
        return [rounded(value, self._digits) for value in values]

    def _checked(self, times: Any) -> Reals:
        t = Reals(times, "t")
        if not t.floats.all():
            self._flow.check_start()
        for direction, search in () if self._passes_through else self._searches.items():
            if not search.never and not search.reaches(t.furthest(direction)):
                raise search.error()
        return t

    def collision(self, backward: bool = False) -> tuple[Any, tuple[int, int]] | None:
        """The time and the pair of the first collision after t = 0, or before it; or None."""
        self._flow.check_start()
        search = self._searches[-1 if backward else 1]
        time = search.time(self._goal.bits)
        if time is None:
            return None
        with precision(self._goal.bits + 16):
            return rounded(to_ball(time), self._digits), search.pair

    def spectral_data(self) -> tuple[list[Any], list[Any]] | None:
        """The eigenvalues, by rising real part, and the residues; None if one is repeated."""
        return spectral_values(self._flow, self._digits)

    def constants(self) -> list[Any]:
        """The constants of motion M_1, ..., M_n."""
        return constants_of_motion(self._flow, self._digits)

    def asymptotes(self) -> list[Asymptote]:
        """The lines that the peakons approach, fastest first. Opposite eigenvalues give none."""
        sides = [side for side in (-1, 1) if self._passes_through or self._searches[side].never]
        return asymptotic_lines(self._flow, sides, self._digits)

    def u(self, x: Any, t: Any) -> Any:
        """The wave u(x, t). The arguments broadcast as in NumPy."""
        return self._field(x, t, slope=False)

    def u_x(self, x: Any, t: Any) -> Any:
        """The slope of the wave. At a peak it is the mean of the two one-sided slopes."""
        return self._field(x, t, slope=True)

    def _field(self, x: Any, t: Any, slope: bool) -> Any:
        places, times = Reals(x, "x"), self._checked(t)
        try:
            shape = np.broadcast_shapes(places.shape, times.shape)
        except ValueError:
            shapes = f"x has shape {places.shape} and t has shape {times.shape}"
            raise InputError(f"{shapes}, which do not broadcast") from None
        if np.prod(shape, dtype=float) > limits.TIMES:
            raise LimitError(f"the grid has more than {limits.TIMES} points, the limit")
        result = np.zeros(shape, dtype=self._dtype)
        if self._digits is None:
            positions, masses = self(t)
            for k in range(self.n):
                offset = positions[..., k] - places.floats.reshape(places.shape)
                term = masses[..., k] * np.exp(-np.abs(offset))
                result += term * np.sign(offset) if slope else term
            return result[()]
        indices = (np.arange(len(part)).reshape(part.shape) for part in (places, times))
        place_index, time_index = np.broadcast_arrays(*indices)
        for row in range(len(times)):
            chosen = time_index == row
            points = [places[index] for index in place_index[chosen]]
            reading = partial(_wave_at, points, slope, self._goal)
            result[chosen] = self._rounded(self._flow.read(times[row], self._goal, reading))
        return result[()]

    def characteristics(self, starts: Any, times: Any) -> Array:
        """The characteristic curves that are at `starts` when t = 0.

        The result has shape times.shape + starts.shape.
        """
        places, t = Reals(starts, "the start of a curve"), self._checked(times)
        points = [places[index] for index in range(len(places))]
        offsets = self._flow.read(
            sympy.S.Zero, self._goal, lambda x, m: [to_ball(p) - c for p in points for c in x]
        )
        sides = np.reshape([int(d > 0) - int(d < 0) for d in offsets], (len(points), self.n))
        refine = Refiner(12 * self.n)
        curves = [
            self._rounded(refine(partial(self._curves, points, sides, t[row]), self._goal))
            for row in range(len(t))
        ]
        return np.array(curves, dtype=self._dtype).reshape(t.shape + places.shape)

    def _curves(self, points: list[sympy.Expr], sides: Array, time: sympy.Expr) -> list[Ball]:
        if certain_sign(time) == 0:
            return [to_ball(point) for point in points]
        equation = self._flow.equation
        first, now = self._flow.sums(sympy.S.Zero), self._flow.sums(time)
        top, bottom = equation.numerator, equation.denominator
        positions = []
        for point, side in zip(points, sides):
            k = int((side <= 0).sum())
            if (side == 0).any():
                positions.append(now(top, k) / now(bottom, k - 1))
                continue
            start = (equation.power * to_ball(point)).exp()
            theta = start * first(bottom, k) - first(top, k + 1)
            theta /= first(top, k) - start * first(bottom, k - 1)
            positions.append(equation.characteristic(now, k, theta))
        return [cast(Ball, position).log() / equation.power for position in positions]


def _wave_at(
    points: list[sympy.Expr], slope: bool, goal: Goal, x: Sequence[Ball], m: Sequence[Ball]
) -> list[Ball]:
    values = []
    for point in map(to_ball, points):
        value = arb(0)
        for position, mass in zip(x, m):
            offset = position - point
            on_peak = offset.contains(0) and goal.shortfall(offset) <= 0
            factor = (0 if on_peak else offset.sgn()) if slope else 1
            value += factor * mass * (-abs(offset)).exp()
        values.append(value)
    return values


def within_reach(
    f: Trajectory, times: Sequence[Any]
) -> tuple[Sequence[Any], CollisionError | None]:
    """The times at which there is a solution, and the collision that rules out the others."""
    try:
        f._checked(times)
    except CollisionError as error:
        if len(times) == 1:
            return [], error
        halves = times[: len(times) // 2], times[len(times) // 2 :]
        return [time for half in halves for time in within_reach(f, half)[0]], error
    return times, None


def flow_of(f: Trajectory) -> Flow:
    return f._flow
