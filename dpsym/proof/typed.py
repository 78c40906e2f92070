"""Deciding an identity that was typed in the expression language."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import sympy

from dpsym.algebra.convert import SYMBOLIC, Bridge, inserted, subexpressions
from dpsym.errors import InputError, Undecided
from dpsym.language.coordinates import PEAKON, SPECTRAL, Coordinates
from dpsym.language.meaning import OutOfRange, Reader, coordinates_for, systems_in, uses_k
from dpsym.language.syntax import Misplaced, Node, parse
from dpsym.proof import orbits
from dpsym.proof.general.obligations import COEFFICIENTS, INDUCTION
from dpsym.proof.general.products import double_sums, prove_double_sums
from dpsym.proof.identity import Identity, Trial, ZeroDenominator, decide, difference
from dpsym.proof.obligations import EXACT
from dpsym.proof.outcome import Refuted, Transcript
from dpsym.theory.equations import Equation
from dpsym.theory.pieces import Monomials, monomials

# The sizes at which a statement for all n is tried, before a proof and after a failed one.
_SEARCHED_FIRST, _SEARCHED_AFTER_FAILURE = range(1, 7), range(7, 9)


class Reading(NamedTuple):
    """An identity with its symmetric functions still named."""

    identity: Identity
    coordinates: Coordinates

    def explicit(self) -> Identity:
        c = self.coordinates

        def written_out(values: list[sympy.Expr]) -> list[sympy.Expr]:
            used = (node for node in subexpressions(*values) if node in c.named.pieces)
            return inserted(
                values, {node: c.named.pieces[node].explicit(c.sums, SYMBOLIC) for node in used}
            )

        return self.identity._replace(hypotheses=c.hypotheses()).mapped(written_out)

    def factors(self) -> Iterator[list[Monomials]]:
        """For each entry that is not plainly zero, the factors made of named sums alone."""
        pieces = self.coordinates.named.pieces | self.coordinates.generic.pieces
        for sides in zip(self.identity.lhs, self.identity.rhs):
            bridge = Bridge()
            value = bridge.to_field(difference(*sides)).factored()
            variables = [pieces.get(meaning) for meaning in bridge.meanings]
            polys = sorted(
                (f.poly for f, power in value.powers.items() if power > 0),
                key=lambda p: p.total_degree(),
            )
            pure = [
                p for p in polys if all(piece or d <= 0 for piece, d in zip(variables, p.degrees()))
            ]
            if not value.is_zero:
                yield [monomials(poly, variables) for poly in pure if len(poly) > 1]


def sides_of(text: str) -> list[Node]:
    try:
        sides = parse(text)
    except Misplaced as error:
        raise error.in_text(text) from None
    if len(sides) != 2:
        raise InputError("an identity needs two sides, as in 'ddt(V(1)) == U(1)'")
    return sides


def _read(sides: list[Node], equation: Equation, n: int | None, k: int | None) -> Reading:
    # Novikov's closed forms have roots, which need W and Z in their plainly positive form.
    has_roots = equation.power > 1 and {PEAKON, SPECTRAL} <= systems_in(sides)
    kind = coordinates_for(sides, closed_forms=False)
    reader = Reader(Coordinates(kind, n, equation, name_quadratics=has_roots), k)
    lhs, rhs = ([*side] if side.is_Matrix else [side] for side in reader.sides(sides))
    return Reading(Identity(lhs, rhs, divisors=reader.divisors), reader.coordinates)


def _each_index(
    sides: list[Node],
    equation: Equation,
    cases: list[tuple[int, int | None]],
    action: Callable[[Reading], Any],
    transcript: Transcript,
) -> list[int | None]:
    """Run the action on each (n, k) at which the identity has a meaning, and list those k."""
    done, skipped = [], []
    for n, k in cases:
        try:
            action(_read(sides, equation, n, k))
        except (OutOfRange, ZeroDenominator) as error:
            skipped.append(error)
        except Refuted:
            transcript.scope = f"n={n}" if k is None else f"n={n}, k={k}"
            raise
        else:
            done.append(k)
    if not done:
        raise skipped[-1]
    return done


def _search(reading: Reading) -> None:
    Trial(reading.explicit()).search(3)


def _by_orbits(reading: Reading, n: int | None, transcript: Transcript) -> bool:
    """With n None, for all n: a monomial of degree d in the b's involves at most d indices."""

    def vanishes(terms: Monomials) -> bool:
        return orbits.vanishes(terms, n or max(orbits.degree_in_b(pieces) for _, pieces in terms))

    entries = list(reading.factors())
    if not all(any(map(vanishes, factors)) for factors in entries):
        return False
    transcript.methods.append(COEFFICIENTS if entries else EXACT)
    transcript.steps.append(
        "Each coefficient of a monomial in the b's is zero."
        if entries
        else "The two sides expand to the same."
    )
    return True


