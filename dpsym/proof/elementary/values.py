"""Expressions at one exact point: rationals where that is possible, and otherwise complex balls.

Functions take their principal values. Every question is answered "yes" only if that is certain.
"""

from collections.abc import Mapping
from typing import TypeAlias

import sympy
from flint import acb, arb, fmpq

from dpsym.algebra.balls import precision, to_rational
from dpsym.algebra.convert import Evaluator, to_fmpq
from dpsym.algebra.numbers import rational_text
from dpsym.proof.elementary.nodes import FUNCTIONS, is_spectral_number, unknown

Point: TypeAlias = Mapping[sympy.Symbol, sympy.Expr]
Value: TypeAlias = fmpq | arb | acb
_BITS = 512
_CONSTANTS = {sympy.I: lambda: acb(0, 1), sympy.E: arb.const_e, sympy.pi: arb.pi}


class Values:
    def __init__(self, point: Point) -> None:
        self.point = point
        self._evaluate = Evaluator(fmpq, self._leaf)

    def __call__(self, expression: sympy.Expr) -> Value | None:
        """None if the value is not certainly defined."""
        try:
            with precision(_BITS):
                return _finite(self._evaluate(expression))
        except ZeroDivisionError:
            return None

    def _leaf(self, node: sympy.Expr) -> Value:
        if node.is_Symbol:
            return self._evaluate(self.point[node])
        if node in _CONSTANTS or is_spectral_number(node):
            return acb(_CONSTANTS[node]() if node in _CONSTANTS else node.ball())
        if not (node.is_Pow or type(node) in FUNCTIONS):
            raise unknown(type(node).__name__)
        value = _finite(self._evaluate(node.args[0]))
        if isinstance(node, sympy.Abs):
            return abs(value) if isinstance(value, fmpq) else acb(abs(value))
        if isinstance(node, sympy.sign):
            return value if value == 0 else _finite(value / abs(value))
        if not node.is_Pow:
            return _finite(getattr(acb(value), type(node).__name__)())
        if node.exp.is_Rational:
            return _finite(acb(value).root(node.exp.q) ** node.exp.p)
        if acb(value).contains(0):
            raise ZeroDivisionError
        return _finite(acb(value) ** acb(self._evaluate(node.exp)))

    def differ(self, first: sympy.Expr, second: sympy.Expr) -> bool:
        a, b = self(first), self(second)
        if a is None or b is None:
            return False
        if isinstance(a, fmpq) and isinstance(b, fmpq):
            return bool(a != b)
        with precision(_BITS):
            return not acb(a).overlaps(acb(b))

    def real(self, expression: sympy.Expr) -> fmpq | arb | None:
        """None if the value is not certainly real."""
        value = self(expression)
        if isinstance(value, acb):
            return value.real if value.imag.is_zero() else None
        return value

    def are_ordered(self, small: sympy.Expr, large: sympy.Expr, or_equal: bool = False) -> bool:
        a, b = self.real(small), self.real(large)
        if a is None or b is None:
            return False
        with precision(_BITS):
            if not (isinstance(a, fmpq) and isinstance(b, fmpq)):
                a, b = arb(a), arb(b)
            return bool(a <= b if or_equal else a < b)

    def coordinates(self) -> dict[str, str]:
        """The point as text, such as {"x": "1/2", "z": "1 - 2*I"}."""
        return {symbol.name: _exact_text(value) for symbol, value in self.point.items()}

    def texts(self, *expressions: sympy.Expr) -> list[str]:
        """Exact rationals, or enclosures with enough digits to tell them apart."""
        values = [self(e) if self.real(e) is None else self.real(e) for e in expressions]
        with precision(_BITS):
            for digits in (15, 50, 160):
                texts = [_text(value, digits) for value in values]
                if len({text.split("+/-")[0] for text in texts}) == len(texts):
                    break
        return texts


def _finite(value: Value) -> Value:
    """A ball that has met a pole is not finite. It is reported as a rational reports one."""
    if not (isinstance(value, fmpq) or value.is_finite()):
        raise ZeroDivisionError
    return value


def _exact_text(number: sympy.Expr) -> str:
    real, imaginary = map(rational_text, number.as_real_imag())
    return real if imaginary == "0" else f"{real} + {imaginary}*I".replace("+ -", "- ")


def _text(value: Value, digits: int) -> str:
    if isinstance(value, arb) and value.is_exact() and abs(value.man_exp()[1]) < 500:
        value = to_fmpq(to_rational(value))
    return str(value) if isinstance(value, fmpq) else str(value.str(digits))
