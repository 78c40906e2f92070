"""The numbers that describe a solution as a whole: spectrum, constants and asymptotes."""

from typing import Any, NamedTuple

from flint import ctx

from dpsym.algebra.balls import Ball
from dpsym.numerics.certify import Goal, Refiner, rounded, rounded_without_underflow
from dpsym.numerics.evolution.flow import Flow
from dpsym.numerics.spectral.forward_map import InitialData
from dpsym.theory.motion import asymptotic_positions
from dpsym.theory.waves import characteristic_polynomial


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
        return [value for part in flow.data.spectrum(ctx.prec) or () for value in part]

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


def asymptotic_lines(flow: Flow, sides: list[int], digits: int | None) -> list[Asymptote]:
    """Fastest first. `sides` holds the directions of time in which the solution never ends."""
    if flow.degenerate or not sides:
        return []

    def compute() -> list[Ball]:
        pairs = sorted(zip(*flow.spectrum()), key=lambda pair: (-1 / pair[0]).mid())
        intercepts = []
        for side in sides:
            values, residues = zip(*pairs[::side])
            limits = asymptotic_positions(flow.equation, values, residues)[::side]
            intercepts.append([limit.log() / flow.equation.power for limit in limits])
        shifts = [after - before for before, after in zip(*intercepts)] if len(sides) == 2 else []
        return [1 / value for value, _ in pairs] + [v for row in intercepts for v in row] + shifts

    numbers = [rounded(value, digits) for value in Refiner()(compute, Goal.of_digits(digits))]
    rows = iter(numbers[start : start + flow.n] for start in range(0, len(numbers), flow.n))
    present = [True, -1 in sides, 1 in sides, len(sides) == 2]
    columns = [next(rows) if has else [None] * flow.n for has in present]
    return [Asymptote(*line) for line in zip(*columns)]
