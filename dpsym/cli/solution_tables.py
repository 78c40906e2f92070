"""What `solve` prints at each time: the nodes, the wave on a grid, or the integrals."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import Any

from dpsym.cli.output import number_text

# The text of one number, or of a row of them.
Field = str | list[str]


def texts(values: Any, digits: int | None) -> list[str]:
    if digits is None:
        return [*map(repr, values.tolist())]
    return [number_text(value, digits) for value in values]


def input_text(value: Any, digits: int | None) -> str:
    """Of a time or a point, which is a float, or with digits a rational."""
    if digits is None:
        return repr(float(value))
    import mpmath

    with mpmath.workdps(digits + 10):
        return number_text(mpmath.mpf(value.p) / value.q, digits)


class SolutionTable(ABC):
    """Each time has a field for each of the `keys` of the JSON. `header` is that of the CSV."""

    keys: Sequence[str]
    header: Sequence[str]
    # The numbers for each time, which bound how many times are taken at once.
    size: int

    def __init__(self, f: Any, digits: int | None) -> None:
        self.f = f
        self.digits = digits

    @abstractmethod
    def fields(self, times: Sequence[Any]) -> list[list[Field]]:
        """For each key, a field for each time."""

    @abstractmethod
    def lines(self, fields: Sequence[Any]) -> Iterator[Sequence[str]]:
        """The cells of the CSV for one time, after t."""

    def constants(self) -> dict[str, Field]:
        """Members of the JSON that are the same at all times."""
        return {}

    def _rows(self, arrays: Any) -> list[list[Field]]:
        return [[texts(row, self.digits) for row in array] for array in arrays]


class Nodes(SolutionTable):
    def __init__(self, f: Any, digits: int | None, letters: str) -> None:
        super().__init__(f, digits)
        self.keys = letters
        self.header = [f"{letter}{k}" for letter in letters for k in range(1, f.n + 1)]
        self.size = len(self.header)

    def fields(self, times: Sequence[Any]) -> list[list[Field]]:
        return self._rows(self.f(times))

    def lines(self, fields: Sequence[Any]) -> Iterator[Sequence[str]]:
        merged = [""] * (self.f.n - len(fields[0]))
        yield [cell for row in fields for cell in row + merged]


class Integrals(SolutionTable):
    def __init__(self, f: Any, digits: int | None) -> None:
        super().__init__(f, digits)
        self.keys = self.header = [*f.integrals([])]
        self.size = len(self.keys)

    def fields(self, times: Sequence[Any]) -> list[list[Field]]:
        return [[*texts(values, self.digits)] for values in self.f.integrals(times).values()]

    def lines(self, fields: Sequence[Any]) -> Iterator[Sequence[str]]:
        yield fields


class _OnGrid(SolutionTable):
    def __init__(self, f: Any, digits: int | None, points: Sequence[Any]) -> None:
        super().__init__(f, digits)
        self.points = points
        self.labels = [input_text(point, digits) for point in points]
        self.size = len(points)

    def constants(self) -> dict[str, Field]:
        return {"grid": self.labels}


class PointValues(_OnGrid):
    def __init__(
        self, f: Any, digits: int | None, points: Sequence[Any], slope: bool, side: str | None
    ) -> None:
        super().__init__(f, digits, points)
        self.keys = ["u", "u_x"] if slope else ["u"]
        self.header = ["x", *self.keys]
        self._side = side

    def fields(self, times: Sequence[Any]) -> list[list[Field]]:
        column = [[time] for time in times]
        functions = (getattr(self.f, key) for key in self.keys)
        return self._rows(at(self.points, column, side=self._side) for at in functions)

    def lines(self, fields: Sequence[Any]) -> Iterator[Sequence[str]]:
        return zip(self.labels, *fields)


class CellMeans(_OnGrid):
    keys = ("u",)
    header = ("left", "right", "u")

    def fields(self, times: Sequence[Any]) -> list[list[Field]]:
        return self._rows([self.f.averages(self.points, times)])

    def lines(self, fields: Sequence[Any]) -> Iterator[Sequence[str]]:
        return zip(self.labels, self.labels[1:], *fields)
