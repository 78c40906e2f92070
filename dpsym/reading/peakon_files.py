"""Files of peakons or of spectral data."""

import re
from typing import Any, NamedTuple

import numpy as np
import sympy

from dpsym import limits
from dpsym.algebra.numbers import exact
from dpsym.errors import InputError
from dpsym.reading.columns import Column, Layout, Table, Vocabulary
from dpsym.reading.spellings import looks_numeric, respelt
from dpsym.reading.tables import read_table
from dpsym.reading.text import Path

_VOCABULARY = Vocabulary(
    groups=(("x", "m"), ("eigenvalues", "residues")),
    spellings={
        "x": "x position positions",
        "m": "m mass masses",
        "s": "s",
        "eigenvalues": "eigenvalue eigenvalues lambda \u03bb",
        "residues": "residue residues b",
        "equation": "equation",
    },
    guesses={"x": "q pos", "m": "p momentum momenta amplitude amplitudes"},
)
_FULL_NAMES = {"degasperis procesi": "dp", "camassa holm": "ch"}
_NUMBERED = re.compile(r"([xms])([1-9][0-9]{0,5})")


class PeakonFile(NamedTuple):
    """`values` has x and m and perhaps s, or eigenvalues and residues."""

    values: dict[str, list[sympy.Expr]]
    equation: str | None
    notes: list[str]


def read_peakons(path: Path, layout: Layout | None = None) -> PeakonFile:
    table = read_table(path, _VOCABULARY, limits.FILE_BYTES)
    if layout is None:
        _unfold_one_time(table)
    columns = _VOCABULARY.chosen(table, layout)
    equation = _equation(columns.pop("equation", None), table.notes)
    if "s" in columns and not ("x" in columns and _holds_numbers(columns["s"])):
        del columns["s"]
        table.notes.append("ignored the column s, which holds no strengths of shocks")
    elif "s" in columns and layout is None:
        table.notes.append("read the column s as strengths of shocks; --columns can skip it")
    texts = respelt([_texts(*named) for named in columns.items()], table.commas_may_group)
    values = {
        name: [exact(cell, f"{name} at {column.place(i)}") for i, cell in enumerate(cells)]
        for (name, column), cells in zip(columns.items(), texts)
    }
    return PeakonFile(values, equation, table.notes)


def _is_list(value: Any) -> bool:
    return isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)


def _holds_numbers(column: Column) -> bool:
    return _is_list(column.cells) and any(looks_numeric(str(cell)) for cell in column.cells)


def _texts(name: str, column: Column) -> list[str]:
    cells = column.cells
    if not _is_list(cells) or not all(isinstance(cell, str | np.number) for cell in cells):
        raise InputError(f"{name} must be a list of numbers")
    limits.whole_number("the number of rows", len(cells), 1, limits.NUMERIC_SIZE)
    return [str(cell) for cell in cells]


def _equation(column: Column | None, notes: list[str]) -> str | None:
    if column is None:
        return None
    if _holds_numbers(column):
        notes.append("ignored the column equation, which holds numbers")
        return None
    cells = column.cells if _is_list(column.cells) else [column.cells]
    given = {str(cell).lower() for cell in cells if cell}
    names = sorted({_FULL_NAMES.get(re.sub(r"\W+", " ", name), name) for name in given})
    if len(names) > 1:
        raise InputError(f"names more than one equation: {limits.shortened(', '.join(names))}")
    return names[0] if names else None


def _unfold_one_time(table: Table) -> None:
    """The output of `solve` has a row for each time. One such row is a configuration."""
    given = {(column.heading or "").lower(): column.cells for column in table.columns}
    if "t" not in given or not _is_list(given["t"]):
        return
    if "x1" in given and not _VOCABULARY.names([*given]):
        parts: dict[str, list[Any]] = {}
        for match in sorted(filter(None, map(_NUMBERED.fullmatch, given)), key=lambda m: int(m[2])):
            parts.setdefault(match[1], []).extend(cell for cell in given[match[0]] if cell != "")
    elif _is_list(given.get("x")) and len(given["x"]) and _is_list(given["x"][0]):
        rows = {name: given.get(name) for name in "xms"}
        parts = {name: row[0] for name, row in rows.items() if isinstance(row, list) and row}
    else:
        if len(set(map(str, given["t"]))) > 1:
            table.notes.append("ignored the column t, and read every row as a peakon at t = 0")
        return
    if len(given["t"]) != 1:
        raise InputError(
            f"holds the peakons at {len(given['t'])} times; keep the one to start from"
        )
    table.columns = [Column(name, cells) for name, cells in parts.items()]
    table.notes.append(
        f"took the peakons at t = {str(given['t'][0])[:30]} as those at "
        "t = 0; the file names no equation, and --equation does"
    )
