"""Rigorous bounds on the near future of Degasperis-Procesi and Camassa-Holm peakons.

Each takes enclosures of the positions and masses at one time. A comparison of balls is true
only when it is certain, so rounding cannot make a bound too bold.
"""

from collections.abc import Sequence
from itertools import pairwise

from flint import arb

from dpsym.algebra.balls import Ball


def blow_up_bound(stretch: int, masses: Sequence[Ball]) -> Ball:
    """A time within which no mass blows up, and so no peakons collide.

    The larger R of the total positive and total negative mass obeys dR/dt <= stretch R^2.
    Near a collision the bound is asymptotically exact.
    """
    totals = [sum((abs(m) for m in masses if (m > 0) == side), arb(0)) for side in (True, False)]
    return (1 / (stretch * totals[0].max(totals[1]))).lower()


def _interactions(gaps: Sequence[Ball], masses: Sequence[Ball]) -> list[Ball]:
    """For each peakon, a bound on the others' share of u while no gap halves or mass doubles."""
    decays = [(-gap / 2).exp() for gap in gaps]
    left, right = [arb(0)], [arb(0)]
    for decay, mass in zip(decays, masses):
        left.append((left[-1] + 2 * abs(mass)) * decay)
    for decay, mass in zip(reversed(decays), reversed(masses)):
        right.append((right[-1] + 2 * abs(mass)) * decay)
    return [a + b for a, b in zip(left, reversed(right))]


def quiet_time(stretch: int, direction: int, gaps: Sequence[Ball], masses: Sequence[Ball]) -> Ball:
    """A time free of collisions, which is long when the peakons are far apart."""
    others = _interactions(gaps, masses)

    def stays_in_box(span: Ball) -> bool:
        if not all(2 * stretch * share * span < 1 for share in others):
            return False
        drift = [share * (1 + 2 * stretch * span * abs(m)) for share, m in zip(others, masses)]
        height = [share + 2 * abs(m) for share, m in zip(others, masses)]
        for k, gap in enumerate(gaps):
            closing = direction * (masses[k] - masses[k + 1]) + drift[k] + drift[k + 1]
            # The gap closes at the difference of speeds, and also at most at gap * max |u_x|.
            if not (2 * closing * span < gap or 2 * (height[k] + height[k + 1]) * span < 1):
                return False
        return True

    span = blow_up_bound(stretch, masses)
    for factor in (1 << 16, 16, 2):
        for _ in range(16):
            if not stays_in_box(span * factor):
                break
            span = (span * factor).lower()
    return span


def coast(
    stretch: int, x: Sequence[Ball], m: Sequence[Ball], span: Ball
) -> tuple[list[Ball], list[Ball]] | None:
    """Enclose the state any time later, if the peakons are scattered and moving apart.

    While no mass doubles and each gap grows at half the least difference g of speeds, the
    interaction is below 2 S exp(-d - g t/2), for total mass S and least gap d. Integrating it
    bounds the change of each mass and speed, and the first test keeps those assumptions true.
    """
    direction = 1 if span > 0 else -1
    size = sum(map(abs, m), arb(0))
    parting = min((direction * (b - a)).lower() for a, b in pairwise(m))
    interaction = 2 * size * (-min((b - a).lower() for a, b in pairwise(x))).exp()
    change = 4 * stretch * interaction / parting
    drift = change * size + interaction
    if not (parting > 0 and change < 1 and 4 * drift < parting):
        return None
    unit = arb(0, 1)
    return (
        [position + (mass + unit * drift) * span for position, mass in zip(x, m)],
        [mass * (1 + unit * change) for mass in m],
    )
