"""The two ways to name a solution: by its peakons at t = 0, or by its spectral data."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import sympy
from flint import arb_poly

from dpsym import limits
from dpsym.algebra.balls import Ball, ball_evaluator, certain_sign, precision, to_ball
from dpsym.algebra.caching import cached_property
from dpsym.errors import InputError, LimitError
from dpsym.numerics.certify import Goal, Refiner
from dpsym.numerics.spectral.enclosure import enclose_spectrum
from dpsym.numerics.spectral.spectral_balls import SpectralBalls
from dpsym.theory.equations import Equation, Wave, equation_named
from dpsym.theory.waves import wave_by_product


class SpectralData:
    """Exact eigenvalues and residues."""

    def __init__(
        self, equation: Equation, eigenvalues: Sequence[sympy.Expr], residues: Sequence[sympy.Expr]
    ) -> None:
        self.equation = equation
        self.eigenvalues = eigenvalues
        self.residues = residues
        self.n = len(eigenvalues)
        # The common sign of the masses, or 0 if they have none. A lone peakon has
        # lambda = 1 / m^power and b = exp(x) / m^(power - 1).
        self.sign = 0
        if all(value.is_real for value in (*eigenvalues, *residues)):
            signs = set(zip(map(certain_sign, eigenvalues), map(certain_sign, residues)))
            for sign in (1, -1):
                if signs == {(sign**equation.power, sign ** (equation.power - 1))}:
                    self.sign = sign

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (type(self), self.equation.name, self.eigenvalues, self.residues)

    def simple_spectrum(self, accuracy: int) -> SpectralBalls:
        with precision(accuracy):
            evaluate = ball_evaluator()
            return SpectralBalls(
                [*map(evaluate, self.eigenvalues)], [*map(evaluate, self.residues)]
            )

    def spectrum(self, accuracy: int) -> SpectralBalls | None:
        return self.simple_spectrum(accuracy)


class InitialData:
    """Exact positions, in increasing order, and nonzero masses."""

    def __init__(
        self, equation: Equation, x: Sequence[sympy.Expr], m: Sequence[sympy.Expr]
    ) -> None:
        self.equation = equation
        self.x = x
        self.m = m
        self.n = len(x)
        self.signs = [certain_sign(mass) for mass in m]
        changes = sum(a != b for a, b in pairwise(self.signs))
        self.sign = 0 if changes else self.signs[0]
        # With one change of sign, Degasperis-Procesi peakons scatter in one direction of time.
        scatter = changes <= (0 if equation.passes_through else 1)
        self._real_spectrum = scatter or equation.self_adjoint
        with precision(64):
            self.spread = float(to_ball(x[-1] - x[0]))
        if self.spread > limits.SPREAD:
            raise LimitError(f"the positions span {self.spread:.3g}; the limit is {limits.SPREAD}")
        # Equal peakons far apart have eigenvalues that take the most bits to separate.
        self._refine = Refiner(5 * self.n, second_guess=8 * self.n + 1.45 * self.spread)
        self._guesses: list[Ball] | None = None
        self._known: tuple[float, SpectralBalls | None] = (0, None)

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (type(self), self.equation.name, self.x, self.m)

    @cached_property
    def identity(self) -> sympy.Tuple:
        return sympy.Tuple(*self.x, *self.m)

    @property
    def zero_bits(self) -> int:
        """A residue that is not zero hardly ever needs more bits than this to show it."""
        return int(4096 + 4 * self.spread)

    def wave(self, origin: sympy.Expr = sympy.S.Zero) -> Wave:
        """(A, B, C) at the working precision, with positions measured from the origin."""
        evaluate = ball_evaluator()
        sites = [
            self.equation.site(evaluate(x - origin).exp(), evaluate(m))
            for x, m in zip(self.x, self.m)
        ]
        wave = wave_by_product(self.equation, sites, arb_poly([0, 1]))
        return [entry.truncate(self.n + 1) for entry in wave]

    def spectrum(self, accuracy: int) -> SpectralBalls | None:
        """Eigenvalues, by rising real part, and residues; None if some cannot be told apart."""
        with precision(accuracy):  # Other threads wait for the result.
            if self._known[0] < accuracy:
                accuracy = max(accuracy, int(1.5 * self._known[0]))
                simple = self._real_spectrum or self._guesses or self._can_be_separated()
                self._known = (accuracy, self._compute(accuracy)) if simple else (math.inf, None)
            return self._known[1]

    def simple_spectrum(self, accuracy: int) -> SpectralBalls:
        spectrum = self.spectrum(accuracy)
        if spectrum is None:
            raise InputError(
                "these peakons have a repeated eigenvalue, or two too close to tell apart, "
                "so the residues b_k do not exist; the peakons can still be evolved"
            )
        return spectrum

    def _can_be_separated(self) -> bool:
        patience = int(2048 + 64 * self.n + 4 * self.spread)
        try:
            Refiner(8 * self.n)(lambda: [] if self._attempt() else None, Goal(64), patience)
        except LimitError:
            return False
        return True

    def _compute(self, accuracy: int) -> SpectralBalls:
        found = []

        def values() -> list[Ball] | None:
            spectrum = self._attempt()
            if spectrum is None:
                return None
            found.append(spectrum)
            vanishing = {second for _, second, _ in spectrum.opposites}
            residues = (b for k, b in enumerate(spectrum.residues) if k not in vanishing)
            couplings = (coupling for *_, coupling in spectrum.opposites)
            return [abs(value) for value in (*spectrum.eigenvalues, *residues, *couplings)]

        self._refine(values, Goal(accuracy, math.inf if self.sign else accuracy + self.zero_bits))
        with precision(accuracy + 16):
            return found[-1].scaled([to_ball(self.x[-1]).exp()] * self.n)

    def _attempt(self) -> SpectralBalls | None:
        """At the working precision, with the last peakon moved to 0."""
        found = enclose_spectrum(self.equation, self.x, self.m, self._guesses, self._real_spectrum)
        if found is not None:
            self._guesses = found.guesses
        return found and found.spectrum


def _restored(kind: Any, equation: str, *columns: Sequence[sympy.Expr]) -> "Data":
    data: Data = kind(equation_named(equation), *columns)
    return data


Data = InitialData | SpectralData
