"""Exact means of the wave over cells: in floats where that is accurate, else in balls."""

from collections.abc import Sequence
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import sympy
from flint import arb
from numpy.typing import NDArray

from dpsym import limits
from dpsym.algebra.balls import Ball, certain_sign, to_ball
from dpsym.errors import InputError, LimitError
from dpsym.numerics.certify import Goal, rounded
from dpsym.numerics.float_pairs import Floats
from dpsym.numerics.memory import result_array
from dpsym.numerics.profile.float_sums import FloatSums
from dpsym.numerics.profile.nodes import BallNodes, FloatNodes, States, block_size
from dpsym.numerics.profile.values import TOLERANCE
from dpsym.numerics.real_arrays import Reals

_CELLS_AT_ONCE = 1 << 15
_ROUNDING = 2.0**-53


def cell_means(
    states: States, edges: Reals, times: Reals, digits: int | None, centre: sympy.Expr | None
) -> Any:
    """`centre` is the point about which the wave is known to be odd."""
    check_edges(edges)
    count, goal = len(edges) - 1, Goal.of_digits(digits)
    if count * len(times) > limits.TIMES:
        raise LimitError(f"the grid has more than {limits.TIMES} cells, the limit")
    table = result_array((len(times), count), digits)
    for block in times.blocks(block_size(states.n)):
        nodes = states.floats(block.values) if digits is None else None
        sums = nodes and FloatSums(nodes)
        means = result_array((len(block.values), count), digits)
        for row, first in product(range(len(means)), range(0, count, _CELLS_AT_ONCE)):
            part = edges.take(slice(first, first + _CELLS_AT_ONCE + 1))
            found = means[row, first : first + _CELLS_AT_ONCE]
            missing = np.arange(len(found))
            if nodes and sums:
                found[:], missing = _in_floats(nodes, sums, row, part)
            if len(missing):
                cells = [(part[i], part[i + 1]) for i in missing.tolist()]
                balls = states.read(block.values[row], goal, partial(_in_balls, cells, centre))
                found[missing] = [rounded(ball, digits) for ball in balls]
        table[block.rows] = means[block.members]
    return table.reshape(*times.shape, count)


def check_edges(edges: Reals) -> None:
    if len(edges.shape) != 1 or len(edges) < 2:
        raise InputError("the edges of the cells must be a list of at least two numbers")
    for i in np.flatnonzero(edges.floats[1:] <= edges.floats[:-1]).tolist():
        if certain_sign(edges[i + 1] - edges[i]) <= 0:
            raise InputError(f"the edges must rise, but edge {i + 2} does not exceed edge {i + 1}")


def _in_floats(
    nodes: FloatNodes, sums: FloatSums, row: int, edges: Reals
) -> tuple[Floats, NDArray[np.intp]]:
    """The means, and the cells in which they may not be accurate enough.

    Between nodes u'' = u, so the integral over a piece is (u(a) + u(b)) tanh((b - a)/2).
    """
    x, tolerance = nodes.x[row], nodes.error[row]
    if not np.isfinite(tolerance):
        return np.zeros(len(edges) - 1), np.arange(len(edges) - 1)
    points, lows = np.append(edges.floats, x), np.append(edges.lows, nodes.x_low[row])
    order = np.lexsort((lows, points))
    points, lows = points[order], lows[order]
    u, _, error, _ = sums.at(np.full(len(points), row), points, lows)
    weights = np.tanh((np.diff(points) + np.diff(lows)) / 2)
    error = error + (len(x) + 12) * _ROUNDING * np.abs(u)
    starts = np.flatnonzero(order < len(edges))
    widths = np.diff(edges.floats) + np.diff(edges.lows)
    means, errors = (
        np.add.reduceat(np.append((ends[:-1] + ends[1:]) * weights, 0), starts)[:-1] / widths
        for ends in (u, error)
    )
    doubtful = ~(errors <= TOLERANCE * np.abs(means) + 1e-320)
    # The low parts have errors too, which a very narrow cell would magnify.
    doubtful |= widths < 1e-9 * np.abs(edges.floats[1:]) + 1e-290
    # A small shift of a jump changes the mean of a narrow cell by much.
    for jump in x[nodes.s[row] != 0]:
        doubtful |= (edges.floats[:-1] <= jump + tolerance) & (jump - tolerance <= edges.floats[1:])
    return means, np.flatnonzero(doubtful)


def _in_balls(
    cells: Sequence[tuple[sympy.Expr, sympy.Expr]], centre: sympy.Expr | None, nodes: BallNodes
) -> list[Ball]:
    def mean(start: sympy.Expr, stop: sympy.Expr) -> Ball:
        total: Ball = arb(0)
        if centre is not None and not certain_sign(start + stop - 2 * centre):
            return total  # No ball could show that the two halves cancel.
        left, right = to_ball(start), to_ball(stop)
        for x, m, s in zip(*nodes):
            total += _integral(left - x, right - x, m, s)
        return total / to_ball(stop - start)

    return [mean(*cell) for cell in cells]


def _integral(start: Ball, stop: Ball, m: Ball, s: Ball) -> Ball:
    """Of (m - s sgn z) exp(-|z|). Far from the node, the general form would cancel."""
    if start > 0:
        return (m - s) * ((-start).exp() - (-stop).exp())
    if stop < 0:
        return (m + s) * (stop.exp() - start.exp())
    ends = ((z.sgn(), (-abs(z)).exp()) for z in (start, stop))
    lower, upper = (m * sign * (1 - decay) + s * decay for sign, decay in ends)
    return upper - lower
