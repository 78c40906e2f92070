"""Sections 2.7 and 2.8: the spectral data, their evolution, and the two round trips."""

from collections.abc import Callable, Iterator
from itertools import pairwise

from dpsym.algebra.generic import Element, Vector, apply, identity_matrix, total
from dpsym.algebra.polynomial import Polynomial, Z
from dpsym.catalogue.arguments.peakons import (
    CLOSED_FORMS_ARE_PURE,
    peakon_round_trip_for_every_n,
    positive_spectrum_for_every_n,
    spectral_round_trip_for_every_n,
)
from dpsym.catalogue.assumptions import PURE, SPECTRAL_DATA
from dpsym.catalogue.claims.wavefunction import BY_TRANSFER_MATRIX, elementary_symmetric
from dpsym.catalogue.registry import claim
from dpsym.proof.claim import Case
from dpsym.proof.obligations import BY_INDUCTION, By, Equal, Obligation, Positive, Uses
from dpsym.theory import waves
from dpsym.theory.equations import DP, EQUATIONS, NOVIKOV, Equation
from dpsym.theory.moments import Atoms
from dpsym.theory.motion import closed_form

_BY_POSITIVE_SPECTRUM = By(
    "positive-spectrum",
    r"$A$ has $n$ simple positive zeros $\lambda_k$, and the residues $b_k$ are positive",
)


def by_stieltjes(
    label: str,
    top: Polynomial,
    bottom: Polynomial,
    n: int,
    in_positive_variables: Callable[[Element], Element] = lambda term: term,
) -> Iterator[Obligation]:
    """Routh's scheme gives the c_j in top/bottom = c_1/(1 + c_2 z/(1 + c_3 z/(1 + ...)))."""
    terms, higher_powers = [], bottom.right_shift(n + 1)
    for _ in range(2 * n):
        terms.append(top[0] / bottom[0])
        top, bottom = (bottom - top * (1 / terms[-1])).right_shift(1), top * (1 / terms[-1])
    yield Positive(label, [*map(in_positive_variables, terms)])
    yield Equal(
        "The fraction ends after $2n$ terms, and the denominator has no higher degree than $n$",
        [top, higher_powers],
        0,
    )
    yield Uses(
        "the theorem of Stieltjes on continued fractions",
        "such a fraction has $n$ simple poles of one sign, with positive residues",
    )


@claim(
    "positive-spectrum",
    "Theorem 2.12, Theorem 2.17, Theorem 3.3, Theorem 3.15",
    "The eigenvalues are positive and simple, and the residues positive",
    r"For all ordered positions and positive masses, $A(z)$ has $n$ distinct positive zeros, and "
    r"the residues $b_k$ are positive.",
    assumes=PURE,
    largest=3,
    general=lambda case: [BY_TRANSFER_MATRIX, *positive_spectrum_for_every_n(case)],
    equations=EQUATIONS,
)
def positive_spectrum(case: Case) -> Iterator[Obligation]:
    equation = case.equation
    yield BY_TRANSFER_MATRIX
    a, b, *_ = waves.wave_by_product(equation, case.sites)
    # Minus the Weyl function, at -z, is the sum of b_k/(z + lambda_k).
    top = b.right_shift(equation.weyl_shift).reflected() * (-case.ring.one / equation.weyl_scale)
    gaps = [*zip(pairwise(case.numbered("X")), case.numbered("w"))]

    def by_gaps(term: Element) -> Element:
        for (left, right), gap in reversed(gaps):
            term = case.ring.substitute(term, right, left * (1 + gap))
        return term

    yield from by_stieltjes(
        r"The terms of the continued fraction of $\sum_k b_k / (z + \lambda_k)$, where "
        r"$e^{x_{k+1} - x_k} = 1 + w_k$",
        top,
        a.reflected(),
        case.n,
        by_gaps,
    )


def _flow_at_one_zero(case: Case) -> Iterator[Obligation]:
    """Theorem 2.15 at a generic zero of A, where only A' and the values of B and C matter."""
    ring, equation = case.ring, case.equation
    value, slope, left, *others = case.symbols("lambda_k a M B C")
    others = others[: equation.components - 1]
    yield _BY_POSITIVE_SPECTRUM
    yield By("wave-evolution", r"$A$ is constant, and so are $\lambda_k$ and $a = A'(\lambda_k)$")
    changes = apply(equation.evolution(left, 0 * left, value), [0 * left, *others])
    flow = dict(zip(others, changes[1:]))
    b = waves.residue_at(equation, [(Z - value) * slope, Polynomial(others[:1])], value)
    yield Equal(
        r"At $z = \lambda_k$, with $M = M_+$, the evolution of $B$ gives "
        r"$\dot b_k = b_k / \lambda_k$",
        ring.derivative(b, flow),
        b / value,
    )
    if equation is not DP:
        return
    c = (others[1] - others[0]) / (2 * value * slope)
    yield Equal(
        r"For $c_k = (C - B) / (2 \lambda_k a)$, that of $C$ gives $\dot c_k = \dot b_k + b_k M_+$",
        ring.derivative(c, flow),
        b / value + b * left,
    )
    e, m = case.symbols("X_i m_i")
    yield By("wave-expansion", "$B/z$ has a lower degree than $A$, so (2.33) holds")
    yield Equal(
        r"At $z = 0$, each peakon adds $-m_i e^{x_i}$ to the left side of (2.33), so "
        r"$M_+ = \sum_j b_j / \lambda_j$",
        -m * waves.chain_column(e)[1] / DP.weyl_scale,
        -m * e,
    )


