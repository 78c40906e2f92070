"""The entropy solution as a function of time."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from dpsym import limits
from dpsym.errors import InputError
from dpsym.numerics.certify import Goal, rounded
from dpsym.numerics.real_arrays import Reals
from dpsym.numerics.shocks.data import ShockData
from dpsym.numerics.shocks.events import Event, events_until
from dpsym.numerics.shocks.float_rows import Block, float_blocks
from dpsym.numerics.shocks.states import CLOSED_FORM, ShockStates
from dpsym.numerics.spectral.forward_map import SpectralData
from dpsym.numerics.trajectory import Array


class ShockTrajectory:
    """The Degasperis-Procesi solution through every collision, made by `lambdify(shocks=True)`.

    Call it on times to get x, m and s. Results are floats, or mpmath numbers if it was made with
    `digits`. `n` is the most nodes that there are at any time.
    """

    def __init__(self, data: ShockData | SpectralData, digits: int | None = None) -> None:
        if digits is not None:
            digits = limits.whole_number("digits", digits, 1, limits.DIGITS)
        self._digits = digits
        self._goal = Goal.of_digits(digits)
        self.states = ShockStates(data, self._goal.bits)
        self.n = self.states.n

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.states.data, self._digits)

    def __repr__(self) -> str:
        kind = "floats" if self._digits is None else f"{self._digits} digits"
        return f"<ShockTrajectory of at most {self.n} nodes, in {kind}>"

    def __call__(self, times: Any) -> tuple[Array, Array, Array]:
        """Positions, masses and strengths, left to right.

        One time gives three rows of numbers. Rows shorten as nodes merge, so an array of times
        gives three arrays of its own shape, whose entries are rows.
        """
        t = self._checked(times)
        result = np.empty((3, len(t)), dtype=object)
        for rows, values in self._blocks(t):
            for column, block in zip(result, values):
                column[rows] = np.fromiter(block, dtype=object, count=len(rows))
        x, m, s = (column.reshape(t.shape)[()] for column in result)
        return x, m, s

    def _checked(self, times: Any) -> Reals:
        t = Reals(times, "t")
        self.states.check(t)
        return t

    def _blocks(self, t: Reals) -> Iterator[Block]:
        missing = np.ones(len(t), dtype=bool)
        if self._digits is None:
            spectral = self.states.spectral(t)
            if spectral.any():
                rows = np.flatnonzero(spectral)
                x, m = self.states.peakons.floats([t[row] for row in rows])
                yield Block(rows, np.array([x, m, np.zeros_like(x)]))
            missing &= ~spectral
            for block in float_blocks(
                self.states, t.floats, np.flatnonzero(missing & (t.floats > 0))
            ):
                missing[block.rows] = False
                yield block
        for row in np.flatnonzero(missing).tolist():
            balls = self.states.read(
                t[row], self._goal, lambda nodes: [v for c in nodes for v in c]
            )
            values = np.array([rounded(ball, self._digits) for ball in balls])
            yield Block(np.array([row]), values.reshape(3, 1, -1))

    def method(self, times: Any) -> Any:
        """What gives the solution at each time: "closed form" or "Taylor steps"."""
        t = self._checked(times)
        early = self.states.spectral(t) | (t.floats == 0)
        names = np.array([self.states.later_method, CLOSED_FORM], dtype=object)
        return names[early.astype(int)].reshape(t.shape)[()]

    def events(self, until: Any) -> list[Event]:
        """The collisions between t = 0 and this time, in order."""
        t = Reals(until, "until")
        if t.shape:
            raise InputError("until must be one time")
        return events_until(self.states, t[0], self._digits)
