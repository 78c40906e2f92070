"""The states, the collisions and the wave of the thirteen reference solutions."""

from functools import cache

import mpmath
import numpy as np
import pytest

from tests.numerics.shocks.reference import CASES, assert_nodes, solution_of

cached = cache(solution_of)
pytestmark = pytest.mark.parametrize("name", CASES)


def assert_digits(found, expected):
    """To all of the 25 digits given."""
    assert len(found) == len(expected)
    with mpmath.workdps(40):
        for value, text in zip(found, expected):
            assert abs(value - mpmath.mpf(text)) <= 1e-24 * abs(value)


def test_states_in_floats(name):
    states = CASES[name]["states"]
    for state, *rows in zip(states, *cached(name)([state["t"] for state in states])):
        assert_nodes(rows, [state[key] for key in "xms"])


def test_states_to_thirty_digits(name):
    for state in CASES[name]["states"]:
        for key, row in zip("xms", cached(name, 30)(state["t"])):
            assert_digits(row, state[key])


def test_events(name):
    expected, last = CASES[name]["events"], CASES[name]["states"][-1]["t"]
    rough, precise = (cached(name, digits).events(last) for digits in (None, 30))
    assert [list(event.pair) for event in precise] == [event["pair"] for event in expected]
    for in_floats, event, right in zip(rough, precise, expected, strict=True):
        assert_digits([getattr(event, key) for key in "txms"], [right[key] for key in "txms"])
        assert [getattr(in_floats, key) for key in "txms"] == pytest.approx(
            [float(right[key]) for key in "txms"], rel=1e-15, abs=0
        )
        shared = sum(other["t"] == right["t"] for other in expected) > 1
        assert in_floats.tie == event.tie == ("exact" if shared else None)


def test_the_wave(name):
    for sample in CASES[name]["u"]:
        expected = np.array(sample["u"], dtype=float)
        assert cached(name).u(sample["x"], sample["t"]) == pytest.approx(expected, rel=1e-12)
        assert_digits(cached(name, 30).u(sample["x"], sample["t"]), sample["u"])


def test_floats_for_many_times_agree_with_the_digits(name):
    collisions = [float(event["t"]) for event in CASES[name]["events"]]
    near = np.add.outer(collisions, [-1e-2, -1e-4, -1e-9, 0, 1e-9]).ravel()
    times = [*np.linspace(0, float(CASES[name]["states"][-1]["t"]), 41), *near]
    for rough, precise in zip(*(zip(*cached(name, digits)(times)) for digits in (None, 30))):
        assert_nodes(rough, precise)
