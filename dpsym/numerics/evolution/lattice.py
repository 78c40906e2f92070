"""Floats for many peakons, where the insertions in doubles, off by n^2 / 10^16, will not do.

The insertions run in extended precision at the points of a fixed lattice of times, and Taylor steps
lead from the nearest point to each time asked for. No error is carried from one point to the next.
"""

import math

import numpy as np

from dpsym.algebra.caching import Recent
from dpsym.numerics.evolution import taylor
from dpsym.numerics.evolution.float_spectrum import FloatSpectrum, Sites
from dpsym.numerics.float_pairs import Floats
from dpsym.numerics.spectral.forward_map import Data

HAS_EXTENDED_PRECISION = np.finfo(np.longdouble).nmant >= 63
# Between two points, the fastest peakon goes at least half this far, and at most this far.
_LATTICE_DISTANCE = 32
_LANE_ENTRIES = 1 << 13  # Lanes times peakons in one Taylor step, to stay in the cache.
_KEPT_ENTRIES = 1 << 17


class Lattice:
    def __init__(self, data: Data, spectrum: FloatSpectrum) -> None:
        self._data, self._spectrum = data, spectrum
        self._recent: Recent[Floats] = Recent(_KEPT_ENTRIES // data.n)

    def _states(self, times: Floats) -> Floats:
        """The `Sites` at these distinct times, as one array."""
        known = {time: self._recent.get(time) for time in times.tolist()}
        new = np.array([time for time, state in known.items() if state is None])
        if len(new):
            found = np.array(self._spectrum.sites(new, np.zeros(len(new)), np.longdouble))
            for column, time in enumerate(new.tolist()):
                known[time] = state = found[..., column].copy()
                self._recent.store(time, state)
        return np.stack([state for state in known.values() if state is not None], axis=-1)

    def sites(self, times: Floats, lows: Floats) -> Sites:
        """As those of `FloatSpectrum`, but for `nearness`."""
        equation, n = self._data.equation, self._data.n
        spacing = 2.0 ** math.floor(math.log2(_LATTICE_DISTANCE / self._spectrum.fastest))
        nearest = np.rint(times / spacing)
        offsets = (times / spacing - nearest) + lows / spacing
        points, point_of_time = np.unique(nearest, return_inverse=True)
        exponent, rest, m, nearness = self._states(points * spacing)
        log_decay = -np.log1p(1 / nearness) / equation.power
        states = np.array([np.zeros_like(m), m, np.exp(log_decay), -np.expm1(log_decay)])
        # A lane leaves a lattice point forward or backward. Antipeakons run the other way.
        lanes, lane_of_time = np.unique(2 * point_of_time + (offsets < 0), return_inverse=True)
        units = np.where(lanes % 2, -spacing, spacing) * self._data.sign**equation.power
        shift, masses = moved = np.empty((2, n, len(times)))
        width = max(1, _LANE_ENTRIES // n)
        for first in range(0, len(lanes), width):
            some = slice(first, first + width)
            chosen = np.flatnonzero(lane_of_time // width == first // width)
            moved[..., chosen] = taylor.advance(
                equation,
                states[..., lanes[some] // 2],
                units[some],
                lane_of_time[chosen] - first,
                np.abs(offsets[chosen]),
            )
        rest = rest[:, point_of_time] + equation.power * shift
        return Sites(exponent[:, point_of_time], rest, masses, nearness)
