"""The checker of certificates accepts nothing false, and every rule is tied to the builders."""

import random
from fractions import Fraction

import pytest

from dpsym.algebra.field import Field
from dpsym.errors import Undecided
from dpsym.proof.all_n import orbits
from dpsym.proof.all_n.anchored import Goal, PolynomialRing, sums_in
from dpsym.proof.all_n.certificates import Certificate, Lemma, accept
from dpsym.proof.all_n.double_sums import DoubleSum, DoubleSumsEqual
from dpsym.proof.all_n.splits import SplitsEqual, SplitSum
from dpsym.proof.verdict import Transcript
from dpsym.search.elimination import find_certificate
from dpsym.search.identities import SumsEqual
from dpsym.theory.pieces import NamedSums, Piece
from dpsym.theory.sums import ExplicitSums, U, V, W, Z
from dpsym.theory.weights import PSI, Nodes, Pair
from tests.faults import plant
from tests.search.sums import NEIGHBOURS, Data, F

RELATION = tuple((c, *factors) for c, factors in NEIGHBOURS)


def certificate_of(terms, lemma, multiplier=()):
    """It claims that multiplier * terms is the lemma."""
    ring = PolynomialRing([*sums_in([*terms, *lemma.written_out()]), *(f for f, _ in multiplier)])
    return Certificate(ring.variables, ring.of(terms), multiplier, ((ring.of([(1, ())]), lemma),))


def test_a_lemma_may_be_moved_and_differentiated():
    lemma = Lemma(RELATION, shift=-1, power=3, order=2)
    terms, transcript = lemma.written_out(), Transcript()
    assert Data(5, random.Random(0)).value(terms, 3) == 0
    accept("goal", Goal.of(terms), certificate_of(terms, lemma), transcript)
    assert any(
        step.startswith(r"Tie to the builders: $\ddot{F}^{[2]}_k$") for step in transcript.steps
    )


def test_a_certificate_for_another_goal_is_refused():
    other = [*NEIGHBOURS[:-1], (2, NEIGHBOURS[-1][1])]
    with pytest.raises(Undecided, match="do not expand to the same"):
        accept("goal", Goal.of(other), certificate_of(NEIGHBOURS, Lemma(RELATION)), Transcript())


def test_a_false_lemma_is_refused():
    """This one holds for n < 3."""
    false = NEIGHBOURS[:-1]
    with pytest.raises(Undecided, match="base case"):
        accept("goal", Goal.of(false), certificate_of(false, Lemma(RELATION[:-1])), Transcript())


@pytest.mark.parametrize("zero", [F(0, -1, anchor="0"), F(0, 1, anchor="n"), F(0, 0, 1, "0")])
def test_a_multiplier_that_is_zero_is_refused(zero):
    goal = Goal.of([(1, (F(0, 0),)), (1, ())])
    with pytest.raises(Undecided, match="may be zero"):
        accept("goal", goal, Certificate(goal.variables, goal.poly, ((zero, 1),), ()), Transcript())


def test_a_goal_with_a_multiplier_holds_at_the_ends_and_for_small_n():
    """The multiplier is zero there, so this is what the two limits promise."""
    terms = [
        (1, (F(0, 2, 1), F(1, -1))),
        (-1, (F(0, 2), F(1, -1, 1))),
        (-1, (F(0, 0, 1), F(1, 1))),
        (1, (F(0, 0), F(1, 1, 1))),
        (-1, (F(0, 1), F(1, 0))),
    ]
    certificate = find_certificate(goal := Goal.of(terms))
    accept("goal", goal, certificate, Transcript())
    assert certificate.multiplier
    for n in range(1, 5):
        data = Data(n, random.Random(n))
        assert [data.value(terms, k) for k in range(-3, n + 4)] == [0] * (n + 7)


def quartic(field, power=4):
    f = NamedSums(field, None, relative=True)
    return SumsEqual("quartic", f(Z, 1) * f(W, -1) + f(U, 0) ** power, f(Z, 0) * f(W, 0), f)


def test_a_relation_is_proved_once_in_a_run():
    field, transcript = Field(), Transcript()
    for _ in range(2):
        quartic(field).check(field, transcript)
    assert sum(step.startswith("Lemma") for step in transcript.steps) == 2
    with pytest.raises(Undecided, match="does not follow"):
        quartic(field, 3).check(field, transcript)


FAULTS = [
    (ExplicitSums.linear, "0 <= k <= self.n", "0 <= k < self.n"),
    (ExplicitSums.term, "self.residues[i]", "self.residues[i] ** 2"),
    (ExplicitSums.coefficient, "family.power", "-family.power"),
    (ExplicitSums.rates, "b / eigenvalue", "b * eigenvalue"),
]


@pytest.mark.parametrize(
    "fault",
    [*FAULTS, (Pair.at, "x + y", "x + 2 * y"), (Nodes.powers, "** exponent", "** -exponent")],
)
def test_a_wrong_builder_stops_a_certificate(monkeypatch, fault):
    certificate = find_certificate(goal := Goal.of(NEIGHBOURS))
    plant(monkeypatch, *fault)
    with pytest.raises(Undecided, match="tie to the builders fails"):
        accept("goal", goal, certificate, Transcript())


@pytest.mark.parametrize("fault", FAULTS)
def test_a_wrong_builder_stops_the_orbits(monkeypatch, fault):
    terms = [(1, [Piece(V, 1, 1)]), (-1, [Piece(U, 1)])]
    assert orbits.vanishes(terms, 1, Transcript())
    plant(monkeypatch, *fault)
    with pytest.raises(Undecided, match="tie to the builders fails"):
        orbits.vanishes(terms, 1, Transcript())


def test_equal_descriptions_of_something_else_prove_nothing():
    double, split = (
        [DoubleSum(Fraction(1), (0, 0), (0, 1), PSI)],
        [SplitSum(Fraction(1), 0, (0, 0), PSI)],
    )
    right = DoubleSumsEqual("UV", double, double, lambda f, k: [f(U, k) * f(V, k)] * 2)
    right.check(Field(), Transcript())
    for wrong in (
        right._replace(builder=lambda f, k: [f(U, k) * f(V, k), f(W, k)]),
        SplitsEqual("two", split, split, lambda x: [2, 2]),
    ):
        with pytest.raises(Undecided, match="tie to the builders fails"):
            wrong.check(Field(), Transcript())
