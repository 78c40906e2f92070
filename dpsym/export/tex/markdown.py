"""Sheets as Markdown, with formulas that KaTeX and MathJax both set."""

import itertools
import re

from dpsym.export.prose import typeset
from dpsym.export.sheet import Remark, Sheet
from dpsym.export.tex.displays import Displays, Formula, paragraphs
from dpsym.export.tex.layout import Layout

_NOTEBOOK = Layout(width=480)
# KaTeX allows a thousand macro expansions in one display.
_ROWS_PER_DISPLAY = 30


def escape(text: str) -> str:
    """Any word as Markdown that prints it."""
    return re.sub(r"[\\`*_\[\]<>$&#|~]", r"\\\g<0>", text)


def _aligned(rows: list[str], space: str) -> str:
    return space.join([r"\begin{aligned}", rf" \\{space}".join(rows), r"\end{aligned}"])


def _displays(formulas: list[Formula], tag: str = "") -> list[str]:
    """A row stays on one source line, so that none starts with a sign and is read as a list."""
    rows = [row.strip() for formula in formulas for row in formula.rows]
    starts = range(0, len(rows), _ROWS_PER_DISPLAY)
    blocks = [_aligned(rows[start : start + _ROWS_PER_DISPLAY], "\n") for start in starts]
    blocks[-1] += tag
    return [f"$$\n{block}\n$$" for block in blocks]


def as_markdown(sheet: Sheet, layout: Layout) -> str:
    numbers = itertools.count(1)
    parts = []
    for paragraph in paragraphs(sheet, layout):
        if isinstance(paragraph, Remark):
            parts.append(typeset(paragraph.prose, escape))
        elif layout.numbered:
            for formula in paragraph:
                parts += _displays([formula], rf" \tag{{{next(numbers)}}}")
        else:
            parts += _displays(paragraph)
    return "\n\n".join(parts) + "\n"


def for_notebook(sheet: Sheet) -> str:
    """All the formulas in one display."""
    formulas = Displays(_NOTEBOOK).formulas(sheet.lines, ".")
    return f"$${_aligned([row for formula in formulas for row in formula.rows], ' ')}$$"
