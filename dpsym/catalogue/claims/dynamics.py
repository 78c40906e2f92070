"""Sections 2.1 to 2.4: the equation, the peakon ODEs and the Lax pair."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from dpsym.algebra.generic import Element, Ring, Vector, multiply, subtract, symbols, total
from dpsym.catalogue.registry import claim
from dpsym.proof.claim import Case
from dpsym.proof.obligations import Equal, Obligation, Positive
from dpsym.theory.equations import DP, EQUATIONS, Equation, Jet
from dpsym.theory.motion import ordered_rates
from dpsym.theory.waves import constant_of_motion


def derivatives(ring: Ring, stem: str, count: int) -> tuple[list[Element], dict[Element, Element]]:
    """A function and its derivatives as variables, with the rates that differentiate them."""
    values = symbols(ring, stem, count, 0)
    return values, dict(pairwise(values))


def pairwise_rates(
    equation: Equation, exp_x: Vector, m: Vector, rank: Sequence[int]
) -> list[list[Element]]:
    """dx/dt and dm/dt by (2.5), for peakons whose positions are ordered as their ranks."""
    result = []
    for k, mass in enumerate(m):
        signs = [(rank[k] > other) - (rank[k] < other) for other in rank]
        terms = [other * (e / exp_x[k]) ** sign for other, e, sign in zip(m, exp_x, signs)]
        u, slope = total(terms), -total(sign * term for sign, term in zip(signs, terms))
        result.append(
            [u**equation.power, -equation.stretch * mass * u ** (equation.power - 1) * slope]
        )
    return result


@claim(
    "pde-system",
    "(2.1), (2.2)",
    "The system for u and m is the single equation",
    r"With $m = u - u_{xx}$, the system $m_t + m_x u + 3 m u_x = 0$ is the equation "
    r"$u_t - u_{xxt} + 4 u u_x = 3 u_x u_{xx} + u u_{xxx}$.",
)
def pde_system(case: Case) -> Iterator[Obligation]:
    u, d_x = derivatives(case.ring, "u", 4)
    m = u[0] - u[2]
    m_t = DP.pde(Jet(u[0], u[1], m), case.ring.derivative(m, d_x))
    yield Equal("u_t - u_xxt", m_t, 3 * u[1] * u[2] + u[0] * u[3] - 4 * u[0] * u[1])


@claim(
    "weak-solution",
    "(2.3), (2.4), (2.5)",
    "The peakon ODEs make u a weak solution",
    r"At each peak, $u_x$ jumps by $-2 m_k$, and the peakon equations make $u_t + u u_x$ and its "
    r"$x$-derivative continuous.",
)
def weak_solution(case: Case) -> Iterator[Obligation]:
    ring = case.ring
    e, peak, m, left, right, d_left, d_right = case.symbols("X X_k m_k P Q dP dQ")
    velocity = left / peak + m + right * peak
    growth = 2 * m * (left / peak - right * peak)
    flow = {peak: peak * velocity, m: growth, left: d_left, right: d_right}
    jumps = []
    for sign in (1, -1):
        u = left / e + right * e + m * (peak / e) ** sign
        u_x = ring.derivative(u, {e: e})
        w = ring.derivative(u, flow) + u * u_x
        jumps.append([u_x, w, ring.derivative(w, {e: e})])
    at_peak = [ring.substitute(a - b, e, peak) for a, b in zip(*jumps)]
    yield Equal("the jumps of u_x, of u_t + u u_x and of its slope", at_peak, [-2 * m, 0, 0])


@claim(
    "ordered-odes",
    "(2.10)",
    "The ordered form of the ODEs",
    r"For $x_1 < \dots < x_n$, the peakon equations (2.5) depend on the other peakons only through "
    r"$\sum_{i<k} m_i e^{x_i}$ and $\sum_{i>k} m_i e^{-x_i}$.",
    largest=12,
    equations=EQUATIONS,
)
def ordered_odes(case: Case) -> Iterator[Obligation]:
    exp_x, m = case.numbered("X"), case.numbered("m")
    ordered = [[v, g * mass] for (v, g), mass in zip(ordered_rates(case.equation, case.sites), m)]
    yield Equal("dx/dt and dm/dt", ordered, pairwise_rates(case.equation, exp_x, m, case.indices))


@claim(
    "a-priori-bounds",
    "Proposition 2.3, Theorem 2.4",
    "The bounds behind global existence",
    r"For $n \ge 2$ pure peakons, $m_k$ and $\dot{x}_k$ lie strictly between $M_n / M_1^{n-1}$ and "
    r"$M_1$; $(1 - e^{x_k - x_{k+1}})^2 > M_n / M_1^n$; and $\dot{m}_1 < 0 < \dot{m}_n$. "
    r"For $n = 1$ the bounds are equalities.",
    largest=6,
)
def a_priori_bounds(case: Case) -> Iterator[Obligation]:
    n, exp_x, m = case.n, case.increasing("w"), case.numbered("m")
    upper = constant_of_motion(exp_x, m, 1)
    lower = constant_of_motion(exp_x, m, n) / upper ** (n - 1)
    velocities, growths = zip(*pairwise_rates(DP, exp_x, m, case.indices))
    margins = [[upper - value, value - lower] for value in (*m, *velocities)]
    if n == 1:
        yield Equal("the bounds", margins, 0)
        return
    yield Positive("the margins of the masses and speeds", margins)
    yield Positive(
        "the margins of the gaps", [(1 - a / b) ** 2 - lower / upper for a, b in pairwise(exp_x)]
    )
    yield Positive("the rates of the outer masses", [-growths[0], growths[-1]])


@claim(
    "lax-pair",
    "(2.15)",
    "The equation is the compatibility condition of its Lax pair",
    r"Write the Lax pair as $\Psi_x = X \Psi$ and $\Psi_t = T \Psi$. With $m = u - u_{xx}$, the "
    r"condition $X_t - T_x + XT - TX = 0$ holds exactly when $m$ obeys the equation.",
    equations=EQUATIONS,
)
def lax_pair(case: Case) -> Iterator[Obligation]:
    ring, equation = case.ring, case.equation
    u, u_x, m, m_x, m_t, z = case.symbols("u u_x m dm_x dm_t z")
    jet = Jet(u, u_x, m)
    space, time = equation.lax_space(m, z), equation.lax_time(jet, z)
    d_x = {u: u_x, u_x: u - m, m: m_x}
    curl = [
        [ring.derivative(a, {m: m_t}) - ring.derivative(b, d_x) for a, b in zip(*rows)]
        for rows in zip(space, time)
    ]
    residual = m_t - equation.pde(jet, m_x)
    expected = [[ring.derivative(entry, {m: residual}) for entry in row] for row in space]
    commutator = subtract(multiply(time, space), multiply(space, time))
    yield Equal("the curvature is dX/dm times the equation", subtract(curl, commutator), expected)


@claim(
    "lax-operators",
    "(2.16), (2.17)",
    "The generalized Lax equation",
    r"With $L = \partial_x^3 - \partial_x + z m$ and "
    r"$A = z^{-1}(c - \partial_x^2) + u_x - u \partial_x$, "
    r"for any constant $c$, $L_t - [A, L] + 3 u_x L$ equals "
    r"$z (m_t + m_x u + 3 m u_x) + 2 r \partial_x + r_x$, where $r = (m - u + u_{xx})_x$.",
)
def lax_operators(case: Case) -> Iterator[Obligation]:
    ring = case.ring
    (u, d_u), (m, d_m), (psi, d_psi) = (derivatives(ring, s, 7) for s in ("u", "m", "psi"))
    z, c, m_t = case.symbols("z c dm_t")

    def d(f: Element, times: int = 1) -> Element:
        return d(ring.derivative(f, d_u | d_m | d_psi), times - 1) if times else f

    def lax(f: Element) -> Element:
        return d(f, 3) - d(f) + z * m[0] * f

    def time(f: Element) -> Element:
        return (c * f - d(f, 2)) / z + u[1] * f - u[0] * d(f)

    f, r = psi[0], m[1] - u[1] + u[3]
    lhs = z * m_t * f - time(lax(f)) + lax(time(f)) + 3 * u[1] * lax(f)
    rhs = z * (m_t + m[1] * u[0] + 3 * m[0] * u[1]) * f + 2 * r * psi[1] + d(r) * f
    yield Equal("both operators on a generic function", lhs, rhs)
