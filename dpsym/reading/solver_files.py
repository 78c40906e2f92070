"""A solver's x and u, from a file or from arrays."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dpsym import limits
from dpsym.algebra.numbers import exact
from dpsym.errors import InputError
from dpsym.reading.columns import Column, Layout, Table, Vocabulary
from dpsym.reading.spellings import respelt
from dpsym.reading.tables import read_table
from dpsym.reading.text import Path

Floats = NDArray[np.float64]

_VOCABULARY = Vocabulary(
    groups=(("x", "u"), ("left", "right", "u")),
    spellings={
        "x": "x xc x_c position grid edges center centre centers centres",
        "left": "left xl x_l x_left",
        "right": "right xr x_r x_right",
        "u": "u ubar u_bar uh u_h u_num solution mean average",
        "t": "t time",
    },
    guesses={"u": "y v value values"},
)
# Printed centres are rounded, so they may miss a uniform grid by this share of a cell.
_ROUNDING = 0.02


class SolverOutput(NamedTuple):
    """`x` holds the points, or for cell means the edges of the cells. `t` is the file's own."""

    x: Floats
    u: Floats
    t: float | None
    notes: list[str]


def read_output(path: Path, averages: bool, layout: Layout | None) -> SolverOutput:
    return output_of(read_table(path, _VOCABULARY, limits.SOLVER_FILE_BYTES), averages, layout)


def output_of(table: Table, averages: bool, layout: Layout | None) -> SolverOutput:
    columns = _VOCABULARY.chosen(table, layout)
    time = _own_time(columns.pop("t", None), table)
    values = {name: _floats(name, column, table) for name, column in columns.items()}
    first = "x" if "x" in values else "left"
    x, u = values[first], values["u"]
    _check_rising(first, x, columns[first])
    if first == "left":
        if not averages:
            raise InputError("gives cells, so its values are cell means; ask for averages")
        x = _joined_cells(x, values["right"], columns["right"])
    elif averages and len(x) == len(u):
        x = _edges_around(x, columns["x"])
    if len(x) != len(u) + averages:
        hint = "; if x holds the edges of cells, ask for averages" * (len(x) == len(u) + 1)
        raise InputError(f"has {len(values[first])} values of {first} but {len(u)} of u{hint}")
    if len(x) < 2:
        raise InputError("needs at least two points")
    return SolverOutput(x, u, time, table.notes)


def _own_time(column: Column | None, table: Table) -> float | None:
    if column is None:
        return None
    cells = column.cells if isinstance(column.cells, list) else np.ravel(column.cells).tolist()
    times = _floats("t", column._replace(cells=cells), table)
    if (changes := np.flatnonzero(times != times[0])).size:
        raise InputError(f"holds a second time, from {column.place(changes[0])} on; keep one")
    return float(times[0])


def _floats(name: str, column: Column, table: Table) -> Floats:
    cells = column.cells
    if isinstance(cells, list) and len(cells) == 1 and isinstance(cells[0], list):
        cells = cells[0]  # `solve --grid --json` has a row for each time.
    if isinstance(cells, list) and all(isinstance(cell, str) for cell in cells):
        (cells,) = respelt([cells], table.commas_may_group)
    values = _converted(name, cells, column)
    if values.ndim != 1 or not values.size:
        raise InputError(f"{name} must be a list of numbers, but has shape {values.shape}")
    if (bad := np.flatnonzero(~np.isfinite(values))).size:
        shown = str(values[bad[0]]).replace("nan", "NaN")
        raise InputError(f"{name} at {column.place(bad[0])} is {shown}, not a finite number")
    return values


def _converted(name: str, cells: Any, column: Column) -> Floats:
    try:
        if np.iscomplexobj(cells) or np.ma.is_masked(cells):
            raise TypeError
        return np.asarray(cells, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        if not isinstance(cells, list | tuple):
            raise InputError(f"{name} must be a list of real numbers") from None
    numbers = [exact(cell, f"{name} at {column.place(i)}") for i, cell in enumerate(cells)]
    for i, number in enumerate(numbers):
        if not (number.is_number and number.is_real):
            raise InputError(f"{name} at {column.place(i)} is not a real number")
    return np.array([float(number) for number in numbers])


def _check_rising(name: str, x: Floats, column: Column) -> None:
    if (falls := np.flatnonzero(x[1:] <= x[:-1])).size:
        i = int(falls[0]) + 1
        raise InputError(
            f"the grid is not sorted: {name} at {column.place(i)} is {float(x[i])}, which does not "
            f"exceed the {float(x[i - 1])} before it"
        )


def _joined_cells(left: Floats, right: Floats, column: Column) -> Floats:
    if len(left) != len(right):
        raise InputError(f"has {len(left)} left ends of cells but {len(right)} right ends")
    edges = np.append(left, right[-1])
    misfits = np.flatnonzero(~(np.abs(right - edges[1:]) < _ROUNDING * np.diff(edges)))
    if misfits.size:
        raise InputError(
            f"the cell at {column.place(misfits[0])} is empty, or does not meet the next one"
        )
    return edges


def _edges_around(centres: Floats, column: Column) -> Floats:
    """Centres fix the cells only if those are equal."""
    if len(centres) < 2:
        raise InputError("needs at least two cells")
    places = np.arange(len(centres)) - (len(centres) - 1) / 2
    middle = centres.mean()
    width = places @ (centres - middle) / (places @ places)
    if np.abs(centres - middle - width * places).max() > _ROUNDING * width:
        steps = np.diff(centres)
        worst = int(np.argmax(np.abs(steps - np.median(steps)))) + 1
        raise InputError(
            f"the centres are not evenly spaced, as at {column.place(worst)}, and so do not fix "
            "the cells; give the columns left, right and u"
        )
    return np.asarray(middle + width * np.append(places - 0.5, places[-1] + 0.5))
