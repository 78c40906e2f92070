"""Coordinates at one exact point, so that a statement is tried without being written out."""

import random
from collections.abc import Callable, Mapping
from functools import cached_property
from math import comb
from typing import Any

import sympy
from flint import fmpq

from dpsym import limits
from dpsym.algebra.allowance import spend
from dpsym.algebra.convert import SYMBOLIC, from_fmpq, t
from dpsym.algebra.generic import Element, Vector, determinant
from dpsym.algebra.polynomial import Polynomial
from dpsym.algebra.taylor import Taylor
from dpsym.errors import LimitError, Undecided
from dpsym.language.coordinates import SPECTRAL, STEMS, STRING, Coordinates
from dpsym.theory import waves
from dpsym.theory.equations import Equation
from dpsym.theory.moments import MomentDeterminant, Moments
from dpsym.theory.motion import peakon_flow
from dpsym.theory.pieces import SumsWithAtom
from dpsym.theory.sums import ExplicitSums, Family, Sums

# The time since the peakons were at the point.
ELAPSED = SYMBOLIC.symbol("t_elapsed")
_LARGEST_EXPANSION = 7


class _FewSubsets(ExplicitSums):
    """No sum is longer than one just past the largest symbolic size."""

    def linear(self, family: Family, k: int) -> Element:
        spend(1)
        most = comb(limits.SYMBOLIC_SIZE + 1, limits.SYMBOLIC_SIZE // 2)
        if k >= 0 and comb(self.n, k) > most:
            raise LimitError(f"at a point, a sum over subsets is limited to {most} terms")
        return super().linear(family, k)


class Point(Coordinates):
    """Each variable is a rational, or its Taylor series in `ELAPSED` up to the given order.

    Attempt 0 has small whole numbers, which make a readable counterexample. Long formulas give
    way to short ones of the same value. What needs symbols raises `Undecided`.
    """

    def __init__(self, kind: str, n: int, equation: Equation, order: int, attempt: int) -> None:
        super().__init__(kind, n, equation)
        self._order = order
        generator, top = random.Random(attempt), 3 * 30**attempt
        if attempt == 0:
            rising = [fmpq(i) for i in range(1, n + 1)]
        else:
            scale = generator.randint(2, 5 * n)
            rising = [fmpq(i, scale) for i in sorted(generator.sample(range(1, top * n), n))]
        if kind == STRING:
            last_gap = rising[0] + fmpq(attempt, 7)
            rising = [2 * value / (rising[-1] + last_gap) - 1 for value in rising]
        weights = [fmpq(generator.randint(1, top), generator.randint(1, top // 3)) for _ in rising]
        self._start = rising, weights

    def description(self) -> dict[str, str]:
        """The value of each variable, by its name."""
        return {
            f"{stem}_{i}": str(value)
            for stem, values in zip(STEMS[self.kind], self._start)
            for i, value in enumerate(values, 1)
        }

    @cached_property
    def variables(self) -> tuple[Vector, Vector]:
        rising, weights = self._start
        if self._order == 0 or self.kind == STRING:
            return rising, weights
        if self.kind == SPECTRAL:
            return rising, self._moved(weights, lambda b: ExplicitSums(rising, b).rates())
        n = self.size
        moved = self._moved(rising + weights, lambda v: peakon_flow(self.equation, v[:n], v[n:]))
        return moved[:n], moved[n:]

    def _moved(self, start: Vector, flow: Callable[[Vector], Mapping[Any, Any]]) -> Vector:
        """By Picard's iteration, which gains a term at each step."""
        state = [Taylor([value], self._order + 1) for value in start]
        for _ in range(self._order):
            rates = flow(state)
            state = [rates[series].integral() + value for series, value in zip(state, start)]
        return state

    def expression(self, value: Element) -> sympy.Expr:
        if not isinstance(value, Taylor):
            return from_fmpq(value)
        return sympy.Add(*(from_fmpq(c) * ELAPSED**i for i, c in enumerate(value.terms.coeffs())))

    def root(self, value: Element, power: int) -> sympy.Expr:
        """As an exponential, so that the form of a series shows that it is positive."""
        if not isinstance(value, Taylor):
            return super().root(value, power)
        growth = self.expression((value.derivative() / value).integral() / power)
        return super().root(value.terms[0], power) * sympy.exp(growth, evaluate=growth == 0)

    def rates(self) -> dict[sympy.Expr, sympy.Expr]:
        return {ELAPSED: 1, t: 1}

    def hypotheses(self) -> list[tuple[sympy.Expr, sympy.Expr]]:
        return []

    @cached_property
    def sums(self) -> ExplicitSums:
        return _FewSubsets(*self.variables)

    @property
    def functions(self) -> Sums:
        return self.sums

    @cached_property
    def tilde_functions(self) -> Sums:
        return SumsWithAtom(self.sums)

    @cached_property
    def expanded_sums(self) -> Sums:
        return super().expanded_sums if self.size <= _LARGEST_EXPANSION else self.sums

    @cached_property
    def _moments(self) -> Moments:
        powers = range(2 * self.size + 2)
        return Moments([*map(self.atoms.beta, powers)], [*map(self.atoms.gamma, powers)])

    def determinant(self, kind: MomentDeterminant, k: int) -> Element:
        if k > self.size + 1:
            return 0
        limits.whole_number("the size of a determinant", k, 0, limits.SYMBOLIC_SIZE + 1)
        return determinant(kind.matrix(self._moments, k))

    def wave(self, k: int) -> list[Polynomial]:
        return waves.wave_by_product(self.equation, self.sites[:k])

    def constant_of_motion(self, p: int) -> Element:
        return self.coefficient_of_a(p)

    @cached_property
    def initial_residues(self) -> list[sympy.Expr]:
        raise Undecided("a point has no values at other times")

    def direction(self, coordinate: sympy.Expr) -> dict[sympy.Expr, sympy.Expr] | None:
        raise Undecided("a point has no partial derivatives")
