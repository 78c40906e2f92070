"""Definitions 2.18 and 2.19: the builders give the products and sums that the paper defines."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from itertools import product as pairs_of
from typing import NamedTuple

from dpsym.algebra.generic import Element, product, total
from dpsym.catalogue.registry import claim
from dpsym.proof.claim import Case
from dpsym.proof.obligations import TERM_BY_TERM, By, Equal, Obligation, Tied, Uses
from dpsym.theory.equations import DP
from dpsym.theory.pieces import NamedSums, Piece
from dpsym.theory.sums import Family, T, U, V, W, Z, hankel
from dpsym.theory.weights import DELTA, DELTA_SQUARED, GAMMA, Pair, splits

BY_DEFINITIONS = By("sum-definitions", "the sums, built or named, are those that are defined", DP)


def _pair_by_pair(case: Case) -> Iterator[Obligation]:
    x, y = case.symbols("lambda_i lambda_j")
    yield Equal(
        r"A pair gives $\Gamma$ the factor $\lambda_i + \lambda_j$, and $\Delta^2$ the factor "
        r"$(\lambda_i - \lambda_j)^2$, whichever comes first",
        [[GAMMA.at(*pair), DELTA_SQUARED.at(*pair)] for pair in ((x, y), (y, x))],
        [[x + y, (x - y) ** 2]] * 2,
    )
    yield Uses(None, r"Each pair in $I \cup J$ lies in $I$, or in $J$, or has one member in each")


@claim(
    "subset-products",
    "Definition 2.18",
    "Delta and Gamma of a disjoint union",
    r"For disjoint $I$ and $J$, $\Gamma_{I \cup J} = \Gamma_I \Gamma_J \Gamma_{I,J}$, and likewise "
    r"for $\Delta^2$.",
    largest=4,
    tied_up_to=4,
    general=_pair_by_pair,
)
def subset_products(case: Case) -> Iterator[Obligation]:
    nodes, x, everything = case.sums.nodes, case.sums.eigenvalues, range(case.n)
    halves = [pair for size in range(case.n + 1) for pair in splits(everything, size)]
    for name, pair in ((r"\Gamma", GAMMA), (r"\Delta^2", DELTA_SQUARED)):
        parts = [
            product(nodes.inside(pair, i) + nodes.inside(pair, j) + nodes.across(pair, i, j))
            for i, j in halves
        ]
        whole = product(nodes.inside(pair, everything))
        yield Equal(f"${name}$, for each split of the indices", parts, [whole] * len(parts))
    yield Tied(
        r"the factors of $\Delta_I$ and $\Delta_{I,J}$, with their signs",
        [[x[a] - x[b] for a, b in (*combinations(i, 2), *pairs_of(i, j))] for i, j in halves],
        [nodes.inside(DELTA, i) + nodes.across(DELTA, i, j) for i, j in halves],
    )
    yield Tied("a pair with no weight gives $1$", 1, Pair().at(*case.at(2).sums.eigenvalues))
    odd = DELTA_SQUARED.times(Pair(1, 2))
    yield Tied(
        r"the factors of $\Delta^3 \Gamma^2$, in both orders",
        [(a - b) ** 3 * (a + b) ** 2 for order in (x, x[::-1]) for a, b in combinations(order, 2)],
        nodes.inside(odd, everything) + nodes.inside(odd, everything[::-1]),
    )


class _Definition(NamedTuple):
    """A sum of lambda_I^power b_I Delta_I^2, over Gamma_I or not, and its printed name."""

    family: Family
    name: str
    power: int
    over_gamma: bool

    def term(self, members: Sequence[tuple[Element, Element]]) -> Element:
        """For the subset with these eigenvalues and residues."""
        pairs = [(x, y) for (x, _), (y, _) in combinations(members, 2)]
        weights = ((x - y) ** 2 / (x + y if self.over_gamma else 1) for x, y in pairs)
        return product([*weights, *(x**self.power * b for x, b in members)])

    def value(self, case: Case, k: int) -> Element:
        data = zip(case.sums.eigenvalues, case.sums.residues)
        return total(map(self.term, combinations(data, k) if k >= 0 else ()))


_DEFINITIONS = (
    _Definition(T.linear(-1), "Fm2", -2, over_gamma=True),
    _Definition(T, "T", -1, over_gamma=True),
    _Definition(U, "U", 0, over_gamma=True),
    _Definition(V, "V", 1, over_gamma=True),
    _Definition(V.linear(1), "F2", 2, over_gamma=True),
    *(_Definition(hankel(power), f"E{power}", power, over_gamma=False) for power in range(3)),
)


def _one_term(case: Case) -> Iterator[Obligation]:
    f = case.at(2).sums
    yield Equal(
        "The factors that two members of $I$, and the pair of them, give to each sum",
        [f.term(each.family, (0, 1)) for each in _DEFINITIONS],
        [each.term([*zip(f.eigenvalues, f.residues)]) for each in _DEFINITIONS],
    )
    yield TERM_BY_TERM


def _by_name(case: Case) -> Iterator[Obligation]:
    """Formulas are printed, and proved at a generic k, in names that stand for the sums."""
    ring, f, indices = case.ring, case.sums, range(-1, case.n + 2)
    generic, named = NamedSums(ring, None, True, name_quadratics=True), NamedSums(ring, case.n)
    names = {each.family: each.name for each in _DEFINITIONS} | {W: "W", Z: "Z"}
    yield Tied(
        "each sum is printed under its own name",
        [[ring.symbol(f"{name}_k"), ring.symbol(f"{name}_(k-1)")] for name in names.values()],
        [[generic(family, 0), generic(family, -1)] for family in names],
    )
    last, n = NamedSums(ring, case.n, name_quadratics=True), case.n
    yield Tied(
        "$W_n$ is printed as $U_n V_n$, and $Z_n$ by name, so that Novikov's $m_1$ keeps its sign",
        [ring.symbol(f"U_{n}") * ring.symbol(f"V_{n}"), *[ring.symbol(f"Z_{n}")] * 2],
        [last(W, n), last(Z, n), last.variable(Piece(Z, n))],
    )

    def written_out(formula: Element) -> Element:
        for variable, piece in named.pieces.items():
            formula = ring.substitute(formula, variable, piece.explicit(f, ring))
        return formula

    yield Tied(
        "the names stand for the sums",
        [written_out(named(U, k)) for k in indices],
        [f(U, k) for k in indices],
    )
    rate = ring.derivative(f(W, 1), f.rates())
    by_name = [named.by_definition(Piece(W, 1, order)) for order in range(3)]
    yield Tied(
        "so do the names of their time derivatives",
        [*map(written_out, by_name)],
        [f(W, 1), rate, ring.derivative(rate, f.rates())],
    )


@claim(
    "sum-definitions",
    "Definition 2.19, (2.44), (2.45)",
    "The sums that are built and printed are those that are defined",
    r"$U_k$ is the sum over $|I| = k$ of $b_I \Delta_I^2 / \Gamma_I$. With $\lambda_I^a b_I$ for "
    r"$b_I$ it is $F^{[a]}_k$, so that $T_k = F^{[-1]}_k$ and $V_k = F^{[1]}_k$, and without "
    r"$\Gamma_I$ that is $E^{[a]}_k$. Also $W_k = U_k V_k - U_{k+1} V_{k-1}$ and "
    r"$Z_k = T_k U_k - T_{k+1} U_{k-1}$.",
    largest=3,
    general=_one_term,
)
def sum_definitions(case: Case) -> Iterator[Obligation]:
    f, indices = case.sums, range(-1, case.n + 2)
    yield Equal(
        "The sums over subsets",
        [[f(each.family, k) for k in indices] for each in _DEFINITIONS],
        [[each.value(case, k) for k in indices] for each in _DEFINITIONS],
    )
    for family, low, high in ((W, U, V), (Z, T, U)):
        yield Equal(
            f"${family.stem}_k$",
            [f(family, k) for k in indices],
            [f(low, k) * f(high, k) - f(low, k + 1) * f(high, k - 1) for k in indices],
        )
    yield from _by_name(case)
