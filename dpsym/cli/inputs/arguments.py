"""The solution and the times that a command line names."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import sympy

from dpsym import limits
from dpsym.algebra.numbers import exact
from dpsym.cli.inputs.tables import read_table
from dpsym.cli.options import Text, whole_between
from dpsym.errors import InputError, LimitError
from dpsym.model.peakons import Peakons
from dpsym.model.spectrum import Spectrum


def listed(text: str) -> list[str]:
    return text.strip().removeprefix("[").removesuffix("]").split(",")


def _from_file(path: str, equation: Text) -> Peakons | Spectrum:
    try:
        table = read_table(path)
        limits.whole_number("the number of rows", len(table.places), 1, limits.NUMERIC_SIZE)
        if equation and table.equation and equation.lower() != str(table.equation).lower():
            raise InputError(
                f"is for the equation {limits.shortened(table.equation)}, not {equation}"
            )
        first, second = (
            [exact(cell, f"{name} at {place}") for cell, place in zip(column, table.places)]
            for name, column in zip(table.names, table.columns)
        )
        kind = Peakons if table.names[0] == "x" else Spectrum
        return kind(first, second, equation or table.equation or "dp")
    except InputError as error:
        raise type(error)(f"{'standard input' if path == '-' else path}: {error}") from None


def source_of(
    x: Text, m: Text, eigenvalues: Text, residues: Text, path: Text, equation: Text
) -> Peakons | Spectrum:
    given = [
        any(value is not None for value in group)
        for group in ((x, m), (eigenvalues, residues), (path,))
    ]
    if sum(given) != 1:
        raise InputError(
            "give exactly one of: --x with --m; --eigenvalues with --residues; --input"
        )
    if path is not None:
        return _from_file(path, equation)
    first, second = (x, m) if given[0] else (eigenvalues, residues)
    if first is None or second is None:
        raise InputError(
            "--x and --m go together" if given[0] else "--eigenvalues and --residues go together"
        )
    return (Peakons if given[0] else Spectrum)(listed(first), listed(second), equation or "dp")


class Grid(NamedTuple):
    """Equally spaced times, made a few at a time."""

    start: sympy.Rational
    stop: sympy.Rational
    size: int

    def part(self, first: int, last: int, as_floats: bool) -> Sequence[Any]:
        steps = max(self.size - 1, 1)
        a, b, scale = (
            self.start.p * self.stop.q,
            self.stop.p * self.start.q,
            self.start.q * self.stop.q * steps,
        )
        tops = (a * (steps - i) + b * i for i in range(first, min(last, self.size)))
        return [top / scale if as_floats else sympy.Rational(top, scale) for top in tops]


class Listed(NamedTuple):
    values: list[sympy.Rational]

    @property
    def size(self) -> int:
        return len(self.values)

    def part(self, first: int, last: int, as_floats: bool) -> Sequence[Any]:
        return self.values[first:last]


def _time(text: str) -> sympy.Rational:
    value = exact(text, "a time in --t")
    if not value.is_Rational or abs(value) > 10**300:
        raise InputError(
            f"a time in --t is {limits.shortened(text)}, but times must be real and at most "
            "1e300 in size"
        )
    return value


def times_of(text: str) -> list[Grid | Listed]:
    groups: list[Grid | Listed] = []
    for item in listed(text):
        parts = item.split(":")
        if len(parts) == 3:
            size = whole_between("the size of a grid", parts[2], 1, limits.TIMES)
            groups.append(Grid(_time(parts[0]), _time(parts[1]), size))
        elif len(parts) > 1:
            raise InputError(
                f"a grid is start:stop:count, such as 0:10:101, not {limits.shortened(item)}"
            )
        elif groups and isinstance(groups[-1], Listed):
            groups[-1].values.append(_time(item))
        else:
            groups.append(Listed([_time(item)]))
    if sum(group.size for group in groups) > limits.TIMES:
        raise LimitError(f"there are more than {limits.TIMES} times, the limit")
    return groups
