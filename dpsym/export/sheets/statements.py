"""Sheets for typed expressions, and for the claims of the catalogue."""

from typing import Any

import sympy

from dpsym import limits
from dpsym.algebra.convert import SYMBOLIC, one_exponential, substitute, z
from dpsym.algebra.generic import Element
from dpsym.algebra.polynomial import Polynomial
from dpsym.catalogue.lookup import for_equation
from dpsym.catalogue.registry import PROOFS, Claim
from dpsym.errors import InputError, LimitError, Undecided
from dpsym.export.code.identifiers import named_atoms
from dpsym.export.sheet import Line, Remark, Sheet, entries
from dpsym.export.sheets.solution import SumsAsWritten, piece_definitions
from dpsym.language.coordinates import PEAKON, Coordinates
from dpsym.language.meaning import Reader, coordinates_for, uses_k
from dpsym.language.syntax import Misplaced, Node, parse
from dpsym.proof.all_n.elimination import Bilinear, Consequences
from dpsym.proof.claim import Case
from dpsym.proof.obligations import Equal, NonZero, Obligation, Positive, scalar_pairs
from dpsym.theory.equations import equation_named
from dpsym.theory.sums import ExpandedSums


def _label(node: Node, value: Any) -> sympy.Symbol | None:
    """m_2 for m(2), unless that is a variable of the value itself."""
    if node.kind not in ("name", "call") or not all(part.kind == "number" for part in node.parts):
        return None
    if (
        "_" in node.value
        or value.is_Matrix
        or value.is_Symbol
        or node.value in ("exp", "log", "sqrt")
    ):
        return None
    indices = ",".join(str(part.value) for part in node.parts)
    name = (
        f"{node.value}_({indices})"
        if len(node.parts) > 1
        else f"{node.value}_{indices}".rstrip("_")
    )
    return (
        None
        if any(atom.name == name for atom in named_atoms([Line(None, value)]))
        else sympy.Symbol(name)
    )


def _each_side(line: Line, change: Any) -> Line:
    def changed(side: Any) -> Any:
        if side is None:
            return None
        return sympy.Matrix(*side.shape, change([*side])) if side.is_Matrix else change([side])[0]

    return Line(changed(line.left), changed(line.right), line.relation)


def text_sheet(text: str, n: int, equation: str, expanded: bool) -> Sheet:
    n = limits.symbolic_size(n)
    if expanded and n > limits.EXPANDED_SIZE:
        raise LimitError(f"the expanded form is limited to n = {limits.EXPANDED_SIZE}, not {n}")
    try:
        nodes = parse(text)
        c = Coordinates(
            coordinates_for(nodes, closed_forms=True), n, equation_named(equation), True
        )
        if uses_k(nodes):
            return Sheet(text, [_at_generic_index(nodes, c)])
        sides = Reader(c).sides(nodes)
    except Misplaced as error:
        raise error.in_text(text) from None
    line = (
        Line(sides[0], sides[1], "==")
        if len(sides) == 2
        else Line(_label(nodes[0], sides[0]), sides[0])
    )
    title = f"{' '.join(text.split())}, for n = {n}"
    if c.kind == PEAKON:
        values = {e: sympy.exp(SYMBOLIC.symbol(f"x_{k}")) for k, e in enumerate(c.exp_x, 1)}
        return Sheet(title, [_each_side(line, lambda v: one_exponential(substitute(v, values)))])
    sums = (ExpandedSums if expanded else SumsAsWritten)(c.sums.eigenvalues, c.sums.residues)
    definitions = piece_definitions(c.named, entries(line), sums)
    if expanded:
        values = dict(definition[:2] for definition in definitions)
        return Sheet(title, [_each_side(line, lambda v: substitute(v, values))])
    if line.left is None and isinstance(line.right, sympy.Symbol) and definitions:
        definitions.sort(key=lambda definition: definition.left != line.right)
        return Sheet(title, definitions)
    return Sheet(title, [line, Remark("where"), *definitions] if definitions else [line])


def _at_generic_index(nodes: list[Node], c: Coordinates) -> Line:
    try:
        sides = Reader(Coordinates(c.kind, None, c.equation, True)).sides(nodes)
    except Undecided:
        raise InputError(
            "a formula in k can hold only U, V, W, their relatives and ddt; give k a value"
        ) from None
    return Line(sides[0], sides[1], "==") if len(sides) == 2 else Line(None, sides[0])


def claim_sheet(claim: Claim, n: int, equation: str | None) -> Sheet:
    """The statement, and the equations and inequalities that prove it at this size."""
    chosen = equation_named(equation or claim.equations[0])
    for_equation([claim], chosen.name)  # Refuses an equation that the claim is not about.
    proofs = PROOFS[claim.id]
    highest = min(proofs.largest, limits.SHOWN_CLAIM_SIZE) or limits.CLAIM_SIZE
    n = limits.whole_number(f"n, to write out {claim.id},", n, 1, highest)
    items: list[Line | Remark] = [Remark(f"{claim.title}.", claim.statement)]
    proof = proofs.direct or proofs.general
    assert proof is not None
    for obligation in proof(Case(SYMBOLIC, n, chosen)):
        if lines := _lines_of(obligation):
            items += [Remark(f"{obligation.label}:"), *lines]
    formulas = [item for item in items if isinstance(item, Line)]
    if any(atom.name.startswith("X_") for atom in named_atoms(formulas)):
        items.append(Remark("Here X_k = exp(x_k).", "Here $X_k = e^{x_k}$."))
    size = f", for {proofs.size} = {n}" if proofs.largest else ""
    return Sheet(f"{claim.reference}{size}", items)


def _in_z(value: Element) -> sympy.Expr:
    return sympy.S(value(z) if isinstance(value, Polynomial) else value)


def _lines_of(obligation: Obligation) -> list[Line]:
    """The formulas of an obligation that was built over SymPy, if it has any."""
    match obligation:
        case Equal(lhs=lhs, rhs=rhs) | Bilinear(lhs=lhs, rhs=rhs):
            pairs = [(_in_z(a), _in_z(b)) for _, a, b in scalar_pairs(lhs, rhs)]
            return [Line(a, b, "==") for a, b in pairs if len(pairs) == 1 or (a, b) != (0, 0)]
        case Consequences(lemmas=lemmas, goals=goals):
            return [line for parts in (lemmas, goals) for part in parts for line in _lines_of(part)]
        case Positive(values=values, or_zero=or_zero):
            relation = ">=" if or_zero else ">"
        case NonZero(values=values):
            relation = "!="
        case _:
            return []
    return [Line(sympy.S(value), sympy.S.Zero, relation) for _, value, _ in scalar_pairs(values, 0)]
