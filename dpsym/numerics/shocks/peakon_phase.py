"""Plain peakons before their first collision, where the spectral formulas give the solution."""

import numpy as np
import sympy
from flint import arb, ctx
from numpy.typing import NDArray

from dpsym import limits
from dpsym.algebra.balls import precision, to_ball, to_rational
from dpsym.algebra.caching import cached_property
from dpsym.numerics.certify import Goal
from dpsym.numerics.evolution.states import PeakonStates
from dpsym.numerics.profile.nodes import BallNodes
from dpsym.numerics.real_arrays import Reals
from dpsym.numerics.shocks.bodies import bodies_of

# Taylor steps take over at least this many bits before the first collision.
_HANDOVER_BITS = 10
# The collision is located to this many more.
_SPARE_BITS = 14
_LOCATED_BITS = _HANDOVER_BITS + _SPARE_BITS


class PeakonPhase(PeakonStates):
    """As the states without shocks, but they hand over at the collision."""

    def lasts_until(self, time: sympy.Expr) -> bool:
        return self.searches[1].reaches(time)

    def before_collision(self, times: Reals) -> NDArray[np.bool_]:
        if self.lasts_until(times.furthest(1)):
            return np.ones(len(times), dtype=bool)
        share = times.floats / float(self._located(_LOCATED_BITS))
        before: NDArray[np.bool_] = share < 1
        for row in np.flatnonzero(abs(share - 1) < 2.0 ** (1 - _LOCATED_BITS)).tolist():
            before[row] = self.lasts_until(times[row])
        return before

    def _located(self, bits: int) -> sympy.Expr:
        return self.searches[1].time(bits)

    @cached_property
    def handover(self) -> sympy.Expr:
        """A time so near the first collision that a few Taylor steps reach it.

        That is very near if a third mass nearly blows up too, as beside a tiny peakon.
        """
        for bits in range(_HANDOVER_BITS, limits.SHOCK_BITS, 4):
            located = self._located(bits + _SPARE_BITS)
            with precision(bits):  # So that no finer search affects the result.
                time = to_rational(to_ball(located) * (1 - arb(2) ** (1 - bits)))
            with precision(64 + 2 * bits):
                amplitude = bodies_of(self.nodes(time), [0] * self.n).amplitude
                if 4 * amplitude * to_ball(located - time) < 1:
                    break
        return time

    def nodes(self, time: sympy.Expr) -> BallNodes:
        """About as accurate as the working precision."""
        x, m = self.flow.state(time, Goal(ctx.prec, ctx.prec))
        return BallNodes(x, m, [0 * mass for mass in m])
