"""The SymPy nodes that the checker knows in full.

They are listed by exact type and number of arguments, because a subclass or a further argument
can mean something else: log(8, 2) is not log(8).
"""

from collections.abc import Sequence

import sympy

from dpsym import limits
from dpsym.errors import LimitError, Undecided

FUNCTIONS = (sympy.exp, sympy.log, sympy.Abs, sympy.sign, sympy.sinh, sympy.cosh, sympy.tanh)
_ARGUMENTS = {sympy.Pow: 2, **dict.fromkeys(FUNCTIONS, 1)}
_RATIONALS = {type(sympy.S(number)) for number in ("0", "1", "-1", "2", "1/2", "1/3")}
_CONSTANTS = {type(constant) for constant in (sympy.I, sympy.E, sympy.pi)}


def unknown(what: str) -> Undecided:
    return Undecided(
        f"{what} is outside what dpsym decides: rational functions, with exponentials, "
        "logarithms, roots and absolute values"
    )


def is_spectral_number(node: sympy.Basic) -> bool:
    """One of dpsym's own exact numbers, which can enclose itself in a ball."""
    return hasattr(node, "ball") and str(type(node).__module__).startswith("dpsym.")


def check_known(node: sympy.Basic) -> None:
    """Raise `Undecided` for any other node. Its arguments are not looked at."""
    kind = type(node)
    if kind in (sympy.Symbol, sympy.Dummy):
        _check_symbol(node)
    elif not (
        kind in (sympy.Add, sympy.Mul)
        or kind in _RATIONALS | _CONSTANTS
        or _ARGUMENTS.get(kind) == len(node.args)
        or is_spectral_number(node)
    ):
        raise unknown(kind.__name__[:40])
    if kind is sympy.Pow and node.exp.is_Rational:
        check_exponent(node.exp)


def _check_symbol(symbol: sympy.Symbol) -> None:
    for fault, found in (
        ("does not commute", not symbol.is_commutative),
        ("is not a finite complex number", symbol.is_complex is False),
        ("is polar", symbol.is_polar),
    ):
        if found:
            raise Undecided(f"the symbol {limits.shortened(symbol)} {fault}")


def check_exponent(exponent: sympy.Rational) -> None:
    if max(abs(exponent.p), exponent.q) > limits.DEGREE:
        raise LimitError(
            f"the exponent {limits.shortened(exponent)} is beyond the limit of {limits.DEGREE}"
        )


def check_degrees(nodes: Sequence[sympy.Expr]) -> None:
    """Nested powers would make even one value too large to compute. Parts come before wholes."""
    degrees: dict[sympy.Expr, int] = {}
    for node in nodes:
        parts = [degrees[argument] for argument in node.args]
        if node.is_Pow and node.exp.is_Rational:
            degrees[node] = parts[0] * abs(node.exp.p)
        else:
            degrees[node] = sum(parts) if node.is_Mul else max(parts, default=1)
        if degrees[node] > limits.TOTAL_DEGREE:
            raise LimitError(
                f"the degree of the expression is beyond the limit of {limits.TOTAL_DEGREE}"
            )


def is_arithmetic(node: sympy.Expr) -> bool:
    """A node of a rational function with rational coefficients."""
    is_power = node.is_Pow and node.exp.is_Integer
    return bool(node.is_Symbol or node.is_Rational or node.is_Add or node.is_Mul or is_power)


def divisors_among(nodes: Sequence[sympy.Expr]) -> list[sympy.Expr]:
    """What must not be zero if these nodes are to be defined."""
    return [
        node.args[0]
        for node in nodes
        if isinstance(node, sympy.log) or (node.is_Pow and node.exp.is_Rational and node.exp < 0)
    ]
