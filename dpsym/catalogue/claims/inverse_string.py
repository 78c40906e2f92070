"""Section 4.4: the solution of the inverse problem."""

from collections.abc import Iterator

from dpsym.algebra.generic import determinant, product, solve, symbols, total
from dpsym.catalogue.arguments.atoms import string_measure
from dpsym.catalogue.arguments.recovery import (
    Ends,
    inverse_on_both_sides,
    length_and_mass,
    peeled,
    recovered,
    tail_and_omega,
    tail_and_omega_of,
)
from dpsym.catalogue.arguments.transfer import undone
from dpsym.catalogue.assumptions import POSITIVE_STRING, SPECTRAL_DATA
from dpsym.catalogue.registry import claim
from dpsym.proof.claim import Case
from dpsym.proof.obligations import By, Equal, Obligation, Tied, Uses
from dpsym.theory import strings
from dpsym.theory.equations import DP
from dpsym.theory.moments import D_DOUBLE_PRIME, D_PRIME, Atoms, D, Moments
from dpsym.theory.pieces import NamedSums, SumsWithAtom
from dpsym.theory.strings import CUBIC, String, string_length, string_mass, string_position
from dpsym.theory.sums import U, V


def _ratios(moments: Atoms | Moments, k: int) -> Ends:
    """(4.38)."""
    d, *others = (determinant(kind.matrix(moments, k)) for kind in (D, D_DOUBLE_PRIME, D_PRIME))
    return Ends(*(value / d for value in others))


def _end_coefficients(string: String, k: int) -> Ends:
    q = string.approximants(k)[0]
    return Ends(q[0], q.reflected()[k - 1])


def _by_cramer(case: Case) -> Iterator[Obligation]:
    yield By("linear-system", "the coefficients of $Q$ solve a nonsingular system")
    yield Uses(
        "Cramer's rule",
        r"$q_0 = D''_k/D_k$ and $(-1)^{k-1} q_{k-1} = D'_k/D_k$, where the sign moves the column "
        r"of the $\beta_a$ to the front",
    )
    free = Moments(*(symbols(case.ring, stem, 5, 0) for stem in ("beta", "gamma")))
    solutions = {k: solve(D.matrix(free, k), free.betas[:k]) for k in (1, 2, 3)}
    yield Tied(
        "$D'_k$ and $D''_k$ are those determinants",
        [[q[0], q[-1] * (-1) ** (k - 1)] for k, q in solutions.items()],
        [_ratios(free, k) for k in solutions],
    )
    yield By("moments", "the entries are the moments of the string's measure")
    for name, symbol in (("d", "D"), ("dp", "D'"), ("dpp", "D''")):
        yield By(f"determinant-{name}", f"${symbol}_k$ is a product of two sums")
    f = NamedSums(case.ring, None, relative=True)
    # The three determinants of Lemma 4.10, each times 2^k.
    d, *others = f(U, 0) ** 2, 2 * f(U, 0) * f(V, -1), 2 * f(U, 0) * f(U, -1)
    yield Equal("Their ratios", [value / d for value in others], tail_and_omega(f, 0))


@claim(
    "q-coefficients",
    "Theorem 4.13, (4.38), Corollary 4.14, (4.40)",
    "The end coefficients of Q",
    r"For $k = 1, \dots, n + 1$, the approximant $Q = \sum_{b<k} q_b z^b$ of a string has "
    r"$(-1)^{k-1} q_{k-1} = D'_k / D_k = 2 \widetilde{U}_{k-1} / \widetilde{U}_k$ and "
    r"$q_0 = D''_k / D_k = 2 \widetilde{V}_{k-1} / \widetilde{U}_k$. Here the determinants are "
    r"those of Lemma 4.10, and the sums run over all $n + 1$ atoms of the string's measure.",
    assumes=POSITIVE_STRING,
    largest=3,
    general=_by_cramer,
)
def q_coefficients(case: Case) -> Iterator[Obligation]:
    string, atoms = case.string(), string_measure(case, case.ring.symbol("b_0"))
    series = string.moments(2 * case.n + 1)
    yield By("moments", "the Laurent coefficients of a string are the moments of its measure")
    for k in range(1, case.n + 2):
        yield Equal(
            f"The ends of $Q$ at $k = {k}$, from a string's Laurent coefficients",
            _end_coefficients(string, k),
            _ratios(series, k),
        )
        yield Equal("Those ratios, for a measure", _ratios(atoms, k), tail_and_omega(atoms.sums, k))


