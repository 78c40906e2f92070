"""The symmetric functions: Lemma 2.20, and identities for their time derivatives."""

from collections.abc import Iterator
from fractions import Fraction

from dpsym.algebra.generic import pfaffian, product
from dpsym.catalogue import lemmas
from dpsym.catalogue.registry import claim
from dpsym.proof.all_n.double_sums import DoubleSum, DoubleSumsEqual
from dpsym.proof.claim import Case
from dpsym.proof.obligations import Equal, Obligation, Positive, Uses
from dpsym.theory.moments import Atoms
from dpsym.theory.pieces import NamedSums
from dpsym.theory.sums import ExpandedSums, ExplicitSums, Family, U, V, W
from dpsym.theory.weights import DELTA_SQUARED, GAMMA, PSI, splits

POSITIVE_TERMS = Uses(None, "every term of the sums is positive for distinct positive data")


def expansion_of(family: Family) -> tuple[list[DoubleSum], list[DoubleSum]]:
    """W_k by its definition, and the right side of (2.46) before it is grouped by b_I^2 b_J."""
    powers, one = (family.power, family.power + 1), Fraction(1)
    definition = [DoubleSum(one, (0, 0), powers, PSI), DoubleSum(-one, (1, -1), powers, PSI)]
    return definition, [DoubleSum(one, (0, 0), (powers[1],) * 2, DELTA_SQUARED, -1, Fraction(2))]


def positive_for_all(family: Family, n: int | None = None) -> Iterator[Obligation]:
    if family.quadratic:
        yield DoubleSumsEqual(f"${family.stem}_k$ is the sum (2.46)", *expansion_of(family), n)
    yield POSITIVE_TERMS


@claim(
    "subset-products",
    "Definition 2.18",
    "Delta and Gamma of a disjoint union",
    r"For disjoint $I$ and $J$, $\Gamma_{I \cup J} = \Gamma_I \Gamma_J \Gamma_{I,J}$, and likewise "
    r"for $\Delta^2$.",
    largest=12,
)
def subset_products(case: Case) -> Iterator[Obligation]:
    nodes, everything = case.sums.nodes, range(case.n)
    halves = [pair for size in range(case.n + 1) for pair in splits(everything, size)]
    for name, pair in (("Gamma", GAMMA), ("Delta^2", DELTA_SQUARED)):
        parts = [
            product(nodes.inside(pair, i) + nodes.inside(pair, j) + nodes.across(pair, i, j))
            for i, j in halves
        ]
        yield Equal(name, parts, [product(nodes.inside(pair, everything))] * len(parts))


@claim(
    "w-expansion",
    "Lemma 2.20, (2.46), Remark 2.21",
    "W_k as a sum of positive terms",
    r"$U_k V_k - U_{k+1} V_{k-1}$ is the sum over disjoint $I$, $J$ with $|J| = 2m$ and "
    r"$|I| = k - m$ of $2^m b_I^2 b_J \lambda_{I \cup J}$ "
    r"$\Delta_I^4 \Delta_{I,J}^2 / (\Gamma_I \Gamma_{I \cup J})$ "
    r"$\sum \Delta_C^2 \Delta_D^2 \Gamma_C \Gamma_D$, where $(C, D)$ runs over the ordered halves "
    r"of $J$.",
    largest=4,
    general=lambda case: [DoubleSumsEqual("(2.46)", *expansion_of(W))],
)
def w_expansion(case: Case) -> Iterator[Obligation]:
    f = case.sums
    expanded = ExpandedSums(f.eigenvalues, f.residues)
    for k in range(case.n + 1):
        yield Equal(f"W_{k}", f(W, k), expanded(W, k))


@claim(
    "w-positive",
    "Theorem 2.22",
    "U_k, V_k and W_k are positive",
    r"For distinct positive eigenvalues, positive residues and $0 \le k \le n$, all of $U_k$, "
    r"$V_k$ and $W_k$ are positive.",
    largest=4,
    general=lambda case: positive_for_all(W),
)
def w_positive(case: Case) -> Iterator[Obligation]:
    f = ExplicitSums(case.increasing("w"), case.numbered("b"))
    yield Positive(
        "U_k, V_k and W_k", [[f(family, k) for family in (U, V, W)] for k in case.indices]
    )


@claim(
    "hirota-balance",
    "beyond the paper",
    "H(U_k, V_k) = H(U_(k+1), V_(k-1))",
    r"With $H(f, g) = \dot{f} g - f \dot{g}$, $H(U_k, V_k) = H(U_{k+1}, V_{k-1})$.",
    largest=4,
    general=lambda case: [lemmas.balance(NamedSums(case.ring, None, relative=True), U, 0)],
)
def hirota_balance(case: Case) -> Iterator[Obligation]:
    f = case.sums

    def hirota(i: int, j: int) -> object:
        d_u, d_v = (case.ring.derivative(value, f.rates()) for value in (f(U, i), f(V, j)))
        return d_u * f(V, j) - f(U, i) * d_v

    for k in case.indices:
        yield Equal(f"k = {k}", hirota(k, k), hirota(k + 1, k - 1))


@claim(
    "pfaffian",
    "beyond the paper",
    "U_k is a Pfaffian of skew moments",
    r"$U_k$ is the Pfaffian of the $k \times k$ matrix with entries "
    r"$\sum_{p,q} \lambda_p^i \lambda_q^j b_p b_q$ "
    r"$(\lambda_q - \lambda_p) / (\lambda_p + \lambda_q)$, bordered in front by the moments "
    r"when $k$ is odd.",
    largest=5,
)
def pfaffian_form(case: Case) -> Iterator[Obligation]:
    atoms = Atoms(case.sums.eigenvalues, case.sums.residues)
    for k in case.indices:
        yield Equal(f"U_{k}", pfaffian(atoms.skew_matrix(k)), case.sums(U, k))