def _by_induction(reading: Reading, transcript: Transcript) -> None:
    steps, methods = [], []
    for factors in reading.factors():
        failure = Undecided(
            "form: the difference of the sides is not made of U, V and their relatives alone"
        )
        for terms in factors:
            try:
                steps += prove_double_sums(double_sums(terms), None)
                methods.append(INDUCTION)
                break
            except Undecided as error:
                failure = error
        else:
            raise failure
    transcript.methods += methods or [EXACT]
    transcript.steps += steps or ["The two sides expand to the same."]


def _at_size(sides: list[Node], equation: Equation, n: int, transcript: Transcript) -> None:
    def prove(reading: Reading) -> None:
        c = reading.coordinates
        only_sums = not c.named.name_quadratics and all(
            s in c.named.pieces
            for s in subexpressions(*reading.identity.lhs, *reading.identity.rhs)
            if s.is_Symbol
        )
        decide(
            reading.explicit(), transcript, lambda: only_sums and _by_orbits(reading, n, transcript)
        )
        transcript.theorems += c.theorems + ["the expansion (2.46)"] * c.named.name_quadratics
        if c.kind == PEAKON:
            transcript.methods.append("in the positions and masses, moving by (2.10)")

    if not uses_k(sides):
        _each_index(sides, equation, [(n, None)], prove, transcript)
        return
    cases: list[tuple[int, int | None]] = [(n, k) for k in range(1, n + 1)]
    done = _each_index(sides, equation, cases, _search, transcript)
    transcript.scope = f"n={n}" if len(done) == n else f"n={n}, k={','.join(map(str, done))}"
    try:
        _by_induction(_read(sides, equation, None, None), transcript)
    except Undecided:
        _each_index(sides, equation, cases, prove, transcript)


def _search_sizes(
    sides: list[Node], equation: Equation, sizes: range, transcript: Transcript
) -> None:
    cases: list[tuple[int, int | None]] = [(n, None) for n in sizes]
    if uses_k(sides):
        # The ends k = 0 and k = n + 1 come last, since a counterexample between them says more.
        cases = [(n, k) for n in sizes for k in range(1, n + 1)]
        cases += [(n, k) for n in sizes for k in (0, n + 1)]
    _each_index(sides, equation, cases, _search, transcript)


def _for_all_sizes(sides: list[Node], equation: Equation, transcript: Transcript) -> None:
    _search_sizes(sides, equation, _SEARCHED_FIRST, transcript)
    reading = _read(sides, equation, None, None)
    try:
        if uses_k(sides):
            _by_induction(reading, transcript)
        elif not _by_orbits(reading, None, transcript):
            raise Undecided("the coefficient of a monomial in the b's is not zero")
    except Undecided:
        _search_sizes(sides, equation, _SEARCHED_AFTER_FAILURE, transcript)
        raise


def decide_text(text: str, equation: Equation, n: int | None, transcript: Transcript) -> None:
    sides = sides_of(text)
    try:
        if n is None:
            _for_all_sizes(sides, equation, transcript)
        else:
            _at_size(sides, equation, n, transcript)
    except Misplaced as error:
        raise error.in_text(text) from None
