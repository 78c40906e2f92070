"""The spectrum of the cubic string, and its Weyl functions."""

from collections.abc import Iterator

from dpsym.algebra.generic import (
    Vector,
    apply,
    product,
    total,
)
from dpsym.catalogue.arguments.atoms import generic_atoms
from dpsym.catalogue.arguments.transfer import (
    TIED_AT,
    built_by_steps,
    first_state,
    from_coefficients,
    generic_vector,
    interlacing_from,
    weyl_at_zero,
    weyl_form,
)
from dpsym.catalogue.assumptions import ORDERED, POSITIVE_STRING
from dpsym.catalogue.claims.spectral_map import by_stieltjes
from dpsym.catalogue.registry import claim
from dpsym.proof.claim import Case
from dpsym.proof.obligations import (
    BY_INDUCTION,
    TERM_BY_TERM,
    By,
    Equal,
    Obligation,
    Tied,
    Uses,
)
from dpsym.theory import waves
from dpsym.theory.equations import DP
from dpsym.theory.strings import (
    CUBIC,
    String,
    jump,
    propagator,
    second_derivative,
)


def _weyl_constraint_step(case: Case) -> Iterator[Obligation]:
    length, g, z = case.symbols("l g z")
    plus, minus = generic_vector(case, "p"), generic_vector(case, "q")
    steps = [[propagator(CUBIC, length)] * 2, [jump(CUBIC, g, z), jump(CUBIC, g, -z)]]
    after = [weyl_form(apply(a, plus), apply(b, minus)) for a, b in steps]
    yield built_by_steps(case)
    yield Equal(r"$L_k$ and $G_k$ keep $\Phi(z)^t J \Phi(-z)$", after, [weyl_form(plus, minus)] * 2)
    yield Equal("That form vanishes at $(0, 0, 1)$", weyl_form([0, 0, 1], [0, 0, 1]), 0)
    yield BY_INDUCTION
    (_, w, big_z), (_, w_minus, z_minus) = plus, minus
    yield Equal(
        r"Divided by $\phi(1; z) \phi(1; -z)$, it is the constraint",
        weyl_form([1, w, big_z], [1, w_minus, z_minus]),
        big_z + z_minus - w_minus * w,
    )


@claim(
    "weyl-constraint",
    "Lemma 4.7",
    "The constraint between the Weyl functions",
    r"For every discrete cubic string, $Z(z) + Z(-z) - W(-z) W(z) = 0$.",
    assumes=(),
    largest=3,
    general=_weyl_constraint_step,
)
def weyl_constraint(case: Case) -> Iterator[Obligation]:
    phi, slope, curvature = case.string().end
    sides = curvature * phi.reflected() + curvature.reflected() * phi, slope * slope.reflected()
    yield Equal(r"The constraint, times $\phi(1; z) \phi(1; -z)$", *sides)
    yield Equal(
        r"It determines $\phi_{yy}(1; z)$", second_derivative(phi, slope, case.n), curvature
    )


def spectrum_by_steps(case: Case, order: int) -> Iterator[Obligation]:
    yield built_by_steps(case, order)
    yield interlacing_from(case, first_state(order, case.ring.symbol("l_0")))


def spectrum_by_stieltjes(string: String) -> Iterator[Obligation]:
    phi, slope = string.end[:2]
    at_zero = slope[0] / phi[0]
    yield Equal("$W(0)$", at_zero, (string.order - 1) / total(string.lengths))
    rest = (slope - phi * at_zero).right_shift(1)
    if string.order == CUBIC:
        rest, phi = -rest.reflected(), phi.reflected()
    yield from by_stieltjes(
        "The terms of the continued fraction of $(W(z) - W(0))/z$, with its poles put on the left",
        rest,
        phi,
        string.n,
    )


@claim(
    "string-spectrum",
    "Theorem 3.3, Theorem 3.15",
    "The cubic string has simple positive eigenvalues and positive residues",
    r"For positive masses and lengths, $\phi(1; z)$ has $n$ distinct positive zeros $\lambda_k$, "
    r"and $W(z)/z$ has a positive residue $b_k$ at each.",
    assumes=POSITIVE_STRING,
    largest=3,
    general=lambda case: spectrum_by_steps(case, CUBIC),
)
def string_spectrum(case: Case) -> Iterator[Obligation]:
    yield from spectrum_by_stieltjes(case.string())


