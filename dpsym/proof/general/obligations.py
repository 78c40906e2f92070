"""Obligations that hold for every index k."""

from collections.abc import Sequence
from typing import NamedTuple, TypeVar, cast

import sympy

from dpsym.algebra.field import Field, RationalFunction
from dpsym.algebra.generic import Element, Vector
from dpsym.errors import Undecided
from dpsym.export.sheet import Line
from dpsym.export.tex_boxes import plain, symbol_tex
from dpsym.proof.general.products import DoubleSum, double_sums, prove_double_sums
from dpsym.proof.general.splits import SplitSum, prove_zero
from dpsym.proof.obligations import Equal
from dpsym.proof.outcome import Transcript
from dpsym.theory.pieces import NamedSums, monomials

INDUCTION = "induction by symmetry, a degree bound and reduction at x_1 = x_2"
COEFFICIENTS = "expansion of one coefficient in each orbit"


Term = TypeVar("Term", bound=SplitSum | DoubleSum)


def difference(lhs: Sequence[Term], rhs: Sequence[Term]) -> list[Term]:
    return [*lhs, *(cast(Term, term._replace(constant=-term.constant)) for term in rhs)]


def _indented(label: str, steps: list[str]) -> list[str]:
    return [f"{label}:", *(f"  {step}" for step in steps)]


class SplitsEqual(NamedTuple):
    label: str
    lhs: Sequence[SplitSum]
    rhs: Sequence[SplitSum]

    def check(self, field: Field, transcript: Transcript) -> None:
        terms = difference(self.lhs, self.rhs)
        transcript.steps += _indented(self.label, prove_zero(terms))
        transcript.methods.append(INDUCTION)

    def lines(self) -> list[Line]:
        return []


class DoubleSumsEqual(NamedTuple):
    """For n eigenvalues, or for any number if n is None."""

    label: str
    lhs: Sequence[DoubleSum]
    rhs: Sequence[DoubleSum]
    n: int | None = None

    def check(self, field: Field, transcript: Transcript) -> None:
        terms = difference(self.lhs, self.rhs)
        try:
            transcript.steps += _indented(self.label, prove_double_sums(terms, self.n))
        except Undecided as error:
            raise Undecided(f"{plain(self.label)}: {error}") from None
        transcript.methods.append(INDUCTION if self.n is None else COEFFICIENTS)

    def lines(self) -> list[Line]:
        return []


class Bilinear(NamedTuple):
    """An identity of degree two in the named sums at a generic k, and their time derivatives."""

    label: str
    lhs: Element
    rhs: Element
    named: NamedSums
    n: int | None = None

    def check(self, field: Field, transcript: Transcript) -> None:
        poly = field.convert(self.lhs - self.rhs).numerator()
        pieces = {piece.name: piece for piece in self.named.pieces.values()}
        terms = double_sums(monomials(poly, [pieces.get(name) for name in field.names]))
        DoubleSumsEqual(self.label, terms, [], self.n).check(field, transcript)

    def lines(self) -> list[Line]:
        return [Line(sympy.S(self.lhs), sympy.S(self.rhs), "==")]


class Consequences(NamedTuple):
    """Goals that follow from lemmas by elimination.

    Each lemma is solved for one variable, whose coefficient must be a product of the `positive`
    elements, so that no step divides by zero at any k. The goals must then vanish identically.
    """

    label: str
    lemmas: Sequence[Bilinear]
    goals: Sequence[Equal]
    positive: Vector

    def check(self, field: Field, transcript: Transcript) -> None:
        allowed = {factor for p in self.positive for factor in field.convert(p).factored().powers}
        kept = {name for p in self.positive for name in field.convert(p).variables}
        solved: list[tuple[RationalFunction, RationalFunction]] = []

        def reduced(lhs: Element, rhs: Element) -> RationalFunction:
            value = field.convert(lhs - rhs)
            for variable, solution in solved:
                value = field.substitute(value * value.denominator(), variable, solution)
            return value

        for lemma in self.lemmas:
            lemma.check(field, transcript)
            relation = reduced(lemma.lhs, lemma.rhs)
            # Derivatives go first: their names begin with a lower-case d.
            for name in sorted(relation.variables, reverse=True):
                variable = field.symbol(name)
                constant, slope, *higher = field.coefficients(relation.numerator(), variable)
                if not (higher or name in kept) and allowed.issuperset(slope.factored().powers):
                    solved.append((variable, -constant / slope))
                    transcript.steps.append(
                        f"  Solve this for ${symbol_tex(name)}$, whose coefficient is not zero."
                    )
                    break
        for goal in self.goals:
            if not reduced(goal.lhs, goal.rhs).is_zero:
                raise Undecided(f"{goal.label} does not follow from the lemmas")
            transcript.steps.append(f"{goal.label}: exact, once those are put in.")
        transcript.methods.append("elimination at a generic k")

    def lines(self) -> list[Line]:
        parts: list[Bilinear | Equal] = [*self.lemmas, *self.goals]
        return [line for part in parts for line in part.lines()]
