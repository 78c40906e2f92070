"""The first collision in one direction of time, by steps that provably contain none."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import sympy
from flint import arb

from dpsym import limits
from dpsym.algebra.balls import Ball, certain_sign, precision, to_rational
from dpsym.errors import CollisionError, LimitError
from dpsym.numerics.certify import Goal
from dpsym.numerics.collisions.future_bounds import blow_up_bound, have_parted, quiet_time
from dpsym.numerics.evolution.flow import Flow

# The bits that one step may gain. With more, the search could overshoot its limit so far that
# `certain_sign` would not tell a safe time from the collision itself.
_MOST_GAIN = 4000


class _Progress(NamedTuple):
    """The solution exists for |t| < `safe`, and once `bound` is set, not at |t| = `bound`."""

    safe: sympy.Expr = sympy.S.Zero
    bound: sympy.Expr | None = None
    pair: tuple[int, int] = (0, 0)
    never: bool = False
    steps: int = 0

    @property
    def known_bits(self) -> int:
        """About how many leading bits `safe` and `bound` share."""
        return 0 if self.bound is None else int(self.safe / (self.bound - self.safe)).bit_length()

    def is_within(self, bits: int) -> bool:
        return self.bound is not None and bool((self.bound - self.safe) * 2**bits < self.safe)


class CollisionSearch:
    """Its progress is replaced whole, so a thread, a fork or Ctrl-C never sees half a step."""

    def __init__(self, flow: Flow, direction: int) -> None:
        self._flow = flow
        self._direction = direction
        # With every antipeakon behind every peakon, the total positive mass can only fall.
        # Novikov peakons of both signs move the same way.
        changes = [direction * (b - a) for a, b in pairwise(flow.signs) if a != b]
        behind = flow.equation.power == 1 and all(change > 0 for change in changes)
        self._progress = _Progress(never=behind or not changes)

    @property
    def never(self) -> bool:
        """Whether it is known that no collision comes."""
        return self._progress.never

    @property
    def pair(self) -> tuple[int, int]:
        """The peakons that collide, once a time has been found."""
        return self._progress.pair

    def _advance_until(self, enough: Callable[[_Progress], bool]) -> _Progress:
        while True:
            with precision(64):  # Threads take turns at steps.
                progress = self._progress
                if progress.never or enough(progress):
                    return progress
                self._progress = self._stepped(progress)

    def _stepped(self, progress: _Progress) -> _Progress:
        if progress.steps >= limits.COLLISION_STEPS:
            raise LimitError(f"no collision was located in {limits.COLLISION_STEPS} steps")
        flow, direction = self._flow, self._direction
        # Near a collision the bound is nearly exact, so a step can double the bits that are known.
        bits = 64 + (min(progress.known_bits, _MOST_GAIN) if flow.equation.power == 1 else 0)
        values = flow.read(direction * progress.safe, Goal(bits), _gaps_masses_and_energy)
        gaps, masses, energy = values[: flow.n - 1], values[flow.n - 1 : -1], values[-1]
        if flow.equation.power == 2 and have_parted(direction, gaps, masses):
            return progress._replace(never=True)
        with precision(bits):
            shortest = blow_up_bound(flow.equation, masses, energy)
            span = quiet_time(flow.equation, direction, gaps, masses, shortest)
            step = to_rational((span * (1 - arb(2) ** (24 - bits))).lower())
        progress = progress._replace(safe=progress.safe + step, steps=progress.steps + 1)
        if span == shortest and step * (1 << 24) < progress.safe:
            # Novikov's bound is not sharp, so its steps cover only a part of what is left.
            reach = 4 * flow.n * (1 if flow.equation.power == 1 else 1 << 12)
            return self._looked_beyond(progress, progress.safe + reach * step)
        return progress

    def _looked_beyond(self, progress: _Progress, time: sympy.Expr) -> _Progress:
        """Masses of a solution keep their signs, so a changed sign in the formulas is proof."""
        if (
            progress.bound is not None
            and 4 * (time - progress.safe) > progress.bound - progress.safe
        ):
            return progress
        masses = self._flow.read(self._direction * time, Goal(8), lambda x, m: m)
        changed = [k for k, sign in enumerate(self._flow.signs, 1) if masses[k - 1] * sign < 0]
        return (
            progress._replace(bound=time, pair=(changed[0], changed[0] + 1))
            if changed
            else progress
        )

    def time(self, bits: int) -> sympy.Expr | None:
        """A time just short of the collision, to this relative accuracy; None if there is none."""
        progress = self._advance_until(lambda progress: progress.is_within(bits))
        return None if progress.never else self._direction * progress.safe

    def reaches(self, distance: sympy.Expr) -> bool:
        """Whether the solution exists at |t| = distance."""

        def is_safe(progress: _Progress) -> bool:
            return progress.never or certain_sign(progress.safe - distance) >= 0

        def is_settled(progress: _Progress) -> bool:
            beyond = progress.bound is not None and certain_sign(distance - progress.bound) >= 0
            return beyond or is_safe(progress) or progress.is_within(limits.COLLISION_BITS)

        return is_safe(self._advance_until(is_settled))

    def error(self) -> CollisionError:
        return CollisionError(float(self.time(Goal.of_digits(None).bits) or 0), self.pair)


def _gaps_masses_and_energy(x: Sequence[Ball], m: Sequence[Ball]) -> list[Ball]:
    """The energy is the sum of m_j m_k exp(-|x_j - x_k|), which is at least the largest u^2."""
    gaps = [b - a for a, b in pairwise(x)]
    energy, wave = m[0] * m[0], m[0]
    for gap, mass in zip(gaps, m[1:]):
        wave *= (-gap).exp()
        energy += mass * (mass + 2 * wave)
        wave += mass
    return [*gaps, *m, energy]
