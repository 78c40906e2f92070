"""The entropy solution as a function of time."""

from typing import Any

import numpy as np
import sympy
from flint import arb

from dpsym import limits
from dpsym.algebra.balls import Ball, to_ball
from dpsym.errors import InputError
from dpsym.numerics.certify import rounded, rounded_without_underflow
from dpsym.numerics.memory import array_work
from dpsym.numerics.profile.nodes import BallNodes, block_size
from dpsym.numerics.profile.wave import Wave
from dpsym.numerics.real_arrays import Reals
from dpsym.numerics.shocks.data import ShockData
from dpsym.numerics.shocks.events import Event, events_until
from dpsym.numerics.shocks.states import CLOSED_FORM, ShockStates, heights_of
from dpsym.numerics.spectral.forward_map import SpectralData
from dpsym.numerics.trajectory import Array
from dpsym.theory.equations import DP


class ShockTrajectory(Wave):
    """The Degasperis-Procesi solution through every collision, made by `lambdify(shocks=True)`.

    Call it on times to get x, m and s. Results are floats, or mpmath numbers if it was made with
    `digits`. It can be pickled, and shared by threads.
    """

    n: int
    """The most nodes that there are at any time."""

    def __init__(self, data: ShockData | SpectralData, digits: int | None = None) -> None:
        self._states = ShockStates(data, limits.checked_digits(digits))
        self.n = self._states.n
        super().__init__(self._states, DP, digits, self._states.ladder.conserved.centre)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._states.data, self._digits)

    def __repr__(self) -> str:
        kind = "floats" if self._digits is None else f"{self._digits} digits"
        return f"<ShockTrajectory of at most {self.n} nodes, in {kind}>"

    @array_work()
    def __call__(self, times: Any) -> tuple[Array, Array, Array]:
        """Positions, masses and strengths, left to right.

        One time gives three rows of numbers. Rows shorten as nodes merge, so an array of times
        gives three arrays of its own shape, whose entries are rows.
        """
        t = self._checked(times)
        result = np.empty((3, len(t)), dtype=object)
        for values, indices, members in t.blocks(block_size(self.n)):
            result[:, indices] = self._rows(values)[:, members]
        x, m, s = (column.reshape(t.shape)[()] for column in result)
        return x, m, s

    def _rows(self, times: Reals) -> Array:
        """The rows x, m and s at each of some distinct rising times."""
        rows, missing = np.empty((3, len(times)), dtype=object), np.ones(len(times), dtype=bool)
        for indices, values in self._states.quick_rows(times) if self._digits is None else ():
            for column, block in zip(rows, values):
                column[indices] = np.fromiter(block, dtype=object, count=len(indices))
            missing[indices] = False
        for index in np.flatnonzero(missing).tolist():
            for column, row in zip(rows, self._certified(times[index])):
                column[index] = np.array(row)
        return rows

    def _certified(self, time: sympy.Expr) -> list[list[Any]]:
        nodes = self._states.balls(time)
        rounded_without_underflow(heights_of(nodes), self._digits, "a mass or a strength")
        return [[rounded(value, self._digits) for value in column] for column in nodes]

    def _integrals_of(self, nodes: BallNodes) -> dict[str, Ball]:
        """With the exact values where they are known, for no ball could show that one is zero."""
        mass, centre = self._states.ladder.conserved
        is_odd = centre is not None or (len(nodes.m) == 1 and mass == 0)
        known = {"H_1": 2 * to_ball(mass)} | ({"H_3": arb(0)} if is_odd else {})
        return super()._integrals_of(nodes) | known

    @array_work()
    def method(self, times: Any) -> Any:
        """What gives the solution at each time: "closed form" or "Taylor steps"."""
        t = self._checked(times)
        names = np.array([self._states.later_method, CLOSED_FORM], dtype=object)
        return names[self._states.early(t).astype(int)].reshape(t.shape)[()]

    def events(self, until: Any) -> list[Event]:
        """The collisions between t = 0 and this time, in order."""
        t = Reals(until, "until")
        if t.shape:
            raise InputError("until must be one time")
        return events_until(self._states, t[0])
