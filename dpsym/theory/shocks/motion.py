"""The shockpeakon equations, in variables that stay finite at a collision.

The wave is u = sum of (m_k - s_k sgn(x - x_k)) exp(-|x - x_k|), which drops by 2 s_k at x_k.
"""

from collections.abc import Sequence
from typing import NamedTuple

from dpsym.algebra.generic import Element, Vector


class Body(NamedTuple):
    """One node, or two neighbouring peakons taken together.

    A node has its m and s, and no `decay`. A pair has decay E = exp(x_k - x_(k+1)), mass
    M = m_k + m_(k+1), and strength h = (m_k - m_(k+1)) (1 - E) / 2. When the pair closes, M and h
    become the m and s of a shock.
    """

    mass: Element
    strength: Element
    decay: Element | None = None

    def outgoing(self) -> tuple[Element, Element]:
        """The heights of its own wave just outside it, on the left and on the right."""
        mean = self.mass if self.decay is None else (self.mass + self.mass * self.decay) / 2
        return mean + self.strength, mean - self.strength

    def passed(self, wave: Element) -> Element:
        """What is left of a wave that crosses it."""
        return wave if self.decay is None else wave * self.decay


class Rates(NamedTuple):
    """The speed of each node of a body, and the rates of its mass and its strength."""

    speeds: Vector
    mass: Element
    strength: Element


def pair_variables(first: Element, second: Element, opening: Element) -> tuple[Element, Element]:
    """M and h from the two masses, where `opening` is 1 - E."""
    return first + second, (first - second) * opening / 2


def pair_masses(mass: Element, strength: Element, opening: Element) -> tuple[Element, Element]:
    """The two masses from M and h, where `opening` is 1 - E."""
    half, excess = mass / 2, strength / opening
    return half + excess, half - excess


def incoming(bodies: Sequence[Body], decays: Vector) -> list[tuple[Element, Element]]:
    """The waves L and R that reach each body from its left and from its right.

    `decays` holds exp(-gap) for the gaps between the bodies.
    """
    left: list[Element] = [0]
    for body, decay in zip(bodies, decays):
        left.append((body.outgoing()[1] + body.passed(left[-1])) * decay)
    right: list[Element] = [0]
    for body, decay in zip(reversed(bodies), reversed(decays)):
        right.append((body.outgoing()[0] + body.passed(right[-1])) * decay)
    return list(zip(left, reversed(right)))


def body_rates(body: Body, left: Element, right: Element) -> Rates:
    """The equations of one body, between the waves L and R. They are polynomials."""
    mass, strength, decay = body
    to_left, to_right = body.outgoing()
    growth = 2 * (left * to_left - right * to_right)
    if decay is None:
        return Rates([mass + left + right], growth, strength * (left - right - strength))
    speeds = [to_left + left + body.passed(right), to_right + right + body.passed(left)]
    absorbed = left - body.passed(left) + right - body.passed(right)
    inner = (mass - mass * decay) * (absorbed - mass * decay) / 2
    return Rates(speeds, growth, strength * (left - right) + inner)


def age_rate(age: Element, left: Element, right: Element) -> Element:
    """The rate of 1/s, which for a shock on its own is the time since it was infinite."""
    return 1 - age * (left - right)


def rates(bodies: Sequence[Body], decays: Vector) -> list[Rates]:
    """The equations of all the bodies, left to right, in O(n) operations."""
    return [body_rates(body, *waves) for body, waves in zip(bodies, incoming(bodies, decays))]
