"""Plain peakons before their first collision, where the spectral formulas give the solution."""

import numpy as np
import sympy
from flint import ctx
from numpy.typing import NDArray

from dpsym.algebra.balls import precision, to_ball, to_rational
from dpsym.numerics.certify import Goal
from dpsym.numerics.evolution.states import PeakonStates
from dpsym.numerics.profile.nodes import BallNodes
from dpsym.numerics.real_arrays import Reals

# The first collision is located to this many bits, and Taylor steps take over so many before it.
_LOCATED_BITS, _HANDOVER_BITS = 24, 10


class PeakonPhase(PeakonStates):
    """As the states without shocks, but they hand over at the collision."""

    def lasts_until(self, time: sympy.Expr) -> bool:
        return self.searches[1].reaches(time)

    def before_collision(self, times: Reals) -> NDArray[np.bool_]:
        if self.lasts_until(times.furthest(1)):
            return np.ones(len(times), dtype=bool)
        share = times.floats / float(self._located())
        before: NDArray[np.bool_] = share < 1
        for row in np.flatnonzero(abs(share - 1) < 2.0 ** (1 - _LOCATED_BITS)).tolist():
            before[row] = self.lasts_until(times[row])
        return before

    def _located(self) -> sympy.Expr:
        return self.searches[1].time(_LOCATED_BITS)

    def handover(self) -> sympy.Expr:
        """A time just before the first collision, rounded so that no finer search affects it."""
        located = self._located()
        with precision(_HANDOVER_BITS):
            return to_rational(to_ball(located) * (1 - 2.0 ** (1 - _HANDOVER_BITS)))

    def nodes(self, time: sympy.Expr) -> BallNodes:
        """About as accurate as the working precision."""
        x, m = self.flow.state(time, Goal(ctx.prec, ctx.prec))
        return BallNodes(x, m, [0 * mass for mass in m])
