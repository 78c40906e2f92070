"""Tables whose cells are split by commas, semicolons, tabs, bars or spaces."""

import csv
import io
import re
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from dpsym.errors import InputError
from dpsym.reading.columns import Column, Table, Vocabulary
from dpsym.reading.spellings import looks_numeric

_DELIMITERS = ";\t,| "
# The delimiter and the header are found in this many rows from the top.
_HEAD = 2000
_COMMENT_MARKS = ("#", "%", "//")
_SPREADSHEET_ERROR = re.compile(r"#[A-Z][A-Z/0]+[!?]|#N/?[AV]|##+")
_TOTALS = ("total", "totals", "sum")
_RULE = re.compile(r"[-=:+ ]*[-=]{2}[-=:+ ]*")
# Words of a header, split at spaces, that head no column: a mark of a comment, or a unit.
_NO_HEADING = re.compile(r"!|\(.*\)|\[.*\]")
# The start of a title that holds a number, as in "time 5.0" or "dt= 0.1".
_LABEL = re.compile(r"t|time|step|n|\w+ ?[=:]", re.IGNORECASE)


class _Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def is_marked(self) -> bool:
        first = self.cells[0]
        return first.startswith(_COMMENT_MARKS) and not _SPREADSHEET_ERROR.fullmatch(first)

    @property
    def is_numbers(self) -> bool:
        return len(self.filled) > 1 and all(map(looks_numeric, self.filled))

    @property
    def has_numbers(self) -> bool:
        return sum(map(looks_numeric, self.cells)) > 1


def _rows(text: str, delimiter: str, count: int | None = None) -> list[_Row]:
    """Those that are neither blank nor a ruled line."""
    lines: Iterable[str] = islice(io.StringIO(text), count)
    if delimiter == " ":
        lines = (" ".join(line.split()) for line in lines)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        rows = [_Row(reader.line_num, [cell.strip() for cell in row]) for row in reader]
    except csv.Error as error:
        raise InputError(f"line {reader.line_num} is not CSV: {error}") from None
    return [row for row in rows if any(row.cells) and not _RULE.fullmatch("".join(row.cells))]


def delimited_table(text: str, vocabulary: Vocabulary) -> Table:
    heads = {delimiter: _rows(text, delimiter, _HEAD) for delimiter in _DELIMITERS}
    for delimiter, head in heads.items():
        if (start := _header_index(head, vocabulary)) is not None:
            return _below_header(text, delimiter, start)
    for delimiter, head in heads.items():
        if vocabulary.is_header([row.cells[0] for row in _labelled(head)]):
            rows = _labelled(_rows(text, delimiter))
            columns = [Column(cells[0], cells[1:], f"line {line}, entry") for line, cells in rows]
            return Table(columns, commas_may_group=delimiter != ";")
    for delimiter, head in heads.items():
        start = next((i for i, row in enumerate(head) if row.is_numbers), None)
        if start is not None:
            return _unnamed(text, delimiter, head[: start + 1], vocabulary)
    raise InputError(f"has no header line with the columns {vocabulary.wanted}, and no table")


def _header_index(rows: list[_Row], vocabulary: Vocabulary) -> int | None:
    """A title may name the columns too; the header is the last such line before the numbers."""
    start = None
    for i, row in enumerate(rows):
        if start is not None and row.has_numbers:
            break
        if not row.is_numbers and vocabulary.is_header(row.cells):
            start = i
    for row in rows[: start or 0]:
        if row.is_numbers:
            raise InputError(f"line {row.line} has numbers above the header")
    return start


def _labelled(rows: list[_Row]) -> list[_Row]:
    """The rows that are a name followed by numbers."""
    trimmed = (_Row(row.line, _without_trailing_blanks(row.cells)) for row in rows)
    return [
        row
        for row in trimmed
        if not (row.is_marked or looks_numeric(row.cells[0]))
        and any(map(looks_numeric, row.cells[1:]))
    ]


def _without_trailing_blanks(cells: list[str]) -> list[str]:
    return cells[: max(i for i, cell in enumerate(cells, 1) if cell)]


def _below_header(text: str, delimiter: str, start: int) -> Table:
    header, *body = _rows(text, delimiter)[start:]
    rows, notes = _without_comments(body)
    headings = _headings(header, delimiter, len(rows[0].cells) if rows else 0)
    if rows and (delimiter == " " or len(rows[0].cells) == 1):
        own = _own_delimiter(_line(text, rows[0].line), len(headings))
        if own and own != delimiter:
            delimiter, body = own, [row for row in _rows(text, own) if row.line > header.line]
            rows, notes = _without_comments(body)
    if rows and rows[-1].filled[0].lower().rstrip(":") in _TOTALS:
        notes.append(f"skipped line {rows.pop().line}, which holds totals")
    if not rows:
        raise InputError("has a header but no rows")
    if _has_row_names(text, delimiter, rows, len(headings)):
        headings = ["", *headings]
        notes.append("the header is one cell short, so read the first column as row names")
    return Table(_columns(headings, rows, delimiter, "the header"), notes, delimiter != ";")


