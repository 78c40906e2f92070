"""Many times at once, in floats whose errors are bounded as they are computed."""

from collections.abc import Iterator
from typing import NamedTuple, cast

import numpy as np
from flint import arb
from numpy.typing import NDArray

from dpsym.algebra.balls import Ball, precision
from dpsym.numerics.float_balls import FloatBalls
from dpsym.numerics.float_pairs import Floats
from dpsym.numerics.shocks.data import Conserved
from dpsym.numerics.shocks.history import Leg
from dpsym.numerics.shocks.ladder import Ladder

# Half of the promised error, for the bounds are themselves rounded.
_TOLERANCE = 5e-13


class Rows(NamedTuple):
    """For the times with these indices: x, m and s, in an array of shape (3, times, nodes)."""

    indices: NDArray[np.intp]
    values: Floats


def float_rows(ladder: Ladder, times: Floats, indices: NDArray[np.intp]) -> Iterator[Rows]:
    """The nodes at those of the chosen rising times where floats are accurate enough."""
    rungs = ladder.rungs()
    while len(indices):
        bits, history = next(rungs)
        with precision(bits):
            history.extend(arb(times[indices[-1]]))
            ends = [float(leg.start + leg.span) for leg in history.legs]
            *groups, indices = np.split(indices, np.searchsorted(times[indices], ends, "right"))
            found = [
                _on_leg(leg, ladder.conserved, times, group)
                for leg, group in zip(history.legs, groups)
                if len(group)
            ]
        yield from found


def _on_leg(leg: Leg, conserved: Conserved, times: Floats, indices: NDArray[np.intp]) -> Rows:
    elapsed = FloatBalls(times[indices], np.zeros(())) - leg.start
    nodes = conserved.imposed_on(leg.piece.nodes(cast(Ball, elapsed)))
    values, errors = np.empty((2, 3, len(nodes.x), len(indices)))
    for i, column in enumerate(nodes):
        for k, entry in enumerate(map(FloatBalls.of, column)):
            values[i, k], errors[i, k] = entry.value, entry.error
    x, m, s = abs(values)
    accurate = np.isfinite(values) & (errors <= _TOLERANCE * np.array([np.maximum(x, 1), m + s, s]))
    latest = elapsed.value + elapsed.error
    inside = (elapsed.value > elapsed.error) & (latest < float(leg.span.lower()) * (1 - 2.0**-50))
    good = inside & accurate.all(axis=(0, 1))
    return Rows(indices[good], values[:, :, good].transpose(0, 2, 1))
