"""Solutions with shocks that owe nothing to dpsym."""

import json

import numpy as np
from scipy.integrate import solve_ivp

from dpsym import Peakons
from tests.tools import ROOT

# By Taylor integration at two precisions, to 25 digits, and checked against finite volumes.
CASES = {case["name"]: case for case in json.loads((ROOT / "tests" / "shocks.json").read_text())}


def through(x, m, s=None, digits=None):
    return Peakons(x, m, s=s).lambdify(digits, shocks=True)


def solution_of(name, digits=None):
    case = CASES[name]
    return through(case["x"], case["m"], case["s"], digits)


def rates(x, m, s):
    """The shockpeakon equations as sums over all the nodes, with no pair variables."""
    offsets = np.subtract.outer(x, x)
    decay = np.exp(-np.abs(offsets))
    sided = np.sign(np.subtract.outer(*2 * [np.arange(len(x))])) * decay
    u, slope = decay @ m - sided @ s, decay @ s - sided @ m
    return u, 2 * (s * u - m * slope), -s * slope


def integrate(x, m, s, time, contact=1e-6):
    """DOP853, merging two nodes at the gap `contact`, which bounds the size of the error."""
    state, now = np.array([x, m, s], dtype=float), 0.0

    def touch(_, y):
        return np.diff(y[: len(y) // 3]).min(initial=1) - contact

    touch.terminal, touch.direction = True, -1
    while True:
        solved = solve_ivp(
            lambda _, y: np.concatenate(rates(*y.reshape(3, -1))),
            (now, time),
            state.ravel(),
            "DOP853",
            events=touch,
            rtol=1e-11,
            atol=1e-13,
        )
        state, now = solved.y[:, -1].reshape(3, -1), solved.t[-1]
        if solved.status == 0:
            return state
        while (gaps := np.diff(state[0])).min(initial=1) < 1.001 * contact:
            k = gaps.argmin()
            x, m, s = state[:, k : k + 2]
            state[:, k] = x.mean(), m.sum(), s.sum() + (m[0] - m[1]) * gaps[k] / 2
            state = np.delete(state, k + 1, axis=1)


def wave(points, x, m, s):
    offsets = np.subtract.outer(points, x)
    return ((m - s * np.sign(offsets)) * np.exp(-np.abs(offsets))).sum(axis=1)


def assert_nodes(found, expected, tolerance=1e-12):
    """The documented bound: relative to max(1, |x|), to |m| + s, and to s."""
    found, expected = (np.array(rows, dtype=float) for rows in (found, expected))
    assert found.shape == expected.shape
    x, m, s = np.abs(expected)
    assert (np.abs(found - expected) <= tolerance * np.array([np.maximum(1, x), m + s, s])).all()
