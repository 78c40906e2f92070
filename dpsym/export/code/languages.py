"""Programs as Python, C, Fortran, Julia and MATLAB/Octave, by SymPy's code printers."""

import textwrap
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import sympy
from sympy.printing.c import C99CodePrinter
from sympy.printing.fortran import FCodePrinter
from sympy.printing.julia import JuliaCodePrinter
from sympy.printing.octave import OctaveCodePrinter
from sympy.printing.pycode import PythonCodePrinter

from dpsym.errors import LimitError
from dpsym.export.arrange import Arranger
from dpsym.export.code.algebra_systems import ExactPrinting, comment_text
from dpsym.export.code.identifiers import identifiers
from dpsym.export.code.program import Program


class _Floating(ExactPrinting):
    """Numbers become doubles, so that no quotient is an integer division and nothing wraps."""

    exponent_letter = "e"
    maximum = "max"

    def number(self, value: sympy.Rational) -> str:
        if value.is_Integer and abs(value.p) < 1000:
            return str(value.p)
        if abs(value.p.bit_length() - value.q.bit_length()) > 1020:
            raise LimitError("a coefficient is beyond the range of double precision")
        text = repr(value.p / value.q)
        return (text if "e" in text or self.exponent_letter == "e" else text + "e0").replace(
            "e", self.exponent_letter
        )

    def _print_NumberSymbol(self, node: sympy.Expr) -> str:
        return self.number(sympy.Rational(float(node)))

    _print_Exp1 = _print_Pi = _print_NumberSymbol

    def _print_larger(self, node: sympy.Expr) -> str:
        return f"{self.maximum}({self.text(node.args[0])}, {self.text(node.args[1])})"


class _Python(_Floating, PythonCodePrinter):  # type: ignore[misc]
    pass


class _C(_Floating, C99CodePrinter):  # type: ignore[misc]
    maximum = "fmax"

    def __init__(self, names: Mapping[sympy.Basic, str]) -> None:
        super().__init__(names, math_macros={})  # M_SQRT2 and the like are not standard C.


class _Fortran(_Floating, FCodePrinter):  # type: ignore[misc]
    exponent_letter = "d"

    def _print_Function(self, node: sympy.Expr) -> str:
        if isinstance(node, sympy.Abs | sympy.exp | sympy.log):
            argument = self.text(node.args[0])
            argument = argument if node.free_symbols else f"dble({argument})"
            return f"{type(node).__name__.lower()}({argument})"
        return str(super()._print_Function(node))

    _print_Abs = _print_exp = _print_log = _print_Function

    def _print_sign(self, node: sympy.Expr) -> str:
        value = f"dble({self.text(node.args[0])})"
        return f"merge(0d0, sign(1d0, {value}), {value} == 0)"

    def _print_Add(self, node: sympy.Expr) -> str:
        return str(super(FCodePrinter, self)._print_Add(node))


class _Julia(_Floating, JuliaCodePrinter):  # type: ignore[misc]
    pass


class _Octave(_Floating, OctaveCodePrinter):  # type: ignore[misc]
    pass


class Listing(NamedTuple):
    """A program with every expression printed. Sizes are None for scalars."""

    name: str
    comments: list[str]
    inputs: dict[str, int | None]
    steps: list[tuple[str, str]]
    outputs: dict[str, list[str]]


def _listing(program: Program, printer_type: type[_Floating], element: str, first: int) -> Listing:
    arrays = {name: value for name, value in program.inputs.items() if isinstance(value, list)}
    scalars = [value for value in program.inputs.values() if not isinstance(value, list)]
    members = [symbol for array in arrays.values() for symbol in array]
    names = identifiers([*scalars, *members, *(symbol for symbol, _ in program.steps)], True)
    printer, arrange = printer_type(names), Arranger()
    inputs = {
        name if isinstance(value, list) else names[value]: len(value) if name in arrays else None
        for name, value in program.inputs.items()
    }
    steps = [
        (names[symbol], element.format(name, i))
        for name, array in arrays.items()
        for i, symbol in enumerate(array, first)
    ]
    steps += [(names[symbol], printer.text(arrange(value))) for symbol, value in program.steps]
    outputs = {name: [*map(printer.text, values)] for name, values in program.outputs.items()}
    comments = [
        line for text in program.description for line in textwrap.wrap(comment_text(text), 90)
    ]
    return Listing(program.name, comments, inputs, steps, outputs)