def _line(text: str, number: int) -> str:
    return text.split("\n", number)[number - 1]


def _headings(header: _Row, delimiter: str, width: int) -> list[str]:
    headings = _without_trailing_blanks(header.cells)
    if delimiter == " " and headings[0] in _COMMENT_MARKS:
        headings = headings[1:]  # NumPy and MATLAB write the header as a comment.
    if delimiter == " " and len(headings) > width:
        headings = [heading for heading in headings if not _NO_HEADING.fullmatch(heading)]
    return headings


def _own_delimiter(line: str, width: int) -> str | None:
    """What splits a line into `width` numbers. NumPy's header need not be split like its rows."""
    for delimiter in _DELIMITERS:
        rows = _rows(line, delimiter)
        if rows and rows[0].is_numbers and len(rows[0].cells) == width:
            return delimiter
    return None


def _without_comments(rows: list[_Row]) -> tuple[list[_Row], list[str]]:
    """If every row begins like #1, that numbers the rows, and comments out none."""
    rows = [row for row in rows if row.cells[0] not in _COMMENT_MARKS]
    kept = [row for row in rows if not row.is_marked]
    if not kept:
        glued = (row for row in rows if row.cells[0].partition(" ")[0] not in _COMMENT_MARKS)
        return [row for row in glued if row.has_numbers], []
    doubtful = [str(row.line) for row in rows if row.is_marked and row.has_numbers]
    return kept, [f"skipped as a comment: line {', '.join(doubtful[:10])}"] if doubtful else []


def _has_row_names(text: str, delimiter: str, rows: list[_Row], width: int) -> bool:
    """As R and pandas give them. An extra cell could also come from a decimal comma."""
    if not all(len(row.cells) == width + 1 and row.cells[-1] for row in rows):
        return False
    names = [row.cells[0] for row in rows]
    counted = names in (_counting(0, len(rows)), _counting(1, len(rows)))
    return _line(text, rows[0].line).startswith('"') or (counted and delimiter != ",")


def _counting(start: int, size: int) -> list[str]:
    return [str(start + i) for i in range(size)]


def _unnamed(text: str, delimiter: str, top: list[_Row], vocabulary: Vocabulary) -> Table:
    """With a header that names nothing known, or with none. `top` ends at the first numbers."""
    *above, first = top
    width = len(_without_trailing_blanks(first.cells))
    if first.cells == ["", *_counting(0, width - 1)]:
        return _below_header(text, delimiter, len(above))  # pandas numbers unnamed columns.
    if above:
        last = above[-1]
        words = [cell for cell in last.filled if cell not in _COMMENT_MARKS]
        row_names = _line(text, first.line).startswith('"')
        fits = len(words) in (width, width - row_names) and not any(map(looks_numeric, words))
        if fits and (not last.is_marked or any(map(vocabulary.knows, words))):
            return _below_header(text, delimiter, len(above) - 1)
    rows, notes = _without_comments(_rows(text, delimiter)[len(above) :])
    for row in above:
        if row.cells == [str(len(rows))]:
            notes.append(f"read line {row.line} as the number of rows")
        elif not row.is_marked and _is_damaged(row, width):
            raise InputError(
                f"line {row.line} is neither a title nor a row of {width} numbers; "
                "if it is a title, put # before it"
            )
    if first.cells == _counting(0, width) and "." in rows[-1].cells[-1]:
        notes.append(f"read line {first.line} as numbers; if it is pandas' header, remove it")
    columns = _columns([None] * width, rows, delimiter, f"line {first.line}")
    return Table(columns, notes, delimiter != ";")


def _is_damaged(row: _Row, width: int) -> bool:
    """A row of the table with a cell such as NA or *****, which must not pass for a title."""
    if _LABEL.fullmatch(row.cells[0]):
        return False
    numbers = sum(map(looks_numeric, row.cells))
    return looks_numeric(row.filled[0]) or (len(row.cells) == width and 2 * numbers >= width)


def _columns(
    headings: list[str] | list[None], rows: list[_Row], delimiter: str, model: str
) -> list[Column]:
    width = len(headings)
    for line, cells in rows:
        if len(cells) < width or any(cells[width:]):
            too_many = delimiter == "," and len(cells) > width
            hint = "; with decimal commas, separate the columns by semicolons" * too_many
            raise InputError(f"{model} has {width} cells, but line {line} has {len(cells)}{hint}")
    lines = [row.line for row in rows]
    return [
        Column(heading, [row.cells[i] for row in rows], "line", lines)
        for i, heading in enumerate(headings)
    ]
