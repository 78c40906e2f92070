"""A solution as a function of time: the numerical face of dpsym."""

from typing import Any

import numpy as np
import sympy
from numpy.typing import NDArray

from dpsym.algebra.balls import precision, to_ball
from dpsym.numerics.certify import rounded, rounded_without_underflow
from dpsym.numerics.evolution.characteristics import Characteristics
from dpsym.numerics.evolution.states import PeakonStates
from dpsym.numerics.invariants import (
    Asymptote,
    asymptotic_lines,
    constants_of_motion,
    spectral_values,
)
from dpsym.numerics.memory import array_work, result_array
from dpsym.numerics.profile.nodes import block_size
from dpsym.numerics.profile.wave import Wave
from dpsym.numerics.real_arrays import Reals
from dpsym.numerics.spectral.forward_map import Data

Array = NDArray[np.float64]  # With digits, mpmath numbers stand in for the floats.


class Trajectory(Wave):
    """One solution, made by `lambdify`. Call it on times to get positions and masses.

    Results are floats, or mpmath numbers if it was made with `digits`. Times at or beyond a
    Degasperis-Procesi collision raise `CollisionError`. It can be pickled, and shared by threads.
    """

    n: int
    """The number of peakons."""

    def __init__(self, data: Data, digits: int | None = None) -> None:
        self.n = data.n
        self._states = PeakonStates(data)
        self._flow = self._states.flow
        super().__init__(self._states, data.equation, digits)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._flow.data, self._digits)

    def __repr__(self) -> str:
        kind = "floats" if self._digits is None else f"{self._digits} digits"
        return f"<Trajectory of {self.n} {self._flow.equation.title} peakons, in {kind}>"

    @array_work()
    def __call__(self, times: Any) -> tuple[Array, Array]:
        """Positions and masses, left to right, each of shape times.shape + (n,)."""
        t = self._checked(times)
        x, m = result_array((2, self.n, len(t)), self._digits).transpose(0, 2, 1)
        for values, rows, members in t.blocks(block_size(self.n)):
            if self._digits is None:
                nodes = self._states.floats(values, with_lows=False)
                x[rows], m[rows] = nodes.x[members], nodes.m[members]
                missing = np.flatnonzero(~np.isfinite(nodes.error))
            else:
                missing = np.argsort(np.abs(values.floats), kind="stable")
            if len(missing):
                places = np.arange(*rows.indices(len(t))) if isinstance(rows, slice) else rows
                edges = np.searchsorted(np.arange(len(values))[members], range(len(values) + 1))
            for k in missing.tolist():
                copies = places[edges[k] : edges[k + 1]]
                x[copies], m[copies] = self._certified(values[k])
        return x.reshape(*t.shape, self.n), m.reshape(*t.shape, self.n)

    def _certified(self, time: sympy.Expr) -> tuple[list[Any], list[Any]]:
        positions, masses = self._flow.state(time, self._goal)
        x = [rounded(position, self._digits) for position in positions]
        return x, rounded_without_underflow(masses, self._digits, "a mass")

    def collision(self, backward: bool = False) -> tuple[Any, tuple[int, int]] | None:
        """The time and the pair of the first collision after t = 0, or before it; or None."""
        self._flow.check_start()
        search = self._states.searches[-1 if backward else 1]
        time = search.time(self._goal.bits)
        if time is None:
            return None
        with precision(self._goal.bits + 16):
            return rounded(to_ball(time), self._digits), search.pair

    def spectral_data(self) -> tuple[list[Any], list[Any]] | None:
        """The eigenvalues, by rising real part, and the residues; None if one is repeated."""
        return spectral_values(self._flow, self._digits)

    def constants(self) -> list[Any]:
        """The constants of motion M_1, ..., M_n."""
        return constants_of_motion(self._flow, self._digits)

    def asymptotes(self) -> list[Asymptote]:
        """The lines that the peakons approach, fastest first.

        There are none if collisions end the solution in both directions of time, or if the
        eigenvalues are complex or repeated.
        """
        sides = [side for side in (-1, 1) if not self._states.ends(side)]
        return asymptotic_lines(self._flow, sides, self._digits)

    @array_work()
    def characteristics(self, starts: Any, times: Any) -> Array:
        """The characteristic curves that are at `starts` when t = 0.

        The result has shape times.shape + starts.shape.
        """
        places, t = Reals(starts, "the start of a curve"), self._checked(times)
        self._flow.check_start()
        result = result_array((len(t), len(places)), self._digits)
        curves = Characteristics(self._flow, [places[k] for k in range(len(places))], self._goal)
        for row in range(len(t)):
            result[row] = [rounded(value, self._digits) for value in curves.at(t[row])]
        return result.reshape(t.shape + places.shape)


def states_of(f: Trajectory) -> PeakonStates:
    return f._states
