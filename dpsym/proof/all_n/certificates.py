"""Rule 3: a goal is zero if a nonzero multiple of it is a combination of bilinear lemmas."""

from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from dpsym.algebra.allowance import spend
from dpsym.algebra.field import RationalFunction
from dpsym.errors import Undecided
from dpsym.proof.all_n.anchored import (
    AnchoredSum,
    Goal,
    Poly,
    PolynomialRing,
    Terms,
    Variable,
    product_tex,
    sums_in,
    terms_tex,
)
from dpsym.proof.all_n.double_sums import DoubleSum, prove_double_sums
from dpsym.proof.all_n.splits import INDUCTION
from dpsym.proof.all_n.ties import tie_sums
from dpsym.proof.verdict import Transcript

CERTIFICATE = "a certificate of multipliers"
# Terms c f g that add up to zero at every index k.
Relation: TypeAlias = tuple[tuple[int, AnchoredSum, AnchoredSum], ...]


class Lemma(NamedTuple):
    """A relation at k = anchor + shift, with lambda^power b for b, differentiated `order` times."""

    relation: Relation
    anchor: str = "k"
    shift: int = 0
    power: int = 0
    order: int = 0

    def terms(self) -> list[tuple[int, AnchoredSum, AnchoredSum]]:
        def placed(factor: AnchoredSum) -> AnchoredSum:
            return factor.moved(self.shift, self.power)._replace(anchor=self.anchor)

        terms = [(constant, placed(f), placed(g)) for constant, f, g in self.relation]
        for _ in range(self.order):
            derivative: dict[tuple[AnchoredSum, AnchoredSum], int] = defaultdict(int)
            for constant, f, g in terms:
                derivative[f.moved(order=1), g] += constant
                derivative[f, g.moved(order=1)] += constant
            terms = [(constant, f, g) for (f, g), constant in derivative.items()]
        return terms

    def written_out(self) -> Terms:
        return [(constant, (f, g)) for constant, f, g in self.terms()]


class Certificate(NamedTuple):
    """It says that multiplier * goal is the sum of cofactor * lemma, over the `combination`.

    The generators of its polynomials stand for `variables`, and the multiplier lists factors with
    their exponents.
    """

    variables: tuple[Variable, ...]
    goal: Poly
    multiplier: tuple[tuple[AnchoredSum, int], ...]
    combination: tuple[tuple[Poly, Lemma], ...]


def accept(label: str, goal: Goal, certificate: Certificate, transcript: Transcript) -> None:
    """Return only if the certificate proves that the goal is zero, for all n and all indices."""
    lemmas = [lemma for _, lemma in certificate.combination]
    _check_multiplier(certificate)
    _check_expansion(goal, certificate)
    sums = goal.sums + [each for lemma in lemmas for each in sums_in(lemma.written_out())]
    tie_sums(((each.family, each.order) for each in sums), transcript)
    for relation in dict.fromkeys(lemma.relation for lemma in lemmas):
        _prove_relation(relation, transcript)
    transcript.add_steps(label, _explanation(certificate))
    transcript.methods += [CERTIFICATE] * (len(lemmas) > 1 or bool(certificate.multiplier))


def _check_multiplier(certificate: Certificate) -> None:
    """Far from the ends, the term in b_1 ... b_k of each factor, or in its square, is not zero."""
    for factor, exponent in certificate.multiplier:
        if factor.order or exponent < 0 or factor.constant == 0:
            raise Undecided(f"the factor ${factor.tex}$ of the multiplier may be zero")


def _check_expansion(goal: Goal, certificate: Certificate) -> None:
    ring = PolynomialRing(certificate.variables)
    multiplier = ring.of_product(certificate.multiplier)
    spend(len(multiplier) * len(goal.poly))
    remainder = multiplier * ring.embed(goal.poly, goal.variables)
    for cofactor, lemma in certificate.combination:
        spend(len(cofactor) * len(lemma.relation))
        remainder -= cofactor * ring.of(lemma.written_out())
    if not remainder.is_zero():
        raise Undecided("the two sides of the certificate do not expand to the same")


def _prove_relation(relation: Relation, transcript: Transcript) -> None:
    """By rule 2, once in a run."""
    lemma = Lemma(relation)
    heading = f"Lemma, for all $n$ and $k$, that ${terms_tex(lemma.written_out())} = 0$"
    if f"{heading}:" in transcript.steps:
        return
    described = []
    for constant, f, g in lemma.terms():
        if f.family.pair != g.family.pair or min(f.order, g.order) < 0:
            raise Undecided(f"rule 2 does not cover the product of ${f.tex}$ and ${g.tex}$")
        offsets, powers = (f.offset, g.offset), (f.family.power, g.family.power)
        orders = (f.order, g.order)
        described.append(
            DoubleSum(Fraction(constant), offsets, powers, f.family.pair, orders=orders)
        )
    transcript.add_steps(heading, prove_double_sums(described, None))
    transcript.methods.append(INDUCTION)


def _explanation(certificate: Certificate) -> list[str]:
    multiplier = product_tex(certificate.multiplier)
    steps = [
        "Clear the denominators. "
        + (f"Times ${multiplier}$, what" if multiplier else "What")
        + " must vanish expands to a combination, with polynomial coefficients, of these cases of "
        r"the lemmas. (A lemma may be differentiated, and $\lambda_i^a b_i$ put for each $b_i$.)",
        *(f"${terms_tex(lemma.written_out())} = 0$." for _, lemma in certificate.combination),
    ]
    if multiplier:
        steps.append(
            "The multiplier is not zero when $n$ and its indices are large, and so cancels. The "
            "other cases are limits of those, as one residue tends to 0 or to infinity."
        )
    return steps


def goals_in(difference: RationalFunction, sums: Mapping[str, AnchoredSum]) -> list[Goal]:
    """The factors of the numerator, shortest first. `sums` gives the meaning of each name."""
    variables = tuple(sums.get(name, name) for name in difference.field.names)
    polys = (factor.poly for factor, power in difference.powers.items() if power > 0)
    return [Goal(variables, poly) for poly in sorted(polys, key=len) if len(poly) > 1]
