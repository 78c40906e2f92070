"""The claims about strings fail with the formulas that they speak of, and hold far beyond n = 3."""

from itertools import accumulate

import pytest
import sympy
from flint import fmpq, fmpq_poly
from hypothesis import given, settings
from hypothesis import strategies as st

import dpsym
from dpsym.algebra.polynomial import Polynomial
from dpsym.catalogue.arguments import peakons
from dpsym.catalogue.claims import oscillation
from dpsym.catalogue.claims.spectral_map import by_stieltjes
from dpsym.catalogue.registry import CLAIMS, PROOFS, prove_here
from dpsym.errors import Undecided
from dpsym.proof.claim import run_proof
from dpsym.proof.obligations import Conditional
from dpsym.proof.verdict import Refuted
from dpsym.theory import moments, strings
from dpsym.theory.equations import CH, DP, NOVIKOV, equation_named
from dpsym.theory.moments import Atoms
from dpsym.theory.strings import CUBIC, ORDINARY, String
from dpsym.theory.sums import ExplicitSums
from dpsym.theory.weights import Pair
from tests.faults import plant

# A function, a part of it, a wrong version of that part, and claims that must then be refuted.
STRING_FAULTS = [
    (strings.jump, "* mass", "* 7 * mass",
     "weyl-functions moments discrete-liouville ch-string string-matrices integral-equation "
     "partial-products string-round-trip inverse-string stieltjes-fraction convergents "
     "ordinary-inverse"),
    (strings.jump, "* mass", "* -mass", "string-degrees string-spectrum ordinary-spectrum"),
    (strings.propagator, "factorial(j - i)", "factorial(j - i + 1)",
     "weyl-constraint mirrored-string partial-inverse"),
    (String.approximants, "row[1]", "row[2]", "q-coefficients approximation linear-system"),
    (strings.liouville, "(exp_x + 1)", "(exp_x + 2)", "liouville"),
    (strings.green_branches, "-(s - 1) ** 2", "(s - 1) ** 2",
     "green-function krein-wronskians oscillatory-kernel"),
    (strings.green_branches, "(s + 1) ** 2 * (y - 1) ** 2 / 8 -",
     "-(s + 1) ** 2 * (y - 1) ** 2 / 8 +", "krein-wronskians"),
    (oscillation.krein_wronskians, "[-1, 2, -1]", "[1, -2, 1]", "krein-wronskians"),
    (strings.string_mass, "/ 2", "/ 3", "string-formulas inverse-string"),
    (moments.positive_part, "q[m:]", "q[m - 1:]", "linear-system"),
    (Atoms.share, "self.sums.one / 2", "self.sums.one", "weyl-functions moments"),
    (Atoms.beta, "x ** a", "x ** (2 * a)", "heine"),
    (Pair.at, "(x + y)", "(x + 2 * y)",
     "pfaffian determinant-d determinant-dp determinant-dpp tilde-functions"),
]  # fmt: skip
PLANTED = [(name, fault) for *fault, names in STRING_FAULTS for name in names.split()]


@pytest.mark.parametrize("n", [2, 5, None])
@pytest.mark.parametrize(("name", "fault"), PLANTED, ids=[name for name, _ in PLANTED])
def test_a_wrong_formula_stops_the_proof_at_every_size(name, fault, n, monkeypatch):
    plant(monkeypatch, *fault)
    (outcome,) = prove_here([name], n, equation_named(CLAIMS[name].equations[0]))
    assert outcome.verdict == "refuted" if n == 2 else outcome.verdict != "proved"


def general(name):
    return PROOFS[name].general


# The proofs for every n notice these by themselves, with no help from the direct ones.
@pytest.mark.parametrize(
    ("proof", "equation", "fault"),
    [
        *(
            (general(name), DP, (strings.jump, "* mass", "* -mass"))
            for name in ("string-spectrum", "ordinary-spectrum", "string-degrees", "convergents")
        ),
        (general("partial-products"), DP, (strings.jump, "= z *", "= z * z *")),
        (general("partial-inverse"), DP, (strings.jump, "= z *", "= z * z *")),
        (general("string-spectrum"), DP, (String.factors, "self.lengths[1:]", "self.lengths")),
        (general("integral-equation"), DP, (strings.green_branches, "/ 4", "/ 2")),
        (general("weyl-functions"), DP, (Atoms.share, "self.points[i] /", "self.points[j] /")),
        (general("moments"), DP, (moments.Moments.delta, "(m + 1)", "m")),
        (general("linear-system"), DP, (Atoms.share, "self.sums.one / 2", "self.sums.one")),
        (general("q-coefficients"), DP, (moments.MomentDeterminant.matrix, "beta(a)", "beta(0)")),
        (general("determinant-d"), DP, (Atoms.delta, "y ** b", "y ** (2 * b)")),
        (general("pfaffian"), DP, (Atoms.skew_matrix, "(y - x)", "(x - y)")),
        (general("ordinary-inverse"), DP, (strings.hankel_determinant, "shift + a", "a")),
        (peakons.positive_spectrum_for_every_n, NOVIKOV, (NOVIKOV.step, "b * 2", "b * 3")),
        (peakons.positive_spectrum_for_every_n, DP, (DP.wave_residues, "-2 *", "2 *")),
        (peakons.peakon_round_trip_for_every_n, CH, (CH.weight, "return ", "return 2 * ")),
        (peakons.peakon_round_trip_for_every_n, NOVIKOV, (NOVIKOV.weight, "return ", "return -")),
        (peakons.spectral_round_trip_for_every_n, NOVIKOV, (NOVIKOV.wave_residues, "-2", "-3")),
    ],
)
def test_a_general_proof_fails_by_itself(proof, equation, fault, monkeypatch):
    run_proof(proof, 0, equation, Conditional())
    plant(monkeypatch, *fault)
    with pytest.raises((Refuted, Undecided)):
        run_proof(proof, 0, equation, Conditional())


