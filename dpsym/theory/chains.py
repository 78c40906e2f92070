"""Peakons as a chain of weights and couplings, whose wave needs no subtraction at negative z.

Links are counted from the right. Degasperis-Procesi and Novikov peakons with the same spectral
data have the same cubic chain. Camassa-Holm peakons have the ordinary chain.
"""

from collections.abc import Sequence
from typing import NamedTuple

from dpsym.algebra.generic import Element, Vector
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
    pieces = []
    if equation.power == 2:
        for mass, decay, right, beyond in zip(masses, decays, [1, *masses], [*decays[1:], 0]):
            pieces.append(Piece(mass * mass * (1 - beyond * beyond), decay * right / mass))
        return pieces
    last: Element | int = 1
    for k, (mass, decay) in enumerate(zip(masses, decays)):
        length = 1 - decay if k else decay**0
        pieces.append(Piece(mass * length**equation.stretch, decay * last / length))
        last = length
    return pieces


def across(wave: Wave, piece: Piece, z: Element) -> Wave:
    """Carry (A, B, C), or (A, B), over one weight and the coupling on its right."""
    weight, coupling = piece
    if len(wave) == 2:
        a, b = wave
        b = b + z * weight * a
        return [a - b, b * coupling]
    a, b, c = wave
    c = c - z * weight * a
    b = b - c
    return [a - b, (b - c) * coupling, c * (coupling * coupling)]


def chain_wave(equation: Equation, pieces: Sequence[Piece], z: Element) -> Wave:
    """(A, B, C) of `chain_equation`, with the type of z."""
    wave: Wave = [z * 0 + 1] + [z * 0] * (equation.components - 1)
    for piece in reversed(pieces):
        wave = across(wave, piece, z)
    return wave
