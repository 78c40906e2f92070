"""Spectral data that are too long to put into a formula, and so are listed below it."""

from collections.abc import Sequence

import sympy

from dpsym import limits
from dpsym.algebra.convert import subexpressions
from dpsym.algebra.names import name_key
from dpsym.export.arrange import is_named
from dpsym.export.sheet import Line, Remark

DIGITS = 17


def is_short(value: sympy.Expr, most_parts: int, most_bits: int = 48) -> bool:
    """Whether it is exact as printed, with few distinct parts and no long number among them."""
    parts = subexpressions(value)
    return len(parts) <= most_parts and not any(
        part.p.bit_length() + part.q.bit_length() > most_bits
        if part.is_Rational
        else is_named_number(part)
        for part in parts
    )


def is_named_number(node: sympy.Basic) -> bool:
    return is_named(node) and bool(node.is_number)


def approximations(values: Sequence[sympy.Expr]) -> list[Line | Remark]:
    """The decimal values of the eigenvalues and residues that have only a name."""
    numbers = [*filter(is_named_number, subexpressions(*values))]
    numbers.sort(key=lambda number: name_key(number.name))
    lines = [Line(number, number.evalf(DIGITS), "~") for number in numbers]
    return [Remark("with"), *lines] if lines else []


def data_lines(
    values: Sequence[sympy.Expr], exact: Sequence[sympy.Expr | None], digits: int
) -> list[Line]:
    """The eigenvalues and then the residues: their `exact` forms, if any, and their decimals."""
    n = len(values) // 2
    names = [
        sympy.Symbol(form.format(k + 1)) for form in ("lambda_{}", "b_{}(0)") for k in range(n)
    ]
    lines, decimals = [], []
    for name, value, form in zip(names, values, exact):
        is_itself = value.is_Symbol and value.name == name.name.removesuffix("(0)")
        if form is not None and not is_itself:
            lines.append(Line(name, form))
        if value.is_number and not is_short(value, most_parts=1):
            decimals.append(Line(name, decimal(value, digits), "~"))
    return lines + decimals


def decimal(value: sympy.Expr, digits: int) -> sympy.Expr:
    """SymPy raises an error, and gives no wrong digit, where too many of them cancel."""
    return value.evalf(digits, maxn=digits + limits.DIGITS, strict=not value.is_Atom)
