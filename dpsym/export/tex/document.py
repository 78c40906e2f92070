"""Sheets as LaTeX that needs only amsmath."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import Any

import sympy

from dpsym import limits
from dpsym.errors import InputError
from dpsym.export.arrange import Arranger
from dpsym.export.sheet import Line, Remark, Sheet, entries
from dpsym.export.tex import boxes as tex
from dpsym.export.tex.boxes import Box
from dpsym.export.tex.expressions import MathBoxes
from dpsym.export.tex.line_breaks import LineBreaker

# The text width of LaTeX's article class at 10 pt.
DEFAULT_WIDTH = 345.0
_UNITS = {"": 1.0, "pt": 1.0, "mm": 2.84527, "cm": 28.4527, "in": 72.27}
_RELATIONS = {"=": "=", "==": "=", ">": ">", ">=": r"\ge", "!=": r"\ne", "~": r"\approx"}
_RELATION_WIDTH = 13.5
# amsmath reads a whole display into memory twice.
_ROWS_PER_BLOCK = 60


def points(width: object) -> float:
    """A line width, given in points or with a unit, such as "8.5cm"."""
    match = re.fullmatch(r"([0-9]{1,6}(?:\.[0-9]*)?) *(pt|mm|cm|in|)", str(width).strip())
    if match is None:
        raise InputError(
            f"the width must be like 240, 240pt or 8.5cm, not {limits.shortened(width)}"
        )
    value = float(match.group(1)) * _UNITS[match.group(2)]
    if not limits.NARROWEST <= value <= limits.WIDEST:
        raise InputError(
            f"the width must be from {limits.NARROWEST} to {limits.WIDEST} pt, not {value:g} pt"
        )
    return value


class Displays:
    def __init__(self, width: float) -> None:
        self._width = width - 2
        self._arrange = Arranger()
        self._boxes = MathBoxes()

    def _box(self, side: Any) -> Box:
        if side is None:
            return tex.NOTHING
        return self._boxes.matrix(side) if isinstance(side, sympy.MatrixBase) else self._boxes(side)

    def _fitted(self, line: Line) -> list[Line]:
        line = Line(self._arrange(line.left), self._arrange(line.right), line.relation)
        total = self._box(line.left).width + self._box(line.right).width + 2 * _RELATION_WIDTH
        return entries(line) if total > self._width * 3 / 4 else [line]

    def _broken(self, side: Any, room: float) -> list[str]:
        if isinstance(side, sympy.MatrixBase):
            return [self._box(side).tex]
        breaker = LineBreaker(self._boxes, room)
        breaker.write(side)
        return breaker.lines

    def rows(self, lines: list[Line]) -> list[tuple[str, str]]:
        """The two columns of each row of an alignment."""
        lines = [part for line in lines for part in self._fitted(line)]
        labels = [self._box(line.left) for line in lines]
        column = max((b.width for b in labels if b.width < self._width / 5), default=0)
        room = self._width - column - _RELATION_WIDTH
        rows = []
        for line, label in zip(lines, labels):
            lead = "" if line.left is None else _RELATIONS[line.relation] + " "
            if label.width > column:
                first, *rest = self._broken(line.left, room)
                rows += [("", first), *(("", r"\quad {} " + text) for text in rest)]
                label = tex.NOTHING
            first, *rest = self._broken(line.right, room)
            rows += [(label.tex, lead + first), *(("", r"\quad {} " + text) for text in rest)]
        return rows

    def _side_by_side(self, lines: list[Line]) -> list[str] | None:
        """Short definitions in one row, or in two columns, as the paper sets x_k beside m_k."""
        count = len(lines) if len(lines) <= 3 else 2
        if count < 2 or len(lines) % count or not all(line.is_definition for line in lines):
            return None
        cells = [(self._box(line.left), self._box(self._arrange(line.right))) for line in lines]
        height = len(cells) // count
        columns = [cells[i * height : (i + 1) * height] for i in range(count)]
        widths = (max(box.width for box in side) for column in columns for side in zip(*column))
        if sum(widths) + count * (_RELATION_WIDTH + 12) > self._width:
            return None
        return [" & ".join(f"{a.tex} &= {b.tex}" for a, b in row) for row in zip(*columns)]

    def blocks(self, lines: list[Line]) -> Iterator[str]:
        rows = self._side_by_side(lines) or [f"{left} &{right}" for left, right in self.rows(lines)]
        for start in range(0, len(rows), _ROWS_PER_BLOCK):
            block = rows[start : start + _ROWS_PER_BLOCK]
            texts = ("\n    ".join(tex.wrapped(row)) for row in block)
            yield "\\begin{align*}\n  " + " \\\\\n  ".join(texts) + "\n\\end{align*}"


def prose(text: str) -> str:
    """TeX prose in short source lines, which may also break at a permitted place in a word."""
    return "\n".join(tex.wrapped(text)).replace(r"\allowbreak{}", "\\allowbreak%\n")


def body(sheet: Sheet, width: float) -> str:
    displays = Displays(width)
    parts = [r"\begingroup\allowdisplaybreaks"]
    for is_line, group in groupby(sheet.items, lambda item: isinstance(item, Line)):
        items = list(group)
        if is_line:
            parts += displays.blocks([item for item in items if isinstance(item, Line)])
        else:
            remarks = (item for item in items if isinstance(item, Remark))
            parts += [prose(remark.tex or tex.escape(remark.text)) for remark in remarks]
    return "\n".join([*parts, r"\endgroup", ""])


def document(title: str, content: str, width: float) -> str:
    page = (
        [] if width <= 400 else [rf"\setlength{{\paperwidth}}{{{width + 145:.0f}pt}}", _WIDE_PAGE]
    )
    return "\n".join(
        [
            r"\documentclass{article}",
            r"\usepackage{amsmath}",
            rf"\setlength{{\textwidth}}{{{width:.2f}pt}}",
            *page,
            r"\begin{document}",
            r"\raggedright",
            rf"\section*{{\raggedright {prose(tex.escape(title))}}}",
            content + r"\end{document}",
            "",
        ]
    )


_WIDE_PAGE = r"\setlength{\oddsidemargin}{0pt}\ifdefined\pdfpagewidth\pdfpagewidth=\paperwidth\fi"


def for_notebook(sheet: Sheet) -> str:
    """One display that MathJax and KaTeX can both set."""
    rows = Displays(480).rows(sheet.lines)
    return r"$$\begin{aligned}" + r" \\ ".join(f"{a} &{b}" for a, b in rows) + r"\end{aligned}$$"
