"""Numbers, beside DOP853, mpmath.odefun and plain lambdify, with the error of each."""

from collections.abc import Callable
from typing import Any
from unittest.mock import patch

import mpmath
import numpy as np
import sympy
from scipy.integrate import solve_ivp

import dpsym
from benchmarks import harness
from benchmarks.harness import (
    Timing,
    heading,
    measure,
    measure_after,
    measure_in_turns,
    ratio,
    row,
)
from dpsym import Peakons, Spectrum

EQUATIONS = ("dp", "ch", "novikov")
TIMES = np.linspace(0, 100, 1000)


def initial_data(n: int) -> tuple[Any, Any]:
    generator = np.random.default_rng(0)
    return np.cumsum(generator.uniform(0.5, 2, n)).round(3), generator.uniform(0.3, 1.5, n).round(3)


def error(found: Any, exact: Any) -> str:
    """Relative for masses, and relative to max(1, |x|) for positions."""
    with mpmath.workdps(60), np.errstate(all="ignore"):
        (x, m), (right_x, right_m) = (
            [np.ravel(p).astype(object) for p in s] for s in (found, exact)
        )
        errors = [*(abs(x - right_x) / np.maximum(1, abs(right_x))), *abs(m / right_m - 1)]
    return f"{np.max(np.array(errors, dtype=float)):.0e}".replace("nan", "NaN")


def dop853(x: Any, m: Any, times: Any, equation: str = "dp") -> tuple[Any, Any]:
    n = len(x)

    def rates(_: float, y: Any) -> Any:
        offsets = np.subtract.outer(y[:n], y[:n])
        decay = np.exp(-np.abs(offsets))
        u, growth = decay @ y[n:], y[n:] * ((np.sign(offsets) * decay) @ y[n:])
        if equation == "novikov":
            return np.concatenate([u * u, u * growth])
        return np.concatenate([u, 2 * growth if equation == "dp" else growth])

    y = solve_ivp(rates, (0, times[-1]), [*x, *m], "DOP853", times, rtol=1e-13, atol=1e-14).y
    return y[:n].T, y[n:].T


def odefun(x: Any, m: Any, time: int) -> tuple[Any, Any]:
    n = len(x)

    def rates(_: Any, y: Any) -> list[Any]:
        e = [mpmath.exp(position) for position in y[:n]]
        left = [sum(y[n + j] * e[j] for j in range(k)) / e[k] for k in range(n)]
        right = [sum(y[n + j] / e[j] for j in range(k + 1, n)) * e[k] for k in range(n)]
        sides = list(zip(left, y[n:], right))
        return [a + mass + b for a, mass, b in sides] + [2 * mass * (a - b) for a, mass, b in sides]

    with mpmath.workdps(30):
        y = mpmath.odefun(rates, 0, [mpmath.mpf(str(value)) for value in (*x, *m)])(time)
    return y[:n], y[n:]


def report(work: str, ours: Timing, exact: Any, peer: tuple[str, Timing] | None = None) -> None:
    def missed_by(timing: Timing) -> str:
        return "" if timing.failure else error(timing.value, exact)

    compared = [f"{peer[0]}: {peer[1]}", missed_by(peer[1]), ratio(peer[1], ours)] if peer else []
    row(work, ours, missed_by(ours), *(compared or [""] * 3))


def a_million_times(end: int) -> None:
    spectrum, times = Spectrum([1, 2, 3], [1, 1, 1]), np.linspace(-end, end, 10**6)
    solution, sample = spectrum.solution(), slice(None, None, 5000)
    plain = sympy.lambdify(dpsym.t, [solution.x, solution.m], cse=True)
    with np.errstate(all="ignore"):
        theirs = measure(lambda: [np.transpose([v[sample] for v in part]) for part in plain(times)])
    ours = measure(lambda: [part[sample] for part in spectrum.evolve(times)])
    exact = spectrum.evolve(times[sample], 30)
    report(f"n=3, a million times in [-{end}, {end}]", ours, exact, ("lambdify", theirs))


def a_thousand_times(work: str, x: Any, m: Any, equation: str) -> None:
    """The errors are taken at some of the times, since certified digits cost more."""
    sample = slice(None, None, -min(1000, max(20, len(x) ** 2 // 50)))
    theirs, ours = measure_in_turns(
        lambda: [part[sample] for part in dop853(x, m, TIMES, equation)],
        lambda: [part[sample] for part in Peakons(x, m, equation).evolve(TIMES)],
    )
    exact = Peakons(x, m, equation).evolve(TIMES[sample], 16)
    report(f"{work}, {equation}, 1,000 times in [0, 100]", ours, exact, ("DOP853", theirs))


def thirty_digits() -> None:
    x, m = initial_data(5)
    ours, theirs = measure(lambda: Peakons(x, m).evolve(3, 30)), measure(lambda: odefun(x, m, 3))
    report("n=5, t=3, 30 digits", ours, Peakons(x, m).evolve(3, 50), ("odefun", theirs))


def one_time(work: str, make: Callable[[], Any], time: float, digits: int | None = None) -> None:
    ours = measure(lambda: make().evolve(time, digits))
    report(work, ours, make().evolve(time, (digits or 0) + 16))


def the_same_time_again() -> None:
    def started() -> dpsym.Trajectory:
        f = Peakons(*initial_data(100)).lambdify()
        f(10)
        return f

    exact = Peakons(*initial_data(100)).evolve(10, 16)
    report("n=100, t=10 again", measure_after(started, lambda f: f(10)), exact)


def growth() -> None:
    heading("One time from positions, as n grows", ["n", "dpsym", "Memory", "Against DOP853"])
    for n in (100, 300, 1000):
        x, m = initial_data(n)
        with patch.object(harness, "SECONDS", 180):
            ours = measure(lambda x=x, m=m: Peakons(x, m).evolve(1))
        difference = "" if ours.failure else error(ours.value, dop853(x, m, [1]))
        row(f"{n:,}", ours, "" if ours.failure else f"{ours.megabytes:.0f} MB", difference)


def main() -> None:
    heading("Numerics", ["Work", "dpsym", "Error", "Peer", "Its error", "Times faster"])
    for end in (20, 400):
        a_million_times(end)
    for n in (12, 30, 100, 300):
        for equation in EQUATIONS:
            a_thousand_times(f"n={n}", *initial_data(n), equation)
    x, m = initial_data(8)
    a_thousand_times("4 antipeakons behind 4 peakons", x, m * np.repeat([-1, 1], 4), "dp")
    thirty_digits()
    for time in (1, 1e3, 1e9):
        one_time(f"n=100, t={time:g}", lambda: Peakons(*initial_data(100)), time)
    one_time("n=100, t=1000, 30 digits", lambda: Peakons(*initial_data(100)), 1e3, 30)
    the_same_time_again()
    places = np.linspace(-5, 5, 100)
    one_time(
        "100 peakons from a Gaussian, t=1", lambda: Peakons(places, np.exp(-(places**2)) / 10), 1
    )
    one_time("two equal peakons 1e6 apart, t=1", lambda: Peakons([0, 1e6], [1, 1]), 1)
    growth()
