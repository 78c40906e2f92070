"""The histories of one solution, at rising precisions."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

import sympy

from dpsym import limits
from dpsym.algebra.balls import Ball, precision, to_ball
from dpsym.errors import LimitError
from dpsym.numerics.certify import Goal
from dpsym.numerics.profile.nodes import BallNodes
from dpsym.numerics.shocks.data import Conserved
from dpsym.numerics.shocks.history import History, Leg, Moment

Answer = TypeVar("Answer")

# The most bits that the closed forms get on top of the accuracy asked for.
_MOST_SPARE_BITS = 1 << 17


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
        zero_digits = 25 if digits is None else digits + limits.SHOCK_ZERO_DIGITS
        self._zero = math.ceil(zero_digits * math.log2(10))
        self._histories: dict[int, History] = {}

    def rungs(self) -> Iterator[tuple[int, History]]:
        """Each working precision, with its history. The last is followed by an error."""
        spare = self._first_spare
        while spare <= _MOST_SPARE_BITS:
            bits = self._least_bits + spare
            with precision(bits):
                if bits not in self._histories:
                    odd = self.conserved.centre is not None
                    self._histories[bits] = History(self._first(), odd, self._least_bits)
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
        goal, rungs = Goal(goal.bits, self._zero), self.rungs()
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
