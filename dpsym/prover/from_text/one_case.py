"""Proving a typed statement in one case, writing out no more of it than is needed."""

from collections.abc import Iterator

from dpsym.algebra.convert import Bridge, subexpressions
from dpsym.errors import Undecided
from dpsym.language.coordinates import PEAKON
from dpsym.proof.all_n import orbits
from dpsym.proof.all_n.orbits import Monomials, monomials
from dpsym.proof.elementary.decision import decide
from dpsym.proof.elementary.rewriting import difference
from dpsym.proof.verdict import Refuted, Transcript
from dpsym.prover.from_text.readings import Reading


def prove_case(reading: Reading, transcript: Transcript) -> None:
    """The statement must be known to have a meaning in this case."""
    c = reading.coordinates
    if not (_for_any_sums(reading, transcript) or _by_orbits(reading, transcript)):
        decide(reading.explicit(), transcript)
    transcript.theorems += c.theorems
    if any(piece.family.quadratic for piece in c.named.pieces.values()):
        transcript.theorems.append("the expansion (2.46)")
    if reading.reader.calculus.avoids_corners:
        transcript.assumptions.append("abs is not differentiated at 0")
    if c.kind == PEAKON:
        transcript.methods.append("in the positions and masses, moving by (2.10)")


def _for_any_sums(reading: Reading, transcript: Transcript) -> bool:
    """Whether it holds for any positive numbers in place of the sums, which are positive."""
    if not reading.coordinates.named.pieces:
        return False
    scratch = Transcript()
    try:
        decide(reading.identity, scratch)
    except (Refuted, Undecided):
        return False
    transcript.methods += scratch.methods
    transcript.steps += scratch.steps
    return True


def _by_orbits(reading: Reading, transcript: Transcript) -> bool:
    """For an equation in the sums alone, one coefficient of each shape is enough."""
    identity, c = reading.identity, reading.coordinates
    used = [s for s in subexpressions(*identity.lhs, *identity.rhs) if s.is_Symbol]
    if identity.relation != "==" or c.named.name_quadratics or not used:
        return False
    if not all(symbol in c.named.pieces for symbol in used):
        return False
    for factors in _factors(reading):
        if not any(orbits.vanishes(terms, c.size, transcript) for terms in factors):
            return False
    transcript.methods.append(orbits.COEFFICIENTS)
    transcript.steps.append("Each coefficient of a monomial in the b's is zero.")
    return True


def _factors(reading: Reading) -> Iterator[list[Monomials]]:
    """For each entry that is not plainly zero, the factors made of named sums alone."""
    for sides in reading.identity.entries():
        bridge = Bridge()
        value = bridge.to_field(difference(*sides)).factored()
        variables = [reading.coordinates.named.pieces.get(meaning) for meaning in bridge.meanings]
        polys = sorted(
            (factor.poly for factor, power in value.powers.items() if power > 0),
            key=lambda poly: poly.total_degree(),
        )
        pure = [
            p for p in polys if all(piece or d <= 0 for piece, d in zip(variables, p.degrees()))
        ]
        if not value.is_zero:
            yield [monomials(poly, variables) for poly in pure if len(poly) > 1]
