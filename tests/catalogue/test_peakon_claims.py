"""The claims of Section 2 and Appendix B fail with the formulas that they speak of."""

import pytest

import dpsym
from dpsym.catalogue.claims import dynamics
from dpsym.catalogue.registry import CLAIMS, PROOFS, prove_here
from dpsym.errors import Undecided
from dpsym.proof.claim import run_proof
from dpsym.proof.obligations import Conditional
from dpsym.proof.verdict import Refuted
from dpsym.prover import verify
from dpsym.theory import identities, motion, waves
from dpsym.theory.equations import CH, DP, NOVIKOV, Equation, equation_named
from dpsym.theory.sums import ExpandedSums, ExplicitSums, Sums
from dpsym.theory.weights import Nodes, Pair
from tests.faults import plant

# A function, a part of it, a wrong version of that part, and claims that must then be refuted.
FAULTS = [
    (Equation.pde, "self.stretch + self.power", "self.stretch",
     "pde-system lax-pair lax-operators"),
    (motion.rates_with_absolute_values, "-equation.stretch", "equation.stretch",
     "weak-solution ordered-odes a-priori-bounds"),
    (motion.rates_with_absolute_values, "u ** equation.power", "u ** 2", "antipeakons"),
    (motion.rates, "(left + ahead) * common", "(left + 2 * ahead) * common",
     "ordered-odes wave-evolution constants-of-motion peakon-ode characteristics"),
    (motion.coordinates, "sympy.log(site.position)", "sympy.log(2 * site.position)", "peakon-ode"),
    (waves.chain_link, "** 2", "** 3", "wave-expansion wave-examples"),
    (waves.constant_of_motion, "masses, p, 0", "masses, 1, 0", "independent-constants"),
    (DP.step, "2 * site.position", "3 * site.position",
     "transfer-matrix positive-spectrum c-from-b spectral-round-trip peakon-round-trip "
     "mixed-two-peakons"),
    (DP.evolution, "1 / z", "2 / z", "interval-evolution residue-evolution"),
    (DP.weight, "f(U, k) ** 2", "2 * f(U, k) ** 2",
     "peakon-ode two-peakons three-peakons asymptotics"),
    (Equation.characteristic, "theta * f", "2 * theta * f", "characteristics"),
    (Pair.at, "(x + y)", "(x + 2 * y)",
     "sum-definitions w-expansion hirota-balance phase-shifts pair-shifts"),
    (Pair.at, "(x - y)", "(x + y)", "ch-phase-shifts"),
    (Nodes.across, "for j in second", "for j in second[1:]", "subset-products"),
    (Sums.quadratic, "self(high, k) - self", "self(high, k) - 2 * self", "w-positive"),
    (ExpandedSums.split_factors, "2 **", "3 **", "w-expansion identity-w"),
    (ExplicitSums.rates, "b / eigenvalue", "b * eigenvalue",
     "peakon-ode residue-evolution every-solution"),
    (identities.identity_sides, "inside(i, j, power)", "inside(i, j, power + 1)",
     "identity-b1 identity-b2 identity-b3"),
    (identities.identity_sides, "2 ** (k + 1)", "2 ** k", "identity-w"),
]  # fmt: skip
PLANTED = [(name, fault) for *fault, names in FAULTS for name in names.split()]


@pytest.fixture(autouse=True)
def _in_this_process(monkeypatch):
    """A worker would import the source again, without the fault."""
    monkeypatch.setattr(verify, "run", lambda tasks, settings: [task() for task in tasks])


def test_every_claim_of_these_sections_has_a_fault():
    ids = list(CLAIMS)
    expected = {*ids[: ids.index("liouville")], *(id for id in ids if id.startswith("identity-"))}
    assert {name for name, _ in PLANTED} == expected


@pytest.mark.parametrize(("name", "fault"), PLANTED, ids=[name for name, _ in PLANTED])
def test_a_wrong_formula_stops_the_proof_at_every_size(name, fault, monkeypatch):
    plant(monkeypatch, *fault)
    equation = equation_named(CLAIMS[name].equations[0])
    assert [prove_here([name], n, equation)[0].verdict for n in (2, None)] == ["refuted"] * 2


