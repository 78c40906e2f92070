"""Finding the antidifference of a rational function of the sums, by linear algebra."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm, prod
from typing import NamedTuple

from dpsym.proof.all_n.anchored import AnchoredSum, Terms, sums_in
from dpsym.search.elimination import random_points
from dpsym.search.modular import PRIME, SPARE_POINTS, dependencies
from dpsym.search.monomials import Grade, Monomial, Window, complexity, grade
from dpsym.search.rules import collected, value_at

MOST_CANDIDATES = 600


class Quotient(NamedTuple):
    """The denominator is the scale times its factors, which are listed as often as they occur."""

    scale: int
    numerator: Terms
    denominator: list[Terms]


def _lowered(terms: Terms, shift: int = 1) -> Terms:
    return collected([(c, tuple(f.moved(-shift) for f in factors)) for c, factors in terms])


def _up_to_sign(terms: Terms) -> list[tuple[Monomial, int]]:
    ordered = sorted((factors, c) for c, factors in collected(terms))
    return [(factors, c if ordered[0][1] > 0 else -c) for factors, c in ordered]


def _denominator(factors: Sequence[Terms]) -> list[Terms]:
    """The factors that occur together with their value at the index before."""
    available, chosen = [_up_to_sign(factor) for factor in factors], []
    for factor in factors:
        if (before := _up_to_sign(_lowered(factor))) in available:
            available.remove(before)
            chosen.append(factor)
    return chosen


def _grade_of(factors: Sequence[Terms]) -> Grade:
    return grade(each for factor in factors for each in factor[0][1])


def _candidates(
    numerator: Terms, below: Sequence[Terms], kept: Sequence[Terms], margin: int
) -> list[Monomial]:
    sums = sums_in([*numerator, *(term for factor in below for term in factor)])
    window = Window.around(sums, margin, more_orders=margin)
    wanted = {
        grade(factors)
        .plus(_grade_of([_lowered(f, shift) for f in below]), -1)
        .plus(_grade_of(kept))
        for shift in range(len(window.offsets))
        for _, factors in _lowered(numerator, shift)
    }
    return sorted({m for each in wanted for m in window.monomials(each)}, key=complexity)


def antidifference(numerator: Terms, below: Sequence[Terms]) -> Quotient | None:
    """A guess at G with G(k) - G(k-1) = numerator / (the product of the factors below)."""
    kept = _denominator(below)
    for margin in (0, 1):
        candidates = _candidates(numerator, below, kept, margin)
        if 0 < len(candidates) <= MOST_CANDIDATES and (
            found := _solved(numerator, below, kept, candidates)
        ):
            scale = lcm(*(c.denominator for c in found.values()))
            return Quotient(scale, [(int(c * scale), m) for m, c in found.items()], kept)
    return None


def _solved(
    numerator: Terms, below: Sequence[Terms], kept: Sequence[Terms], candidates: list[Monomial]
) -> dict[Monomial, Fraction]:
    now: list[Terms] = [[(1, monomial)] for monomial in candidates]
    before, kept_before = [*map(_lowered, now)], [*map(_lowered, kept)]
    sums = [each for terms in (numerator, *below, *now, *before) for each in sums_in(terms)]

    def row(point: dict[AnchoredSum, int]) -> list[int]:
        over, over_before, over_all = (
            pow(prod(value_at(factor, point) for factor in factors), -1, PRIME)
            for factors in (kept, kept_before, below)
        )
        changes = (
            value_at(new, point) * over - value_at(old, point) * over_before
            for new, old in zip(now, before)
        )
        return [value % PRIME for value in (*changes, value_at(numerator, point) * over_all)]

    points = random_points(list(dict.fromkeys(sums)), len(candidates) + 1 + SPARE_POINTS)
    combination = dependencies([*map(row, points)]).get(len(candidates), {})
    return {candidates[place]: c for place, c in combination.items()}
