"""Positions and masses in floats, for peakons of one sign, within the promised 1e-12.

The rounding error of the insertions grows like n^2. So for many peakons they run in extended
precision, on a fixed lattice of times, and Taylor steps lead from there to the times asked for.
The result at one time is the same to the last bit, whatever other times come with it.
"""

import math

import numpy as np
import sympy
from numpy.typing import NDArray

from dpsym.algebra.balls import precision
from dpsym.algebra.caching import Recent, cached_property
from dpsym.numerics.certify import Goal
from dpsym.numerics.evolution import taylor
from dpsym.numerics.evolution.float_spectrum import FloatSpectrum, Sites
from dpsym.numerics.evolution.flow import Flow
from dpsym.numerics.float_pairs import Floats, exact_product, exact_sum, float_pair
from dpsym.numerics.profile.nodes import FloatNodes
from dpsym.numerics.real_arrays import Reals

LARGEST_DIRECT = 32
ERROR = 2.5e-13  # Tested, not proved: absolute for positions, and relative for masses.
_HAS_EXTENDED = np.finfo(np.longdouble).nmant >= 63
_LOG_2, _LOG_2_LOW = np.array(math.log(2)), 2.3190468138462996e-17
# In the time between lattice points, the fastest peakon goes between half this far and this far.
_LATTICE_DISTANCE = 16
_LANE_ENTRIES = 1 << 12  # Lanes times peakons in one Taylor step, to stay in the cache.
_KEPT_ENTRIES = 1 << 17
# Until the fastest peakon has gone this far, the rounding of a time is of no account.
_NEAR = 32


class FloatFlow:
    """Evaluates what it can. A time that it cannot is given an infinite error."""

    def __init__(self, flow: Flow) -> None:
        self._flow, self._data = flow, flow.data
        self._lattice_states: Recent[Floats] = Recent(_KEPT_ENTRIES // flow.n)

    @cached_property
    def _spectrum(self) -> FloatSpectrum:
        return FloatSpectrum(self._data)

    def covers(self, times: Floats) -> NDArray[np.bool_]:
        """Which times pass the guards."""
        if not self._data.sign or not (self._data.n <= LARGEST_DIRECT or _HAS_EXTENDED):
            return np.zeros(len(times), dtype=bool)
        return np.abs(times) < self._spectrum.horizon

    def nodes(self, times: Reals, with_lows: bool = True) -> FloatNodes:
        """At times that it covers."""
        if self._data.n == 1:
            return self._lone_nodes(times)
        lows = np.zeros(len(times))
        far = np.flatnonzero(np.abs(times.floats) > _NEAR / self._spectrum.fastest)
        lows[far] = times.take(far).lows
        evaluate = self._spectrum.sites if self._data.n <= LARGEST_DIRECT else self._from_lattice
        exponent, rest, m, _ = evaluate(times.floats, lows)
        power = self._data.equation.power
        x = exponent * (_LOG_2 / power) + rest / power
        x_low = zeros = np.broadcast_to(0.0, x.shape)
        if with_lows:
            product, error = exact_product(exponent, _LOG_2)
            x_low = ((product - power * x) + rest + (error + exponent * _LOG_2_LOW)) / power
        sound = (np.isfinite(x + m) & (m > 1e-290)).all(axis=0)
        m = m if self._data.sign > 0 else -m
        return FloatNodes(x.T, x_low.T, m.T, zeros.T, np.where(sound, ERROR, np.inf))

    def _lone_nodes(self, times: Reals) -> FloatNodes:
        """A lone peakon needs no logarithm, so round numbers stay round."""
        goal, power = Goal(112, 1200), self._data.equation.power
        values = self._flow.read(sympy.S.Zero, goal, lambda x, m: [*x, *m, m[0] ** power])
        with precision(128):
            (start, start_low), (m, _), (speed, speed_low) = np.array([*map(float_pair, values)])
        way, way_low = exact_product(speed, times.floats)
        way_low += speed * times.lows + speed_low * times.floats
        x, x_low = exact_sum(start, way)
        x, x_low = exact_sum(x, x_low + start_low + way_low)
        x[np.abs(x) < np.abs(way) * 2.0**-100] = 0  # All that is left is the error of the pairs.
        x, x_low, errors = x[:, None], x_low[:, None], np.full(len(x), ERROR)
        return FloatNodes(x, x_low, np.full_like(x, m), np.zeros_like(x), errors)

    def _on_lattice(self, times: Floats) -> Floats:
        """The `Sites` at these distinct times, as one array."""
        known = {time: self._lattice_states.get(time) for time in times.tolist()}
        new = np.array([time for time, state in known.items() if state is None])
        if len(new):
            found = np.array(self._spectrum.sites(new, np.zeros(len(new)), np.longdouble))
            for column, time in enumerate(new.tolist()):
                known[time] = state = found[..., column].copy()
                self._lattice_states.store(time, state)
        return np.stack([state for state in known.values() if state is not None], axis=-1)

    def _from_lattice(self, times: Floats, lows: Floats) -> Sites:
        equation, n = self._data.equation, self._data.n
        spacing = 2.0 ** math.floor(math.log2(_LATTICE_DISTANCE / self._spectrum.fastest))
        nearest = np.rint(times / spacing)
        offsets = (times / spacing - nearest) + lows / spacing
        points, point_of_time = np.unique(nearest, return_inverse=True)
        exponent, rest, m, nearness = self._on_lattice(points * spacing)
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
