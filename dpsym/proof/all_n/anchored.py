"""The sums as variables of polynomials, with indices that count from 0, from n, or from k."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from math import prod
from typing import Any, NamedTuple, TypeAlias, cast

from flint import fmpz_mpoly_ctx

from dpsym.proof.all_n.splits import raised
from dpsym.proof.all_n.ties import sum_tex
from dpsym.theory.sums import Family

# Any other anchor, such as "k" or "n-k", stands for an arbitrary integer.
FIRST, LAST = "0", "n"
# An `fmpz_mpoly`.
Poly: TypeAlias = Any


class AnchoredSum(NamedTuple):
    """A time derivative of one symmetric function, at the index anchor + offset."""

    family: Family
    offset: int
    order: int = 0
    anchor: str = "k"

    @property
    def constant(self) -> int | None:
        """The value, if the index is at or past an end where the sum is plainly 0 or 1."""
        if self.anchor == FIRST and self.offset <= 0:
            return int(self.offset == 0 and self.order == 0)
        return 0 if self.anchor == LAST and self.offset > 0 else None

    def moved(self, shift: int = 0, power: int = 0, order: int = 0) -> "AnchoredSum":
        """The linear sum with a higher index, power of lambda and order of derivative."""
        family = Family(self.family.pair, self.family.power + power)
        return AnchoredSum(family, self.offset + shift, self.order + order, self.anchor)

    def written_out(self) -> "Terms":
        """In linear sums: (2.45) for a quadratic family, which has no derivatives here."""
        if not self.family.quadratic:
            return [(1, (self,))]
        return [(1, (self.moved(), self.moved(0, 1))), (-1, (self.moved(1), self.moved(-1, 1)))]

    @property
    def place(self) -> str:
        """The index, such as k+1."""
        offset = f"{self.offset:+d}" * (self.offset != 0)
        return str(self.offset) if self.anchor == FIRST else self.anchor + offset

    @property
    def tex(self) -> str:
        return sum_tex(self.family, self.place, self.order)


# A text is the name of a free parameter.
Variable: TypeAlias = AnchoredSum | str
# A polynomial: each coefficient with the factors of its monomial.
Terms: TypeAlias = Sequence[tuple[int, tuple[AnchoredSum, ...]]]


def sums_in(terms: Terms) -> list[AnchoredSum]:
    return [factor for _, factors in terms for factor in factors if factor.constant is None]


def product_tex(factors: Iterable[tuple[AnchoredSum, int]]) -> str:
    def power(tex: str, exponent: int) -> str:
        return raised(f"({tex})" if exponent > 1 and "^" in tex else tex, exponent)

    return " ".join(power(factor.tex, exponent) for factor, exponent in factors)


def terms_tex(terms: Terms) -> str:
    def signed(constant: int, factors: Sequence[AnchoredSum]) -> str:
        size = f"{abs(constant)} " if abs(constant) != 1 or not factors else ""
        return ("- " if constant < 0 else "+ ") + size + product_tex(Counter(factors).items())

    positive_first = sorted(terms, key=lambda term: term[0] < 0)
    return " ".join(signed(*term) for term in positive_first).removeprefix("+ ").strip()


class PolynomialRing:
    """The polynomials with integer coefficients in these variables."""

    def __init__(self, variables: Iterable[Variable]) -> None:
        self.variables = tuple(dict.fromkeys(variables))
        self.context = fmpz_mpoly_ctx.get(("v", max(len(self.variables), 1)), "lex")
        self.generators: Mapping[Variable, Poly] = dict(zip(self.variables, self.context.gens()))

    def of(self, terms: Terms) -> Poly:
        def value(factor: AnchoredSum) -> Poly:
            return self.generators[factor] if factor.constant is None else factor.constant

        products = (constant * prod(map(value, factors)) for constant, factors in terms)
        return sum(products, self.context.constant(0))

    def of_product(self, factors: Iterable[tuple[AnchoredSum, int]]) -> Poly:
        powers = (self.of(factor.written_out()) ** exponent for factor, exponent in factors)
        return prod(powers, start=self.context.constant(1))

    def embed(self, poly: Poly, variables: Sequence[Variable]) -> Poly:
        """A polynomial whose generators, in order, stand for `variables`."""
        places = {variable: place for place, variable in enumerate(self.variables)}
        used = [i for i, degree in enumerate(poly.degrees()) if degree > 0]
        terms: dict[tuple[int, ...], int] = {}
        for powers, constant in poly.terms():
            moved = [0] * self.context.nvars()
            for i in used:
                moved[places[variables[i]]] += powers[i]
            terms[tuple(moved)] = terms.get(tuple(moved), 0) + constant
        return self.context.from_dict(terms)


class Goal(NamedTuple):
    """A polynomial that is to be zero, with the meaning of each of its generators."""

    variables: tuple[Variable, ...]
    poly: Poly

    @classmethod
    def of(cls, terms: Terms) -> "Goal":
        ring = PolynomialRing(sums_in(terms))
        return cls(ring.variables, ring.of(terms))

    @property
    def used(self) -> list[Variable]:
        return [v for v, degree in zip(self.variables, self.poly.degrees()) if degree > 0]

    @property
    def terms(self) -> Terms:
        """Of a goal without parameters."""
        return [
            (
                int(c),
                tuple(
                    cast(AnchoredSum, v) for v, e in zip(self.variables, powers) for _ in range(e)
                ),
            )
            for powers, c in self.poly.terms()
        ]

    @property
    def sums(self) -> list[AnchoredSum]:
        return [variable for variable in self.used if isinstance(variable, AnchoredSum)]
