"""The discrete cubic string, and the ordinary string of Appendix A."""

from __future__ import annotations

from functools import partial
from typing import Any, TypeVar

import sympy

from dpsym import limits
from dpsym.algebra.caching import cached_property
from dpsym.algebra.convert import SYMBOLIC, Bridge, subexpressions, z
from dpsym.algebra.generic import Vector, symbols
from dpsym.algebra.numbers import exact
from dpsym.algebra.polynomial import Polynomial
from dpsym.errors import InputError
from dpsym.export.paired_data import PairedData
from dpsym.model import checks, tidy
from dpsym.model.peakons import Peakons, unchecked_peakons
from dpsym.model.spectrum import Spectrum
from dpsym.theory import strings
from dpsym.theory.equations import CH, DP, Equation

Kind = TypeVar("Kind", bound="_String")


class _String(PairedData):
    y: checks.Values
    """The positions, left to right."""
    g: checks.Values
    """The masses."""

    _labels = ("y", "g")
    _tex_labels = ("y_k", "g_k")
    _order: int
    _equation: Equation

    def __init__(self, y: Any, g: Any) -> None:
        y, g = checks.paired(y, "y", g, "g")
        inside = "a mass must lie inside (-1, 1)"
        checks.require(
            y, "y", lambda v: all(checks.may_be_positive(1 + s * v) for s in (1, -1)), inside
        )
        checks.require(g, "g", checks.may_be_real, "masses must be real")
        checks.require(g, "g", lambda mass: not checks.is_zero(mass), "a mass must not be zero")
        self.y, self.g = checks.in_order(y, g, "positions")
        checks.check_increasing(self.y, "positions")

    @classmethod
    def symbolic(cls: type[Kind], n: int) -> Kind:
        """Masses g_1, g_2, ... at -1 < y_1 < y_2 < ... < 1."""
        n = limits.symbolic_size(n)
        return cls(symbols(SYMBOLIC, "y", n), symbols(SYMBOLIC, "g", n))

    @classmethod
    def from_weyl(cls: type[Kind], W: sympy.Expr) -> Kind:
        """The string with this Weyl function of `dpsym.z`. No eigenvalues are computed."""
        top, bottom = _numerator_and_denominator(W)
        n = len(bottom) - 1
        checks.check_exact_size(top[1:] or top, bottom)
        if n < 1 or len(top) != len(bottom):
            raise InputError(
                f"{limits.shortened(W)} is not a ratio of two polynomials in z of one degree n >= 1"
            )
        limits.whole_number("the degree of the Weyl function", n, 1, limits.RATIONAL_SIZE)
        expected = sympy.Rational(cls._order - 1, 2)
        if bottom[0] == 0 or sympy.cancel(top[0] / bottom[0] - expected) != 0:
            raise InputError(f"the Weyl function of this kind of string has W(0) = {expected}")

        def invert(slope: Vector, value: Vector) -> Vector:
            end = [Polynomial(value), Polynomial(slope)]
            if cls._order == strings.CUBIC:
                end.append(strings.second_derivative(end[0], end[1], n))
            string = strings.peel_string(end, n)
            return [*string.positions, *string.masses]

        try:
            values = tidy.in_lowest_terms(invert, top, bottom)
            checks.check_increasing(tuple(values[:n]), "positions")
            return cls(values[:n], values[n:])
        except InputError as error:
            raise InputError(f"no string has this Weyl function: {error}") from None

    @property
    def lengths(self) -> tuple[sympy.Expr, ...]:
        """l_0, ..., l_n of (3.8)."""
        return tuple(self._over(self.y, self.g).lengths)

    def _over(self, y: Vector, g: Vector) -> strings.String:
        return strings.String.at(self._order, y, g)

    def _polynomials(self, part: Any) -> list[sympy.Expr]:
        checks.check_exact_size(self.y, self.g)
        return tidy.polynomials(lambda y, g: part(self._over(y, g)), self.n, self.y, self.g)

    def L(self, k: int) -> sympy.Matrix:
        """The propagation matrix L_k of (3.11), for k = 0, ..., n."""
        length = self.lengths[limits.whole_number("k", k, 0, self.n)]
        return sympy.Matrix(strings.propagator(self._order, length))

    def G(self, k: int) -> sympy.Matrix:
        """The jump matrix G_k(z) of (3.10), for k = 1, ..., n."""
        return sympy.Matrix(
            strings.jump(self._order, self.g[limits.whole_number("k", k, 1, self.n) - 1], z)
        )

    def a(self, j: int) -> sympy.Matrix:
        """a^(j) = L_n G_n L_{n-1} ..., with j factors."""
        j = limits.whole_number("j", j, 0, 2 * self.n + 1)
        entries = self._polynomials(lambda s: [e for row in s.partial_product(j) for e in row])
        return sympy.Matrix(self._order, self._order, entries)

    @cached_property
    def _end(self) -> list[sympy.Expr]:
        return self._polynomials(lambda string: string.end)

    def phi(self, y: Any) -> sympy.Expr:
        """The wavefunction phi(y; z), piecewise in y."""
        place, order = exact(y, "y"), self._order
        states = self._polynomials(lambda s: [e for k in range(self.n + 1) for e in s.after(k)])
        pieces = [
            sum(
                a * b
                for a, b in zip(strings.propagator(order, place - start)[0], states[order * k :])
            )
            for k, start in enumerate([-1, *self.y])
        ]
        if place == 1:
            return self._end[0]
        return sympy.Piecewise(*zip(pieces, [*(place <= position for position in self.y), True]))

    @property
    def W(self) -> sympy.Expr:
        """The Weyl function phi_y(1; z) / phi(1; z)."""
        return self._end[1] / self._end[0]

    def peakons(self) -> Peakons:
        """The inverse Liouville map (4.44)."""
        pairs = [
            tidy.in_lowest_terms(lambda pair: strings.inverse_liouville(self._order, *pair), pair)
            for pair in zip(self.y, self.g)
        ]
        x = [sympy.log(exp_x) for exp_x, _ in pairs]
        return unchecked_peakons(x, [m for _, m in pairs], self._equation)

    def spectrum(self) -> Spectrum:
        """That of the peakons. The ordinary string's own eigenvalues are minus these."""
        return self.peakons().spectrum()


