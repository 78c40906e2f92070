"""u and u_x on arrays of points and times: in floats where that is accurate, else in balls.

In floats, u is within 1e-12 |u|, and u_x within 1e-12 max(|u_x|, |u|).
"""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import sympy
from flint import arb
from numpy.typing import NDArray

from dpsym import limits
from dpsym.algebra.balls import Ball, certain_sign, to_ball
from dpsym.algebra.numbers import exact
from dpsym.errors import InputError, LimitError
from dpsym.numerics.certify import Goal, result_bits, rounded
from dpsym.numerics.float_pairs import Floats
from dpsym.numerics.memory import result_array
from dpsym.numerics.profile.float_sums import FloatSums
from dpsym.numerics.profile.nodes import BallNodes, States, block_size
from dpsym.numerics.real_arrays import Block, Reals

TOLERANCE = 1e-12
_POINTS_AT_ONCE = 1 << 15
_BALLS_AT_ONCE = 1 << 10


class Quantity(NamedTuple):
    """u, or u_x with `slope`. At a node, `side` is -1 for the left, 1 for the right, or 0.

    `centre` is the point about which the wave is known to be odd.
    """

    slope: bool
    side: int
    digits: int | None
    centre: sympy.Expr | None = None

    def cancels_at(self, point: sympy.Expr) -> bool:
        """Whether mirror nodes cancel there exactly, which no ball could show."""
        return self.centre is not None and not self.slope and not certain_sign(point - self.centre)


class _Grid:
    """The broadcast of points and times as a table, with a row for each entry of the times."""

    def __init__(self, places: Reals, times: Reals) -> None:
        try:
            self._shape = np.broadcast_shapes(places.shape, times.shape)
        except ValueError:
            shapes = f"x has shape {places.shape} and t has shape {times.shape}"
            raise InputError(f"{shapes}, which do not broadcast") from None
        if math.prod(self._shape) > limits.TIMES:
            raise LimitError(f"the grid has more than {limits.TIMES} points, the limit")
        lengths = (1,) * (len(self._shape) - len(times.shape)) + times.shape
        self._axes = sorted(range(len(lengths)), key=lambda axis: lengths[axis] == 1)
        self.size = len(times), math.prod(self._shape) // max(1, len(times))
        index = np.broadcast_to(np.arange(len(places)).reshape(places.shape), self._shape)
        self._place_index = np.atleast_1d(index.transpose(self._axes))

    def chunks(self, block: Block) -> Iterator[tuple[NDArray[np.intp], ...]]:
        """Entries of the flattened table, each with its time in the block and its place."""
        rows, width = block.rows, self.size[1]
        rows = np.arange(*rows.indices(self.size[0])) if isinstance(rows, slice) else rows
        members = np.arange(len(block.values))[block.members]
        for start in range(0, len(rows) * width, _POINTS_AT_ONCE):
            stop = min(start + _POINTS_AT_ONCE, len(rows) * width)
            row, column = np.divmod(np.arange(start, stop), width)
            entries = rows[row] * width + column
            yield entries, members[row], self._place_index.flat[entries]

    def shaped(self, table: NDArray[Any]) -> Any:
        moved = table.reshape([self._shape[axis] for axis in self._axes])
        return np.asarray(moved.transpose(np.argsort(self._axes)), order="C")[()]


def wave_values(states: States, places: Reals, times: Reals, quantity: Quantity) -> Any:
    """The shapes of the places and the times broadcast as in NumPy."""
    digits = quantity.digits
    grid, goal = _Grid(places, times), Goal.of_digits(digits)
    table = result_array((math.prod(grid.size),), digits)
    for block in times.blocks(block_size(states.n)) if len(table) else ():
        nodes = states.floats(block.values) if digits is None else None
        sums = nodes and FloatSums(nodes)
        for entries, members, indices in grid.chunks(block):
            points, missing = places.take(indices), np.arange(len(entries))
            if sums:
                table[entries], missing = _in_floats(sums, members, points, quantity)
            for some in _runs(missing, members):
                row = members[some[0]]
                marks = nodes.x[row] if nodes and np.isfinite(nodes.error[row]) else ()
                reading = partial(_in_balls, [points[index] for index in some], marks, quantity)
                balls = states.read(block.values[row], goal, reading)
                table[entries[some]] = [rounded(ball, digits) for ball in balls]
    return grid.shaped(table)


def _in_floats(
    sums: FloatSums, rows: NDArray[np.intp], points: Reals, quantity: Quantity
) -> tuple[Floats, NDArray[np.intp]]:
    """The values, and the points at which they may not be accurate enough."""
    u, u_x, error, on_nodes = sums.at(rows, points.floats, points.lows, quantity.side)
    scale = np.maximum(np.abs(u), np.abs(u_x)) if quantity.slope else np.abs(u)
    doubtful = ~(error <= TOLERANCE * scale + 1e-320)
    # A longer number may round to the position of a node, and yet lie to one side of it.
    doubtful[points.beyond_floats(on_nodes)] = True
    return u_x if quantity.slope else u, np.flatnonzero(doubtful)


def _runs(indices: NDArray[np.intp], members: NDArray[np.intp]) -> Iterator[NDArray[np.intp]]:
    """The indices in short runs that share a time."""
    for run in np.split(indices, np.flatnonzero(np.diff(members[indices])) + 1):
        for start in range(0, len(run), _BALLS_AT_ONCE):
            yield run[start : start + _BALLS_AT_ONCE]


def _side(
    given: sympy.Expr, point: Ball, position: Ball, mark: float | None, quantity: Quantity
) -> Ball | int:
    """The sign of point - position, unless the point is the position as a result would give it."""
    offset, digits = point - position, quantity.digits
    if digits is None:
        nearest = float(point)
        on_node = nearest in (float(position), mark) and given == exact(nearest, "x")
    else:
        on_node = abs(offset) < abs(point) * arb(2) ** (2 - result_bits(digits))
    is_zero = offset.contains(0) and Goal.of_digits(digits).shortfall(offset) <= 0
    return quantity.side if on_node or is_zero else offset.sgn()


def _in_balls(
    points: Sequence[sympy.Expr], marks: Any, quantity: Quantity, nodes: BallNodes
) -> list[Ball]:
    """`marks` are the positions in floats, if there are any."""
    marks = [*marks[: len(nodes.x)]] or [None] * len(nodes.x)
    every = list(zip(*nodes, marks))
    middle = [every[len(every) // 2]] if len(every) % 2 else []
    values = []
    for given in points:
        point, value = to_ball(given), arb(0)
        for position, m, s, mark in middle if quantity.cancels_at(given) else every:
            even, odd = (s, m) if quantity.slope else (m, s)
            side = 0 if odd.is_zero() else _side(given, point, position, mark, quantity)
            value += (even - odd * side) * (-abs(point - position)).exp()
        values.append(value)
    return values
