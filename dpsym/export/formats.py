"""The list of formats, and the choice between them."""

from dpsym import limits
from dpsym.errors import InputError
from dpsym.export.code.algebra_systems import as_maple, as_mathematica, as_text
from dpsym.export.code.languages import LANGUAGES, as_source
from dpsym.export.code.program import program_of
from dpsym.export.sheet import Sheet
from dpsym.export.tex import document as latex

FORMATS = ("text", "latex", "mathematica", "maple", *LANGUAGES)


def format_named(name: object, standalone: bool = False) -> str:
    if not isinstance(name, str) or name.lower() not in FORMATS:
        raise InputError(
            f"the format must be one of {', '.join(FORMATS)}, not {limits.shortened(name)}"
        )
    if standalone and name.lower() != "latex":
        raise InputError(f"only LaTeX has a standalone document, and the format is {name}")
    return name.lower()


def formatted(sheet: Sheet, format: str, standalone: bool = False, width: object = None) -> str:
    format = format_named(format, standalone)
    points = latex.DEFAULT_WIDTH if width is None else latex.points(width)
    if format == "latex":
        content = latex.body(sheet, points)
        return latex.document(sheet.title, content, points) if standalone else content
    if format in LANGUAGES:
        return as_source(program_of(sheet), format)
    return {"text": as_text, "mathematica": as_mathematica, "maple": as_maple}[format](sheet)
