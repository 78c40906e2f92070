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
from dpsym.export.formats import format_named, formatted
from dpsym.export.sheet import Line, Sheet
from dpsym.export.sheets import solution as sheets
from dpsym.export.tex import document as latex
from dpsym.model import checks
from dpsym.model.closed_form import ClosedForms
from dpsym.model.peakons import Peakons, unchecked_peakons
from dpsym.numerics.invariants import Asymptote
from dpsym.numerics.trajectory import flow_of
from dpsym.theory.equations import equation_named
from dpsym.theory.motion import position_and_mass

if TYPE_CHECKING:
    from dpsym.model.spectrum import Spectrum

_DEPTHS = ("general", "pieces", "expanded")


class Solution:
    """Positions `x` and masses `m`, left to right, as expressions in `dpsym.t`.

    `eigenvalues` and `residues` are the lambda_k and the b_k(0) in them.

    >>> from dpsym import solution
    >>> solution(2).subs({"lambda_1": 1, "lambda_2": 2, "b_1": 1, "b_2": 3}).x[1]
    log(3*exp(t/2) + exp(t))
    """

    def __init__(self, spectrum: Spectrum) -> None:
        self.n = limits.symbolic_size(spectrum.n)
        self.equation = spectrum.equation
        self.eigenvalues, self.residues = spectrum.eigenvalues, spectrum.residues
        self._equation = equation_named(spectrum.equation)
        self._spectrum = spectrum
        numeric = all(value.is_number for value in (*self.eigenvalues, *self.residues))
        if numeric and flow_of(spectrum.lambdify()).degenerate:
            raise InputError("these peakons have opposite eigenvalues, for which (2.49) fails")

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._spectrum,)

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
        return tuple(x for x, _ in self._pairs)

    @property
    def m(self) -> tuple[sympy.Expr, ...]:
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

    def _sheet(self, depth: str = "pieces", characteristics: bool = False) -> Sheet:
        if depth not in _DEPTHS:
            raise InputError(
                f"depth must be one of {', '.join(_DEPTHS)}, not {limits.shortened(depth)}"
            )
        if depth == "general":
            return sheets.general_sheet(self._equation, characteristics)
        expanded = depth == "expanded"
        return sheets.solution_sheet(self._equation, self.n, self._data, expanded, characteristics)

    def export(
        self,
        format: str = "text",
        *,
        depth: str = "pieces",
        characteristics: bool = False,
        standalone: bool = False,
        width: float | str | None = None,
    ) -> str:
        """The solution in a format. `depth` is "general", "pieces" or "expanded"."""
        format = format_named(format, standalone)
        if depth == "general" and format not in ("text", "latex"):
            raise InputError(f"the formula for general n is in text or latex, not {format}")
        if format not in LANGUAGES:
            return formatted(self._sheet(depth, characteristics), format, standalone, width)
        if depth != "pieces":
            raise InputError(
                "source code always names its pieces; the expanded form would overflow"
            )
        if self.n > limits.WRITTEN_OUT_SIZE:
            raise LimitError(
                f"source code is limited to n = {limits.WRITTEN_OUT_SIZE}, not {self.n}"
            )
        data = self._data
        if data is not None:
            checks.check_numbers(*data)
            checks.require(
                data[0], "eigenvalues", checks.may_be_real, "source code needs real ones"
            )
            data = tuple(
                tuple(v if v.is_Rational else sympy.Rational(v.evalf(25)) for v in p) for p in data
            )  # type: ignore[assignment]
        return as_source(peakon_program(self._equation, self.n, data, characteristics), format)

    def latex(self, **options: Any) -> str:
        """LaTeX that needs only amsmath. The options are those of `export`."""
        return self.export("latex", **options)

    def _repr_latex_(self) -> str:
        if self.n <= 3:
            return latex.for_notebook(self._sheet())
        lines = self._sheet("general").lines
        return latex.for_notebook(
            Sheet("", [Line(sympy.Symbol("n"), sympy.Integer(self.n)), *lines])
        )
