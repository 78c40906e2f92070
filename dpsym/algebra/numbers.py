"""The one rule by which input becomes an exact number.

Text is read as the decimal or fraction that it spells. A float is read as its shortest
decimal, so 0.1 is 1/10, whatever its width and whatever holds it.
"""

import numbers
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

import mpmath
import numpy as np
import sympy
from flint import fmpq, fmpz

from dpsym import limits
from dpsym.algebra.convert import from_fmpq
from dpsym.errors import InputError, LimitError

_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]+))?")
_COMPLEX = re.compile(r"(?:(.*[0-9.])(?=[+-]))?(.*)[ij]")
_MINUS_SIGNS = str.maketrans(dict.fromkeys("\u2212\u2012\u2013\ufe63\uff0d", "-"))
_NOT_FINITE = (sympy.nan, sympy.zoo, sympy.oo, -sympy.oo)


def parse_rational(text: str) -> Any:
    """The `fmpq` that the text spells, or None."""
    if len(text) > limits.NUMBER_LENGTH:
        raise LimitError(f"a number may have at most {limits.NUMBER_LENGTH} characters")
    parts = [_DECIMAL.fullmatch(part.strip()) for part in text.translate(_MINUS_SIGNS).split("/")]
    values = []
    for match in parts:
        if match is None or len(parts) > 2:
            return None
        sign, whole, fraction, exponent = match.groups("")
        power = fmpz(exponent.lstrip("+") or "0")
        if abs(power) > limits.DECIMAL_EXPONENT:
            shown = limits.shortened(text)
            raise LimitError(f"the exponent of {shown} is beyond {limits.DECIMAL_EXPONENT}")
        value = fmpq(fmpz(whole + fraction)) * fmpq(10) ** (int(power) - len(fraction))
        values.append(-value if sign == "-" else value)
    if len(values) == 2 and values[1] == 0:
        raise InputError(f"{limits.shortened(text)} divides by zero")
    return values[0] if len(values) == 1 else values[0] / values[1]


def _parse(text: str, name: str) -> sympy.Expr:
    real = parse_rational(text)
    if real is not None:
        return from_fmpq(real)
    if match := _COMPLEX.fullmatch(text.translate(_MINUS_SIGNS).strip()):
        parts = [parse_rational(part) for part in match.groups("0")]
        if all(part is not None for part in parts):
            return from_fmpq(parts[0]) + sympy.I * from_fmpq(parts[1])
    shown = limits.shortened(text)
    raise InputError(
        f"{name} is {shown}, which is not a finite number such as 2, -0.5, 1/3 or 1e-3"
    )


def exact(value: object, name: str) -> sympy.Expr:
    """The value as a SymPy expression with no Float in it."""
    if isinstance(value, float):
        return _parse(repr(float(value)), name)
    if isinstance(value, sympy.Expr) and not value.is_Matrix:
        if value.has(*_NOT_FINITE):
            raise InputError(f"{name} is {limits.shortened(value)}, which is not finite")
        floats = value.atoms(sympy.Float)
        return value.xreplace({f: _from_binary(f, name) for f in floats}) if floats else value
    if isinstance(value, bool | np.bool_):
        raise InputError(f"{name} is {value}, which is not a number")
    if isinstance(value, fmpz | fmpq):
        return from_fmpq(value)
    if isinstance(value, numbers.Rational):
        return sympy.Rational(int(value.numerator), int(value.denominator))
    if isinstance(value, np.floating):  # `str` would follow NumPy's print options.
        return _parse(np.format_float_scientific(value), name)
    if isinstance(value, np.ndarray) and not value.ndim and not np.ma.is_masked(value):
        return exact(value[()], name)
    if isinstance(value, str | Decimal):
        return _parse(str(value), name)
    if isinstance(value, mpmath.mpf):
        return _from_binary(value, name)
    if isinstance(value, complex | np.complexfloating | mpmath.mpc):
        return exact(value.real, name) + sympy.I * exact(value.imag, name)
    raise InputError(f"{name} is {limits.shortened(value)}, which is not a number")


def _from_binary(value: Any, name: str) -> sympy.Expr:
    """An mpmath or SymPy float: as a Python float if it is one, and otherwise bit for bit."""
    sign, mantissa, exponent, bits = value._mpf_
    if not mantissa or (bits <= 53 and abs(exponent) < 900):
        return _parse(repr(float(value)), name)
    if abs(exponent + bits) > 4 * limits.DECIMAL_EXPONENT:
        raise LimitError(f"the exponent of {name} is beyond {limits.DECIMAL_EXPONENT}")
    return sympy.Integer(int(-mantissa if sign else mantissa)) * sympy.Integer(2) ** int(exponent)


def exact_list(values: object, name: str) -> list[sympy.Expr]:
    """A list of exact values, numbered from 1 in messages."""
    if isinstance(values, sympy.MatrixBase) or (isinstance(values, np.ndarray) and not values.ndim):
        values = list(values) if isinstance(values, sympy.MatrixBase) else values.item()
    elif hasattr(values, "__array__") and np.ndim(values) == 1:
        values = np.asanyarray(values)  # Iterating over a pandas column would widen its floats.
    unordered = (str, bytes, Mapping, set, frozenset)
    if isinstance(values, unordered) or not isinstance(values, Iterable):
        raise InputError(f"{name} must be a list of numbers, not {limits.shortened(values)}")
    result = []
    for index, value in enumerate(values, 1):
        if index > limits.NUMERIC_SIZE:
            raise LimitError(f"{name} has more than {limits.NUMERIC_SIZE} entries, the limit")
        result.append(exact(value, f"entry {index} of {name}"))
    return result


def rational_text(number: sympy.Rational) -> str:
    """The digits of a rational, however many: Python's own `str` refuses long integers."""
    return str(fmpq(number.p, number.q))
