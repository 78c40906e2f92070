"""Many times at once, in floats whose errors are bounded as they are computed."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from flint import arb
from numpy.typing import NDArray

from dpsym.algebra.balls import precision
from dpsym.numerics.shocks.float_balls import FloatBalls, Floats
from dpsym.numerics.shocks.history import Leg
from dpsym.numerics.shocks.states import ShockStates

Indices = NDArray[np.intp]

# Half of the promised error, for the bounds are themselves rounded.
_TOLERANCE = 5e-13
_BLOCK = 8192


class Block(NamedTuple):
    """For the times in `rows`: x, m and s, in an array of shape (3, rows, nodes)."""

    rows: Indices
    values: Floats


def float_blocks(states: ShockStates, times: Floats, rows: Indices) -> Iterator[Block]:
    """The nodes at those of the chosen positive times where floats are accurate enough."""
    rows = rows[np.argsort(times[rows], kind="stable")]
    for bits in states.precisions():
        if not len(rows):
            return
        with precision(bits):
            history = states.history(bits)
            history.extend(arb(times[rows[-1]]))
            legs = list(history.legs)
            ends = [float(leg.start + leg.span) for leg in legs]
        *groups, rows = np.split(rows, np.searchsorted(times[rows], ends, side="right"))
        for leg, group in zip(legs, groups):
            for first in range(0, len(group), _BLOCK):
                with precision(bits), np.errstate(all="ignore"):
                    block = _on_leg(states, leg, times, group[first : first + _BLOCK])
                yield block


def _on_leg(states: ShockStates, leg: Leg, times: Floats, rows: Indices) -> Block:
    elapsed = FloatBalls(times[rows], np.zeros(())) - leg.start
    nodes = states.conserved.imposed_on(leg.piece.nodes(elapsed))
    values, errors = np.empty((2, 3, len(nodes.x), len(rows)))
    for i, column in enumerate(nodes):
        for k, entry in enumerate(map(FloatBalls.of, column)):
            values[i, k], errors[i, k] = entry.value, entry.error
    x, m, s = abs(values)
    accurate = np.isfinite(values) & (errors <= _TOLERANCE * np.array([np.maximum(x, 1), m + s, s]))
    latest = elapsed.value + elapsed.error
    inside = (elapsed.value > elapsed.error) & (latest < float(leg.span.lower()) * (1 - 2.0**-50))
    good = inside & accurate.all(axis=(0, 1))
    return Block(rows[good], values[:, :, good].transpose(0, 2, 1) + 0.0)
