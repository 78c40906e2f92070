"""The entropy solution at any time. The method is chosen here."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
import sympy
from numpy.typing import NDArray

from dpsym.algebra.balls import Ball, certain_sign, to_ball
from dpsym.algebra.caching import cached_property
from dpsym.errors import CollisionError, InputError
from dpsym.numerics.certify import Goal, Refiner
from dpsym.numerics.profile.nodes import BallNodes, FloatNodes
from dpsym.numerics.real_arrays import Reals
from dpsym.numerics.shocks.bodies import bodies_of
from dpsym.numerics.shocks.data import Conserved, ShockData
from dpsym.numerics.shocks.history import Moment
from dpsym.numerics.shocks.ladder import Ladder, Rows
from dpsym.numerics.shocks.peakon_phase import PeakonPhase
from dpsym.numerics.spectral.forward_map import InitialData, SpectralData
from dpsym.theory.equations import DP

CLOSED_FORM, TAYLOR_STEPS = "closed form", "Taylor steps"


class ShockStates:
    """The `States` of the entropy solution.

    The spectral formulas serve plain peakons until they collide, and `ladder` all later times,
    with `later_method`.
    """

    def __init__(self, data: ShockData | SpectralData, digits: int | None) -> None:
        self.data = data
        self.digits = digits
        if isinstance(data, ShockData):
            self._strengths, masses = data.signs, [*map(certain_sign, data.m)]
            conserved = Conserved.of(data.m, data.centre())
        else:
            self._strengths, masses = [0] * data.n, self._peakons.flow.signs
            conserved = Conserved.of([1 / value for value in data.eigenvalues], None)
        self.n = len(masses) + self._strengths.count(-1)
        self._is_plain = not any(self._strengths)
        # One shockpeakon, and two peakons that meet, have formulas of their own for all time.
        one_body = masses == [1, -1] if self._is_plain else len(masses) == 1
        self._hands_over = self._is_plain and not one_body
        self.later_method = CLOSED_FORM if one_body else TAYLOR_STEPS
        self.ladder = Ladder(self._first_moment, conserved, self.n, digits)

    @cached_property
    def _peakons(self) -> PeakonPhase:
        data = self.data
        return PeakonPhase(InitialData(DP, data.x, data.m) if isinstance(data, ShockData) else data)

    def _first_moment(self) -> Moment:
        time = self._peakons.handover if self._hands_over else sympy.S.Zero
        data = self.data
        nodes = (
            data.nodes() if isinstance(data, ShockData) and not time else self._peakons.nodes(time)
        )
        return Moment(to_ball(time), bodies_of(nodes, self._strengths))

    def reached(self, times: Reals) -> tuple[NDArray[np.bool_], CollisionError | None]:
        """At which times there is a solution, and the collision in the past that rules out others.

        Going back, two peakons end in an upward jump, which no entropy solution leads to.
        """
        mask, error = np.ones(len(times), dtype=bool), None
        if certain_sign(times.furthest(-1)):
            if not self._is_plain:
                raise InputError(
                    "these data have a shock at t = 0, so t must not be negative: "
                    "many different pasts lead to the same shock"
                )
            past = np.flatnonzero(times.floats < 0)
            mask[past], error = self._peakons.reached(times.take(past))
        return mask, error

    def check(self, times: Reals) -> None:
        """Refuse times at which there is no solution."""
        if error := self.reached(times)[1]:
            raise error

    def is_early(self, time: sympy.Expr) -> bool:
        """Whether the data themselves or the spectral formulas serve this time."""
        return certain_sign(time) <= 0 or (self._hands_over and self._peakons.lasts_until(time))

    def early(self, times: Reals) -> NDArray[np.bool_]:
        """`is_early` for each of the times."""
        if self._hands_over:
            return self._peakons.before_collision(times)
        early: NDArray[np.bool_] = times.floats < 0
        for index in np.flatnonzero(times.floats == 0).tolist():  # It may have underflowed.
            early[index] = self.is_early(times[index])
        return early

    def read(
        self, time: sympy.Expr, goal: Goal, reading: Callable[[BallNodes], Sequence[Ball]]
    ) -> Sequence[Ball]:
        """Certify any quantities that are computed from the nodes."""
        data = self.data
        if isinstance(data, ShockData) and certain_sign(time) == 0:
            return Refiner()(lambda: reading(data.nodes()), goal)
        return (self._peakons if self.is_early(time) else self.ladder).read(time, goal, reading)

    def balls(self, time: sympy.Expr) -> BallNodes:
        """The nodes, as accurate as they are promised."""
        tried = []

        def reading(nodes: BallNodes) -> list[Ball]:
            tried.append(nodes)
            return self.measures(nodes)

        self.read(time, Goal.of_digits(self.digits), reading)
        return tried[-1]

    def measures(self, nodes: BallNodes) -> list[Ball]:
        """Balls whose relative accuracy is that of the nodes."""
        # A height is never zero. Its reciprocal keeps a tiny one from being taken for zero.
        reciprocals = [1 / height for height in heights_of(nodes)]
        if self.digits is not None:
            return [*nodes.x, *nodes.m, *reciprocals]
        sizes = [abs(m) + abs(s) for m, s in zip(nodes.m, nodes.s)]
        return [*(1 + abs(x) for x in nodes.x), *(1 / size for size in sizes), *reciprocals]

    def _by_formulas(self, times: Reals, with_lows: bool) -> Iterator[tuple[Rows, FloatNodes]]:
        chosen = np.flatnonzero(self.early(times) & (times.floats != 0))
        if len(chosen):
            nodes = self._peakons.floats(times.take(chosen), with_lows)
            good = np.isfinite(nodes.error)
            values = np.array([nodes.x, nodes.m, nodes.s])
            yield Rows(chosen[good], values[:, good]), FloatNodes(*(part[good] for part in nodes))

    def _by_ladder(self, times: Reals) -> Iterator[Rows]:
        return self.ladder.float_rows(times.floats, np.flatnonzero(~self.early(times)))

    def quick_rows(self, times: Reals) -> Iterator[Rows]:
        """The nodes at those of some distinct rising times where floats are accurate enough."""
        yield from (rows for rows, _ in self._by_formulas(times, with_lows=False))
        yield from self._by_ladder(times)

    def floats(self, times: Reals) -> FloatNodes:
        """The wave needs the positions beyond floats, so balls give them, one time at a time."""
        nodes = FloatNodes.of_balls([None] * len(times), self.n)
        for (indices, _), early in self._by_formulas(times, with_lows=True):
            nodes.put(indices, early)
        rest = np.flatnonzero(~np.isfinite(nodes.error))
        balls = [self.balls(times[index]) for index in rest.tolist()]
        nodes.put(rest, FloatNodes.of_balls(balls, self.n))
        # A point is at a node if it equals the position that the user is given.
        for indices, (x, _, _) in self._by_ladder(times):
            padded = np.pad(x, [(0, 0), (0, self.n - x.shape[1])], mode="edge")
            nodes.x_low[indices] += nodes.x[indices] - padded
            nodes.x[indices] = padded
        return nodes


def heights_of(nodes: BallNodes) -> list[Ball]:
    """The mass of each peakon, and the strength of each shock, whose mass may pass through zero."""
    return [mass if strength.is_zero() else strength for mass, strength in zip(nodes.m, nodes.s)]
