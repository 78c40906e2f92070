"""What rests on what, drawn with a row for each claim.

A claim has a dot in its row, and an upright line from there to the highest claim that uses it. Its
row also has a ring on the line of each claim that it uses. Upright and level lines are all that
LaTeX can draw without a package, and a terminal can draw them too.
"""

import itertools
from collections.abc import Iterable
from typing import NamedTuple

from dpsym.export.tex.boxes import escape

Edge = tuple[str, str]
_ROW_HEIGHT = 10
_LANE_WIDTH = 7.0
# Of a character in a row's name and in its note, in points.
_NAME_CHARACTER, _NOTE_CHARACTER = 3.8, 4.3


class Row(NamedTuple):
    """The lanes are the places of the upright lines: those that come from `above`, and so on."""

    name: str
    note: str
    own: int
    used: frozenset[int]
    above: frozenset[int]
    below: frozenset[int]


def beneath(top: str, edges: Iterable[Edge]) -> set[str]:
    """The claim, and all that it rests on."""
    pairs, found = list(edges), {top}
    while more := {used for user, used in pairs if user in found} - found:
        found |= more
    return found


def direct(edges: list[Edge]) -> list[Edge]:
    """Without each use that follows from a chain of others."""
    below = {used: beneath(used, edges) - {used} for _, used in edges}
    return [
        (user, used)
        for user, used in edges
        if not any(used in below[other] for same, other in edges if same == user)
    ]


def _users_first(edges: list[Edge]) -> list[str]:
    """Each claim comes soon after its last user, which keeps the lines short."""
    order: dict[str, None] = {}

    def place(name: str) -> None:
        if name not in order and all(user in order for user, used in edges if used == name):
            order[name] = None
            below = [used for user, used in edges if user == name]
            for used in sorted(below, key=lambda used: len(beneath(used, edges))):
                place(used)

    for user, _ in edges:
        place(user)
    return list(order)


def rows_of(edges: list[Edge], notes: dict[str, str]) -> list[Row]:
    lanes: dict[str, int] = {}

    def lane_of(name: str) -> int:
        taken = set(lanes.values())
        return lanes.setdefault(name, next(i for i in itertools.count() if i not in taken))

    rows = []
    for name in _users_first(edges):
        above, own = frozenset(lanes.values()), lane_of(name)
        used = frozenset(lane_of(other) for user, other in edges if user == name)
        del lanes[name]
        rows.append(Row(name, notes.get(name, ""), own, used, above, frozenset(lanes.values())))
    return rows


def _lane_count(rows: list[Row]) -> int:
    return 1 + max(lane for row in rows for lane in (row.own, *row.below))


def as_characters(rows: list[Row]) -> list[str]:
    def cell(row: Row, lane: int) -> str:
        ends = (row.own, *row.used)
        filling = "-" if min(ends) <= lane < max(ends) else " "
        if lane in ends:
            return ("*" if lane == row.own else "o") + filling
        return ("|" if lane in row.below else filling) + filling

    lanes = range(_lane_count(rows))
    return [
        f"{''.join(cell(row, lane) for lane in lanes)} {row.name}  {row.note}".rstrip()
        for row in rows
    ]


def as_pictures(rows: list[Row], width: float) -> list[str]:
    """A picture for each row, so that a page may end between any two."""
    count = _lane_count(rows)
    names = _NAME_CHARACTER * max(len(row.name) for row in rows) + 6
    step = min(_LANE_WIDTH, (width - names) / (count + 1))
    start = step * (count + 1)
    parts = [r"\par\medskip\begingroup\setlength{\unitlength}{1pt}\scriptsize"]
    for row in rows:
        note = _shortened(row.note, int((width - start - names) / _NOTE_CHARACTER))
        parts += [
            rf"\par\nointerlineskip\noindent\begin{{picture}}({width - 1:.0f},{_ROW_HEIGHT})",
            *_strokes(row, step),
            rf"\put({start:.1f},3){{\texttt{{{escape(row.name, longest_word=40)}}}}}",
            rf"\put({start + names:.1f},3){{{escape(note, longest_word=40)}}}",
            r"\end{picture}",
        ]
    return [*parts, r"\par\endgroup"]


def _shortened(note: str, room: int) -> str:
    """As many of its parts as fit."""
    parts = note.split(", ")
    while parts and len(", ".join(parts)) > room:
        parts.pop()
    return ", ".join(parts)


def _strokes(row: Row, step: float) -> list[str]:
    def put(lane: int, height: float, mark: str) -> str:
        return rf"\put({step * (lane + 0.5):.1f},{height:g}){{{mark}}}"

    middle = _ROW_HEIGHT / 2
    half = rf"\line(0,1){{{middle:g}}}"
    left, right = min({row.own, *row.used}), max({row.own, *row.used})
    return [
        *(put(lane, middle, half) for lane in sorted(row.above)),
        *(put(lane, 0, half) for lane in sorted(row.below)),
        put(left, middle, rf"\line(1,0){{{step * (right - left):.1f}}}"),
        *(put(lane, middle, r"\circle{4}") for lane in sorted(row.used)),
        put(row.own, middle, r"\circle*{4}"),
    ]
