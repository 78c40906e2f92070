"""Arrays of real input, held as floats for speed and exactly on demand."""

from collections.abc import Hashable, Iterator
from copy import copy
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import sympy
from numpy.ma import is_masked
from numpy.typing import NDArray

from dpsym import limits
from dpsym.algebra.balls import precision, to_ball
from dpsym.algebra.caching import cached_property
from dpsym.algebra.numbers import exact
from dpsym.errors import InputError, LimitError
from dpsym.numerics.certify import Goal, Refiner
from dpsym.numerics.float_pairs import Floats, decimal_excess, float_pair

Indices: TypeAlias = NDArray[np.intp] | slice


class Block(NamedTuple):
    """Distinct rising values. Entry `rows[i]` of the whole array is `values[members[i]]`."""

    values: "Reals"
    rows: Indices
    members: Indices


class Reals:
    """Any number or array of numbers, flattened. `name` is what one entry is called in messages.

    Each entry means what `exact` makes of it, whatever stands beside it.
    """

    def __init__(self, values: object, name: str) -> None:
        self._name = name
        if isinstance(values, range):
            self._check_size(len(values[: limits.TIMES + 1]))
        try:
            array = np.asarray(values)
        except ValueError:
            raise InputError(f"the values of {name} do not form a rectangular array") from None
        self._check_size(array.size)
        if is_masked(values):
            raise InputError(f"some values of {name} are masked")
        self.shape = array.shape
        self._given = self._plain(values, array.ravel())
        if self._given.dtype == object:
            self.floats, self.lows = self._pairs()
        else:
            self.floats = self._given.astype(np.float64, copy=False)
        if not np.isfinite(self.floats).all():
            bad = self._given[int(np.argmin(np.isfinite(self.floats)))]
            raise InputError(f"{name} is {limits.shortened(bad)}, which is not a finite float")

    def _check_size(self, size: int) -> None:
        if size > limits.TIMES:
            raise LimitError(
                f"there are more than {limits.TIMES} values of {self._name}, the limit"
            )

    def _plain(self, values: object, flat: NDArray[Any]) -> NDArray[Any]:
        """Floats of 64 bits if they mean the same, and otherwise exact numbers."""
        entries: Any = flat
        if isinstance(values, list | tuple):  # NumPy has rounded them to one type.
            entries = list(_leaves(values))
            kinds = set(map(type, entries))
            mixed = len(kinds) > 1 and not kinds <= {int, float, np.int64, np.float64}
            if mixed or (len(kinds) > 1 and 2**53 <= np.abs(flat).max() < np.inf):
                flat = flat.astype(object)
        if flat.dtype == np.float64:
            return flat
        if flat.dtype in (np.float16, np.float32):
            distinct, where = np.unique(flat, return_inverse=True)
            return np.array([float(np.format_float_scientific(v)) for v in distinct])[where]
        if flat.dtype.kind in "iu" and np.abs(flat.astype(np.float64)).max(initial=0) < 2**53:
            return flat.astype(np.float64)
        return np.fromiter(map(self._real, entries), object, len(flat))

    def _real(self, value: object) -> sympy.Expr:
        number = exact(str(value) if isinstance(value, np.str_) else value, self._name)
        if not (number.is_number and number.is_real):
            raise InputError(f"{self._name} is {limits.shortened(value)}, not a real number")
        return number

    def _pairs(self) -> tuple[Floats, Floats]:
        balls = Refiner()(lambda: [*map(to_ball, self._given)], Goal(120, 1200))
        with precision(128):
            pairs = np.array([*map(float_pair, balls)]).reshape(-1, 2)
        return pairs[:, 0].copy(), pairs[:, 1].copy()

    @cached_property
    def lows(self) -> Floats:
        """The exact values less `floats`."""
        return decimal_excess(self.floats)

    def __len__(self) -> int:
        return len(self.floats)

    def __getitem__(self, index: int) -> sympy.Expr:
        return exact(self._given[index], self._name)

    def beyond_floats(self, indices: NDArray[np.intp]) -> list[int]:
        """Those of these entries that differ from what their floats mean."""
        exact_ones = indices.tolist() if self._given.dtype == object else ()
        return [i for i in exact_ones if self._given[i] != exact(self.floats[i], self._name)]

    def key(self) -> Hashable:
        """Equal only for equal values."""
        return tuple(self._given) if self._given.dtype == object else self._given.tobytes()

    def take(self, indices: Indices) -> "Reals":
        """Some of the entries, as a flat array."""
        part = copy(self)
        part._given, part.floats = self._given[indices], self.floats[indices]
        part.shape = part.floats.shape
        if "lows" in vars(part):
            part.lows = part.lows[indices]
        return part

    def blocks(self, size: int) -> Iterator[Block]:
        """The distinct values, at most `size` at once."""
        if (self.floats[1:] > self.floats[:-1]).all():
            for start in range(0, len(self), size):
                rows = slice(start, start + size)
                yield Block(self.take(rows), rows, slice(None))
            return
        order = np.argsort(self.floats, kind="stable")
        ordered = self._given[order]
        starts = np.flatnonzero(np.r_[True, ordered[1:] != ordered[:-1], True])
        for first in range(0, len(starts) - 1, size):
            edges = starts[first : first + size + 1]
            members = np.repeat(np.arange(len(edges) - 1), np.diff(edges))
            yield Block(self.take(order[edges[:-1]]), order[edges[0] : edges[-1]], members)

    def furthest(self, direction: int) -> sympy.Expr:
        """The largest value of direction * entry, and at least 0."""
        extreme = self.floats.max(initial=0) if direction > 0 else self.floats.min(initial=0)
        ties = set(self._given[self.floats == extreme])
        return max([sympy.S.Zero, *(direction * exact(value, self._name) for value in ties)])


def _leaves(values: Any) -> Iterator[object]:
    """The numbers in nested lists and arrays, each with its own type."""
    for value in values:
        if isinstance(value, list | tuple | range):
            yield from _leaves(value)
        elif type(value) is not float and hasattr(value, "__array__"):
            yield from np.asarray(value).flat
        else:
            yield value
