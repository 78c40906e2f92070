"""Novikov peakons of both signs, which pass through collisions."""

import numpy as np
import pytest
import sympy
from scipy.integrate import solve_ivp

from dpsym import CollisionError, Peakons, Spectrum
from tests.reference import assert_state, integrate, rates


def novikov(x, m):
    return Peakons(x, m, "novikov").lambdify()


def blow_up_time(x, m, direction):
    def event(_, y):
        return np.abs(y[len(x) :]).max() - 300

    event.terminal = True
    solved = solve_ivp(
        lambda _, y: np.concatenate(rates("novikov", *np.split(y, 2))),
        (0, direction * 60),
        [*x, *m],
        "DOP853",
        rtol=1e-12,
        atol=1e-14,
        events=event,
    )
    return solved.t[-1] if solved.status else None


@pytest.mark.parametrize("direction", [1, -1])
@pytest.mark.parametrize(
    ("x", "m"),
    [([-2, 2], [1.5, -1]), ([-0.25, 0.25], [1, -1.125]), ([0, 1, 3], [-0.7, 2, -1.2])],
)
def test_the_first_collision_is_the_one_that_integration_meets(x, m, direction):
    f, expected = novikov(x, m), blow_up_time(x, m, direction)
    found = f.collision(backward=direction < 0)
    assert (found and found[0]) == (expected and pytest.approx(expected, abs=0.02))
    time = found[0] / 2 if found else direction
    assert_state(f(time), integrate("novikov", x, m, time), 1e-10)


@pytest.mark.parametrize("time", [12, 3000])
def test_late_states_keep_the_signs_that_the_flow_gives(time):
    """The values at t = 12 come from integrating round the pole in complex time."""
    start = [13.639333210197, 25.465954546728], [-1.0233236905124, 1.4655659747447]
    expected = start if time == 12 else integrate("novikov", *start, time - 12)
    assert_state(novikov([-2, 2], [1.5, -1])(time), expected, 1e-10)


def test_exactly_at_a_collision():
    f = Spectrum([1, 2], [1, -1], "novikov").lambdify()
    assert f.u([-1, 1], 0) == pytest.approx(f.u([-1, 1], "1e-20"), rel=1e-12)
    with pytest.raises(CollisionError, match="collide at t = 0"):
        f(0)


def test_a_repeated_eigenvalue():
    x, m = [0, sympy.log(8 / (5 + sympy.sqrt(7)))], [2, -1]
    f = novikov(x, m)
    assert f.spectral_data() is None
    assert_state(f(0.3), integrate("novikov", x, m, 0.3), 1e-10)
