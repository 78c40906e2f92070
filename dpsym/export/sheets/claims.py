"""The sheet for a claim of the catalogue: its statement, and its proof at one size."""

from collections.abc import Iterator

import sympy

from dpsym import limits
from dpsym.algebra.convert import SYMBOLIC, z
from dpsym.algebra.generic import Element
from dpsym.algebra.polynomial import Polynomial
from dpsym.catalogue.lookup import for_equation
from dpsym.catalogue.registry import PROOFS, Claim
from dpsym.export.glossary import legend
from dpsym.export.sheet import Line, Remark, Sheet
from dpsym.proof.claim import Case
from dpsym.proof.obligations import (
    By,
    Equal,
    NonZero,
    Notation,
    Obligation,
    Positive,
    Tied,
    Uses,
    scalar_pairs,
)
from dpsym.search.identities import SumsEqual
from dpsym.theory.equations import equation_named

# The indexed letters that mean the same in every claim. The others are its working variables.
_USUAL = ("lambda", "b", "X", "m", "g", "l", "T", "U", "V", "W", "Z", "F")


def claim_sheet(claim: Claim, n: int, equation: str | None) -> Sheet:
    """The statement, and the equations and inequalities that prove it at this size."""
    chosen, proofs = equation_named(equation or claim.equations[0]), PROOFS[claim.id]
    for_equation([claim], chosen.name)  # Refuses an equation that the claim is not about.
    highest = limits.SHOWN_CLAIM_SIZE if proofs.largest else limits.CLAIM_SIZE
    n = limits.whole_number(f"n, to write out {claim.id},", n, 1, highest)
    items: list[Line | Remark] = [Remark.of(f"{claim.title}. {claim.statement}")]
    proof = proofs.direct or proofs.general
    assert proof is not None
    for obligation in proof(Case(SYMBOLIC, n, chosen)):
        items += _written_out(obligation)
    formulas = [item for item in items if isinstance(item, Line)]
    sentences = (item.tex or "" for item in items if isinstance(item, Remark))
    explained = " ".join(formula for text in sentences for formula in text.split("$")[1::2])
    items += filter(None, [legend(formulas, explained, _USUAL)])
    size = f", for {proofs.size} = {n}" if proofs.largest else ""
    return Sheet(f"{claim.reference}{size}", items)


def _written_out(obligation: Obligation) -> Iterator[Line | Remark]:
    if isinstance(obligation, By | Notation | Uses):
        yield Remark.of(obligation.step)
    elif not isinstance(obligation, Tied) and (lines := _lines_of(obligation)):
        yield Remark.of(f"{obligation.label[0].upper()}{obligation.label[1:]}:")
        yield from lines


def _in_z(value: Element) -> sympy.Expr:
    return sympy.S(value(z) if isinstance(value, Polynomial) else value)


def _lines_of(obligation: Obligation) -> list[Line]:
    """The formulas of an obligation that was built over SymPy, if it has any."""
    match obligation:
        case Equal(lhs=lhs, rhs=rhs) | SumsEqual(lhs=lhs, rhs=rhs):
            pairs = [(_in_z(a), _in_z(b)) for _, a, b in scalar_pairs(lhs, rhs)]
            return [Line(a, b, "==") for a, b in pairs if len(pairs) == 1 or (a, b) != (0, 0)]
        case Positive(values=values, or_zero=or_zero):
            relation = ">=" if or_zero else ">"
        case NonZero(values=values):
            relation = "!="
        case _:
            return []
    return [Line(sympy.S(value), sympy.S.Zero, relation) for _, value, _ in scalar_pairs(values, 0)]
