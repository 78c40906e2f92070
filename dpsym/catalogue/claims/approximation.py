"""Sections 4.1 and 4.2: the partial products and the approximation problem."""

from collections.abc import Iterator

from dpsym.algebra.generic import (
    apply,
    determinant,
    identity_matrix,
    multiply,
    product,
    total,
    transpose,
)
from dpsym.algebra.polynomial import laurent
from dpsym.catalogue.claims.cubic_string import end_from_spectrum, string_matrices
from dpsym.catalogue.claims.wavefunction import BY_INDUCTION
from dpsym.catalogue.registry import claim
from dpsym.proof.claim import Case
from dpsym.proof.obligations import Equal, NonZero, Obligation
from dpsym.theory.moments import Atoms, D, Moments, approximants_from_moments
from dpsym.theory.strings import CUBIC, J, propagator


@claim(
    "partial-inverse",
    "Lemma 4.2, (4.2), Theorem 4.4",
    "The determinant and the inverse of a(z)",
    r"Each $a = a^{(j)}(z)$ has determinant $1$, and $(a^{-1})^t = J a(-z) J$. So its $2 \times 2$ "
    r"minors have no higher degree than its entries.",
    largest=4,
    general=lambda case: [*string_matrices(case), BY_INDUCTION],
)
def partial_inverse(case: Case) -> Iterator[Obligation]:
    for j in range(1, 2 * case.n + 2):
        a = case.string().partial_product(j)
        mirrored = [[entry.reflected() for entry in row] for row in a]
        yield Equal(f"det a^({j})", determinant(a), 1)
        yield Equal(
            f"the inverse of a^({j})",
            multiply(transpose(a), J, mirrored, J),
            identity_matrix(CUBIC),
        )


@claim(
    "partial-products",
    "Lemma 4.2, (4.1), (4.3), (4.4), (4.5), (4.6), (4.7), (4.8)",
    "The entries of a(z)",
    r"$\Phi(1) = a^{(2k)} \Phi(y_{k'}-)$. The columns of $a^{(2k)}$ have degrees at most $k$, "
    r"$k-1$, $k-1$, "
    r"the last two are those of $a^{(2k-1)}$, and $a_{12}$ has the end coefficients (4.3).",
    largest=10,
)
def partial_products(case: Case) -> Iterator[Obligation]:
    string = case.string()
    for k in case.indices:
        first = case.n + 1 - k
        a, odd = string.partial_product(2 * k), string.partial_product(2 * k - 1)
        yield Equal(f"(4.1) at k = {k}", apply(a, string.before(first)), string.end)
        yield Equal("the last two columns", [row[1:] for row in a], [row[1:] for row in odd])
        yield Equal(
            "higher powers",
            [[p.right_shift(k + (j == 0)) for j, p in enumerate(row)] for row in a],
            0,
        )
        yield NonZero("the leading coefficients", [[row[0][k], row[2][k - 1]] for row in a[:2]])
        pairs = zip(string.masses[first:], string.lengths[first + 1 :])
        yield Equal(
            "(4.3)",
            a[0][1][k - 1],
            product([string.lengths[first], *(-g * l**2 / 2 for g, l in pairs)]),
        )
        yield Equal(
            "a(0)",
            [[p[0] for p in row] for row in a],
            propagator(CUBIC, total(string.lengths[first:])),
        )


@claim(
    "approximation",
    "Theorem 4.3, (4.9), Theorem 4.4, (4.11), Definition 4.5, Remark 4.9",
    "The columns of a(z) approximate the Weyl functions",
    r"With $(Q, P, \widehat{P})$ the second column of $a^{(2k)}$, both $W - P/Q$ and "
    r"$Z - \widehat{P}/Q$ are $O(z^{1-k})$, and $Z^* Q + W^* P + \widehat{P} = O(z^{-k})$. The "
    r"first column approximates to $O(z^{-k})$.",
    largest=7,
)
def approximation(case: Case) -> Iterator[Obligation]:
    string, n = case.string(), case.n
    end = string.end
    for k in case.indices:
        first, second, _ = transpose(string.partial_product(2 * k))
        yield NonZero(
            f"the leading coefficients at k = {k}", [end[0][n], first[0][k], second[0][k - 1]]
        )
        errors = [
            end[i] * column[0] - end[0] * column[i] for column in (second, first) for i in (1, 2)
        ]
        yield Equal(
            "powers above z^n in the errors' numerators", [e.right_shift(n + 1) for e in errors], 0
        )
        symmetry = total(p.reflected() * q for p, q in zip(apply(J, end), second))
        yield Equal(
            "powers above z^(n-k) in the symmetry condition", symmetry.right_shift(n - k + 1), 0
        )


@claim(
    "moments",
    "(4.12), (4.13), (4.15), (4.16), (4.17), (4.22), (4.25)",
    "The moments of the spectral measures",
    r"The Laurent coefficients of $W$ and $Z$ are $\beta_j$ and $\gamma_j = \delta_{j0}$, and "
    r"$\delta_{ab} = (-1)^b \gamma_{a+b} - \sum_{m=1}^b (-1)^m \beta_{a+m} \beta_{b-m}$, for "
    r"$a, b \le n$.",
    largest=6,
)
def moments(case: Case) -> Iterator[Obligation]:
    f, n = case.sums, case.n
    atoms = Atoms.of_string(f.eigenvalues, f.residues)
    phi, *others = end_from_spectrum(case)
    series = Moments(*(laurent(top, phi, n, 2 * n + 1) for top in others))
    orders = range(2 * n + 1)
    yield Equal(
        "beta_j and gamma_j",
        list(series),
        [[*map(atoms.beta, orders)], [*map(atoms.gamma, orders)]],
    )
    yield Equal("delta_ab", D.matrix(series, n + 1), D.matrix(atoms, n + 1))


@claim(
    "linear-system",
    "Theorem 4.8, (4.19), (4.20), (4.21), Theorem 4.13, (4.39)",
    "The approximants are the one solution of a linear system in the moments",
    r"The system $\sum_b \delta_{ab} q_b = \beta_a$ is nonsingular. Its solution $Q$, with "
    r"$P = 1 + \Pi_+ W Q$ and $\widehat{P} = \Pi_+ Z Q$, is the second column of $a^{(2k)}$.",
    largest=6,
)
def linear_system(case: Case) -> Iterator[Obligation]:
    string = case.string()
    for k in case.indices:
        series = string.moments(2 * k)
        yield NonZero(f"D_{k}", determinant(D.matrix(series, k)))
        yield Equal(
            f"(Q, P, P-hat) at k = {k}",
            approximants_from_moments(series, k),
            string.approximants(k),
        )