@claim(
    "residue-evolution",
    "Theorem 2.15, (2.35)",
    "The time evolution of the spectral data",
    r"Along the flow of pure peakons, $\dot{\lambda}_k = 0$ and $\dot{b}_k = b_k / \lambda_k$. For "
    r"Degasperis--Procesi, also $\dot{c}_k = \dot{b}_k + b_k M_+$, where "
    r"$M_+ = \sum_i m_i e^{x_i} = \sum_j b_j / \lambda_j$.",
    assumes=PURE,
    largest=3,
    general=_flow_at_one_zero,
    equations=EQUATIONS,
)
def residue_evolution(case: Case) -> Iterator[Obligation]:
    ring, equation, f, (z,) = case.ring, case.equation, case.sums, case.symbols("z")
    yield from _flow_at_one_zero(case)
    wave = [entry(z) for entry in waves.wave_from_spectrum(equation, f.eigenvalues, f.residues)]
    left = total(b / value for value, b in zip(f.eigenvalues, f.residues))
    yield Equal(
        "Conversely, that flow of the spectral data gives $(A, B, C)$ the evolution (2.28)",
        [ring.derivative(entry, f.rates()) for entry in wave],
        apply(equation.evolution(left, 0 * z, z), wave),
    )
    if equation is DP:
        atoms = Atoms.of_string(f.eigenvalues, f.residues)
        yield Equal(
            r"It gives (2.36) the rate $\dot c_k$",
            [ring.derivative(atoms.c(k), f.rates()) for k in case.indices],
            [rate + b * left for b, rate in f.rates().items()],
        )


def _constraint(equation: Equation, wave: Vector, mirrored: Vector) -> Element:
    """The form that vanishes on (A, B, C) at z and at -z."""
    (a, b, c), (a_, b_, c_) = wave, mirrored
    return (a * c_ + c * a_) * equation.weyl_scale**2 - 2 * b * b_


def _constraint_and_degrees(case: Case) -> Iterator[Obligation]:
    equation, (e, m, z) = case.equation, case.symbols("X_k m_k z")
    wave, mirrored, site = case.symbols("A B C"), case.symbols("a b c"), equation.site(e, m)
    yield Equal(
        r"$S_k(z)$ and $S_k(-z)$ keep the difference of the two sides",
        _constraint(equation, equation.step(wave, site, z), equation.step(mirrored, site, -z)),
        _constraint(equation, wave, mirrored),
    )
    start = [case.ring.one * entry for entry in identity_matrix(equation.components)[0]]
    yield Equal("It is zero at $(1, 0, 0)$", _constraint(equation, start, start), 0)
    shift, kinds = equation.weyl_shift, "$B/z$ and $C/z$" if equation.weyl_shift else "$B$ and $C$"
    # The step is linear, so the case of degree 1 stands for every degree.
    lowered = [Polynomial([0] * shift + [entry]) for entry in wave[1:]]
    a, *others = equation.step([Polynomial([mirrored[0], wave[0]]), *lowered], site, Z)
    yield Equal(
        f"$S_k$ keeps the degree of $A$ at most $k$, and {kinds} polynomials of degree below $k$",
        [a.right_shift(3), *([p.truncate(shift), p.right_shift(2 + shift)] for p in others)],
        0,
    )
    yield BY_INDUCTION


def _c_at_one_zero(case: Case) -> Iterator[Obligation]:
    equation, shift = case.equation, case.equation.weyl_shift
    yield from _constraint_and_degrees(case)
    yield _BY_POSITIVE_SPECTRUM
    value, b, coupling, slope, opposite, c_opposite = case.symbols("lambda_k b_k sigma a A C")
    yield Uses(
        None,
        r"So $A(-\lambda_k) \ne 0$, and partial fractions give $B(-\lambda_k)$ through "
        r"$\sigma = \sum_{j=1}^n b_j / (\lambda_j + \lambda_k)$",
    )
    of_b, of_c = equation.wave_residues(value, b, b * coupling)
    at_zero = [0 * b, *(residue * value**shift * slope for residue in (of_b, of_c))]
    b_opposite = -equation.weyl_scale * coupling * (-value) ** shift * opposite
    yield Equal(
        r"At $z = \lambda_k$ the relation is linear in $C(\lambda_k)$, and the stated residue "
        "solves it",
        [of_b, _constraint(equation, at_zero, [opposite, b_opposite, c_opposite])],
        [equation.weyl_scale * b, 0],
    )
    if equation is DP:
        c = (of_c - of_b) / 2
        yield Equal("With (2.33), this is (2.36)", c, value * b * (1 / value + coupling))
        yield Positive("So $c_k$ is positive", value * b * (1 / value + coupling))


