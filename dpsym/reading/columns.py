"""Named columns of cells, and the choice of those that a reader wants."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from dpsym import limits
from dpsym.errors import InputError

# Marks of a comment before a heading; and an index, an initial time or a unit after it.
_HEADING = re.compile(r"[#%/!\\\s]*(.*?)(?:_?0|_[ijkn]|\s*\([^()]*\)|\s*\[[^][]*\])?[\s:=]*")
_SKIPPED = ("_", "")


class Column(NamedTuple):
    """The cell at place i is on the `unit` with number `numbers[i]`, such as line 7."""

    heading: str | None
    cells: Any
    unit: str = "entry"
    numbers: Sequence[int] | None = None

    def place(self, index: int) -> str:
        return f"{self.unit} {index + 1 if self.numbers is None else self.numbers[index]}"


@dataclass
class Table:
    """`notes` says what was assumed in reading it."""

    columns: list[Column]
    notes: list[str] = field(default_factory=list)
    # Where a comma in a number could group thousands as well as mark decimals.
    commas_may_group: bool = True


class Layout(NamedTuple):
    """The user's own names for the columns of a file, or with `in_rows` for its rows."""

    names: Sequence[str]
    in_rows: bool = False


def layout_of(columns: str | None, rows: str | None) -> Layout | None:
    if columns is not None and rows is not None:
        raise InputError("name the columns of a file or its rows, but not both")
    names = rows if columns is None else columns
    if names is None:
        return None
    if not isinstance(names, str):
        raise InputError(f"columns are named by text such as 'x,u', not {limits.shortened(names)}")
    return Layout([name.strip() for name in names.split(",")], in_rows=columns is None)


@dataclass(frozen=True)
class Vocabulary:
    """What a reader wants: one of the `groups` of names. The first is that of a bare table.

    `spellings` lists the headings that plainly mean each name, and `guesses` those that may.
    """

    groups: Sequence[tuple[str, ...]]
    spellings: Mapping[str, str]
    guesses: Mapping[str, str]

    @property
    def wanted(self) -> str:
        return ", or ".join(" and ".join(group) for group in self.groups)

    def _readings(self, headings: Sequence[str | None]) -> list[list[str | None]]:
        """The names of the columns, from the strictest reading of their headings to the boldest."""
        plain = [unicodedata.normalize("NFKC", text or "").strip().lower() for text in headings]
        plain = [text.replace('"', "") for text in plain]  # After a #, CSV leaves them on.
        bare = [match[1] if (match := _HEADING.fullmatch(text[:80])) else "" for text in plain]
        strict = [_meaning(text.lstrip("# "), self.spellings) for text in plain]
        loose = [_meaning(text, self.spellings) for text in bare]
        bold = [name or _meaning(text, self.guesses) for name, text in zip(loose, bare)]
        return [strict, loose, bold]

    def knows(self, heading: str) -> bool:
        return self._readings([heading])[-1][0] is not None

    def names(self, headings: Sequence[str | None]) -> list[str | None] | None:
        """By the strictest reading that finds a whole group, if any does."""
        complete = (names for names in self._readings(headings) if self._groups_in(names))
        return next(complete, None)

    def is_header(self, cells: Sequence[str]) -> bool:
        """Numbered headings count too, as in t, x1, x2, m1, m2."""
        return self.names([cell.rstrip("123456789") for cell in cells]) is not None

    def _groups_in(self, names: Sequence[str | None]) -> list[tuple[str, ...]]:
        return [group for group in self.groups if set(group) <= set(names)]

    def chosen(self, table: Table, layout: Layout | None) -> dict[str, Column]:
        """The columns by name. What is assumed goes into the table's notes."""
        if layout is not None:
            return self._by_name(*self._as_told(table, layout))
        headings = [column.heading for column in table.columns]
        if all(heading is None for heading in headings):
            return self._by_name(*self._as_told(table, self._assumed(table)))
        names = self.names(headings)
        if names is None:
            found = limits.shortened(", ".join(filter(None, headings)))
            raise InputError(f"needs {self.wanted}, but has {found}; name them with --columns")
        columns = self._by_name(table.columns, names)
        for name, column in columns.items():
            _check_no_rival(name, column.heading or "", headings)
        guessed = [
            f"{column.heading} as {name}"
            for name, column in columns.items()
            if self._readings([column.heading])[1] == [None]
        ]
        if guessed:
            table.notes.append(f"read {' and '.join(guessed)}; --columns names them otherwise")
        return columns

    def _assumed(self, table: Table) -> Layout:
        first, second = self.groups[0]
        width, height = len(table.columns), len(table.columns[0].cells)
        if 2 not in (width, height):
            raise InputError(
                f"has no header, and {width} by {height} numbers; name its columns with "
                f"--columns, as in --columns _,{first},{second}, or its rows with --rows"
            )
        kind = "column" if width == 2 else "row"
        table.notes.append(
            f"no header, so read the first {kind} as {first} and the second as {second}; "
            "--columns or --rows names them otherwise"
        )
        return Layout(self.groups[0], in_rows=width != 2)

    def _as_told(self, table: Table, layout: Layout) -> tuple[list[Column], list[str | None]]:
        columns = table.columns
        if layout.in_rows and all(column.heading is None for column in columns):
            columns = _transposed(columns)
        for name in layout.names:
            if name not in _SKIPPED and not self.knows(name):
                known = ", ".join(self.spellings)
                raise InputError(f"{limits.shortened(name)} is none of {known}, or _ to skip one")
        if len(layout.names) != len(columns):
            kind = "rows" if layout.in_rows else "columns"
            raise InputError(f"has {len(columns)} {kind}, but {len(layout.names)} are named")
        names = self._readings(layout.names)[-1]
        if not self._groups_in(names):
            raise InputError(f"the names must include {self.wanted}")
        return columns, names

    def _by_name(self, columns: list[Column], names: list[str | None]) -> dict[str, Column]:
        found = self._groups_in(names)
        if len(found) > 1:
            both = ", and ".join(" and ".join(group) for group in found)
            raise InputError(f"has both {both}; keep one pair, or choose with --columns")
        strays = {name for group in self.groups for name in group} - set(found[0])
        chosen: dict[str, Column] = {}
        for name, column in zip(names, columns):
            if name in chosen:
                raise InputError(f"has two columns for {name}")
            if name is not None and name not in strays:
                chosen[name] = column
        return chosen


def _check_no_rival(name: str, heading: str, headings: Sequence[str | None]) -> None:
    """Alone, u0 means u. Beside u1 or u_final, it is only one of several."""
    match = re.fullmatch(r"[#%\s]*([a-z]+)_?0", heading, re.IGNORECASE)
    if match is None:
        return
    is_rival = re.compile(rf"{match[1]}(_\w+|[1-9][0-9]*|[tfn]|end|final)", re.IGNORECASE).fullmatch
    if rivals := [other for other in headings if other and other != heading and is_rival(other)]:
        both = limits.shortened(f"{heading} and {rivals[0]}")
        raise InputError(f"has {both}, and either could be {name}; choose with --columns")


def _meaning(heading: str, spellings: Mapping[str, str]) -> str | None:
    return next((name for name, words in spellings.items() if heading in words.split()), None)


def _transposed(columns: list[Column]) -> list[Column]:
    rows = zip(*(column.cells for column in columns))
    return [Column(None, row, f"{columns[0].place(i)}, entry") for i, row in enumerate(rows)]
