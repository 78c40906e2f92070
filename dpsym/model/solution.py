"""The closed-form n-peakon solution."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import sympy

from dpsym import limits
from dpsym.algebra.convert import substitute, t
from dpsym.algebra.names import name_key
from dpsym.algebra.numbers import exact
from dpsym.errors import InputError, LimitError
from dpsym.export.code.languages import LANGUAGES, as_source
from dpsym.export.code.peakon_program import peakon_program
from dpsym.export.code.program import Program
from dpsym.export.formats import FOR_READING, format_named, formatted
from dpsym.export.sheet import Line, Remark, Sheet
from dpsym.export.sheets import solution as sheets
from dpsym.export.sheets.given_data import DIGITS, data_lines, decimal, is_named_number, is_short
from dpsym.export.tex.layout import layout_of
from dpsym.export.tex.markdown import for_notebook
from dpsym.model import checks, printed_data
from dpsym.model.closed_form import ClosedForms
from dpsym.model.peakons import Peakons, unchecked_peakons
from dpsym.numerics.invariants import Asymptote
from dpsym.numerics.trajectory import states_of
from dpsym.theory.equations import equation_named
from dpsym.theory.motion import position_and_mass

if TYPE_CHECKING:
    from dpsym.model.spectrum import Spectrum

_DEPTHS = ("general", "compact", "pieces", "expanded")
# The most distinct parts in a value that is put into every term, and in one that is shown once.
_SHORT_VALUE, _SHORT_FORM = 4, 60


class Solution:
    """Positions `x` and masses `m`, left to right, as expressions in `dpsym.t`.

    >>> from dpsym import solution
    >>> solution(2).subs({"lambda_1": 1, "lambda_2": 2, "b_1": 1, "b_2": 3}).x[1]
    log(3*exp(t/2) + exp(t))
    """

    n: int
    """The number of peakons."""
    equation: str
    """The equation's name: "dp", "ch" or "novikov"."""
    eigenvalues: checks.Values
    """The lambda_k in the formulas."""
    residues: checks.Values
    """The b_k(0) in the formulas."""

    def __init__(self, spectrum: Spectrum) -> None:
        self.n = limits.symbolic_size(spectrum.n)
        self.equation = spectrum.equation
        self.eigenvalues, self.residues = spectrum.eigenvalues, spectrum.residues
        self._equation = equation_named(spectrum.equation)
        self._spectrum = spectrum
        if self._is_numeric and states_of(spectrum.lambdify()).flow.degenerate:
            raise InputError(
                "these peakons have opposite eigenvalues, for which (2.49) fails; `solve` gives "
                "numbers, and for two peakons `formula --shocks` gives a closed form"
            )

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._spectrum,)

    def __eq__(self, other: object) -> bool:
        return self._spectrum == other._spectrum if isinstance(other, Solution) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._spectrum)

    def __repr__(self) -> str:
        return f"<{sheets.title_of(self._equation, self.n)}>"

    @cached_property
    def _closed_forms(self) -> ClosedForms:
        moving = [b * sympy.exp(t / value) for value, b in zip(self.eigenvalues, self.residues)]
        return ClosedForms(self.eigenvalues, moving)

    @cached_property
    def _pairs(self) -> list[list[sympy.Expr]]:
        return [
            self._closed_forms(partial(position_and_mass, self._equation, k=k))
            for k in range(self.n, 0, -1)
        ]

    @property
    def x(self) -> tuple[sympy.Expr, ...]:
        """The positions x_k(t) of (2.49), left to right."""
        return tuple(x for x, _ in self._pairs)

    @property
    def m(self) -> tuple[sympy.Expr, ...]:
        """The masses m_k(t) of (2.49), left to right."""
        return tuple(m for _, m in self._pairs)

    def peakons(self) -> Peakons:
        """The peakons at time `dpsym.t`, for their `ordering`, `rates()`, `M(p)` and the rest."""
        return unchecked_peakons(self.x, self.m, self._equation)

    def u(self, x: Any) -> sympy.Expr:
        """The wave u(x, t) of (2.3)."""
        return self.peakons().u(x)

    def characteristic(self, j: int, theta: Any) -> sympy.Expr:
        """The characteristic curve with j peakons to its left, for a parameter theta > 0."""
        k = self.n - limits.whole_number("j", j, 0, self.n)
        parameter, equation = exact(theta, "theta"), self._equation
        checks.require(
            (parameter,), "theta", lambda v: not checks.is_zero(v), "it must not be zero"
        )
        return self._closed_forms(
            lambda f: [sympy.log(equation.characteristic(f, k, parameter)) / equation.power]
        )[0]

    def asymptotes(self) -> list[Asymptote]:
        """The lines (2.51) and the phase shifts (2.54), fastest first."""
        return self._spectrum.asymptotes()

    def subs(self, values: Mapping[Any, Any]) -> Solution:
        """Put in spectral data. Keys are symbols or names, and are matched by name."""
        data = [*self.eigenvalues, *self.residues]
        known = {s.name.replace("_", ""): s for value in data for s in value.free_symbols}
        if not isinstance(values, Mapping):
            raise InputError(f"subs takes a dictionary, not {limits.shortened(values)}")
        replacements = {}
        for key, value in values.items():
            if str(key).replace("_", "") not in known:
                names = ", ".join(sorted((s.name for s in known.values()), key=name_key))
                raise InputError(
                    f"unknown name {limits.shortened(str(key))}; the names are: {names or 'none'}"
                )
            replacements[known[str(key).replace("_", "")]] = exact(value, str(key))
        data = substitute(data, replacements)
        return Solution(type(self._spectrum)(data[: self.n], data[self.n :], self.equation))

    def lambdify(
        self,
        eigenvalues: Any = None,
        residues: Any = None,
        digits: int | None = None,
        shocks: bool = False,
    ) -> Any:
        """A `Trajectory`, or with `shocks` a `ShockTrajectory`, for these lambda_k and b_k(0)."""
        if eigenvalues is None and residues is None:
            return self._spectrum.lambdify(digits, shocks)
        spectrum = type(self._spectrum)(eigenvalues, residues, self.equation)
        if spectrum.n != self.n:
            raise InputError(
                f"the {self.n}-peakon solution needs {self.n} eigenvalues, not {spectrum.n}"
            )
        return spectrum.lambdify(digits, shocks)

    @property
    def _data(self) -> tuple[checks.Values, checks.Values] | None:
        generic = self._spectrum == self._spectrum.symbolic(self.n, self.equation)
        return None if generic else (self.eigenvalues, self.residues)

    @property
    def _is_numeric(self) -> bool:
        return all(value.is_number for value in (*self.eigenvalues, *self.residues))

    @cached_property
    def _caveat(self) -> str:
        if not self._is_numeric or self._equation.passes_through:
            return ""
        signs = {checks.may_be_positive(value) for value in self.eigenvalues}
        is_pure = len(signs) == 1 and all(map(checks.may_be_positive, self.residues))
        return "" if is_pure else printed_data.remark_on_collisions(self.lambdify())

    def _data_lines(self, digits: int) -> list[Line | Remark]:
        """Each value exactly if it has a short form, and in decimals unless that is plain."""
        values = [*self.eigenvalues, *self.residues]
        if not self._is_numeric:
            return [Remark("with"), *data_lines(values, values, digits)]
        forms = [v if v.is_Rational or is_short(v, _SHORT_FORM) else None for v in values]
        if self.n == 2 and all(is_named_number(value) and value.is_real for value in values):
            radicals = printed_data.in_radicals(self._equation, self._spectrum.peakons())
            are_short = all(is_short(value, _SHORT_FORM) for value in radicals)
            if are_short and printed_data.survives_rounding(radicals, values):
                forms = [*radicals]
        guard = printed_data.guard_digits(self._equation, self.eigenvalues, digits)
        lines = data_lines(values, forms, digits + guard)
        why = f"Here {digits + guard} digits are given, since some cancel between the eigenvalues."
        is_guarded = guard and any(line.relation == "~" for line in lines)
        return [Remark("with"), *lines, *([Remark(why)] if is_guarded else [])]

    def _sheet(self, depth: str = "pieces", curves: bool = False, digits: int = DIGITS) -> Sheet:
        """Short data are put into the formulas, and other numbers are listed below them."""
        data, equation = self._data, self._equation
        if depth == "general":
            sheet, data = sheets.general_sheet(equation, curves), None
        elif depth == "compact":
            sheet = sheets.compact_sheet(equation, self.n, curves)
        else:
            values = (*self.eigenvalues, *self.residues)
            put_in = not self._is_numeric or all(is_short(value, _SHORT_VALUE) for value in values)
            given, data = (data, None) if put_in else (None, data)
            sheet = sheets.solution_sheet(equation, self.n, given, depth == "expanded", curves)
        items = [*sheet.items]
        if data is not None:
            end = 1 + max(i for i, item in enumerate(items) if isinstance(item, Line))
            items[end:end] = self._data_lines(digits)
        items += [sheets.CURVES] if curves else []
        items += [Remark(self._caveat)] if depth != "general" and self._caveat else []
        return sheet._replace(items=items)

    def _program(self, curves: bool) -> Program:
        if self.n > limits.WRITTEN_OUT_SIZE:
            raise LimitError(
                f"source code is limited to n = {limits.WRITTEN_OUT_SIZE}, not {self.n}"
            )
        if self._data is None:
            return peakon_program(self._equation, self.n, None, curves)
        checks.check_numbers(*self._data)
        if not all(map(checks.may_be_real, (*self.eigenvalues, *self.residues))):
            raise InputError(
                "these spectral data are complex, and source code needs real ones; the formats "
                "text, latex, markdown, mathematica and maple take them"
            )
        digits = 2 * DIGITS + printed_data.guard_digits(self._equation, self.eigenvalues, DIGITS)
        data = [[decimal(value, digits) for value in column] for column in self._data]
        program = peakon_program(self._equation, self.n, data, curves)
        program.description.append(self._caveat)
        return program

    def export(
        self,
        format: str = "text",
        *,
        depth: str = "pieces",
        characteristics: bool = False,
        standalone: bool = False,
        width: float | str | None = None,
        numbered: bool = False,
        label: str | None = None,
        digits: int | None = None,
    ) -> str:
        """The solution in a format. `depth` is "general", "compact", "pieces" or "expanded".

        `standalone` makes a whole LaTeX document, and `width` is the width of a line. `numbered`
        numbers the equations; a `label` such as "eq" also names them `eq:x1`, `eq:U2` and so on.
        Spectral data with no short exact form are given to `digits`, 17 by default.
        """
        layout = layout_of(standalone, width, numbered, label)
        format = format_named(format, layout)
        digits = limits.checked_digits(digits) or DIGITS
        if depth not in _DEPTHS:
            raise InputError(
                f"depth must be one of {', '.join(_DEPTHS)}, not {limits.shortened(depth)}"
            )
        if depth in ("general", "compact") and format not in FOR_READING:
            raise InputError(f"sum notation is in text, latex or markdown, not {format}")
        if format in LANGUAGES:
            if depth == "expanded":
                raise InputError(
                    "source code always names its pieces; the expanded form would overflow"
                )
            return as_source(self._program(characteristics), format)
        sheet = self._sheet(depth, characteristics, digits)
        if format not in FOR_READING and self._caveat:  # These formats have only a heading.
            sheet = sheet._replace(title=f"{sheet.title}. {self._caveat}")
        return formatted(sheet, format, layout)

    def latex(self, **options: Any) -> str:
        """LaTeX that needs only amsmath. The options are those of `export`."""
        return self.export("latex", **options)

    def _repr_latex_(self) -> str:
        return for_notebook(self._sheet("pieces" if self.n <= 3 else "compact"))
