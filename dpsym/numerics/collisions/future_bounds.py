"""Rigorous bounds on the future of peakons of both signs.

Each takes enclosures of the gaps and masses at one time. A comparison of balls is true only when
it is certain, so rounding cannot make a bound too bold.
"""

from collections.abc import Sequence
from itertools import pairwise

from flint import arb

from dpsym.algebra.balls import Ball
from dpsym.theory.equations import Equation


def blow_up_bound(equation: Equation, masses: Sequence[Ball], energy: Ball) -> Ball:
    """A time within which no mass blows up, and so no peakons collide.

    The larger R of the total positive and total negative mass obeys dR/dt <= stretch R^2, which
    near a collision is asymptotically exact. Novikov's conserves the energy, which bounds u^2, and
    the sum S of both totals obeys dS/dt <= max |u| S^2.
    """
    totals = [sum((abs(m) for m in masses if (m > 0) == side), arb(0)) for side in (True, False)]
    if equation.power == 2:
        rate: Ball = energy.sqrt() * (totals[0] + totals[1])
    else:
        rate = equation.stretch * totals[0].max(totals[1])
    return (1 / rate).lower()


def _interactions(gaps: Sequence[Ball], masses: Sequence[Ball]) -> list[Ball]:
    """For each peakon, a bound on the others' share of u while no gap halves or mass doubles."""
    decays = [(-gap / 2).exp() for gap in gaps]
    left, right = [arb(0)], [arb(0)]
    for decay, mass in zip(decays, masses):
        left.append((left[-1] + 2 * abs(mass)) * decay)
    for decay, mass in zip(reversed(decays), reversed(masses)):
        right.append((right[-1] + 2 * abs(mass)) * decay)
    return [a + b for a, b in zip(left, reversed(right))]


def quiet_time(
    equation: Equation, direction: int, gaps: Sequence[Ball], masses: Sequence[Ball], span: Ball
) -> Ball:
    """A time free of collisions, at least `span`, and long when the peakons are far apart."""
    power, unit = equation.power, arb(0, 1)
    others = _interactions(gaps, masses)
    heights = [share + 2 * abs(m) for share, m in zip(others, masses)]
    growths = [equation.stretch * share * h ** (power - 1) for share, h in zip(others, heights)]
    # A gap closes at the difference of the speeds, and also at most at gap * max |d(u^power)/dx|.
    strains = [power * (a + b) ** power for a, b in pairwise(heights)]

    def stays_in_box(span: Ball) -> bool:
        if not all(2 * growth * span < 1 for growth in growths):
            return False
        speeds = [
            (m + unit * (share + 2 * growth * span * abs(m))) ** power
            for m, share, growth in zip(masses, others, growths)
        ]
        return all(
            2 * direction * (behind - ahead) * span < gap or 2 * strain * span < 1
            for (behind, ahead), gap, strain in zip(pairwise(speeds), gaps, strains)
        )

    for factor in (1 << 16, 16, 2):
        for _ in range(16):
            if not stays_in_box(span * factor):
                break
            span = (span * factor).lower()
    return span


def have_parted(direction: int, gaps: Sequence[Ball], masses: Sequence[Ball]) -> bool:
    """Whether Novikov peakons are so scattered that every gap grows for ever.

    While no mass doubles and each gap grows at half the least difference g of the m^2, the others'
    share of u is below 2 S exp(-d - g t/2), for total mass S and least gap d. Integrating that
    bounds the change of each mass and speed, and the test keeps those assumptions true.
    """
    size = sum(map(abs, masses), arb(0))
    parting = min((direction * (b * b - a * a)).lower() for a, b in pairwise(masses))
    share = 2 * size * (-min(gap.lower() for gap in gaps)).exp()
    change = 8 * size * share / parting  # Of a mass, relative to it.
    drift = 4 * size * (change * size + share)  # Of a speed.
    return bool(parting > 0 and change < 1 and 4 * drift < parting)
