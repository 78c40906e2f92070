"""The collisions of a solution, with their certified times."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import sympy

from dpsym.algebra.balls import Ball
from dpsym.numerics.certify import Goal, rounded
from dpsym.numerics.profile.nodes import BallNodes
from dpsym.numerics.shocks.history import Leg
from dpsym.numerics.shocks.states import ShockStates

_NUMBERS = ("t", "x", "m", "s")


class Event(NamedTuple):
    """Two nodes meet at time `t`, and leave a shock with this `x`, `m` and `s`.

    `pair` numbers them from 1, in the list of nodes just before that time. Where three meet, there
    are two events. `method` is "closed form" or "Taylor steps". `tie` is None for a collision on
    its own. It is "exact" for collisions that are simultaneous by symmetry, and otherwise the
    number of digits to which they are simultaneous.
    """

    t: Any
    pair: tuple[int, int]
    x: Any
    m: Any
    s: Any
    method: str
    tie: str | int | None


def events_until(states: ShockStates, time: sympy.Expr) -> list[Event]:
    digits = states.digits

    def reading(legs: Sequence[Leg], _: Ball) -> tuple[list[Event], list[Ball]]:
        found = [event for leg in legs[:-1] for event in _events_after(leg, states)]
        shocks = BallNodes([e.x for e in found], [e.m for e in found], [e.s for e in found])
        # The reciprocal keeps a tiny time from being taken for zero.
        return found, [*states.measures(shocks), *(1 / event.t for event in found)]

    if states.is_early(time):
        return []
    return [
        event._replace(**{name: rounded(getattr(event, name), digits) for name in _NUMBERS})
        for event in states.ladder.certified(time, Goal.of_digits(digits), reading)
    ]


def _events_after(leg: Leg, states: ShockStates) -> Iterator[Event]:
    """With balls for numbers."""
    if leg.following is None or not leg.closed:
        return
    time = leg.following.time.union(leg.start + leg.span)
    nodes = states.ladder.conserved.imposed_on(leg.following.state.nodes())
    tie: str | int | None = "exact" if len(leg.closed) > 1 else None
    if leg.tied:
        tie = math.floor((time.rel_accuracy_bits() - 2) * math.log10(2))
    for earlier, gap in enumerate(leg.closed):
        x, m, s = (column[gap - earlier] for column in nodes)
        yield Event(time, (gap + 1, gap + 2), x, m, s, states.later_method, tie)
