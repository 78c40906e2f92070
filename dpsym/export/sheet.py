"""What every format prints: a list of displayed lines and short remarks."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import sympy


class Line(NamedTuple):
    """`left relation right`, or only `right`. Either side may be a matrix."""

    left: Any
    right: Any
    relation: str = "="

    @property
    def is_definition(self) -> bool:
        return self.relation == "=" and isinstance(self.left, sympy.Symbol)


class Remark(NamedTuple):
    """Plain words between displays. `tex` replaces them in LaTeX, and is never a user's text."""

    text: str
    tex: str | None = None


class Sheet(NamedTuple):
    title: str
    items: Sequence[Line | Remark]

    @property
    def lines(self) -> list[Line]:
        return [item for item in self.items if isinstance(item, Line)]


class SubsetSum(sympy.Function):  # type: ignore[misc]
    """The sum of its argument over the k-element subsets I of {1, ..., n}."""


class PairProduct(sympy.Function):  # type: ignore[misc]
    """The product of its argument over i < j in I."""


class MemberProduct(sympy.Function):  # type: ignore[misc]
    """The product of its argument over i in I."""


def entries(line: Line) -> list[Line]:
    """A line between matrices, entry by entry."""
    if not isinstance(line.right, sympy.MatrixBase):
        return [line]
    rows, columns = line.right.shape
    result = []
    for i in range(rows):
        for j in range(columns):
            if isinstance(line.left, sympy.MatrixBase):
                result.append(Line(line.left[i, j], line.right[i, j], line.relation))
            else:
                index = f"({i + 1},{j + 1})" if columns > 1 else str(i + 1)
                result.append(Line(sympy.Symbol(f"entry_{index}"), line.right[i, j]))
    return result
