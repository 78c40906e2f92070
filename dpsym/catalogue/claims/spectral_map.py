"""Sections 2.7 and 2.8: the spectral data, their evolution, and the two round trips."""

from collections.abc import Iterator
from itertools import pairwise

from dpsym.algebra.generic import Element, Vector, apply, product, total
from dpsym.algebra.polynomial import Polynomial, Z
from dpsym.catalogue.claims.wavefunction import BY_INDUCTION
from dpsym.catalogue.registry import claim
from dpsym.proof.claim import Case
from dpsym.proof.obligations import Equal, NonZero, Obligation, Positive, Uses
from dpsym.theory import waves
from dpsym.theory.equations import DP, EQUATIONS, NOVIKOV, Equation
from dpsym.theory.moments import Atoms
from dpsym.theory.motion import closed_form
from dpsym.theory.weights import subsets

STIELTJES = Uses(
    "the theorem of Stieltjes on continued fractions",
    "a fraction with 2n positive terms has n simple poles of one sign, with positive residues",
)


def stieltjes_terms(top: Polynomial, bottom: Polynomial, n: int) -> list[Element]:
    """The c_j in top/bottom = c_1/(1 + c_2 z/(1 + c_3 z/(1 + ...))), by Routh's scheme."""
    terms = []
    for _ in range(2 * n):
        terms.append(top[0] / bottom[0])
        top, bottom = (bottom - top * (1 / terms[-1])).right_shift(1), top * (1 / terms[-1])
    return terms


@claim(
    "positive-spectrum",
    "Theorem 2.12, Theorem 2.17, Theorem 3.3, Theorem 3.15",
    "The eigenvalues are positive and simple, and the residues positive",
    r"For all ordered positions and positive masses, $A(z)$ has $n$ distinct positive zeros, and "
    r"the residues $b_k$ are positive.",
    largest=4,
    equations=EQUATIONS,
)
def positive_spectrum(case: Case) -> Iterator[Obligation]:
    equation = case.equation
    a, b, *_ = waves.wave_by_product(equation, case.sites)
    # Minus the Weyl function, at -z, is the sum of b_k/(z + lambda_k).
    top = b.right_shift(equation.weyl_shift).reflected() * (-case.ring.one / equation.weyl_scale)
    terms = stieltjes_terms(top, a.reflected(), case.n)
    for (left, right), gap in reversed([*zip(pairwise(case.numbered("X")), case.numbered("w"))]):
        terms = [case.ring.substitute(term, right, left * (1 + gap)) for term in terms]
    yield Positive("the terms of the Weyl function's continued fraction", terms)
    yield STIELTJES


@claim(
    "residue-evolution",
    "Theorem 2.15, (2.35)",
    "The time evolution of the spectral data",
    r"The flow $\dot{\lambda}_k = 0$, $\dot{b}_k = b_k / \lambda_k$ gives $(A, B, C)$ the "
    r"evolution (2.28), with $M_+ = \sum b_k / \lambda_k$. Then $\dot{c}_k = \dot{b}_k + b_k M_+$.",
    largest=6,
    equations=EQUATIONS,
)
def residue_evolution(case: Case) -> Iterator[Obligation]:
    ring, equation, f, (z,) = case.ring, case.equation, case.sums, case.symbols("z")
    wave = [entry(z) for entry in waves.wave_from_spectrum(equation, f.eigenvalues, f.residues)]
    left = total(b / value for value, b in zip(f.eigenvalues, f.residues))
    change = [ring.derivative(entry, f.rates()) for entry in wave]
    yield Equal("d(A, B, C)/dt", change, apply(equation.evolution(left, 0 * z, z), wave))
    if equation is DP:
        atoms = Atoms.of_string(f.eigenvalues, f.residues)
        change = [ring.derivative(atoms.c(k), f.rates()) for k in case.indices]
        yield Equal("dc_k/dt", change, [rate + b * left for b, rate in f.rates().items()])


def _constraint(equation: Equation, wave: Vector, mirrored: Vector) -> Element:
    """The residue of this at a zero of A is (2.36)."""
    (a, b, c), (a_, b_, c_) = wave, mirrored
    return (a * c_ + c * a_) * equation.weyl_scale**2 - 2 * b * b_


