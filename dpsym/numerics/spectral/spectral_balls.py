"""Spectral data in balls, in a form that also holds for opposite eigenvalues."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import acb

from dpsym.algebra.balls import Ball


class Opposite(NamedTuple):
    """Two eigenvalues whose sum cannot be told from zero. Then neither can the second residue.

    The closed forms need the two only through the coupling b_i b_j / (lambda_i + lambda_j), which
    stays finite, and which C determines by (2.36).
    """

    first: int
    second: int
    coupling: Ball


class SpectralBalls(NamedTuple):
    eigenvalues: Sequence[Ball]
    residues: Sequence[Ball]
    opposites: Sequence[Opposite] = ()

    @property
    def pairs(self) -> list[tuple[Ball, Ball]]:
        return list(zip(self.eigenvalues, self.residues))

    @property
    def is_real(self) -> bool:
        return not any(isinstance(value, acb) for value in (*self.eigenvalues, *self.residues))

    def by_falling_size(self) -> "SpectralBalls":
        """For real eigenvalues of one sign, which are held in rising order."""
        step = -1 if self.eigenvalues[0] > 0 else 1
        return SpectralBalls(self.eigenvalues[::step], self.residues[::step])

    def scales(self) -> list[Ball]:
        """The residues, with b_j / (lambda_i + lambda_j) for the second of an opposite pair."""
        scales = list(self.residues)
        for first, second, coupling in self.opposites:
            scales[second] = coupling / self.residues[first]
        return scales

    def scaled(self, factors: Sequence[Ball]) -> "SpectralBalls":
        """With each residue multiplied by its factor."""
        return SpectralBalls(
            self.eigenvalues,
            [b * factor for b, factor in zip(self.residues, factors)],
            [Opposite(i, j, value * factors[i] * factors[j]) for i, j, value in self.opposites],
        )

    def at(self, time: Ball) -> "SpectralBalls":
        """(2.35)."""
        return self.scaled([(time / value).exp() for value in self.eigenvalues])

    def rounded(self) -> "SpectralBalls":
        """To the working precision, since longer numbers are slower."""
        return SpectralBalls(
            [+value for value in self.eigenvalues],
            [+b for b in self.residues],
            [Opposite(i, j, +value) for i, j, value in self.opposites],
        )

    def cauchy(self) -> list[list[Ball | int]]:
        """The matrix of 1 / (lambda_i + lambda_j), with 0 for an opposite pair."""
        values = self.eigenvalues
        rows: list[list[Ball | int]] = [[1 / (x + y) for y in values] for x in values]
        for first, second, _ in self.opposites:
            rows[first][second] = rows[second][first] = 0
        return rows
