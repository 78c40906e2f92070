"""Sheets as punctuated rows of an alignment, for LaTeX and for Markdown alike."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any, NamedTuple

import sympy

from dpsym.export.arrange import Arranger, is_named
from dpsym.export.sheet import Line, Remark, Sheet, entries
from dpsym.export.tex import boxes as tex
from dpsym.export.tex.boxes import Box
from dpsym.export.tex.expressions import MathBoxes
from dpsym.export.tex.layout import Layout
from dpsym.export.tex.line_breaks import LineBreaker

RELATIONS = {
    "=": "=",
    "==": "=",
    "!=": r"\ne",
    "~": r"\approx",
    ">": ">",
    ">=": r"\ge",
    "<": "<",
    "<=": r"\le",
}
_RELATION_WIDTH = 13.5
_MARK_WIDTH = 3
_NUMBER_WIDTH = 34
_CONTINUED = r"&\quad {} "


class Formula(NamedTuple):
    """The rows that share an equation number, and the name that they define, if any."""

    rows: list[str]
    name: str | None = None


def paragraphs(sheet: Sheet, layout: Layout) -> Iterator[list[Formula] | Remark]:
    """Runs of formulas, and the remarks between them. A capital letter starts a new sentence."""
    displays = Displays(layout)
    items = [*sheet.items, *filter(None, [sheet.legend])]
    runs = [list(run) for _, run in groupby(items, lambda item: isinstance(item, Line))]
    for run, following in zip(runs, [*runs[1:], []]):
        lines = [item for item in run if isinstance(item, Line)]
        if lines:
            goes_on = any(isinstance(r, Remark) and r.continues for r in following[:1])
            yield displays.formulas(lines, "," if goes_on else ".")
        yield from (item for item in run if isinstance(item, Remark))


class Displays:
    def __init__(self, layout: Layout) -> None:
        self._numbered = layout.numbered
        self._width = layout.width - 2 - _MARK_WIDTH - _NUMBER_WIDTH * layout.numbered
        self._arrange = Arranger()
        self._boxes = MathBoxes()

    def formulas(self, lines: list[Line], last_mark: str) -> list[Formula]:
        """Each ends with a comma, but for the last."""
        lines = [part for line in lines for part in self._fitted(line)]
        marks = [","] * (len(lines) - 1) + [last_mark]
        return self._side_by_side(lines, marks) or self._one_below_another(lines, marks)

    def _box(self, side: Any) -> Box:
        if side is None:
            return tex.NOTHING
        return self._boxes.matrix(side) if isinstance(side, sympy.MatrixBase) else self._boxes(side)

    def _fitted(self, line: Line) -> list[Line]:
        line = Line(self._arrange(line.left), self._arrange(line.right), line.relation)
        total = self._box(line.left).width + self._box(line.right).width + 2 * _RELATION_WIDTH
        return entries(line) if total > self._width * 3 / 4 else [line]

    def _broken(self, side: Any, room: float, lead: str) -> list[str]:
        if isinstance(side, sympy.MatrixBase):
            return [lead + self._box(side).tex]
        breaker = LineBreaker(self._boxes, room)
        breaker.write(side)
        first, *rest = breaker.lines
        return [lead + first, *(_CONTINUED + text for text in rest)]

    def _one_below_another(self, lines: list[Line], marks: list[str]) -> list[Formula]:
        lefts = [self._box(line.left) for line in lines]
        column = max((box.width for box in lefts if box.width < self._width / 4), default=0)
        room = self._width - column - _RELATION_WIDTH
        formulas = []
        for line, left, mark in zip(lines, lefts, marks):
            lead = "&" if line.left is None else f"&{RELATIONS[line.relation]} "
            if left.width > column:
                rows = [*self._broken(line.left, room, "&"), *self._broken(line.right, room, lead)]
            else:
                rows = self._broken(line.right, room, f"{left.tex} {lead}")
            rows[-1] += mark
            name = line.left.name if line.is_definition and is_named(line.left) else None
            formulas.append(Formula(rows, name))
        return formulas

    def _side_by_side(self, lines: list[Line], marks: list[str]) -> list[Formula] | None:
        """Short definitions in one row, or in two columns, as the paper sets x_k beside m_k."""
        count = len(lines) if len(lines) <= 3 else 2
        if self._numbered or count < 2 or len(lines) % count:
            return None
        if not all(line.is_definition for line in lines):
            return None
        height = len(lines) // count
        width = count * (_RELATION_WIDTH + 12)
        for start in range(0, len(lines), height):
            lefts, rights, _ = zip(*lines[start : start + height])
            width += sum(max(self._box(side).width for side in sides) for sides in (lefts, rights))
        if width > self._width:
            return None
        cells = [
            f"{self._box(left).tex} &{RELATIONS[relation]} {self._box(right).tex}{mark}"
            for (left, right, relation), mark in zip(lines, marks)
        ]
        return [Formula([" & ".join(cells[row::height])]) for row in range(height)]
