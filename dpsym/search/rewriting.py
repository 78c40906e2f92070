"""Guessing other ways to write a rational function of the sums, with few terms."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain, islice, product
from math import prod
from typing import TypeAlias

from dpsym.errors import Undecided
from dpsym.proof.all_n.anchored import AnchoredSum, Terms, sums_in
from dpsym.search.elimination import random_points
from dpsym.search.modular import PRIME, SPARE_POINTS, dependencies
from dpsym.search.monomials import Grade, Monomial, Window, complexity, grade
from dpsym.search.rankings import Lattice, lattice_of
from dpsym.search.rules import collected, value_at
from dpsym.theory.sums import W, Z

Combination: TypeAlias = dict[Monomial, Fraction]
MOST_CANDIDATES = 250
# How far each search reaches past the given sums: in index and power, and in derivatives.
REACHES = ((0, 0), (1, 0), (1, 1), (2, 1))


def _candidates(
    numerator: Terms, divisors: Sequence[Terms], reach: tuple[int, int]
) -> list[Monomial]:
    """Products with the grade of a term of the quotient, in each lattice."""
    lattices = defaultdict(list)
    for each in sums_in([*numerator, *chain(*divisors)]):
        lattices[lattice_of(each)].append(each)
    windows = {
        lattice: Window.around(sums, *reach)._replace(quadratics=(W, Z))
        for lattice, sums in lattices.items()
    }

    def grade_in(lattice: Lattice, factors: Monomial) -> Grade:
        below = (each for divisor in divisors for each in divisor[0][1])
        above, under = (
            grade(f for f in part if lattice_of(f) == lattice) for part in (factors, below)
        )
        return above.plus(under, -1)

    found: set[Monomial] = set()
    for wanted in {tuple(grade_in(at, factors) for at in windows) for _, factors in numerator}:
        parts = (
            islice(window.monomials(own), MOST_CANDIDATES + 1)
            for window, own in zip(windows.values(), wanted)
        )
        found.update(tuple(chain(*each)) for each in islice(product(*parts), MOST_CANDIDATES + 1))
        if len(found) > MOST_CANDIDATES:
            raise Undecided("there are too many products of the sums to search")
    return sorted(found, key=lambda monomial: (complexity(monomial), monomial))


def _rows(
    numerator: Terms, divisors: Sequence[Terms], candidates: list[Monomial]
) -> list[list[int]]:
    """The values of the candidates at random points, each with that of the quotient last."""
    atoms = {each: collected(each.written_out()) for each in set(chain(*candidates))}
    sums = sums_in([*numerator, *chain(*divisors), *chain(*atoms.values())])
    rows = []
    for point in random_points(sorted(set(sums)), len(candidates) + 1 + SPARE_POINTS):
        values: dict[AnchoredSum, int] = {each: value_at(t, point) for each, t in atoms.items()}
        below = prod(value_at(divisor, point) for divisor in divisors) % PRIME
        if not below:
            raise Undecided("a denominator is zero")
        row = [prod(map(values.__getitem__, monomial)) % PRIME for monomial in candidates]
        rows.append([*row, value_at(numerator, point) * pow(below, -1, PRIME) % PRIME])
    return rows


def _short_lists(rows: list[list[int]]) -> Iterator[list[int]]:
    """The single candidates and the pairs that give the quotient, by their slopes beside it."""
    *candidates, (first, second, third) = zip(*rows[:3])
    slopes = defaultdict(list)
    for place, (a, b, c) in enumerate(candidates):
        run, rise = (b * first - a * second) % PRIME, (c * first - a * third) % PRIME
        if run:
            slopes[rise * pow(run, -1, PRIME) % PRIME].append(place)
        else:
            yield [place]
    yield from (places for places in slopes.values() if len(places) > 1)


def rewritings(
    numerator: Terms, divisors: Sequence[Terms], reach: tuple[int, int]
) -> Iterator[Combination]:
    """Polynomials that seem to equal the numerator over the divisors. Some may repeat."""
    candidates = _candidates(numerator, divisors, reach)
    rows = _rows(numerator, divisors, candidates)

    def solved(places: Sequence[int]) -> dict[int, Fraction] | None:
        chosen = [[row[i] for i in (*places, -1)] for row in rows[: len(places) + 1 + SPARE_POINTS]]
        found = dependencies(chosen).get(len(places))
        return None if found is None else {places[i]: c for i, c in found.items()}

    everything = range(len(candidates))
    simplest = solved(everything)
    if simplest is None:
        return
    linear = [i for i in everything if not any(f.family.quadratic for f in candidates[i])]
    # Leaving out one term of a solution forces another solution.
    without = ([i for i in everything if i != left_out] for left_out in list(simplest)[:4])
    others = (*_short_lists(rows), linear, *without) if simplest else ()
    for found in (simplest, *map(solved, others)):
        if found is not None:
            yield {candidates[i]: c for i, c in sorted(found.items())}
