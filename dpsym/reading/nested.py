"""Tables in JSON, as dpsym and pandas write them, and in Mathematica's nested lists."""

import json
import re
from typing import Any

from dpsym.errors import InputError
from dpsym.reading.columns import Column, Table, Vocabulary

_JSON = re.compile(r'\s*(//.*\n\s*[\[{]|/\*|\{|\[\s*[\[\]{"0-9-])')
_BRACES = re.compile(r"\s*\{\s*\{")


class _Members(list[tuple[str, Any]]):
    """An object with its repeated keys kept."""


def is_nested(text: str) -> bool:
    return _JSON.match(text) is not None


def nested_table(text: str, vocabulary: Vocabulary) -> Table:
    if _BRACES.match(text):
        quoted = re.sub(r'"?([^{},\s"]+)"?', r'"\1"', text.strip().rstrip(";"))
        return Table(_of_list(_parsed(quoted.replace("{", "[").replace("}", "]")), vocabulary))
    value = _parsed(text)
    if not isinstance(value, _Members):
        return Table(_of_list(value, vocabulary))
    members = dict(value)
    if not vocabulary.is_header([*members]):
        if "data" in members:
            return Table(_of_list(members["data"], vocabulary, members.get("columns")))
        if members and all(isinstance(record, _Members) for record in members.values()):
            return Table(_of_list([record for _, record in value], vocabulary))
    return Table(_of_members(value))


def _parsed(text: str) -> Any:
    """Numbers stay text. Several objects, one after another, are a list of records."""
    decoder = json.JSONDecoder(
        parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_Members
    )
    values, end, size = [], 0, len(text.rstrip())
    try:
        while end < size:
            while text[end].isspace():
                end += 1
            value, end = decoder.raw_decode(text, end)
            values.append(value)
    except json.JSONDecodeError as error:
        raise InputError(
            f"is not valid JSON: {error.msg}, at line {error.lineno}, column {error.colno}"
        ) from None
    except RecursionError:
        raise InputError("is nested too deeply") from None
    return values[0] if len(values) == 1 else values


def _of_members(members: _Members) -> list[Column]:
    """pandas gives each column as an object, keyed by the labels of the rows."""
    labelled = [dict(value) for _, value in members if isinstance(value, _Members)]
    labels = list(dict.fromkeys(label for column in labelled for label in column))
    columns = []
    for key, value in members:
        if isinstance(value, _Members):
            cells = dict(value)
            value = [cells.get(label) for label in labels if label in cells or len(cells) > 1]
        columns.append(Column(key, value))
    return columns or [Column("nothing", [])]


def _of_list(rows: Any, vocabulary: Vocabulary, headings: Any = None) -> list[Column]:
    if type(rows) is not list or not rows or not all(isinstance(row, list) for row in rows):
        raise InputError(f"the JSON needs the keys {vocabulary.wanted}, or a list of rows")
    if all(isinstance(row, _Members) for row in rows):
        return _of_records(rows, vocabulary)
    if headings is None and _are_texts(rows[0]) and vocabulary.is_header(rows[0]):
        headings, *rows = rows
    if not _are_texts(headings):
        headings = [None] * len(rows[0])
    for number, row in enumerate(rows, 1):
        if len(row) != len(headings) or not row:
            raise InputError(f"row {number} has {len(row)} entries, and not {len(headings) or 2}")
    return [Column(name, [row[i] for row in rows], "row") for i, name in enumerate(headings)]


def _are_texts(values: Any) -> bool:
    return type(values) is list and all(isinstance(value, str) for value in values)


def _of_records(records: list[_Members], vocabulary: Vocabulary) -> list[Column]:
    rows = []
    for number, record in enumerate(records, 1):
        names = vocabulary.names([key for key, _ in record])
        if names is None:
            raise InputError(f"record {number} needs the keys {vocabulary.wanted}")
        row = {name: member for name, member in zip(names, record) if name}
        if len(row) < sum(map(bool, names)):
            raise InputError(f"record {number} has two keys for one quantity")
        rows.append(row)
    headings = {name: key for row in reversed(rows) for name, (key, _) in row.items()}
    return [
        Column(key, [row[name][1] if name in row else None for row in rows], "record")
        for name, key in headings.items()
    ]
