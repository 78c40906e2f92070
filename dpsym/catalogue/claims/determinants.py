"""Section 4.3: Heine's formula, its analogues in Lemma 4.10, and a Pfaffian."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from dpsym.algebra.generic import Element, Rows, Vector, determinant, multiply, pfaffian, transpose
from dpsym.catalogue.arguments.atoms import string_measure
from dpsym.catalogue.arguments.transfer import TIED_AT
from dpsym.catalogue.registry import claim
from dpsym.proof.all_n.double_sums import DoubleSum, DoubleSumsEqual
from dpsym.proof.claim import Case
from dpsym.proof.obligations import TERM_BY_TERM, Equal, Obligation, Tied, Uses
from dpsym.theory.moments import D_DOUBLE_PRIME, D_PRIME, Atoms, D, MomentDeterminant
from dpsym.theory.pieces import NamedSums, SumsWithAtom
from dpsym.theory.strings import hankel_determinant
from dpsym.theory.sums import ExplicitSums, Family, U, V, W, hankel
from dpsym.theory.weights import DELTA_SQUARED, PSI

# The powers of lambda in the Hankel determinants that the closed forms of Camassa-Holm use.
_SHIFTS = range(-1, 4)
_BEYOND_THE_RANK = Uses(
    None, "For a larger $k$ both sides are $0$, since the rank is at most the number of atoms"
)


def _measure(sums: ExplicitSums) -> Atoms:
    return Atoms(sums.eigenvalues, sums.residues)


def _vandermonde(atoms: Atoms, k: int, first: int = 0) -> Rows:
    """The rows of b_p x_p^a, for k powers a."""
    data = list(zip(atoms.points, atoms.weights))
    return [[b * x**a for x, b in data] for a in range(first, first + k)]


def _moments_from(atoms: Atoms, shift: int, k: int) -> Vector:
    return [atoms.beta(shift + j) for j in range(2 * k - 1)]


def _heine_by_cauchy_binet(case: Case) -> Iterator[Obligation]:
    atoms, (x, y) = _measure(case.at(3).sums), case.symbols("lambda_i lambda_j")
    plain = [[point**a for a in range(3)] for point in atoms.points]
    yield Tied(
        r"the Hankel matrix is the product of $[b_p \lambda_p^{i+a}]$ and $[\lambda_p^b]$",
        [multiply(_vandermonde(atoms, 3, i), plain) for i in _SHIFTS],
        [[_moments_from(atoms, i, 3)[a : a + 3] for a in range(3)] for i in _SHIFTS],
    )
    yield Uses(
        "the Cauchy-Binet formula and Vandermonde's determinant",
        r"its determinant sums, over $|I| = k$, $b_I \lambda_I^i$ times a squared product over "
        r"pairs",
    )
    yield Equal("The weight of a pair", (y - x) ** 2, hankel(0).pair.at(x, y))


@claim(
    "heine",
    "(4.26)",
    "Heine's formula",
    r"For a measure with $n$ atoms, $\det[\beta_{i+a+b}]_{a,b<k}$ is "
    r"$E^i_k = \sum_{|I|=k} \Delta_I^2 \lambda_I^i b_I$, for every $k$ and every shift $i$.",
    assumes=(),
    largest=3,
    general=_heine_by_cauchy_binet,
)
def heine(case: Case) -> Iterator[Obligation]:
    atoms = _measure(case.sums)
    for k in range(1, case.n + 2):
        moments = _moments_from(atoms, 0, k + 1)
        yield Equal(
            f"$k = {k}$, for $i = 0$ and $i = 1$",
            [hankel_determinant(moments, i, k) for i in (0, 1)],
            [case.sums(hankel(i), k) for i in (0, 1)],
        )
    yield _BEYOND_THE_RANK
    yield Uses(None, r"Any other shift $i$ is the shift $0$ for the weights $b_p \lambda_p^i$")


def descriptions(
    kind: MomentDeterminant, second: Family
) -> tuple[list[DoubleSum], list[DoubleSum]]:
    """The determinant after Cauchy-Binet, and u_k times u or v, over the power of 2."""
    offsets, powers = (0, -kind.bordered), (0, second.power)
    return (
        [DoubleSum(Fraction(1), offsets, kind.powers, DELTA_SQUARED, cross=-1)],
        [DoubleSum(Fraction(2**kind.bordered), offsets, powers, PSI, base=Fraction(1, 2))],
    )


class _Lemma(NamedTuple):
    """The determinant is u_k times the sum `second`, over a power of 2."""

    kind: MomentDeterminant
    second: Family

    def sides(self, atoms: Atoms, k: int) -> tuple[Element, Element]:
        j = k - self.kind.bordered
        value = determinant(self.kind.matrix(atoms, k))
        return value, atoms.sums(U, k) * atoms.sums(self.second, j) / 2**j

    def at_size(self, case: Case) -> Iterator[Obligation]:
        for name, atoms in (
            ("any measure", _measure(case.sums)),
            ("a string's", string_measure(case)),
        ):
            for k in range(1, case.n + 2):
                value, expected = self.sides(atoms, k)
                yield Equal(f"$k = {k}$, for {name}", value, expected)
                yield Equal(
                    "Its Cauchy-Binet expansion", value, self.kind.by_cauchy_binet(atoms, k)
                )
        yield _BEYOND_THE_RANK

    def _as_a_product(self, atoms: Atoms, k: int) -> Rows:
        """The border is the column of the Cauchy matrix for a further point y = 0."""
        columns = _vandermonde(atoms, k - self.kind.bordered, self.kind.first)
        points = atoms.points
        if self.kind.bordered:
            points = [0, *points]
            columns = [[1, *[0] * len(atoms.points)], *([0, *column] for column in columns)]
        cauchy = [[1 / (x + y) for y in points] for x in atoms.points]
        return multiply(_vandermonde(atoms, k, 1), cauchy, transpose(columns))

    def for_every_size(self, case: Case) -> Iterator[Obligation]:
        kind, atoms = self.kind, _measure(case.at(TIED_AT).sums)
        yield Tied(
            r"the matrix is $[1/(\lambda_p + \lambda_q)]$ between two weighted Vandermonde "
            r"matrices",
            self._as_a_product(atoms, 3),
            kind.matrix(atoms, 3),
        )
        yield Uses(
            "the Cauchy-Binet formula and the determinants of Vandermonde and Cauchy",
            "the determinant is a sum over two subsets $A$ and $B$ of the atoms",
        )
        yield DoubleSumsEqual(
            "The determinant",
            *descriptions(kind, self.second),
            lambda sums, k: self.sides(_measure(sums), k),
        )
        yield Uses(None, "Both sides are continuous as one atom moves to $0$")


for _id, _number, _lemma, _formula, _tex in (
    ("d", "4.30", _Lemma(D, U), "D_k = u_k^2 / 2^k", "D_k = u_k^2 / 2^k"),
    (
        "dp",
        "4.31",
        _Lemma(D_PRIME, U),
        "D'_k = u_k u_(k-1) / 2^(k-1)",
        "D'_k = u_k u_{k-1} / 2^{k-1}",
    ),
    (
        "dpp",
        "4.32",
        _Lemma(D_DOUBLE_PRIME, V),
        "D''_k = u_k v_(k-1) / 2^(k-1)",
        "D''_k = u_k v_{k-1} / 2^{k-1}",
    ),
):
    claim(
        f"determinant-{_id}",
        f"Lemma 4.10, ({_number}), Lemma 4.11, (4.36)",
        _formula,
        rf"For every $k \ge 1$, ${_tex}$, for a measure with $n$ atoms, and with one more at $0$.",
        assumes=(),
        largest=3,
        general=_lemma.for_every_size,
    )(_lemma.at_size)


def _tilde_at_generic_index(case: Case) -> Iterator[Obligation]:
    f, (x,) = NamedSums(case.ring, None, relative=True), case.symbols("lambda_i")
    tilde, small = SumsWithAtom(f), case.at(TIED_AT)
    yield Equal(r"The weight of the atom at $0$ with $\lambda_i$", PSI.at(x, 0 * x), x**PSI.degree)
    yield TERM_BY_TERM
    indices = [(family, k) for family in (U, V, W) for k in range(TIED_AT + 2)]
    yield Tied(
        "a sum is its subsets without that atom, plus those with it",
        [SumsWithAtom(small.sums)(*index) for index in indices],
        [string_measure(small).sums(*index) for index in indices],
    )
    yield Equal(
        "(4.37)", [tilde(family, 0) for family in (U, V, W)], [f(U, 0) + f(V, -1), f(V, 0), f(W, 0)]
    )


@claim(
    "tilde-functions",
    "Lemma 4.12, (4.37)",
    "The symmetric functions with the atom at 0",
    r"With $\lambda_0 = 0$ and $b_0 = 1$, $\widetilde{U}_k = U_k + V_{k-1}$, "
    r"$\widetilde{V}_k = V_k$ and $\widetilde{W}_k = W_k$.",
    assumes=(),
    largest=3,
    general=_tilde_at_generic_index,
)
def tilde_functions(case: Case) -> Iterator[Obligation]:
    f, tilde = case.sums, string_measure(case).sums
    for k in range(case.n + 2):
        yield Equal(
            f"$k = {k}$",
            [tilde(family, k) for family in (U, V, W)],
            [f(U, k) + f(V, k - 1), f(V, k), f(W, k)],
        )


def _schur_weight(x: Element, y: Element) -> Element:
    return (y - x) / (x + y)


def _by_minor_summation(case: Case) -> Iterator[Obligation]:
    atoms, (x, y) = _measure(case.at(3).sums), case.symbols("lambda_p lambda_q")
    # The border belongs to a further point at 0, which comes first and is in every subset.
    rows: Rows = [[1, 0, 0, 0], *([0, *row] for row in _vandermonde(atoms, 3))]
    points = list(enumerate([0, *atoms.points]))
    schur = [[0 if p == q else _schur_weight(u, v) for q, v in points] for p, u in points]
    bordered = multiply(rows, schur, transpose(rows))
    yield Tied(
        r"the matrix is $T S T^t$, with $T = [b_p \lambda_p^i]$ and "
        r"$S = [(\lambda_q - \lambda_p)/(\lambda_p + \lambda_q)]$",
        [[row[1:3] for row in bordered[1:3]], bordered],
        [atoms.skew_matrix(2), atoms.skew_matrix(3)],
    )
    yield Uses(
        "the minor summation formula, Schur's Pfaffian and Vandermonde's determinant",
        "its Pfaffian sums, over $|I| = k$, $b_I$ times two products over the pairs in $I$",
    )
    yield Equal(
        "The weight of a pair, and that of the border",
        [(y - x) * _schur_weight(x, y), _schur_weight(0, y)],
        [U.pair.at(x, y), 1],
    )


@claim(
    "pfaffian",
    "beyond the paper",
    "U_k is a Pfaffian of skew moments",
    r"$U_k$ is the Pfaffian of the $k \times k$ matrix with entries "
    r"$\sum_{p,q} \lambda_p^i \lambda_q^j b_p b_q$ "
    r"$(\lambda_q - \lambda_p) / (\lambda_p + \lambda_q)$, bordered in front by the moments "
    r"when $k$ is odd.",
    assumes=(),
    largest=3,
    general=_by_minor_summation,
)
def pfaffian_form(case: Case) -> Iterator[Obligation]:
    atoms = _measure(case.sums)
    for k in range(1, case.n + 2):
        matrix = atoms.skew_matrix(k)
        yield Equal("The matrix is skew", matrix, [[-e for e in row] for row in transpose(matrix)])
        yield Equal(f"$U_{k}$", pfaffian(matrix), case.sums(U, k))
    yield _BEYOND_THE_RANK
