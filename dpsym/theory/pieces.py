"""The symmetric functions as named variables, for formulas written through them."""

from typing import NamedTuple

import sympy

from dpsym.algebra.field import RationalFunction
from dpsym.algebra.generic import Element, Ring
from dpsym.theory.sums import ExplicitSums, Family, Sums, Z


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

    def explicit(self, sums: ExplicitSums, ring: Ring) -> Element:
        value = sums(self.family, self.index)
        for _ in range(self.order):
            value = ring.derivative(value, sums.rates())
        return value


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
        # Z_n = T_n U_n keeps its name, or its root would cancel against U_n and lose the sign.
        if self.name_quadratics and (k != self.n or family == Z):
            return self.linear(family, k)
        return super().quadratic(family, k)

    def by_definition(self, piece: Piece) -> Element:
        """A quadratic piece, or a derivative of one, through the linear pieces."""
        value = super().quadratic(piece.family, piece.index)
        for _ in range(piece.order):
            value = self.ddt(value)
        return value

    def rates(self, highest_order: int) -> dict[Element, Element]:
        """Each variable met so far, up to this order of derivative, with its derivative."""
        return {
            symbol: self.variable(piece._replace(order=piece.order + 1))
            for symbol, piece in list(self.pieces.items())
            if piece.order <= highest_order
        }

    def ddt(self, function: Element) -> Element:
        """The time derivative of a function of the sums and of their derivatives."""
        names = _variable_names(function)
        orders = [piece.order for piece in self.pieces.values() if piece.name in names]
        return self.ring.derivative(function, self.rates(max(orders)) if orders else {})


def _variable_names(function: Element) -> set[str]:
    if isinstance(function, RationalFunction):
        return set(function.variables)
    return {symbol.name for symbol in sympy.S(function).free_symbols}
