"""Certified positions and masses at one time. The method is chosen here."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import cast

import numpy as np
import sympy
from flint import arb, arb_poly, ctx

from dpsym import limits
from dpsym.algebra.balls import Ball, precision, to_ball
from dpsym.algebra.caching import Recent, cached_property
from dpsym.errors import CollisionError, InputError, LimitError
from dpsym.numerics.certify import Goal, Refiner
from dpsym.numerics.collisions.crossing import Crossing, State, crossing_near
from dpsym.numerics.evolution.bimoments import BimomentSums
from dpsym.numerics.evolution.wave_flow import SpectralWave, wave_by_exponential
from dpsym.numerics.float_pairs import Floats
from dpsym.numerics.spectral.forward_map import Data, InitialData
from dpsym.numerics.spectral.spectral_balls import SpectralBalls
from dpsym.theory.equations import Site, Wave
from dpsym.theory.insertion import chain_of, read_chain, spacings
from dpsym.theory.motion import closed_form
from dpsym.theory.waves import peel

Reading = Callable[[Sequence[Ball], Sequence[Ball]], Sequence[Ball]]
Method = Callable[[Ball], State]

_KEPT_STATES = 4
# At a distance of 2^-k from a collision, the state loses fewer than this many times k bits.
_COLLISION_LOSS = 8


class Flow:
    """The values of the formulas. Whether a collision comes first is not checked here."""

    def __init__(self, data: Data) -> None:
        self.data = data
        self.equation = data.equation
        self.n = data.n
        # First guesses at the bits that each method loses, from typical data.
        loss = self.n * (3 * math.log2(self.n) + 2)
        self._peeling, self._eliminating = Refiner(loss), Refiner(0.8 * loss)
        self._inserting = Refiner((2 * self.equation.components + 1.5) * self.n)
        self._wave: SpectralWave | None = None
        self._recent: Recent[tuple[int, State]] = Recent(_KEPT_STATES)
        # Those of the masses at t = 0. Empty if two masses are infinite then.
        self.signs = data.signs if isinstance(data, InitialData) else self._initial_signs()

    @property
    def degenerate(self) -> bool:
        """Whether eigenvalues are repeated or opposite, so that (2.49) does not apply."""
        spectrum = self.data.spectrum(128)
        return spectrum is None or bool(spectrum.opposites)

    def _initial_signs(self) -> list[int]:
        if self.data.sign:
            return [self.data.sign] * self.n

        def reading(x: Sequence[Ball], m: Sequence[Ball]) -> list[Ball]:
            return [*(1 / (b - a) for a, b in pairwise(x)), *m]

        try:
            values = self.read(sympy.S.Zero, Goal(8, 2000), reading, patience=1 << 14)
        except CollisionError:
            return []
        except LimitError:
            values = []
        if not values or not all(inverse_gap > 0 for inverse_gap in values[: self.n - 1]):
            raise InputError(
                "these spectral data describe no peakons at t = 0: "
                "the formulas do not give real positions in increasing order"
            )
        return [1 if mass > 0 else -1 for mass in values[self.n - 1 :]]

    def check_start(self) -> None:
        """Raise `CollisionError` for spectral data whose masses are infinite at t = 0."""
        if not self.signs:
            self.state(sympy.S.Zero, Goal.of_digits(None))

    def state(self, time: sympy.Expr, goal: Goal) -> State:
        values = self.read(time, goal, lambda x, m: [*x, *m])
        return values[: self.n], values[self.n :]

    def read(
        self,
        time: sympy.Expr,
        goal: Goal,
        reading: Reading,
        at_collision: Callable[[Crossing], Sequence[Ball]] | None = None,
        patience: int = limits.PRECISION_BITS,
    ) -> Sequence[Ball]:
        """Certify any quantities that are computed from the positions and masses.

        Without `at_collision`, a time whose distance from a collision counts as zero for the goal
        raises `CollisionError`.
        """
        if known := self._recent.get(time):
            with precision(known[0]):
                values = reading(*known[1])
                if all(goal.shortfall(value) <= 0 for value in values):
                    return values
        method, refine, foreseen = self._plan(time)

        def compute() -> Sequence[Ball] | None:
            x, m = method(to_ball(time))
            if all(mass.is_finite() for mass in m):
                self._recent.store(time, (ctx.prec, (x, m)))
                return reading(x, m)
            bits = ctx.prec // _COLLISION_LOSS
            crossing = (
                self._crossing(method, time, bits) if at_collision or bits > goal.zero else None
            )
            if crossing and not at_collision:
                first = crossing.pairs[0] + 1
                raise CollisionError(float(to_ball(time)), (first, first + 1))
            return at_collision(crossing) if crossing and at_collision else None

        return refine(compute, goal, patience, foreseen)

    def _crossing(self, method: Method, time: sympy.Expr, bits: int) -> Crossing | None:
        spectrum = self.data.spectrum(128)
        if self.data.sign or not self.equation.passes_through or spectrum is None:
            return None
        total_speed = sum((1 / abs(value) for value in spectrum.eigenvalues), arb(0)).upper()
        now = to_ball(time)
        return crossing_near(lambda lag: method(now + lag), total_speed, self.equation.power, bits)

    def _plan(self, time: sympy.Expr) -> tuple[Method, Refiner, float]:
        """The method for this time, its refiner, and the bits that it loses beyond the usual."""
        if isinstance(self.data, InitialData) and (time == 0 or self.n == 1):
            return self._free_state, Refiner(), 0
        if self.data.sign:
            return self._state_by_insertion, self._inserting, 0
        if self._growth is None:
            return self._state_by_exponential, self._peeling, 0
        logs, rates = self._growth
        with precision(64), np.errstate(all="ignore"):
            spread = float(np.ptp(logs + rates * float(to_ball(time))))
        # Peeling takes O(n^2) operations, but needs more bits as the peakons spread out.
        if not spread <= 300 + 2 * self.n**2:
            return self._state_by_minors, self._eliminating, 0
        # The last component of the wave spans exp((components - 1) * spread), and that cancels.
        cancelled = (self.equation.components - 1) * spread / math.log(2)
        return self._state_by_peeling, self._peeling, cancelled

    @cached_property
    def _growth(self) -> tuple[Floats, Floats] | None:
        """log |b_i| at t = 0, and its rate. None if the spectral data do not describe the flow."""
        spectrum = self.data.spectrum(128)
        with precision(64):
            if spectrum is None or not all(scale.is_finite() for scale in spectrum.scales()):
                return None
            logs = [abs(scale).upper().log() for scale in spectrum.scales()]
            rates = [(1 / value).real for value in spectrum.eigenvalues]
            return np.array([float(log - logs[0]) for log in logs]), np.array([*map(float, rates)])

    def spectrum(self) -> SpectralBalls:
        """The spectral data at the working precision."""
        return self.data.simple_spectrum(ctx.prec).rounded()

    def _free_state(self, time: Ball) -> State:
        data = cast(InitialData, self.data)
        m = [*map(to_ball, data.m)]
        return [to_ball(x) + mass**self.equation.power * time for x, mass in zip(data.x, m)], m

    def _state_by_insertion(self, time: Ball) -> State:
        # The eigenvalues stay long, so that close ones keep the relative accuracy of their spacing.
        values, residues, _ = self.data.simple_spectrum(ctx.prec).by_falling_size().at(time)
        chain = chain_of(self.equation, residues, spacings(values))
        readings = read_chain(self.equation, chain, 1 / values[-1])[::-1]
        power, sign = self.equation.power, self.data.sign
        x = [cast(Ball, reading.position).log() / power for reading in readings]
        return x, [sign * abs(cast(Ball, reading.speed)).root(power) for reading in readings]

    def _state_by_minors(self, time: Ball) -> State:
        sums = BimomentSums(self.spectrum().at(time))
        return self._from_sites(closed_form(self.equation, sums, self.n))

    def _state_by_peeling(self, time: Ball) -> State:
        wave = self._wave
        if wave is None or not ctx.prec <= wave.bits <= 2 * ctx.prec:
            wave = self._wave = SpectralWave(self.equation, self.spectrum())
        return self._peeled(wave.at(time))

    def _state_by_exponential(self, time: Ball) -> State:
        start = cast(InitialData, self.data).wave()
        return self._peeled(wave_by_exponential(self.equation, start, self.n, time))

    def _peeled(self, wave: Wave) -> State:
        return self._from_sites(peel(self.equation, wave, self.n, arb_poly([0, 1])))

    def _from_sites(self, sites: Sequence[Site]) -> State:
        power = self.equation.power
        positions = [cast(Ball, site.position) for site in sites]
        exp_x = [position.sqrt() for position in positions] if power == 2 else positions
        masses = [cast(Ball, site.weight) / scale for site, scale in zip(sites, exp_x)]
        return [position.log() / power for position in positions], masses