def _as_for_peakons(end: Vector, wave: Vector) -> Obligation:
    (phi, slope, curvature), (a, b, c) = end, wave
    return Equal(
        r"On $(-1, 1)$, $W = 1 - B/(2A)$ and $Z = 1/2 + (C - B)/(2A)$, with the residues (2.33)",
        [slope / phi, curvature / phi],
        [1 - b / (2 * a), (a + c - b) / (2 * a)],
    )


def _partial_fractions(case: Case) -> Iterator[Obligation]:
    yield By("string-spectrum", r"$\phi(1; z)$ has $n$ simple positive zeros")
    yield By("string-degrees", r"$W$ and $Z$ are bounded as $z \to \infty$")
    yield Uses("partial fractions", "$W(z)/z$ and $Z(z)/z$ are the sums of their simple poles")
    yield from weyl_at_zero(case, CUBIC)
    yield By("weyl-constraint", "$Z(z) + Z(-z) - W(-z) W(z) = 0$")
    b, c, *mirrored = case.symbols("b c W Z")
    yield Equal(
        r"Its residue at $\lambda_k$ gives $c_k = b_k W(-\lambda_k)$, and $z = 0$ gives "
        r"$2 c_0 = b_0^2$",
        [weyl_form([0, b, c], [1, *mirrored]), weyl_form([1, b, c], [1, b, c])],
        [c - b * mirrored[0], 2 * c - b**2],
    )
    atoms = generic_atoms(case)
    data = list(zip(atoms.points, atoms.weights))
    values = [own * total(other * x / (x + y) for y, other in data) for x, own in data[1:]]
    values.insert(0, atoms.weights[0] ** 2 / 2)
    yield Equal(
        "Those values are (2.36), for an atom at $0$ and two generic ones",
        values,
        [*map(atoms.c, range(len(data)))],
    )
    yield TERM_BY_TERM
    yield Equal(r"On $(-1, 1)$, $\phi(1; 0) = 2$", first_state(CUBIC, 2 * case.ring.one)[0], 2)
    yield Uses(
        None,
        r"So $\phi(1; z) = 2 \prod_j (1 - z/\lambda_j)$, and only the $k$th factor needs to be "
        r"differentiated at $\lambda_k$",
    )
    small = case.at(TIED_AT).sums
    phi = 2 * waves.characteristic_polynomial(small.eigenvalues)
    first, *others = small.eigenvalues
    yield Tied(
        r"the denominator of (3.22) is $-\lambda_k$ times the derivative of $\phi(1; z)$ in $z$",
        2 * product(1 - first / value for value in others),
        -first * phi.derivative()(first),
    )


def _weyl_for_every_n(case: Case) -> Iterator[Obligation]:
    wave = case.symbols("A B C")
    yield By(
        "discrete-liouville",
        r"$\Phi(1)$ is the image of $(A, B, C)$",
        given=ORDERED,
        since="the lengths are positive",
    )
    yield _as_for_peakons(apply(from_coefficients(CUBIC, case.ring.one), wave), wave)
    yield from _partial_fractions(case)


@claim(
    "weyl-functions",
    "Theorem 3.5, (3.17), (3.18), (3.22)",
    "The partial fractions of the Weyl functions",
    r"For a string with positive masses, $W(z)/z = \sum_{k=0}^n b_k / (z - \lambda_k)$ and "
    r"$Z(z)/z = \sum_{k=0}^n c_k / (z - \lambda_k)$, where $\lambda_0 = 0$, $b_0$ is $2$ over the "
    r"total length, and $c_k$ is given by (2.36). On $(-1, 1)$ these are the spectral data of the "
    r"peakons, and $b_k = -\phi_y(1; \lambda_k) / (2 \prod_{j \ne k} (1 - \lambda_k/\lambda_j))$.",
    assumes=POSITIVE_STRING,
    largest=3,
    general=_weyl_for_every_n,
)
def weyl_functions(case: Case) -> Iterator[Obligation]:
    string, (z,) = (
        String.of_peakons(CUBIC, case.numbered("X"), case.numbered("m")),
        case.symbols("z"),
    )
    yield _as_for_peakons([p(z) for p in string.end], waves.wave_by_product(DP, case.sites, z))
    yield from _partial_fractions(case)
