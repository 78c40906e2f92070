"""The symbols in which a statement is written for any n, and what is known of each."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import compress
from typing import NamedTuple, TypeAlias

from flint import fmpq

from dpsym.algebra.factors import Factor
from dpsym.algebra.field import Field, RationalFunction
from dpsym.algebra.generic import Element
from dpsym.errors import Undecided
from dpsym.proof.all_n.anchored import FIRST, LAST, AnchoredSum, Goal, Terms
from dpsym.proof.all_n.ties import tie_sums
from dpsym.proof.obligations import By
from dpsym.proof.verdict import Transcript
from dpsym.prover.general.regions import Linear, Region
from dpsym.prover.general.texts import FAMILIES, anchored_text, polynomial_text, product_text
from dpsym.search.rankings import lattice_of
from dpsym.theory.sums import Family, Sums
from dpsym.theory.weights import PSI

Value: TypeAlias = RationalFunction


@dataclass
class Debts:
    """What the reading of a statement took for granted. It is all proved before any verdict.

    Each of the `proofs` is filed under what it proves, so that it runs once.
    """

    claims: dict[str, By] = field(default_factory=dict)
    proofs: dict[object, Callable[[Transcript], None]] = field(default_factory=dict)

    def use(self, claim: By) -> None:
        self.claims.setdefault(claim.claim, claim)

    def explain(self, step: str) -> None:
        self.proofs[step] = lambda transcript: transcript.steps.append(step)


class Meaning(NamedTuple):
    """Of one symbol. `place` is its index, and no `rate` means that it is constant.

    With `lowest`, it is positive for an index from that to n, and else zero. A root has a `square`.
    A logarithm has an `exponential`, and so has the position of the peakon of that index.
    The symbols of one `chain`, the positions or the eigenvalues, rise with their index.
    """

    place: Linear = Linear()
    rate: Callable[[], Value] | None = None
    is_real: bool = True
    is_positive: bool = False
    is_index: bool = False
    chain: str | None = None
    lowest: int | None = None
    square: Value | None = None
    exponential: Callable[[], Value] | None = None
    depends_on: frozenset[str] = frozenset()


class Quantities:
    """A field of rational functions, for one region of n and k. A symbol is named by its text.

    Every factor in the denominator of a value is a nonzero function wherever the statement has a
    meaning. So a value is zero there if its numerator is, with all the symbols taken as free.
    """

    def __init__(self, region: Region, debts: Debts) -> None:
        self.field = Field()
        self.region = region
        self.debts = debts
        self.meanings: dict[str, Meaning] = {}
        self.sums: dict[str, AnchoredSum] = {}

    @property
    def known_size(self) -> int | None:
        return None if self.region.size.terms else self.region.size.constant

    def symbol(self, name: str, meaning: Meaning) -> Value:
        self.meanings.setdefault(name, meaning)
        return self.field.symbol(name)

    def function_of(self, function: str, argument: Value, meaning: Meaning) -> Value:
        """A symbol for a function of a value, such as "log({})"."""
        name = function.format(self.text(argument))
        return self.symbol(name, meaning._replace(depends_on=self.indices_in(argument.variables)))

    def is_real(self, value: Value) -> bool:
        return all(self.meanings[name].is_real for name in value.variables)

    def indices_in(self, names: Iterable[str]) -> frozenset[str]:
        meanings = [self.meanings[name] for name in names]
        return frozenset(index for m in meanings for index in m.place.names | m.depends_on)

    def number(self, index: Linear) -> Value:
        """The index itself, as a value."""
        terms = (
            c * self.symbol(name, Meaning(Linear.named(name), is_index=True))
            for name, c in index.terms
        )
        return self.field.total([index.constant, *terms])

    def linear_parts(self, value: Value) -> dict[str | None, fmpq] | None:
        """The multiple of each symbol, and under None the constant, if the value is linear."""
        degrees = [factor.poly.total_degree() * e for factor, e in value.powers.items()]
        if degrees not in ([], [1]):
            return None
        return {
            next(compress(self.field.names, powers), None): c * value.coefficient
            for powers, c in value.numerator().terms()
        }

    def as_index(self, value: Value) -> Linear | None:
        parts, index = self.linear_parts(value), Linear()
        for name, multiple in (parts or {}).items():
            if multiple.q != 1 or (name and not self.meanings[name].is_index):
                return None
            index += (self.meanings[name].place if name else Linear(1)) * int(multiple)
        return None if parts is None else index

    def sum(self, family: Family, index: Linear, order: int = 0) -> Value:
        """A linear sum, or one of its time derivatives."""
        self.owe_tie(family, order)
        anchored, from_size = self._anchored(family, index, order), index - self.region.size
        if anchored.constant is not None:
            return self.field.convert(anchored.constant)
        if not from_size.terms and from_size.constant > 0:
            return self.field.zero
        name = anchored_text(anchored)
        self.sums[name] = anchored
        meaning = Meaning(index, lambda: self.sum(family, index, order + 1), lowest=min(order, 1))
        return self.symbol(name, meaning)

    def owe_tie(self, family: Family, order: int) -> None:
        self.debts.proofs[family, order] = lambda log: tie_sums([(family, order)], log)

    def _anchored(self, family: Family, index: Linear, order: int) -> AnchoredSum:
        from_size = index - self.region.size
        if not index.terms:
            return AnchoredSum(family, index.constant, order, FIRST)
        if not from_size.terms:
            return AnchoredSum(family, from_size.constant, order, LAST)
        return AnchoredSum(family, index.constant, order, str(index - index.constant))

    def sums_from(self, index: Linear) -> Sums:
        """The source of the sums for the formulas of `theory`, in which k = 0 is this index."""
        return _SumsFrom(self, index)

    def quotient(self, above: Element, below: Element) -> Value:
        return self.field.convert(above / below)

    def ddt(self, value: Value) -> Value:
        rates = {name: self.meanings[name].rate for name in value.variables}
        moving = {self.field.symbol(name): rate() for name, rate in rates.items() if rate}
        return self.field.derivative(value, moving)

    def factors(self, value: Value) -> Iterator[tuple[Value, int]]:
        """Irreducible, with their exponents. The coefficient is left out."""
        return ((self._alone(f), power) for f, power in value.factored().powers.items())

    def terms(self, value: Value) -> Terms:
        """The numerator of a function of the sums alone, without its coefficient."""
        return Goal(tuple(self.sums.get(s, s) for s in self.field.names), value.numerator()).terms

    def of_terms(self, terms: Terms, anchor: Linear) -> Value:
        """The way back, with this index for the anchor of every sum."""

        def value(each: AnchoredSum) -> Element:
            if each.family.quadratic:
                return self.sums_from(anchor)(each.family, each.offset)
            return self.sum(each.family, anchor + each.offset, each.order)

        return self.field.total(self.field.product([c, *map(value, sums)]) for c, sums in terms)

    def anchor_of(self, value: Value) -> Linear | None:
        """The index from which all count, for a function of sums with one anchor and one weight."""
        names = value.variables
        if not set(names) <= set(self.sums) or len({lattice_of(self.sums[s]) for s in names}) != 1:
            return None
        each = self.sums[names[0]]
        return self.meanings[names[0]].place - each.offset

    def as_quadratic(self, factor: Value) -> tuple[int, AnchoredSum] | None:
        """The sign and the sum, if the factor is W or -W for some power of lambda."""
        anchor = self.anchor_of(factor)
        if anchor is None or len(factor.numerator()) != 2:
            return None
        for each in (self.sums[name] for name in factor.variables):
            quadratic = each._replace(family=each.family._replace(quadratic=True))
            if each.family.pair == PSI and not each.order:
                value = self.of_terms([(1, (quadratic,))], anchor)
                for sign in (1, -1):
                    if (factor - sign * value).is_zero:
                        return sign, quadratic
        return None

    def spelt(self, value: Value) -> tuple[Fraction, Counter[str]]:
        """As a number and the texts of its factors, with W and Z by their names."""
        number, texts = Fraction(str(value.coefficient)), Counter[str]()
        for factor, exponent in self.factors(value):
            sign, quadratic = self.as_quadratic(factor) or (1, None)
            if quadratic and quadratic.family in FAMILIES.values():
                number *= sign ** abs(exponent)
                texts[anchored_text(quadratic)] += exponent
            else:
                texts[polynomial_text(factor.numerator(), self.field.names)] += exponent
        return number, texts

    def text(self, value: Value) -> str:
        number, factors = self.spelt(value)
        return product_text(number, sorted(factors.items()))

    def _alone(self, factor: Factor) -> Value:
        return RationalFunction(self.field, fmpq(1), {factor: 1})

    def without_squares(self, value: Value) -> Value:
        """With each root at most to the first power in each factor."""
        for name in reversed(self.field.names):
            square = self.meanings[name].square
            if square is not None and name in value.variables:
                root = self.field.symbol(name)
                parts = (self._lowered(f, e, root, square) for f, e in value.powers.items())
                value = self.field.product([value.coefficient, *parts])
        return value

    def _lowered(self, factor: Factor, exponent: int, root: Value, square: Value) -> Value:
        def power(times: int) -> Value:
            return self.field.product([square ** (times // 2), root ** (times % 2)])

        if factor in root.powers:
            return power(exponent)
        coefficients = self.field.coefficients(factor.poly, root)
        return self.field.total(c * power(i) for i, c in enumerate(coefficients)) ** exponent


class _SumsFrom(Sums):
    def __init__(self, quantities: Quantities, index: Linear) -> None:
        super().__init__()
        self._quantities = quantities
        self._index = index

    def linear(self, family: Family, k: int) -> Element:
        return self._quantities.sum(family, self._index + k)

    def quadratic(self, family: Family, k: int) -> Element:
        self._quantities.owe_tie(family, 0)
        return super().quadratic(family, k)


def not_covered(what: str) -> Undecided:
    return Undecided(f"form: the proof for all n does not cover {what}")
