"""A typed identity with its sums still named, and the ways to prove it through them."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import sympy

from dpsym.algebra.convert import SYMBOLIC, Bridge, inserted, subexpressions
from dpsym.errors import Undecided
from dpsym.language.coordinates import PEAKON, SPECTRAL, Coordinates
from dpsym.language.meaning import OutOfRange, Reader, coordinates_for, systems_in
from dpsym.language.syntax import Node
from dpsym.proof.all_n import orbits
from dpsym.proof.all_n.double_sums import double_sums, prove_double_sums
from dpsym.proof.all_n.orbits import COEFFICIENTS
from dpsym.proof.all_n.splits import INDUCTION
from dpsym.proof.elementary.decision import Identity, Trial, ZeroDenominator, difference
from dpsym.proof.obligations import EXACT
from dpsym.proof.verdict import Refuted, Transcript
from dpsym.theory.equations import Equation
from dpsym.theory.pieces import Monomials, monomials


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


def read(sides: list[Node], equation: Equation, n: int | None, k: int | None) -> Reading:
    # Novikov's closed forms have roots, which need W and Z in their plainly positive form.
    has_roots = equation.power > 1 and {PEAKON, SPECTRAL} <= systems_in(sides)
    kind = coordinates_for(sides, closed_forms=False)
    reader = Reader(Coordinates(kind, n, equation, name_quadratics=has_roots), k)
    lhs, rhs = ([*side] if side.is_Matrix else [side] for side in reader.sides(sides))
    return Reading(Identity(lhs, rhs, divisors=reader.divisors), reader.coordinates)


def each_index(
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
            action(read(sides, equation, n, k))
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


def search(reading: Reading) -> None:
    Trial(reading.explicit()).search(3)


def by_orbits(reading: Reading, n: int | None, transcript: Transcript) -> bool:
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


def by_induction(reading: Reading, transcript: Transcript) -> None:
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
