"""Positions and masses in floats, for peakons of one sign, within the promised 1e-12.

The method depends on the data alone, and works on each time by itself. So a time gives the same
bits, whatever other times come with it.
"""

import math

import numpy as np
from numpy.typing import NDArray

from dpsym.algebra.balls import precision
from dpsym.algebra.caching import cached_property
from dpsym.numerics.evolution.float_spectrum import FloatSpectrum
from dpsym.numerics.evolution.lattice import HAS_EXTENDED_PRECISION, Lattice
from dpsym.numerics.evolution.subset_sums import SubsetSums
from dpsym.numerics.float_pairs import Floats, exact_product
from dpsym.numerics.profile.nodes import FloatNodes
from dpsym.numerics.real_arrays import Reals
from dpsym.numerics.spectral.forward_map import Data

LARGEST_BY_SUBSETS = 4
LARGEST_DIRECT = 32
ERROR = 2.5e-13  # Tested, not proved: absolute for positions, and relative for masses.
_LOG_2, _LOG_2_LOW = np.array(math.log(2)), 2.3190468138462996e-17
# Until the fastest peakon has gone this far, the rounding of a time is of no account.
_NEAR = 32


class FloatFlow:
    """Evaluates what it can. A time that it cannot is given an infinite error."""

    def __init__(self, data: Data) -> None:
        self._data = data

    @cached_property
    def _spectrum(self) -> FloatSpectrum:
        return FloatSpectrum(self._data)

    @cached_property
    def _lattice(self) -> Lattice:
        return Lattice(self._data, self._spectrum)

    @cached_property
    def _subset_sums(self) -> list[SubsetSums]:
        """For the past and for the future of the positive peakons, if both are usable."""
        if self._data.n > LARGEST_BY_SUBSETS:
            return []
        with precision(128):
            spectrum = self._data.simple_spectrum(128).rounded().by_falling_size()
            values, residues = ([abs(value) for value in part] for part in spectrum[:2])
            sides = [SubsetSums(self._data.equation, values[::s], residues[::s]) for s in (1, -1)]
        return sides if all(side.usable for side in sides) else []

    def covers(self, times: Floats) -> NDArray[np.bool_]:
        """Which times pass the guards."""
        if not self._data.sign or not (self._data.n <= LARGEST_DIRECT or HAS_EXTENDED_PRECISION):
            return np.zeros(len(times), dtype=bool)
        return np.abs(times) < self._spectrum.horizon

    def nodes(self, times: Reals, with_lows: bool) -> FloatNodes:
        """At times that it covers. Without `with_lows`, `x_low` is left at zero."""
        parts = np.empty((2 + with_lows, self._data.n, len(times)))
        (self._fill_by_subsets if self._subset_sums else self._fill_by_insertion)(times, parts)
        x, m, *lows = parts
        sound = np.isfinite((x + m).sum(axis=0)) & (m.min(axis=0) > 1e-290)
        m, zeros = m if self._data.sign > 0 else -m, np.broadcast_to(0.0, x.T.shape)
        x_low = lows[0].T if lows else zeros
        return FloatNodes(x.T, x_low, m.T, zeros, np.where(sound, ERROR, np.inf))

    def _fill_by_subsets(self, times: Reals, parts: Floats) -> None:
        # Antipeakons are peakons with time reversed (Proposition 2.30), but for Novikov's.
        direction = self._data.sign**self._data.equation.power
        is_past = direction * times.floats < 0
        for side, chosen in zip(self._subset_sums, (is_past, ~is_past)):
            if chosen.all():
                side.fill(times, direction, parts)
            elif chosen.any():
                some = parts[..., chosen]
                side.fill(times.take(np.flatnonzero(chosen)), direction, some)
                parts[..., chosen] = some

    def _fill_by_insertion(self, times: Reals, parts: Floats) -> None:
        time_lows = np.zeros(len(times))
        far = np.flatnonzero(np.abs(times.floats) > _NEAR / self._spectrum.fastest)
        if len(far):
            time_lows[far] = times.take(far).lows
        method = self._spectrum if self._data.n <= LARGEST_DIRECT else self._lattice
        x, m, *lows = parts
        exponent, rest, m[:], _ = method.sites(times.floats, time_lows)
        power = self._data.equation.power
        x[:] = exponent * (_LOG_2 / power) + rest / power
        if lows:
            product, error = exact_product(exponent, _LOG_2)
            lows[0][:] = ((product - power * x) + rest + (error + exponent * _LOG_2_LOW)) / power
