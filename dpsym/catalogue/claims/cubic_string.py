"""Sections 3.1 and 3.2: the Liouville map, and the string's wavefunction."""

from collections.abc import Iterator

from dpsym.algebra.generic import (
    apply,
    determinant,
    identity_matrix,
    multiply,
    transpose,
)
from dpsym.algebra.polynomial import Polynomial
from dpsym.catalogue.arguments.transfer import (
    built_by_steps,
    degrees_along,
    from_coefficients,
    signed,
)
from dpsym.catalogue.assumptions import ORDERED, POSITIVE_STRING
from dpsym.catalogue.claims.dynamics import derivatives
from dpsym.catalogue.registry import claim
from dpsym.proof.claim import Case
from dpsym.proof.obligations import (
    BY_INDUCTION,
    Equal,
    Obligation,
    Positive,
)
from dpsym.theory import waves
from dpsym.theory.equations import CH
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


@claim(
    "liouville",
    "Theorem 3.1, (3.1), (3.2), (3.3), (3.4), (3.7), Remark 3.2",
    "The Liouville transformation",
    r"With $y = \tanh(x/2)$ and $\psi = 2 \phi / (1 - y^2)$, $\psi_x - \psi_{xxx}$ is "
    r"$-((1 - y^2)/2)^2 \phi_{yyy}$, and the boundary conditions correspond.",
    assumes=(),
)
def liouville_transformation(case: Case) -> Iterator[Obligation]:
    (phi, d_y), (e, m) = derivatives(case.ring, "phi", 4), case.symbols("X m")
    y, g = liouville(CUBIC, e, m)
    speed = (1 - y**2) / 2
    d_x = {e: e} | {value: speed * slope for value, slope in d_y.items()}
    yield Equal(r"$y = \tanh(x/2)$, where $X = e^x$", (1 + y) / (1 - y), e)
    yield Equal("$dy/dx$", case.ring.derivative(y, d_x), speed)
    psi = [phi[0] / speed]
    for _ in range(3):
        psi.append(case.ring.derivative(psi[-1], d_x))
    yield Equal(r"$\psi_x - \psi_{xxx}$", psi[1] - psi[3], -(speed**2) * phi[3])
    yield Equal(
        r"(3.4) takes $2 m \delta(x - x_k)$ to $g \delta(y - y_k)$", speed**3 * g, 2 * m * speed
    )
    yield Equal(
        r"$e^x \psi$ and $\psi_x + \psi$, which vanish at $-\infty$, and $e^{-x} \psi$, at "
        r"$+\infty$",
        [e * psi[0], psi[1] + psi[0], psi[0] / e],
        [(1 + e) ** 2 / 2 * phi[0], phi[1] + (1 + e) * phi[0], (1 + 1 / e) ** 2 / 2 * phi[0]],
    )
    yield Equal(
        "The free waves", [f / speed for f in from_coefficients(CUBIC, y)[0]], [e, 1, 1 / e]
    )
    squares = [f**2 / (1 - y**2) for f in from_coefficients(ORDINARY, y)[0]]
    yield Equal("The squares of the free waves of Remark 3.2", squares, [e, 1 / e])


def _liouville_step(case: Case) -> Iterator[Obligation]:
    equation, (e, m, y, length, z) = case.equation, case.symbols("X_k m_k y l z")
    order = equation.components
    place, g = liouville(order, e, m)
    here = from_coefficients(order, place)
    step = waves.transfer_matrix(equation, equation.site(e, m), z)
    yield built_by_steps(case, order)
    yield Equal(
        "$S_k$ becomes $G_k$",
        multiply(here, step),
        multiply(jump(order, g, signed(order, z)), here),
    )
    moved = multiply(propagator(order, length), from_coefficients(order, y))
    yield Equal("$L_k$ moves along the interval", moved, from_coefficients(order, y + length))
    start = transpose(from_coefficients(order, -case.ring.one))[0]
    yield Equal("The initial values at $y = -1$", start, identity_matrix(order)[-1])
    yield Equal("The inverse map (4.44)", inverse_liouville(order, place, g), [e, m])
    yield BY_INDUCTION