@pytest.mark.parametrize("bottom", [[2, 3, 1], [1, 3, 3, 1]])
def test_stieltjes_is_not_named_for_a_fraction_that_goes_on(bottom):
    def one_pole(case):
        top, below = (Polynomial([case.ring.one * c for c in part]) for part in ([1], bottom))
        return by_stieltjes("The terms", top, below, 1)

    with pytest.raises(Refuted, match="The fraction ends"):
        run_proof(one_pole, 1, DP, Conditional())


def test_the_inverse_problem_names_all_that_it_rests_on():
    (result,) = dpsym.verify("inverse-string", all_n=True)
    assert (result.verdict, result.scope) == ("proved", "all n")
    used = {name for _, name in result.rests_on}
    assert {"string-spectrum", "linear-system", "determinant-d", "w-positive"} <= used
    assert all(name in result.method for name in ("intermediate value", "Cramer", "Cauchy-Binet"))
    assert list(result.assumptions) == ["0 < lambda_1 < ... < lambda_n", "b_k > 0"]


@pytest.mark.parametrize("k", [1, 2, 3])
def test_the_approximation_problem_has_no_other_solution(k):
    string, z = dpsym.CubicString(y=["-1/2", 0, "1/3"], g=[1, 2, 3]), dpsym.z
    unknowns = [sympy.symbols(f"{name}:{k}") for name in "qpr"]
    q, p, r = (sum(c * z**i for i, c in enumerate(part)) for part in unknowns)
    w, big_z = string.W, string.Z
    conditions = [p.subs(z, 0) - 1, r.subs(z, 0)]
    symmetry = big_z.subs(z, -z) * q - w.subs(z, -z) * p + r
    for bounded in (w * q - p, big_z * q - r, symmetry * z**k):
        quotient, _ = sympy.div(*sympy.fraction(sympy.together(bounded)), z)
        conditions += sympy.Poly(quotient, z).all_coeffs()[:-1]
    (solution,) = sympy.solve(conditions, [c for part in unknowns for c in part], dict=True)
    found = [part.subs(solution).expand() for part in (q, p, r)]
    assert found == [part.expand() for part in string.approximants(k)]
    assert "if and only if" in CLAIMS["linear-system"].statement


FRACTIONS = st.builds(fmpq, st.integers(1, 50), st.integers(1, 50))


@settings(max_examples=15, derandomize=True, deadline=None)
@given(st.lists(st.tuples(FRACTIONS, FRACTIONS), min_size=5, max_size=9), FRACTIONS)
@pytest.mark.parametrize("order", [CUBIC, ORDINARY])
def test_longer_strings_have_simple_spectra_and_positive_residues(order, steps, first):
    masses, lengths = zip(*steps)
    phi, slope, *_ = String(order, [first, *lengths], masses).end
    phi, slope = (sympy.Poly(map(str, p.coefficients[::-1]), dpsym.z) for p in (phi, slope))
    side = (0, None) if order == CUBIC else (None, 0)
    assert phi.count_roots(*side) == len(steps)
    # Each zero with a positive residue adds one to the Cauchy index of W(z)/z.
    chain = [phi * dpsym.z, slope]
    while chain[-1].degree() > 0:
        chain.append(-chain[-2].rem(chain[-1]))
    assert len(chain) == len(steps) + 2
    assert len({sympy.sign(p.LC()) for p in chain}) == 1


@settings(max_examples=10, derandomize=True, deadline=None)
@given(st.lists(st.tuples(FRACTIONS, FRACTIONS), min_size=5, max_size=7))
def test_longer_spectral_data_come_back_from_their_string(data):
    gaps, residues = zip(*data)
    eigenvalues = list(accumulate(gaps))
    string = String.of_spectrum(ExplicitSums(eigenvalues, residues), len(data))
    phi, slope, _ = (fmpq_poly(p.coefficients) for p in string.end)
    assert min(*string.lengths, *string.masses) > 0
    assert [phi(value) for value in eigenvalues] == [0] * len(data)
    assert tuple(slope(v) / (v * phi.derivative()(v)) for v in eigenvalues) == residues
