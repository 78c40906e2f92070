"""Raising the working precision until every ball is narrow enough, and rounding the result."""

import math
import sys
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import mpmath
from flint import acb

from dpsym import limits
from dpsym.algebra.balls import Ball, precision
from dpsym.errors import LimitError

_GUARD_DIGITS = 10
_BITS_PER_DIGIT = math.log2(10)
# Balls are this much narrower than the last place of a result, so that its rounding does not
# depend on the working precision, which earlier calls have a say in.
_ROUNDING_BITS = 32


def result_bits(digits: int | None) -> int:
    """The length of the mantissa of a result."""
    return 53 if digits is None else math.ceil((digits + _GUARD_DIGITS) * _BITS_PER_DIGIT)


class Goal(NamedTuple):
    """Relative accuracy in bits. A ball around 0 with radius below 2^-zero counts as zero."""

    bits: int
    zero: float = math.inf

    @classmethod
    def of_digits(cls, digits: int | None) -> "Goal":
        zero = 1100 if digits is None else (digits + limits.ZERO_DIGITS) * _BITS_PER_DIGIT
        return cls(result_bits(digits) + _ROUNDING_BITS, math.ceil(zero))

    def shortfall(self, value: Ball) -> float:
        """How many bits the ball lacks: negative if it has some to spare, infinite if unknown."""
        if isinstance(value, acb):
            return max(self.shortfall(value.real), self.shortfall(value.imag))
        if not value.is_finite():
            return math.inf
        if value.is_exact():
            return -math.inf
        if value.contains(0):
            return 0 if log2(value.rad()) < -self.zero else math.inf
        return int(self.bits - value.rel_accuracy_bits())


def log2(value: Ball) -> float:
    """The binary exponent of the midpoint."""
    mantissa, exponent = abs(value).mid().man_exp()
    if not mantissa:
        return -math.inf
    return float(max(-(1 << 1000), min(1 << 1000, int(exponent) + mantissa.bit_length())))


def _on_ladder(bits: float) -> int:
    """Few distinct precisions, so that what was computed at one is reused."""
    step = max(64, 1 << max(0, int(bits).bit_length() - 3))
    return math.ceil(bits / step) * step


class Refiner:
    """Repeats a computation at rising precision, and remembers the loss for the next one."""

    def __init__(self, expected_loss: float = 0, second_guess: float = 0) -> None:
        self.loss = expected_loss
        self._second_guess = second_guess  # The loss to try for, if no bit was left.

    def __call__(
        self,
        compute: Callable[[], Sequence[Ball] | None],
        goal: Goal,
        most_bits: int = limits.PRECISION_BITS,
        foreseen: float = 0,
    ) -> Sequence[Ball]:
        """`foreseen` is a loss of bits that this computation has on top of the usual one."""
        bits = min(_on_ladder(goal.bits + self.loss + foreseen + 16), most_bits)
        while True:
            with precision(bits):
                values = compute()
                lacking = (
                    math.inf if values is None else max(map(goal.shortfall, values), default=0)
                )
            if values is not None and lacking <= 0:
                if lacking < 0:
                    self.loss = max(0, bits - goal.bits + lacking - foreseen) * 1.03
                return values
            if bits >= most_bits:
                raise LimitError(f"this needs more than {most_bits} bits of working precision")
            wanted = bits + lacking + 32
            if lacking == math.inf:
                wanted = max(2 * bits, goal.bits + self._second_guess)
            bits = min(_on_ladder(wanted), most_bits)


def to_float(value: Ball) -> float:
    if value.contains(0):
        return 0.0
    number = float(value)
    if math.isinf(number):
        raise LimitError("a result is too large for a float; ask for digits instead")
    return number


def to_mpmath(value: Ball, bits: int) -> Any:
    """The midpoint to this many bits, whatever mpmath's global precision is."""
    if isinstance(value, acb):
        return mpmath.mp.make_mpc(tuple(to_mpmath(p, bits)._mpf_ for p in (value.real, value.imag)))
    mantissa, exponent = (0, 0) if value.contains(0) else value.mid().man_exp()
    return mpmath.mp.make_mpf(mpmath.libmp.from_man_exp(int(mantissa), int(exponent), bits, "n"))


def rounded(value: Ball, digits: int | None) -> Any:
    """A float or complex, or with digits an mpmath number."""
    if digits is not None:
        return to_mpmath(value, result_bits(digits))
    if isinstance(value, acb):
        return complex(to_float(value.real), to_float(value.imag))
    return to_float(value)


def rounded_without_underflow(values: Sequence[Ball], digits: int | None, what: str) -> list[Any]:
    """For values whose relative accuracy is promised."""
    if digits is None and any(0 < abs(value) < sys.float_info.min for value in values):
        raise LimitError(f"{what} is too small for a float; ask for digits instead")
    return [rounded(value, digits) for value in values]
