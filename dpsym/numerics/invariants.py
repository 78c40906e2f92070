"""The numbers that describe a solution as a whole: spectrum, constants and asymptotes."""

from typing import Any, NamedTuple, cast

from flint import ctx

from dpsym.algebra.balls import Ball
from dpsym.algebra.generic import Vector, product
from dpsym.numerics.certify import Goal, Refiner, rounded, rounded_without_underflow
from dpsym.numerics.evolution.flow import Flow
from dpsym.numerics.spectral.forward_map import InitialData
from dpsym.numerics.spectral.spectral_balls import SpectralBalls
from dpsym.theory.equations import Equation
from dpsym.theory.motion import asymptotic_positions
from dpsym.theory.waves import characteristic_polynomial
from dpsym.theory.weights import DELTA_SQUARED, PSI


class Asymptote(NamedTuple):
    """x = speed * t + intercept, where the intercept is `before` as t -> -oo, `after` as t -> +oo.

    An intercept is None where a collision comes first.
    """

    speed: Any
    before: Any
    after: Any
    phase_shift: Any


def spectral_values(flow: Flow, digits: int | None) -> tuple[list[Any], list[Any]] | None:
    """Eigenvalues and residues, or None if an eigenvalue is repeated."""
    if flow.data.spectrum(64) is None:
        return None

    def compute() -> list[Ball]:
        spectrum = flow.data.simple_spectrum(ctx.prec)
        return [*spectrum.eigenvalues, *spectrum.residues]

    values = Refiner()(compute, Goal.of_digits(digits))
    numbers = rounded_without_underflow(values, digits, "an eigenvalue or a residue")
    return numbers[: flow.n], numbers[flow.n :]


def constants_of_motion(flow: Flow, digits: int | None) -> list[Any]:
    """M_1, ..., M_n: the coefficients of A(-z)."""

    def compute() -> list[Ball]:
        if isinstance(flow.data, InitialData):
            a = flow.data.wave(flow.data.x[0])[0]
        else:
            a = characteristic_polynomial(flow.spectrum().eigenvalues)
        return [(-1) ** p * a[p].real for p in range(1, flow.n + 1)]

    values = Refiner()(compute, Goal.of_digits(digits))
    return rounded_without_underflow(values, digits, "a constant of motion")


def _limits(equation: Equation, spectrum: SpectralBalls, order: list[int]) -> Vector:
    """exp(power * intercept) of each line, when the residues dominate in this order."""
    values, scales = spectrum.eigenvalues, spectrum.scales()
    if not spectrum.opposites:
        return asymptotic_positions(
            equation, [values[k] for k in order], [scales[k] for k in order]
        )
    # (2.51), where the scale of the second of an opposite pair has divided by their sum already.
    pairs = [{first, second} for first, second, _ in spectrum.opposites]
    return [
        product(
            [scales[k]]
            + [
                (DELTA_SQUARED if {i, k} in pairs else PSI).at(values[i], values[k]) / values[i]
                for i in order[:place]
            ]
        )
        for place, k in enumerate(order)
    ]


def asymptotic_lines(flow: Flow, sides: list[int], digits: int | None) -> list[Asymptote]:
    """Fastest first. `sides` holds the directions of time in which the solution never ends."""
    rough = flow.data.spectrum(128) if sides else None
    if rough is None or not rough.is_real:
        return []

    def compute() -> list[Ball]:
        spectrum = flow.data.simple_spectrum(ctx.prec)
        speeds = [1 / value for value in spectrum.eigenvalues]
        # Eigenvalues rise, so speeds fall from the first positive one on, and then from the start.
        order = sorted(range(flow.n), key=lambda k: speeds[k] < 0)
        intercepts = []
        for side in sides:
            limits = _limits(flow.equation, spectrum, order[::side])[::side]
            intercepts.append([cast(Ball, limit).log() / flow.equation.power for limit in limits])
        shifts = [after - before for before, after in zip(*intercepts)] if len(sides) == 2 else []
        return [speeds[k] for k in order] + [v for row in intercepts for v in row] + shifts

    numbers = [rounded(value, digits) for value in Refiner()(compute, Goal.of_digits(digits))]
    rows = iter(numbers[start : start + flow.n] for start in range(0, len(numbers), flow.n))
    present = [True, -1 in sides, 1 in sides, len(sides) == 2]
    columns = [next(rows) if has else [None] * flow.n for has in present]
    return [Asymptote(*line) for line in zip(*columns)]
