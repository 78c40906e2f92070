"""Peakons: positions and masses at one time."""

from __future__ import annotations

from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import sympy

from dpsym import limits
from dpsym.algebra.caching import cached_property
from dpsym.algebra.convert import SYMBOLIC, one_exponential, z
from dpsym.algebra.generic import Vector, symbols
from dpsym.algebra.numbers import exact
from dpsym.errors import InputError
from dpsym.export.paired_data import PairedData
from dpsym.model import checks, spectral_map, tidy
from dpsym.numerics.shocks.data import ShockData
from dpsym.numerics.shocks.trajectory import ShockTrajectory
from dpsym.numerics.spectral.forward_map import InitialData
from dpsym.numerics.trajectory import Array, Trajectory
from dpsym.theory import waves
from dpsym.theory.equations import DP, Equation, equation_named
from dpsym.theory.motion import peak_terms, rates_with_absolute_values
from dpsym.theory.shocks.motion import Body
from dpsym.theory.shocks.motion import rates as shock_rates

if TYPE_CHECKING:
    from dpsym.model.spectrum import Spectrum
    from dpsym.model.strings import CubicString, OrdinaryString


class Peakons(PairedData):
    """Positions `x` and masses `m`, stored left to right.

    Numbers may come in any order. Symbolic positions are taken to increase as given. With the
    strengths `s` they are shockpeakons: the wave drops by 2 s_k at x_k, where the mass may be zero.

    >>> Peakons(x=[1, 0], m=[1, 2]).M(2)
    2*(1 - exp(-1))**2
    """

    x: checks.Values
    """The positions."""
    m: checks.Values
    """The masses."""
    s: checks.Values
    """The strengths of the shocks: zeros for plain peakons."""
    equation: str
    """One of "dp", "ch" and "novikov"."""

    _labels: tuple[str, ...] = ("x", "m")
    _tex_labels: tuple[str, ...] = ("x_k", "m_k")
    _has_shocks = False

    def __init__(self, x: Any, m: Any, equation: str = "dp", *, s: Any = None) -> None:
        self._equation = equation_named(equation)
        self.equation = self._equation.name
        x, m = checks.paired(x, "x", m, "m")
        checks.require(x, "x", checks.may_be_real, "positions must be real")
        checks.require(m, "m", checks.may_be_real, "masses must be real")
        s = _strengths(s, x, m)
        self.x, order = checks.in_order(x, tuple(range(len(x))), "positions")
        self.m, self.s = (tuple(column[k] for k in order) for column in (m, s))
        if any(strength != 0 for strength in s):
            check_forms_shocks(self._equation)
            self._has_shocks = True
            self._labels, self._tex_labels = ("x", "m", "s"), ("x_k", "m_k", "s_k")
        if not all(position.is_number for position in x):
            checks.check_increasing(self.x, "positions")

    @classmethod
    def symbolic(cls, n: int, equation: str = "dp") -> Peakons:
        """n peakons with real positions x_1 < x_2 < ... and positive masses m_1, m_2, ..."""
        n = limits.symbolic_size(n)
        return cls(symbols(SYMBOLIC, "x", n), symbols(SYMBOLIC, "m", n), equation)

    @property
    def ordering(self) -> list[sympy.Basic]:
        """The hypotheses x_1 < x_2 < ..., for `prove(..., assuming=...)`."""
        return [sympy.Lt(a, b, evaluate=False) for a, b in pairwise(self.x)]

    def _check_plain(self) -> None:
        if self._has_shocks:
            raise InputError(
                "these peakons have a shock, and so no wavefunction, spectral data, string or "
                "constants M_p; they can still be evolved"
            )

    @cached_property
    def _exp_x(self) -> list[sympy.Expr]:
        self._check_plain()
        return [tidy.exp(position) for position in self.x]

    def S(self, k: int) -> sympy.Matrix:
        """The matrix S_k(z) of (2.23), which carries (A, B, C) across the k-th peakon."""
        k = limits.whole_number("k", k, 1, self.n)
        site = self._equation.site(self._exp_x[k - 1], self.m[k - 1])
        return tidy.matrix_in_z(waves.transfer_matrix(self._equation, site, z))

    def coefficients(self, k: int | None = None, by: str | None = None) -> tuple[sympy.Expr, ...]:
        """(A_k, B_k, C_k), for k = n by default. Camassa-Holm has no C.

        `by` is "product" for (2.25) or "subsets" for (2.26). The default suits the data.
        """
        k = self.n if k is None else limits.whole_number("k", k, 0, self.n)
        exp_x, m = self._exp_x[:k], self.m[:k]
        if by not in (None, "product", "subsets"):
            raise InputError(f"by must be 'product' or 'subsets', not {limits.shortened(by)}")
        if by == "subsets" and self._equation is not DP:
            raise InputError("the subset formula (2.26) is for the Degasperis-Procesi equation")
        checks.check_exact_size(exp_x, m)
        rational = all(value.is_Rational for value in (*exp_x, *m))
        if by == "subsets" or (by is None and self._equation is DP and not rational):
            return tuple(one_exponential([*map(tidy.in_z, waves.wave_by_subsets(exp_x, m))]))

        def by_product(exp_x: Vector, m: Vector) -> Vector:
            return waves.wave_by_product(self._equation, [*map(self._equation.site, exp_x, m)])

        return tuple(tidy.polynomials(by_product, k, exp_x, m))

    @cached_property
    def _last(self) -> tuple[sympy.Expr, ...]:
        return self.coefficients()

    @property
    def A(self) -> sympy.Expr:
        """A(z) of (2.27), whose zeros are the eigenvalues."""
        return self._last[0]

    @property
    def B(self) -> sympy.Expr:
        """B(z), the second coefficient of the wavefunction beyond the last peakon."""
        return self._last[1]

    @property
    def C(self) -> sympy.Expr:
        """C(z), the third coefficient of the wavefunction beyond the last peakon."""
        if len(self._last) < 3:
            raise InputError("the Camassa-Holm wavefunction has A and B, but no C")
        return self._last[2]

    def M(self, p: int) -> sympy.Expr:
        """The constant of motion M_p of (2.30): the coefficient of (-z)^p in A."""
        self._check_plain()
        p = limits.whole_number("p", p, 0)
        if not 0 < p <= self.n:
            return sympy.Integer(p == 0)
        if self._equation is DP and self.n <= limits.SYMBOLIC_SIZE:
            return one_exponential([waves.constant_of_motion(self._exp_x, self.m, p)])[0]
        return (-1) ** p * self.A.coeff(z, p)

    def psi(self, x: Any) -> sympy.Expr:
        """The wavefunction (2.20), piecewise in x. For Novikov, its first component."""
        place = exact(x, "x")
        basis = self._equation.free_waves(sympy.exp(place / 2), z)[0]
        pieces = [
            sum(c * f for c, f in zip(self.coefficients(k), basis)) for k in range(self.n + 1)
        ]
        return sympy.Piecewise(*zip(pieces, [*(place < position for position in self.x), True]))

    def u(self, x: Any) -> sympy.Expr:
        """The wave (2.3). At a shock it is the mean of the two sides."""
        place = exact(x, "x")
        peaks = [height for height, _ in peak_terms(place, self.x, self.m)]
        # The slope of a peakon of mass s is the wave of a shock of strength s.
        shocks = peak_terms(place, self.x, self.s) if self._has_shocks else []
        return sympy.Add(*peaks, *(slope for _, slope in shocks))

    def rates(self) -> tuple[tuple[sympy.Expr, ...], ...]:
        """The right-hand sides dx_k/dt and dm_k/dt of (2.5), and with shocks also ds_k/dt."""
        if self._has_shocks:
            decays = [sympy.exp(left - right) for left, right in pairwise(self.x)]
            changes = shock_rates([*map(Body, self.m, self.s)], decays)
            return tuple(zip(*((*speeds, mass, strength) for speeds, mass, strength in changes)))
        velocities, growths = zip(*rates_with_absolute_values(self._equation, self.x, self.m))
        return velocities, growths

    def spectrum(self) -> Spectrum:
        """The spectral data (2.33).

        They are exact: rationals or radicals where that is possible, and otherwise numbers that
        print by name and give certified digits through `float` or `evalf`.
        """
        from dpsym.model.spectrum import spectrum_of

        self._check_plain()
        data = spectral_map.exact_spectrum(self._equation, self)
        return spectrum_of(self, *(data or spectral_map.certified_spectrum(self._data)))

    def string(self) -> CubicString | OrdinaryString:
        """The cubic string (3.5), or for Camassa-Holm the ordinary one."""
        from dpsym.model.strings import string_of

        self._check_plain()
        return string_of(self)

    @cached_property
    def _data(self) -> InitialData:
        checks.check_numbers(self.x, self.m)
        return InitialData(self._equation, self.x, self.m)

    def __reduce__(self) -> tuple[Any, ...]:
        build = partial(type(self), s=self.s) if self._has_shocks else type(self)
        return build, (self.x, self.m, self.equation)

    def lambdify(self, digits: int | None = None, shocks: bool = False) -> Any:
        """The solution that has these peakons at t = 0, as a `Trajectory`.

        With `shocks`, which a nonzero strength implies, it is a `ShockTrajectory`, and goes on
        through every collision.
        """
        if not (shocks or self._has_shocks):
            return Trajectory(self._data, digits)
        check_forms_shocks(self._equation)
        checks.check_numbers(self.x, self.m, self.s)
        return ShockTrajectory(ShockData(self.x, self.m, self.s), digits)

    def evolve(self, times: Any, digits: int | None = None) -> tuple[Array, ...]:
        """Positions and masses, each of shape times.shape + (n,): `lambdify(digits)(times)`.

        With shocks there are strengths too, and the rows shorten as nodes merge.
        """
        values: tuple[Array, ...] = self.lambdify(digits)(times)
        return values


