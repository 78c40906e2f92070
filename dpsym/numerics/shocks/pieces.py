"""The solution between two times: a Taylor step, or one of the closed forms.

`nodes` takes the time since the piece began, as one ball, or as `FloatBalls` in its place.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple, Protocol, cast

import numpy as np
from flint import arb

from dpsym.algebra.balls import Ball
from dpsym.algebra.generic import Element
from dpsym.numerics.float_balls import FloatBalls
from dpsym.numerics.profile.nodes import BallNodes
from dpsym.numerics.shocks.bodies import Bodies, Kind, Part, as_balls
from dpsym.numerics.shocks.taylor import Step
from dpsym.theory.shocks import closed_forms
from dpsym.theory.shocks.closed_forms import Encounter


class Piece(Protocol):
    def nodes(self, elapsed: Ball) -> BallNodes: ...


class TaylorPiece(NamedTuple):
    kinds: Sequence[Kind]
    step: Step

    def nodes(self, elapsed: Ball) -> BallNodes:
        share: object = elapsed / self.step.span
        if isinstance(share, FloatBalls):
            vector: list[Any] = self._in_floats(share)
        else:
            vector = [polynomial(elapsed) for polynomial in self.step.polynomials]
        return Bodies.of_vector(self.kinds, vector).nodes()

    def _in_floats(self, share: FloatBalls) -> list[FloatBalls]:
        """Horner's rule for all the variables at once, in the share of the step that has passed."""
        polynomials, span = self.step
        powers = [span**k for k in range(max(map(len, polynomials)))]
        terms = [[p[k] * power for p in polynomials] for k, power in enumerate(powers)]
        coefficients = FloatBalls.of_table(terms)[..., np.newaxis]
        values = FloatBalls.of(0)
        for k in reversed(range(len(powers))):
            values = values * share + coefficients[k]
        return [values[row] for row in range(len(polynomials))]


class TwoPeakons(NamedTuple):
    """A pair before it meets, or after it leaves an upward jump, at this place and time."""

    encounter: Encounter
    place: Ball
    time: Ball

    @classmethod
    def of(cls, state: Bodies) -> "TwoPeakons":
        ((kind, mass, strength),) = state.parts
        if kind is Kind.OPENING:
            spread = -_root(closed_forms.spread_squared(mass, strength))
            return cls(Encounter.of(mass, strength, spread), state.start, arb(0))
        x, m, _ = state.nodes()
        decay = (-state.gaps[0]).exp()
        sigma = _root(closed_forms.strength_squared(m, decay))
        encounter = Encounter.of(mass, sigma, _root(closed_forms.spread_squared(mass, sigma)))
        first, second = as_balls(encounter.landmarks(m, decay))
        time = encounter.time_left(x, first.log())
        return cls(encounter, *as_balls([encounter.place(x, time, second.log()), time]))

    def nodes(self, elapsed: Ball) -> BallNodes:
        encounter, since = self.encounter, elapsed - self.time
        f, g, d = encounter.shapes((since * cast(Ball, encounter.spread)).exp())
        logs = [offset.log() for offset in as_balls(encounter.offsets(f, g))]
        x, m = encounter.positions(self.place, since, logs), encounter.masses(f, g, d)
        return BallNodes(as_balls(x), as_balls(m), [arb(0), arb(0)])

    def shock(self) -> Bodies:
        heights = as_balls([self.encounter.mass, self.encounter.strength])
        return Bodies(self.place, [], [Part(Kind.SHOCK, *heights)])


def _root(square: Element) -> Ball:
    return cast(Ball, square).sqrt()


class Scattered(NamedTuple):
    """Nodes that never meet again. Each moves on its own, but for the stated errors.

    Their interaction changes no speed by more than `drift`, and no m or s by more than the share
    `change` of |m| + s or of s.
    """

    first: BallNodes
    drift: Ball
    change: Ball

    @classmethod
    def of(cls, state: Bodies, bits: int) -> "Scattered | None":
        """None unless the nodes are parting, and their interaction is below 2^-bits for good.

        Let S be the sum of |m| + s, d the least gap, and p the least rise of m from a node to the
        next. While S is less than doubled and the gaps grow at p/2, the waves that reach a node are
        below 2 S exp(-d - p t/2), whose integral is J. So m changes by at most 4 (|m| + s) J,
        a speed by 5 S J, and s by the factor exp(J). If 20 S J < p, the premises stay true.
        """
        if any(kind.size == 2 for kind in state.kinds):
            return None
        nodes = state.nodes()
        if not state.gaps:
            return cls(nodes, arb(0), arb(0))
        parting = min((right - left).lower() for left, right in pairwise(nodes.m))
        size = state.amplitude
        integral = 4 * size * (-min(gap.lower() for gap in state.gaps)).exp() / parting
        if not (parting > 0 and 20 * size * integral < parting * arb(2) ** -bits):
            return None
        return cls(nodes, arb(0, (5 * size * integral).upper()), arb(0, (4 * integral).upper()))

    def nodes(self, elapsed: Ball) -> BallNodes:
        x, m, s = [], [], []
        for position, mass, strength in zip(*self.first):
            moved, _, faded = as_balls(closed_forms.lone_shock(position, mass, strength, elapsed))
            x.append(moved + self.drift * elapsed)
            m.append(mass + self.change * (abs(mass) + strength))
            s.append(strength if strength.is_zero() else faded * (1 + self.change))
        return BallNodes(x, m, s)
