"""A wrong formula for shocks stops the claim that speaks of it."""

import numpy as np
import pytest
from scipy.integrate import quad

import dpsym
from dpsym.catalogue.claims.integrals import degrees_of_the_flow
from dpsym.catalogue.registry import PROOFS, prove_here
from dpsym.proof.claim import run_proof
from dpsym.proof.obligations import Conditional
from dpsym.proof.verdict import Refuted
from dpsym.theory import integrals
from dpsym.theory.equations import CH, DP, NOVIKOV
from dpsym.theory.shocks import closed_forms, motion
from dpsym.theory.shocks.closed_forms import Encounter
from tests.faults import plant
from tests.numerics.shocks.reference import wave


@pytest.mark.parametrize(
    ("claim", "equation", "function", "right", "wrong"),
    [
        ("shockpeakon-ode", DP, motion.body_rates, "right - strength", "right + strength"),
        ("shockpeakon-ode", DP, motion.incoming, "outgoing()[1]", "outgoing()[0]"),
        ("pair-variables", DP, motion.body_rates, "absorbed - mass", "absorbed + mass"),
        ("one-shockpeakon", DP, closed_forms.lone_shock, "1 + s * t", "1 + 2 * s * t"),
        ("two-peakon-collision", DP, Encounter.place, "/ 4", "/ 2"),
        ("two-peakon-collision", DP, Encounter.shapes, "spread - 2 * sigma", "spread - sigma"),
        ("first-collision", DP, closed_forms.first_shock, "f(W, k + 1)", "f(W, k - 1)"),
        ("shock-losses", DP, integrals.losses, "speed * strength", "strength"),
        ("conserved-integrals", CH, integrals.integrals, "energy = 2", "energy = 1"),
        ("conserved-integrals", NOVIKOV, integrals.integrals, "+ 2 * inter", "+ 3 * inter"),
    ],
)
def test_a_planted_fault(claim, equation, function, right, wrong, monkeypatch):
    assert prove_here([claim], None, equation)[0].verdict == "proved"
    plant(monkeypatch, function, right, wrong)
    assert prove_here([claim], None, equation)[0].verdict == "refuted"


def test_the_proof_for_every_n_compares_shocks_with_peakons(monkeypatch):
    monkeypatch.setattr(DP, "stretch", 3)
    with pytest.raises(Refuted, match=r"\(2.10\)"):
        run_proof(PROOFS["shockpeakon-ode"].general, 0, DP, Conditional())


@pytest.mark.parametrize("equation", [DP, CH, NOVIKOV])
@pytest.mark.parametrize(
    ("claim", "flag"), [("signed-spectrum", "self_adjoint"), ("collision-gaps", "passes_through")]
)
def test_a_wrong_flag_stops_its_claim(claim, flag, equation, monkeypatch):
    assert prove_here([claim], None, equation)[0].verdict == "proved"
    monkeypatch.setattr(equation, flag, not getattr(equation, flag))
    assert prove_here([claim], None, equation)[0].verdict != "proved"


@pytest.mark.parametrize("equation", ["ch", "novikov"])
def test_two_peakons_touch_and_part_in_the_same_order(equation):
    f = dpsym.Peakons(x=[-2, 2], m=[1.5, -1], equation=equation).lambdify()
    time, _ = f.collision()
    (before, masses), (after, new_masses) = f(time - 0.01), f(time + 0.01)
    assert 0 < before[1] - before[0] < 0.001 and 0 < after[1] - after[0] < 0.001
    assert np.sign([masses, new_masses]).tolist() == [[1, -1], [-1, 1]]


def test_a_rate_of_higher_degree_stops_the_proof_for_every_n(monkeypatch):
    plant(monkeypatch, motion.body_rates, "left + right]", "left + right + left ** 5]")
    with pytest.raises(Refuted, match="degree"):
        run_proof(degrees_of_the_flow, 0, DP, Conditional())


def test_the_integrals_against_quadrature():
    x, m, s = np.array([[-1, 0.5, 1], [1, -0.5, 2], [0.25, 1, 0]])

    def u(y):
        return wave([y], x, m, s)[0]

    def over_line(density, breaks=x):
        return quad(density, -30, 30, points=breaks, epsabs=1e-9, limit=200)[0]

    def smoothed(y):
        return over_line(lambda z: np.exp(-2 * abs(y - z)) * u(z) / 4, [*x, y])

    expected = [lambda y: u(y), lambda y: u(y) * (u(y) - 3 * smoothed(y)), lambda y: u(y) ** 3]
    found = integrals.integrals(DP, np.exp(-np.diff(x)), m, s)
    assert list(found.values()) == pytest.approx([*map(over_line, expected)], rel=1e-7)
