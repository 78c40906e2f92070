"""Ball arithmetic: a private working precision, and SymPy numbers as balls."""

import os
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, Protocol

import sympy
from flint import acb, arb, ctx

from dpsym import limits
from dpsym.algebra.convert import Evaluator
from dpsym.errors import InputError


class Ball(Protocol):
    """FLINT's `arb`, or its `acb` where the order is not used. A comparison is true if certain."""

    real: "Ball"
    imag: "Ball"

    def __float__(self) -> float: ...
    def __abs__(self) -> "Ball": ...
    def __pos__(self) -> "Ball": ...
    def __neg__(self) -> "Ball": ...
    def __add__(self, other: "Ball | float", /) -> "Ball": ...
    def __radd__(self, other: "Ball | float", /) -> "Ball": ...
    def __sub__(self, other: "Ball | float", /) -> "Ball": ...
    def __rsub__(self, other: "Ball | float", /) -> "Ball": ...
    def __mul__(self, other: "Ball | float", /) -> "Ball": ...
    def __rmul__(self, other: "Ball | float", /) -> "Ball": ...
    def __truediv__(self, other: "Ball | float", /) -> "Ball": ...
    def __rtruediv__(self, other: "Ball | float", /) -> "Ball": ...
    def __pow__(self, other: "Ball | float", /) -> "Ball": ...
    def __lt__(self, other: "Ball | float", /) -> bool: ...
    def __gt__(self, other: "Ball | float", /) -> bool: ...
    def __le__(self, other: "Ball | float", /) -> bool: ...
    def __ge__(self, other: "Ball | float", /) -> bool: ...
    def exp(self) -> "Ball": ...
    def log(self) -> "Ball": ...
    def expm1(self) -> "Ball": ...
    def sqrt(self) -> "Ball": ...
    def conjugate(self) -> "Ball": ...
    def sgn(self) -> "Ball": ...
    def mid(self) -> "Ball": ...
    def rad(self) -> "Ball": ...
    def lower(self) -> "Ball": ...
    def upper(self) -> "Ball": ...
    def root(self, degree: int) -> "Ball": ...
    def min(self, other: "Ball | float") -> "Ball": ...
    def max(self, other: "Ball | float") -> "Ball": ...
    def union(self, other: "Ball | float") -> "Ball": ...
    def intersection(self, other: "Ball") -> "Ball": ...
    def contains(self, other: "Ball | float") -> bool: ...
    def overlaps(self, other: "Ball") -> bool: ...
    def is_zero(self) -> bool: ...
    def is_exact(self) -> bool: ...
    def is_finite(self) -> bool: ...
    def man_exp(self) -> tuple[int, int]: ...
    def rel_accuracy_bits(self) -> int: ...


# FLINT keeps one precision for the whole process, so threads take turns.
_precision_lock = threading.RLock()
_outer_precisions: list[int] = []
_FUNCTIONS = ("exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh", "atan", "atanh")


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Work at this precision, and leave the caller's as it was."""
    with _precision_lock:
        _outer_precisions.append(ctx.prec)
        try:
            ctx.prec = bits
            yield
        finally:
            ctx.prec = _outer_precisions.pop()


def _end_the_turn_of_a_lost_thread() -> None:
    """A forked child has only the thread that forked, so no other will release the lock."""
    global _precision_lock
    if _precision_lock.acquire(blocking=False):
        _precision_lock.release()
        return
    _precision_lock = threading.RLock()
    while _outer_precisions:
        ctx.prec = _outer_precisions.pop()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_end_the_turn_of_a_lost_thread)


def ball_evaluator(values: Mapping[sympy.Symbol, sympy.Expr] | None = None) -> Evaluator[Ball]:
    """Encloses expressions at the working precision. A real function off its domain gives NaN."""

    def leaf(node: sympy.Expr) -> Any:
        if values and node in values:
            return evaluate(values[node])
        if hasattr(node, "ball"):
            return node.ball()
        if node.is_Pow:
            return evaluate(node.base) ** evaluate(node.exp)
        if isinstance(node, sympy.Function) and (name := type(node).__name__) in _FUNCTIONS:
            return getattr(evaluate(node.args[0]), name)()
        if isinstance(node, sympy.Abs):
            return abs(evaluate(node.args[0]))
        if isinstance(node, sympy.sign):
            return evaluate(node.args[0]).sgn()
        if node is sympy.E:
            return arb.const_e()
        if node is sympy.pi:
            return arb.pi()
        if node is sympy.I:
            return acb(0, 1)
        raise InputError(f"cannot evaluate {limits.shortened(node)} as a number")

    evaluate: Evaluator[Ball] = Evaluator(arb, leaf)
    return evaluate


def to_ball(number: sympy.Expr) -> Ball:
    if number.is_Rational:
        ball: Ball = arb(number.p) / number.q
        return ball
    return ball_evaluator()(number)


def certain_sign(number: sympy.Expr) -> int:
    """The sign of a real number, or 0 if it is zero as far as 2^16 bits can tell."""
    if number.is_Rational:
        return int(number.p > 0) - int(number.p < 0)
    for bits in (64, 512, 4096, 1 << 16):
        with precision(bits):
            value = to_ball(number).real
            if value > 0 or value < 0:
                return 1 if value > 0 else -1
    return 0


def to_rational(value: Ball) -> sympy.Rational:
    """The midpoint."""
    mantissa, exponent = value.mid().man_exp()
    return sympy.Rational(int(mantissa) << max(0, int(exponent)), 1 << max(0, -int(exponent)))