@claim(
    "discrete-liouville",
    "Theorem 3.1, (3.5), (3.6), (3.9), (3.10), (4.44)",
    "Peakons become point masses on the cubic string",
    r"With $y_k = \tanh(x_k/2)$ and $g_k = 8 m_k / (1 - y_k^2)^2$, the string's wavefunction is "
    r"the image of the peakons' on every interval.",
    assumes=ORDERED,
    largest=3,
    general=_liouville_step,
)
def discrete_liouville(case: Case) -> Iterator[Obligation]:
    equation, order = case.equation, case.equation.components
    exp_x, masses = case.numbered("X"), case.numbered("m")
    string = String.of_peakons(order, exp_x, masses)
    places = [(e - 1) / (e + 1) for e in exp_x]
    yield Equal(r"$y_k = \tanh(x_k/2)$", string.positions, places)
    recovered = [inverse_liouville(order, *pair) for pair in zip(places, string.masses)]
    yield Equal("The inverse map (4.44)", recovered, list(zip(exp_x, masses)))
    for k, y in enumerate(places, 1):
        wave = waves.wave_by_product(equation, case.sites[:k])
        image = apply(from_coefficients(order, y), wave)
        yield Equal(
            rf"$\Phi(y_{k}+)$",
            string.after(k),
            [p if order == CUBIC else p.reflected() for p in image],
        )


claim(
    "ch-string",
    "Remark 3.2, (A.1), (A.2)",
    "Camassa-Holm peakons become point masses on the ordinary string",
    r"With $y_k = \tanh(x_k/2)$ and $g_k = 2 m_k / (1 - y_k^2)$, the wavefunction of the ordinary "
    r"string at $-z$ is the image of the Camassa--Holm one at $z$.",
    assumes=ORDERED,
    largest=3,
    general=_liouville_step,
    equations=(CH,),
)(discrete_liouville)


@claim(
    "string-matrices",
    "(3.11), (3.14), (3.15)",
    "The matrices L_k and G_k",
    r"$L_k$ propagates a quadratic, and $G_k(z)$ makes $\phi_{yy}$ jump by $-z g_k \phi$. They "
    r"have "
    r"determinant $1$, are inverted by $-l_k$ and $-z$, and have the transposed inverses "
    r"$J L_k J$ and $J G_k(-z) J$.",
    assumes=(),
)
def string_matrices(case: Case) -> Iterator[Obligation]:
    length, g, z, y = case.symbols("l g z y")
    unit, quadratic = identity_matrix(CUBIC), Polynomial(case.symbols("a b c"))
    jet = [quadratic, quadratic.derivative(), quadratic.derivative().derivative()]
    here, there = ([part(place) for part in jet] for place in (y, y + length))
    matrices = [propagator(CUBIC, length), jump(CUBIC, g, z)]
    inverses = [propagator(CUBIC, -length), jump(CUBIC, g, -z)]
    yield Equal(r"(3.11), for $\phi = a + b y + c y^2$", apply(matrices[0], here), there)
    yield Equal("(3.9)", apply(matrices[1], here), [*here[:2], here[2] - z * g * here[0]])
    yield Equal("The inverses", [multiply(J, J), *map(multiply, matrices, inverses)], [unit] * 3)
    yield Equal("The determinants", [*map(determinant, [J, *matrices])], [1, 1, 1])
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
    r"last one to $k$. Here $\Phi(y_{n+1}-)$ is $\Phi(1)$.",
    assumes=POSITIVE_STRING,
    largest=3,
    general=lambda case: degrees_along(case, CUBIC),
)
def string_degrees(case: Case) -> Iterator[Obligation]:
    string = case.string()
    states = [(f"y_{k}-", string.before(k), [k - 1] * 3) for k in range(1, case.n + 2)]
    states += [(f"y_{k}+", string.after(k), [k - 1, k - 1, k]) for k in case.indices]
    for place, state, degrees in states:
        entries = list(zip(state, degrees))
        yield Equal(f"Higher powers at ${place}$", [p.right_shift(d + 1) for p, d in entries], 0)
        yield Positive(
            f"The leading coefficients at ${place}$, in $-z$",
            [p.reflected()[d] for p, d in entries],
        )