def _python(program: Program) -> list[str]:
    name, comments, inputs, steps, outputs = _listing(program, _Python, "float({}[{}])", 0)
    results = ", ".join(f"[{', '.join(values)}]" for values in outputs.values())
    return [
        "import math\n\n",
        f"def {name}({', '.join(inputs)}):",
        *(f"    # {line}" for line in comments),
        *(f"    {symbol} = {value}" for symbol, value in steps),
        f"    return {results}",
    ]


def _c(program: Program) -> list[str]:
    name, comments, inputs, steps, outputs = _listing(program, _C, "{}[{}]", 0)
    arguments = [
        f"const double {a}[{size}]" if size else f"double {a}" for a, size in inputs.items()
    ]
    arguments += [f"double {array}[{len(values)}]" for array, values in outputs.items()]
    return [
        "#include <math.h>\n",
        *(f"// {line}" for line in comments),
        f"void {name}({', '.join(arguments)})\n{{",
        *(f"    const double {symbol} = {value};" for symbol, value in steps),
        *(f"    {a}[{i}] = {v};" for a, values in outputs.items() for i, v in enumerate(values)),
        "}",
    ]


def _fortran(program: Program) -> list[str]:
    name, comments, inputs, steps, outputs = _listing(program, _Fortran, "{}({})", 1)
    locals_ = textwrap.wrap(", ".join(symbol for symbol, _ in steps), 72)
    statements = [
        f"subroutine {name}({', '.join([*inputs, *outputs])})",
        "  implicit none",
        *(
            f"  double precision, intent(in) :: {a}{f'({n})' if n else ''}"
            for a, n in inputs.items()
        ),
        *(
            f"  double precision, intent(out) :: {a}({len(values)})"
            for a, values in outputs.items()
        ),
        *(f"  double precision :: {line.rstrip(',')}" for line in locals_),
        *(f"  {symbol} = {value}" for symbol, value in steps),
        *(f"  {a}({i}) = {v}" for a, values in outputs.items() for i, v in enumerate(values, 1)),
        f"end subroutine {name}",
    ]
    # With an ampersand on both sides, free-form Fortran may break anywhere.
    continued = ("&\n    &".join(s[i : i + 100] for i in range(0, len(s), 100)) for s in statements)
    return [*(f"! {line}" for line in comments), *continued]


def _julia(program: Program) -> list[str]:
    name, comments, inputs, steps, outputs = _listing(program, _Julia, "float({}[{}])", 1)
    results = ", ".join(f"[{', '.join(values)}]" for values in outputs.values())
    return [
        *(f"# {line}" for line in comments),
        f"function {name}({', '.join(inputs)})",
        *(f"    {symbol} = {value}" for symbol, value in steps),
        f"    return {results}",
        "end",
    ]


def _octave(program: Program) -> list[str]:
    name, comments, inputs, steps, outputs = _listing(program, _Octave, "{}({})", 1)
    return [
        f"function [{', '.join(outputs)}] = {name}({', '.join(inputs)})",
        *(f"  % {line}" for line in comments),
        *(f"  {symbol} = {value};" for symbol, value in steps),
        *(f"  {array} = [{', '.join(values)}];" for array, values in outputs.items()),
        "end",
    ]


LANGUAGES: dict[str, Callable[[Program], list[Any]]] = {
    "python": _python,
    "c": _c,
    "fortran": _fortran,
    "julia": _julia,
    "octave": _octave,
    "matlab": _octave,
}


def as_source(program: Program, language: str) -> str:
    return "\n".join(LANGUAGES[language](program)) + "\n"
