"""Ties: a rule argues about a description, which must be the formula that users get."""

from collections.abc import Iterable, Iterator
from itertools import combinations

from dpsym.algebra.field import Field
from dpsym.algebra.generic import Element, symbols, total
from dpsym.errors import Undecided
from dpsym.proof.verdict import Transcript
from dpsym.theory.pieces import Piece
from dpsym.theory.sums import ExplicitSums, Family, T, U, V, W, Z
from dpsym.theory.weights import PSI

LARGEST_TIED = 3
# Where the two were taken, the description's value, and the builder's.
Comparison = tuple[str, Element, Element]


def tie(subject: str, comparisons: Iterable[Comparison], transcript: Transcript) -> None:
    """Raise `Undecided` unless each description equals its builder, as a rational function."""
    step = f"Tie to the builders: {subject}."
    if step in transcript.steps:
        return
    for where, described, built in comparisons:
        difference = described - built
        if not getattr(difference, "is_zero", difference == 0):
            raise Undecided(f"the tie to the builders fails at {where}: it is false that {subject}")
    transcript.steps.append(step)


def small_cases(field: Field) -> Iterator[ExplicitSums]:
    """The builder of the sums for each small n, in free eigenvalues and residues."""
    for n in range(1, LARGEST_TIED + 1):
        yield ExplicitSums(symbols(field, "lambda", n), symbols(field, "b", n))


def _described(family: Family, k: int, order: int, data: ExplicitSums) -> Element:
    """The sum as the rules take it, spelled out without the code that is being checked."""
    (difference, plus), terms = family.pair, []
    for subset in combinations(zip(data.eigenvalues, data.residues), k) if k >= 0 else ():
        term = total(1 / x for x, _ in subset) ** order
        for x, b in subset:
            term = term * x**family.power * b
        for (x, _), (y, _) in combinations(subset, 2):
            term = term * (x - y) ** difference * (x + y) ** plus
        terms.append(term)
    return total(terms)


def _comparisons(family: Family, order: int) -> Iterator[Comparison]:
    field = Field()
    low, high = (Family(family.pair, family.power + shift) for shift in (0, 1))
    for data in small_cases(field):
        for k in range(-1, data.n + 2):
            described = _described(low, k, order, data)
            if family.quadratic:
                described = described * _described(high, k, 0, data)
                described -= _described(low, k + 1, 0, data) * _described(high, k - 1, 0, data)
            yield f"n = {data.n}, k = {k}", described, Piece(family, k, order).explicit(data, field)


def tie_sums(pieces: Iterable[tuple[Family, int]], transcript: Transcript) -> None:
    """Tie each family, with its order of derivative. A quadratic one has the order 0."""
    for family, order in sorted(set(pieces)):
        subject = f"${sum_tex(family, 'k', order)}$ is as described for $n \\le {LARGEST_TIED}$"
        tie(subject, _comparisons(family, order), transcript)


def sum_tex(family: Family, index: str, order: int = 0) -> str:
    """As the steps of a proof write it, such as U_{k+1} or F^{[2]}_k."""
    if family in (T, U, V, W, Z):
        letter, power = family.stem, ""
    else:
        letter = "W" if family.quadratic else "F" if family.pair == PSI else "E"
        power = f"^{{[{family.power}]}}"
    dotted = (letter, rf"\dot{{{letter}}}", rf"\ddot{{{letter}}}")
    head = dotted[order] if order < len(dotted) else rf"\partial_t^{order} {letter}"
    return head + power + (f"_{index}" if len(index) == 1 else f"_{{{index}}}")
