"""Claims that use other claims, on a small catalogue of their own."""

from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dpsym.algebra.field import Field
from dpsym.errors import Undecided
from dpsym.proof.claim import Proofs
from dpsym.proof.deduction import Deduction, Goal
from dpsym.proof.obligations import IN_WORDS, By, Equal, Notation, Uses, discharge
from dpsym.proof.verdict import Transcript
from dpsym.theory.equations import CH

TRUE, FALSE = Equal("truth", 1, 1), Equal("falsehood", 1, 2)


def proofs(*obligations, direct=None, assumes=(), equations=("dp",)):
    def general(case):
        return obligations

    largest = 3 if direct else 0
    return Proofs(direct, general, largest, largest, "n", None, equations, assumes)


def prove(catalogue, name="a", n=None):
    deduction = Deduction(catalogue)
    (outcome,) = deduction.prove([deduction.goal(name, n, "dp")])
    return outcome


def test_theorems_assumptions_and_edges_are_carried_along():
    catalogue = {
        "a": proofs(By("b", "it helps", given=("q > 0",), since="q = 1"), assumes=("p > 0",)),
        "b": proofs(TRUE, By("c", "so does this"), Uses(None, "Clearly"), assumes=("q > 0",)),
        "c": proofs(TRUE, Uses("Rolle's theorem", "a zero"), assumes=("r > 0",)),
    }
    verdict, transcript, *_ = prove(catalogue)
    assert verdict == "proved"
    assert transcript.theorems == [IN_WORDS, "Rolle's theorem"]
    assert transcript.assumptions == ["p > 0", "r > 0"]
    assert transcript.rests_on == [("a", "b"), ("b", "c")]
    assert transcript.steps == ["By the claim b: it helps. Its assumptions hold, since q = 1."]


@pytest.mark.parametrize(
    ("catalogue", "reason"),
    [
        ({"a": proofs(TRUE, By("a", ""))}, "a circle: a uses a"),
        ({"a": proofs(By("b", "")), "b": proofs(TRUE, By("a", ""))}, "circle: a uses b uses a"),
        ({"a": proofs(TRUE, By("b", "")), "b": proofs(FALSE)}, "b, which is refuted"),
        ({"a": proofs(TRUE, By("b", ""))}, "no such claim"),
        ({"a": proofs(By("b", "", CH)), "b": proofs(TRUE)}, "not a claim about Camassa-Holm"),
        ({"a": proofs(Uses("a theorem", ""), Notation("Let x be"))}, "nothing to check"),
    ],
)
def test_what_proves_nothing(catalogue, reason):
    outcome = prove(catalogue)
    assert (outcome.verdict, reason in outcome.reason) == ("undecided", True)


def test_a_claim_for_every_n_cannot_rest_on_one_for_small_n():
    small = Proofs(lambda case: [TRUE], None, 3, 3, "n", None, ("dp",), ())
    user = proofs(By("b", ""), direct=lambda case: [By("b", "")])
    verdicts = [prove({"a": user, "b": small}, n=n).verdict for n in (3, 4, None)]
    assert verdicts == ["proved", "undecided", "undecided"]


def test_a_use_outside_a_deduction_is_not_believed():
    with pytest.raises(Undecided, match="nothing would prove it"):
        discharge([TRUE, By("a", "")], Field(), Transcript())


def test_the_direct_proof_runs_beside_the_general_one():
    outcome = prove({"a": proofs(TRUE, direct=lambda case: [TRUE])})
    assert "holds for $n = 1, 2, 3$" in outcome.transcript.steps[-1]
    outcome = prove({"a": proofs(TRUE, direct=lambda case: [FALSE if case.n == 2 else TRUE])})
    assert (outcome.verdict, outcome.transcript.scope) == ("refuted", "n=2")


def test_a_failing_step_of_a_general_proof_is_no_counterexample():
    assert prove({"a": proofs(FALSE, direct=lambda case: [TRUE])}).verdict == "undecided"


def test_an_assumption_is_not_dropped_without_a_reason():
    unexplained = By("b", "it helps", given=("q > 0",))
    outcome = prove({"a": proofs(unexplained), "b": proofs(TRUE, assumes=("q > 0",))})
    assert (outcome.verdict, "no step says why" in outcome.reason) == ("undecided", True)


def test_a_statement_from_outside_can_rest_on_claims():
    deduction, transcript = Deduction({"a": proofs(TRUE), "b": proofs(FALSE)}), Transcript()
    deduction.support(Goal("identity", None, "dp"), [By("a", "it helps")], transcript)
    assert transcript.rests_on == [("identity", "a")]
    with pytest.raises(Undecided, match="b, which is refuted"):
        deduction.support(Goal("identity", None, "dp"), [By("b", "")], transcript)


NODES = range(6)


@settings(max_examples=100, derandomize=True, deadline=None)
@given(
    st.lists(st.sets(st.sampled_from(NODES), max_size=2), min_size=6, max_size=6),
    st.sets(st.sampled_from(NODES), max_size=1),
    st.permutations(NODES),
)
def test_exactly_the_well_founded_claims_are_proved_each_once(uses, false, order):
    catalogue = {
        str(i): proofs(FALSE if i in false else TRUE, *(By(str(j), "") for j in uses[i]))
        for i in NODES
    }
    founded = set()
    for _ in NODES:
        founded = {i for i in NODES if i not in false and uses[i] <= founded}
    checked = Counter()

    def check_all(goals):
        checked.update(goals)
        return [*map(deduction.check_own, goals)]

    deduction = Deduction(catalogue, check_all)
    outcomes = [deduction.prove([Goal(str(i), None, "dp")])[0] for i in order]
    assert {i for i, outcome in zip(order, outcomes) if outcome.verdict == "proved"} == founded
    assert set(checked.values()) == {1}
