"""Proving a typed statement for every n."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import dpsym.catalogue.claims  # noqa: F401  (It registers the claims.)
from dpsym import limits
from dpsym.catalogue.registry import rest_on
from dpsym.errors import Undecided
from dpsym.language import tree
from dpsym.language.tree import Ddt, Number, Relation, free_indices
from dpsym.proof.all_n import orbits
from dpsym.proof.all_n.anchored import FIRST, Goal
from dpsym.proof.all_n.certificates import goals_in
from dpsym.proof.all_n.orbits import Monomials, monomials
from dpsym.proof.verdict import Transcript
from dpsym.prover.general.peakons import with_spectral_data
from dpsym.prover.general.quantities import Debts, Value, not_covered
from dpsym.prover.general.regions import Linear, NoMeaning, Region, Unsettled
from dpsym.prover.general.signs import NEGATIVE, POSITIVE, ZERO, signs
from dpsym.prover.general.translation import Translation
from dpsym.search.elimination import NoCertificate
from dpsym.search.identities import prove_vanishing
from dpsym.theory.equations import Equation
from dpsym.theory.pieces import Piece

SIGNS = "the signs of the factors"
# Up to this degree in the b's, expanding is as quick as the search for a certificate.
_EXPANDED_FIRST = 4
_WHOLE = "The statement"
_ALLOWED = {
    "==": ZERO,
    ">": POSITIVE,
    ">=": POSITIVE | ZERO,
    "<": NEGATIVE,
    "<=": NEGATIVE | ZERO,
}


class _Case(NamedTuple):
    """A region with the statement read in it. An inequality is already known to hold there."""

    label: str
    translation: Translation
    difference: Value


def prove_every_size(
    statement: Relation,
    equation: Equation,
    transcript: Transcript,
    ends: bool = True,
    hypotheses: Sequence[Relation] = (),
) -> list[Region]:
    """Return only if the statement holds wherever it has a meaning, and else raise `Undecided`.

    That is for every n, and for k from 1 to n. With `ends`, an equation covers k = 0 and n + 1 too.
    Only the hypotheses on n and k alone are used. The regions returned are those that it covers.
    """
    is_equation, debts = statement.operator == "==", Debts()
    ends &= is_equation
    if stronger := _stronger(statement):
        with suppress(Undecided):
            found = Transcript(steps=[stronger[1]], scope=transcript.scope)
            regions = prove_every_size(stronger[0], equation, found, ends, hypotheses)
            for region in () if is_equation else regions:
                _real_sides(statement, Translation(statement, equation, region, Debts()))
            vars(transcript).update(vars(found))
            return regions
    conditions = [*filter(tree.is_constant, hypotheses)]
    whole = _whole([statement, *conditions], ends)
    try:
        cases = list(_cases(statement, conditions, equation, whole, debts))
    except ZeroDivisionError:
        raise not_covered("a denominator that vanishes in one of its cases") from None
    if not cases:
        raise Undecided("the statement has no meaning at any n")
    for proof in debts.proofs.values():
        proof(transcript)
    if cases[0].label != _WHOLE:
        transcript.steps.append("The cases below cover all where the statement has a meaning.")
    for case in cases:
        if is_equation:
            _prove_zero(case, transcript)
        else:
            transcript.methods.append(SIGNS)
            transcript.steps.append(
                f"{case.label}: the difference of the sides has the right sign, by its factors."
            )
    # The claims cost most, so they come last.
    uses = [with_spectral_data(use, statement) for use in debts.claims.values()]
    rest_on(uses, equation, None, transcript)
    if all(_is_plainly_zero(statement, case.translation) for case in cases):
        transcript.note_vacuity()
    return [case.translation.quantities.region for case in cases]


def _stronger(statement: Relation) -> tuple[Relation, str] | None:
    """An equation that implies the statement and may be easier, with the step that says so."""
    match statement:
        case Relation(Ddt(Ddt() as lhs), "==", Ddt(rhs) | (Number(0) as rhs)):
            # Certificates swell with each derivative.
            return Relation(lhs, "==", rhs), "Prove it with one derivative less on each side."
        case Relation(lhs, "<=" | ">=", rhs):
            return Relation(lhs, "==", rhs), "Prove that the two sides are equal."
    return None


def _is_plainly_zero(node: tree.Node, translation: Translation) -> bool:
    """By its form alone, as W(n+1) is. Of a relation, both sides."""
    parts = (_is_plainly_zero(part, translation) for part in node.parts())
    match node:
        case Number() | tree.Builder():
            return translation.value(node).is_zero
        case tree.Mul():
            return any(parts)
        case tree.Power(base, Number(exponent)) if exponent:
            return _is_plainly_zero(base, translation)
    return isinstance(node, Relation | tree.Add | tree.Neg | Ddt) and all(parts)


def _whole(relations: Sequence[Relation], ends: bool) -> Region:
    n, k = Linear.named("n"), Linear.named("k")
    if not any("k" in free_indices(relation) for relation in relations):
        return Region({"n": n}, frozenset([n - 1]))
    return Region({"n": n, "k": k}, frozenset([n - 1, k - 1 + ends, n + ends - k]))


def _cases(
    statement: Relation,
    conditions: Sequence[Relation],
    equation: Equation,
    whole: Region,
    debts: Debts,
) -> Iterator[_Case]:
    """Regions that cover all where the statement has a meaning, split until it reads one way."""
    waiting = [whole]
    for _ in range(limits.CASES):
        if not waiting:
            return
        region = waiting.pop()
        translation = Translation(statement, equation, region, debts)
        try:
            if any(_fails(condition, translation) for condition in conditions):
                continue
            difference = _difference(statement, translation)
        except Unsettled as unsettled:
            waiting += reversed(region.split(unsettled.form))
        except NoMeaning:
            continue
        else:
            label = _WHOLE if region is whole else f"The case {region.tex}"
            yield _Case(label, translation, difference)
    raise Undecided(f"the proof for all n would need more than {limits.CASES} cases")


def _fails(condition: Relation, translation: Translation) -> bool:
    """Whether it is known to be false throughout the region."""
    try:
        lhs, rhs = map(translation.value, condition.parts())
        return signs(translation.quantities, lhs - rhs).isdisjoint(_ALLOWED[condition.operator])
    except Undecided:
        return False


def _difference(statement: Relation, translation: Translation) -> Value:
    q = translation.quantities
    if statement.operator != "==":
        lhs, rhs = _real_sides(statement, translation)
        difference = q.without_squares(lhs - rhs)
        if not signs(q, difference) <= _ALLOWED[statement.operator]:
            raise not_covered("an inequality that the signs of the factors do not settle")
        return difference
    lhs, rhs = map(translation.value, statement.parts())
    difference = q.without_squares(lhs - rhs)
    numerator = translation.peakons.written_out(difference * difference.denominator())
    return translation.data.written_out(numerator)


def _real_sides(inequality: Relation, translation: Translation) -> list[Value]:
    sides = [*map(translation.value, inequality.parts())]
    if not all(map(translation.quantities.is_real, sides)):
        raise not_covered("an inequality whose sides may not be real")
    return sides


def _prove_zero(case: _Case, transcript: Transcript) -> None:
    sums = case.translation.quantities.sums
    fixed = [
        terms for goal in goals_in(case.difference, sums) if (terms := _at_fixed_indices(goal))
    ]
    small = [terms for terms in fixed if _degree(terms) <= _EXPANDED_FIRST]
    if _by_orbits(case.label, small, transcript):
        return
    try:
        prove_vanishing(case.label, case.difference, sums, transcript)
    except Undecided as error:
        # No lemma joins the two weights, though E and F agree at the index 1.
        weights = {each.family.pair for each in sums.values()}
        is_final = isinstance(error, NoCertificate) and len(weights) == 1
        if is_final or not _by_orbits(case.label, fixed, transcript):
            raise


def _at_fixed_indices(goal: Goal) -> Monomials | None:
    if len(goal.sums) < len(goal.used) or any(each.anchor != FIRST for each in goal.sums):
        return None
    pieces = (None if isinstance(v, str) else Piece(*v[:3]) for v in goal.variables)
    return monomials(goal.poly, list(pieces))


def _degree(terms: Monomials) -> int:
    return max(orbits.degree_in_b(pieces) for _, pieces in terms)


def _by_orbits(label: str, factors: list[Monomials], transcript: Transcript) -> bool:
    """A monomial of degree d in the b's involves at most d indices, so n = d decides every n."""
    if not any(orbits.vanishes(terms, _degree(terms), transcript) for terms in factors):
        return False
    transcript.methods.append(orbits.COEFFICIENTS)
    transcript.steps.append(f"{label}: each coefficient of a monomial in the $b_i$ is zero.")
    return True
