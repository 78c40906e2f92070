"""The variables in which an expression is written: spectral data, peakons or a string."""

from functools import cached_property
from itertools import pairwise

import sympy

from dpsym.algebra.convert import SYMBOLIC, t
from dpsym.algebra.generic import symbols
from dpsym.errors import InputError, Undecided
from dpsym.theory import strings
from dpsym.theory.equations import NOVIKOV, Equation, Site
from dpsym.theory.moments import Atoms
from dpsym.theory.motion import closed_form, peakon_flow
from dpsym.theory.pieces import NamedSums
from dpsym.theory.sums import ExpandedSums, ExplicitSums

SPECTRAL, PEAKON, STRING = "spectral", "peakon", "string"


class Coordinates:
    """`n` is None for any number of peakons; then only the symmetric functions have a meaning."""

    def __init__(
        self, kind: str, n: int | None, equation: Equation, name_quadratics: bool = False
    ) -> None:
        self.kind = kind
        self.n = n
        self.equation = equation
        self.named = NamedSums(SYMBOLIC, n, name_quadratics=name_quadratics)
        self.generic = NamedSums(SYMBOLIC, None, relative=True)
        self.theorems: list[str] = []

    @property
    def size(self) -> int:
        if self.n is None:
            raise Undecided("form: for all n, only U, V, W, their relatives and ddt can be used")
        return self.n

    @cached_property
    def sums(self) -> ExplicitSums:
        return (ExpandedSums if self.named.name_quadratics else ExplicitSums)(
            symbols(SYMBOLIC, "lambda", self.size), symbols(SYMBOLIC, "b", self.size)
        )

    @cached_property
    def atoms(self) -> Atoms:
        return Atoms.of_string(self.sums.eigenvalues, self.sums.residues)

    @cached_property
    def _peakons(self) -> tuple[list[sympy.Expr], list[sympy.Expr]]:
        if self.kind == PEAKON:
            return symbols(SYMBOLIC, "exp_x", self.size), symbols(SYMBOLIC, "m", self.size)
        power = self.equation.power
        sites = closed_form(self.equation, self.named, self.size)
        return [sympy.root(s.position, power) for s in sites], [
            sympy.root(self.equation.speed(s), power) for s in sites
        ]

    @property
    def exp_x(self) -> list[sympy.Expr]:
        return self._peakons[0]

    @property
    def m(self) -> list[sympy.Expr]:
        return self._peakons[1]

    @property
    def sites(self) -> list[Site]:
        return [*map(self.equation.site, self.exp_x, self.m)]

    @cached_property
    def string(self) -> strings.String:
        if self.equation is NOVIKOV:
            raise InputError("dpsym has strings for the dp and ch equations, and none for novikov")
        order = self.equation.components
        if self.kind == STRING:
            return strings.String.at(
                order, symbols(SYMBOLIC, "y", self.size), symbols(SYMBOLIC, "g", self.size)
            )
        if self.kind == SPECTRAL and order == strings.CUBIC:
            return strings.String.of_spectrum(self.named, self.size)
        return strings.String.of_peakons(order, self.exp_x, self.m)

    def rates(self) -> dict[sympy.Expr, sympy.Expr]:
        """The flow on every variable met so far."""
        if self.kind == PEAKON:
            return peakon_flow(self.equation, self.exp_x, self.m) | {t: 1}
        explicit = {} if self.n is None else self.sums.rates()
        return (
            self.named.rates(highest_order=100)
            | self.generic.rates(highest_order=100)
            | explicit
            | {t: 1}
        )

    def hypotheses(self) -> list[tuple[sympy.Expr, sympy.Expr]]:
        """Pairs (smaller, larger) that a counterexample must respect."""
        if self.kind == STRING:
            chain = [sympy.S.NegativeOne, *self.string.positions, sympy.S.One]
        else:
            chain = self.exp_x if self.kind == PEAKON else list(self.sums.eigenvalues)
        return list(pairwise(chain))
