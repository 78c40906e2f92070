"""Random data, ties, upward jumps, long times, and the interface."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import dpsym
from dpsym import CollisionError, InputError, LimitError, Peakons, Spectrum
from dpsym.numerics.shocks.ladder import Ladder
from tests.numerics.shocks.reference import (
    CASES,
    assert_nodes,
    integrate,
    solution_of,
    through,
    wave,
)

POINTS = np.linspace(-12, 12, 97) + 0.0123
nodes = st.tuples(
    st.integers(3, 25), st.integers(-20, 20).filter(bool), st.sampled_from([0, 0, 3, 10])
)


@settings(max_examples=10)
@given(st.lists(nodes, min_size=2, max_size=5))
def test_random_data_against_plain_integration(data):
    gaps, m, s = np.transpose(data) / 10
    x = (gaps.cumsum() - 4).round(1)
    found = through(x, m, s)(3.1)
    assert wave(POINTS, *found) == pytest.approx(wave(POINTS, *integrate(x, m, s, 3.1)), abs=1e-4)
    assert found[1].sum() == pytest.approx(m.sum(), abs=1e-12)


def test_odd_data_stay_exactly_odd_about_any_centre():
    f = through([1, 5, 9, 13], [2, 1, -1, -2])
    x, m, s = f(2.5)
    assert (x[1], m[1], m[0], s[0]) == (7, 0, -m[2], s[2])
    assert [(e.pair, e.x, e.tie) for e in f.events(5)] == [
        ((2, 3), 7, None),
        ((1, 2), 7, "exact"),
        ((2, 3), 7, "exact"),
    ]


@pytest.mark.parametrize("name", ["peakon-shock-antipeakon", "two-simultaneous-then-shocks-merge"])
def test_a_tie_without_symmetry_is_reported_with_its_digits(name):
    case = CASES[name]
    m = [sympy.Rational(case["m"][0]) + sympy.Rational(1, 10**45), *case["m"][1:]]
    last = case["states"][-1]
    f = through(case["x"], m, case["s"])
    first, second, *_ = f.events(last["t"])
    assert first.t == second.t == pytest.approx(float(case["events"][0]["t"]), rel=1e-15)
    assert 17 <= first.tie == second.tie <= 45
    assert_nodes(f(last["t"])[2:] * 3, [last["s"]] * 3)


def test_more_digits_resolve_a_tie():
    f = through([0, 1, 100, 101], [2, -1, 2, -1], digits=50)
    first, second = f.events(1)
    assert (first.tie, second.tie) == (None, None)
    assert 1e-50 < second.t - first.t < 1e-40
    assert 17 <= through([0, 1, 100, 101], [2, -1, 2, -1]).events(1)[0].tie <= 45


def test_a_shock_that_reaches_a_pair_just_as_it_closes():
    before, after = (through([-a, 0, 1], [2, 1, -1], [1, 0, 0]) for a in (0.370478952, 0.370478954))
    assert [[event.pair for event in f.events(2)] for f in (before, after)] == [
        [(1, 2), (1, 2)],
        [(2, 3), (1, 2)],
    ]
    assert_nodes(before(2), after(2), 1e-8)


@pytest.mark.parametrize(
    ("x", "m", "s"),
    [([0], [0.5], [-1]), ([-1, 0, 2], [2, 0, -1], [0, -1, 0]), ([0, 1], [1, 1], [-1, -0.5])],
)
def test_an_upward_jump_opens_into_two_peakons(x, m, s):
    f, gap = through(x, m, s), 1e-6
    assert [row.tolist() for row in f(0)] == [x, m, s]
    assert len(f(1e-30)[0]) == f.n == len(x) + sum(strength < 0 for strength in s)
    opened = [
        node
        for a, b, c in zip(x, m, s)
        for node in (
            [(a + d * gap / 2, b / 2 - d * c / gap, 0) for d in (-1, 1)] if c else [(a, b, 0)]
        )
    ]
    expected = integrate(*zip(*opened), 2, contact=gap / 2)
    assert wave(POINTS, *f(2)) == pytest.approx(wave(POINTS, *expected), abs=1e-4)


def test_the_spectral_formulas_run_an_opened_jump_back_to_it():
    x, m, _ = through([0, 1], [1, 1], [-1, 0], digits=30)("1/4")
    time, pair = Peakons(x, m).lambdify(30).collision(backward=True)
    assert abs(time + 0.25) < 1e-30
    assert pair == (1, 2)


def test_each_result_says_its_method(steps):
    f = solution_of("three-peakons-one-collision")
    assert f.method([-1, 0, 1.2124, 1.2125]).tolist() == [*["closed form"] * 3, "Taylor steps"]
    plain = Peakons([-4, 0, 3], [2, 1, -1.5]).evolve([-1, 1.2124])
    assert [np.stack(rows).tolist() for rows in f([-1, 1.2124])[:2]] == [p.tolist() for p in plain]
    for name in ("one-shockpeakon", "asymmetric-pair"):
        g = solution_of(name)
        assert {g.method(9), *(event.method for event in g.events(9))} == {"closed form"}
    assert not steps
    assert f.events(2)[0].method == "Taylor steps"
    assert steps


def test_spectral_data_give_the_same_solution():
    peakons = Peakons([sympy.log(1), sympy.log(2), sympy.log(8)], [2, 1, -1])
    for source in (peakons, Peakons([0, 1], [2, -1])):
        given = Spectrum(*source.lambdify(30).spectral_data())
        for time in (0, 0.1, 4):
            assert_nodes(given.lambdify(shocks=True)(time), source.lambdify(shocks=True)(time))
    assert_nodes(
        given.solution().lambdify(shocks=True)(4), source.spectrum().lambdify(shocks=True)(4)
    )


def test_long_times_cost_few_steps(steps):
    f = solution_of("antipeakon-escapes")
    x, m, s = f(1e300)
    assert (x / 1e300, m.sum(), s[1] * 1e300) == tuple(
        pytest.approx(value, rel=1e-12) for value in (m, -0.5, 1)
    )
    assert len(steps) < 100
    assert solution_of("two-simultaneous").events(1e9)[-1].t == pytest.approx(231.9489, abs=1e-4)


def test_two_peakons_far_apart_or_very_close():
    (event,) = through([0, 1e5], [1, -1]).events(1e6)
    assert (event.t, event.x, event.s) == (5e4, 5e4, 1)
    (event,) = through([0, 1e-40], [1, -1]).events(1)
    assert (event.t, event.s) == pytest.approx((0.5, 1e-40), rel=1e-15)


def test_a_tiny_mass_in_a_pair_is_not_taken_for_zero():
    found = through([0, 5], [2, -1e-60])(1)
    assert_nodes(found, [*Peakons([0, 5], [2, -1e-60]).evolve(1), [0, 0]])
    masses = through([-50, 0, 5], [-1, 2, -1e-60], [1, 0, 0])(1)[1]
    assert masses[1:] == pytest.approx(found[1], rel=1e-12, abs=0)


def test_many_times_take_the_steps_of_the_last_and_repeat_to_the_bit(steps):
    times = np.linspace(0, 5, 200)
    solution_of("five-peakons-four-collisions")(5)
    alone = len(steps)
    together = solution_of("five-peakons-four-collisions")(times)
    assert len(steps) == 2 * alone
    f = solution_of("five-peakons-four-collisions")
    for k in (150, 41, 7):
        assert [row.tolist() for row in f(times[k])] == [rows[k].tolist() for rows in together]


@pytest.mark.parametrize("name", ["asymmetric-pair", "peakon-shock-antipeakon"])
def test_few_of_many_times_need_balls(name, monkeypatch):
    calls, read = [], Ladder.read
    monkeypatch.setattr(Ladder, "read", lambda *args: calls.append(args) or read(*args))
    solution_of(name)(np.linspace(0, 7, 1000))
    assert len(calls) < 20


def test_the_shape_of_the_results():
    f = solution_of("asymmetric-pair")
    x, m, s = f([[0, 1], [5, 7]])
    assert x.shape == m.shape == s.shape == (2, 2)
    assert [len(row) for row in x.ravel()] == [2, 2, 1, 1]
    assert [rows.shape for rows in f([])] == [(0,)] * 3
    assert isinstance(solution_of("asymmetric-pair", 20)(7)[2][0], mpmath.mpf)


def test_the_wave_at_a_shock_is_the_mean_and_is_continuous_in_time():
    f = solution_of("five-peakons-four-collisions")
    x, m, s = f(2.5)
    assert f.u(x, 2.5) == pytest.approx(wave(x, x, m, s), rel=1e-12)
    for event in f.events(5):
        before, at, after = f.u(POINTS, [[event.t - 1e-12], [event.t], [event.t + 1e-12]])
        assert before == pytest.approx(at, abs=1e-9) == after


def test_backward_times():
    with pytest.raises(CollisionError) as caught:
        through([-5, 5], [-2, 1])([1, -4])
    assert caught.value.time == pytest.approx(-3.36277112630763)
    with pytest.raises(InputError, match="must not be negative"):
        solution_of("two-shocks-merge")([1, -1e-9])


def test_a_time_that_is_exactly_a_collision_is_undecided():
    f = through([0, sympy.log(2)], [1, -1])
    with pytest.raises(LimitError, match="undecided"):
        f(sympy.log(2))


def test_threads_and_pickles():
    name = "five-peakons-four-collisions"
    f, states = solution_of(name), CASES[name]["states"][::-1]
    with ThreadPoolExecutor(4) as pool:
        for state, found in zip(states, pool.map(f, [state["t"] for state in states])):
            assert_nodes(found, [state[key] for key in "xms"])
    assert pickle.loads(pickle.dumps(f)).events(5) == f.events(5)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: through(range(101), [1] * 101, [1] * 101)(1), "at most 100 nodes"),
        (lambda: solution_of("two-shocks-merge", 1000)(1), "beyond the limit of 2048 bits"),
    ],
)
def test_limits_are_refused_before_any_step(call, message, steps):
    with pytest.raises(LimitError, match=message):
        call()
    assert not steps


def test_the_limit_on_steps(monkeypatch):
    monkeypatch.setattr(dpsym.limits, "SHOCK_STEPS", 3)
    with pytest.raises(LimitError, match="more than 3 Taylor steps"):
        solution_of("two-shocks-merge")(5)
