"""Deciding a typed identity for every n."""

from dpsym.errors import Undecided
from dpsym.language.meaning import uses_k
from dpsym.language.syntax import Node
from dpsym.proof.verdict import Transcript
from dpsym.prover.readings import by_induction, by_orbits, each_index, read, search
from dpsym.theory.equations import Equation

# The sizes at which a statement for all n is tried, before a proof and after a failed one.
_SEARCHED_FIRST, _SEARCHED_AFTER_FAILURE = range(1, 7), range(7, 9)


def _search_sizes(
    sides: list[Node], equation: Equation, sizes: range, transcript: Transcript
) -> None:
    cases: list[tuple[int, int | None]] = [(n, None) for n in sizes]
    if uses_k(sides):
        # The ends k = 0 and k = n + 1 come last, since a counterexample between them says more.
        cases = [(n, k) for n in sizes for k in range(1, n + 1)]
        cases += [(n, k) for n in sizes for k in (0, n + 1)]
    each_index(sides, equation, cases, search, transcript)


def for_all_sizes(sides: list[Node], equation: Equation, transcript: Transcript) -> None:
    _search_sizes(sides, equation, _SEARCHED_FIRST, transcript)
    reading = read(sides, equation, None, None)
    try:
        if uses_k(sides):
            by_induction(reading, transcript)
        elif not by_orbits(reading, None, transcript):
            raise Undecided("the coefficient of a monomial in the b's is not zero")
    except Undecided:
        _search_sizes(sides, equation, _SEARCHED_AFTER_FAILURE, transcript)
        raise
