"""Sections 3.1 and 3.2: the Liouville map and the Weyl functions."""

from collections.abc import Iterator

from dpsym.algebra.generic import (
    Element,
    Rows,
    apply,
    determinant,
    identity_matrix,
    multiply,
    product,
    total,
    transpose,
)
from dpsym.algebra.polynomial import Polynomial
from dpsym.catalogue.claims.dynamics import derivatives
from dpsym.catalogue.claims.wavefunction import BY_INDUCTION
from dpsym.catalogue.registry import claim
from dpsym.proof.claim import Case
from dpsym.proof.obligations import Equal, NonZero, Obligation
from dpsym.theory import waves
from dpsym.theory.equations import CH, DP
from dpsym.theory.moments import Atoms
from dpsym.theory.strings import (
    CUBIC,
    ORDINARY,
    J,
    String,
    inverse_liouville,
    jump,
    liouville,
    propagator,
)


def from_coefficients(order: int, y: Element) -> Rows:
    """The matrix that takes (A, B, C) to Phi(y), by (3.7), or (A, B) by Remark 3.2."""
    if order == ORDINARY:
        return [[1 + y, 1 - y], [1, -1]]
    return [[(1 + y) ** 2 / 2, (1 - y**2) / 2, (1 - y) ** 2 / 2], [1 + y, -y, y - 1], [1, -1, 1]]


def end_from_spectrum(case: Case) -> list[Polynomial]:
    """Phi(1) of the cubic string with the case's spectral data."""
    wave = waves.wave_from_spectrum(DP, case.sums.eigenvalues, case.sums.residues)
    return apply(from_coefficients(CUBIC, case.ring.one), wave)


@claim(
    "liouville",
    "Theorem 3.1, (3.1), (3.2), (3.3), (3.4), (3.7), Remark 3.2",
    "The Liouville transformation",
    r"With $y = \tanh(x/2)$ and $\psi = 2 \phi / (1 - y^2)$, $\psi_x - \psi_{xxx}$ is "
    r"$-((1 - y^2)/2)^2 \phi_{yyy}$, and the boundary conditions correspond.",
)
def liouville_transformation(case: Case) -> Iterator[Obligation]:
    (phi, d_y), (e,) = derivatives(case.ring, "phi", 4), case.symbols("X")
    y = liouville(CUBIC, e, 1)[0]
    speed = (1 - y**2) / 2
    d_x = {e: e} | {value: speed * slope for value, slope in d_y.items()}
    yield Equal("dy/dx", case.ring.derivative(y, d_x), speed)
    psi = [phi[0] / speed]
    for _ in range(3):
        psi.append(case.ring.derivative(psi[-1], d_x))
    yield Equal("the operator", psi[1] - psi[3], -(speed**2) * phi[3])
    yield Equal(
        "phi and phi_y",
        phi[:2],
        [2 * e / (e + 1) ** 2 * psi[0], psi[1] + (1 - e) / (1 + e) * psi[0]],
    )
    yield Equal(
        "the free waves", [f / speed for f in from_coefficients(CUBIC, y)[0]], [e, 1, 1 / e]
    )
    squares = [f**2 / (1 - y**2) for f in from_coefficients(ORDINARY, y)[0]]
    yield Equal("the squares of the free waves of Remark 3.2", squares, [e, 1 / e])


def liouville_step(case: Case) -> Iterator[Obligation]:
    equation, (e, m, y, length, z) = case.equation, case.symbols("X_k m_k y l z")
    order = equation.components
    place, g = liouville(order, e, m)
    here, step = (
        from_coefficients(order, place),
        waves.transfer_matrix(equation, equation.site(e, m), z),
    )
    # The ordinary string of Appendix A has the opposite sign of z.
    yield Equal(
        "S_k becomes G_k",
        multiply(here, step),
        multiply(jump(order, g, (-1) ** (order + 1) * z), here),
    )
    moved = multiply(propagator(order, length), from_coefficients(order, y))
    yield Equal("L_k moves along the interval", moved, from_coefficients(order, y + length))
    start = transpose(from_coefficients(order, -case.ring.one))[0]
    yield Equal("the start", start, identity_matrix(order)[-1])
    yield Equal("the inverse map", inverse_liouville(order, place, g), [e, m])
    yield BY_INDUCTION


@claim(
    "discrete-liouville",
    "Theorem 3.1, (3.5), (3.6), (3.9), (3.10), (4.44)",
    "Peakons become point masses on the cubic string",
    r"With $y_k = \tanh(x_k/2)$ and $g_k = 8 m_k / (1 - y_k^2)^2$, the string's wavefunction is "
    r"the image of the peakons' on every interval.",
    largest=4,
    general=liouville_step,
)
def discrete_liouville(case: Case) -> Iterator[Obligation]:
    equation, order = case.equation, case.equation.components
    string = String.of_peakons(order, case.numbered("X"), case.numbered("m"))
    for k in case.indices:
        wave = waves.wave_by_product(equation, case.sites[:k])
        image = apply(from_coefficients(order, string.positions[k - 1]), wave)
        yield Equal(
            f"Phi(y_{k}+)", string.after(k), [p if order == CUBIC else p.reflected() for p in image]
        )


