"""Every claim is proved, and every claim fails once a formula that it rests on is wrong."""

from fractions import Fraction

import pytest
import sympy

import dpsym
from dpsym.algebra.field import Field
from dpsym.algebra.polynomial import Polynomial
from dpsym.catalogue.claims import dynamics, oscillation
from dpsym.catalogue.registry import CLAIMS, PROOFS, prove_here
from dpsym.proof.claim import Case
from dpsym.proof.obligations import Equal, NonZero, Positive
from dpsym.proof.verdict import attempt
from dpsym.theory import identities, motion, strings, waves
from dpsym.theory.equations import CH, DP, NOVIKOV, Equation, equation_named
from dpsym.theory.moments import Atoms
from dpsym.theory.sums import ExplicitSums, Sums
from dpsym.theory.weights import Nodes, Pair
from tests.faults import plant
from tests.reference import EQUATIONS

PAIRS = [(claim.id, equation) for claim in dpsym.claims() for equation in claim.equations]


@pytest.mark.parametrize("equation", EQUATIONS)
@pytest.mark.parametrize("n", [1, 2, 3])
def test_everything_is_proved(n, equation):
    results = dpsym.verify(n=n, equation=equation)
    assert len(results) == sum(name == equation for _, name in PAIRS)
    assert [result for result in results if result.verdict != "proved"] == []


@pytest.mark.parametrize("equation", EQUATIONS)
def test_the_general_proofs(equation):
    results = dpsym.verify(all_n=True, equation=equation)
    assert {(r.verdict, r.scope.replace("all k", "all n")) for r in results} == {
        ("proved", "all n")
    }
    assert {"peakon-ode", "characteristics", "constants-of-motion"} <= {r.id for r in results}


@pytest.mark.parametrize("equation", EQUATIONS)
@pytest.mark.parametrize("n", [4, 6, 40])
def test_the_odes_by_each_method(n, equation):
    (result,) = dpsym.verify("peakon-ode", n, equation=equation)
    assert (result.verdict, result.scope) == ("proved", f"n={n}")


def test_a_result_names_what_it_leans_on():
    (result,) = dpsym.verify("determinant-d", 5)
    assert (result.verdict, "Cauchy-Binet" in result.method) == ("proved", True)


def test_a_claim_beyond_its_reach_is_undecided():
    for results in (dpsym.verify("heine", 30), dpsym.verify("heine", all_n=True)):
        assert (results[0].verdict, "limited to n = 6" in results[0].reason) == ("undecided", True)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("(2.46)", ["w-expansion"]),
        ("Cor 2.23", ["peakon-ode"]),
        ("Theorem 2.10", ["constants-of-motion", "independent-constants"]),
        ("(2.10)", ["ordered-odes"]),
        ("B.2", ["identity-b2"]),
        ("4.31", ["determinant-dp"]),
    ],
)
def test_printed_numbers_select_claims(name, expected):
    assert [result.id for result in dpsym.verify(name, 1)] == expected


