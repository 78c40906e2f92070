"""The certificate of a typed identity, as Coq source for the checker in Certificates.v."""

import math
import textwrap
from collections.abc import Iterable, Mapping, Sequence

from dpsym import limits
from dpsym.algebra.field import RationalFunction
from dpsym.coq.fractions import FractionReader
from dpsym.coq.hirota import Part, hirota_form
from dpsym.coq.notation import has_k, proposition, signed
from dpsym.errors import Undecided
from dpsym.language import tree
from dpsym.proof.all_n.anchored import FIRST, AnchoredSum, Poly, Variable
from dpsym.proof.all_n.certificates import Certificate, goals_in
from dpsym.search.elimination import NoCertificate, find_certificate
from dpsym.theory.sums import Family
from dpsym.theory.weights import PSI

_TERMS_IN_A_GROUP = 100
_NEXT_ITEM = ";\n      "


def _listed(items: Iterable[str], separator: str = "; ") -> str:
    text = separator.join(items)
    return f"[:: {text}]" if text else "[::]"


def _family(family: Family) -> str:
    letter = "W" if family.quadratic else "F" if family.pair == PSI else "E"
    return f"{letter}_ {signed(family.power)}"


def _place(anchor: str, offset: int) -> str:
    return f"{'At' if anchor == FIRST else 'Offset'} {signed(offset)}"


def _name(each: AnchoredSum) -> str:
    """Such as dU_k_plus_1, or V_2."""
    index = str(each.offset)
    if each.anchor != FIRST:
        sign = "minus" if each.offset < 0 else "plus"
        index = f"k_{sign}_{abs(each.offset)}" if each.offset else "k"
    return f"{'d' * each.order}{each.family.stem}_{index}"


def _definition(each: AnchoredSum) -> str:
    member = f"{_family(each.family)} ({_place(each.anchor, each.offset)})"
    derivative = "Ddt (" * each.order + member + ")" * each.order
    return f"Definition {_name(each)} : expression := {derivative}."


def _passes_rule_2(part: Part) -> str:
    if part.largest_base_case > limits.COQ_BASE_CASE:
        raise Undecided(f"a base case would have over {limits.COQ_BASE_CASE} variables")
    rows = (
        f"Hirota {signed(c)} {order} ({f.family.power}, {f.offset}) ({g.family.power}, {g.offset})"
        for c, (order, f, g) in part.rows
    )
    return f"passes_rule_2 {part.gamma}\n  " + _listed(rows, _NEXT_ITEM)


def _added(terms: Sequence[str]) -> str:
    """Long sums are bracketed in groups, which keeps them shallow."""
    if len(terms) > _TERMS_IN_A_GROUP:
        starts = range(0, len(terms), _TERMS_IN_A_GROUP)
        return _added([f"+ ({_added(terms[i : i + _TERMS_IN_A_GROUP])})" for i in starts])
    return " ".join(terms).removeprefix("+ ")