@pytest.mark.parametrize("size", [{"n": 4}, {"n": 5}, {"all_n": True}], ids=str)
@pytest.mark.parametrize(
    ("name", "equation", "fault"),
    [
        ("peakon-ode", "novikov", (NOVIKOV.weight, "return ", "return -")),
        ("w-expansion", "dp", (ExpandedSums.split_factors, "2 **", "3 **")),
        # This one is right for up to three eigenvalues.
        ("w-expansion", "dp", (ExpandedSums.split_factors, "2 **", "2 *")),
        *(
            (name, "dp", (motion.rates_with_absolute_values, "-equation.st", "equation.st"))
            for name in ("weak-solution", "peakon-ode", "constants-of-motion", "antipeakons")
        ),
    ],
)
def test_faults_that_a_description_would_hide(name, equation, fault, size, monkeypatch):
    plant(monkeypatch, *fault)
    (result,) = dpsym.verify(name, equation=equation, **size)
    assert result.verdict != "proved"


def test_a_counterexample_at_a_smaller_size_does_not_refute_a_larger_one(monkeypatch):
    plant(monkeypatch, DP.weight, "return ", "return 2 * ")
    results = [*dpsym.verify("peakon-ode", 9), *dpsym.verify("peakon-ode", all_n=True)]
    assert [(r.verdict, r.scope) for r in results] == [("undecided", "n=9"), ("refuted", "n=1")]
    assert results[0].reason.startswith("for n=1, ")


def test_a_claim_falls_with_one_that_it_uses(monkeypatch):
    plant(monkeypatch, DP.weight, "return ", "return 2 * ")
    (result,) = dpsym.verify("every-solution", 1)
    assert (result.verdict, "which is refuted" in result.reason) == ("undecided", True)


def negated(equation):
    """Novikov's equations do not change when every mass, and so each sum of them, is negated."""
    methods = (equation.weight, equation.left_sum, equation.right_sum)
    return [(method, "return ", "return -") for method in methods]


@pytest.mark.parametrize(
    ("name", "equation", "faults"),
    [
        ("peakon-ode", NOVIKOV, negated(NOVIKOV)),
        *(
            ("peakon-ode", equation, [(getattr(equation, method), "return ", "return 2 * ")])
            for equation in (DP, CH, NOVIKOV)
            for method in ("weight", "gap", "left_sum", "right_sum")
        ),
        ("peakon-ode", DP, [(motion.rates, "equation.stretch", "3 * equation.stretch")]),
        ("characteristics", CH, [(Equation.characteristic, "+ theta", "- theta")]),
        ("ordered-odes", DP, [(motion.peak_terms, "-sympy.sign", "sympy.sign")]),
        ("a-priori-bounds", DP, [(waves.chain_link, "1 - left", "1 + left")]),
        ("a-priori-bounds", DP, [(dynamics.rates_between, "m * growth", "-m * growth")]),
        ("independent-constants", DP, [(waves.chain_link, "1 - left / right", "left / right")]),
        ("residue-evolution", CH, [(CH.evolution, "1 / z", "-1 / z")]),
        ("residue-evolution", DP, [(DP.evolution, "[0, -left, 0]", "[0, left, 0]")]),
        ("c-from-b", NOVIKOV, [(NOVIKOV.wave_residues, "-2", "2")]),
        ("w-positive", CH, [(Pair.at, "(x - y) ** self.difference", "(x - y)")]),
        ("asymptotics", CH, [(CH.weight, "f(E1, k - 1)", "f(E0, k - 1)")]),
        ("antipeakons", DP, [(DP.weight, "f(V, k - 1)", "f(U, k - 1)")]),
    ],
)
def test_a_general_proof_fails_by_itself(name, equation, faults, monkeypatch):
    for fault in faults:
        plant(monkeypatch, *fault)
    with pytest.raises((Refuted, Undecided)):
        run_proof(PROOFS[name].general, 0, equation, Conditional())
