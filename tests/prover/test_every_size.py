"""Typed statements for every n, as users give them."""

import re

import pytest

import dpsym
from dpsym.errors import Undecided
from dpsym.language.syntax import parse
from dpsym.proof.verdict import Transcript
from dpsym.prover.from_text.every_size import prove_every_size
from dpsym.theory import moments, motion, waves
from dpsym.theory.equations import DP
from dpsym.theory.sums import ExpandedSums, ExplicitSums, Sums
from tests.faults import plant

SECOND_DERIVATIVES = (
    "ddt(T(k))*ddt(V(k)) + ddt(ddt(U(k-1)))*ddt(U(k+1)) == U(k)*ddt(ddt(U(k)))"
    " + ddt(U(k-1))*ddt(ddt(U(k+1))) + ddt(V(k-2))*ddt(T(k+2))"
)


def proved_here(text):
    """With no search for a counterexample, and no worker that would miss a planted fault."""
    transcript = Transcript()
    prove_every_size(parse(text), DP, transcript)
    return transcript


@pytest.mark.parametrize(
    ("text", "claims"),
    [
        ("ddt(V(1)) == U(1)", []),
        ("Z(k+1)*W(k-1) + U(k)^4 == Z(k)*W(k)", []),
        ("ddt(W(1))*U(k) == 2*U(1)^2*U(k)", []),
        ("V(n)*T(n) == U(n)^2", []),
        ("E(k+1,0)*E(k-1,2) == E(k,0)*E(k,2) - E(k,1)^2", []),
        ("E(2,0)*U(3) == (F(1,0)*F(1,2) - V(1)^2)*U(3)", []),
        ("ddt(ddt(ddt(Z(k+1)*W(k-1) + U(k)^4))) == ddt(ddt(ddt(Z(k)*W(k))))", []),
        (SECOND_DERIVATIVES, []),
        ("Wt(k) == W(k)", ["tilde-functions"]),
        ("D(k) == Ut(k)^2/2^k", ["determinant-d", "tilde-functions"]),
        ("Pf(k) == U(k)", ["pfaffian"]),
        ("ddt(M(k)) == 0", ["constants-of-motion"]),
        ("W(k) > 0", ["w-positive"]),
    ],
)
def test_statements_are_proved_from_the_claims_that_they_need(text, claims):
    result = dpsym.prove(text, all_n=True)
    assert (result.verdict, result.scope) == ("proved", "all n")
    assert sorted(used for user, used in result.rests_on if user == "identity") == claims
    assert result.steps


def test_free_peakons_need_the_spectral_map_to_be_onto():
    transcript = proved_here("ddt(x(k)) == u(x(k))")
    assert ("identity", "peakon-round-trip") in transcript.rests_on
    assert transcript.assumptions == ["x_1 < ... < x_n", "m_k > 0"]
    assert transcript.theorems
    cases = [step for step in transcript.steps if step.startswith("The case")]
    assert any(step.startswith("The case $n = 1$ and $k = 1$") for step in cases)


def test_the_steps_show_the_ties_the_lemmas_and_the_telescoping():
    steps = proved_here("sum(m(j), j, 1, n) == sum(1/lambda(j), j, 1, n)").steps
    for start in ("Tie to the builders", "Lemma, for all", "The terms", "By the claim peakon-ode"):
        assert any(step.startswith(start) for step in steps), start


def test_the_steps_keep_their_tex_between_dollar_signs():
    text = "(Z(k)*W(k) - Z(k+1)*W(k-1))*Dpp(k)*Wexp(k)*beta(0)*prod(lambda(j), j, 1, n) > 0"
    steps = proved_here(text).steps
    assert any(step.startswith("The identity") for step in steps)
    assert not any(re.search(r"[_^\\]", re.sub(r"\$[^$]*\$", "", step)) for step in steps)


@pytest.mark.parametrize(
    ("text", "scope"),
    [
        ("W(k) == U(k)*V(k)", "n=2, k=1"),
        ("U(k+6)*V(k-1) == 0", "n=7, k=1"),
        ("U(9) == 0", "n=9"),
        ("W(k+1) > 0", "n=1, k=1"),
        ("sum(U(j) - U(j-1), j, 2, k) == U(k) - U(1)", "n=1, k=0"),
    ],
)
def test_false_statements_are_refuted_at_the_smallest_size(text, scope):
    result = dpsym.prove(text, all_n=True)
    assert (result.verdict, result.scope) == ("refuted", scope)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("U(k+60)*V(k) == 0", "does not follow"),
        ("ddt(sum(m(j)^2, j, 1, n)) == 0", "does not telescope"),
        ("y(k) < 1", "does not cover y"),
        ("U(k*k) == 0", "not linear"),
        ("ddt(x(k)) > 0", "signs of the factors"),
        ("m(n+1) == 0", "no meaning"),
        ("T(k+300)*V(k) == ddt(U(k))", "too far apart"),
    ],
)
def test_what_is_not_proved_says_why(text, reason):
    with pytest.raises(Undecided, match=reason):
        proved_here(text)


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("U(k) == U(k)", (ExplicitSums.term, "self.residues[i]", "2 * self.residues[i]")),
        ("W(k) > 0", (Sums.quadratic, "- self(low, k + 1)", "+ self(low, k + 1)")),
        ("ddt(b(k)) == b(k)/lambda(k)", (ExplicitSums.rates, "b / eigenvalue", "b")),
        ("Wexp(k) == W(k)", (ExpandedSums.quadratic, "family.power", "family.power + 1")),
        ("D(k) >= 0", (moments.MomentDeterminant.by_cauchy_binet, "2 ** len(shared)", "1")),
        ("Pf(k) == U(k)", (moments.Atoms.skew_matrix, "(y - x)", "(x - y)")),
        ("beta(1) == V(1)", (moments.Atoms.beta, "x ** a", "x ** (2 * a)")),
        ("ddt(M(k)) == 0", (waves.chain_link, "** 2", "** 3")),
        ("m(k)*U(1) > 0", (type(DP).weight, "** 2", "** 3")),
        ("u(x(k))*U(1) == U(1)*u(x(k))", (motion.peak_terms, "(mass * decay,", "(decay,")),
    ],
)
def test_a_wrong_formula_stops_every_proof_that_speaks_of_it(monkeypatch, text, fault):
    plant(monkeypatch, *fault)
    with pytest.raises(Undecided, match=r"tie to the builders fails|which is refuted|is undecided"):
        proved_here(text)
