"""The solutions with a shock that have a closed form."""

from typing import Any

import sympy

from dpsym import limits
from dpsym.errors import InputError
from dpsym.export.code.languages import LANGUAGES, as_source
from dpsym.export.code.shock_program import shock_program
from dpsym.export.formats import format_named, formatted
from dpsym.export.sheet import Sheet
from dpsym.export.sheets.shocks import TITLES, shock_sheet
from dpsym.export.tex.layout import layout_of
from dpsym.export.tex.markdown import for_notebook
from dpsym.model import checks
from dpsym.model.peakons import Peakons, check_forms_shocks
from dpsym.theory.equations import equation_named

_NO_FORMULA = "shocks have a closed form only for one shockpeakon and for two peakons"
_NUMBERS = "`solve --shocks` and `lambdify(shocks=True)` give numbers"


class ShockSolution:
    """One shockpeakon, or a peakon and an antipeakon for all time, as formulas to export.

    `source` is the number of nodes, 1 or 2, or `Peakons` whose values are put in.

    >>> print(ShockSolution(Peakons([0], [1], s=[2])).export().splitlines()[-1])
    s_1 = 2/(1 + 2*t)
    """

    n: int
    """The number of nodes at t = 0."""

    def __init__(self, source: int | Peakons) -> None:
        self.n = source.n if isinstance(source, Peakons) else limits.whole_number("n", source, 1)
        if self.n > 2:
            raise InputError(f"{_NO_FORMULA}, not for {limits.shortened(self.n)}; {_NUMBERS}")
        self._data = _columns(source) if isinstance(source, Peakons) else None

    def __repr__(self) -> str:
        return f"<{TITLES[self.n]}>"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ShockSolution):
            return NotImplemented
        return (self.n, self._data) == (other.n, other._data)

    def __hash__(self) -> int:
        return hash((self.n, self._data))

    def _sheet(self, expanded: bool = False) -> Sheet:
        return shock_sheet(self.n, self._data, expanded)

    def export(
        self,
        format: str = "text",
        *,
        depth: str = "pieces",
        standalone: bool = False,
        width: float | str | None = None,
        numbered: bool = False,
        label: str | None = None,
    ) -> str:
        """The solution in a format, as by `Solution.export`. `depth` is "pieces" or "expanded"."""
        layout = layout_of(standalone, width, numbered, label)
        format = format_named(format, layout)
        if depth not in ("pieces", "expanded"):
            raise InputError(f"depth must be pieces or expanded, not {limits.shortened(depth)}")
        if format not in LANGUAGES:
            return formatted(self._sheet(depth == "expanded"), format, layout)
        if depth == "expanded":
            raise InputError("source code always names its pieces")
        data = None
        if self._data is not None:
            checks.check_numbers(*self._data)
            data = [[sympy.Rational(value.evalf(25)) for value in column] for column in self._data]
        return as_source(shock_program(self.n, data), format)

    def latex(self, **options: Any) -> str:
        """LaTeX that needs only amsmath. The options are those of `export`."""
        return self.export("latex", **options)

    def _repr_latex_(self) -> str:
        return for_notebook(self._sheet())


def _columns(peakons: Peakons) -> tuple[checks.Values, ...]:
    check_forms_shocks(equation_named(peakons.equation))
    x, m, s = peakons.x, peakons.m, peakons.s
    if peakons.n == 1:
        if s[0] != 0 and not checks.may_be_positive(s[0]):
            raise InputError(f"a negative s is no shock, and opens into two peakons; {_NUMBERS}")
        return x, m, s
    if s != (0, 0):
        raise InputError(f"{_NO_FORMULA}, not for a shock beside another node; {_NUMBERS}")
    if not (checks.may_be_positive(m[0]) and checks.may_be_positive(-m[1])):
        raise InputError(
            "these peakons never collide after t = 0, so their formula is the one without shocks"
        )
    return x, m
