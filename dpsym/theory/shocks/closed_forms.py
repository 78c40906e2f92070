"""The shockpeakon solutions that have formulas."""

from typing import NamedTuple

from dpsym.algebra.generic import Element
from dpsym.theory.sums import Sums, U, V, W


def lone_shock(x: Element, m: Element, s: Element, t: Element) -> tuple[Element, Element, Element]:
    """x, m and s of one shockpeakon, a time t after it had these."""
    return x + m * t, m, s / (1 + s * t)


class Encounter(NamedTuple):
    """Two peakons that meet in a shockpeakon of this mass M and strength sigma.

    Long before, their speeds are (M + Delta)/2 and (M - Delta)/2, where the `spread` Delta has the
    square M^2 + 4 sigma^2 and the sign of sigma. With sigma < 0 the same formulas give the two
    peakons into which an upward jump opens.
    """

    mass: Element
    strength: Element
    spread: Element

    @property
    def speeds(self) -> tuple[Element, Element]:
        return (self.mass + self.spread) / 2, (self.mass - self.spread) / 2

    def shapes(self, q: Element) -> tuple[Element, Element, Element]:
        """F, G and D at q = exp(Delta (t - t_c)). Nothing cancels in them for 0 < q < 1."""
        (first, second), sigma = self.speeds, self.strength
        return (
            first + sigma - (second + sigma) * q,
            sigma - second + (first - sigma) * q,
            (1 - q) * (self.spread + 2 * sigma + (self.spread - 2 * sigma) * q),
        )

    def offsets(self, f: Element, g: Element) -> tuple[Element, Element]:
        """exp(x_k - x_c - speed_k (t - t_c)) of the two peakons."""
        return self.spread / f, g / self.spread

    @staticmethod
    def masses(f: Element, g: Element, d: Element) -> tuple[Element, Element]:
        return f * f / d, -(g * g) / d

    def q_of(self, first: Element, second: Element, decay: Element) -> Element:
        """The q at which the peakons have these masses, and exp(x_1 - x_2) = decay."""
        mass, sigma, spread = self
        bottom = 4 * sigma * sigma + (1 - decay) * (mass * mass + spread * (first - second))
        return 2 * sigma * (2 * sigma + spread) * decay / bottom


def strength_squared(first: Element, second: Element, decay: Element) -> Element:
    """sigma^2, from the masses of two peakons and exp(x_1 - x_2) at any time."""
    return -first * second * (1 - decay) ** 2


def spread_squared(mass: Element, strength: Element) -> Element:
    return mass * mass + 4 * strength * strength


def meeting_offset(first: Element, second: Element) -> Element:
    """exp(4 x_c - 2 x_1 - 2 x_2 - 2 M (t_c - t)), from the two masses at any time t."""
    return -first / second


def first_shock(f: Sums, k: int) -> tuple[Element, Element]:
    """exp(x) and s of the shock that peakons n - k and n - k + 1 make when W_k = 0."""
    return f(U, k) / f(V, k - 1), f(U, k + 1) ** 2 * f(V, k) / (f(U, k) * f(W, k + 1))
