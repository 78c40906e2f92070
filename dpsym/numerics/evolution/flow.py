"""Certified positions and masses at one time. The method is chosen here."""

import math
from collections.abc import Callable, Sequence
from itertools import combinations, pairwise
from typing import cast

import sympy
from flint import arb, arb_poly, ctx

from dpsym import limits
from dpsym.algebra.balls import Ball, certain_sign, precision, to_ball, to_rational
from dpsym.errors import CollisionError, InputError, LimitError
from dpsym.numerics.certify import Goal, Refiner
from dpsym.numerics.evolution.bimoments import BimomentSums
from dpsym.numerics.evolution.future_bounds import coast
from dpsym.numerics.evolution.wave_flow import SpectralWave, wave_by_exponential
from dpsym.numerics.spectral.forward_map import Data, InitialData, SpectralBalls
from dpsym.theory.equations import Site
from dpsym.theory.motion import closed_form
from dpsym.theory.waves import peel

State = tuple[Sequence[Ball], Sequence[Ball]]
Reading = Callable[[Sequence[Ball], Sequence[Ball]], Sequence[Ball]]


class Flow:
    """The values of the formulas. Whether a collision comes first is not checked here."""

    def __init__(self, data: Data) -> None:
        self.data = data
        self.equation = data.equation
        self.n = data.n
        # First guesses at the bits that each method loses, from typical data.
        loss = self.n * (3 * math.log2(self.n) + 2)
        self._refiners = {"peel": Refiner(loss), "minors": Refiner(0.8 * loss)}
        self._wave: SpectralWave | None = None
        rough = data.spectrum(128)
        with precision(128):
            self.degenerate = rough is None or self._has_opposite(rough)
            speeds = [(1 / value).real.mid() for value in rough.eigenvalues] if rough else [arb(0)]
            self._speed_range = max(speeds) - min(speeds)
        self.signs = data.signs if isinstance(data, InitialData) else self._initial_signs()

    def _has_opposite(self, spectrum: SpectralBalls) -> bool:
        if self.data.sign or self.equation.self_adjoint or not isinstance(self.data, InitialData):
            return False
        return any((a + b).contains(0) for a, b in combinations(spectrum.eigenvalues, 2))

    def _initial_signs(self) -> list[int]:
        if self.data.sign:
            return [self.data.sign] * self.n
        try:
            values = self.read(sympy.S.Zero, Goal(8), _gaps_and_masses, patience=1 << 14)
        except LimitError:
            values = []
        if self.equation.self_adjoint and not values:
            return []  # A collision at t = 0, which the formulas pass through.
        if not values or not all(gap > 0 for gap in values[: self.n - 1]):
            raise InputError(
                "these spectral data describe no peakons at t = 0: "
                "the formulas do not give real positions in increasing order"
            )
        return [1 if mass > 0 else -1 for mass in values[self.n - 1 :]]

    def state(self, time: sympy.Expr, goal: Goal) -> State:
        values = self.read(time, goal, lambda x, m: [*x, *m])
        return values[: self.n], values[self.n :]

    def gaps_and_masses(self, time: sympy.Expr) -> State:
        values = self.read(time, Goal(64), _gaps_and_masses)
        return values[: self.n - 1], values[self.n - 1 :]

    def read(
        self, time: sympy.Expr, goal: Goal, reading: Reading, patience: int = limits.PRECISION_BITS
    ) -> Sequence[Ball]:
        """Certify any quantities that are computed from the positions and masses."""
        with precision(64):
            spread = float(abs(to_ball(time)) * self._speed_range)
        # Peeling takes O(n^2) operations, but needs more bits as the peakons spread out.
        method = "minors" if spread > 300 + 2 * self.n**2 and not self.degenerate else "peel"
        # The last component of the wave spans exp((components - 1) * spread), and that cancels.
        cancelled = (self.equation.components - 1) * spread / math.log(2)
        foreseen = cancelled if method == "peel" and not self.degenerate else 0
        refine = self._refiners[method]
        return refine(lambda: reading(*self._state(time, method)), goal, patience, foreseen)

    def check_start(self) -> None:
        """Refuse Camassa-Holm spectral data whose masses are infinite at t = 0."""
        if self.signs:
            return
        with precision(1 << 14):
            masses = self._state(sympy.S.Zero, "peel")[1]
        last = max(k for k, mass in enumerate(masses, 1) if not mass.is_finite())
        raise CollisionError(0.0, (last - 1, last))

    def _state(self, time: sympy.Expr, method: str) -> State:
        data = self.data
        if isinstance(data, InitialData) and (time == 0 or self.n == 1):
            moved = (x + m**self.equation.power * time for x, m in zip(data.x, data.m))
            return [*map(to_ball, moved)], [*map(to_ball, data.m)]
        if self.degenerate:
            return self._degenerate_state(time)
        if method == "minors":
            return self._from_sites(closed_form(self.equation, self.sums(time), self.n))
        if self._wave is None or not ctx.prec <= self._wave.bits <= 2 * ctx.prec:
            self._wave = SpectralWave(self.equation, self.spectrum())
        return self._peeled(self._wave.at(to_ball(time)))

    def spectrum(self) -> SpectralBalls:
        """The spectral data at the working precision."""
        spectrum = None if self.degenerate else self.data.spectrum(ctx.prec)
        if spectrum is None:
            raise InputError("this needs eigenvalues that are neither repeated nor opposite")
        return SpectralBalls(*([+value for value in part] for part in spectrum))

    def sums(self, time: sympy.Expr) -> BimomentSums:
        return BimomentSums(self.spectrum().at(to_ball(time)))

    def _peeled(self, wave: list[Ball]) -> State:
        return self._from_sites(peel(self.equation, wave, self.n, arb_poly([0, 1])))

    def _from_sites(self, sites: Sequence[Site]) -> State:
        x = [cast(Ball, site.position).log() / self.equation.power for site in sites]
        speeds = (cast(Ball, self.equation.speed(site)) for site in sites)
        return x, [speed.sqrt() if self.equation.power == 2 else speed for speed in speeds]

    def _degenerate_state(self, time: sympy.Expr) -> State:
        """The exponential costs bits in proportion to the time, so stop once the peakons coast."""
        assert isinstance(self.data, InitialData)
        start, goal_time = self.data.wave(), to_ball(time)
        heaviest = max(abs(to_ball(mass)).mid() for mass in self.data.m)
        stop = certain_sign(time) * to_rational(ctx.prec / (32 * heaviest))
        if abs(to_ball(stop)) < abs(goal_time):
            x, m = self._peeled(wave_by_exponential(start, self.n, to_ball(stop)))
            finite = all(value.is_finite() for value in (*x, *m))
            later = coast(self.equation.stretch, x, m, to_ball(time - stop)) if finite else None
            return later or ([arb.nan()] * self.n, [arb.nan()] * self.n)
        return self._peeled(wave_by_exponential(start, self.n, goal_time))


def _gaps_and_masses(x: Sequence[Ball], m: Sequence[Ball]) -> list[Ball]:
    return [b - a for a, b in pairwise(x)] + list(m)
