"""Solutions through collisions, beside DOP853 with events, with the error of each."""

import json
from collections.abc import Callable
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp

from benchmarks.harness import Timing, heading, measure_in_turns, ratio, row, significant
from dpsym import Peakons

CASES = json.loads((Path(__file__).parent.parent / "tests" / "shocks.json").read_text())
# DOP853 merges two peakons at this gap. A smaller one gains nothing, for the masses cancel.
CONTACT = 1e-5
POINTS = np.linspace(-15, 15, 301) + 0.0123


def rates(_: float, y: Any) -> Any:
    x, m, s = y.reshape(3, -1)
    # The order of the nodes, and not of the positions, keeps the equations smooth at a gap of 0.
    decay = np.exp(-np.tril(np.subtract.outer(x, x)))
    decay *= decay.T.copy()
    sided = np.tril(decay, -1) - np.triu(decay, 1)
    u, slope = decay @ m - sided @ s, decay @ s - sided @ m
    return np.concatenate([u, 2 * (s * u - m * slope), -s * slope])


def clearances(state: Any) -> Any:
    """How far each gap is from closing. Beside a shock the masses stay finite, so it goes to 0."""
    x, _, s = state
    return np.diff(x) - np.where(s[:-1] + s[1:] > 0, 0, CONTACT)


def dop853(data: Any, time: float) -> Any:
    """The plain shockpeakon equations, stopped and restarted at each collision."""

    def touch(_: float, y: Any) -> Any:
        return clearances(y.reshape(3, -1)).min(initial=1)

    touch.terminal, touch.direction = True, -1  # type: ignore[attr-defined]
    state, now = np.array(data, dtype=float), 0.0
    while True:
        span, start = (now, time), state.ravel()
        solved = solve_ivp(rates, span, start, "DOP853", events=touch, rtol=1e-13, atol=1e-14)
        state, now = solved.y[:, -1].reshape(3, -1), solved.t[-1]
        if solved.status != 1:
            return state
        while (room := clearances(state)).min(initial=1) < 1e-9:
            k = room.argmin()
            x, m, s = state[:, k : k + 2]
            state[:, k] = x.mean(), m.sum(), s.sum() + (m[0] - m[1]) * (x[1] - x[0]) / 2
            state = np.delete(state, k + 1, axis=1)


def solve(data: Any, times: Any, digits: int | None = None) -> Any:
    x, m, s = data
    return Peakons(x, m, s=s).lambdify(digits, shocks=True)(times)


def error(found: Timing, exact: Any) -> str:
    """The largest error of the wave."""

    def wave(nodes: Any) -> Any:
        x, m, s = np.array(nodes, dtype=float)
        offsets = np.subtract.outer(POINTS, x)
        return ((m - s * np.sign(offsets)) * np.exp(-np.abs(offsets))).sum(axis=1)

    return "" if found.failure else f"{np.abs(wave(found.value) - wave(exact)).max():.0e}"


def works_on(data: Any, time: float) -> list[Callable[[], Any]]:
    """The last time in floats and to 30 digits, 1,000 times, and the peer."""
    times = np.linspace(0, time, 1000)
    return [
        lambda: solve(data, time),
        lambda: solve(data, time, 30),
        lambda: len(solve(data, times)),
        lambda: dop853(data, time),
    ]


def main() -> None:
    generator = np.random.default_rng(1)
    x, m = np.sort(generator.uniform(-10, 10, 20)).round(2), generator.uniform(-2, 2, 20).round(2)
    # This case has no reference, so its errors are against the certified digits.
    cases = [("20 random peakons, 15 collisions", [x, m, [0] * 20], 10.0, None)]
    for case in CASES:
        last = case["states"][-1]
        data, exact = ([part[key] for key in "xms"] for part in (case, last))
        cases.append((case["name"], data, float(last["t"]), exact))
    solve([[0, 1, 2], [2, -1, 1], [0, 0, 0]], 1)  # SymPy loads parts of itself on first use.
    works = [work for _, data, time, _ in cases for work in works_on(data, time)]
    timings = iter(measure_in_turns(*works))
    columns = ["Case", "Floats", "Error", "30 digits", "1,000 times over the last alone"]
    heading("Through collisions", [*columns, "DOP853 with events", "Error", "Times faster"])
    for name, _, _, reference in cases:
        ours, digits, many, peer = islice(timings, 4)
        errors = [error(timing, reference or digits.value) for timing in (ours, peer)]
        share = significant(many.seconds / ours.seconds)
        row(name, ours, errors[0], digits, share, peer, errors[1], ratio(peer, ours))
