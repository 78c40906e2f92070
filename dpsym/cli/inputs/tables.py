"""Reading two columns of numbers from CSV or JSON, as people save them."""

import codecs
import csv
import io
import json
import re
import sys
import unicodedata
from typing import Any, NamedTuple

from dpsym import limits
from dpsym.errors import InputError, LimitError

PAIRS = (("x", "m"), ("eigenvalues", "residues"))
_NAMES = {
    **dict.fromkeys(("x", "position", "positions"), "x"),
    **dict.fromkeys(("m", "mass", "masses"), "m"),
    **dict.fromkeys(("eigenvalue", "eigenvalues", "lambda", "\u03bb"), "eigenvalues"),
    **dict.fromkeys(("residue", "residues", "b"), "residues"),
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_GROUPED = re.compile(r"[^0-9]?[1-9][0-9]{0,2},[0-9]{3}")
_WANTED = "x and m, or eigenvalues and residues"


class Table(NamedTuple):
    names: tuple[str, str]
    columns: list[list[str]]
    # Where each row came from, for messages.
    places: list[str]
    equation: str | None = None


def read_table(path: str) -> Table:
    try:
        if path == "-":
            data = sys.stdin.buffer.read(limits.FILE_BYTES + 1)
        else:
            with open(path, "rb") as stream:
                data = stream.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    if len(data) > limits.FILE_BYTES:
        raise LimitError(f"is larger than the limit of {limits.FILE_BYTES >> 20} MB")
    text = _decoded(data).replace("\ufeff", "").rstrip("\x1a")
    text = re.sub(r"(?m)^```.*", "", text)
    if not text.strip():
        raise InputError("is empty")
    is_json = re.match(r'\s*(//|/\*|\{|\[\s*[\[\]{"0-9-])', text)
    return _from_json(text) if is_json else _from_csv(text)


def _decoded(data: bytes) -> str:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b")):
        raise InputError("is a spreadsheet or a compressed file; save it as CSV")
    encodings = [encoding for mark, encoding in _MARKS if data.startswith(mark)][:1]
    if not encodings and data.count(0) > len(data) / 4:
        encodings = ["utf-16-be" if data[0::2].count(0) > data[1::2].count(0) else "utf-16-le"]
    for encoding in encodings or ["utf-8", "cp1252"]:
        try:
            if "\0" not in (text := data.decode(encoding)):
                return text
        except UnicodeDecodeError:
            continue
    raise InputError("is not text in UTF-8, UTF-16 or Windows-1252")


def _name(cell: str) -> str | None:
    return _NAMES.get(unicodedata.normalize("NFKC", cell).strip().lstrip("#").strip().lower())


def _chosen(names: list[str | None]) -> tuple[str, str] | None:
    found = [pair for pair in PAIRS if all(name in names for name in pair)]
    if len(found) > 1:
        raise InputError("has both x and m, and eigenvalues and residues; keep one pair")
    for name in found[0] if found else ():
        if names.count(name) > 1:
            raise InputError(f"has two columns for {name}")
    return found[0] if found else None


def _from_json(text: str) -> Table:
    class Members(list[tuple[str, Any]]):
        """An object with its repeated keys kept."""

    try:
        value = json.loads(
            text, parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=Members
        )
    except json.JSONDecodeError as error:
        raise InputError(
            f"is not valid JSON: {error.msg}, at line {error.lineno}, column {error.colno}"
        ) from None
    except RecursionError:
        raise InputError("is nested too deeply") from None

    def picked(members: Any, what: str) -> tuple[tuple[str, str], list[Any]]:
        names = [_name(key) for key, _ in members] if isinstance(members, Members) else []
        if (pair := _chosen(names)) is None:
            raise InputError(f"{what} needs the keys {_WANTED}")
        return pair, [members[names.index(name)][1] for name in pair]

    equation = None
    if isinstance(value, Members) or not value:
        pair, columns = picked(value, "the JSON")
        equation = dict(value).get("equation")
    else:
        records = [picked(record, f"record {i}") for i, record in enumerate(value, 1)]
        pair, columns = (
            records[0][0],
            [list(column) for column in zip(*(row for _, row in records))],
        )
        if any(other != pair for other, _ in records):
            raise InputError("mixes records of peakons with records of spectral data")
    for name, column in zip(pair, columns):
        if type(column) is not list or not all(isinstance(entry, str) for entry in column):
            raise InputError(f"{name} must be a list of numbers")
    return Table(
        pair, columns, [f"entry {i}" for i in range(1, max(map(len, columns)) + 1)], equation
    )


def _rows(text: str, delimiter: str) -> list[tuple[int, list[str]]]:
    """The rows that are not blank, with their line numbers."""
    if delimiter == " ":
        text = re.sub(r"(?m)^ +| +$", "", re.sub(r"[\t\xa0]", " ", text))
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
    except csv.Error as error:
        raise InputError(f"line {reader.line_num} is not CSV: {error}") from None
    return [(line, cells) for line, cells in rows if any(cells)]


def _is_comment(cells: list[str]) -> bool:
    """A hash and a space. Without the space it may be a spreadsheet's error, such as #N/A."""
    return cells[0].split()[:1] == ["#"]


def _from_csv(text: str) -> Table:
    text = re.sub(r"\r\n?", "\n", text)
    for delimiter in ";\t,| ":
        rows = _rows(text, delimiter)
        headers = [i for i, (_, cells) in enumerate(rows) if _chosen([*map(_name, cells)])]
        if headers:
            break
    else:
        raise InputError(f"has no header line with the columns {_WANTED}")
    # A title may name the columns too; the header is the last such line before the numbers.
    first_numbers = next(
        (
            i
            for i, (_, cells) in enumerate(rows)
            if sum(map(_is_numeric, cells)) > 1 and i > headers[0]
        ),
        len(rows),
    )
    start = max(i for i in headers if i < first_numbers)
    for line, cells in rows[:start]:
        if len([*filter(None, cells)]) > 1 and all(map(_is_numeric, filter(None, cells))):
            raise InputError(f"line {line} has numbers above the header")
    header = rows[start][1]
    return _below_header(
        # NumPy writes its header as a comment.
        header[1:] if delimiter == " " and header[0] == "#" else header,
        [row for row in rows[start + 1 :] if not _is_comment(row[1])],
        delimiter,
    )


def _is_numeric(cell: str) -> bool:
    return re.fullmatch(r"[^\w\s]?[0-9.,][0-9.,/eE+-]*", cell) is not None


def _below_header(header: list[str], rows: list[tuple[int, list[str]]], delimiter: str) -> Table:
    names = [*map(_name, header)]
    pair = _chosen(names)
    assert pair is not None
    if not rows:
        raise InputError("has a header but no rows")
    width = max(i for i, cell in enumerate(header, 1) if cell)
    for line, cells in rows:
        if len(cells) < width or any(cells[width:]):
            hint = "; with decimal commas, separate the columns by semicolons" * (
                delimiter == "," and len(cells) > width
            )
            raise InputError(
                f"the header has {width} cells, but line {line} has {len(cells)}{hint}"
            )
    columns = [[cells[names.index(name)] for _, cells in rows] for name in pair]
    _check_commas([cell for column in columns for cell in column], delimiter)
    return Table(
        pair,
        [[cell.replace(",", ".") for cell in column] for column in columns],
        [f"line {line}" for line, _ in rows],
    )


def _check_commas(cells: list[str], delimiter: str) -> None:
    """A comma in a number is a decimal comma, unless it might group thousands."""
    with_comma = [cell for cell in cells if "," in cell]
    if not with_comma:
        return
    shown = limits.shortened(with_comma[0])
    if any("." in cell or cell.count(",") > 1 for cell in cells):
        raise InputError(
            f"mixes decimal marks or groups thousands, as in {shown}; use one mark and no grouping"
        )
    if delimiter != ";" and all(map(_GROUPED.fullmatch, with_comma)):
        raise InputError(
            f"has {shown}, where the comma could be a decimal mark or group thousands; use a point"
        )