# A function, a part of it, a wrong version of that part, and claims that must then be refuted.
FAULTS = [
    (Equation.pde, "self.stretch + self.power", "self.stretch", "pde-system lax-pair"),
    (dynamics.weak_solution, "growth = 2", "growth = 3", "weak-solution"),
    (dynamics.lax_operators, "3 * m[0]", "2 * m[0]", "lax-operators"),
    (dynamics.pairwise_rates, "u ** equation.power", "u ** 2", "a-priori-bounds antipeakons"),
    (motion.rates, "(left + ahead) * common", "(left + 2 * ahead) * common",
     "ordered-odes wave-evolution constants-of-motion peakon-ode characteristics"),
    (motion.rates, "(left - ahead)", "(left + ahead)", "peakon-ode wave-evolution"),
    (waves.chain_link, "** 2", "** 3", "wave-expansion wave-examples"),
    (waves.constant_of_motion, "masses, p, 0", "masses, 1, 0", "independent-constants"),
    (DP.step, "2 * site.position", "3 * site.position",
     "transfer-matrix positive-spectrum c-from-b spectral-round-trip peakon-round-trip "
     "mixed-two-peakons discrete-liouville"),
    (DP.evolution, "1 / z", "2 / z", "interval-evolution residue-evolution"),
    (DP.weight, "f(U, k) ** 2", "2 * f(U, k) ** 2",
     "peakon-ode two-peakons three-peakons asymptotics string-formulas"),
    (CH.step, "a - kick", "a + kick", "ch-string"),
    (Equation.characteristic, "theta * f", "2 * theta * f", "characteristics"),
    (Pair.at, "(x + y)", "(x + 2 * y)",
     "w-expansion hirota-balance pfaffian phase-shifts pair-shifts determinant-d determinant-dp "
     "determinant-dpp tilde-functions q-coefficients inverse-string"),
    (Pair.at, "(x - y)", "(x + y)", "ch-phase-shifts"),
    (Nodes.across, "for j in second", "for j in second[1:]", "subset-products"),
    (Sums.quadratic, "self(high, k) - self", "self(high, k) - 2 * self", "w-positive"),
    (ExplicitSums.rates, "b / eigenvalue", "b * eigenvalue", "peakon-ode residue-evolution"),
    (Atoms._share, "self.sums.one / 2", "self.sums.one", "weyl-functions moments"),
    (Atoms.beta, "x ** a", "x ** (2 * a)", "heine"),
    (strings.propagator, "factorial(j - i)", "factorial(j - i + 1)",
     "string-matrices weyl-constraint integral-equation mirrored-string partial-inverse "
     "partial-products approximation linear-system string-round-trip stieltjes-fraction "
     "convergents ordinary-spectrum ordinary-inverse"),
    (strings.jump, "= z *", "= z * z *", "string-degrees"),
    (strings.liouville, "(exp_x + 1)", "(exp_x + 2)", "liouville"),
    (strings.green_branches, "/ 4", "/ 2", "green-function oscillatory-kernel"),
    (oscillation.krein_wronskians, "[-1, 2, -1]", "[1, -2, 1]", "krein-wronskians"),
    (identities.identity_sides, "inside(i, j, power)", "inside(i, j, power + 1)",
     "identity-b1 identity-b2 identity-b3"),
    (identities.identity_sides, "2 ** (k + 1)", "2 ** k", "identity-w"),
]  # fmt: skip


def test_every_claim_has_a_fault():
    assert {name for *_, names in FAULTS for name in names.split()} == set(CLAIMS)


@pytest.mark.parametrize(
    ("name", "fault"), [(name, fault) for *fault, names in FAULTS for name in names.split()]
)
def test_a_wrong_formula_is_refuted(name, fault, monkeypatch):
    plant(monkeypatch, *fault)
    claim = CLAIMS[name]
    assert prove_here([name], 2, equation_named(claim.equations[0]))[0].verdict == "refuted"


@pytest.mark.parametrize("n", [4, None])
@pytest.mark.parametrize("equation", [DP, CH, NOVIKOV], ids=str)
@pytest.mark.parametrize("method", ["weight", "gap", "left_sum", "right_sum", "rates"])
def test_the_telescoped_proof_does_not_accept_a_wrong_formula(method, equation, n, monkeypatch):
    function = motion.rates if method == "rates" else getattr(equation, method)
    right = "equation.stretch" if method == "rates" else "return "
    plant(monkeypatch, function, right, f"{right} 2 * " if method != "rates" else f"3 * {right}")
    (outcome,) = prove_here(["peakon-ode"], n, equation)
    is_false = method in ("weight", "rates")
    assert outcome.verdict == ("refuted" if is_false and n is None else "undecided")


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
    claim, field = CLAIMS[name], Field()
    obligations = (PROOFS[claim.id].direct or PROOFS[claim.id].general)(
        Case(field, 2, equation_named(equation))
    )
    computed = [o for o in obligations if isinstance(o, Equal | Positive | NonZero)]
    assert computed
    for obligation in computed:
        wrong = perturbed(obligation, field.one / 10**40)
        assert attempt(lambda log, wrong=wrong: wrong.check(field, log)).verdict == "refuted"


def test_errata():
    errata = {erratum.id: erratum for erratum in dpsym.errata()}
    assert len(errata) == 16
    for erratum in errata.values():
        assert (erratum.as_printed.verdict, erratum.as_corrected.verdict) == ("refuted", "proved")
        found = erratum.as_printed.counterexample
        assert Fraction(found["lhs"]) != Fraction(found["rhs"])
    discriminant = sympy.discriminant(dpsym.Peakons([0, sympy.log(2), sympy.log(4)], [-1, 2, -1]).A)
    assert errata["mixed-spectrum"].as_printed.counterexample["lhs"] == str(discriminant)
    assert discriminant < 0
