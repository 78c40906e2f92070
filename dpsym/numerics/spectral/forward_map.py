"""The two ways to name a solution: by its peakons at t = 0, or by its spectral data."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import sympy
from flint import acb, arb_poly

from dpsym import limits
from dpsym.algebra.balls import Ball, ball_evaluator, certain_sign, precision, to_ball
from dpsym.errors import InputError, LimitError
from dpsym.numerics.certify import Goal, Refiner
from dpsym.numerics.spectral.roots import complex_guesses, enclose_roots, real_guesses
from dpsym.theory.equations import Equation
from dpsym.theory.waves import residue_at, wave_by_product


class SpectralBalls(NamedTuple):
    eigenvalues: Sequence[Ball]
    residues: Sequence[Ball]

    @property
    def is_real(self) -> bool:
        return not any(isinstance(value, acb) for value in (*self.eigenvalues, *self.residues))

    def at(self, time: Ball) -> "SpectralBalls":
        """(2.35)."""
        return self._replace(residues=[b * (time / value).exp() for value, b in zip(*self)])


class SpectralData:
    """Exact eigenvalues and residues."""

    def __init__(
        self, equation: Equation, eigenvalues: Sequence[sympy.Expr], residues: Sequence[sympy.Expr]
    ) -> None:
        self.equation = equation
        self.eigenvalues = eigenvalues
        self.residues = residues
        self.n = len(eigenvalues)
        signs = {certain_sign(value) for value in eigenvalues}
        real = all(value.is_real for value in (*eigenvalues, *residues))
        positive = real and all(certain_sign(b) > 0 for b in residues)
        # The common sign of the masses, or 0 if they have none.
        self.sign = signs.pop() if positive and len(signs) == 1 else 0

    def spectrum(self, accuracy: int) -> SpectralBalls | None:
        with precision(accuracy):
            evaluate = ball_evaluator()
            return SpectralBalls(*([*map(evaluate, v)] for v in (self.eigenvalues, self.residues)))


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
        self.sign = self.signs[0] if len(set(self.signs)) == 1 else 0
        self.real_spectrum = bool(self.sign) or equation.self_adjoint
        with precision(64):
            self.spread = float(to_ball(x[-1] - x[0]))
        if self.spread > limits.SPREAD:
            raise LimitError(f"the positions span {self.spread:.3g}; the limit is {limits.SPREAD}")
        self._refine = Refiner(8 * self.n + 1.5 * self.spread)
        self._guesses: list[Ball] | None = None
        self._known: tuple[float, SpectralBalls | None] = (0, None)

    @cached_property
    def identity(self) -> sympy.Tuple:
        return sympy.Tuple(*self.x, *self.m)

    def wave(self, origin: sympy.Expr = sympy.S.Zero) -> list[Any]:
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
        if self._known[0] < accuracy:
            accuracy = max(accuracy, int(1.5 * self._known[0]))
            try:
                self._known = (accuracy, self._compute(accuracy))
            except LimitError:
                if self.real_spectrum or self._guesses:
                    raise
                self._known = (float("inf"), None)
        return self._known[1]

    def simple_spectrum(self, accuracy: int) -> SpectralBalls:
        spectrum = self.spectrum(accuracy)
        if spectrum is None:
            raise InputError(
                "these peakons have a repeated eigenvalue, or two too close to tell apart, "
                "so the residues b_k do not exist; the peakons can still be evolved"
            )
        return spectrum

    def _compute(self, accuracy: int) -> SpectralBalls:
        if self.real_spectrum:
            values = self._refine(self._attempt, Goal(accuracy))
        else:
            if not self._guesses:
                patience = int(2048 + 64 * self.n + 4 * self.spread)
                Refiner(8 * self.n)(lambda: [] if self._attempt() else None, Goal(64), patience)
            # Opposite eigenvalues come with a residue that is exactly zero.
            values = self._refine(self._attempt, Goal(accuracy, accuracy + 4096 + 4 * self.spread))
        with precision(accuracy + 16):
            scale = to_ball(self.x[0]).exp()
            return SpectralBalls(values[: self.n], [b * scale for b in values[self.n :]])

    def _attempt(self) -> list[Ball] | None:
        wave = self.wave(self.x[0])
        speeds = arb_poly([wave[0][self.n - power] for power in range(self.n + 1)])
        guesses = self._guesses or (real_guesses if self.real_spectrum else complex_guesses)(speeds)
        roots = enclose_roots(speeds, guesses) if guesses else None
        if roots is None:
            return None
        self._guesses = [root.mid() for root in roots if not root.imag < 0]
        eigenvalues = [1 / root for root in roots]
        if not all(value.is_finite() for value in eigenvalues):
            return None
        eigenvalues.sort(key=lambda value: (value.real.mid(), value.imag.mid()))
        return eigenvalues + [residue_at(self.equation, wave, value) for value in eigenvalues]


Data = InitialData | SpectralData
