"""Peakons as a chain of weights and couplings, whose wave needs no subtraction at negative z.

Links are counted from the right. Degasperis-Procesi and Novikov peakons with the same spectral
data have the same cubic chain. Camassa-Holm peakons have the ordinary chain.
"""

from collections.abc import Sequence
from typing import NamedTuple, cast

from dpsym.algebra.generic import Element, Member, Vector
from dpsym.theory.equations import CH, DP, Equation, Wave


class Piece(NamedTuple):
    """The weight h_k, and the coupling epsilon_(k-1) on its right."""

    weight: Element
    coupling: Element


def chain_equation(equation: Equation) -> Equation:
    """The equation whose (A, B, C) the chain has."""
    return DP if equation.components == 3 else CH


def pieces_of(equation: Equation, decays: Vector, masses: Vector) -> list[Piece]:
    """From the peakons, right to left. The first decay is exp(x), and the others exp(-gap)."""
    if equation.power == 2:
        return [
            Piece(mass * mass * (1 - beyond * beyond), decay * right / mass)
            for mass, decay, right, beyond in zip(masses, decays, [1, *masses], [*decays[1:], 0])
        ]
    lengths = [1, *(1 - decay for decay in decays[1:])]
    return [
        Piece(mass * length**equation.stretch, decay * right / length)
        for mass, decay, right, length in zip(masses, decays, [1, *lengths], lengths)
    ]


def over_weight(wave: Wave, weight: Element, z: Element) -> Wave:
    """Carry (A, B, C), or (A, B), to the right. Only the last entry changes."""
    kick = z * weight * wave[0]
    return [*wave[:-1], wave[-1] + kick if len(wave) == 2 else wave[-1] - kick]


def over_coupling(wave: Wave, coupling: Element) -> Wave:
    if len(wave) == 2:
        return [wave[0] - wave[1], wave[1] * coupling]
    a, b, c = wave
    b = b - c
    return [a - b, (b - c) * coupling, c * (coupling * coupling)]


def chain_wave(equation: Equation, pieces: Sequence[Piece], z: Element) -> Wave:
    """(A, B, C) of `chain_equation`, with the type of z."""
    wave: Wave = [z * 0 + 1] + [z * 0] * (equation.components - 1)
    for weight, coupling in reversed(pieces):
        wave = over_coupling(over_weight(wave, weight, z), coupling)
    return wave


def residue_product(
    equation: Equation, eigenvalue: Member, slope: Member, opposite: Member
) -> Member:
    """A residue times that of the mirror image x -> -x. `slope` is A', and `opposite` is A(-z)."""
    product = eigenvalue ** (equation.power - 3) / (slope * slope)
    return cast(Member, product * opposite / 2 if equation.components == 3 else product)
