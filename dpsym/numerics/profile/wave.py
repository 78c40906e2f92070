"""What every numerical solution says about its wave, with shocks or without."""

from collections.abc import Sequence
from itertools import compress, pairwise
from typing import Any, cast

import numpy as np
import sympy

from dpsym import limits
from dpsym.algebra.balls import Ball
from dpsym.errors import CollisionError, InputError
from dpsym.numerics.certify import Goal, rounded
from dpsym.numerics.memory import array_work, result_array
from dpsym.numerics.profile.cell_means import cell_means
from dpsym.numerics.profile.nodes import BallNodes, States
from dpsym.numerics.profile.values import Quantity, wave_values
from dpsym.numerics.real_arrays import Reals
from dpsym.theory.equations import Equation
from dpsym.theory.integrals import integrals

_SIDES = {None: 0, "left": -1, "right": 1}


class Wave:
    """The members that `Trajectory` and `ShockTrajectory` share."""

    def __init__(
        self,
        states: States,
        equation: Equation,
        digits: int | None,
        centre: sympy.Expr | None = None,
    ) -> None:
        self._centre = centre  # The point about which the wave is known to be odd.
        self._wave_states = states
        self._equation = equation
        self._digits = limits.checked_digits(digits)
        self._goal = Goal.of_digits(self._digits)

    def _checked(self, times: Any) -> Reals:
        t = Reals(times, "t")
        self._wave_states.check(t)
        return t

    def _values(self, x: Any, t: Any, slope: bool, side: object) -> Any:
        if not isinstance(side, str | None) or side not in _SIDES:
            raise InputError(f"the side must be left or right, not {limits.shortened(side)}")
        quantity = Quantity(slope, _SIDES[side], self._digits, self._centre)
        return wave_values(self._wave_states, Reals(x, "x"), self._checked(t), quantity)

    @array_work()
    def u(self, x: Any, t: Any, *, side: str | None = None) -> Any:
        """The wave u(x, t), within 1e-12 |u| in floats. The arguments broadcast as in NumPy.

        At a shock it is the mean of the two sides, or the limit from the `side` "left" or "right".
        """
        return self._values(x, t, False, side)

    @array_work()
    def u_x(self, x: Any, t: Any, *, side: str | None = None) -> Any:
        """The slope of the wave, within 1e-12 max(|u_x|, |u|) in floats.

        At a node, as a call of this solution gives it, the slope is the mean of the two sides,
        or the limit from the `side` "left" or "right".
        """
        return self._values(x, t, True, side)

    @array_work()
    def averages(self, edges: Any, t: Any) -> Any:
        """The means of u over the cells between rising edges, of shape t.shape + (cells,).

        In floats each is within 1e-12 of its size.
        """
        cells, times = Reals(edges, "an edge"), self._checked(t)
        return cell_means(self._wave_states, cells, times, self._digits, self._centre)

    @array_work()
    def integrals(self, t: Any) -> dict[str, Any]:
        """The conserved integrals, each with the shape of t. "H_2" has degree 2 in u, and so on.

        Shocks conserve only H_1, the integral of u.
        """
        times, names = self._checked(t), [*integrals(self._equation, [], [1], [0])]

        def reading(nodes: BallNodes) -> list[Ball]:
            return [*self._integrals_of(nodes).values()]

        table = result_array((len(names), len(times)), self._digits)
        for row in np.argsort(np.abs(times.floats)).tolist():
            balls = self._wave_states.read(times[row], self._goal, reading)
            table[:, row] = [rounded(ball, self._digits) for ball in balls]
        return {name: values.reshape(times.shape)[()] for name, values in zip(names, table)}

    def _integrals_of(self, nodes: BallNodes) -> dict[str, Ball]:
        decays = [(left - right).exp() for left, right in pairwise(nodes.x)]
        return cast(dict[str, Ball], integrals(self._equation, decays, nodes.m, nodes.s))


def within_reach(f: Wave, times: Sequence[Any]) -> tuple[Sequence[Any], CollisionError | None]:
    """The times at which there is a solution, and the collision that rules out the others."""
    mask, error = f._wave_states.reached(Reals(times, "t"))
    return list(compress(times, mask)) if error else times, error
