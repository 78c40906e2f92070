"""Reducing a goal by the rules, and keeping the books that make a certificate."""

from collections import Counter
from functools import cache
from typing import NamedTuple

from dpsym import limits
from dpsym.algebra.allowance import spend
from dpsym.errors import Undecided
from dpsym.proof.all_n.anchored import AnchoredSum, Goal, Poly, PolynomialRing, Terms, sums_in
from dpsym.proof.all_n.certificates import Certificate, Lemma
from dpsym.search.rankings import centred, lattice_of
from dpsym.search.relations import relations
from dpsym.search.rules import Consequence, Rule, Rules, value_at
from dpsym.theory.weights import Pair


class _Step(NamedTuple):
    """The goal holds quotient * consequence * (the product of these powers of divisors)."""

    quotient: Poly
    consequence: Consequence
    powers: Counter[AnchoredSum]


class Reduction:
    """At all times the goal is the total of the steps, plus `remainder` times `powers`.

    Powers may be negative, and the multiplier clears those.
    """

    def __init__(self, goal: Goal, rules: Rules, most_terms: int = limits.SEARCH_TERMS) -> None:
        self._rules = rules
        self._most_terms = most_terms
        self._sums = rules.reached_from(goal.sums)
        used = (rules[each] for each in self._sums)
        parts = (part for rule in used if rule for part in rule.consequence.parts)
        cancelling = [s for c, lemma in parts for s in sums_in([*c, *lemma.written_out()])]
        self.ring = PolynomialRing([*reversed(self._sums), *goal.used, *cancelling])
        self.goal = self.remainder = self.ring.embed(goal.poly, goal.variables)
        self._powers: Counter[AnchoredSum] = Counter()
        self._steps: list[_Step] = []

    def run(self, stop_at_free: bool = False) -> None:
        """Eliminate each sum that has a rule, from the highest down."""
        for place, leader in enumerate(reversed(self._sums)):
            rule = self._rules[leader]
            if rule is None and stop_at_free and self.remainder.degrees()[place] > 0:
                return
            while rule and (degree := self.remainder.degrees()[place]) > 0:
                self._lower(self.ring.generators[leader], int(degree), rule)

    def _lower(self, leader: Poly, degree: int, rule: Rule) -> None:
        """Cancel the terms with the highest power of the leader."""
        quotient = rule.sign * (self.remainder // leader**degree)
        for divisor in rule.divisors.elements():
            factor = self.ring.of(divisor.written_out())
            part, left = divmod(quotient, factor)
            if left.is_zero():
                quotient = part
            else:
                self.remainder *= factor
                self._powers[divisor] -= 1
        quotient *= leader ** (degree - 1)
        spend(len(quotient) * len(rule.consequence.terms))
        self.remainder -= quotient * self.ring.of(rule.consequence.terms)
        self._steps.append(_Step(quotient, rule.consequence, self._powers.copy()))
        self._check_size(len(self.remainder))
        self._cancel()

    def _cancel(self) -> None:
        for divisor in [d for d, power in self._powers.items() if power < 0]:
            factor = self.ring.of(divisor.written_out())
            while self._powers[divisor] < 0 and not self.remainder.is_zero():
                part, left = divmod(self.remainder, factor)
                if not left.is_zero():
                    break
                self.remainder = part
                self._powers[divisor] += 1

    def certificate(self) -> Certificate:
        """It is valid if the remainder is zero."""
        multiplier: Counter[AnchoredSum] = Counter()
        for step in self._steps:
            multiplier |= -step.powers
        cofactors: dict[Lemma, Poly] = {}
        for step in self._steps:
            scale = self.ring.of_product((d, e + step.powers[d]) for d, e in multiplier.items())
            spend(len(scale) * len(step.quotient))
            scaled = scale * step.quotient
            self._check_size(len(scaled))
            for cofactor, lemma in step.consequence.parts:
                cofactors[lemma] = cofactors.get(lemma, 0) + scaled * self.ring.of(cofactor)
        cofactors = {lemma: c for lemma, c in cofactors.items() if not c.is_zero()}
        for divisor in list(multiplier.elements()):
            factor = self.ring.of(divisor.written_out())
            if all((c % factor).is_zero() for c in cofactors.values()):
                cofactors = {lemma: c / factor for lemma, c in cofactors.items()}
                multiplier -= Counter([divisor])
        combination = tuple((c, lemma) for lemma, c in cofactors.items())
        return Certificate(
            self.ring.variables, self.goal, tuple(sorted(multiplier.items())), combination
        )

    def _check_size(self, terms: int) -> None:
        if terms > self._most_terms:
            raise Undecided(f"the search passed its limit of {limits.SEARCH_TERMS} terms")


@cache
def consequences(pair: Pair) -> list[Consequence]:
    """The relations that do not follow from simpler ones, each also reduced by those."""
    known: list[Consequence] = []
    for relation in relations(pair):
        known += _news(Consequence.of(Lemma(relation)), known)
    return known


def _news(found: Consequence, known: list[Consequence]) -> list[Consequence]:
    sums = sums_in(found.terms)
    rules = Rules({lattice_of(sums[0]): centred(sums)}, lambda _: known)
    if not value_at(found.terms, rules.points(sums, 1)[0]):
        return []
    is_reducible = rules[max(sums, key=rules.rank)] is not None
    return [found, _reduced(found, rules)] if is_reducible else [found]


def _reduced(found: Consequence, rules: Rules) -> Consequence:
    work = Reduction(Goal.of(found.terms), rules)
    work.run(stop_at_free=True)
    certificate = work.certificate()
    multiplier = work.ring.of_product(certificate.multiplier)
    parts = [
        (multiplier, found.parts[0][1]),
        *((-c, lemma) for c, lemma in certificate.combination),
    ]
    left = sum(cofactor * work.ring.of(lemma.written_out()) for cofactor, lemma in parts)

    def terms(poly: Poly) -> Terms:
        return Goal(work.ring.variables, poly).terms

    return Consequence(terms(left), [(terms(c), lemma) for c, lemma in parts])
