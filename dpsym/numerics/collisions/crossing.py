"""The state at a collision that the solution passes through, where two masses are infinite.

The positions, and the values of u at them, are Lipschitz in time. So the state a moment later
encloses them. With S the sum of |1/lambda|, no point moves faster than S, and u changes along a
characteristic no faster than 3 S^(1 + 1/power).
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import arb

from dpsym.algebra.balls import Ball

State = tuple[Sequence[Ball], Sequence[Ball]]


class Crossing(NamedTuple):
    """A state just after a collision, and bounds on how far it is from that at the time itself."""

    x: Sequence[Ball]
    m: Sequence[Ball]
    pairs: list[int]  # The first peakon of each pair that collides, counted from 0.
    x_drift: Ball
    u_drift: Ball

    def merged(self) -> State:
        """The positions and masses of the wave, with each pair as one peakon."""
        kept = [x for k, x in enumerate(self.x) if k - 1 not in self.pairs]
        heights = [
            sum((m * (-abs(x - at)).exp() for at, m in zip(self.x, self.m)), self.u_drift)
            for x in kept
        ]
        kept = [x + self.x_drift for x in kept]
        # A mass is half the fall of the slope, and the heights at its ends fix the wave in a gap.
        before, after = [heights[0]], []
        for (left, right), (low, high) in zip(pairwise(kept), pairwise(heights)):
            decay = (left - right).exp()
            near, far = (1 + decay**2) / (1 - decay**2), 2 * decay / (1 - decay**2)
            after.append(far * high - near * low)
            before.append(near * high - far * low)
        return kept, [(a - b) / 2 for a, b in zip(before, [*after, -heights[-1]])]


def crossing_near(
    state_after: Callable[[Ball], State], total_speed: Ball, power: int, bits: int
) -> Crossing | None:
    """The collision within 2^-bits / total_speed of a time, if the signs of the masses show one.

    `state_after` gives the state when that much more time has passed.
    """
    moment = arb(2) ** -bits
    x, m = state_after(moment / total_speed)
    if not all(value.is_finite() for value in (*x, *m)):
        return None
    changes = [a * b for a, b in zip(m, state_after(-moment / total_speed)[1])]
    changed = [k for k, change in enumerate(changes) if change < 0]
    if not changed or not all(change < 0 or change > 0 for change in changes):
        return None
    drift = 3 * moment * arb(0, 1)
    return Crossing(x, m, changed[::2], drift, 3 * drift * total_speed.root(power))
