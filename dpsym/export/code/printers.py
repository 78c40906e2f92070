"""Expressions in double precision, by SymPy's code printers."""

from collections.abc import Mapping

import sympy
from sympy.printing.c import C99CodePrinter
from sympy.printing.codeprinter import CodePrinter
from sympy.printing.fortran import FCodePrinter
from sympy.printing.julia import JuliaCodePrinter
from sympy.printing.octave import OctaveCodePrinter
from sympy.printing.precedence import precedence
from sympy.printing.pycode import PythonCodePrinter

from dpsym.errors import LimitError
from dpsym.export.code.algebra_systems import ExactPrinting

Names = Mapping[sympy.Basic, str]


class FloatPrinter(ExactPrinting):
    """Numbers become doubles, so that no quotient is an integer division and nothing wraps."""

    exponent_letter = "e"
    maximum, minimum = "max", "min"
    # Whether a small integer may stay one, as the language converts it wherever that matters.
    keeps_integers = True

    def number(self, value: sympy.Rational) -> str:
        if self.keeps_integers and value.is_Integer and abs(value.p) < 1000:
            return str(value.p)
        if abs(value.p.bit_length() - value.q.bit_length()) > 1020:
            raise LimitError("a coefficient is beyond the range of double precision")
        text = repr(value.p / value.q)
        if "e" not in text and self.exponent_letter != "e":
            text += "e0"
        return text.replace("e", self.exponent_letter)

    def _print_Float(self, node: sympy.Float) -> str:
        return self.number(sympy.Rational(node))

    def _print_NumberSymbol(self, node: sympy.Expr) -> str:
        return self.number(sympy.Rational(float(node)))

    _print_Exp1 = _print_Pi = _print_NumberSymbol

    def _in_pairs(self, function: str, node: sympy.Expr) -> str:
        text, *others = map(self.text, node.args)
        for other in others:
            text = f"{function}({text}, {other})"
        return text

    def _print_Max(self, node: sympy.Expr) -> str:
        return self._in_pairs(self.maximum, node)

    def _print_Min(self, node: sympy.Expr) -> str:
        return self._in_pairs(self.minimum, node)

    _print_larger, _print_smaller = _print_Max, _print_Min


class Python(FloatPrinter, PythonCodePrinter):  # type: ignore[misc]
    """With the standard library alone."""


class C(FloatPrinter, C99CodePrinter):  # type: ignore[misc]
    maximum, minimum = "fmax", "fmin"
    keeps_integers = False

    def __init__(self, names: Names) -> None:
        super().__init__(names, math_macros={})  # M_SQRT2 and the like are not standard C.

    def _print_sign(self, node: sympy.Expr) -> str:
        return f"((double) {super()._print_sign(node)})"


class Fortran(FloatPrinter, FCodePrinter):  # type: ignore[misc]
    exponent_letter = "d"
    keeps_integers = False

    def __init__(self, names: Names) -> None:
        inverses = {name: name for name in ("asinh", "acosh", "atanh", "erfc", "gamma")}
        super().__init__(names, standard=2008, user_functions=inverses)

    # SymPy's own versions evaluate the arguments, and reorder the terms.
    _print_Function = CodePrinter._print_Function
    _print_Add = CodePrinter._print_Add

    def _print_Pow(self, node: sympy.Pow) -> str:
        """A negative number has only integer powers."""
        if node.exp.is_Integer and abs(node.exp) < 2**31:
            power = node.exp if node.exp >= 0 else f"({node.exp})"
            return f"{self.parenthesize(node.base, precedence(node))}**{power}"
        if node.exp == sympy.S.Half:
            return f"sqrt({self.text(node.base)})"
        return str(super()._print_Pow(node))

    def _print_sign(self, node: sympy.Expr) -> str:
        value = self.text(node.args[0])
        return f"merge(0d0, sign(1d0, {value}), {value} == 0)"


class Julia(FloatPrinter, JuliaCodePrinter):  # type: ignore[misc]
    pass


class Octave(FloatPrinter, OctaveCodePrinter):  # type: ignore[misc]
    pass