class _Writer:
    """Collects the sums and the lemmas that the certificates of one identity use."""

    def __init__(self) -> None:
        self._sums: dict[AnchoredSum, None] = {}
        self._lemmas: dict[str, str] = {}
        self._terms = 0

    def preamble(self) -> list[str]:
        lemmas = (
            f"Lemma {name} : {claim}.\nProof. by_computation. Qed."
            for claim, name in self._lemmas.items()
        )
        return [*lemmas, "\n".join(map(_definition, self._sums))]

    def _polynomial(self, poly: Poly, variables: Sequence[Variable]) -> str:
        self._terms += len(poly)
        if self._terms > limits.COQ_TERMS:
            raise Undecided(f"it would have over {limits.COQ_TERMS} terms")
        terms = []
        for powers, constant in poly.terms():
            used = {v: e for v, e in zip(variables, powers) if e and isinstance(v, AnchoredSum)}
            self._sums |= dict.fromkeys(used)
            factors = [_name(each) + f" ^ {e}" * (e > 1) for each, e in used.items()]
            size = [str(abs(constant))] if abs(constant) != 1 or not factors else []
            terms.append(("- " if constant < 0 else "+ ") + " * ".join(size + factors))
        return _added(terms)

    def _other_factors(
        self, whole: RationalFunction, vanishing: Poly, sums: Mapping[str, AnchoredSum]
    ) -> str:
        rest = whole / whole.field.from_polynomial(vanishing)
        variables = [sums[name] for name in whole.field.names]
        factors = (
            f"({self._polynomial(factor.poly, variables)})" + f" ^ {power}" * (power > 1)
            for factor, power in rest.powers.items()
        )
        return " * ".join([signed(int(rest.coefficient)), *factors])

    def _uses(self, found: Certificate) -> tuple[int, list[str]]:
        """A scale, and terms that add up to that multiple of the combination."""
        forms = [hirota_form(lemma.relation) for _, lemma in found.combination]
        scale, uses = math.lcm(*(own_scale for own_scale, _ in forms)), []
        for (cofactor, lemma), (own_scale, parts) in zip(found.combination, forms):
            scaled = self._polynomial(cofactor * (scale // own_scale), found.variables)
            shifts = f"{signed(lemma.power)} ({_place(lemma.anchor, lemma.shift)})"
            for part in parts:
                name = f"lemma_{len(self._lemmas) + 1}"
                name = self._lemmas.setdefault(_passes_rule_2(part), name)
                uses.append(f"Use {name} {shifts} {lemma.order + part.derivatives} ({scaled})")
        return scale, uses

    def certificate(
        self, numerator: RationalFunction, sums: Mapping[str, AnchoredSum]
    ) -> tuple[str, int]:
        """The term, and the least k from which no index in its multiplier is negative."""
        if numerator.is_zero:
            return "Certificate 1 [::] One [::]", 0
        whole = numerator.factored()
        vanishing, found = _search(whole, sums)
        scale, uses = self._uses(found)
        multiplier = [each for each, exponent in found.multiplier for _ in range(exponent)]
        parts = [
            f"Certificate {scale}",
            _listed(f"({_family(m.family)}, {_place(m.anchor, m.offset)})" for m in multiplier),
            f"(numerator ({self._other_factors(whole, vanishing, sums)}))",
            _listed(uses, _NEXT_ITEM),
        ]
        return "\n  ".join(parts), max([0, *(-m.offset for m in multiplier if m.anchor != FIRST)])


def _search(whole: RationalFunction, sums: Mapping[str, AnchoredSum]) -> tuple[Poly, Certificate]:
    """A factor that is zero, with its certificate."""
    failure = Undecided("the search for one found none")
    for goal in goals_in(whole, sums):
        try:
            return goal.poly, find_certificate(goal)
        except NoCertificate:
            continue
        except Undecided as error:
            failure = error
    raise failure


def _wrapped(block: str) -> str:
    lines = (
        textwrap.fill(
            line, 100, subsequent_indent=" " * 8, break_long_words=False, break_on_hyphens=False
        )
        for line in block.splitlines()
    )
    return "\n".join(lines)


def _certificates(statement: tree.Node) -> list[str]:
    """Definitions of `generic`, and of `small` with an entry for each k that it leaves out."""
    writer = _Writer()

    def certificate_at(k: int | None) -> tuple[str, int]:
        reader = FractionReader(k)
        return writer.certificate(reader.read(statement).above, reader.sums)

    try:
        generic, start = certificate_at(None)
    except ZeroDivisionError:
        raise Undecided("a divisor is zero for all data") from None
    definitions, small = [f"Definition generic := {generic}."], []
    for k in range(start):
        try:
            definitions.append(f"Definition at_{k} := {certificate_at(k)[0]}.")
            small.append(f"Some at_{k}")
        except ZeroDivisionError:
            small.append("None")
    definitions.append(f"Definition small : seq (option certificate) := {_listed(small)}.")
    return [*writer.preamble(), *definitions]


def identity_text(statement: tree.Node) -> str:
    """A file that proves the theorem `identity`. Raises `Undecided` if there is no certificate."""
    theorem = proposition(statement)
    scope = "every n, and every k >= 0" if has_k(statement) else "every n"
    blocks = [
        f"(* An identity for {scope}. Only the theorem at the end must be read, beside\n"
        "   Statements.v. The rest is its certificate, whose form Certificates.v explains. *)\n"
        "From mathcomp Require Import all_ssreflect all_algebra.\n"
        "From Dpsym Require Import RealField Statements.\n"
        "From Dpsym Require Certificates.\n"
        "Local Open Scope ring_scope.",
        "Module Evidence.\nImport Certificates.",
        *filter(None, _certificates(statement)),
        "End Evidence.",
        f"Theorem identity : {theorem}.\n"
        "Proof. Certificates.by_certificates Evidence.small Evidence.generic. Qed.",
        "Print Assumptions identity.",
    ]
    return "\n\n".join(map(_wrapped, blocks)) + "\n"
