"""Section 4.4: the solution of the inverse problem."""

from collections.abc import Iterator

from dpsym.algebra.generic import Element, Vector, apply, determinant, product, total
from dpsym.algebra.polynomial import Z
from dpsym.catalogue.claims.cubic_string import end_from_spectrum, liouville_step
from dpsym.catalogue.claims.determinants import all_three
from dpsym.catalogue.claims.spectral_map import spectral_round_trip
from dpsym.catalogue.registry import claim
from dpsym.proof.claim import Case
from dpsym.proof.obligations import Equal, Obligation
from dpsym.theory import strings
from dpsym.theory.equations import DP
from dpsym.theory.moments import D_DOUBLE_PRIME, D_PRIME, Atoms, D
from dpsym.theory.pieces import NamedSums, SumsWithAtom
from dpsym.theory.strings import CUBIC, string_length, string_mass, string_position
from dpsym.theory.sums import Sums, U, V, W


def _tail_and_omega(tilde: Sums, k: int) -> tuple[Element, Element]:
    """(4.41)."""
    return 2 * tilde(V, k - 1) / tilde(U, k), 2 * tilde(U, k - 1) / tilde(U, k)


def _recovered(previous_tail: Element, here: Vector, following: Vector) -> list[Element]:
    """y, l and g at k', from the two quantities of (4.41) at k and k + 1."""
    (tail, omega), (next_tail, next_omega) = here, following
    length = tail - previous_tail
    return [1 - tail, length, 2 * next_omega / ((next_tail - tail) * length * omega)]


def _ratios_at_generic_index(case: Case) -> Iterator[Obligation]:
    yield from all_three(case)
    f = NamedSums(case.ring, None, relative=True)
    # The three determinants of Lemma 4.10, each times 2^k.
    d, *others = f(U, 0) ** 2, 2 * f(U, 0) * f(V, -1), 2 * f(U, 0) * f(U, -1)
    yield Equal("the ratios", [value / d for value in others], _tail_and_omega(f, 0))


@claim(
    "q-coefficients",
    "Theorem 4.13, (4.38), Corollary 4.14, (4.40)",
    "The end coefficients of Q",
    r"$(-1)^{k-1} q_{k-1} = D'_k / D_k = 2 \widetilde{U}_{k-1} / \widetilde{U}_k$ and "
    r"$q_0 = D''_k / D_k = 2 \widetilde{V}_{k-1} / \widetilde{U}_k$.",
    largest=3,
    general=_ratios_at_generic_index,
)
def q_coefficients(case: Case) -> Iterator[Obligation]:
    atoms = Atoms.of_string(case.sums.eigenvalues, case.sums.residues)
    for k in range(1, case.n + 2):
        d, *others = (determinant(kind.matrix(atoms, k)) for kind in (D, D_DOUBLE_PRIME, D_PRIME))
        yield Equal(
            f"the ratios at k = {k}",
            [value / d for value in others],
            _tail_and_omega(atoms.sums, k),
        )


@claim(
    "string-formulas",
    "Theorem 4.16, (4.41), (4.42), Lemma 4.18, (4.43), Remark 4.17",
    "From (4.41) to the string, and on to the peakons",
    r"The quantities (4.41) give both forms of $y_{k'}$, $l_{k'}$ and $g_{k'}$ in (4.42), and the "
    r"Liouville map turns those into (2.49).",
)
def string_formulas(case: Case) -> Iterator[Obligation]:
    f = NamedSums(case.ring, None, relative=True)
    tilde = SumsWithAtom(f)
    y, length, g = (formula(f, 0) for formula in (string_position, string_length, string_mass))
    previous, here, following = (_tail_and_omega(tilde, k) for k in (-1, 0, 1))
    yield Equal("(4.42)", _recovered(previous[0], here, following), [y, length, g])
    with_tildes = [
        2 * tilde(W, -1) / tilde(U, -1) / tilde(U, 0),
        tilde(U, 0) ** 4 / tilde(W, -1) / tilde(W, 0) / 2,
    ]
    yield Equal("its form with tildes", with_tildes, [length, g])
    site = DP.closed_form(f, 0)
    yield Equal("(4.43)", strings.inverse_liouville(CUBIC, y, g), [site.position, DP.speed(site)])
    ends = [
        string_position(NamedSums(case.ring, None), 0),
        string_position(NamedSums(case.ring, 0, True), 1),
    ]
    yield Equal("the ends of the string, at k = 0 and k = n + 1", ends, [1, -1])


@claim(
    "inverse-string",
    "Theorem 4.16, (4.42), Theorem 4.19",
    "Spectral data to the string and back",
    r"The string given by (4.42) has the Weyl functions of the spectral data that it "
    r"was built from.",
    largest=4,
)
def inverse_string(case: Case) -> Iterator[Obligation]:
    f, n = case.sums, case.n
    if n > 3:
        # The same statement, carried to the peakons, where the polynomials are smaller.
        for part in (string_formulas, liouville_step, spectral_round_trip):
            yield from part(case)
        return
    state = end_from_spectrum(case)
    for k in range(1, n + 2):
        state = apply(strings.propagator(CUBIC, -string_length(f, k)), state)
        if k <= n:
            state = apply(strings.jump(CUBIC, -string_mass(f, k), Z), state)
    yield Equal("Phi(1) with every L_k and G_k undone", state, [0, 0, 1])


@claim(
    "string-round-trip",
    "Theorem 4.19, (4.38), (4.41)",
    "The string to its moments and back",
    r"The determinants of a string's moments give $D''_k / D_k = \sum_{i \ge k'} l_i$ and "
    r"$D'_k / D_k = \Omega_k$, for $k = 1, \dots, n + 1$, and so give back the string.",
    largest=5,
)
def string_round_trip(case: Case) -> Iterator[Obligation]:
    string, n = case.string(), case.n
    series = string.moments(2 * n + 1)
    found: list[list[Element]] = [[0, 0]]
    for k in range(1, n + 2):
        d, *others = (determinant(kind.matrix(series, k)) for kind in (D, D_DOUBLE_PRIME, D_PRIME))
        found.append([value / d for value in others])
        lengths, masses = string.lengths[n + 1 - k :], string.masses[n + 1 - k :]
        omega = product([lengths[0], *(g * l**2 / 2 for g, l in zip(masses, lengths[1:]))])
        yield Equal(f"(4.41) at k = {k}", found[k], [total(lengths), omega])
    recovered = [_recovered(found[k - 1][0], found[k], found[k + 1])[1:] for k in case.indices]
    yield Equal("l and g", recovered, list(zip(string.lengths[::-1], string.masses[::-1])))
