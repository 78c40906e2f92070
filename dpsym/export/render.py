"""`render`: anything of dpsym's, in any format."""

from typing import Any, Protocol, runtime_checkable

import sympy

from dpsym import limits
from dpsym.algebra.numbers import exact
from dpsym.catalogue.lookup import select
from dpsym.catalogue.registry import CLAIMS, Claim
from dpsym.errors import InputError
from dpsym.export.formats import format_named, formatted
from dpsym.export.paired_data import PairedData, lines_of
from dpsym.export.report import report
from dpsym.export.sheet import Line, Remark, Sheet
from dpsym.export.sheets.claims import claim_sheet
from dpsym.export.sheets.shared_parts import with_shared_parts
from dpsym.export.sheets.solution import approximations
from dpsym.export.sheets.statements import text_sheet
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
) -> str:
    """Print an expression, matrix, equation, list of those, data type, solution or results.

    Text is a claim's id, or an expression or identity in the expression language; `n`,
    `equation` and `expanded` apply to it. `standalone` and `width` apply to LaTeX.

    >>> print(render("W(1)", n=2), end="")
    W_1 = lambda_1*b_1^2 + lambda_2*b_2^2 + 4*lambda_1*lambda_2*b_1*b_2/(lambda_1 + lambda_2)
    """
    format = format_named(format, standalone)
    if isinstance(what, _Exporting):
        return what.export(
            format, depth="expanded" if expanded else "pieces", standalone=standalone, width=width
        )
    results = [what] if isinstance(what, Result) else what
    if (
        isinstance(results, list)
        and len(results) > 0
        and all(isinstance(r, Result) for r in results)
    ):
        return report(results, format, standalone, width)
    if isinstance(what, Claim) or (isinstance(what, str) and what.strip().lower() in CLAIMS):
        (claim,) = [what] if isinstance(what, Claim) else select(what)
        sheet = claim_sheet(claim, n, equation)
    elif isinstance(what, str):
        sheet = text_sheet(what, n, equation or "dp", expanded)
    else:
        sheet = Sheet("Formulas", _items(what, prose=format in ("text", "latex")))
        sheet = sheet._replace(
            items=[
                *sheet.items,
                *approximations([line.right for line in sheet.lines if not line.right.is_Matrix]),
            ]
        )
    return formatted(
        sheet._replace(items=with_shared_parts(list(sheet.items))), format, standalone, width
    )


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
