"""The symmetric functions as named variables, for formulas written through them."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import sympy

from dpsym.algebra.field import RationalFunction
from dpsym.algebra.generic import Element, Ring
from dpsym.theory.sums import ExplicitSums, Family, Sums


class Piece(NamedTuple):
    """A time derivative of one symmetric function. With `relative`, its index is k + index."""

    family: Family
    index: int  # type: ignore[assignment]
    order: int = 0
    relative: bool = False

    @property
    def name(self) -> str:
        index = str(self.index)
        if self.relative:
            index = f"(k{self.index:+d})" if self.index else "k"
        return f"{'d' * self.order}{self.family.stem}_{index}"

    @property
    def tex(self) -> str:
        stem, index = self.family.stem, self.name.partition("_")[2].strip("()")
        dotted = rf"\{'d' * self.order}ot{{{stem[0]}}}" if self.order else stem[0]
        scripts = zip("_^", (index, stem[1:].replace("m", "-")))
        return dotted + "".join(m + (s if len(s) == 1 else f"{{{s}}}") for m, s in scripts if s)

    def explicit(self, sums: ExplicitSums, ring: Ring) -> Element:
        value = sums(self.family, self.index)
        for _ in range(self.order):
            value = ring.derivative(value, sums.rates())
        return value


Monomials = list[tuple[int, list[Piece]]]


def monomials(poly: Any, variables: Sequence[Piece | None]) -> Monomials:
    """The terms of a FLINT polynomial, given the piece for each of its variables."""
    if any(degree > 0 and piece is None for degree, piece in zip(poly.degrees(), variables)):
        raise ValueError("the polynomial has a variable that is not a symmetric function")
    return [
        (int(c), [piece for piece, e in zip(variables, powers) if piece for _ in range(e)])
        for powers, c in poly.terms()
    ]


class SumsWithAtom(Sums):
    """The tilde functions (4.34) through the plain ones, by whether a subset holds the atom at 0.

    Beside the atom, a pair weight is a power of the other eigenvalue.
    """

    def __init__(self, plain: Sums) -> None:
        super().__init__()
        self._plain = plain

    def linear(self, family: Family, k: int) -> Element:
        holding = self._plain(family.linear(family.pair.degree), k - 1)
        return self._plain(family, k) + holding * int(0**family.power)


class NamedSums(Sums):
    """One variable for each symmetric function that is not plainly 0 or 1.

    `n` is None for any number of peakons. With `relative`, indices count from a generic k.
    With `name_quadratics`, W and Z get variables too, instead of their definitions.
    """

    def __init__(
        self, ring: Ring, n: int | None, relative: bool = False, name_quadratics: bool = False
    ) -> None:
        super().__init__()
        self.ring = ring
        self.n = n
        self.relative = relative
        self.name_quadratics = name_quadratics
        self.pieces: dict[Element, Piece] = {}

    def variable(self, piece: Piece) -> Element:
        symbol = self.ring.symbol(piece.name)
        self.pieces[symbol] = piece
        return symbol

    def linear(self, family: Family, k: int) -> Element:
        if not self.relative and k == 0:
            return self.ring.one
        if (not self.relative and k < 0) or (self.n is not None and k > self.n):
            return 0 * self.ring.one
        return self.variable(Piece(family, k, 0, self.relative))

    def quadratic(self, family: Family, k: int) -> Element:
        if self.name_quadratics and k != self.n:
            return self.linear(family, k)
        return super().quadratic(family, k)

    def by_definition(self, piece: Piece) -> Element:
        """A quadratic piece, or a derivative of one, through the linear pieces."""
        value = super().quadratic(piece.family, piece.index)
        for order in range(piece.order):
            value = self.ring.derivative(value, self.rates(order))
        return value

    def rates(self, highest_order: int = 0) -> dict[Element, Element]:
        """Each variable met so far, up to this order of derivative, with its derivative."""
        return {
            symbol: self.variable(piece._replace(order=piece.order + 1))
            for symbol, piece in list(self.pieces.items())
            if piece.order <= highest_order
        }

    def ddt(self, function: Element) -> Element:
        """The time derivative of a function of the sums and of their derivatives."""
        names = _variable_names(function)
        orders = (piece.order for piece in self.pieces.values() if piece.name in names)
        return self.ring.derivative(function, self.rates(max(orders, default=0)))


def _variable_names(function: Element) -> set[str]:
    if isinstance(function, RationalFunction):
        return set(function.variables)
    return {symbol.name for symbol in sympy.S(function).free_symbols}
