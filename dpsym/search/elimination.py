"""Eliminating sums from a goal by the rules, and keeping the books that make a certificate."""

import random
from collections import Counter
from collections.abc import Sequence
from functools import cache
from math import prod
from typing import NamedTuple

from dpsym.algebra.allowance import spend
from dpsym.errors import Undecided
from dpsym.proof.all_n.anchored import AnchoredSum, Goal, Poly, PolynomialRing, Terms, sums_in
from dpsym.proof.all_n.certificates import Certificate, Lemma
from dpsym.search.modular import PRIME
from dpsym.search.rankings import centred, lattice_of, rankings_for
from dpsym.search.relations import relations
from dpsym.search.rules import Consequence, Rule, Rules, value_at
from dpsym.theory.weights import Pair

# The most terms that a polynomial may have on the way to a certificate.
MOST_TERMS = 200_000


class NoCertificate(Undecided):
    """The goal does not follow from the lemmas, which most likely means that it is false."""

    def __init__(self, reason: str = "this does not follow from the relations between the sums"):
        super().__init__(reason)


class _Step(NamedTuple):
    """The goal holds quotient * consequence * (the product of these powers of divisors)."""

    quotient: Poly
    consequence: Consequence
    powers: Counter[AnchoredSum]


class _Elimination:
    """At all times the goal is the total of the steps, plus `remainder` times `powers`.

    Powers may be negative, and the multiplier clears those.
    """

    def __init__(self, goal: Goal, rules: Rules) -> None:
        self._rules = rules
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
        _check_size(self.remainder)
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
            scaled = _check_size(scale * step.quotient)
            for cofactor, lemma in step.consequence.parts:
                cofactors[lemma] = cofactors.get(lemma, 0) + scaled * self.ring.of(cofactor)
        combination = tuple((c, lemma) for lemma, c in cofactors.items() if not c.is_zero())
        return Certificate(
            self.ring.variables, self.goal, tuple(sorted(multiplier.items())), combination
        )

    def terms_of(self, poly: Poly) -> Terms:
        sums = [v for v in self.ring.variables if isinstance(v, AnchoredSum)]
        return [
            (int(c), tuple(each for each, e in zip(sums, powers) for _ in range(e)))
            for powers, c in poly.terms()
        ]


def _check_size(poly: Poly) -> Poly:
    if len(poly) > MOST_TERMS:
        raise Undecided(f"the search for a certificate passed its limit of {MOST_TERMS} terms")
    return poly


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
    work = _Elimination(Goal.of(found.terms), rules)
    work.run(stop_at_free=True)
    certificate = work.certificate()
    multiplier = work.ring.of_product(certificate.multiplier)
    parts = [
        (multiplier, found.parts[0][1]),
        *((-c, lemma) for c, lemma in certificate.combination),
    ]
    left = sum(cofactor * work.ring.of(lemma.written_out()) for cofactor, lemma in parts)
    return Consequence(work.terms_of(left), [(work.terms_of(c), lemma) for c, lemma in parts])


def _vanishes(goal: Goal, rules: Rules) -> bool:
    (point,), generator = rules.points(goal.sums, 1), random.Random(1)
    values = [point.get(v) or generator.randrange(PRIME) for v in goal.variables]
    terms = (
        int(c) * prod(pow(value, int(e), PRIME) for value, e in zip(values, powers) if e)
        for powers, c in goal.poly.terms()
    )
    return sum(terms) % PRIME == 0


def _promising_rules(goal: Goal) -> list[Rules]:
    """Those under which the goal vanishes at a random point, the most economical first."""
    choices = [Rules(rankings, consequences) for rankings in rankings_for(goal.sums)]
    promising = [rules for rules in choices if _vanishes(goal, rules)]
    return sorted(promising, key=lambda r: sum(r[s] is not None for s in r.reached_from(goal.sums)))


def seems_zero(goal: Goal) -> bool:
    return bool(_promising_rules(goal))


def find_certificate(goal: Goal) -> Certificate:
    """Raises `Undecided` if there is none, or if the search outgrows its limits."""
    failure: Undecided = NoCertificate()
    for rules in _promising_rules(goal):
        work = _Elimination(goal, rules)
        try:
            work.run()
            if work.remainder.is_zero():
                return work.certificate()
        except Undecided as error:
            failure = error
    raise failure


def random_points(sums: Sequence[AnchoredSum], count: int) -> list[dict[AnchoredSum, int]]:
    """Values modulo the prime that obey every relation, at the ends too."""
    *_, rankings = rankings_for(sums)
    return Rules(rankings, consequences).points(sums, count)
