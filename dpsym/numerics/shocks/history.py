"""The solution at one working precision, as a chain of pieces that grows on demand.

No piece depends on the times that were asked for, so neither does any result.
"""

from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from flint import arb, ctx

from dpsym import limits
from dpsym.algebra.balls import Ball
from dpsym.errors import LimitError
from dpsym.numerics.certify import log2
from dpsym.numerics.shocks.bodies import Bodies, Kind
from dpsym.numerics.shocks.collisions import ending_of
from dpsym.numerics.shocks.data import Conserved
from dpsym.numerics.shocks.pieces import Piece, Scattered, TaylorPiece, TwoPeakons
from dpsym.numerics.shocks.taylor import taylor_step

# A step's own error is kept this many bits below the error that the state already has.
_GUARD_BITS = 6
# A step is steep if masses have grown by this factor since the last collision. Such steps go on
# while so few bits are left, which shows cheaply whether there are too many of them.
_STEEP_GROWTH, _ROUGH_BITS = 1000, 12


class Moment(NamedTuple):
    time: Ball
    state: Bodies


class Leg(NamedTuple):
    """A piece, which holds for the time `span` from `start`, and what comes of it.

    The gaps in `closed` close after the span, and no later than `following`. With `tied`, their
    order is not known.
    """

    start: Ball
    span: Ball
    piece: Piece
    following: Moment | None = None
    closed: Sequence[int] = ()
    tied: bool = False

    def holds_at(self, time: Ball) -> bool:
        return 0 <= time - self.start <= self.span


class History:
    """Use it inside `precision`, which also keeps other threads out.

    It ends early where the state has fewer than `least_bits` of accuracy left.
    """

    def __init__(self, first: Moment, conserved: Conserved, least_bits: int) -> None:
        self.legs: list[Leg] = []
        self._first = first
        self._conserved = conserved
        self._least_bits = least_bits
        self._exhausted = False
        self._calm_amplitude = first.state.amplitude  # At the start, or the last collision.
        self._steep_steps = 0

    def legs_until(self, time: Ball) -> Sequence[Leg]:
        """The legs up to one that certainly holds at this time; none, if there is no such leg."""
        self.extend(time)
        count = bisect_right(self.legs, time.mid(), key=lambda leg: leg.start.mid())
        return self.legs[:count] if count and self.legs[count - 1].holds_at(time) else ()

    def extend(self, time: Ball) -> None:
        while not self._exhausted:
            moment = self.legs[-1].following if self.legs else self._first
            if moment is None or (self.legs and moment.time > time):
                return
            leg = self._leg_from(moment)
            if leg is None:
                self._exhausted = True
            else:
                self._add(leg)

    def _leg_from(self, moment: Moment) -> Leg | None:
        time, state = moment
        bits = _accuracy(state)
        if bits < (_ROUGH_BITS if self._steep_steps else self._least_bits):
            return None
        if state.kinds in ((Kind.PAIR,), (Kind.OPENING,)):
            pair = TwoPeakons.of(state)
            if state.kinds == (Kind.OPENING,):
                return Leg(time, arb.pos_inf(), pair)
            return Leg(time, pair.time, pair, Moment(time + pair.time, pair.shock()), [0])
        if scattered := Scattered.of(state, bits):
            # An exact mass keeps a shock that stands still from drifting.
            first = self._conserved.imposed_on(scattered.first)
            return Leg(time, arb.pos_inf(), scattered._replace(first=first))
        return self._taylor_leg(time, state, bits)

    def _add(self, leg: Leg) -> None:
        self.legs.append(leg)
        if leg.following:
            amplitude = leg.following.state.amplitude
            if leg.closed:
                self._calm_amplitude = amplitude
            is_steep = amplitude > _STEEP_GROWTH * self._calm_amplitude
            self._steep_steps = self._steep_steps + 1 if is_steep else 0

    def _taylor_leg(self, time: Ball, state: Bodies, bits: int) -> Leg | None:
        self._check_limits(state)
        longest = 16 * (time + 1 / state.amplitude)
        step = taylor_step(state, bits + _GUARD_BITS, longest)
        ending = step and ending_of(step, state.kinds, odd=self._conserved.centre is not None)
        if not (step and ending):
            return None
        following = Moment(time + ending.span + ending.delay, ending.state)
        piece, tied = TaylorPiece(state.kinds, step), not ending.delay.is_zero()
        return Leg(time, ending.span, piece, following, ending.closed, tied)

    def _check_limits(self, state: Bodies) -> None:
        if len(state.gaps) >= limits.SHOCK_NODES:
            raise LimitError(
                f"this time needs Taylor steps, which take at most {limits.SHOCK_NODES} nodes, "
                f"not {len(state.gaps) + 1}"
            )
        if ctx.prec > limits.SHOCK_BITS:
            raise LimitError(
                "this is undecided: it needs Taylor steps beyond the limit of "
                f"{limits.SHOCK_BITS} bits"
            )
        if self._steep_steps > limits.SHOCK_STEEP_STEPS:
            raise LimitError(
                "masses nearly blow up before this time, as when a very weak shock or a tiny "
                "peakon takes part in a collision; following them takes more than "
                f"{limits.SHOCK_STEEP_STEPS} Taylor steps, the limit"
            )
        if len(self.legs) >= limits.SHOCK_STEPS:
            raise LimitError(f"this needs more than {limits.SHOCK_STEPS} Taylor steps, the limit")


def _accuracy(state: Bodies) -> int:
    """The bits that are right in the worst variable, and at most the working precision."""
    errors = [value.rad() / scale for value, scale in zip(state.vector, state.scales)]
    if not all(error.is_finite() for error in errors):
        return 0
    return int(min(ctx.prec - 2 * _GUARD_BITS, *(-log2(error) for error in errors)))