def _numerator_and_denominator(W: object) -> list[list[sympy.Expr]]:
    """Coefficients from the constant term up, in lowest terms."""
    function = exact(W, "the Weyl function")
    function = function.xreplace({s: z for s in function.free_symbols if s.name == "z"})
    bridge = Bridge()
    try:
        parts = bridge.to_sympy(bridge.to_field(function)).as_numer_denom()
        return [sympy.Poly(part, z).all_coeffs()[::-1] for part in parts]
    except (sympy.PolynomialError, ZeroDivisionError):
        raise InputError(f"{limits.shortened(W)} is not a rational function of z") from None


class CubicString(_String):
    """Point masses `g` at positions `y` in (-1, 1), for -phi''' = z g phi.

    >>> string = CubicString(y=[0, "1/2"], g=[1, 2])
    >>> CubicString.from_weyl(string.W) == string
    True
    """

    _order = strings.CUBIC
    _equation = DP

    @property
    def Z(self) -> sympy.Expr:
        """The second Weyl function phi_yy(1; z) / phi(1; z) of (3.16)."""
        return self._end[2] / self._end[0]

    def approximants(self, k: int) -> tuple[sympy.Expr, ...]:
        """(Q, P, P-hat) of Definition 4.5, for k = 1, ..., n."""
        k = limits.whole_number("k", k, 1, self.n)
        return tuple(self._polynomials(lambda string: string.approximants(k)))

    @staticmethod
    def green(y: Any, s: Any) -> sympy.Expr:
        """The Green function G(y, s) of (3.20)."""
        y, s = exact(y, "y"), exact(s, "s")
        return sympy.Piecewise(*zip(strings.green_branches(y, s), [y <= s, True]))


class OrdinaryString(_String):
    """Point masses `g` at positions `y` in (-1, 1), for phi'' = z g phi, as in (A.1).

    >>> OrdinaryString(y=[0], g=[3]).continued_fraction()
    1/(1 + 1/(3*z + 1))
    """

    _order = strings.ORDINARY
    _equation = CH

    def continued_fraction(self) -> sympy.Expr:
        """The Weyl function as the Stieltjes continued fraction (A.5)."""
        limits.whole_number("n, for a continued fraction,", self.n, 1, limits.RATIONAL_SIZE)
        return strings.continued_fraction(self._over(self.y, self.g).continued_fraction_terms(z))

    def convergent(self, j: int) -> tuple[sympy.Expr, ...]:
        """(P_j, Q_j) of (A.4), for j = 0, ..., 2n + 1."""
        j = limits.whole_number("j", j, 0, 2 * self.n + 1)
        return tuple(self._polynomials(lambda string: string.convergent(j)))


def string_of(peakons: Peakons) -> CubicString | OrdinaryString:
    if peakons.equation not in ("dp", "ch"):
        raise InputError("dpsym has strings for the dp and ch equations, and none for novikov")
    kind: type[CubicString | OrdinaryString]
    kind = CubicString if peakons.equation == "dp" else OrdinaryString
    pairs = [(tidy.exp(x), m) for x, m in zip(peakons.x, peakons.m)]
    # Reducing a large formula to lowest terms would expand it.
    small = all(len(subexpressions(*pair)) < 12 for pair in pairs)
    convert = partial(tidy.in_lowest_terms, lambda pair: strings.liouville(kind._order, *pair))
    y, g = zip(
        *(convert(pair) if small else strings.liouville(kind._order, *pair) for pair in pairs)
    )
    string: CubicString | OrdinaryString = object.__new__(kind)
    string.y, string.g = y, g
    return string
