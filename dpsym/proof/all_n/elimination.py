"""Rule 3: goals that follow from bilinear lemmas at a generic index k."""

from collections.abc import Sequence
from typing import NamedTuple

from dpsym.algebra.field import Field, RationalFunction
from dpsym.algebra.generic import Element, Vector
from dpsym.errors import Undecided
from dpsym.proof.all_n.double_sums import DoubleSumsEqual, double_sums
from dpsym.proof.obligations import Equal
from dpsym.proof.verdict import Transcript
from dpsym.theory.pieces import NamedSums, monomials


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
            pieces = {piece.name: piece for piece in lemma.named.pieces.values()}
            lemma.check(field, transcript)
            relation = reduced(lemma.lhs, lemma.rhs)
            # Derivatives go first: their names begin with a lower-case d.
            for name in sorted(relation.variables, reverse=True):
                variable = field.symbol(name)
                constant, slope, *higher = field.coefficients(relation.numerator(), variable)
                if not (higher or name in kept) and allowed.issuperset(slope.factored().powers):
                    solved.append((variable, -constant / slope))
                    transcript.steps.append(
                        f"  Solve this for ${pieces[name].tex}$, whose coefficient is not zero."
                    )
                    break
        for goal in self.goals:
            if not reduced(goal.lhs, goal.rhs).is_zero:
                raise Undecided(f"{goal.label} does not follow from the lemmas")
            transcript.steps.append(f"{goal.label}: exact, once those are put in.")
        transcript.methods.append("elimination at a generic k")
