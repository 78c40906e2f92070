"""The list of formats, and the choice between them."""

from dpsym import limits
from dpsym.errors import InputError
from dpsym.export.code.algebra_systems import as_maple, as_mathematica, as_text
from dpsym.export.code.languages import LANGUAGES, as_source
from dpsym.export.code.program import program_of
from dpsym.export.sheet import Sheet
from dpsym.export.tex.document import as_latex
from dpsym.export.tex.layout import Layout
from dpsym.export.tex.markdown import as_markdown

FOR_READING = ("text", "latex", "markdown")
FORMATS = (*FOR_READING, "mathematica", "maple", *LANGUAGES)
_OTHER_NAMES = {"tex": "latex", "md": "markdown"}


def format_named(name: object, layout: Layout) -> str:
    """The format of this name, if it can have this layout."""
    format = _OTHER_NAMES.get(name.lower(), name.lower()) if isinstance(name, str) else ""
    if format not in FORMATS:
        raise InputError(
            f"the format must be one of {', '.join(FORMATS)}, not {limits.shortened(name)}"
        )
    if layout.standalone and format != "latex":
        raise InputError(f"only LaTeX has a standalone document, and the format is {name}")
    if layout.label is not None and format != "latex":
        raise InputError(f"only LaTeX has labels, and the format is {name}")
    if layout.numbered and format not in ("latex", "markdown"):
        raise InputError(f"only LaTeX and Markdown have equation numbers, and the format is {name}")
    return format


def formatted(sheet: Sheet, format: str, layout: Layout) -> str:
    if format in LANGUAGES:
        return as_source(program_of(sheet), format)
    if format in ("latex", "markdown"):
        return (as_latex if format == "latex" else as_markdown)(sheet, layout)
    return {"text": as_text, "mathematica": as_mathematica, "maple": as_maple}[format](sheet)
