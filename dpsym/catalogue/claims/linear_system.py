"""Section 4.2: the moments, and the approximation problem as a linear system in them."""

from collections.abc import Iterator

from dpsym.algebra.generic import Element, apply, determinant, symbols, total
from dpsym.algebra.polynomial import Polynomial, laurent
from dpsym.catalogue.arguments.atoms import generic_atoms, moments_of, pairs_of, string_measure
from dpsym.catalogue.assumptions import POSITIVE_STRING
from dpsym.catalogue.registry import claim
from dpsym.proof.claim import Case
from dpsym.proof.obligations import (
    TERM_BY_TERM,
    By,
    Equal,
    Notation,
    Obligation,
    Positive,
    Tied,
    Uses,
)
from dpsym.theory.moments import D, Moments, approximants_from_moments, positive_part
from dpsym.theory.strings import CUBIC, String
from dpsym.theory.sums import U

# Formulas with generic orders a and b are compared with the builders at these.
_ORDERS = [(a, b) for a in range(3) for b in range(3)]
_LAURENT_SERIES = (
    By("weyl-functions", r"$W$ and $Z$ are the integrals of $z/(z - x)$ over $\mu$ and $\nu$"),
    Uses("the geometric series", "their Laurent coefficients are the integrals of $x^j$"),
)


def _generic_moments(case: Case, count: int) -> Moments:
    return Moments(*(symbols(case.ring, stem, count, 0) for stem in ("beta", "gamma")))


def _moments_term_by_term(case: Case) -> Iterator[Obligation]:
    atoms = generic_atoms(case)
    pairs = pairs_of(atoms)
    yield from _LAURENT_SERIES
    yield Tied(
        r"$\beta_a$, $\gamma_a$ and $\delta_{ab}$ sum $x^a$, $x^{a+1}/(x + y)$ and "
        r"$x^{a+1} y^b/(x + y)$",
        [
            [
                total(weight * x**a for x, weight in zip(atoms.points, atoms.weights)),
                total(p.weight * p.share * p.x**a for p in pairs),
                total(p.weight * p.share * p.x**a * p.y**b for p in pairs),
            ]
            for a, b in _ORDERS
        ],
        [[atoms.beta(a), atoms.gamma(a), atoms.delta(a, b)] for a, b in _ORDERS],
    )
    yield Equal(
        r"$\delta_{a,b+1} + \delta_{a+1,b} = \beta_{a+1} \beta_b$, for each kind of pair of atoms",
        [p.share * p.y + p.share * p.x for p in pairs],
        [p.x for p in pairs],
    )
    yield TERM_BY_TERM
    yield Uses(
        "induction on the second index", r"from $\delta_{a0} = \gamma_a$, that unrolls to (4.25)"
    )
    free = _generic_moments(case, 6)
    yield Tied(
        "(4.25) has that start and that recurrence",
        [[free.gammas[a], free.beta(a + 1) * free.beta(b)] for a, b in _ORDERS],
        [[free.delta(a, 0), free.delta(a, b + 1) + free.delta(a + 1, b)] for a, b in _ORDERS],
    )


@claim(
    "moments",
    "(4.12), (4.13), (4.15), (4.16), (4.17), (4.22), (4.25)",
    "The moments of the spectral measures",
    r"The Laurent coefficients of a string's $W$ and $Z$ are the moments $\beta_j$ and "
    r"$\gamma_j = \delta_{j0}$ of its spectral measures, and "
    r"$\delta_{ab} = (-1)^b \gamma_{a+b} - \sum_{m=1}^b (-1)^m \beta_{a+m} \beta_{b-m}$, for "
    r"$a, b \le n$.",
    assumes=POSITIVE_STRING,
    largest=3,
    general=_moments_term_by_term,
)
def moments(case: Case) -> Iterator[Obligation]:
    (b_0,), count = case.symbols("b_0"), 2 * case.n + 1
    atoms, unit = string_measure(case, b_0), String.of_spectrum(case.sums, case.n)
    # Shrinking a string multiplies its measure, so this covers every total length.
    string = String(CUBIC, [l / b_0 for l in unit.lengths], [g * b_0**2 for g in unit.masses])
    yield from _LAURENT_SERIES
    series = string.moments(count)
    yield Equal(r"$\beta_j$ and $\gamma_j$", series, moments_of(atoms, count))
    yield Equal(r"$\delta_{ab}$", D.matrix(series, case.n + 1), D.matrix(atoms, case.n + 1))


