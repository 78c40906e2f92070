"""What the wave needs of a solution: u = sum of (m_k - s_k sgn(x - x_k)) exp(-|x - x_k|)."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

import numpy as np
import sympy
from numpy.typing import NDArray

from dpsym.algebra.balls import Ball, precision
from dpsym.errors import CollisionError
from dpsym.numerics.certify import Goal
from dpsym.numerics.float_pairs import Floats, float_pair
from dpsym.numerics.real_arrays import Reals

_BLOCK_ENTRIES = 1 << 20
_BLOCK_TIMES = 1 << 13


class BallNodes(NamedTuple):
    """The nodes at one time, from the left."""

    x: Sequence[Ball]
    m: Sequence[Ball]
    s: Sequence[Ball]


class FloatNodes(NamedTuple):
    """A row for each time, and a column for each node from the left.

    A time with fewer nodes repeats its last position, with m = s = 0.
    """

    x: Floats  # As the user gets them. A point that equals one counts as that node.
    x_low: Floats  # x + x_low is the position.
    m: Floats
    s: Floats
    # For each time, a bound on the absolute error of the positions, and on that of m and s
    # relative to |m| + |s|. It is infinite where the floats are of no use.
    error: Floats

    @classmethod
    def of_balls(cls, rows: Sequence[BallNodes | None], n: int) -> "FloatNodes":
        """Rounded, from balls that meet the goal for floats. None is a time without such balls."""
        parts, error = np.zeros((4, len(rows), n)), np.full(len(rows), np.inf)
        for row, nodes in enumerate(rows):
            if nodes is not None:
                values, error[row] = _rounded(nodes)
                padding = [(*values[-1][:2], 0.0, 0.0)] * (n - len(values))
                parts[:, row] = np.transpose(values + padding)
        x, x_low, m, s = parts
        return cls(x, x_low, m, s, error)

    def put(self, rows: NDArray[np.intp], part: "FloatNodes") -> None:
        """Overwrite these rows."""
        for target, source in zip(self, part):
            target[rows] = source


def _rounded(nodes: BallNodes) -> tuple[list[tuple[float, float, float, float]], float]:
    """(x, x_low, m, s) for each node, and the error."""
    with precision(128):
        values = [
            (*((0.0, 0.0) if x.contains(0) else float_pair(x)), float(m), float(s))
            for x, m, s in zip(*nodes)
        ]
    if not all(abs(x) < 1e300 and 1e-290 < abs(m) + abs(s) < 1e300 for x, _, m, s in values):
        return values, math.inf
    furthest = max(abs(values[0][0]), abs(values[-1][0]))
    return values, 2.0**-52 + furthest * 2.0**-80


class States(Protocol):
    """A solution. `floats` and `read` are for times that have passed `check`."""

    @property
    def n(self) -> int:
        """The most nodes at any time."""

    def check(self, times: Reals) -> None:
        """Refuse times at which there is no solution."""

    def reached(self, times: Reals) -> tuple[NDArray[np.bool_], CollisionError | None]:
        """Where there is a solution, and the collision that rules out the other times."""

    def floats(self, times: Reals) -> FloatNodes:
        """At one block of distinct times. The caller does not change the arrays."""

    def read(
        self, time: sympy.Expr, goal: Goal, reading: Callable[[BallNodes], Sequence[Ball]]
    ) -> Sequence[Ball]:
        """Raise the precision of the nodes until the reading meets the goal."""


def block_size(n: int) -> int:
    """How many times to take at once: enough for NumPy's speed, and few for memory."""
    return min(_BLOCK_TIMES, _BLOCK_ENTRIES // n)