@claim(
    "c-from-b",
    "Corollary 2.16, (2.36), Theorem 2.17, Corollary 3.6",
    "A and B determine C",
    r"$A(z) C(-z) + C(z) A(-z)$ is a constant multiple of $B(z) B(-z)$. For pure peakons this "
    r"fixes $C$ at the zeros of $A$, and so everywhere. For Degasperis--Procesi it says that "
    r"$c_k = \lambda_k b_k \sum_{j=0}^n b_j / (\lambda_j + \lambda_k) > 0$.",
    assumes=PURE,
    largest=3,
    general=_c_at_one_zero,
    equations=(DP, NOVIKOV),
)
def c_from_b(case: Case) -> Iterator[Obligation]:
    equation, f = case.equation, case.sums
    yield from _c_at_one_zero(case)
    wave = waves.wave_from_spectrum(equation, f.eigenvalues, f.residues)
    yield Equal(
        "The relation, for the peakons and for the polynomials built from spectral data",
        [
            _constraint(equation, each, [p.reflected() for p in each])
            for each in (waves.wave_by_product(equation, case.sites), wave)
        ],
        0,
    )
    if equation is DP:
        a, b, c = wave
        atoms = Atoms.of_string(f.eigenvalues, f.residues)
        residues = [(c - b)(value) / (2 * value * a.derivative()(value)) for value in f.eigenvalues]
        yield Equal(
            "$2 c_0 = 1$, and the residues (2.33) are (2.36)",
            [2 * atoms.c(0), *residues],
            [1, *map(atoms.c, case.indices)],
        )


@claim(
    "spectral-round-trip",
    "Theorem 2.22, (2.33), (2.49)",
    "Spectral data to peakons and back",
    r"The closed forms give pure peakons, which have $A(z) = \prod_k (1 - z/\lambda_k)$ and the "
    r"residues $b_k$ that they were built from. So the spectral map is onto, and $M_p$ is the "
    r"$p$th elementary symmetric polynomial in the $1/\lambda_k$.",
    assumes=SPECTRAL_DATA,
    largest=3,
    general=spectral_round_trip_for_every_n,
    equations=EQUATIONS,
)
def spectral_round_trip(case: Case) -> Iterator[Obligation]:
    equation, f = case.equation, case.sums
    wave = waves.wave_from_spectrum(equation, f.eigenvalues, f.residues)
    yield Equal(
        "The polynomials built from the data have the residues $b_k$",
        [waves.residue_at(equation, wave, value) for value in f.eigenvalues],
        f.residues,
    )
    yield Equal(
        r"Their $M_p$ are the elementary symmetric polynomials in the $1/\lambda_k$",
        [(-1) ** p * wave[0][p] for p in case.indices],
        elementary_symmetric([1 / value for value in f.eigenvalues]),
    )
    yield CLOSED_FORMS_ARE_PURE
    yield BY_TRANSFER_MATRIX
    # Undoing the steps from the right keeps every polynomial small.
    for site in reversed(closed_form(equation, f, case.n)):
        wave = equation.step(wave, site._replace(weight=-site.weight), Z)
    yield Equal(
        "Undoing each $S_k$ of the closed forms leaves the first free wave",
        wave,
        identity_matrix(equation.components)[0],
    )


@claim(
    "peakon-round-trip",
    "Theorem 2.22, Lemma 4.18",
    "Peakons to spectral data and back",
    r"The closed forms, applied to the spectral data of any pure peakons, return those peakons. So "
    r"the spectral map is one-to-one, and all pure peakons have the closed forms.",
    assumes=PURE,
    largest=3,
    general=peakon_round_trip_for_every_n,
    equations=EQUATIONS,
)
def peakon_round_trip(case: Case) -> Iterator[Obligation]:
    equation = case.equation
    yield _BY_POSITIVE_SPECTRUM
    yield By(
        "spectral-round-trip",
        "the closed forms of these data have the same $A$ and $B$",
        given=SPECTRAL_DATA,
        since="the data of pure peakons are positive",
    )
    if equation.components > 2:
        yield By("c-from-b", "they have the same $C$")
    yield Equal(
        "The leading coefficients give the peakons back, one by one from the right",
        waves.peel(equation, waves.wave_by_product(equation, case.sites), case.n),
        case.sites,
    )
