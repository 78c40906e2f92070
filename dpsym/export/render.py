"""`render`: anything of dpsym's, in any format."""

from typing import Any, Protocol, runtime_checkable

import sympy

from dpsym import limits
from dpsym.algebra.convert import inserted, subexpressions
from dpsym.algebra.numbers import exact
from dpsym.catalogue.lookup import select
from dpsym.catalogue.registry import CLAIMS, Claim
from dpsym.errors import InputError
from dpsym.export.formats import FOR_READING, format_named, formatted
from dpsym.export.paired_data import PairedData, lines_of
from dpsym.export.reports.writers import report
from dpsym.export.sheet import Line, Remark, Sheet, each_side, sides_of
from dpsym.export.sheets.claims import claim_sheet
from dpsym.export.sheets.given_data import approximations
from dpsym.export.sheets.shared_parts import with_shared_parts
from dpsym.export.sheets.statements import text_sheet
from dpsym.export.tex.layout import layout_of
from dpsym.prover.results import Result

_RELATIONS = {sympy.Eq: "==", sympy.Ne: "!=", sympy.Gt: ">", sympy.Ge: ">="}


@runtime_checkable
class _Exporting(Protocol):
    """A solution, which chooses its own sheet."""

    def export(self, format: str, **options: Any) -> str: ...


def render(
    what: Any,
    format: str = "text",
    *,
    n: int = 3,
    equation: str | None = None,
    expanded: bool = False,
    standalone: bool = False,
    width: float | str | None = None,
    numbered: bool = False,
    label: str | None = None,
) -> str:
    """Print an expression, matrix, equation, list of those, data type, solution or results.

    Text is a claim's id, or an expression or identity in the expression language; `n`,
    `equation` and `expanded` apply to it. The other options are those of `Solution.export`.

    >>> print(render("W(1)", n=2), end="")
    W_1 = lambda_1*b_1^2 + lambda_2*b_2^2 + 4*lambda_1*lambda_2*b_1*b_2/(lambda_1 + lambda_2)
    """
    layout = layout_of(standalone, width, numbered, label)
    format = format_named(format, layout)
    if isinstance(what, _Exporting):
        options = {"standalone": standalone, "width": width, "numbered": numbered, "label": label}
        return what.export(format, depth="expanded" if expanded else "pieces", **options)
    results = [what] if isinstance(what, Result) else what
    if (
        isinstance(results, list)
        and len(results) > 0
        and all(isinstance(r, Result) for r in results)
    ):
        return report(results, format, layout)
    if isinstance(what, Claim) or (isinstance(what, str) and what.strip().lower() in CLAIMS):
        (claim,) = [what] if isinstance(what, Claim) else select(what)
        sheet = claim_sheet(claim, n, equation)
    elif isinstance(what, str):
        sheet = text_sheet(what, n, equation or "dp", expanded)
    else:
        items = _with_symbols_for_entries(_items(what, prose=format in FOR_READING))
        sheet = Sheet("Formulas", [*items, *approximations(sides_of(items))])
    return formatted(sheet._replace(items=with_shared_parts(list(sheet.items))), format, layout)


def _with_symbols_for_entries(items: list[Line | Remark]) -> list[Line | Remark]:
    """An entry b[1] of an `IndexedBase` prints as the symbol b_1, unless that is in use."""
    nodes = subexpressions(*sides_of(items))
    taken = {node.name for node in nodes if node.is_Symbol}
    symbols = {}
    for node in (node for node in nodes if isinstance(node, sympy.Indexed)):
        index = ",".join(map(str, node.indices)).replace(" ", "")
        name = f"{node.base}_{index}" if index.isalnum() else f"{node.base}_({index})"
        symbols[node] = sympy.Symbol(node.name if name in taken else name)
    if not symbols:
        return items
    return [
        each_side(item, lambda sides: inserted(sides, symbols)) if isinstance(item, Line) else item
        for item in items
    ]


def _side(value: Any) -> Any:
    if isinstance(value, sympy.MatrixBase):
        return value
    if isinstance(value, sympy.Poly):
        return value.as_expr()
    return value if isinstance(value, sympy.Expr) else exact(value, "a formula")


def _items(what: Any, prose: bool) -> list[Line | Remark]:
    if isinstance(what, PairedData):
        return [*lines_of(what)]
    if isinstance(what, list | tuple):
        return [item for part in what if part is not None for item in _items(part, prose)]
    if isinstance(what, sympy.Lt | sympy.Le):
        what = what.reversed
    if type(what) in _RELATIONS:
        return [Line(what.lhs, what.rhs, _RELATIONS[type(what)])]
    if isinstance(what, sympy.Piecewise) and prose:
        conditions = (
            "otherwise," if c is sympy.true else f"for {limits.shortened(c)}," for _, c in what.args
        )
        return [
            item
            for text, (value, _) in zip(conditions, what.args)
            for item in (Remark(text), Line(None, value))
        ]
    if isinstance(what, sympy.Basic) and not isinstance(
        what, sympy.Expr | sympy.Poly | sympy.MatrixBase
    ):
        raise InputError(f"cannot print {limits.shortened(what)} as a formula")
    return [Line(None, _side(what))]