def _symmetry_term_by_term(case: Case) -> Iterator[Obligation]:
    yield By("moments", r"$W = \sum \beta_j z^{-j}$ and $Z = \sum \gamma_j z^{-j}$")
    yield By(
        "weyl-functions",
        r"$W^*$ and $Z^*$ integrate $-z/(z + x)$ over $\mu$, and $z/(z + x)$ over $\nu$",
    )
    yield Uses(
        None,
        r"The approximation conditions say that $W Q - P$ and $Z Q - \widehat{P}$ have no positive "
        "powers, which with the values at $0$ is (4.19)",
    )
    yield Notation(
        r"Let $S_b = Z^* z^b + W^* \Pi_+ W z^b + \Pi_+ Z z^b$, for the left side "
        r"$W^* + \sum_b q_b S_b$ of the symmetry condition"
    )
    yield Uses(
        None,
        r"A further factor $z$ makes $z^0$ a positive power, so "
        r"$\Pi_+ W z^{b+1} = z (\Pi_+ W z^b + \beta_b)$, likewise for $Z$, and "
        r"$S_{b+1} = z (S_b + W^* \beta_b + \gamma_b)$",
    )
    betas, (z, power) = _generic_moments(case, 3).betas, case.symbols("z Y")
    parts = [positive_part(betas, [0] * b + [1])(z) for b in range(4)]
    yield Tied(
        r"$\Pi_+$ has that recurrence",
        [0, *(z * (part + beta) for part, beta in zip(parts, betas))],
        parts,
    )
    pairs = pairs_of(generic_atoms(case))
    yield Equal(
        r"The sum of $x^{a+1} y^b (-z)^{-a}/(x + y)$ over $a \ge 0$ has that recurrence, for each "
        "kind of pair of atoms",
        [p.share * power * p.y * z / (z + p.x) for p in pairs],
        [z * power * ((p.share - 1) * z / (z + p.x) + p.other_share) for p in pairs],
    )
    yield TERM_BY_TERM
    yield Uses(
        "induction on the second index",
        r"from $S_0 = Z^*$, the coefficient of $(-z)^{-a}$ in the symmetry condition is "
        r"$\sum_b \delta_{ab} q_b - \beta_a$, and there are no positive powers",
    )
    yield By("determinant-d", r"the system has the determinant $\widetilde{U}_k^2/2^k$")
    x, gap = case.symbols("lambda w")
    yield Positive(
        r"The pair weights in $\widetilde{U}_k$, which has terms for $k \le n + 1$",
        [U.pair.at(x, x + gap), U.pair.at(0 * x, x)],
    )
    yield By("string-spectrum", "the atoms are distinct, and their weights positive")
    yield By("approximation", "the second column of $a^{(2k-1)}$ solves the problem")


def _times_series(top: Polynomial, bottom: Polynomial, n: int, k: int) -> list[Element]:
    """The coefficients of z^(k-1), ..., z^(1-k) in a quotient with degrees n + k - 1 and n."""
    shifted = Polynomial([0] * (k - 1) + bottom.coefficients)
    return laurent(top, shifted, n + k - 1, 2 * k - 1)


@claim(
    "linear-system",
    "Theorem 4.8, (4.19), (4.20), (4.21), Theorem 4.13, (4.39)",
    "The approximants are the one solution of a linear system in the moments",
    r"For $k = 1, \dots, n + 1$, polynomials $Q = \sum_{b<k} q_b z^b$, $P$ and $\widehat{P}$ solve "
    r"the approximation problem of a string if and only if $P = 1 + \Pi_+ W Q$, "
    r"$\widehat{P} = \Pi_+ Z Q$ and $\sum_b \delta_{ab} q_b = \beta_a$ for $a < k$. That system is "
    r"nonsingular, so the second column of $a^{(2k-1)}$ is the only solution. Here $\Pi_+$ keeps "
    r"the positive powers of $z$.",
    assumes=POSITIVE_STRING,
    largest=3,
    general=_symmetry_term_by_term,
)
def linear_system(case: Case) -> Iterator[Obligation]:
    string, n = case.string(), case.n
    (phi, slope, curvature), series = string.end, string.moments(2 * n + 1)
    for k in range(1, n + 2):
        q, matrix = symbols(case.ring, "q", k, 0), D.matrix(series, k)
        parts = [positive_part(coefficients, q) for coefficients in series]
        yield Equal(
            rf"For any $Q$ at $k = {k}$, (4.19) holds the positive powers of $W Q$ and $Z Q$, and "
            rf"no others",
            parts,
            [
                Polynomial([0, *_times_series(top * Polynomial(q), phi, n, k)[: k - 1][::-1]])
                for top in (slope, curvature)
            ],
        )
        symmetry = (
            curvature.reflected() * Polynomial(q)
            - slope.reflected() * (1 + parts[0])
            + phi.reflected() * parts[1]
        )
        residuals = [(left - series.beta(a)) * (-1) ** a for a, left in enumerate(apply(matrix, q))]
        yield Equal(
            "The symmetry condition then asks for the system, and for nothing else",
            _times_series(symmetry, phi.reflected(), n, k),
            [0] * (k - 1) + residuals,
        )
        yield Positive(f"$D_{k}$", determinant(matrix))
        yield Equal(
            r"The solution $(Q, P, \widehat{P})$",
            approximants_from_moments(series, k),
            string.approximants(k),
        )
