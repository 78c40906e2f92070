"""`compare`: a solver's outputs beside the exact wave."""

import math
import os
from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from dpsym import limits
from dpsym.comparison.norms import norms, observed_order
from dpsym.comparison.results import Comparison, Errors
from dpsym.errors import InputError
from dpsym.numerics.memory import array_work
from dpsym.numerics.profile.wave import Wave
from dpsym.numerics.real_arrays import Reals
from dpsym.reading.columns import Column, Layout, Table, layout_of
from dpsym.reading.solver_files import SolverOutput, output_of, read_output
from dpsym.reading.tables import array_table
from dpsym.reading.text import name_of, naming


@array_work()
def compare(
    solution: Any,
    t: Any,
    outputs: Any,
    *,
    averages: bool = False,
    columns: str | None = None,
    rows: str | None = None,
) -> Comparison:
    """The L1, L2 and maximum errors of a solver's outputs at time t, with the observed orders.

    `solution` is what `lambdify` returns, or anything that has `lambdify`. `outputs` lists files
    or pairs (x, u); a dictionary also names them. With `averages`, u holds cell means, and x the
    edges of the cells or their evenly spaced centres. `columns` or `rows` says what a file holds,
    as in "_,x,u".

    >>> from dpsym import Peakons
    >>> x = np.linspace(-9, 9, 19)
    >>> found = compare(Peakons([0], [1]), 2, [(x, np.exp(-abs(x - 2)) + 0.5)])
    >>> round(found.rows[0].l1, 9), round(found.rows[0].max, 9)
    (9.0, 0.5)
    """
    wave, time, layout = _wave_of(solution), Reals(t, "t"), layout_of(columns, rows)
    if time.shape:
        raise InputError("outputs are compared at one time, but t is a list")
    found, notes, moment = [], [], float(time.floats[0])
    for name, given in _named(outputs):
        with naming(name):
            x, u, own_time, assumed = _read(given, bool(averages), layout)
        if own_time is not None and not math.isclose(own_time, moment, rel_tol=1e-6):
            assumed.append(f"says t = {own_time}, but is compared at t = {moment}")
        notes += [f"{name}: {text}" for text in assumed]
        exact = (wave.averages if averages else wave.u)(x, time[0])
        errors = norms(x, u - np.asarray(exact, dtype=np.float64))
        if not math.isfinite(errors[0]):
            raise InputError(f"{name}: the errors are too large for a float")
        found.append(Errors(name, len(u), float(x[-1] - x[0]) / (len(x) - 1), *errors))
    found.sort(key=lambda row: -row.h)
    ordered = (found[0], *(_with_orders(*pair) for pair in pairwise(found)))
    return Comparison(moment, bool(averages), ordered, tuple(notes))


def _wave_of(solution: Any) -> Wave:
    wave = solution.lambdify() if hasattr(solution, "lambdify") else solution
    if not isinstance(wave, Wave):
        shown = limits.shortened(solution)
        raise InputError(f"cannot compare with {shown}; give peakons or spectral data")
    return wave


def _named(outputs: Any) -> list[tuple[str, Any]]:
    if isinstance(outputs, Mapping):
        named = [(str(name), output) for name, output in outputs.items()]
    else:
        several = isinstance(outputs, Iterable) and not isinstance(outputs, str | np.ndarray)
        listed = list(outputs) if several else [outputs]
        listed = [listed] if len(listed) == 2 and all(map(_is_vector, listed)) else listed
        named = [
            (name_of(output) if _is_path(output) else f"output {number}", output)
            for number, output in enumerate(listed, 1)
        ]
    if not named:
        raise InputError("there is no output to compare")
    return named


def _is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def _is_vector(value: object) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim == 1
    return isinstance(value, list | tuple) and all(map(np.isscalar, value))


def _read(given: Any, averages: bool, layout: Layout | None) -> SolverOutput:
    if _is_path(given):
        return read_output(given, averages, layout)
    if isinstance(given, np.ndarray):
        return output_of(array_table(given), averages, layout)
    if not isinstance(given, list | tuple) or len(given) != 2:
        raise InputError(f"must be a file or a pair (x, u), not {limits.shortened(given)}")
    table = Table([Column(name, cells) for name, cells in zip("xu", given)])
    return output_of(table, averages, None)


def _with_orders(coarse: Errors, fine: Errors) -> Errors:
    l1, l2, largest = (
        observed_order((getattr(coarse, norm), getattr(fine, norm)), (coarse.h, fine.h))
        for norm in ("l1", "l2", "max")
    )
    return fine._replace(l1_order=l1, l2_order=l2, max_order=largest)
