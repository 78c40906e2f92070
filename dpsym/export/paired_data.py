"""Short displays of paired data, for the terminal and for Jupyter."""

from collections.abc import Sequence

import sympy

from dpsym import limits
from dpsym.algebra.numbers import rational_text
from dpsym.export.arrange import Arranger, is_named
from dpsym.export.sheet import Line
from dpsym.export.sheets.given_data import is_short
from dpsym.export.tex.expressions import MathBoxes

_SHOWN = 8
_LONGEST_REPR = 900


def _rows(count: int) -> list[int | None]:
    if count <= _SHOWN:
        return list(range(count))
    return [*range(_SHOWN - 3), None, count - 2, count - 1]


def _is_unwieldy_number(value: sympy.Expr) -> bool:
    if value.is_Rational:
        return bool(value.p.bit_length() + value.q.bit_length() > 100)
    return bool(value.is_number and (is_named(value) or len(limits.shortened(value)) > 40))


def _can_be_typed(value: sympy.Expr) -> bool:
    return is_short(value, most_parts=30, most_bits=2000)


def _as_python(value: sympy.Expr) -> str:
    """Text that evaluates to the value, given SymPy's names: a bare 1/3 would be a float."""
    if value.is_Rational:
        return rational_text(value) if value.is_Integer else repr(rational_text(value))
    return str(sympy.sstr(value, sympy_integers=True))


def _abridged(value: sympy.Expr) -> str:
    return f"~{value.evalf(12)}" if _is_unwieldy_number(value) else limits.shortened(value)


def _typeset(value: sympy.Expr) -> str:
    if _is_unwieldy_number(value):
        return rf"\approx {sympy.latex(value.evalf(12))}"
    if len(limits.shortened(value)) >= 60 and sympy.count_ops(value) > 80:
        return r"\text{a long formula}"
    return MathBoxes()(Arranger()(value)).tex


class PairedData:
    """Lists of equal length, which are compared, hashed and shown together."""

    _labels: tuple[str, ...]
    _tex_labels: tuple[str, ...]
    equation: str = "dp"
    """The equation's name: "dp", "ch" or "novikov"."""

    @property
    def _columns(self) -> tuple[Sequence[sympy.Expr], ...]:
        return tuple(getattr(self, label) for label in self._labels)

    @property
    def n(self) -> int:
        """The number of entries in each list."""
        return len(self._columns[0])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, PairedData) or type(other) is not type(self):
            return NotImplemented
        return (self._columns, self.equation) == (other._columns, other.equation)

    def __hash__(self) -> int:
        return hash(self._columns)

    def __repr__(self) -> str:
        """It evaluates to an equal value, unless it is so long that it is abridged."""
        values = [value for column in self._columns for value in column]
        if len(values) <= _LONGEST_REPR // 3 and all(map(_can_be_typed, values)):
            whole = self._call([", ".join(map(_as_python, column)) for column in self._columns])
            if len(whole) <= _LONGEST_REPR:
                return whole
        return self._call(
            [
                ", ".join("..." if i is None else _abridged(column[i]) for i in _rows(self.n))
                for column in self._columns
            ]
        )

    def _call(self, lists: list[str]) -> str:
        arguments = [f"{label}=[{entries}]" for label, entries in zip(self._labels, lists)]
        arguments += [f"equation={self.equation!r}"] if self.equation != "dp" else []
        return f"{type(self).__name__}({', '.join(arguments)})"

    def _repr_latex_(self) -> str:
        rows = [
            r"\vdots" + " &" * len(self._labels)
            if i is None
            else " & ".join([str(i + 1), *(_typeset(c[i]) for c in self._columns)])
            for i in _rows(self.n)
        ]
        columns = "c" * len(self._labels)
        head, body = " & ".join(["k", *self._tex_labels]), r" \\ ".join(rows)
        return rf"$$\begin{{array}}{{r|{columns}}} {head} \\ \hline {body} \end{{array}}$$"


def lines_of(data: PairedData) -> list[Line]:
    """A line for each entry. One that is itself a name gets an equation, and no definition."""
    stems = (label.removesuffix("_k").lstrip("\\") for label in data._tex_labels)
    return [
        Line(
            sympy.Symbol(f"{stem}_{k}"),
            value,
            "==" if value.is_Atom and not value.is_Rational else "=",
        )
        for stem, column in zip(stems, data._columns)
        for k, value in enumerate(column, 1)
    ]
