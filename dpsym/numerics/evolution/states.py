"""The states of one solution: where it exists, and whether floats or balls give them."""

from collections.abc import Callable, Sequence

import numpy as np
import sympy
from flint import arb
from numpy.typing import NDArray

from dpsym.algebra.balls import Ball
from dpsym.algebra.caching import Recent
from dpsym.errors import CollisionError
from dpsym.numerics.certify import Goal
from dpsym.numerics.collisions.search import CollisionSearch
from dpsym.numerics.evolution.floats import FloatFlow
from dpsym.numerics.evolution.flow import Flow
from dpsym.numerics.evolution.signed_sums import SignedFlow
from dpsym.numerics.profile.nodes import BallNodes, FloatNodes
from dpsym.numerics.real_arrays import Reals
from dpsym.numerics.spectral.forward_map import Data, InitialData

_KEPT_BLOCKS = 8
_MOST_KEPT_TIMES = 256
_BALLS_AT_ONCE = 64


class PeakonStates:
    """The `States` of peakons without shocks."""

    def __init__(self, data: Data) -> None:
        self.n = data.n
        self.flow = Flow(data)
        self.searches = {side: CollisionSearch(self.flow, side) for side in (1, -1)}
        self._float_flow = FloatFlow(data) if data.sign else SignedFlow(data)
        self._recent: Recent[FloatNodes] = Recent(_KEPT_BLOCKS)

    def ends(self, direction: int) -> bool:
        """Whether a collision ends the solution in this direction of time."""
        return not self.flow.equation.passes_through and not self.searches[direction].never

    def check(self, times: Reals) -> None:
        """Raise `CollisionError` unless there is a solution at all of the times."""
        for direction, search in self.searches.items():
            if self.ends(direction) and not search.reaches(times.furthest(direction)):
                raise search.error()

    def reached(self, times: Reals) -> tuple[NDArray[np.bool_], CollisionError | None]:
        """At which times there is a solution, and a collision that rules out some others."""
        mask, error = np.ones(len(times), dtype=bool), None
        for direction, search in self.searches.items():
            if self.ends(direction) and not search.reaches(times.furthest(direction)):
                error = error or search.error()
                distances, end = direction * times.floats, abs(search.error().time)
                mask &= distances < end * (1 + 1e-15)
                for index in np.flatnonzero(mask & (distances > end * (1 - 1e-15))).tolist():
                    mask[index] = search.reaches(direction * times[index])
        return mask, error

    def floats(self, times: Reals, with_lows: bool = True) -> FloatNodes:
        """Without `with_lows`, `x_low` may be left at zero."""
        if len(times) > _MOST_KEPT_TIMES:
            return self._computed(times, with_lows)
        nodes = self._recent.get(times.key())
        if nodes is None:
            nodes = self._computed(times, True)
            self._recent.store(times.key(), nodes)
        return nodes

    def _computed(self, times: Reals, with_lows: bool) -> FloatNodes:
        # At t = 0 the user's own numbers come back, to the last bit, with no spectrum.
        fast = (times.floats != 0) | (not isinstance(self.flow.data, InitialData))
        if fast.any():
            fast &= self._float_flow.covers(times.floats)
        nodes = FloatNodes.of_balls([], self.n)
        if fast.any():
            chosen = times if fast.all() else times.take(np.flatnonzero(fast))
            nodes = self._float_flow.nodes(chosen, with_lows)
        if fast.all() and np.isfinite(nodes.error).all():
            return nodes
        whole = FloatNodes.of_balls([None] * len(times), self.n)
        whole.put(np.flatnonzero(fast), nodes)
        rows = np.flatnonzero(~np.isfinite(whole.error))
        rows = rows[np.argsort(np.abs(times.floats[rows]), kind="stable")]
        for start in range(0, len(rows), _BALLS_AT_ONCE):
            some = rows[start : start + _BALLS_AT_ONCE]
            balls = [self._certified(times[row]) for row in some.tolist()]
            whole.put(some, FloatNodes.of_balls(balls, self.n))
        return whole

    def _certified(self, time: sympy.Expr) -> BallNodes | None:
        try:
            return _without_shocks(*self.flow.state(time, Goal.of_digits(None)))
        except CollisionError:
            return None

    def read(
        self, time: sympy.Expr, goal: Goal, reading: Callable[[BallNodes], Sequence[Ball]]
    ) -> Sequence[Ball]:
        """Exactly at a collision, the two peakons are one node."""
        return self.flow.read(
            time,
            goal,
            lambda x, m: reading(_without_shocks(x, m)),
            lambda crossing: reading(_without_shocks(*crossing.merged())),
        )


def _without_shocks(x: Sequence[Ball], m: Sequence[Ball]) -> BallNodes:
    return BallNodes(x, m, [arb(0)] * len(x))
