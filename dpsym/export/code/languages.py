"""Programs as Python, C, Fortran, Julia and MATLAB/Octave."""

import textwrap
from collections.abc import Callable
from typing import NamedTuple

from dpsym.export.arrange import Arranger
from dpsym.export.code import printers
from dpsym.export.code.algebra_systems import comment_text
from dpsym.export.code.identifiers import identifiers
from dpsym.export.code.program import Program


class Listing(NamedTuple):
    """A program with every expression printed. Sizes are None for scalars."""

    name: str
    comments: list[str]
    inputs: dict[str, int | None]
    steps: list[tuple[str, str]]
    outputs: dict[str, list[str]]


def _scalars(inputs: dict[str, int | None]) -> list[str]:
    return [name for name, size in inputs.items() if size is None]


def _listing(
    program: Program, printer_type: type[printers.FloatPrinter], element: str, first: int
) -> Listing:
    needed = program.needed_steps()
    arrays = {name: value for name, value in program.inputs.items() if isinstance(value, list)}
    scalars = [value for value in program.inputs.values() if not isinstance(value, list)]
    members = [symbol for array in arrays.values() for symbol in array]
    names = identifiers([*scalars, *members, *(symbol for symbol, _ in needed)], True)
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
    steps += [(names[symbol], printer.text(arrange(value))) for symbol, value in needed]
    outputs = {name: [*map(printer.text, values)] for name, values in program.outputs.items()}
    comments = [
        line for text in program.description for line in textwrap.wrap(comment_text(text), 90)
    ]
    return Listing(program.name, comments, inputs, steps, outputs)


def _python(program: Program) -> list[str]:
    name, comments, inputs, steps, outputs = _listing(program, printers.Python, "float({}[{}])", 0)
    scalars, call = ", ".join(_scalars(inputs)), f"{name}({', '.join(inputs)})"
    sizes = [len(values) for values in outputs.values()]
    parts = ["row"] if len(sizes) == 1 else [f"row[{i}]" for i in range(len(sizes))]
    tables = (
        f"numpy.reshape([{part} for row in rows], (*shape, {size}))"
        for part, size in zip(parts, sizes)
    )
    for_arrays = [
        f"    if any(getattr(v, 'ndim', hasattr(v, '__len__')) for v in [{scalars}]):",
        "        import numpy  # For arrays, each result has one more axis.\n",
        f"        shape = numpy.broadcast({scalars}).shape",
        f"        rows = [{call} for [{scalars}] in numpy.broadcast({scalars})]",
        "        return (" + ",\n                ".join(tables) + ")",
        *(f"    {a} = float({a})" for a in _scalars(inputs)),
    ]
    results = ", ".join(f"[{', '.join(values)}]" for values in outputs.values())
    return [
        "import math\n\n",
        f"def {call}:",
        *(f"    # {line}" for line in comments),
        *(for_arrays if scalars else ()),
        *(f"    {symbol} = {value}" for symbol, value in steps),
        f"    return {results}",
    ]


def _c(program: Program) -> list[str]:
    name, comments, inputs, steps, outputs = _listing(program, printers.C, "{}[{}]", 0)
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
    name, comments, inputs, steps, outputs = _listing(program, printers.Fortran, "{}({})", 1)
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
    name, comments, inputs, steps, outputs = _listing(program, printers.Julia, "float({}[{}])", 1)
    results = ", ".join(f"[{', '.join(values)}]" for values in outputs.values())
    lines = [
        *(f"# {line}" for line in comments),
        f"function {name}({', '.join(inputs)})",
        *(f"    {a} = float({a})" for a in _scalars(inputs)),
        *(f"    {symbol} = {value}" for symbol, value in steps),
        f"    return {results}",
        "end",
    ]
    if "t" not in inputs:
        return lines
    typed = ("t::AbstractArray" if a == "t" else a for a in inputs)
    parts = ["row"] if len(outputs) == 1 else [f"row[{i + 1}]" for i in range(len(outputs))]
    tables = (
        f"[{part}[k] for row in rows, k in 1:{len(values)}]"
        for part, values in zip(parts, outputs.values())
    )
    return [
        *lines,
        "\n# For an array of times, each result has a row for each time.",
        f"function {name}({', '.join(typed)})",
        f"    rows = [{name}({', '.join(inputs)}) for t in vec(t)]",
        f"    return {', '.join(tables)}",
        "end",
    ]


def _octave(program: Program) -> list[str]:
    name, comments, inputs, steps, outputs = _listing(program, printers.Octave, "double({}({}))", 1)
    scalars = _scalars(inputs)
    columns = {array: [f"{value} + blank" for value in values] for array, values in outputs.items()}
    return [
        f"function [{', '.join(outputs)}] = {name}({', '.join(inputs)})",
        *(f"  % {line}" for line in comments),
        "  % For an array in place of a number, each result has a row for each entry.",
        *(f"  {a} = double({a}(:));" for a in scalars),
        f"  blank = zeros(size({' + '.join(scalars) or 0}));",
        *(f"  {symbol} = {value};" for symbol, value in steps),
        *(f"  {array} = [{', '.join(values)}];" for array, values in columns.items()),
        "end",
    ]


LANGUAGES: dict[str, Callable[[Program], list[str]]] = {
    "python": _python,
    "c": _c,
    "fortran": _fortran,
    "julia": _julia,
    "octave": _octave,
    "matlab": _octave,
}


def as_source(program: Program, language: str) -> str:
    return "\n".join(LANGUAGES[language](program)) + "\n"
