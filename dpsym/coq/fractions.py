"""The numerator that Coq forms from a typed identity.

Nothing is cancelled, for the certificate must be about the very polynomial that `fraction` in
Expressions.v gives. A mistake here can only make Coq refuse.
"""

from functools import reduce
from typing import NamedTuple

from dpsym.algebra.field import Field, RationalFunction
from dpsym.coq.notation import TILDES, family_of, index_in, uncovered, whole_number
from dpsym.language import tree
from dpsym.proof.all_n.anchored import FIRST, AnchoredSum
from dpsym.theory.pieces import SumsWithAtom
from dpsym.theory.sums import Family, Sums


class Fraction(NamedTuple):
    """Both parts are polynomials."""

    above: RationalFunction
    below: RationalFunction

    def plus(self, other: "Fraction") -> "Fraction":
        return Fraction(
            self.above * other.below + other.above * self.below, self.below * other.below
        )

    def times(self, other: "Fraction") -> "Fraction":
        return Fraction(self.above * other.above, self.below * other.below)

    def inverse(self) -> "Fraction":
        """Raises ZeroDivisionError if the fraction is zero for all data."""
        if self.above.is_zero:
            raise ZeroDivisionError
        return Fraction(self.below, self.above)


class _Anchored(Sums):
    def __init__(self, reader: "FractionReader", anchor: str) -> None:
        super().__init__()
        self._reader = reader
        self._anchor = anchor

    def linear(self, family: Family, k: int) -> RationalFunction:
        return self._reader.variable(AnchoredSum(family, k, 0, self._anchor))


class FractionReader:
    """Reads at one value of k, or at a generic k for None. `sums` explains the field's names."""

    def __init__(self, k: int | None) -> None:
        self._k = k
        self._field = Field()
        self.sums: dict[str, AnchoredSum] = {}

    def variable(self, meaning: AnchoredSum) -> RationalFunction:
        if meaning.constant is not None:
            return self._field.convert(meaning.constant)
        self.sums[repr(meaning)] = meaning
        return self._field.symbol(repr(meaning))

    def read(self, node: tree.Node) -> Fraction:
        match node:
            case tree.Number(value):
                return Fraction(self._field.convert(value), self._field.one)
            case tree.Builder():
                return Fraction(self._member(node), self._field.one)
            case tree.Relation(lhs, _, rhs):
                return self.read(tree.Add((lhs, tree.Neg(rhs))))
            case tree.Add(terms):
                return reduce(Fraction.plus, map(self.read, terms))
            case tree.Mul(factors):
                return reduce(Fraction.times, map(self.read, factors))
            case tree.Neg(body):
                above, below = self.read(body)
                return Fraction(-above, below)
            case tree.Inverse(body):
                return self.read(body).inverse()
            case tree.Power(base, exponent):
                count = whole_number(exponent, node)
                above, below = self.read(base if count >= 0 else tree.Inverse(base))
                return Fraction(above ** abs(count), below ** abs(count))
            case tree.Ddt(tree.Call("log", body)):
                below, above = self.read(body).inverse()
                return Fraction(self._wronskian(above, below), below * above)
            case tree.Ddt(body):
                above, below = self.read(body)
                return Fraction(self._wronskian(above, below), below * below)
        raise uncovered(node)

    def _member(self, builder: tree.Builder) -> RationalFunction:
        slope, offset = index_in(builder, builder.indices[0])
        plain = _Anchored(self, "k" if slope and self._k is None else FIRST)
        sums = SumsWithAtom(plain) if builder.name in TILDES else plain
        return self._field.convert(sums(family_of(builder), offset + slope * (self._k or 0)))

    def _wronskian(self, above: RationalFunction, below: RationalFunction) -> RationalFunction:
        rates = {
            self._field.symbol(name): self.variable(self.sums[name].moved(order=1))
            for name in dict.fromkeys([*above.variables, *below.variables])
        }
        derivative = self._field.derivative
        return self._field.total(
            [derivative(above, rates) * below, -derivative(below, rates) * above]
        )
