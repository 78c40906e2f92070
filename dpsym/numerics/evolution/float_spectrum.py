"""The closed forms in floats, for peakons of one sign, by inserting one eigenvalue at a time."""

from collections.abc import Sequence
from typing import Any, NamedTuple, cast

import numpy as np
from flint import arb, ctx

from dpsym.algebra.balls import Ball, precision
from dpsym.algebra.generic import Element
from dpsym.numerics.certify import Goal, Refiner
from dpsym.numerics.evolution.wide import PLAIN_COUPLINGS, WIDE, Wide, WideScalar
from dpsym.numerics.float_pairs import Floats, exact_product, float_pair
from dpsym.numerics.spectral.forward_map import Data
from dpsym.theory.insertion import Arithmetic, chain_of, read_chain, spacings

# Beyond this ratio or closeness of eigenvalues, underflow in the chain can spoil the result.
_RANGE = 1e100
# The binary exponent of a residue is a pair of floats, which must leave 56 bits after the point.
_LARGEST_EXPONENT = 2.0**49
_SHORT_EXPONENTS = 1 << 27
_ENTRIES_AT_ONCE = 1 << 11
_FEW_TIMES = 6  # Up to so many, scalars are faster than arrays. Both give the same bits.


class Sites(NamedTuple):
    """A row for each peakon from the left, and a column for each time.

    power * x = exponent * log 2 + log_mantissa, which keeps a far position accurate to 1e-16.
    """

    exponent: Floats
    log_mantissa: Floats
    m: Floats
    nearness: Floats  # 1 / (exp(power * gap) - 1), for the gap on the left.


class FloatSpectrum:
    """Spectral data by falling |eigenvalue|. Differences are taken before anything is rounded."""

    def __init__(self, data: Data) -> None:
        self._data = data
        self._equation, n = data.equation, data.n
        values = Refiner()(self._balls, Goal(112, 500))
        with precision(128):
            speeds, logs, steps = values[:n], values[n : 2 * n], values[2 * n :]
            self._rates = _pairs([speed / arb.const_log2() for speed in speeds])
            self._starts, self._steps = _pairs(logs), _pairs(steps)
            self._last_speed = _pairs([abs(speeds[-1])])
        self.fastest = abs(float(speeds[-1]))
        slowest = abs(float(speeds[0]))
        self.usable = bool(
            max(1, self.fastest) / _RANGE < slowest <= self.fastest < _RANGE
            and (self._steps[0] > 1 / _RANGE).all()
            and (np.abs(self._starts[0]) < _LARGEST_EXPONENT).all()
        )
        self.horizon = _LARGEST_EXPONENT / 2 / self.fastest if self.usable else 0.0

    def _balls(self) -> list[Ball]:
        values, residues, _ = self._data.simple_spectrum(ctx.prec).by_falling_size()
        # A logarithm needs only absolute accuracy, and may be exactly zero.
        logs = [abs(b).log() / arb.const_log2() for b in residues]
        logs = [arb(0) if abs(log) < 2.0**-100 else log for log in logs]
        steps = [cast(Ball, part) for step in spacings(values) for part in step]
        return [1 / value for value in values] + logs + steps

    def _residues(self, times: Floats, lows: Floats, dtype: Any) -> tuple[Floats, Any]:
        """The mantissas and exponents of b_i exp(t / lambda_i)."""
        mantissas = np.empty((self._data.n, len(times)), dtype)
        largest = self.fastest * np.abs(times).max() * 2 + np.abs(self._starts[0]).max()
        exponents = np.empty(mantissas.shape, "i4" if largest < _SHORT_EXPONENTS else "i8")
        # A few rows at once, since large temporary arrays cost more than the arithmetic.
        height = max(1, _ENTRIES_AT_ONCE // len(times))
        for first in range(0, self._data.n, height):
            rows = slice(first, first + height)
            rate, rate_low = self._rates[:, rows, None]
            start, start_low = self._starts[:, rows, None]
            product, error = exact_product(rate, times)
            whole, start_whole = np.rint(product), np.rint(start)
            small = error + (rate_low * times + rate * lows)
            fraction = (product - whole).astype(dtype, copy=False) + (start - start_whole)
            mantissas[rows] = np.exp2(fraction + start_low + small)
            exponents[rows] = whole + start_whole
        return mantissas, exponents

    def sites(self, times: Floats, lows: Floats, dtype: Any = np.float64) -> Sites:
        """The peakons at the times `times + lows`, with masses taken positive.

        The work is done in floats of the given type, and the results are rounded to 64 bits.
        """
        mantissas, exponents = self._residues(times, lows, dtype)
        parts = np.empty((4, self._data.n, len(times)), dtype)
        if len(times) <= _FEW_TIMES:
            for column, exponent in enumerate(exponents.T.tolist()):
                scalars = [*map(WideScalar, mantissas[:, column], exponent)]
                self._fill(parts[..., column], scalars, WIDE)
        elif not self._fill_plainly(parts, mantissas, exponents):
            self._fill(parts, [*map(Wide, mantissas, exponents)], WIDE)
        exponent, mantissa, speed, nearness = parts
        m = np.sqrt(speed) if self._equation.power == 2 else speed
        found = exponent, np.log(mantissa), m, nearness
        return Sites(*(part.astype(np.float64, copy=False) for part in found))

    def _fill_plainly(self, parts: Any, mantissas: Floats, exponents: Any) -> bool:
        """Try without wide couplings, if each residue is near enough to the sum before it."""
        largest = exponents[0]
        for row in exponents[1:]:
            if np.abs(row - largest).max() > 0.45 * np.finfo(parts.dtype).maxexp:
                return False
            largest = np.maximum(largest, row)
        try:
            with np.errstate(all="raise"):
                self._fill(parts, [*map(Wide, mantissas, exponents)], PLAIN_COUPLINGS)
        except FloatingPointError:
            return False
        return True

    def _fill(self, parts: Any, residues: Sequence[Any], numbers: Arithmetic) -> None:
        steps = self._steps.sum(axis=0, dtype=parts.dtype).reshape(-1, 2)
        # NumPy combines an array with one of no dimensions faster than with a scalar.
        factor: Any = np.array if parts.ndim == 3 else parts.dtype.type
        factors = [(factor(p), factor(q)) for p, q in steps]
        chain = chain_of(self._equation, residues, factors, numbers)
        last_speed = cast(Element, self._last_speed.sum(dtype=parts.dtype))
        readings = read_chain(self._equation, chain, last_speed, numbers)
        parts[3, 0] = 0
        for row, reading in enumerate(reversed(readings)):
            position = cast(Wide, reading.position).rescaled()
            parts[0, row], parts[1, row] = position.exponent, position.mantissa
            parts[2, row] = reading.speed
            if row:
                parts[3, row] = reading.nearness


def _pairs(values: Sequence[Ball]) -> Floats:
    """Two rows: the nearest floats, and the rests."""
    return np.array([*map(float_pair, values)]).reshape(-1, 2).T.copy()
