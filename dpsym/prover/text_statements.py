"""Deciding an identity that was typed in the expression language."""

from dataclasses import dataclass

from dpsym.algebra.convert import subexpressions
from dpsym.errors import InputError, Undecided
from dpsym.language.coordinates import PEAKON
from dpsym.language.meaning import uses_k
from dpsym.language.syntax import Misplaced, Node, parse
from dpsym.proof.elementary.decision import decide
from dpsym.proof.verdict import Outcome, Transcript, attempt
from dpsym.prover.every_size import for_all_sizes
from dpsym.prover.readings import Reading, by_induction, by_orbits, each_index, read, search
from dpsym.theory.equations import Equation, equation_named


def sides_of(text: str) -> list[Node]:
    try:
        sides = parse(text)
    except Misplaced as error:
        raise error.in_text(text) from None
    if len(sides) != 2:
        raise InputError("an identity needs two sides, as in 'ddt(V(1)) == U(1)'")
    return sides


def _at_size(sides: list[Node], equation: Equation, n: int, transcript: Transcript) -> None:
    def prove(reading: Reading) -> None:
        c = reading.coordinates
        only_sums = not c.named.name_quadratics and all(
            s in c.named.pieces
            for s in subexpressions(*reading.identity.lhs, *reading.identity.rhs)
            if s.is_Symbol
        )
        decide(
            reading.explicit(), transcript, lambda: only_sums and by_orbits(reading, n, transcript)
        )
        transcript.theorems += c.theorems + ["the expansion (2.46)"] * c.named.name_quadratics
        if c.kind == PEAKON:
            transcript.methods.append("in the positions and masses, moving by (2.10)")

    if not uses_k(sides):
        each_index(sides, equation, [(n, None)], prove, transcript)
        return
    cases: list[tuple[int, int | None]] = [(n, k) for k in range(1, n + 1)]
    done = each_index(sides, equation, cases, search, transcript)
    transcript.scope = f"n={n}" if len(done) == n else f"n={n}, k={','.join(map(str, done))}"
    try:
        by_induction(read(sides, equation, None, None), transcript)
    except Undecided:
        each_index(sides, equation, cases, prove, transcript)


def decide_text(text: str, equation: Equation, n: int | None, transcript: Transcript) -> None:
    sides = sides_of(text)
    try:
        if n is None:
            for_all_sizes(sides, equation, transcript)
        else:
            _at_size(sides, equation, n, transcript)
    except Misplaced as error:
        raise error.in_text(text) from None


@dataclass(frozen=True)
class TextTask:
    text: str
    n: int | None
    equation: str

    def __call__(self) -> Outcome:
        return attempt(
            lambda log: decide_text(self.text, equation_named(self.equation), self.n, log)
        )
