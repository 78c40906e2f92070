"""Expected values that owe nothing to dpsym."""

import json
from pathlib import Path

import mpmath
import numpy as np
import sympy
from scipy.integrate import solve_ivp

EQUATIONS = ("dp", "ch", "novikov")

# Solutions of the peakon ODEs to 30 digits, by Taylor integration at two precisions.
TRAJECTORIES = {
    case["name"]: case
    for case in json.loads(Path(__file__).with_name("trajectories.json").read_text())
}


def states(case):
    """The times, positions and masses of a reference trajectory, as floats."""
    return [np.array([state[key] for state in case["states"]], dtype=float) for key in "txm"]


def rates(equation, x, m):
    """The right sides of the peakon ODEs."""
    offsets = np.subtract.outer(x, x)
    decay = np.exp(-np.abs(offsets))
    u, slope = decay @ m, -(np.sign(offsets) * decay) @ m
    if equation == "novikov":
        return u * u, -m * u * slope
    return u, -(2 if equation == "dp" else 1) * m * slope


def integrate(equation, x, m, time):
    n = len(x)
    solved = solve_ivp(
        lambda _, y: np.concatenate(rates(equation, y[:n], y[n:])),
        (0, time),
        np.array([*x, *m], dtype=float),
        method="DOP853",
        rtol=1e-13,
        atol=1e-14,
    )
    assert solved.success
    return solved.y[:n, -1], solved.y[n:, -1]


def assert_state(found, expected, tolerance=1e-12):
    """The documented bound: relative for masses, and relative to max(1, |x|) for positions."""
    (x, m), (right_x, right_m) = (
        [np.asarray(part, dtype=float) for part in pair] for pair in (found, expected)
    )
    assert x.shape == right_x.shape == m.shape == right_m.shape
    assert np.max(np.abs(x - right_x) / np.maximum(1, np.abs(right_x))) <= tolerance
    assert np.max(np.abs(m / right_m - 1)) <= tolerance


def closed_form(eigenvalues, residues, time, digits=400):
    """(2.44), (2.45) and (2.49) exactly as printed, in mpmath with digits to spare."""
    with mpmath.workdps(digits):
        values = [mpmath.mpf(str(value)) for value in eigenvalues]
        b = [
            mpmath.mpf(str(r)) * mpmath.exp(mpmath.mpf(str(time)) / v)
            for r, v in zip(residues, values)
        ]
        n = len(values)
        U, V = [mpmath.mpf(0)] * (n + 2), [mpmath.mpf(0)] * (n + 2)
        for subset in sympy.subsets(range(n)):
            term = mpmath.fprod(b[i] for i in subset) * mpmath.fprod(
                (values[i] - values[j]) ** 2 / (values[i] + values[j])
                for i, j in sympy.subsets(subset, 2)
            )
            U[len(subset)] += term
            V[len(subset)] += term * mpmath.fprod(values[i] for i in subset)
        W = [U[k] * V[k] - U[k + 1] * V[k - 1] for k in range(n + 1)]
        order = range(n, 0, -1)
        return (
            [mpmath.log(U[k] / V[k - 1]) for k in order],
            [(U[k] * V[k - 1]) ** 2 / (W[k] * W[k - 1]) for k in order],
        )


def assert_same(built, expected):
    """Equal as rational functions, by SymPy's own polynomial arithmetic."""
    built, expected = (sympy.flatten([side]) for side in (built, expected))
    assert len(built) == len(expected)
    for a, b in zip(built, expected):
        difference, variables = sympy.expand_power_exp(a - b), {}
        for power in difference.atoms(sympy.exp):
            factor, rest = power.args[0].as_coeff_Mul()
            variable = variables.setdefault(rest, sympy.Dummy(positive=True))
            difference = difference.xreplace({power: variable**factor})
        assert sympy.expand(sympy.numer(sympy.together(difference))) == 0, (a, b)
