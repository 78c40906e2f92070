"""The wavefunction's coefficients (A, B, C) at a later time, as ball polynomials."""

from typing import Any

from flint import acb_mat, acb_poly, arb, arb_mat, arb_poly, ctx

from dpsym.algebra.balls import Ball
from dpsym.numerics.spectral.spectral_balls import SpectralBalls
from dpsym.theory.equations import Equation
from dpsym.theory.waves import characteristic_polynomial, cofactors


class SpectralWave:
    """(2.33) and (2.36) as two matrix products per time."""

    def __init__(self, equation: Equation, spectrum: SpectralBalls) -> None:
        self.bits = ctx.prec
        self._equation = equation
        self._spectrum = spectrum
        values, n = spectrum.eigenvalues, len(spectrum.eigenvalues)
        self._matrix, poly = (arb_mat, arb_poly) if spectrum.is_real else (acb_mat, acb_poly)
        z = poly([0, 1])
        self._a = arb_poly([c.real for c in characteristic_polynomial(values, z).coeffs()])
        self._basis = self._matrix([[p[j] for j in range(n)] for p in cofactors(values, z)])
        self._cauchy = self._matrix(spectrum.cauchy()) if equation.components > 2 else None

    def at(self, time: Ball) -> list[Any]:
        values, residues, opposites = self._spectrum.at(time)
        coupled = list(residues)
        if self._cauchy is not None:
            sums = (self._matrix([residues]) * self._cauchy).entries()
            coupled = [b * total for b, total in zip(residues, sums)]
        for first, second, coupling in opposites:
            coupled[first] += coupling
            coupled[second] += coupling
        rows = [*map(self._equation.wave_residues, values, residues, coupled)]
        others = (self._matrix(rows).transpose() * self._basis).tolist()
        padding = [0] * self._equation.weyl_shift
        return [self._a, *(arb_poly(padding + [c.real for c in row]) for row in others)]


def wave_by_exponential(equation: Equation, wave: list[Any], n: int, time: Ball) -> list[Any]:
    """Solve (2.28), or Novikov's system, with no eigenvalues, so that they may be repeated.

    The coefficients of B obey a constant linear system, and C integrates a quadratic form in
    them. One block matrix exponential gives both.
    """
    a, b, c = wave
    scale = max(abs(value).upper() for value in b.coeffs())
    start = [b[j + equation.weyl_shift] / scale for j in range(n)]
    system = [
        [int(j == i + 1) - (a[i + 1] if j == 0 else arb(0)) for j in range(n)] for i in range(n)
    ]
    top = [[-entry for entry in system[i]] + [start[i] * s for s in start] for i in range(n)]
    bottom = [[0] * n + [row[i] for row in system] for i in range(n)]
    blocks = (arb_mat(top + bottom) * time).exp().tolist()
    forward = arb_mat([row[n:] for row in blocks[n:]])
    # The integral of B's coefficients, each times the first.
    integral = arb_mat([[row[n] for row in blocks[n:]]]) * arb_mat([row[n:] for row in blocks[:n]])
    change = integral * arb_mat(system).transpose() * 2 if equation.power == 2 else integral / -2
    padding = [0] * equation.weyl_shift
    return [
        a,
        arb_poly(padding + (arb_mat([start]) * forward).entries()) * scale,
        c + arb_poly(padding + change.entries()) * (scale * scale),
    ]
