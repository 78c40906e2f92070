"""Operations that work on the elements of any ring: SymPy, FLINT, rationals or balls."""

import functools
import operator
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations
from typing import Any, Protocol, TypeAlias

import sympy

from dpsym.algebra.field import RationalFunction

Element: TypeAlias = Any
Vector: TypeAlias = Sequence[Element]
Rows: TypeAlias = Sequence[Vector]


class Ring(Protocol):
    """What a formula needs beyond arithmetic: variables, derivatives and limits."""

    @property
    def one(self) -> Element: ...

    def symbol(self, name: str) -> Element: ...

    def derivative(self, function: Element, rates: Mapping[Element, Element]) -> Element: ...

    def substitute(self, function: Element, variable: Element, value: Element) -> Element: ...

    def at_zero(self, function: Element, variables: Vector) -> Element: ...


def symbols(ring: Ring, stem: str, count: int, first: int = 1) -> list[Element]:
    return [ring.symbol(f"{stem}_{index}") for index in range(first, first + count)]


def _scalar_witness(items: list[Element]) -> Element:
    """An item that tells the ring, if the list holds scalars of one symbolic ring."""
    for kind in (sympy.Expr, RationalFunction):
        if all(isinstance(item, kind | int) for item in items):
            return next((item for item in items if isinstance(item, kind)), None)
    return None


def total(terms: Iterable[Element], zero: Element = 0) -> Element:
    """The sum, formed in one step where the ring gains from that."""
    items = list(terms)
    witness = _scalar_witness(items)
    if isinstance(witness, RationalFunction):
        return witness.field.total(items)
    if witness is not None:
        return sympy.Add(*items)
    return functools.reduce(operator.add, items) if items else zero


def product(factors: Iterable[Element], one: Element = 1) -> Element:
    """The product, formed in one step where the ring gains from that."""
    items = list(factors)
    witness = _scalar_witness(items)
    if isinstance(witness, RationalFunction):
        return witness.field.product(items)
    if witness is not None:
        return sympy.Mul(*items)
    return functools.reduce(operator.mul, items) if items else one


def dot(left: Vector, right: Vector) -> Element:
    return total(a * b for a, b in zip(left, right, strict=True))


def apply(matrix: Rows, vector: Vector) -> list[Element]:
    return [dot(row, vector) for row in matrix]


def transpose(matrix: Rows) -> list[list[Element]]:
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


def determinant(matrix: Rows) -> Element:
    """Laplace expansion with shared minors: about k 2^k products and no division."""
    size = len(matrix)
    minors: dict[tuple[int, ...], Element] = {(): 1}
    for row in range(size):
        minors = {
            columns: total(
                (-1) ** (row + i) * matrix[row][column] * minors[columns[:i] + columns[i + 1 :]]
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
            (-1) ** i * matrix[first][other] * minor((*rest[:i], *rest[i + 1 :]))
            for i, other in enumerate(rest)
        )

    return minor(tuple(range(len(matrix))))


def solve(matrix: Rows, right: Vector) -> list[Element]:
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
