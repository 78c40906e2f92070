"""The symmetric functions: Lemma 2.20, and an identity for their time derivatives."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial

from dpsym.algebra.generic import Element, Vector
from dpsym.catalogue.assumptions import SPECTRAL_DATA
from dpsym.catalogue.claims.definitions import BY_DEFINITIONS
from dpsym.catalogue.registry import claim
from dpsym.proof.all_n.double_sums import DoubleSum, DoubleSumsEqual
from dpsym.proof.claim import Case
from dpsym.proof.obligations import TERM_BY_TERM, By, Equal, Notation, Obligation, Positive, Uses
from dpsym.search.identities import SumsEqual
from dpsym.theory.equations import DP, EQUATIONS
from dpsym.theory.pieces import NamedSums
from dpsym.theory.sums import ExpandedSums, ExplicitSums, Family, Sums, U, V, W, Z
from dpsym.theory.weights import CAUCHY, DELTA_SQUARED, PSI


def expansion_of(family: Family) -> tuple[list[DoubleSum], list[DoubleSum]]:
    """W_k by its definition, and the right side of (2.46) before it is grouped by b_I^2 b_J."""
    powers, one = (family.power, family.power + 1), Fraction(1)
    definition = [DoubleSum(one, (0, 0), powers, PSI), DoubleSum(-one, (1, -1), powers, PSI)]
    return definition, [DoubleSum(one, (0, 0), (powers[1],) * 2, DELTA_SQUARED, -1, Fraction(2))]


def both_forms(family: Family, f: ExplicitSums, k: int) -> Vector:
    """W_k or Z_k by its definition, and by (2.46)."""
    return f(family, k), ExpandedSums(f.eigenvalues, f.residues)(family, k)


def _expansion_by_induction(case: Case) -> Iterator[Obligation]:
    yield BY_DEFINITIONS
    yield Notation(
        r"Consider the sum over all $A$ and $B$ of size $k$ of "
        r"$2^k b_A b_B \lambda_A \lambda_B \Delta_A^2 \Delta_B^2$, over the product of "
        r"$\lambda_i + \lambda_j$ for $i \in A$ and $j \in B$. Write $A = I \cup C$, $B = I \cup D$"
    )
    (x, y), (_, (term,)) = case.symbols("lambda_i lambda_j"), expansion_of(W)
    inside, cross, (p, q) = term.inside.at(x, y), (x + y) ** term.cross, term.powers
    yield Equal(
        r"As in (2.46), each $i \in I$ gives it $\lambda_i$, and each member of $C$ with one of "
        r"$D$ gives $2 \lambda_i \lambda_j$",
        [x ** (p + q) * (2 * x) ** term.cross * int(term.base), x**p * y**q * int(term.base)],
        [x, 2 * x * y],
    )
    yield Equal(
        "The pairs in $I$, from $I$ to $J$, in $C$ or $D$, and from $C$ to $D$ give the factors "
        "of (2.46) too",
        [(inside * cross) ** 2, inside * cross, inside, cross],
        [(x - y) ** 4 / (x + y) ** 2, (x - y) ** 2 / (x + y), (x - y) ** 2, 1 / (x + y)],
    )
    yield TERM_BY_TERM
    for family in (W, Z):
        label = f"(2.46) for ${family.stem}_k$"
        yield DoubleSumsEqual(label, *expansion_of(family), partial(both_forms, family))


@claim(
    "w-expansion",
    "Lemma 2.20, (2.46), Remark 2.21",
    "W_k as a sum of positive terms",
    r"$W_k = U_k V_k - U_{k+1} V_{k-1}$ is the sum over disjoint $I$, $J$ with $|J| = 2m$ and "
    r"$|I| = k - m$ of $2^m b_I^2 b_J \lambda_{I \cup J}$ "
    r"$\Delta_I^4 \Delta_{I,J}^2 / (\Gamma_I \Gamma_{I \cup J})$ "
    r"$\sum \Delta_C^2 \Delta_D^2 \Gamma_C \Gamma_D$, where $(C, D)$ runs over the ordered halves "
    r"of $J$. Novikov's $Z_k$ is the same with $b_i / \lambda_i$ for $b_i$.",
    largest=4,
    # Four is the least size with a term in which m = 2.
    tied_up_to=4,
    general=_expansion_by_induction,
)
def w_expansion(case: Case) -> Iterator[Obligation]:
    yield BY_DEFINITIONS
    for k in range(-1, case.n + 2):
        for family in (W, Z):
            yield Equal(f"${family.stem}_{{{k}}}$", *both_forms(family, case.sums, k))


def _positive_factors(case: Case) -> Iterator[Obligation]:
    yield BY_DEFINITIONS
    families, (x, w) = case.equation.families, case.symbols("lambda_i w")
    pairs = [family.pair for family in families]
    if any(family.quadratic for family in families):
        yield By("w-expansion", "$W_k$ and $Z_k$ are sums without subtraction", equation=DP)
        pairs += [DELTA_SQUARED, CAUCHY]
    yield Positive(
        r"The pair weights in the sums, for $\lambda_j = \lambda_i + w$ and in either order",
        [[pair.at(x, x + w), pair.at(x + w, x)] for pair in pairs],
    )
    yield Uses(
        None,
        r"Each term is a product of such weights, of residues and of powers of eigenvalues, and "
        r"for $0 \le k \le n$ there is a term",
    )


@claim(
    "w-positive",
    "Theorem 2.22",
    "U_k, V_k and W_k are positive",
    r"For distinct positive eigenvalues, positive residues and $0 \le k \le n$, all of $U_k$, "
    r"$V_k$ and $W_k$ are positive. So are their relatives with other powers of $\lambda_I$, and "
    r"the sums in the closed forms of the other equations.",
    assumes=SPECTRAL_DATA,
    largest=3,
    general=_positive_factors,
    equations=EQUATIONS,
)
def w_positive(case: Case) -> Iterator[Obligation]:
    yield BY_DEFINITIONS
    f, families = ExplicitSums(case.increasing("w"), case.numbered("b")), case.equation.families
    yield Positive(
        r"The sums in the closed forms, where $\lambda_k = w_1 + \dots + w_k$",
        [[f(family, k) for family in families] for k in range(case.n + 1)],
    )
    yield Uses(None, r"The positive residues $\lambda_i^a b_i$ give any other power of $\lambda_I$")


def _balance(f: Sums, ddt: Callable[[Element], Element], k: int) -> tuple[Element, Element]:
    def hirota(first: Element, second: Element) -> Element:
        return ddt(first) * second - first * ddt(second)

    return hirota(f(U, k), f(V, k)), hirota(f(U, k + 1), f(V, k - 1))


def _balance_at_generic_index(case: Case) -> Iterator[Obligation]:
    yield BY_DEFINITIONS
    f = NamedSums(case.ring, None, relative=True)
    yield SumsEqual("The balance", *_balance(f, f.ddt, 0), f)


@claim(
    "hirota-balance",
    "beyond the paper",
    "A bilinear identity for the time derivatives of U and V",
    r"With $H(f, g) = \dot{f} g - f \dot{g}$, $H(U_k, V_k) = H(U_{k+1}, V_{k-1})$.",
    largest=3,
    general=_balance_at_generic_index,
)
def hirota_balance(case: Case) -> Iterator[Obligation]:
    yield BY_DEFINITIONS
    f = case.sums
    for k in case.indices:
        sides = _balance(f, lambda value: case.ring.derivative(value, f.rates()), k)
        yield Equal(f"The balance for $k = {k}$", *sides)
