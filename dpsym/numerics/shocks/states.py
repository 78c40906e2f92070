"""The entropy solution at any time. The method and the working precision are chosen here."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

import numpy as np
import sympy
from numpy.typing import NDArray

from dpsym.algebra.balls import Ball, certain_sign, precision, to_ball
from dpsym.errors import InputError, LimitError
from dpsym.numerics.certify import Goal
from dpsym.numerics.real_arrays import Reals
from dpsym.numerics.shocks.bodies import Nodes, bodies_of
from dpsym.numerics.shocks.data import Conserved, ShockData
from dpsym.numerics.shocks.history import History, Moment
from dpsym.numerics.shocks.peakon_phase import PeakonPhase
from dpsym.numerics.spectral.forward_map import InitialData, SpectralData
from dpsym.theory.equations import DP

CLOSED_FORM, TAYLOR_STEPS = "closed form", "Taylor steps"
# A ball that holds 0 counts as 0 once it is this many digits below the accuracy asked for.
SHOCK_ZERO_DIGITS = 50
# The most bits that the closed forms get on top of the accuracy asked for.
_MOST_SPARE_BITS = 1 << 17


class ShockStates:
    """`n` is the most nodes at any time. `least_bits` is the accuracy that results need."""

    def __init__(self, data: ShockData | SpectralData, least_bits: int) -> None:
        self.data = data
        self._least_bits = least_bits
        self._histories: dict[int, History] = {}
        if isinstance(data, ShockData):
            self._strengths = data.signs
            self.conserved = Conserved(sympy.Add(*data.m), data.centre())
            self._masses = [certain_sign(mass) for mass in data.m]
        else:
            self._strengths = [0] * data.n
            self.conserved = Conserved(sympy.Add(*(1 / v for v in data.eigenvalues)), None)
            self._masses = self.peakons.signs
        self.n = len(self._strengths) + self._strengths.count(-1)
        self._starts_plain = not any(self._strengths)
        # One shockpeakon, and two peakons that meet, have formulas of their own for all time.
        self.one_body = self._masses == [1, -1] if self._starts_plain else len(self._masses) == 1
        self.later_method = CLOSED_FORM if self.one_body else TAYLOR_STEPS

    @cached_property
    def peakons(self) -> PeakonPhase:
        data = self.data
        return PeakonPhase(InitialData(DP, data.x, data.m) if isinstance(data, ShockData) else data)

    def check(self, times: Reals) -> None:
        """Refuse times at which there is no solution."""
        if certain_sign(times.furthest(-1)) == 0:
            return
        if not self._starts_plain:
            raise InputError(
                "these data have a shock at t = 0, so t must not be negative: "
                "many different pasts lead to the same shock"
            )
        self.peakons.check_past(times)

    def spectral(self, times: Reals) -> NDArray[np.bool_]:
        """Which of the times the spectral formulas serve."""
        if self._starts_plain and not self.one_body and times.floats.any():
            return self.peakons.covers(times) & (times.floats != 0)
        return times.floats < 0

    def is_spectral(self, time: sympy.Expr) -> bool:
        sign = certain_sign(time)
        if sign <= 0:
            return sign < 0 or isinstance(self.data, SpectralData)
        return self._starts_plain and not self.one_body and self.peakons.lasts_until(time)

    def read(
        self, time: sympy.Expr, goal: Goal, reading: Callable[[Nodes], Sequence[Ball]]
    ) -> Sequence[Ball]:
        """Certify any quantities that are computed from the nodes."""
        if self.is_spectral(time):
            return self.peakons.read(time, goal, reading)
        goal = with_early_zero(goal)
        for bits in self.precisions():
            with precision(bits):
                nodes = self._nodes(time, bits)
                values = None if nodes is None else reading(nodes)
                if values is not None and all(goal.shortfall(value) <= 0 for value in values):
                    return values
        raise AssertionError("the precisions end with an error")

    def _nodes(self, time: sympy.Expr, bits: int) -> Nodes | None:
        if certain_sign(time) == 0:
            return self._start(time)
        history, when = self.history(bits), to_ball(time)
        index = history.index_at(when)
        if index is None:
            return None
        leg = history.legs[index]
        return self.conserved.imposed_on(leg.piece.nodes(when - leg.start))

    def precisions(self) -> Iterator[int]:
        """The working precisions to try, always from the first, so that results repeat exactly."""
        spare = 48 + 4 * self.n
        while spare <= _MOST_SPARE_BITS:
            yield self._least_bits + spare
            spare *= 2
        raise LimitError(
            f"this is undecided at {spare // 2} bits of working precision, "
            "as it is for a time that is exactly that of a collision"
        )

    def history(self, bits: int) -> History:
        """Call it inside `precision(bits)`."""
        if bits not in self._histories:
            late = self._starts_plain and not self.one_body
            time = self.peakons.handover() if late else sympy.S.Zero
            first = Moment(to_ball(time), bodies_of(self._start(time), self._strengths))
            odd = self.conserved.centre is not None
            self._histories[bits] = History(first, odd, self._least_bits)
        return self._histories[bits]

    def _start(self, time: sympy.Expr) -> Nodes:
        if isinstance(self.data, ShockData) and certain_sign(time) == 0:
            return self.data.nodes()
        return self.peakons.nodes(time)


def with_early_zero(goal: Goal) -> Goal:
    """Taylor steps cannot afford the thousands of digits that the formulas spend on a zero."""
    return Goal(goal.bits, goal.bits + math.ceil(SHOCK_ZERO_DIGITS * math.log2(10)))
