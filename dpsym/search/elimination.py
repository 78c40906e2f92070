"""Finding a certificate: choosing rules under which a goal is quickly reduced to zero."""

import random
from collections.abc import Sequence
from contextlib import suppress
from math import prod

from dpsym import limits
from dpsym.errors import Undecided
from dpsym.proof.all_n.anchored import FIRST, LAST, AnchoredSum, Goal, PolynomialRing, Variable
from dpsym.proof.all_n.certificates import Certificate, Lemma
from dpsym.search.modular import PRIME
from dpsym.search.rankings import about_the_middle, from_the_ends, lattice_of
from dpsym.search.reduction import Reduction, consequences
from dpsym.search.rules import Rules

# Every choice of rules is tried up to this many terms, before the best is taken further.
_FEW_TERMS = 10_000


class NoCertificate(Undecided):
    """The goal does not follow from the lemmas, which most likely means that it is false."""

    def __init__(self, reason: str = "this does not follow from the relations between the sums"):
        super().__init__(reason)


def _vanishes(goal: Goal, rules: Rules) -> bool:
    known: dict[Variable, int] = dict(rules.points(goal.sums, 1)[0].items())
    generator = random.Random(1)
    values = [known.get(v) or generator.randrange(PRIME) for v in goal.variables]
    terms = (
        int(c) * prod(pow(value, int(e), PRIME) for value, e in zip(values, powers) if e)
        for powers, c in goal.poly.terms()
    )
    return sum(terms) % PRIME == 0


def _promising_rules(goal: Goal) -> list[Rules]:
    """Those under which the goal vanishes at a random point, the most economical first."""
    choices = [Rules(rankings, consequences) for rankings in about_the_middle(goal.sums)]
    promising = [rules for rules in choices if _vanishes(goal, rules)]
    if not promising:
        ends = Rules(from_the_ends(goal.sums), consequences)
        return [ends] if _vanishes(goal, ends) else []
    return sorted(promising, key=lambda r: sum(r[s] is not None for s in r.reached_from(goal.sums)))


def seems_zero(goal: Goal) -> bool:
    return bool(_promising_rules(goal))


def _as_its_own_lemma(goal: Goal) -> Certificate | None:
    """Rule 2 may prove a bilinear goal directly."""
    (anchor, _), *others = set(map(lattice_of, goal.sums))
    if others or anchor in (FIRST, LAST) or len(goal.sums) < len(goal.used):
        return None
    if any(len(factors) != 2 for _, factors in goal.terms):
        return None
    relation = tuple(
        (c, f._replace(anchor="k"), g._replace(anchor="k")) for c, (f, g) in goal.terms
    )
    ring = PolynomialRing(goal.sums)
    combination = ((ring.context.constant(1), Lemma(relation, anchor)),)
    return Certificate(ring.variables, ring.of(goal.terms), (), combination)


def _eliminated(goal: Goal, rules: Rules, most_terms: int) -> Certificate:
    work = Reduction(goal, rules, most_terms)
    work.run()
    if not work.remainder.is_zero():
        raise NoCertificate
    return work.certificate()


def find_certificate(goal: Goal) -> Certificate:
    """Raises `Undecided` if there is none, or if the search outgrows its limits."""
    promising = _promising_rules(goal)
    if not promising:
        raise NoCertificate
    for rules in promising:
        with suppress(Undecided):
            return _eliminated(goal, rules, _FEW_TERMS)
    return _as_its_own_lemma(goal) or _eliminated(goal, promising[0], limits.SEARCH_TERMS)


def random_points(sums: Sequence[AnchoredSum], count: int) -> list[dict[AnchoredSum, int]]:
    """Values modulo the prime that obey every relation, at the ends too."""
    return Rules(from_the_ends(sums), consequences).points(sums, count)
