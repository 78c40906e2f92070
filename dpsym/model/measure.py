"""Moments and determinants of a finite measure."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any

import sympy
from flint import fmpq_mat

from dpsym import limits
from dpsym.algebra.caching import cached_property
from dpsym.algebra.convert import SYMBOLIC, from_fmpq, to_fmpq
from dpsym.algebra.generic import pfaffian, symbols
from dpsym.errors import InputError
from dpsym.export.paired_data import PairedData
from dpsym.model import checks, tidy
from dpsym.theory import moments, sums


class HasMoments(ABC):
    """The objects of Sections 4.2 and 4.3, for a measure mu."""

    @property
    @abstractmethod
    def _atoms(self) -> moments.Atoms: ...

    def beta(self, a: int) -> sympy.Expr:
        """The moment beta_a of (4.13)."""
        return sympy.S(self._atoms.beta(_order("a", a)))

    def gamma(self, a: int) -> sympy.Expr:
        """The moment gamma_a of (4.13)."""
        return tidy.finite(self._atoms.gamma(_order("a", a)))

    def delta(self, a: int, b: int) -> sympy.Expr:
        """The double moment delta_ab of (4.22)."""
        return tidy.finite(self._atoms.delta(_order("a", a), _order("b", b)))

    def D(self, k: int) -> sympy.Expr:
        """The determinant D_k of (4.30)."""
        return self._determinant(moments.D, k)

    def Dp(self, k: int) -> sympy.Expr:
        """The determinant D'_k of (4.31)."""
        return self._determinant(moments.D_PRIME, k)

    def Dpp(self, k: int) -> sympy.Expr:
        """The determinant D''_k of (4.32)."""
        return self._determinant(moments.D_DOUBLE_PRIME, k)

    def _determinant(self, kind: moments.MomentDeterminant, k: int) -> sympy.Expr:
        k, atoms = limits.whole_number("k", k, int(kind.bordered)), self._atoms
        if not 0 < k <= len(atoms.points):
            return sympy.Integer(k == 0)
        if not all(isinstance(value, sympy.Rational) for value in (*atoms.points, *atoms.weights)):
            return tidy.finite(kind.by_cauchy_binet(atoms, k))
        limits.whole_number("k", k, 1, limits.RATIONAL_SIZE)
        exact = moments.Atoms(*([*map(to_fmpq, part)] for part in (atoms.points, atoms.weights)))
        try:
            return from_fmpq(fmpq_mat(kind.matrix(exact, k)).det())
        except ZeroDivisionError:
            return tidy.finite(sympy.zoo)


def _order(name: str, value: int) -> int:
    return limits.whole_number(name, value, 0, limits.EXPONENT)


def skew_matrix(atoms: moments.Atoms, k: int) -> sympy.Matrix:
    k = limits.whole_number("k", k, 0, limits.SYMBOLIC_SIZE)
    return sympy.Matrix([[tidy.finite(entry) for entry in row] for row in atoms.skew_matrix(k)])


def pfaffian_of(atoms: moments.Atoms, k: int) -> sympy.Expr:
    return sympy.S(pfaffian(skew_matrix(atoms, k).tolist()))


def check_not_opposite(values: checks.Values, plural: str) -> None:
    places = {value: index for index, value in enumerate(values, 1)}
    for value, i in places.items():
        if value != 0 and -value in places:
            shown = f"{limits.shortened(value)} and {limits.shortened(-value)}"
            raise InputError(
                f"{plural} {i} and {places[-value]} are {shown}, and the formulas "
                "divide by their sum"
            )


class Measure(PairedData, HasMoments):
    """Any finite measure, with these weights at these points, as in Lemma 4.10.

    >>> mu = Measure(points=[1, 2], weights=[3, -1])
    >>> mu.D(2), mu.u(2) ** 2 / 4
    (1/4, 1/4)
    """

    points: checks.Values
    """Where the atoms are."""
    weights: checks.Values
    """Their weights."""

    _labels = ("points", "weights")
    _tex_labels = ("x_k", "b_k")

    def __init__(self, points: Any, weights: Any) -> None:
        self.points, self.weights = checks.paired(points, "points", weights, "weights")
        checks.in_order(self.points, self.weights, "points")
        check_not_opposite(self.points, "points")

    @classmethod
    def symbolic(cls, n: int) -> Measure:
        """Weights b_1, b_2, ... at the points lambda_1, lambda_2, ..."""
        n = limits.symbolic_size(n)
        return cls(symbols(SYMBOLIC, "lambda", n), symbols(SYMBOLIC, "b", n))

    @cached_property
    def _atoms(self) -> moments.Atoms:
        return moments.Atoms(self.points, self.weights)

    def u(self, k: int) -> sympy.Expr:
        """The integral u_k of (4.28)."""
        return tidy.finite(self._atoms.sums(sums.U, limits.whole_number("k", k, None)))

    def v(self, k: int) -> sympy.Expr:
        """The integral v_k of (4.28)."""
        return tidy.finite(self._atoms.sums(sums.V, limits.whole_number("k", k, None)))
