"""Plain peakons before their first collision, where the spectral formulas give the solution."""

from collections.abc import Callable, Sequence

import numpy as np
import sympy
from flint import arb, ctx
from numpy.typing import NDArray

from dpsym.algebra.balls import Ball, precision, to_ball, to_rational
from dpsym.numerics.certify import Goal
from dpsym.numerics.collisions.search import CollisionSearch
from dpsym.numerics.real_arrays import Reals
from dpsym.numerics.shocks.bodies import Nodes
from dpsym.numerics.spectral.forward_map import Data
from dpsym.numerics.trajectory import Trajectory, flow_of

# Taylor steps take over about 2^-this of its time before the first collision.
_HANDOVER_BITS = 10
_LOCATED_BITS = 24


class PeakonPhase:
    def __init__(self, data: Data) -> None:
        self._f = Trajectory(data)
        self._flow = flow_of(self._f)
        self._searches = {side: CollisionSearch(self._flow, side) for side in (1, -1)}
        self.signs = self._flow.signs

    def check_past(self, times: Reals) -> None:
        """Going back, two peakons end in an upward jump, which no entropy solution leads to."""
        if not self._searches[-1].reaches(times.furthest(-1)):
            raise self._searches[-1].error()

    def lasts_until(self, time: sympy.Expr) -> bool:
        return self._searches[1].reaches(time)

    def covers(self, times: Reals) -> NDArray[np.bool_]:
        """Which of the times come before the first collision."""
        if self.lasts_until(times.furthest(1)):
            return np.ones(len(times), dtype=bool)
        share = times.floats / float(self._searches[1].time(_LOCATED_BITS) or 0)
        covered: NDArray[np.bool_] = share < 1
        for row in np.flatnonzero(abs(share - 1) < 2.0 ** (1 - _LOCATED_BITS)).tolist():
            covered[row] = self.lasts_until(times[row])
        return covered

    def handover(self) -> sympy.Expr:
        """A time just before the first collision, rounded so that no earlier search affects it."""
        located = self._searches[1].time(_LOCATED_BITS)
        with precision(_LOCATED_BITS):
            rough = to_ball(located) * (1 - 2.0**-_HANDOVER_BITS)
        with precision(_HANDOVER_BITS):
            return to_rational(+rough)

    def nodes(self, time: sympy.Expr) -> Nodes:
        """About as accurate as the working precision."""
        x, m = self._flow.state(time, Goal(ctx.prec, ctx.prec))
        return Nodes(x, m, [arb(0)] * len(x))

    def read(
        self, time: sympy.Expr, goal: Goal, reading: Callable[[Nodes], Sequence[Ball]]
    ) -> Sequence[Ball]:
        return self._flow.read(time, goal, lambda x, m: reading(Nodes(x, m, [arb(0)] * len(x))))

    def floats(self, times):
        return self._f(times)
