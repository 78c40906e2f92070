"""Every claim is proved, and says what it rests on."""

import graphlib
import re
from functools import cache

import pytest

import dpsym
from dpsym.algebra.field import Field
from dpsym.algebra.polynomial import Polynomial
from dpsym.catalogue.registry import PROOFS
from dpsym.proof.claim import Case
from dpsym.proof.obligations import By, Equal, NonZero, Positive
from dpsym.proof.verdict import attempt, stopped
from dpsym.prover import verify
from dpsym.running.runner import INTERRUPTED
from dpsym.theory.equations import equation_named
from tests.reference import EQUATIONS

PAIRS = [(claim.id, equation) for claim in dpsym.claims() for equation in claim.equations]


@cache
def at_size(n, equation):
    return dpsym.verify(n=n, equation=equation)


@cache
def for_every_n(equation):
    return {result.id: result for result in dpsym.verify(all_n=True, equation=equation)}


@pytest.mark.parametrize("equation", EQUATIONS)
@pytest.mark.parametrize("n", [1, 2, 3])
def test_everything_is_proved(n, equation):
    results = at_size(n, equation)
    assert len(results) == sum(name == equation for _, name in PAIRS)
    assert [result for result in results if result.verdict != "proved"] == []


@pytest.mark.parametrize("equation", EQUATIONS)
def test_all_but_the_examples_are_proved_for_every_n(equation):
    results = for_every_n(equation)
    assert {(r.verdict, r.scope[:4]) for r in results.values()} == {("proved", "all ")}
    assert set(results) == {id for id, name in PAIRS if name == equation and not PROOFS[id].scope}


@pytest.mark.parametrize("equation", EQUATIONS)
def test_each_general_proof_shows_its_tie_and_rests_on_no_circle(equation):
    graph = graphlib.TopologicalSorter()
    for result in for_every_n(equation).values():
        if PROOFS[result.id].direct:
            assert result.steps[-1].startswith("Tie to the builders: the direct proof"), result.id
        for edge in result.rests_on:
            graph.add(*edge)
    order = list(graph.static_order())
    assert order.index("positive-spectrum") < order.index("every-solution")


@pytest.mark.parametrize("equation", EQUATIONS)
def test_the_corollary_covers_every_solution(equation):
    result = for_every_n(equation)["every-solution"]
    used = {name for user, name in result.rests_on if user == result.id}
    assert {"peakon-round-trip", "positive-spectrum", "peakon-ode"} <= used
    assert list(result.assumptions) == ["x_1 < ... < x_n", "m_k > 0"]
    assert "Picard" in result.method and "intermediate value" in result.method


@pytest.mark.parametrize("name", ["positive-spectrum", "peakon-round-trip", "residue-evolution"])
def test_a_theorem_about_peakons_assumes_nothing_of_their_spectrum(name):
    assert list(for_every_n("dp")[name].assumptions) == ["x_1 < ... < x_n", "m_k > 0"]


@pytest.mark.parametrize("equation", EQUATIONS)
def test_no_claim_inherits_an_assumption_that_it_does_not_state(equation):
    for result in [*for_every_n(equation).values(), *at_size(2, equation)]:
        assert set(result.assumptions) == set(PROOFS[result.id].assumptions), result.id


def test_formulas_in_steps_stand_between_dollar_signs():
    steps = {step for name in EQUATIONS for r in for_every_n(name).values() for step in r.steps}
    raw = [s for s in steps if s.count("$") % 2 or re.search(r"[_^\\]", "".join(s.split("$")[::2]))]
    assert raw == []


@pytest.fixture
def checked(monkeypatch):
    """The goals that `verify` hands to the runner, which then runs them in this process."""
    goals = []

    def run(tasks, settings):
        goals.extend(task.goal for task in tasks)
        return [task() for task in tasks]

    monkeypatch.setattr(verify, "run", run)
    return goals


def test_a_large_size_does_the_work_of_every_n_and_each_part_once(checked):
    names = ["asymptotics", "peakon-ode", "inverse-string"]
    results = dpsym.verify(names, 100)
    assert {(result.verdict, result.scope) for result in results} == {("proved", "n=100")}
    assert len(set(checked)) == len(checked) > 20
    assert {goal.n for goal in checked} == {None}
    assert [r.rests_on for r in results] == [for_every_n("dp")[name].rests_on for name in names]


def test_an_interrupt_leaves_the_users_of_other_claims_undecided(monkeypatch):
    rounds = []

    def run(tasks, settings):
        rounds.append(tasks)
        return [tasks[0](), stopped(INTERRUPTED)]

    monkeypatch.setattr(verify, "run", run)
    results = dpsym.verify(["wave-evolution", "pde-system"], 1)
    assert ([r.verdict for r in results], len(rounds)) == (["undecided"] * 2, 1)
    assert INTERRUPTED in results[0].reason
    assert list(results[0].assumptions) == ["x_1 < ... < x_n"]


def test_used_claims_are_proved_in_workers_too():
    seen = []
    (result,) = dpsym.verify("wave-evolution", 2, timeout=300, progress=lambda *a: seen.append(a))
    assert (result.verdict, seen) == ("proved", [(1, 1)])
    assert ("wave-evolution", "ordered-odes") in result.rests_on


def test_a_run_that_proves_nothing_is_false():
    assert not dpsym.verify("peakon-ode", n=50, timeout=0.001)


def test_a_result_names_what_it_leans_on():
    (result,) = dpsym.verify("determinant-d", 5)
    assert (result.verdict, "Cauchy-Binet" in result.method) == ("proved", True)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("(2.46)", ["w-expansion"]),
        ("Cor 2.23", ["peakon-ode", "every-solution"]),
        ("Theorem 2.10", ["constants-of-motion", "independent-constants"]),
        ("Theorem 2.17", ["positive-spectrum", "c-from-b"]),
        ("(2.10)", ["ordered-odes"]),
        ("B.2", ["identity-b2"]),
        ("4.31", ["determinant-dp"]),
    ],
)
def test_printed_numbers_select_claims(name, expected):
    assert [result.id for result in dpsym.verify(name, 1)] == expected


def last_changed(value, change):
    if isinstance(value, list | tuple):
        return [*value[:-1], last_changed(value[-1], change)]
    return change(value)


def perturbed(obligation, small):
    if isinstance(obligation, Equal):
        return obligation._replace(
            lhs=last_changed(obligation.lhs, lambda value: Polynomial.of(value) + small)
        )
    change = (lambda value: -value - small) if isinstance(obligation, Positive) else lambda _: 0
    return obligation._replace(values=last_changed(obligation.values, change))


@pytest.mark.parametrize(("name", "equation"), PAIRS)
def test_each_obligation_is_refuted_when_perturbed(name, equation):
    proof, field = PROOFS[name].direct or PROOFS[name].general, Field()
    obligations = list(proof(Case(field, 2, equation_named(equation))))
    assert any(isinstance(o, Equal | Positive | NonZero | By) for o in obligations)
    computed = [o for o in obligations if isinstance(o, Equal | Positive | NonZero)]
    for obligation in computed:
        wrong = perturbed(obligation, field.one / 10**40)
        assert attempt(lambda log, wrong=wrong: wrong.check(field, log)).verdict == "refuted"
