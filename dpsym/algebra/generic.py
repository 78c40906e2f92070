"""Operations that work on the elements of any ring: SymPy, FLINT, rationals or balls."""

import functools
import operator
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations
from typing import Any, Protocol, TypeAlias, TypeVar, cast

import sympy

from dpsym.algebra.field import RationalFunction


class Element(Protocol):
    """A member of any of the rings: it has arithmetic, and neither an order nor parts."""

    def __neg__(self) -> "Element": ...
    def __add__(self, other: Any, /) -> "Element": ...
    def __radd__(self, other: Any, /) -> "Element": ...
    def __sub__(self, other: Any, /) -> "Element": ...
    def __rsub__(self, other: Any, /) -> "Element": ...
    def __mul__(self, other: Any, /) -> "Element": ...
    def __rmul__(self, other: Any, /) -> "Element": ...
    def __truediv__(self, other: Any, /) -> "Element": ...
    def __rtruediv__(self, other: Any, /) -> "Element": ...
    def __pow__(self, exponent: int, /) -> "Element": ...


Member = TypeVar("Member", bound=Element)
Vector: TypeAlias = Sequence[Element]
Rows: TypeAlias = Sequence[Vector]


class Ring(Protocol):
    """What a formula needs beyond arithmetic: variables, derivatives and limits."""

    @property
    def one(self) -> Element: ...

    def symbol(self, name: str) -> Element: ...

    def derivative(self, function: Element, rates: Mapping[Any, Element]) -> Element: ...

    def substitute(self, function: Element, variable: Any, value: Element) -> Element: ...

    def at_zero(self, function: Element, variables: Sequence[Any]) -> Element: ...


def symbols(ring: Ring, stem: str, count: int, first: int = 1) -> list[Element]:
    return [ring.symbol(f"{stem}_{index}") for index in range(first, first + count)]


def _combined(items: list[Any], is_sum: bool) -> Any:
    """In one step, if the items are scalars of a symbolic ring, which gains from that."""
    kinds = {type(item) for item in items if not isinstance(item, int)}
    if kinds == {RationalFunction}:
        field = next(item for item in items if not isinstance(item, int)).field
        return field.total(items) if is_sum else field.product(items)
    if kinds and all(issubclass(kind, sympy.Expr) for kind in kinds):
        return sympy.Add(*items) if is_sum else sympy.Mul(*items)
    return functools.reduce(operator.add if is_sum else operator.mul, items)


def total(terms: Iterable[Member], zero: Element = 0) -> Member:
    items = list(terms)
    return cast(Member, _combined(items, is_sum=True) if items else zero)


def product(factors: Iterable[Member], one: Element = 1) -> Member:
    items = list(factors)
    return cast(Member, _combined(items, is_sum=False) if items else one)


def dot(left: Vector, right: Vector) -> Element:
    return total(a * b for a, b in zip(left, right, strict=True))


def apply(matrix: Rows, vector: Sequence[Member]) -> list[Member]:
    return [cast(Member, dot(row, vector)) for row in matrix]


def transpose(matrix: Sequence[Sequence[Member]]) -> list[list[Member]]:
    return [list(column) for column in zip(*matrix)]


def multiply(*matrices: Rows) -> list[list[Element]]:
    result = [list(row) for row in matrices[0]]
    for matrix in matrices[1:]:
        columns = transpose(matrix)
        result = [apply(columns, row) for row in result]
    return result


def subtract(left: Rows, right: Rows) -> list[list[Element]]:
    return [[a - b for a, b in zip(*rows, strict=True)] for rows in zip(left, right, strict=True)]


def identity_matrix(size: int) -> list[list[Element]]:
    return [[int(i == j) for j in range(size)] for i in range(size)]


def _sign(inversions: int) -> int:
    return -1 if inversions % 2 else 1


def determinant(matrix: Rows) -> Element:
    """Laplace expansion with shared minors: about k 2^k products and no division."""
    size = len(matrix)
    minors: dict[tuple[int, ...], Element] = {(): 1}
    for row in range(size):
        minors = {
            columns: total(
                _sign(row + i) * matrix[row][column] * minors[columns[:i] + columns[i + 1 :]]
                for i, column in enumerate(columns)
            )
            for columns in combinations(range(size), row + 1)
        }
    return minors[tuple(range(size))]


def all_minors(matrix: Rows) -> Iterator[Element]:
    size = len(matrix)
    for order in range(1, size + 1):
        for rows in combinations(range(size), order):
            for columns in combinations(range(size), order):
                yield determinant([[matrix[i][j] for j in columns] for i in rows])


def pfaffian(matrix: Rows) -> Element:
    """The Pfaffian of a skew matrix of even size, by expansion along the first row."""

    @functools.cache
    def minor(indices: tuple[int, ...]) -> Element:
        if not indices:
            return 1
        first, *rest = indices
        return total(
            _sign(i) * matrix[first][other] * minor((*rest[:i], *rest[i + 1 :]))
            for i, other in enumerate(rest)
        )

    return minor(tuple(range(len(matrix))))


def solve(matrix: Sequence[Sequence[Any]], right: Sequence[Any]) -> list[Element]:
    """Solve a square system over an exact field. A singular one raises ZeroDivisionError."""
    rows = [[*row, value] for row, value in zip(matrix, right, strict=True)]
    for k in range(len(rows)):
        found = next((i for i in range(k, len(rows)) if not rows[i][k].is_zero), k)
        rows[k], rows[found] = rows[found], rows[k]
        inverse = rows[k][k] ** -1
        pivot = rows[k] = [entry * inverse for entry in rows[k]]
        for i, row in enumerate(rows):
            if i != k and not row[k].is_zero:
                rows[i] = [entry - row[k] * above for entry, above in zip(row, pivot)]
    return [row[-1] for row in rows]
