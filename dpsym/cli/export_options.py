"""The options of the commands that print formulas."""

from pathlib import PurePath
from typing import Annotated

from typer import Option

from dpsym.cli.options import Text
from dpsym.cli.output import note

Format = Annotated[
    Text,
    Option(
        "--format",
        metavar="F",
        help="text, latex, markdown, mathematica, maple, python, c, fortran, julia, octave or "
        "matlab. The default follows the suffix of -o, or else is text.",
    ),
]
Numbered = Annotated[bool, Option("--numbered", help="Number the equations.")]
Label = Annotated[
    Text,
    Option("--label", metavar="PREFIX", help="Number the equations, with labels like PREFIX:x1."),
]

_SUFFIXES = {
    "latex": (".tex", ".ltx"),
    "markdown": (".md", ".markdown", ".qmd", ".rmd"),
    "mathematica": (".wl", ".wls"),
    "maple": (".mpl",),
    "python": (".py",),
    "c": (".c", ".h", ".cc", ".cpp", ".cxx", ".hpp"),
    "fortran": (".f90", ".f95", ".f03", ".f08"),
    "julia": (".jl",),
    "matlab": (".m",),
}


def chosen_format(format: Text, output: Text, wants_latex: bool) -> str:
    """--format comes first, then the file's suffix, then any option that needs typesetting."""
    suffix = PurePath(output or "").suffix.lower()
    by_suffix = next((name for name, known in _SUFFIXES.items() if suffix in known), None)
    chosen = format or by_suffix or ("latex" if wants_latex else "text")
    if not (format or by_suffix) and suffix not in ("", ".txt"):
        note(f"no format has the suffix {suffix}, so the file holds {chosen}; --format chooses")
    return chosen
