"""The variables in which an expression is written: spectral data, peakons or a string."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain, combinations, pairwise

import sympy

from dpsym import limits
from dpsym.algebra.convert import SYMBOLIC, t
from dpsym.algebra.generic import Element, Vector, symbols
from dpsym.algebra.polynomial import Polynomial
from dpsym.errors import InputError, Undecided
from dpsym.theory import strings, waves
from dpsym.theory.equations import DP, NOVIKOV, Equation, Site
from dpsym.theory.moments import Atoms, MomentDeterminant
from dpsym.theory.motion import asymptotes, closed_form, peakon_flow
from dpsym.theory.pieces import NamedSums, SumsWithAtom
from dpsym.theory.sums import ExpandedSums, ExplicitSums, Family, Sums

SPECTRAL, PEAKON, STRING = "spectral", "peakon", "string"
# In each system, the variables that rise with their index, and then the positive weights.
STEMS = {SPECTRAL: ("lambda", "b"), PEAKON: ("exp_x", "m"), STRING: ("y", "g")}
THETA = SYMBOLIC.symbol("theta")


class Coordinates:
    """Symbols for the variables of one system, and the objects of the theory built on them.

    The symmetric functions are symbols too, in `named`. `n` is None for any number of peakons;
    then only they have a meaning. `theorems` collects what has been taken on trust.
    """

    def __init__(
        self, kind: str, n: int | None, equation: Equation, name_quadratics: bool = False
    ) -> None:
        self.kind = kind
        self.n = n
        self.equation = equation
        self.named = NamedSums(SYMBOLIC, n, name_quadratics=name_quadratics)
        self.generic = NamedSums(SYMBOLIC, None, relative=True)
        self.theorems: list[str] = []
        self.built: dict[tuple[str, tuple[int, ...]], sympy.Expr] = {}

    @property
    def size(self) -> int:
        if self.n is None:
            raise Undecided("form: for all n, only U, V, W, their relatives and ddt can be used")
        return self.n

    @cached_property
    def variables(self) -> tuple[Vector, Vector]:
        rising, weights = STEMS[self.kind]
        return symbols(SYMBOLIC, rising, self.size), symbols(SYMBOLIC, weights, self.size)

    def expression(self, value: Element) -> sympy.Expr:
        """A value that was computed from the variables."""
        return sympy.S(value)

    def root(self, value: Element, power: int) -> sympy.Expr:
        """Of a positive value."""
        return sympy.root(self.expression(value), power)

    @cached_property
    def sums(self) -> ExplicitSums:
        return (ExpandedSums if self.named.name_quadratics else ExplicitSums)(*self.variables)

    @property
    def functions(self) -> Sums:
        """The symmetric functions, as formulas are to hold them."""
        return self.named

    @property
    def tilde_functions(self) -> Sums:
        return self.atoms.sums if self.n else SumsWithAtom(self.named)

    @cached_property
    def expanded_sums(self) -> Sums:
        return ExpandedSums(*self.variables)

    @cached_property
    def atoms(self) -> Atoms:
        return Atoms.of_string(*self.variables)

    def determinant(self, kind: MomentDeterminant, k: int) -> Element:
        self.theorems.append(
            "the Cauchy-Binet formula and the determinants of Vandermonde and Cauchy"
        )
        return kind.by_cauchy_binet(self.atoms, k)

    @cached_property
    def initial_residues(self) -> list[sympy.Expr]:
        return [SYMBOLIC.symbol(f"b_{i}(0)") for i in range(1, self.size + 1)]

    def residues_at(self, time: sympy.Expr) -> dict[sympy.Expr, sympy.Expr]:
        """Each residue through its initial value, by (2.35)."""
        data = zip(self.initial_residues, *self.variables)
        return {b: start * sympy.exp(time / eigenvalue) for start, eigenvalue, b in data}

    @cached_property
    def asymptotes(self) -> tuple[Vector, Vector]:
        """(2.51) holds the residues at t = 0."""
        return asymptotes(self.equation, self.variables[0], self.initial_residues)

    @cached_property
    def sites(self) -> list[Site]:
        if self.kind == PEAKON:
            return [*map(self.equation.site, *self.variables)]
        return closed_form(self.equation, self.functions, self.size)

    @cached_property
    def _peakons(self) -> tuple[Vector, Vector]:
        """e^x and m. Novikov's closed forms are rational only when squared, so there, squares."""
        if self.kind == PEAKON:
            return self.variables
        return [site.position for site in self.sites], [*map(self.equation.speed, self.sites)]

    def _roots(self, values: Vector) -> list[sympy.Expr]:
        power = 1 if self.kind == PEAKON else self.equation.power
        return [self.root(value, power) for value in values]

    @cached_property
    def exp_x(self) -> list[sympy.Expr]:
        return self._roots(self._peakons[0])

    @cached_property
    def m(self) -> list[sympy.Expr]:
        return self._roots(self._peakons[1])

    @cached_property
    def x(self) -> list[sympy.Expr]:
        return [*map(sympy.log, self.exp_x)]

    def curve(self, j: int) -> sympy.Expr:
        """The characteristic with j peakons to its left."""
        position = self.equation.characteristic(_AsExpressions(self), self.size - j, THETA)
        return sympy.log(position) / self.equation.power

    def wave(self, k: int) -> list[Polynomial]:
        """(A, B, C) right of the first k peakons."""
        if self.equation is not DP:
            return waves.wave_by_product(self.equation, self.sites[:k])
        exp_x, m = self._peakons
        return waves.wave_by_subsets(exp_x[:k], m[:k])

    def constant_of_motion(self, p: int) -> Element:
        if self.equation is DP and p:
            return waves.constant_of_motion(*self._peakons, p)
        return self.coefficient_of_a(p)

    def coefficient_of_a(self, p: int) -> Element:
        """That of (-z)^p."""
        coefficient: Element = self._last_wave[0][p]
        return -coefficient if p % 2 else coefficient

    @cached_property
    def _last_wave(self) -> list[Polynomial]:
        return self.wave(self.size)

    @cached_property
    def string(self) -> strings.String:
        if self.equation is NOVIKOV:
            raise InputError("dpsym has strings for the dp and ch equations, and none for novikov")
        order = self.equation.components
        if self.kind == STRING:
            return strings.String.at(order, *self.variables)
        if self.kind == SPECTRAL and order == strings.CUBIC:
            return strings.String.of_spectrum(self.functions, self.size)
        return strings.String.of_peakons(order, *self._peakons)

    def rates(self) -> dict[sympy.Expr, sympy.Expr]:
        """The flow on every variable met so far."""
        if self.kind == PEAKON:
            return peakon_flow(self.equation, *self.variables) | {t: 1}
        explicit = {} if self.n is None else self.sums.rates()
        order = limits.DERIVATIVE_ORDER
        return self.named.rates(order) | self.generic.rates(order) | explicit | {t: 1}

    def direction(self, coordinate: sympy.Expr) -> dict[sympy.Expr, sympy.Expr] | None:
        """The rates when this one changes alone, or None if it is not a variable here."""
        rising, weights = self.variables
        if self.kind == PEAKON and coordinate in self.x:
            return {coordinate.args[0]: coordinate.args[0]}
        return {coordinate: 1} if coordinate in (*rising, *weights) else None

    def written_out(self, used: Iterable[sympy.Expr]) -> dict[sympy.Expr, sympy.Expr]:
        """The definitions of those among these that name a symmetric function."""
        pieces = self.named.pieces
        return {s: pieces[s].explicit(self.sums, SYMBOLIC) for s in used if s in pieces}

    def hypotheses(self) -> list[tuple[sympy.Expr, sympy.Expr]]:
        """The order of the variables, as pairs (smaller, larger)."""
        rising = self.variables[0]
        return list(pairwise(map(sympy.S, [-1, *rising, 1] if self.kind == STRING else rising)))

    def sign_by_order(self, value: sympy.Expr) -> int:
        """1 or -1 for a multiple of the difference of two positions, and otherwise 0."""
        if not value.is_Add:
            return 0
        # Positions that have not been built cannot be in the value.
        direction, met = value.primitive()[1], vars(self)
        sign = ("x" in met and self._signs_on_line.get(direction, 0)) or (
            "string" in met and self._signs_on_string.get(direction, 0)
        )
        if sign and self.kind == SPECTRAL:
            self.theorems.append("the order of the closed forms, by Corollary 2.23")
        return int(sign)

    @cached_property
    def _signs_on_line(self) -> dict[sympy.Expr, int]:
        if self.kind == PEAKON:
            return _signs_of_differences(self.x)
        pairs = ((x, self.curve(j)) for j, x in enumerate(self.x, 1))
        return _signs_of_differences([self.curve(0), *chain.from_iterable(pairs)])

    @cached_property
    def _signs_on_string(self) -> dict[sympy.Expr, int]:
        return _signs_of_differences([*map(self.expression, (-1, *self.string.positions, 1))])


def _signs_of_differences(rising: Sequence[sympy.Expr]) -> dict[sympy.Expr, int]:
    gaps = [(high - low).primitive()[1] for low, high in combinations(rising, 2)]
    return dict.fromkeys(gaps, 1) | {-gap: -1 for gap in gaps}


class _AsExpressions(Sums):
    """The symmetric functions in SymPy, for a formula that has a symbol of its own."""

    def __init__(self, coordinates: Coordinates) -> None:
        super().__init__()
        self._coordinates = coordinates

    def linear(self, family: Family, k: int) -> sympy.Expr:
        return self._coordinates.expression(self._coordinates.functions(family, k))

    quadratic = linear