def _strengths(given: Any, x: checks.Values, m: checks.Values) -> checks.Values:
    """Checked, with each zero as a plain 0. A node needs a mass or a strength."""
    s = (sympy.S.Zero,) * len(x) if given is None else checks.paired(x, "x", given, "s")[1]
    checks.require(s, "s", checks.may_be_real, "strengths must be real")
    s = tuple(sympy.S.Zero if checks.is_zero(strength) else strength for strength in s)
    heights = tuple(mass if strength == 0 else strength for mass, strength in zip(m, s))
    must = "a mass must not be zero" + ("" if given is None else " where s is zero")
    checks.require(heights, "m", lambda height: not checks.is_zero(height), must)
    return s


def check_forms_shocks(equation: Equation) -> None:
    if equation is not DP:
        raise InputError(
            f"shocks belong to the Degasperis-Procesi equation; {equation.title} peakons "
            "pass through their collisions and form none"
        )


def unchecked_peakons(x: Vector, m: Vector, equation: Equation) -> Peakons:
    """For results that are valid by construction, and may be too large to check."""
    peakons = Peakons.__new__(Peakons)
    peakons._equation, peakons.equation = equation, equation.name
    peakons.x, peakons.m, peakons.s = tuple(x), tuple(m), (sympy.S.Zero,) * len(x)
    return peakons