def _constraint_step(case: Case) -> Iterator[Obligation]:
    equation, (e, m, z) = case.equation, case.symbols("X_k m_k z")
    wave, mirrored = case.symbols("A B C"), case.symbols("a b c")
    site = equation.site(e, m)
    after = _constraint(equation, equation.step(wave, site, z), equation.step(mirrored, site, -z))
    yield Equal("S_k(z) and S_k(-z) keep the form", after, _constraint(equation, wave, mirrored))
    yield Equal("the form vanishes at (1, 0, 0)", _constraint(equation, [1, 0, 0], [1, 0, 0]), 0)
    yield BY_INDUCTION


@claim(
    "c-from-b",
    "Corollary 2.16, (2.36), Corollary 3.6",
    "A and B determine C",
    r"$A(z) C(-z) + C(z) A(-z)$ is a constant multiple of $B(z) B(-z)$. Its value at a zero of "
    r"$A$ is $c_k = \lambda_k b_k \sum_j b_j / (\lambda_j + \lambda_k)$, for $j = 0, \dots, n$.",
    largest=6,
    equations=(DP, NOVIKOV),
)
def c_from_b(case: Case) -> Iterator[Obligation]:
    equation, f = case.equation, case.sums
    yield from _constraint_step(case)
    wave = waves.wave_from_spectrum(equation, f.eigenvalues, f.residues)
    yield Equal(
        "(2.36) solves the constraint",
        _constraint(equation, wave, [p.reflected() for p in wave]),
        0,
    )
    yield NonZero(
        "A(-lambda_k), so the solution is unique", [wave[0](-value) for value in f.eigenvalues]
    )
    if equation is DP:
        a, b, c = wave
        atoms = Atoms.of_string(f.eigenvalues, f.residues)
        residues = [(c - b)(value) / (2 * value * a.derivative()(value)) for value in f.eigenvalues]
        yield Equal(
            "the residues (2.33)", [2 * atoms.c(0), *residues], [1, *map(atoms.c, case.indices)]
        )


@claim(
    "spectral-round-trip",
    "Theorem 2.22, (2.33), (2.49)",
    "Spectral data to peakons and back",
    r"The peakons given by the closed forms have $A(z) = \prod_k (1 - z/\lambda_k)$ and the "
    r"residues $b_k$ that they were built from. So $M_p$ is the $p$th elementary symmetric "
    r"polynomial in the $1/\lambda_k$.",
    largest=4,
    equations=EQUATIONS,
)
def spectral_round_trip(case: Case) -> Iterator[Obligation]:
    equation, f = case.equation, case.sums
    wave = waves.wave_from_spectrum(equation, f.eigenvalues, f.residues)
    yield Equal(
        "the residues", [waves.residue_at(equation, wave, v) for v in f.eigenvalues], f.residues
    )
    inverses = [1 / value for value in f.eigenvalues]
    symmetric = [
        total(product(inverses[i] for i in s) for s in subsets(range(case.n), p))
        for p in case.indices
    ]
    yield Equal("the coefficients of A", [(-1) ** p * wave[0][p] for p in case.indices], symmetric)
    # Undoing the steps from the right keeps every polynomial small.
    for site in reversed(closed_form(equation, f, case.n)):
        wave = equation.step(wave, site._replace(weight=-site.weight), Z)
    yield Equal("(A, B, C) with every S_k undone", wave, [1] + [0] * (equation.components - 1))


@claim(
    "peakon-round-trip",
    "Theorem 2.22, Lemma 4.18",
    "Peakons to spectral data and back",
    r"The closed forms, applied to the spectral data of any peakons, return those peakons: the "
    r"spectral map is one-to-one, and the closed forms are a right inverse of it.",
    largest=4,
    equations=EQUATIONS,
)
def peakon_round_trip(case: Case) -> Iterator[Obligation]:
    equation = case.equation
    wave: list[Polynomial] = waves.wave_by_product(equation, case.sites)
    yield Equal("(A, B, C) determine the peakons", waves.peel(equation, wave, case.n), case.sites)
    if equation.components > 2:
        yield from c_from_b(case)
    yield from spectral_round_trip(case)
