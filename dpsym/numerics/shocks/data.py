"""Exact shockpeakons at t = 0, and what they say exactly about every later time."""

from collections.abc import Sequence
from typing import NamedTuple

import sympy
from flint import arb

from dpsym.algebra.balls import certain_sign, to_ball
from dpsym.numerics.profile.nodes import BallNodes


class ShockData(NamedTuple):
    """Positions in increasing order, with their masses and strengths."""

    x: Sequence[sympy.Expr]
    m: Sequence[sympy.Expr]
    s: Sequence[sympy.Expr]

    @property
    def signs(self) -> list[int]:
        """Of the strengths."""
        return [certain_sign(strength) for strength in self.s]

    def nodes(self) -> BallNodes:
        """At the working precision."""
        return BallNodes(*([*map(to_ball, column)] for column in self))

    def centre(self) -> sympy.Expr | None:
        """The point about which the wave is odd, if it is. The equation keeps it so."""
        ends = self.x[0] + self.x[-1]
        defects = [a + b - ends for a, b in zip(self.x, self.x[::-1])]
        defects += [a + b for a, b in zip(self.m, self.m[::-1])]
        defects += [a - b for a, b in zip(self.s, self.s[::-1])]
        return ends / 2 if all(sympy.expand(defect) == 0 for defect in defects) else None


class Conserved(NamedTuple):
    """The total mass, and the centre of an odd wave. They give values that no ball could."""

    mass: sympy.Expr
    centre: sympy.Expr | None

    @classmethod
    def of(cls, masses: Sequence[sympy.Expr], centre: sympy.Expr | None) -> "Conserved":
        total = sympy.Add(*masses)
        return cls(total if certain_sign(total) else sympy.S.Zero, centre)

    def imposed_on(self, nodes: BallNodes) -> BallNodes:
        x, m, s = map(list, nodes)
        if len(m) == 1:
            m = [to_ball(self.mass)]
        if self.centre is None:
            return BallNodes(x, m, s)
        centre, half = to_ball(self.centre), len(x) // 2
        if len(x) % 2:
            x[half], m[half] = centre, arb(0)
        for k in range(half):
            offset = (x[-1 - k] - x[k]) / 2
            x[k], x[-1 - k] = centre - offset, centre + offset
            m[-1 - k], s[-1 - k] = -m[k], s[k]
        return BallNodes(x, m, s)
