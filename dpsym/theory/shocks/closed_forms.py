"""The shockpeakon solutions that have formulas."""

from typing import NamedTuple

from dpsym.algebra.generic import Element, Vector
from dpsym.theory.equations import DP
from dpsym.theory.sums import Sums, U, V, W


def lone_shock(x: Element, m: Element, s: Element, t: Element) -> tuple[Element, Element, Element]:
    """x, m and s of one shockpeakon, a time t after it had these."""
    return x + m * t, m, s / (1 + s * t)


class Encounter(NamedTuple):
    """Two peakons that meet, at x_c and t_c, in a shockpeakon of this mass M and strength sigma.

    The `spread` Delta has the square M^2 + 4 sigma^2 and the sign of sigma, and the `speeds` are
    the 1/lambda. With sigma < 0 the same formulas give the two peakons that leave an upward jump.
    Callers take the roots and the logarithms, so that the formulas hold in any ring.
    """

    mass: Element
    strength: Element
    spread: Element
    speeds: Vector

    @classmethod
    def of(cls, mass: Element, strength: Element, spread: Element) -> "Encounter":
        return cls(mass, strength, spread, [(mass + spread) / 2, (mass - spread) / 2])

    def shapes(self, q: Element) -> tuple[Element, Element, Element]:
        """f, g and d at q = exp(Delta (t - t_c)), which lies between 0 and 1."""
        _, sigma, spread, (first, second) = self
        return (
            first + sigma - (second + sigma) * q,
            sigma - second + (first - sigma) * q,
            (1 - q) * (spread + 2 * sigma + (spread - 2 * sigma) * q),
        )

    def offsets(self, f: Element, g: Element) -> tuple[Element, Element]:
        """For each peakon, exp(x - x_c - speed (t - t_c))."""
        return self.spread / f, g / self.spread

    def positions(self, place: Element, since: Element, log_offsets: Vector) -> list[Element]:
        """At the time `since` = t - t_c, where `place` is x_c."""
        return [place + speed * since + log for speed, log in zip(self.speeds, log_offsets)]

    @staticmethod
    def masses(f: Element, g: Element, d: Element) -> tuple[Element, Element]:
        return f * f / d, -(g * g) / d

    def landmarks(self, m: Vector, decay: Element) -> tuple[Element, Element]:
        """q/E and (f/g)^2, at a time when the masses are m and E = exp(x_1 - x_2) is `decay`."""
        mass, sigma, spread, _ = self
        bottom = 4 * sigma * sigma + (1 - decay) * (mass * mass + spread * (m[0] - m[1]))
        return 2 * sigma * (2 * sigma + spread) / bottom, -m[0] / m[1]

    def time_left(self, x: Vector, log_first_landmark: Element) -> Element:
        """t_c - t, where x holds the positions at time t."""
        return (x[1] - x[0] - log_first_landmark) / self.spread

    def place(self, x: Vector, time_left: Element, log_second_landmark: Element) -> Element:
        """x_c."""
        return (x[0] + x[1] + self.mass * time_left) / 2 + log_second_landmark / 4


def strength_squared(m: Vector, decay: Element) -> Element:
    """sigma^2, from the masses of two peakons and exp(x_1 - x_2) at any time."""
    return -m[0] * m[1] * (1 - decay) ** 2


def spread_squared(mass: Element, strength: Element) -> Element:
    return mass * mass + 4 * strength * strength


def first_shock(f: Sums, k: int) -> tuple[Element, Element, Element]:
    """exp(x), m and s of the shock that peakons n - k and n - k + 1 make when W_k = 0."""
    left, right = (f(U, j) / f(V, j - 1) for j in (k + 1, k))
    # Their own waves, just outside them: the sums over the two telescope, and W_k drops out.
    to_left = left * (DP.right_sum(f, k + 1) - DP.right_sum(f, k - 1))
    to_right = (DP.left_sum(f, k - 1) - DP.left_sum(f, k + 1)) / right
    return right, (to_left + to_right) / 2, f(U, k + 1) ** 2 * f(V, k) / (f(U, k) * f(W, k + 1))
