"""Numbers, beside DOP853, mpmath.odefun and plain lambdify, with the error of each."""

from collections.abc import Callable
from typing import Any

import mpmath
import numpy as np
import sympy
from scipy.integrate import solve_ivp

import dpsym
from benchmarks.harness import (
    Timing,
    heading,
    judged,
    measure,
    measure_after,
    measure_in_turns,
    ratio,
    row,
)
from dpsym import Peakons, Spectrum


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


def dop853(x: Any, m: Any, times: Any) -> tuple[Any, Any]:
    n = len(x)

    def rates(_: float, y: Any) -> Any:
        offsets = np.subtract.outer(y[:n], y[:n])
        decay = np.exp(-np.abs(offsets))
        return np.concatenate([decay @ y[n:], 2 * y[n:] * ((np.sign(offsets) * decay) @ y[n:])])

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


def report(
    work: str, ours: Timing, exact: Any, target: str, peer: tuple[str, Timing] | None = None
) -> None:
    compared = ["", "", ""]
    if peer:
        name, theirs = peer
        missed_by = "" if theirs.failure else error(theirs.value, exact)
        compared = [f"{name}: {theirs}", missed_by, ratio(theirs, ours)]
    row(work, ours, error(ours.value, exact), *compared, target)


def a_million_times(end: int) -> None:
    spectrum, times = Spectrum([1, 2, 3], [1, 1, 1]), np.linspace(-end, end, 10**6)
    solution, sample = spectrum.solution(), slice(None, None, 5000)
    plain = sympy.lambdify(dpsym.t, [solution.x, solution.m], cse=True)
    with np.errstate(all="ignore"):
        theirs = measure(lambda: [np.transpose([v[sample] for v in part]) for part in plain(times)])
    ours = measure(lambda: [part[sample] for part in spectrum.evolve(times)])
    target = judged("within 2 times", ours.seconds <= 2 * theirs.seconds)
    exact = spectrum.evolve(times[sample], 30)
    report(f"n=3, a million times in [-{end}, {end}]", ours, exact, target, ("lambdify", theirs))


def a_thousand_times(n: int) -> None:
    (x, m), times = initial_data(n), np.linspace(0, 100, 1000)
    ours, theirs = (
        measure(lambda: Peakons(x, m).evolve(times)),
        measure(lambda: dop853(x, m, times)),
    )
    target = judged("faster", ours.seconds < theirs.seconds) if n < 30 else "as near as possible"
    exact = Peakons(x, m).evolve(times, 30)
    report(f"n={n}, 1,000 times in [0, 100]", ours, exact, target, ("DOP853", theirs))


def thirty_digits() -> None:
    x, m = initial_data(5)
    ours, theirs = measure(lambda: Peakons(x, m).evolve(3, 30)), measure(lambda: odefun(x, m, 3))
    target = judged("1,000 times", theirs.seconds >= 1000 * ours.seconds)
    report("n=5, t=3, 30 digits", ours, Peakons(x, m).evolve(3, 50), target, ("odefun", theirs))


def one_time(work: str, make: Callable[[], Any], time: float, seconds: float) -> None:
    ours = measure(lambda: make().evolve(time))
    target = judged(f"{seconds} s", not ours.failure and ours.seconds <= seconds)
    report(f"{work} ({ours.megabytes:.0f} MB)", ours, make().evolve(time, 30), target)


def a_late_time() -> None:
    def at(time: float, digits: int | None = None) -> Any:
        return Peakons(*initial_data(30)).evolve(time, digits)

    early, late = measure_in_turns(lambda: at(1e3), lambda: at(1e9))
    target = judged("0.5 s, and no slower", late.seconds <= min(0.5, early.seconds))
    cells = late, error(late.value, at(1e9, 30)), f"t=1e3: {early}", error(early.value, at(1e3, 30))
    row("n=30, t=1e9", *cells, f"{early.seconds / late.seconds:.2f}", target)


def further_times() -> None:
    data = initial_data(100)

    def started() -> dpsym.Trajectory:
        f = Peakons(*data).lambdify()
        f(1)
        return f

    exact = Peakons(*data).lambdify(30)
    for time in (2, 10, 30, 100):
        ours = measure_after(started, lambda f, time=time: f(time))
        report(f"n=100, then t={time}", ours, exact(time), judged("0.3 s", ours.seconds <= 0.3))


def main() -> None:
    heading("Numerics", ["Work", "dpsym", "Error", "Peer", "Its error", "Times faster", "Target"])
    for end in (20, 400):
        a_million_times(end)
    for n in (3, 8, 30):
        a_thousand_times(n)
    thirty_digits()
    a_late_time()
    one_time("n=100, t=1", lambda: Peakons(*initial_data(100)), 1, 10)
    further_times()
    one_time("n=300 from spectral data, t=10", lambda: Spectrum(range(1, 301), [1] * 300), 10, 30)
