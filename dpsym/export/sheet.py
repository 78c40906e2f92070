"""What every format prints: a list of displayed lines and short remarks."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import sympy

from dpsym.export.prose import Prose, found_in, own, spelled


class Line(NamedTuple):
    """`left relation right`, or only `right`. Either side may be a matrix."""

    left: Any
    right: Any
    relation: str = "="

    @property
    def is_definition(self) -> bool:
        """The relation "~" gives the decimals of a named number."""
        return self.relation == "~" or (
            self.relation == "=" and isinstance(self.left, sympy.Symbol)
        )


class Remark(NamedTuple):
    """Plain words between displays. `tex` replaces them in print, and is never a user's text."""

    text: str
    tex: str | None = None

    @classmethod
    def of(cls, tex: str) -> "Remark":
        """From dpsym's own words, with TeX between dollar signs."""
        return cls(spelled(own(tex)), tex)

    @property
    def prose(self) -> Prose:
        return own(self.tex) if self.tex else found_in(self.text)

    @property
    def continues(self) -> bool:
        """Whether it goes on with the sentence before it."""
        return (self.tex or self.text)[:1].islower()


class Sheet(NamedTuple):
    """The `legend` says what the symbols are. Only the typeset formats print it."""

    title: str
    items: Sequence[Line | Remark]
    legend: Remark | None = None
    title_tex: str | None = None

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


def sides_of(items: Iterable[Line | Remark]) -> list[sympy.Basic]:
    """Every scalar that is displayed."""
    lines = (part for item in items if isinstance(item, Line) for part in entries(item))
    return [side for line in lines for side in line[:2] if side is not None]


def each_side(line: Line, change: Callable[[list[Any]], Sequence[Any]]) -> Line:
    """`change` takes all the entries of a side at once."""

    def changed(side: Any) -> Any:
        if side is None:
            return None
        return sympy.Matrix(*side.shape, change([*side])) if side.is_Matrix else change([side])[0]

    return Line(changed(line.left), changed(line.right), line.relation)
