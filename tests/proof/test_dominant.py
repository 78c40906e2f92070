"""The rule of dominant terms accepts true limits, and nothing else."""

import pytest
from flint import fmpq

from dpsym.algebra.field import Field
from dpsym.proof.all_n.dominant import Scales, Tends
from dpsym.proof.verdict import attempt
from dpsym.theory.equations import DP
from dpsym.theory.sums import ExplicitSums, U, V, W, hankel
from dpsym.theory.weights import PSI
from tests.faults import plant


def outcome_of(function, limit):
    field = Field()
    scales = Scales.generic(field)
    claim = Tends("the limit", lambda f: function(f, scales), limit(scales), PSI)
    return attempt(lambda transcript: claim.check(field, transcript))


def position(f, scales):
    return f(U, 0) / f(V, -1) / scales.residue


def test_a_true_limit_is_proved_and_tied():
    outcome = outcome_of(position, lambda s: s.weights / s.earlier)
    assert outcome.verdict == "proved"
    assert outcome.transcript.steps[-1].startswith("Tie to the builders")


@pytest.mark.parametrize(
    ("function", "limit", "reason"),
    [
        (position, lambda s: s.weights, "sums fails"),
        (lambda f, s: f(U, 0) / f(V, -1), lambda s: s.weights / s.earlier, "do not cancel"),
        # Bounded quantities that have no known limit, or that may tend to zero.
        (lambda f, s: f(U, 1) / f(U, 0) / s.residue / s.after, lambda s: 0, "sums fails"),
        (lambda f, s: f(U, 1) / f(V, 1), lambda s: 1, "may tend to zero"),
        (lambda f, s: f(U, 0) * f(V, 0) / (f(U, 0) * f(V, 0) - f(W, 0)), lambda s: 1, "to zero"),
        (lambda f, s: f(U, 2) / f(V, 2), lambda s: 1, "only the indices"),
        (lambda f, s: f(U, 0) / f(hankel(0), 0), lambda s: 1, "different pair weights"),
    ],
)
def test_a_false_limit_is_rejected(function, limit, reason):
    outcome = outcome_of(function, limit)
    assert (outcome.verdict != "proved", reason in outcome.reason) == (True, True)


@pytest.mark.parametrize("fault", [("self.total(", "2 * self.total("), ("n), k)", "n), k - 1)")])
def test_the_tie_notices_other_sums(fault, monkeypatch):
    plant(monkeypatch, ExplicitSums.linear, *fault)
    assert "dominant terms" in outcome_of(position, lambda s: s.weights / s.earlier).reason


def test_the_limits_and_the_rate_for_seven_peakons():
    values, small = [fmpq(k * k + 1) for k in range(7)], fmpq(1, 10**30)
    f = ExplicitSums(values, [small**k for k in range(7)])
    for k, value in enumerate(values):
        site, limit = DP.closed_form(f, k + 1), fmpq(1)
        for other in values[:k]:
            limit *= (other - value) ** 2 / (other * (other + value))
        for error in (site.position / small**k / limit - 1, DP.speed(site) * value - 1):
            assert 0 < abs(error) < 10**6 * small
