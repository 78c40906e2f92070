"""Rules: consequences of the lemmas that give one sum through sums of lower rank."""

import random
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from math import prod
from typing import NamedTuple

from dpsym import limits
from dpsym.algebra.allowance import spend
from dpsym.errors import Undecided
from dpsym.proof.all_n.anchored import FIRST, LAST, AnchoredSum, Terms, sums_in
from dpsym.proof.all_n.certificates import Lemma
from dpsym.search.modular import PRIME
from dpsym.search.rankings import Rankings, lattice_of
from dpsym.theory.weights import Pair


def collected(terms: Terms) -> Terms:
    """With like terms added, and the sums that are plainly 0 or 1 put in."""
    constants: dict[tuple[AnchoredSum, ...], int] = defaultdict(int)
    for constant, factors in terms:
        if all(factor.constant != 0 for factor in factors):
            constants[tuple(sorted(f for f in factors if f.constant is None))] += constant
    return [(constant, factors) for factors, constant in constants.items() if constant]


class Consequence(NamedTuple):
    """A polynomial that is zero, since it is the sum of cofactor * lemma over its `parts`."""

    terms: Terms
    parts: Sequence[tuple[Terms, Lemma]]

    @classmethod
    def of(cls, lemma: Lemma) -> "Consequence":
        return cls(collected(lemma.written_out()), [([(1, ())], lemma)])

    def placed(self, anchor: str, shift: int, power: int) -> "Consequence":
        def place(terms: Terms) -> Terms:
            return collected(
                [
                    (c, tuple(f.moved(shift, power)._replace(anchor=anchor) for f in factors))
                    for c, factors in terms
                ]
            )

        parts = [
            (
                place(cofactor),
                old._replace(anchor=anchor, shift=old.shift + shift, power=old.power + power),
            )
            for cofactor, old in self.parts
        ]
        return Consequence(place(self.terms), parts)


class Rule(NamedTuple):
    """A consequence sign * divisors * leader + rest, whose divisors may stand in a multiplier."""

    consequence: Consequence
    sign: int
    divisors: Counter[AnchoredSum]
    rest: Terms


def _as_divisors(initial: Terms) -> tuple[int, Counter[AnchoredSum]] | None:
    """The polynomial as a sign and a product of undifferentiated sums, one of which may be W."""
    common = Counter(initial[0][1])
    for _, factors in initial:
        common &= Counter(factors)
    left = sorted((c, tuple((Counter(factors) - common).elements())) for c, factors in initial)
    if any(factor.order for factor in sums_in(initial)):
        return None
    if left in ([(1, ())], [(-1, ())]):
        return left[0][0], common
    for each in sums_in(left):
        quadratic = each._replace(family=each.family._replace(quadratic=True))
        for sign in (1, -1):
            if left == sorted((sign * c, f) for c, f in collected(quadratic.written_out())):
                return sign, common + Counter([quadratic])
    return None


def _solved_for(leader: AnchoredSum, consequence: Consequence) -> Rule | None:
    holding = [(c, factors) for c, factors in consequence.terms if leader in factors]
    if not holding or any(factors.count(leader) > 1 for _, factors in holding):
        return None
    found = _as_divisors([(c, tuple(f for f in factors if f != leader)) for c, factors in holding])
    rest = [term for term in consequence.terms if leader not in term[1]]
    return found and Rule(consequence, *found, rest)


def _of_order(known: Sequence[Consequence], order: int) -> Iterator[Consequence]:
    """Those whose highest derivative has this order, once single lemmas are differentiated.

    Lower relations come first, for the derivative of an identity is then reduced as it was.
    """

    def highest(each: Consequence) -> int:
        return max(factor.order for factor in sums_in(each.terms))

    for each in sorted(known, key=lambda each: (highest(each), len(each.terms))):
        if highest(each) == order:
            yield each
        elif 0 < highest(each) < order and len(each.parts) == 1:
            yield Consequence.of(each.parts[0][1]._replace(order=order - highest(each)))


class Rules:
    """The rule for each sum under some rankings, from consequences that hold at every k."""

    def __init__(self, rankings: Rankings, known: Callable[[Pair], Sequence[Consequence]]) -> None:
        self._rankings = rankings
        self._known = known
        self._rules: dict[AnchoredSum, Rule | None] = {}

    def rank(self, each: AnchoredSum) -> tuple[int, int, int]:
        return self._rankings[lattice_of(each)].rank(each)

    def __getitem__(self, leader: AnchoredSum) -> Rule | None:
        """None for a sum that is left free."""
        if leader not in self._rules:
            rules = (_solved_for(leader, each) for each in self._led_by(leader))
            self._rules[leader] = next(filter(None, rules), None)
        return self._rules[leader]

    def _led_by(self, leader: AnchoredSum) -> Iterator[Consequence]:
        """The consequences in which the leader ranks highest."""
        for known in _of_order(self._known(leader.family.pair), leader.order):
            sums = dict.fromkeys(sums_in(known.terms))
            for match in (each for each in sums if each.order == leader.order):
                move = leader.offset - match.offset, leader.family.power - match.family.power
                is_at_an_end = leader.anchor in (FIRST, LAST)
                if is_at_an_end or self._leads(leader, (each.moved(*move) for each in sums)):
                    placed = known.placed(leader.anchor, *move)
                    if self._leads(leader, sums_in(placed.terms)):
                        yield placed

    def _leads(self, leader: AnchoredSum, sums: Iterable[AnchoredSum]) -> bool:
        rank = self._rankings[lattice_of(leader)].rank
        top = rank(leader)
        return all(rank(each) <= top for each in sums)

    def reached_from(self, sums: Iterable[AnchoredSum]) -> list[AnchoredSum]:
        """These sums and all that their rules bring in, lowest first."""
        reached = dict.fromkeys(sums)
        waiting = list(reached)
        while waiting:
            spend(1)
            rule = self[waiting.pop()]
            new = [s for s in sums_in(rule.consequence.terms) if s not in reached] if rule else []
            waiting += dict.fromkeys(new)
            reached |= dict.fromkeys(new)
            if len(reached) > limits.SEARCH_RULES:
                raise Undecided("the indices are too far apart for the search for a certificate")
        return sorted(reached, key=self.rank)

    def points(self, sums: Iterable[AnchoredSum], count: int) -> list[dict[AnchoredSum, int]]:
        """Random values modulo the prime that obey the rules."""
        generator, reached = random.Random(0), self.reached_from(sums)
        points: list[dict[AnchoredSum, int]] = [{} for _ in range(count)]
        for each in reached:
            rule = self[each]
            divisors = (
                [collected(d.written_out()) for d in rule.divisors.elements()] if rule else []
            )
            for point in points:
                if rule is None:
                    point[each] = generator.randrange(1, PRIME)
                    continue
                initial = rule.sign * prod(value_at(divisor, point) for divisor in divisors)
                point[each] = -value_at(rule.rest, point) * pow(initial, -1, PRIME) % PRIME
        return points


def value_at(terms: Terms, point: Mapping[AnchoredSum, int]) -> int:
    return sum(c * prod(point[f] for f in factors) for c, factors in terms) % PRIME
