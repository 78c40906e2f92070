"""Arrays of real input values, as floats for speed and exactly on demand."""

from typing import Any

import numpy as np
import sympy

from dpsym import limits
from dpsym.algebra.balls import precision, to_ball
from dpsym.algebra.numbers import exact
from dpsym.errors import InputError, LimitError


class Reals:
    """Any number or array of numbers, flattened. `name` is what one entry is called in messages."""

    def __init__(self, values: object, name: str) -> None:
        if isinstance(values, range) and len(values) > limits.TIMES:
            raise LimitError(f"there are more than {limits.TIMES} values of {name}, the limit")
        try:
            array = np.asarray(values)
            if array.dtype.kind not in "fiu":
                array = np.asarray(values, dtype=object)
        except ValueError:
            raise InputError(f"the values of {name} do not form a rectangular array") from None
        if array.size > limits.TIMES:
            raise LimitError(f"there are more than {limits.TIMES} values of {name}, the limit")
        self.shape = array.shape
        self._name = name
        self._given: Any = array.ravel()
        if array.dtype == object:
            self._given = [self._real(value) for value in self._given]
            with precision(128):
                self.floats = np.array([float(to_ball(value)) for value in self._given])
        else:
            self.floats = self._given.astype(np.float64, copy=False)
            self._given = self.floats if array.dtype.kind == "f" else self._given
        if not np.isfinite(self.floats).all():
            bad = self._given[int(np.argmin(np.isfinite(self.floats)))]
            raise InputError(f"{name} is {limits.shortened(bad)}, which is not a finite float")

    def _real(self, value: object) -> sympy.Expr:
        number = exact(value, self._name)
        if not (number.is_number and number.is_real):
            raise InputError(f"{self._name} is {limits.shortened(value)}, not a real number")
        return number

    def __len__(self) -> int:
        return len(self.floats)

    def __getitem__(self, index: int) -> sympy.Expr:
        return exact(self._given[index], self._name)

    def furthest(self, direction: int) -> sympy.Expr:
        """The largest value of direction * entry, and at least 0."""
        scaled = direction * self.floats
        ties: list[int] = np.flatnonzero(scaled == scaled.max(initial=0)).tolist()
        candidates = {self._given[index]: index for index in ties}.values()
        return max([sympy.S.Zero, *(direction * self[index] for index in candidates)])
