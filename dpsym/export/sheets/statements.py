"""Sheets for typed expressions and statements."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import sympy

from dpsym import limits
from dpsym.algebra.convert import SYMBOLIC, one_exponential, substitute
from dpsym.errors import InputError, LimitError, Undecided
from dpsym.export.code.identifiers import named_atoms
from dpsym.export.glossary import legend
from dpsym.export.sheet import Line, Remark, Sheet, each_side, entries
from dpsym.export.sheets.solution import SumsAsWritten, piece_definitions
from dpsym.export.tex.typed import running_tex
from dpsym.language import tree
from dpsym.language.builders import BUILDERS, coordinates_for
from dpsym.language.coordinates import PEAKON, Coordinates
from dpsym.language.meaning import OutOfRange, Reader
from dpsym.language.spelling import as_text
from dpsym.language.syntax import parse
from dpsym.language.tokens import Misplaced
from dpsym.theory.equations import equation_named
from dpsym.theory.sums import ExpandedSums

# The narrowest line, in the large type of a title.
_TITLE_WIDTH = 80


def _label(node: tree.Node, value: sympy.Expr) -> sympy.Symbol | None:
    """m_2 for m(2), unless that is a variable of the value itself. It reads back as the node."""
    if not isinstance(node, tree.Builder) or "_" in node.name or value.is_Matrix or value.is_Symbol:
        return None
    if BUILDERS[node.name].whole and not node.indices:
        return None
    is_last = BUILDERS[node.name].optional and node.indices == (tree.Index("n"),)
    indices = () if is_last else node.indices
    if not all(isinstance(index, tree.Number) for index in indices):
        return None
    subscript = ",".join(map(as_text, indices))
    name = f"{node.name}_({subscript})" if len(indices) > 1 else f"{node.name}_{subscript}"
    name = name.rstrip("_")
    is_taken = any(atom.name == name for atom in named_atoms([Line(None, value)]))
    return None if is_taken else sympy.Symbol(name)


def _line(node: tree.Node, coordinates: Coordinates, k: int | None = None) -> Line:
    if isinstance(node, tree.Relation):
        lhs, rhs = Reader(coordinates, k).sides([node.lhs, node.rhs])
        return Line(lhs, rhs, node.operator)
    (value,) = Reader(coordinates, k).sides([node])
    return Line(_label(node, value), value)


def text_sheet(text: str, n: int, equation: str, expanded: bool) -> Sheet:
    """With k, it is one formula if that can be written for any n, and else one for each k."""
    n = limits.symbolic_size(n)
    if expanded and n > limits.EXPANDED_SIZE:
        raise LimitError(f"the expanded form is limited to n = {limits.EXPANDED_SIZE}, not {n}")
    node = parse(text)
    typeset = f"${running_tex(node, _TITLE_WIDTH)}$"
    kind, uses_k = coordinates_for([node], closed_forms=True), "k" in tree.free_indices(node)
    c = Coordinates(kind, n, equation_named(equation), name_quadratics=True)
    try:
        if uses_k:
            with suppress(Undecided):
                line = _line(node, Coordinates(kind, None, c.equation, True))
                return Sheet(text, [line], legend([line]), typeset)
        items = _for_each_k(node, c) if uses_k else [_line(node, c)]
    except Misplaced as error:
        raise error.in_text(text) from None
    except Undecided as error:
        raise InputError(str(error)) from None
    items = _in_the_variables(items, c, expanded)
    lines = [item for item in items if isinstance(item, Line)]
    title = f"{' '.join(text.split())}, for n = {n}"
    return Sheet(title, items, legend(lines), f"{typeset}, for $n = {n}$")


def _for_each_k(node: tree.Node, c: Coordinates) -> list[Line | Remark]:
    items: list[Line | Remark] = []
    for k in range(1, c.size + 1):
        try:
            items += [Remark.of(f"for $k = {k}$:"), _line(node, c, k)]
        except OutOfRange:
            if k == c.size and not items:
                raise
    return items


def _in_the_variables(
    items: Sequence[Line | Remark], c: Coordinates, expanded: bool
) -> list[Line | Remark]:
    """With the named sums defined below the lines, or put into them."""

    def changed(change: Any) -> list[Line | Remark]:
        return [each_side(item, change) if isinstance(item, Line) else item for item in items]

    if c.kind == PEAKON:
        values = {e: sympy.exp(SYMBOLIC.symbol(f"x_{k}")) for k, e in enumerate(c.exp_x, 1)}
        return changed(lambda sides: one_exponential(substitute(sides, values)))
    lines = [entry for item in items if isinstance(item, Line) for entry in entries(item)]
    sums = (ExpandedSums if expanded else SumsAsWritten)(*c.variables)
    definitions = piece_definitions(c.named, lines, sums)
    if expanded:
        values = dict(definition[:2] for definition in definitions)
        return changed(lambda sides: substitute(sides, values))
    if not definitions:
        return [*items]
    if items == [Line(None, lines[0].right)] and lines[0].right.is_Symbol:
        return [*sorted(definitions, key=lambda line: line.left != lines[0].right)]
    return [*items, Remark("where"), *definitions]
