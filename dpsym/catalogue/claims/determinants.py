"""Section 4.3: Heine's formula, and its analogues in Lemma 4.10."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from dpsym.algebra.generic import determinant
from dpsym.catalogue.registry import claim
from dpsym.proof.all_n.double_sums import DoubleSum, DoubleSumsEqual
from dpsym.proof.all_n.splits import LARGEST_EXPANDED
from dpsym.proof.claim import Case
from dpsym.proof.obligations import Equal, Obligation, Uses
from dpsym.theory.moments import D_DOUBLE_PRIME, D_PRIME, Atoms, D, MomentDeterminant
from dpsym.theory.pieces import NamedSums, SumsWithAtom
from dpsym.theory.strings import hankel_determinant
from dpsym.theory.sums import Family, U, V, W, hankel
from dpsym.theory.weights import DELTA_SQUARED, PSI

# Up to this n the determinants are expanded from their entries.
_LARGEST_FROM_ENTRIES = 3


@claim(
    "heine",
    "(4.26)",
    "Heine's formula",
    r"For a measure with $n$ atoms, $\det[\beta_{a+b}]_{a,b<k} = \sum_{|I|=k} \Delta_I^2 b_I$, "
    r"for every $k$.",
    largest=6,
)
def heine(case: Case) -> Iterator[Obligation]:
    atoms = Atoms(case.sums.eigenvalues, case.sums.residues)
    moments = [atoms.beta(j) for j in range(2 * case.n + 1)]
    for k in range(1, case.n + 2):
        yield Equal(f"k = {k}", hankel_determinant(moments, 0, k), case.sums(hankel(0), k))


def descriptions(
    kind: MomentDeterminant, second: Family
) -> tuple[list[DoubleSum], list[DoubleSum]]:
    """The determinant after Cauchy-Binet, and u_k times u or v, over the power of 2."""
    offsets = (0, -kind.bordered)
    expansion = DoubleSum(Fraction(1), offsets, kind.powers, DELTA_SQUARED, cross=-1)
    return [expansion], [
        DoubleSum(Fraction(2**kind.bordered), offsets, (0, second.power), PSI, base=Fraction(1, 2))
    ]


def _by_cauchy_binet(
    kind: MomentDeterminant, second: Family, atoms: int | None
) -> Iterator[Obligation]:
    yield Uses(
        "the Cauchy-Binet formula and the determinants of Vandermonde and Cauchy",
        "the determinant is a sum over two subsets A and B of the atoms",
    )
    yield DoubleSumsEqual("the determinant", *descriptions(kind, second), atoms)


def all_three(case: Case) -> Iterator[Obligation]:
    for kind, second in ((D, U), (D_PRIME, U), (D_DOUBLE_PRIME, V)):
        yield from _by_cauchy_binet(kind, second, None)


def _determinant_at(kind: MomentDeterminant, second: Family, case: Case) -> Iterator[Obligation]:
    if case.n > _LARGEST_FROM_ENTRIES:
        # One more atom, set to 0, gives the string's measure.
        yield from _by_cauchy_binet(kind, second, case.n + 1)
        return
    data = case.sums.eigenvalues, case.sums.residues
    for name, atoms in (
        ("any measure", Atoms(*data)),
        ("the string's measure", Atoms.of_string(*data)),
    ):
        for k in range(1, len(atoms.points) + 1):
            j = k - kind.bordered
            value = determinant(kind.matrix(atoms, k))
            yield Equal(
                f"k = {k}, for {name}", value, atoms.sums(U, k) * atoms.sums(second, j) / 2**j
            )
            yield Equal("its Cauchy-Binet expansion", value, kind.by_cauchy_binet(atoms, k))


for _id, _number, _kind, _second, _formula, _tex in (
    ("d", "4.30", D, U, "D_k = u_k^2 / 2^k", "D_k = u_k^2 / 2^k"),
    ("dp", "4.31", D_PRIME, U, "D'_k = u_k u_(k-1) / 2^(k-1)", "D'_k = u_k u_{k-1} / 2^{k-1}"),
    (
        "dpp",
        "4.32",
        D_DOUBLE_PRIME,
        V,
        "D''_k = u_k v_(k-1) / 2^(k-1)",
        "D''_k = u_k v_{k-1} / 2^{k-1}",
    ),
):
    claim(
        f"determinant-{_id}",
        f"Lemma 4.10, ({_number}), Lemma 4.11, (4.36)",
        _formula,
        rf"For every $k \ge 1$, ${_tex}$, for a measure with $n$ atoms, and with one more at $0$.",
        largest=LARGEST_EXPANDED - 1,
        general=partial(
            lambda kind, second, case: _by_cauchy_binet(kind, second, None), _kind, _second
        ),
    )(partial(_determinant_at, _kind, _second))


def _tilde_at_generic_index(case: Case) -> Iterator[Obligation]:
    f, (x,) = NamedSums(case.ring, None, relative=True), case.symbols("lambda_i")
    tilde = SumsWithAtom(f)
    yield Equal("the weight of the atom with another eigenvalue", PSI.at(x, 0 * x), x**PSI.degree)
    yield Equal(
        "(4.37)", [tilde(family, 0) for family in (U, V, W)], [f(U, 0) + f(V, -1), f(V, 0), f(W, 0)]
    )


@claim(
    "tilde-functions",
    "Lemma 4.12, (4.37)",
    "The symmetric functions with the atom at 0",
    r"With $\lambda_0 = 0$ and $b_0 = 1$, $\widetilde{U}_k = U_k + V_{k-1}$, "
    r"$\widetilde{V}_k = V_k$ and $\widetilde{W}_k = W_k$.",
    largest=4,
    general=_tilde_at_generic_index,
)
def tilde_functions(case: Case) -> Iterator[Obligation]:
    f = case.sums
    tilde = Atoms.of_string(f.eigenvalues, f.residues).sums
    for k in range(case.n + 2):
        yield Equal(
            f"k = {k}",
            [tilde(family, k) for family in (U, V, W)],
            [f(U, k) + f(V, k - 1), f(V, k), f(W, k)],
        )
