"""Finding the first gap that closes within a step, and the state just after it."""

from collections.abc import Collection, Sequence
from enum import Enum, auto
from typing import NamedTuple

from flint import arb, arb_poly

from dpsym.algebra.balls import Ball
from dpsym.numerics.shocks.bodies import Bodies, Kind
from dpsym.numerics.shocks.taylor import Step

_SHORTENINGS = 100
_NEWTON_STEPS = 60


class Ending(NamedTuple):
    """The step holds for the time `span`. The bodies are `state` after a further time `delay`.

    The gaps in `closed` close in between. There is a delay only if their order is not known.
    """

    span: Ball
    state: Bodies
    closed: Sequence[int]
    delay: Ball


class _Fate(Enum):
    OPEN = auto()
    CLOSES = auto()
    UNKNOWN = auto()


def ending_of(step: Step, kinds: Sequence[Kind], odd: bool) -> Ending | None:
    """None means that the balls are too wide. In an `odd` wave, mirror gaps close together."""
    count = sum(kind.size for kind in kinds) - 1
    gaps = step.polynomials[1 : 1 + ((count + 1) // 2 if odd else count)]
    span = step.span
    for _ in range(_SHORTENINGS):
        fates = [_fate(gap, span) for gap in gaps]
        if _Fate.UNKNOWN not in fates:
            break
        span = (span * 0.625).lower()
    else:
        return None

    def state_at(time: Ball) -> Bodies:
        return Bodies.of_vector(kinds, [polynomial(time) for polynomial in step.polynomials])

    zeros = {k: _zero(gaps[k], span) for k, fate in enumerate(fates) if fate is _Fate.CLOSES}
    if not zeros:
        return Ending(span, state_at(span).opened(), (), arb(0))
    first = min(zero.upper() for zero in zeros.values())
    tied = [k for k, zero in zeros.items() if not zero > first]
    closed = sorted({*tied, *(count - 1 - k for k in tied if odd)})
    if len(tied) > 1:
        span = min(zeros[k].lower() for k in tied).max(0)
        return _through_tie(span, _freed(state_at(span), closed), closed)
    span = zeros[tied[0]]
    return Ending(span, _freed(state_at(span), closed).merged(closed), closed, arb(0))


def _fate(gap: arb_poly, span: Ball) -> _Fate:
    """What a gap does over a span. It closes only if it falls throughout, so just once."""
    half = span / 2
    slope, last = gap.derivative()(arb(0).union(span)), gap(span)
    if slope < 0:
        return _Fate.OPEN if last > 0 else _Fate.CLOSES if last < 0 else _Fate.UNKNOWN
    return _Fate.OPEN if slope > 0 or gap(half) > abs(slope) * half else _Fate.UNKNOWN


def _zero(gap: arb_poly, span: Ball) -> Ball:
    """The zero of a falling gap, by the interval Newton method."""
    slope, zero = gap.derivative(), span.union(0)
    for _ in range(_NEWTON_STEPS):
        middle = zero.mid()
        narrower = middle - gap(middle) / slope(zero)
        if not narrower.rad() < zero.rad():
            break
        zero = narrower.intersection(zero)
    return zero


def _freed(state: Bodies, closed: Collection[int]) -> Bodies:
    """A pair is broken up when a shock takes one of its peakons."""
    return state.opened().split({k + side for k in closed for side in (-1, 1)})


def _through_tie(span: Ball, state: Bodies, closed: Sequence[int]) -> Ending | None:
    """Enclose the state once these tiny gaps have closed, in whatever order they do so.

    Let S be the sum of |mass| + |strength| over the bodies. No node is faster than S, the rates of
    the masses and strengths add up to at most 4 S^2, and a collision does not raise S. A gap g
    closes at twice the strength of its pair, or the sum of those at its ends, give or take g S.
    """
    strengths = [part.strength for part in state.parts for _ in range(part.kind.size)]
    closing = min((strengths[k] + strengths[k + 1]).lower() for k in closed)
    widest = max(abs(state.gaps[k]).upper() for k in closed)
    delay = (2 * widest / closing).upper()
    bound = 2 * state.amplitude  # Of S throughout the delay, given the first condition below.
    change, drift = 4 * bound * bound * delay, bound * delay
    proved = (
        4 * drift < 1
        and 2 * change + bound * (widest + 2 * drift) < closing / 2
        and all(gap > 2 * drift for k, gap in enumerate(state.gaps) if k not in closed)
    )
    if not (closing > 0 and proved):
        return None
    start, gaps, parts = state.merged(closed)
    slack, shift = arb(0, change.upper()), arb(0, drift.upper())
    widened = [
        part._replace(
            mass=part.mass + slack,
            strength=part.strength if part.kind is Kind.PEAKON else part.strength + slack,
        )
        for part in parts
    ]
    after = Bodies(start + shift, [gap + 2 * shift for gap in gaps], widened)
    return Ending(span, after, closed, delay)
