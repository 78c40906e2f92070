"""A quick seeded sample, and the faults that it is there to find."""

from collections import Counter

import pytest

from dpsym.algebra.signs import Form
from dpsym.proof.elementary.values import Values
from tests.fuzzing.judge import ROUTES, judge


@pytest.mark.parametrize("route", ROUTES)
def test_no_verdict_contradicts_the_oracle(route):
    first = 100 * ROUTES.index(route)
    fates = Counter(judge(seed, route) for seed in range(first, first + 50))
    assert fates["proved"] >= 10
    assert fates["refuted"] >= 10 or route == "blindfolded"


@pytest.mark.parametrize(
    ("owner", "question", "route", "message"),
    [
        (Form, "is_nonnegative", "blindfolded", "proved, but false"),
        (Values, "are_ordered", "unevaluated", "refuted, but not"),
    ],
)
def test_a_checker_that_always_says_yes_is_caught(monkeypatch, owner, question, route, message):
    monkeypatch.setattr(owner, question, lambda *arguments, **options: True)
    with pytest.raises(AssertionError, match=message):
        for seed in range(300):
            judge(seed, route)
