"""What the pictures show of a solution: its wave, and the track of each node."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from dpsym import limits
from dpsym.errors import InputError
from dpsym.numerics.real_arrays import Reals
from dpsym.numerics.shocks.events import Event
from dpsym.numerics.shocks.trajectory import ShockTrajectory
from dpsym.numerics.trajectory import Array, Trajectory, states_of

# How far from a shock its two sides are read, relative to the size of its position.
_BESIDE = 1e-9


class Track(NamedTuple):
    """One node for as long as it lasts. `number` is its place at t = 0, or None if it is new."""

    number: int | None
    t: Array
    x: Array
    m: Array
    s: Array

    @property
    def is_shock(self) -> bool:
        return bool((self.s > 0).any())


class Wave(NamedTuple):
    """The curve breaks at each shock, and `jumps` joins its two sides. Both are rows x and u."""

    curve: Array
    jumps: Array


class Samples:
    """A solution at rising times `t`. `rows` holds x, m and s for each."""

    def __init__(self, source: Any, times: Any) -> None:
        is_function = isinstance(source, Trajectory | ShockTrajectory)
        if not is_function and not hasattr(source, "lambdify"):
            shown = limits.shortened(source)
            raise InputError(f"cannot draw {shown}; give peakons or spectral data")
        self.f: Trajectory | ShockTrajectory = source if is_function else source.lambdify()
        self.t = np.sort(Reals(times, "t").floats)
        count = len(self.t)
        limits.whole_number("the number of times in a picture", count, 1, limits.PLOTTED_TIMES)
        x, m, *s = self.f(self.t)
        columns = (x, m, *(s or [np.zeros(x.shape)]))
        self.rows = [np.array(row, dtype=float) for row in zip(*columns)]

    def window(self) -> tuple[float, float]:
        """Room for every node at every time."""
        low, high = min(row[0, 0] for row in self.rows), max(row[0, -1] for row in self.rows)
        margin = max(4.0, 0.05 * (high - low))
        return float(low - margin), float(high + margin)

    def waves(self, window: tuple[float, float]) -> Iterator[Wave]:
        """On a grid that is fine near each node and holds each peak, however wide the window."""
        for time, (x, _, s) in zip(self.t, self.rows):
            near = np.add.outer(x, np.linspace(-2.5, 2.5, 51) ** 3 / 2).ravel()
            shocks = x[(s != 0) & (window[0] < x) & (x < window[1])]
            step = _BESIDE * np.maximum(1, abs(shocks))
            points = [*np.linspace(*window, 600), *near, *shocks, *shocks - step, *shocks + step]
            grid = np.unique(np.clip(points, *window))
            curve = np.array([grid, self.f.u(grid, time)], dtype=float)
            curve[1, np.isin(grid, shocks)] = np.nan
            ends = np.searchsorted(grid, np.transpose([shocks - step, shocks + step, shocks]))
            yield Wave(curve, curve[:, ends.ravel()])

    def events(self) -> list[Event]:
        """Every collision up to the last time."""
        return self.f.events(self.t[-1]) if isinstance(self.f, ShockTrajectory) else []

    def tracks(self) -> list[Track]:
        """Each runs into the collision that ends it, where its mass is NaN."""
        living: list[list[Any]] = [[number] for number in range(1, self.f.n + 1)]
        ended: list[list[Any]] = []
        waiting = groupby(self.events(), key=lambda event: event.t if event.tie else event)
        for time, row in zip(self.t, self.rows):
            # An upward jump is the first point of two peakons.
            nodes = np.repeat(row, 1 + (row[2] < 0), axis=1)
            nodes[1:, nodes[2] < 0] = np.nan
            while len(living) > nodes.shape[1]:
                for event in reversed(list(next(waiting)[1])):
                    ended += _collide(living, event, event.t >= self.t[0])
            for points, node in zip(living, nodes.T):
                points.append((time, *node))
        tracks = (
            Track(number, *np.array(points, dtype=float).T)
            for number, *points in ended + living
            if points
        )
        return sorted(tracks, key=lambda track: (track.number is None, track.number or 0))


def _collide(living: list[list[Any]], event: Event, shown: bool) -> list[list[Any]]:
    """Put a new track in the place of two, and return those. A track is its number, then points."""
    pair = slice(event.pair[0] - 1, event.pair[1])
    ended = living[pair]
    living[pair] = [[None, (event.t, event.x, event.m, event.s)] if shown else [None]]
    return [[*track, (event.t, event.x, np.nan, np.nan)] for track in ended if shown]


def telling_span(f: Trajectory | ShockTrajectory) -> tuple[float, float]:
    """Times for the nodes to meet and part, short of any collision that ends the solution."""
    if isinstance(f, ShockTrajectory):
        x, m, s = f(0)
        span = float(f"{(np.ptp(x) + 8) / np.mean(abs(m) + abs(s)):.1g}")
        events = f.events(span)
        return 0, float(f"{1.6 * events[-1].t:.2g}") if events else span
    x, m = f(0)
    speeds = [line.speed for line in f.asymptotes()] or [*m]
    pace = max(np.ptp(speeds) / max(f.n - 1, 1), np.abs(speeds).max() / (4 * f.n))
    span = float(f"{(np.ptp(x) + 8) / pace:.1g}")
    ends = {side: f.collision(side < 0) if states_of(f).ends(side) else None for side in (-1, 1)}
    start, stop = (side * span if end is None else 0.99 * end[0] for side, end in ends.items())
    return start, stop
