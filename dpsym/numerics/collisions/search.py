"""The first collision in one direction of time, by steps that provably contain none."""

from functools import cached_property
from itertools import pairwise

import sympy

from dpsym import limits
from dpsym.algebra.balls import certain_sign, precision, to_rational
from dpsym.errors import CollisionError, LimitError
from dpsym.numerics.certify import Goal
from dpsym.numerics.evolution.flow import Flow
from dpsym.numerics.evolution.future_bounds import blow_up_bound, quiet_time


class CollisionSearch:
    """The solution exists for |t| < `safe`, and once `bound` is set, not at |t| = `bound`."""

    def __init__(self, flow: Flow, direction: int) -> None:
        self._flow = flow
        self._direction = direction
        self.safe = sympy.S.Zero
        self.bound: sympy.Expr | None = None
        self.pair = (0, 0)
        self._steps = 0
        # With every antipeakon behind every peakon, the total positive mass can only fall.
        self.never = all(direction * (b - a) >= 0 for a, b in pairwise(flow.signs))

    def _advance(self) -> None:
        self._steps += 1
        if self._steps > limits.COLLISION_STEPS:
            raise LimitError(f"no collision was located in {limits.COLLISION_STEPS} steps")
        flow, stretch = self._flow, self._flow.equation.stretch
        gaps, masses = flow.gaps_and_masses(self._direction * self.safe)
        with precision(64):
            span = quiet_time(stretch, self._direction, gaps, masses)
            imminent = span == blow_up_bound(stretch, masses)
            step = to_rational((span * (1 - 2.0**-40)).lower())
        self.safe += step
        if imminent and step * (1 << 24) < self.safe:
            self._look_beyond(self.safe + 4 * flow.n * step)

    def _look_beyond(self, time: sympy.Expr) -> None:
        """Masses of a solution keep their signs, so a changed sign in the formulas is proof."""
        if self.bound is not None and time >= self.bound:
            return
        masses = self._flow.read(self._direction * time, Goal(8), lambda x, m: m)
        changed = [k for k, sign in enumerate(self._flow.signs, 1) if masses[k - 1] * sign < 0]
        if changed:
            self.bound, self.pair = time, (changed[0], changed[0] + 1)

    def _is_within(self, bits: int) -> bool:
        return self.bound is not None and bool((self.bound - self.safe) * 2**bits < self.safe)

    def time(self, bits: int) -> sympy.Expr | None:
        """The time of the collision to this relative accuracy, or None if there is none."""
        if self.never:
            return None
        while not self._is_within(bits):
            self._advance()
        return self._direction * self.safe

    def reaches(self, distance: sympy.Expr) -> bool:
        """Whether the solution exists at |t| = distance."""
        while not self.never and certain_sign(self.safe - distance) < 0:
            beyond = self.bound is not None and certain_sign(distance - self.bound) >= 0
            if beyond or self._is_within(limits.COLLISION_BITS):
                return False
            self._advance()
        return True

    @cached_property
    def _rough_time(self) -> float:
        return float(self.time(64) or 0)

    def error(self) -> CollisionError:
        return CollisionError(self._rough_time, self.pair)
