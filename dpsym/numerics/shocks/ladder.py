"""The histories of one solution, at rising precisions."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeVar, cast

import numpy as np
import sympy
from flint import arb
from numpy.typing import NDArray

from dpsym import limits
from dpsym.algebra.balls import Ball, precision, to_ball
from dpsym.errors import LimitError
from dpsym.numerics.certify import Goal
from dpsym.numerics.float_balls import FloatBalls
from dpsym.numerics.float_pairs import Floats
from dpsym.numerics.profile.nodes import BallNodes
from dpsym.numerics.shocks.data import Conserved
from dpsym.numerics.shocks.history import History, Leg, Moment

Answer = TypeVar("Answer")

# The most bits that the closed forms get on top of the accuracy asked for.
_MOST_SPARE_BITS = 1 << 17
_DIGIT = math.log2(10)
# Half of the promised error of floats, for the bounds are themselves rounded.
_TOLERANCE = 5e-13


class Rows(NamedTuple):
    """For the times with these indices: x, m and s, in an array of shape (3, times, nodes)."""

    indices: NDArray[np.intp]
    values: Floats


class Ladder:
    """Every question starts at the lowest precision, so no answer depends on earlier ones.

    `first` gives the state from which a history starts, at the working precision.
    """

    def __init__(
        self, first: Callable[[], Moment], conserved: Conserved, n: int, digits: int | None
    ) -> None:
        self.conserved = conserved
        self._first = first
        self._least_bits = Goal.of_digits(digits).bits
        self._first_spare = 32 + 4 * n
        # Taylor steps cannot afford the thousands of digits that the formulas spend on a zero.
        self._zero = math.inf if digits is None else (digits + limits.SHOCK_ZERO_DIGITS) * _DIGIT
        self._histories: dict[int, History] = {}

    def _rungs(self) -> Iterator[tuple[int, History]]:
        """Each working precision, with its history. The last is followed by an error."""
        spare = self._first_spare
        while spare <= _MOST_SPARE_BITS:
            bits = self._least_bits + spare
            with precision(bits):
                if bits not in self._histories:
                    self._histories[bits] = History(self._first(), self.conserved, self._least_bits)
            yield bits, self._histories[bits]
            spare *= 2
        raise LimitError(
            f"this is undecided at {spare // 2} bits of working precision, "
            "as it is for a time that is exactly that of a collision"
        )

    def certified(
        self,
        time: sympy.Expr,
        goal: Goal,
        reading: Callable[[Sequence[Leg], Ball], tuple[Answer, Sequence[Ball]]],
    ) -> Answer:
        """The first answer whose balls meet the goal. `reading` gets the legs up to the time."""
        goal, rungs = Goal(goal.bits, min(goal.zero, self._zero)), self._rungs()
        while True:
            bits, history = next(rungs)
            with precision(bits):
                when = to_ball(time)
                if legs := history.legs_until(when):
                    answer, balls = reading(legs, when)
                    if all(goal.shortfall(ball) <= 0 for ball in balls):
                        return answer

    def read(
        self, time: sympy.Expr, goal: Goal, reading: Callable[[BallNodes], Sequence[Ball]]
    ) -> Sequence[Ball]:
        """Certify any quantities that are computed from the nodes, at a time after the start."""

        def on_last_leg(legs: Sequence[Leg], when: Ball) -> tuple[Sequence[Ball], Sequence[Ball]]:
            nodes = legs[-1].piece.nodes(when - legs[-1].start)
            values = reading(self.conserved.imposed_on(nodes))
            return values, values

        return self.certified(time, goal, on_last_leg)

    def float_rows(self, times: Floats, indices: NDArray[np.intp]) -> Iterator[Rows]:
        """The nodes at those of the chosen rising times where floats are accurate enough."""
        rungs = self._rungs()
        while len(indices):
            bits, history = next(rungs)
            with precision(bits):
                history.extend(arb(times[indices[-1]]))
                ends = [float(leg.start + leg.span) for leg in history.legs]
                *groups, indices = np.split(indices, np.searchsorted(times[indices], ends, "right"))
                found = [
                    self._rows_on(leg, times, group)
                    for leg, group in zip(history.legs, groups)
                    if len(group)
                ]
            yield from found

    def _rows_on(self, leg: Leg, times: Floats, indices: NDArray[np.intp]) -> Rows:
        elapsed = FloatBalls(times[indices], np.zeros(())) - leg.start
        nodes = self.conserved.imposed_on(leg.piece.nodes(cast(Ball, elapsed)))
        values, errors = np.empty((2, 3, len(nodes.x), len(indices)))
        for i, column in enumerate(nodes):
            for k, entry in enumerate(map(FloatBalls.of, column)):
                values[i, k], errors[i, k] = entry.value, entry.error
        x, m, s = abs(values)
        allowed = _TOLERANCE * np.array([np.maximum(x, 1), m + s, s])
        accurate = (np.isfinite(values) & (errors <= allowed)).all(axis=(0, 1))
        span = float(leg.span.lower()) * (1 - 2.0**-50)
        inside = (elapsed.value > elapsed.error) & (elapsed.value + elapsed.error < span)
        good = inside & accurate
        values += 0.0  # No zero keeps a sign.
        return Rows(indices[good], values[:, :, good].transpose(0, 2, 1))