claim(
    "ch-string",
    "Remark 3.2, (A.1), (A.2)",
    "Camassa-Holm peakons become point masses on the ordinary string",
    r"With $y_k = \tanh(x_k/2)$ and $g_k = 2 m_k / (1 - y_k^2)$, the wavefunction of the ordinary "
    r"string at $-z$ is the image of the Camassa--Holm one at $z$.",
    largest=5,
    general=liouville_step,
    equations=(CH,),
)(discrete_liouville)


@claim(
    "string-matrices",
    "(3.11), (3.14), (3.15)",
    "The matrices L_k and G_k",
    r"$L_k$ propagates a quadratic. $L_k$ and $G_k(z)$ have determinant $1$, are inverted by "
    r"$-l_k$ and $-z$, and have the transposed inverses $J L_k J$ and $J G_k(-z) J$.",
)
def string_matrices(case: Case) -> Iterator[Obligation]:
    length, g, z, y = case.symbols("l g z y")
    unit, coefficients = identity_matrix(CUBIC), case.symbols("A B C")
    here, there = (
        apply(from_coefficients(CUBIC, place), coefficients) for place in (y, y + length)
    )
    yield Equal("(3.11)", apply(propagator(CUBIC, length), here), there)
    matrices = [propagator(CUBIC, length), jump(CUBIC, g, z)]
    inverses = [propagator(CUBIC, -length), jump(CUBIC, g, -z)]
    yield Equal("the inverses", [multiply(J, J), *map(multiply, matrices, inverses)], [unit] * 3)
    yield Equal("the determinants", [*map(determinant, matrices)], [1, 1])
    yield Equal(
        "(3.14)",
        [*map(transpose, inverses)],
        [multiply(J, matrices[0], J), multiply(J, inverses[1], J)],
    )


@claim(
    "string-degrees",
    "(3.12), (3.13)",
    "The degrees of the string's wavefunction",
    r"The entries of $\Phi(y_k-)$ have degree $k - 1$ in $z$, and the jump raises that of the "
    r"last one to $k$.",
    largest=12,
)
def string_degrees(case: Case) -> Iterator[Obligation]:
    string = case.string()
    for k in case.indices:
        entries = list(zip([*string.before(k), *string.after(k)], [k - 1] * 5 + [k]))
        yield Equal(
            f"higher powers at y_{k}", [p.right_shift(degree + 1) for p, degree in entries], 0
        )
        yield NonZero(f"the leading coefficients at y_{k}", [p[degree] for p, degree in entries])


@claim(
    "weyl-functions",
    "Theorem 3.5, (3.17), (3.18), (3.22)",
    "The partial fractions of the Weyl functions",
    r"$W(z)/z = \sum_{k=0}^n b_k / (z - \lambda_k)$ and "
    r"$Z(z)/z = \sum_{k=0}^n c_k / (z - \lambda_k)$, "
    r"and $b_k = -\phi_y(1; \lambda_k) / (2 \prod_{j \ne k} (1 - \lambda_k/\lambda_j))$.",
    largest=6,
)
def weyl_functions(case: Case) -> Iterator[Obligation]:
    values, residues, (z,) = case.sums.eigenvalues, case.sums.residues, case.symbols("z")
    phi, slope, curvature = end_from_spectrum(case)
    atoms = Atoms.of_string(values, residues)
    for name, top, weights in (
        ("W", slope, atoms.weights),
        ("Z", curvature, [*map(atoms.c, range(case.n + 1))]),
    ):
        yield Equal(
            f"{name}(z)/z",
            top(z) / phi(z) / z,
            total(w / (z - x) for x, w in zip(atoms.points, weights)),
        )
    others = [
        product((1 - v / w for j, w in enumerate(values) if j != k), 1)
        for k, v in enumerate(values)
    ]
    yield Equal("(3.22)", [-slope(v) / (2 * p) for v, p in zip(values, others)], residues)


def _weyl_form(first: list[Element], second: list[Element]) -> Element:
    return total(a * b for a, b in zip(first, apply(J, second)))


def _weyl_constraint_step(case: Case) -> Iterator[Obligation]:
    length, g, z = case.symbols("l g z")
    plus, minus = case.symbols("p q r"), case.symbols("P Q R")
    steps = [[propagator(CUBIC, length)] * 2, [jump(CUBIC, g, z), jump(CUBIC, g, -z)]]
    after = [_weyl_form(apply(a, plus), apply(b, minus)) for a, b in steps]
    yield Equal("L_k and G_k keep Phi(z)^t J Phi(-z)", after, [_weyl_form(plus, minus)] * 2)
    yield Equal("the form vanishes at (0, 0, 1)", _weyl_form([0, 0, 1], [0, 0, 1]), 0)
    yield BY_INDUCTION


@claim(
    "weyl-constraint",
    "Lemma 4.7",
    "The constraint between the Weyl functions",
    r"For every discrete cubic string, $Z(z) + Z(-z) - W(-z) W(z) = 0$.",
    largest=5,
    general=_weyl_constraint_step,
)
def weyl_constraint(case: Case) -> Iterator[Obligation]:
    phi, slope, curvature = case.string().end
    sides = curvature * phi.reflected() + curvature.reflected() * phi, slope * slope.reflected()
    yield Equal("the constraint, times phi(1; z) phi(1; -z)", *sides)