@claim(
    "string-formulas",
    "Theorem 4.16, (4.41), (4.42), Lemma 4.18, (4.43), Remark 4.17",
    "From (4.41) to the string, and on to the peakons",
    r"The quantities (4.41) give both forms of $y_{k'}$, $l_{k'}$ and $g_{k'}$ in (4.42), and the "
    r"Liouville map turns those into (2.49). The forms of $l_{k'}$ and $g_{k'}$ with tildes hold "
    r"for any weight of the atom at $0$.",
    assumes=SPECTRAL_DATA,
)
def string_formulas(case: Case) -> Iterator[Obligation]:
    f = NamedSums(case.ring, None, relative=True)
    yield By("w-positive", "no denominator is $0$")
    previous, here, following = (tail_and_omega(f, k) for k in (-1, 0, 1))
    yield Equal(
        "The length and the mass, from the sums over all atoms of any measure",
        recovered(previous.tail, here, following),
        length_and_mass(f, 0),
    )
    yield By("tilde-functions", "the sums with the unit atom at $0$ are those without it, combined")
    tilde = SumsWithAtom(f)
    y, length, g = (formula(f, 0) for formula in (string_position, string_length, string_mass))
    yield Equal(
        "The two forms of (4.42)",
        [1 - tail_and_omega(tilde, 0).tail, *length_and_mass(tilde, 0)],
        [y, length, g],
    )
    site = DP.closed_form(f, 0)
    yield Equal("(4.43)", strings.inverse_liouville(CUBIC, y, g), [site.position, DP.speed(site)])
    ends = [
        string_position(NamedSums(case.ring, None), 0),
        string_position(NamedSums(case.ring, 0, True), 1),
    ]
    yield Equal("The ends of the string, at $k = 0$ and $k = n + 1$", ends, [1, -1])


_FORMULAS = (
    By("string-spectrum", "the string has distinct positive eigenvalues and positive residues"),
    By(
        "string-formulas",
        "in the sums, that is (4.42)",
        given=SPECTRAL_DATA,
        since="the data are those of the string",
    ),
)


def _recovery_at_generic_index(case: Case) -> Iterator[Obligation]:
    yield By("q-coefficients", "the ratios of determinants are the end coefficients of $a_{12}$")
    yield By("partial-products", r"those are the sum of the lengths and $\Omega_k$")
    tail, rest, length, further, g = case.symbols("T R l_1 l_0 g")
    here = Ends(tail + length, length * rest)
    following = Ends(here.tail + further, further * g * length**2 / 2 * rest)
    yield Equal(
        "Their values at $k - 1$, $k$ and $k + 1$ give the length and the mass at $k'$",
        recovered(tail, here, following),
        [length, g],
    )
    yield from _FORMULAS


@claim(
    "string-round-trip",
    "Theorem 4.16, Theorem 4.19, (4.38), (4.41)",
    "The string to its spectral data and back",
    r"The determinants of a string's moments give $D''_k / D_k = \sum_{i \ge k'} l_i$ and "
    r"$D'_k / D_k = \Omega_k = l_{k'} \prod_{i > k'} g_i l_i^2/2$, for $k = 1, \dots, n + 1$ and "
    r"$k' = n + 1 - k$. So (4.42), applied to the measure of any "
    r"string, gives back that string. Its form with tildes does so for any total length.",
    assumes=POSITIVE_STRING,
    largest=3,
    general=_recovery_at_generic_index,
)
def string_round_trip(case: Case) -> Iterator[Obligation]:
    string, n = case.string(), case.n
    series = string.moments(2 * n + 1)
    ends = [Ends(0, 0), *(tail_and_omega_of(string, k) for k in range(1, n + 2))]
    yield Equal("(4.41)", [_ratios(series, k) for k in range(1, n + 2)], ends[1:])
    yield Equal(
        "The lengths and the masses, from the right",
        [recovered(ends[k - 1].tail, ends[k], ends[k + 1]) for k in case.indices],
        list(zip(string.lengths[::-1], string.masses[::-1])),
    )
    yield By("q-coefficients", "the ratios of determinants are ratios of sums")
    yield from _FORMULAS
    yield peeled(string)


_POSITIVE = By("w-positive", "(4.42) has positive lengths and masses, and no denominator is $0$")


def _onto(case: Case) -> Iterator[Obligation]:
    for name, label in (
        ("weyl-functions", "every string has such Weyl functions"),
        ("string-round-trip", "(4.42) is a left inverse of the spectral map"),
    ):
        yield By(name, label, given=POSITIVE_STRING, since="it is applied only to positive strings")
    yield from inverse_on_both_sides("string")
    yield _POSITIVE


@claim(
    "inverse-string",
    "Theorem 4.16, (4.42), Theorem 4.19",
    "Spectral data to the string and back",
    r"For distinct positive $\lambda_k$ and positive $b_k$, (4.42) is a string on $(-1, 1)$ with "
    r"positive masses, whose Weyl functions are $W(z) = \sum_{k=0}^n b_k z / (z - \lambda_k)$ and "
    r"$Z(z) = \sum_{k=0}^n c_k z / (z - \lambda_k)$.",
    assumes=SPECTRAL_DATA,
    largest=3,
    general=_onto,
)
def inverse_string(case: Case) -> Iterator[Obligation]:
    f, n, atoms, (z,) = case.sums, case.n, string_measure(case), case.symbols("z")
    string = String.of_spectrum(f, n)
    yield Equal("The lengths", string.lengths, [string_length(f, k) for k in range(n + 1, 0, -1)])
    phi = 2 * product(1 - z / value for value in f.eigenvalues)
    weyl = [
        total(weight * z / (z - x) for x, weight in zip(atoms.points, weights))
        for weights in (atoms.weights, [*map(atoms.c, range(n + 1))])
    ]
    # Undoing the steps from the right keeps every polynomial small.
    yield Equal(
        r"$2 \prod_k (1 - z/\lambda_k) (1, W, Z)$, with every $L_k$ and $G_k$ undone",
        undone(string, [phi, *(phi * function for function in weyl)], z),
        [0, 0, 1],
    )
    yield _POSITIVE
