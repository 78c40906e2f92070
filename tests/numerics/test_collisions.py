import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp
from sympy import discriminant, log

from dpsym import CollisionError, InputError, Peakons, Spectrum
from dpsym.numerics.collisions.search import CollisionSearch
from tests.reference import assert_state, integrate, rates


def test_known_collision_times():
    time, pair = Peakons([-5, 5], [2, -1]).lambdify().collision()
    assert (time, pair) == (pytest.approx(3.362771126308, abs=1e-12), (1, 2))
    f = Peakons([-5, 5], [1, -1]).lambdify(digits=40)
    with mpmath.workdps(60):
        assert abs(f.collision()[0] - 5 / (1 - mpmath.exp(-10))) < 1e-40
    assert f.collision(backward=True) is None


def test_there_is_no_solution_past_a_collision():
    f = Peakons([-5, 5], [2, -1]).lambdify()
    assert f(3.3627711263)[1][0] > 1e10
    for late in (3.36277112631, [0, 1e9], np.linspace(0, 4, 100)):
        with pytest.raises(CollisionError, match=r"peakons 1 and 2 collide at t = 3\.3627711263"):
            f(late)
    with pytest.raises(CollisionError):
        f.u(0, 4)
    with pytest.raises(CollisionError):
        f.characteristics([0], [4])


def test_a_collision_in_the_past():
    with pytest.raises(CollisionError) as caught:
        Peakons([-30, -5, 5], [-3, -2, 1]).evolve(-100)
    assert (caught.value.time, caught.value.pair) == (pytest.approx(-3.36277112, abs=1e-7), (2, 3))


def blow_up(x, m, direction):
    """When the ODEs, integrated, first make a mass enormous, and which peakons those are."""
    n = len(x)

    def event(_, y):
        return np.abs(y[n:]).max() - 1e4

    event.terminal = True
    solved = solve_ivp(
        lambda _, y: np.concatenate(rates("dp", y[:n], y[n:])),
        (0, direction * 200),
        [*x, *m],
        method="DOP853",
        rtol=1e-11,
        atol=1e-13,
        events=event,
    )
    return solved.t[-1] if solved.status else None, np.abs(solved.y[n:, -1]) > 1e2


@given(
    st.lists(
        st.tuples(st.floats(0.3, 4), st.sampled_from([-2, -1.1, -0.6, 0.5, 1, 3])),
        min_size=2,
        max_size=4,
    ),
    st.sampled_from([1, -1]),
)
def test_the_first_collision_is_the_one_that_integration_meets(peakons, direction):
    x, m = np.cumsum([gap for gap, _ in peakons]), [mass for _, mass in peakons]
    f = Peakons(x, m).lambdify()
    found, (expected, huge) = f.collision(backward=direction < 0), blow_up(x, m, direction)
    assert (found is None) == (expected is None)
    if found:
        assert found[0] == pytest.approx(expected, abs=1e-3)
        assert huge[found[1][0] - 1]
    time = found[0] / 2 if found else direction
    assert_state(f(time), integrate("dp", x, m, time), 1e-9)


def test_a_double_eigenvalue():
    x, m = [0, log(2), log(4)], [3, -6, 4]
    peakons = Peakons(x, m)
    assert discriminant(peakons.A) == 0
    f = peakons.lambdify()
    assert f.spectral_data() is None
    with pytest.raises(InputError, match="repeated"):
        peakons.spectrum()
    time = f.collision()[0] / 2
    assert_state(f(time), integrate("dp", x, m, time), 1e-10)


def test_opposite_eigenvalues_at_a_late_time():
    x, m = Peakons([-5, 5], [1, -1]).evolve(-1e9)
    speed = 1 - np.exp(-10)
    assert_state((x, m), ([-1e9 * speed - 5, 1e9 * speed + 5], [speed, -speed]))


def test_complex_spectral_data_give_the_same_peakons():
    peakons = Peakons([0, "0.7", "1.4"], [1, -2, 1])
    eigenvalues, residues = peakons.lambdify(digits=30).spectral_data()
    assert sum(value.imag != 0 for value in eigenvalues) == 2
    assert_state(Spectrum(eigenvalues, residues).evolve([0, 0.1]), peakons.evolve([0, 0.1]))


def test_camassa_holm_peakons_pass_through():
    f = Peakons([-2, 2], [1, -1], "ch").lambdify()
    time, pair = f.collision()
    # The symmetric pair is at +-log cosh(c (t - T)), where c^2 = 1 - exp(-4).
    c = np.sqrt(1 - np.exp(-4))
    assert (time, pair) == (pytest.approx(np.arccosh(np.exp(2)) / c, rel=1e-14), (1, 2))
    assert_state(f(2 * time), ([-2, 2], [-1, 1]))
    assert_state(f(2 * time + 1), integrate("ch", [-2, 2], [-1, 1], 1), 1e-10)


def test_the_steps_to_a_collision_double_its_digits(monkeypatch):
    steps, stepped = [], CollisionSearch._stepped
    monkeypatch.setattr(CollisionSearch, "_stepped", lambda *a: steps.append(a) or stepped(*a))
    time, _ = Peakons([0, log(2)], [1, -1]).lambdify(1000).collision()
    with mpmath.workdps(1010):
        assert abs(time - mpmath.log(2)) < mpmath.mpf(10) ** -1000
    assert len(steps) < 30


def test_a_time_that_is_exactly_a_collision_is_refused():
    with pytest.raises(CollisionError):
        Peakons([0, log(2)], [1, -1]).evolve(log(2))
