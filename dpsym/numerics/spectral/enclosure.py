"""The spectral data of given peakons, as far as the working precision can tell them."""

import math
from collections.abc import Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

import sympy
from flint import arb, arb_poly, ctx

from dpsym.algebra.balls import Ball, precision, to_ball
from dpsym.numerics.spectral.roots import complex_guesses, enclose_roots, real_guesses
from dpsym.numerics.spectral.spectral_balls import Opposite, SpectralBalls
from dpsym.theory.chains import chain_equation, chain_wave, pieces_of, residue_product
from dpsym.theory.equations import Equation, Wave


class Enclosure(NamedTuple):
    """With the last peakon moved to 0. The guesses save time at a higher precision."""

    spectrum: SpectralBalls
    guesses: list[Ball]


def _decay(gap: Ball) -> Ball:
    """Only its absolute error counts, and a long exponential is slow."""
    with precision(max(64, ctx.prec + 32 - int(float(gap) / math.log(2)))):
        return (-gap).exp()


def _wave(equation: Equation, decays: Sequence[Ball], masses: Sequence[Ball]) -> Wave:
    """Of peakons from the right, with the first at 0. Masses of one sign lose no bits in it."""
    wave = chain_wave(equation, pieces_of(equation, [arb(1), *decays], masses), arb_poly([0, 1]))
    return [entry.truncate(len(masses) + 1) for entry in wave]


def _speeds(a: arb_poly, guesses: list[Ball] | None, is_real: bool) -> list[Ball] | None:
    """The reciprocals of the zeros of A."""
    poly = arb_poly(a.coeffs()[::-1])
    finders = [real_guesses] if is_real else [real_guesses, complex_guesses]
    for found in [guesses] if guesses else (find(poly) for find in finders):
        if found and (roots := enclose_roots(poly, found)):
            return roots
    return None


def enclose_spectrum(
    equation: Equation,
    x: Sequence[sympy.Expr],
    m: Sequence[sympy.Expr],
    guesses: list[Ball] | None,
    is_real: bool,
) -> Enclosure | None:
    """None if the eigenvalues cannot be told apart. `is_real` says that they are known to be."""
    decays = [_decay(to_ball(right - left)) for right, left in pairwise(reversed(x))]
    masses = [*map(to_ball, reversed(m))]
    wave = _wave(equation, decays, masses)
    speeds = _speeds(wave[0], guesses, is_real)
    if speeds is None or any(speed.contains(0) for speed in speeds):
        return None
    values = sorted((1 / speed for speed in speeds), key=lambda v: (v.real.mid(), v.imag.mid()))
    derivative = wave[0].derivative()
    slopes = [derivative(value) for value in values]  # `map` would keep other threads waiting.
    residues = [_residue(equation, wave, value, slope) for value, slope in zip(values, slopes)]
    spectrum: SpectralBalls | None = SpectralBalls(values, residues)
    if all(mass * masses[0] > 0 for mass in masses):
        # B cancels where a residue is small, and that of the mirror image is then large.
        poor = [
            k
            for k, (b, slope) in enumerate(zip(residues, slopes))
            if b.rel_accuracy_bits() < min(slope.rel_accuracy_bits(), ctx.prec // 2)
        ]
        mirror = _wave(equation, decays[::-1], masses[::-1]) if poor else []
        for k in poor:
            other = _from_mirror(equation, mirror, values[k], slopes[k], to_ball(x[-1] - x[0]))
            residues[k] = max(residues[k], other, key=lambda b: b.rel_accuracy_bits())
    elif not equation.passes_through:
        spectrum = _with_opposites(SpectralBalls(values, residues), wave)
    return spectrum and Enclosure(spectrum, [s.mid() for s in speeds if not s.imag < 0])


def _residue(equation: Equation, wave: Wave, value: Ball, slope: Ball) -> Ball:
    """(2.33), with A' at hand."""
    residue: Ball = wave[1](value) / (chain_equation(equation).weyl_scale * value * slope)
    return residue


def _from_mirror(equation: Equation, mirror: Wave, value: Ball, slope: Ball, width: Ball) -> Ball:
    image = _residue(equation, mirror, value, slope)
    with precision(max(64, min(ctx.prec, image.rel_accuracy_bits() + 32))):
        return residue_product(equation, value, slope, mirror[0](-value)) / image * (-width).exp()


def _with_opposites(spectrum: SpectralBalls, wave: Wave) -> SpectralBalls | None:
    """For Degasperis-Procesi data. None if the balls are too wide to pair the eigenvalues off."""
    values, residues = spectrum.eigenvalues, spectrum.residues
    pairs = [
        sorted((i, j), key=lambda k: abs(residues[k]).upper(), reverse=True)
        for i, j in combinations(range(len(values)), 2)
        if (values[i] + values[j]).contains(0)
    ]
    if len({k for pair in pairs for k in pair}) < 2 * len(pairs):
        return None
    opposites = []
    for first, second in pairs:
        value, b = values[second], residues[second]
        whole = wave[2](value) / (2 * value**2 * wave[0].derivative()(value))  # (2.36)
        others = (c / (value + other) for k, (other, c) in enumerate(spectrum.pairs) if k != first)
        opposites.append(Opposite(first, second, whole - b * sum(others, arb(0))))
    return spectrum._replace(opposites=opposites)
