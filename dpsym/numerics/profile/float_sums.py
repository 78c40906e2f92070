"""The wave in floats, in O(log n) operations for a point, with a bound on the error."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dpsym.numerics.float_pairs import Floats
from dpsym.numerics.profile.nodes import FloatNodes

_UNDERFLOW_DISTANCE = 750


class FloatWave(NamedTuple):
    u: Floats
    u_x: Floats
    error: Floats  # For either one. It is infinite or NaN where nothing is known.
    on_nodes: NDArray[np.intp]  # The points that were taken for nodes.


class FloatSums:
    """For each node, the waves that leave it to the right and to the left."""

    def __init__(self, nodes: FloatNodes) -> None:
        self._nodes = nodes
        self._n = nodes.x.shape[1]
        decays = np.exp(-(np.diff(nodes.x) + np.diff(nodes.x_low))).T
        size = np.abs(nodes.m) + np.abs(nodes.s)
        # Each wave comes with the sum of the sizes of its terms.
        self._rightward = _swept(np.array([(nodes.m - nodes.s).T, size.T]), decays)
        leftward = np.array([(nodes.m + nodes.s).T, size.T])
        self._leftward = _swept(leftward[:, ::-1], decays[::-1])[:, ::-1]

    def _count_before(self, rows: NDArray[np.intp], points: Floats) -> NDArray[np.intp]:
        """How many nodes lie to the left of each point, by bisection."""
        count = np.zeros(len(points), dtype=np.intp)
        for level in reversed(range(self._n.bit_length())):
            trial = np.minimum(count + (1 << level), self._n)
            count = np.where(self._nodes.x[rows, trial - 1] < points, trial, count)
        return count

    def at(self, rows: NDArray[np.intp], points: Floats, lows: Floats, side: int = 0) -> FloatWave:
        """At `points + lows`, each for the time in its row. At a node, `side` stands for sgn 0."""
        nodes, last = self._nodes, self._n - 1
        state_error = nodes.error[rows]
        u, u_x, size = np.zeros((3, len(points)))

        def offset(chosen: NDArray[np.intp], node: NDArray[np.intp]) -> Floats:
            place = rows[chosen], node
            found: Floats = (points[chosen] - nodes.x[place]) + (lows[chosen] - nodes.x_low[place])
            return found

        before = self._count_before(rows, points)
        after, on_node = before.copy(), np.arange(len(points))
        while len(on_node):
            node = np.minimum(after[on_node], last)
            equal = (nodes.x[rows[on_node], node] == points[on_node]) & (after[on_node] <= last)
            on_node, node = on_node[equal], node[equal]
            decay = np.exp(-np.abs(offset(on_node, node)))
            m, s = (part[rows[on_node], node] * decay for part in (nodes.m, nodes.s))
            u[on_node] += m - side * s
            u_x[on_node] += s - side * m
            size[on_node] += np.abs(m) + np.abs(s)
            after[on_node] += 1
        for sign, nearest, waves in ((1, before - 1, self._rightward), (-1, after, self._leftward)):
            chosen = np.flatnonzero((nearest >= 0) & (nearest <= last))
            distance = sign * offset(chosen, nearest[chosen])
            wave, terms = waves[:, nearest[chosen], rows[chosen]] * np.exp(-distance)
            u[chosen] += wave
            u_x[chosen] -= sign * wave
            size[chosen] += np.where(distance > state_error[chosen], terms, np.inf)
        # The exponent of a term is rounded twice, and each node on its way adds three roundings.
        reach = np.maximum(points - nodes.x[rows, 0], nodes.x[rows, last] - points)
        roundings = 2 * np.minimum(reach, _UNDERFLOW_DISTANCE) + 3 * self._n + 8
        error = size * (2 * state_error + roundings * 2.0**-53)
        return FloatWave(u, u_x, error, np.flatnonzero(after > before))


def _swept(sources: Floats, decays: Floats) -> Floats:
    """Adds to each node's own term what has come from the earlier nodes."""
    for node, decay in enumerate(decays, 1):
        sources[:, node] += sources[:, node - 1] * decay
    return sources
