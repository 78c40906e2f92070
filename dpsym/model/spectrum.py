"""Spectral data: eigenvalues and residues."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import sympy

from dpsym import limits
from dpsym.algebra.balls import certain_sign
from dpsym.algebra.caching import cached_property
from dpsym.algebra.convert import SYMBOLIC
from dpsym.algebra.generic import Vector, product, symbols
from dpsym.algebra.numbers import exact
from dpsym.errors import InputError
from dpsym.export.paired_data import PairedData
from dpsym.model import checks, measure, spectral_map, tidy
from dpsym.model.peakons import Peakons, check_forms_shocks, unchecked_peakons
from dpsym.model.solution import Solution
from dpsym.numerics.invariants import Asymptote
from dpsym.numerics.shocks.trajectory import ShockTrajectory
from dpsym.numerics.spectral.forward_map import SpectralData
from dpsym.numerics.trajectory import Array, Trajectory, states_of
from dpsym.theory import motion, sums, weights
from dpsym.theory.equations import NOVIKOV, equation_named
from dpsym.theory.moments import Atoms

if TYPE_CHECKING:
    from dpsym.model.strings import CubicString, OrdinaryString


class Spectrum(PairedData, measure.HasMoments):
    """Eigenvalues lambda_k and residues b_k. Numbers are stored by rising eigenvalue.

    The moments and determinants are those of the measure (4.14), with its unit atom at 0.

    >>> Spectrum.symbolic(2).U(2)
    b_1*b_2*(lambda_1 - lambda_2)**2/(lambda_1 + lambda_2)
    >>> Spectrum(eigenvalues=[1, 2], residues=[1, "1/3"]).peakons().m
    (25/38, 16/19)
    """

    eigenvalues: checks.Values
    """The eigenvalues lambda_k."""
    residues: checks.Values
    """The residues b_k."""
    equation: str
    """One of "dp", "ch" and "novikov"."""

    _labels = ("eigenvalues", "residues")
    _tex_labels = (r"\lambda_k", "b_k")
    # The peakons that these data were computed from, which may be too degenerate for (2.49).
    _origin: Peakons | None = None

    def __init__(self, eigenvalues: Any, residues: Any, equation: str = "dp") -> None:
        self._equation = equation_named(equation)
        self.equation = self._equation.name
        values, b = checks.paired(eigenvalues, "eigenvalues", residues, "residues")
        for column, name in ((values, "eigenvalues"), (b, "residues")):
            checks.require(
                column, name, lambda v: not checks.is_zero(v), f"{name} must not be zero"
            )
        if self._equation.self_adjoint:
            title = self._equation.title
            checks.require(b, "residues", checks.may_be_positive, f"{title} residues are positive")
            checks.require(
                values, "eigenvalues", checks.may_be_real, f"{title} eigenvalues are real"
            )
        if self._equation is NOVIKOV:
            checks.require(
                values,
                "eigenvalues",
                lambda value: checks.may_be_positive(value) or not checks.may_be_real(value),
                "real Novikov eigenvalues are positive",
            )
        self.eigenvalues, self.residues = checks.in_order(values, b, "eigenvalues")
        if not self._equation.self_adjoint:
            measure.check_not_opposite(values, "eigenvalues")

    @classmethod
    def symbolic(cls, n: int, equation: str = "dp") -> Spectrum:
        """Positive symbols lambda_1 < lambda_2 < ... and b_1, b_2, ..."""
        n = limits.symbolic_size(n)
        return cls(symbols(SYMBOLIC, "lambda", n), symbols(SYMBOLIC, "b", n), equation)

    @staticmethod
    def _of(origin: Peakons, eigenvalues: Vector, residues: Vector) -> Spectrum:
        """The name under which 0.1.0 pickled a computed spectrum."""
        return spectrum_of(origin, eigenvalues, residues)

    def __reduce__(self) -> tuple[Any, ...]:
        if self._origin is not None:
            return spectrum_of, (self._origin, self.eigenvalues, self.residues)
        return type(self), (self.eigenvalues, self.residues, self.equation)

    @cached_property
    def _sums(self) -> sums.ExplicitSums:
        return sums.ExplicitSums(self.eigenvalues, self.residues)

    @cached_property
    def _atoms(self) -> Atoms:
        return Atoms.of_string(self.eigenvalues, self.residues)

    def _sum(self, source: sums.Sums, family: sums.Family, k: int) -> sympy.Expr:
        return tidy.finite(source(family, limits.whole_number("k", k, None)))

    def U(self, k: int) -> sympy.Expr:
        """(2.44)."""
        return self._sum(self._sums, sums.U, k)

    def V(self, k: int) -> sympy.Expr:
        """(2.44)."""
        return self._sum(self._sums, sums.V, k)

    def W(self, k: int) -> sympy.Expr:
        """U_k V_k - U_{k+1} V_{k-1}, the definition (2.45)."""
        return self._sum(self._sums, sums.W, k)

    def W_expanded(self, k: int) -> sympy.Expr:
        """W_k as the sum of positive terms (2.46)."""
        return self._sum(sums.ExpandedSums(self.eigenvalues, self.residues), sums.W, k)

    def U_tilde(self, k: int) -> sympy.Expr:
        """(4.34)."""
        return self._sum(self._atoms.sums, sums.U, k)

    def V_tilde(self, k: int) -> sympy.Expr:
        """(4.34)."""
        return self._sum(self._atoms.sums, sums.V, k)

    def W_tilde(self, k: int) -> sympy.Expr:
        """(4.35)."""
        return self._sum(self._atoms.sums, sums.W, k)

    def T(self, k: int) -> sympy.Expr:
        """As U_k, with b_I / lambda_I in place of b_I."""
        return self._sum(self._sums, sums.T, k)

    def Z(self, k: int) -> sympy.Expr:
        """T_k U_k - T_{k+1} U_{k-1}, for Novikov peakons."""
        return self._sum(self._sums, sums.Z, k)

    def E(self, k: int, a: int) -> sympy.Expr:
        """The sum of Delta_I^2 lambda_I^a b_I over |I| = k, for Camassa-Holm peakons."""
        power = limits.whole_number("a", a, -limits.EXPONENT, limits.EXPONENT)
        return self._sum(self._sums, sums.hankel(power), k)

    def Delta(self, subset: Iterable[int], other: Iterable[int] | None = None) -> sympy.Expr:
        """Delta_I, or Delta_{I,J}, of Definition 2.18. Indices count from 1."""
        return self._weight(weights.DELTA, subset, other)

    def Gamma(self, subset: Iterable[int], other: Iterable[int] | None = None) -> sympy.Expr:
        """Gamma_I, or Gamma_{I,J}, of Definition 2.18. Indices count from 1."""
        return self._weight(weights.GAMMA, subset, other)

    def _weight(
        self, pair: weights.Pair, subset: Iterable[int], other: Iterable[int] | None
    ) -> sympy.Expr:
        first, second = (self._indices(part) for part in (subset, () if other is None else other))
        if repeated := [i + 1 for i in first + second if (first + second).count(i) > 1]:
            raise InputError(f"the index {repeated[0]} is given twice")
        nodes = self._sums.nodes
        factors = nodes.inside(pair, first) if other is None else nodes.across(pair, first, second)
        return sympy.S(product(factors))

    def _indices(self, subset: object) -> list[int]:
        if not isinstance(subset, Iterable):
            raise InputError(f"a subset must be a list of indices, not {limits.shortened(subset)}")
        return sorted(limits.whole_number("an index", i, 1, self.n) - 1 for i in subset)

    def c(self, k: int) -> sympy.Expr:
        """The residue c_k of (2.36), for k = 0, ..., n."""
        return tidy.finite(self._atoms.c(limits.whole_number("k", k, 0, self.n)))

    def skew_matrix(self, k: int) -> sympy.Matrix:
        """The matrix of skew moments whose Pfaffian is U_k."""
        return measure.skew_matrix(Atoms(self.eigenvalues, self.residues), k)

    def pfaffian(self, k: int) -> sympy.Expr:
        """U_k in its Pfaffian form."""
        return measure.pfaffian_of(Atoms(self.eigenvalues, self.residues), k)

    def at(self, time: Any) -> Spectrum:
        """The spectral data at a later time: b_k exp(t / lambda_k)."""
        t = exact(time, "t")
        moved = [b * sympy.exp(t / value) for value, b in zip(self.eigenvalues, self.residues)]
        return Spectrum(self.eigenvalues, moved, self.equation)

    def asymptotes(self) -> list[Asymptote]:
        """The lines (2.51) and the phase shifts (2.54), fastest first."""
        pairs = list(zip(self.eigenvalues, self.residues))
        if all(value.is_number for value in self.eigenvalues):
            signs = [certain_sign(value) for value in self.eigenvalues]
            real = all(value.is_real for value in self.eigenvalues)
            if not real and self._equation is NOVIKOV:
                raise InputError("these peakons have complex eigenvalues, and so no asymptotes")
            if not real or not (self._equation.self_adjoint or len(set(signs)) == 1):
                raise InputError(
                    "mixed Degasperis-Procesi peakons collide; use lambdify().asymptotes()"
                )
            pairs = pairs[signs.count(-1) :] + pairs[: signs.count(-1)]
        values, residues = zip(*pairs)
        power = self._equation.power
        return [
            Asymptote(1 / value, *(sympy.log(v) / power for v in (before, after, after / before)))
            for value, before, after in zip(
                values, *motion.asymptotes(self._equation, values, residues)
            )
        ]

    def peakons(self) -> Peakons:
        """The inverse spectral map (2.49), exactly."""
        if self._origin is not None:
            return self._origin
        values = (*self.eigenvalues, *self.residues)
        checks.check_exact_size(self.eigenvalues, self.residues)
        if all(value.is_number for value in values):
            # This refuses data that describe no peakons.
            states_of(self.lambdify()).flow.check_start()
        x, m = spectral_map.exact_peakons(self._equation, values)
        return unchecked_peakons(x, m, self._equation)

    def string(self) -> CubicString | OrdinaryString:
        """The string with these spectral data, (4.42)."""
        return self.peakons().string()

    def solution(self) -> Solution:
        """The closed-form solution with these data at t = 0."""
        return Solution(self)

    def lambdify(self, digits: int | None = None, shocks: bool = False) -> Any:
        """The solution with these data at t = 0, as a `Trajectory`.

        With `shocks` it is a `ShockTrajectory`, and goes on through every collision.
        """
        if self._origin is not None:
            return self._origin.lambdify(digits, shocks)
        checks.check_numbers(self.eigenvalues, self.residues)
        pairs = set(zip(self.eigenvalues, self.residues))
        for value, b in pairs:
            if (value.conjugate(), b.conjugate()) not in pairs:
                shown = f"{limits.shortened(value)} with residue {limits.shortened(b)}"
                raise InputError(f"the eigenvalue {shown} lacks its complex conjugate")
        data = SpectralData(self._equation, self.eigenvalues, self.residues)
        if not shocks:
            return Trajectory(data, digits)
        check_forms_shocks(self._equation)
        return ShockTrajectory(data, digits)

    def evolve(self, times: Any, digits: int | None = None) -> tuple[Array, Array]:
        """Positions and masses, each of shape times.shape + (n,)."""
        x, m = self.lambdify(digits)(times)
        return x, m


def spectrum_of(origin: Peakons, eigenvalues: Vector, residues: Vector) -> Spectrum:
    """The data that were computed from these peakons, and so need no check."""
    spectrum = Spectrum.__new__(Spectrum)
    spectrum._origin, spectrum.equation = origin, origin.equation
    spectrum._equation = equation_named(origin.equation)
    spectrum.eigenvalues, spectrum.residues = tuple(eigenvalues), tuple(residues)
    return spectrum


def solution(n: int, equation: str = "dp") -> Solution:
    """The n-peakon solution (2.49), with symbolic spectral data."""
    return Solution(Spectrum.symbolic(n, equation))
