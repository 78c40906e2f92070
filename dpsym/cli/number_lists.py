"""Lists and grids of numbers on the command line."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import sympy

from dpsym import limits
from dpsym.algebra.numbers import exact
from dpsym.cli.output import note
from dpsym.errors import InputError, LimitError


def listed(text: str) -> list[str]:
    return text.strip().removeprefix("[").removesuffix("]").split(",")


class Grid(NamedTuple):
    """Equally spaced numbers, made a few at a time."""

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


def _real(text: str, option: str) -> sympy.Rational:
    value = exact(text, f"a number in {option}")
    if not value.is_Rational or abs(value) > 10**300:
        raise InputError(
            f"a number in {option} is {limits.shortened(text)}, but it must be real and at most "
            "1e300 in size"
        )
    return value


def _grid(item: str, option: str) -> Grid:
    parts = [_real(part, option) for part in item.split(":")]
    if len(parts) != 3 or not parts[2].is_Integer:
        raise InputError(
            "a grid is start:stop:count with a whole count, such as 0:10:101, not "
            f"{limits.shortened(item)}"
        )
    start, stop, count = parts
    size = limits.whole_number("the size of a grid", int(count), 1, limits.TIMES)
    # MATLAB's order is start:step:stop.
    if 0 < stop < count - start and size <= 100:
        steps = (count - start) / stop
        if steps.is_Integer or not stop.is_Integer:
            first, last = (text.strip() for text in item.split(":")[:2])
            values = "value" if size == 1 else "values"
            note(
                f"read {option} {item.strip()} as start:stop:count, that is {size} {values} from "
                f"{first} to {last}; for steps of {last}, write "
                f"{first}:{start + int(steps) * stop}:{int(steps) + 1}"
            )
    return Grid(start, stop, size)


def groups_of(text: str, option: str = "--t") -> list[Grid | Listed]:
    groups: list[Grid | Listed] = []
    for item in listed(text):
        if ":" in item:
            groups.append(_grid(item, option))
        elif groups and isinstance(groups[-1], Listed):
            groups[-1].values.append(_real(item, option))
        else:
            groups.append(Listed([_real(item, option)]))
    if sum(group.size for group in groups) > limits.TIMES:
        raise LimitError(f"there are more than {limits.TIMES} values in {option}, the limit")
    return groups
