"""Sections 2.1 to 2.4: the equation, the peakon ODEs and the Lax pair."""

from collections.abc import Iterator
from itertools import pairwise

from dpsym.algebra.generic import (
    Element,
    Ring,
    dot,
    multiply,
    product,
    subtract,
    symbols,
    total,
    transpose,
)
from dpsym.catalogue.assumptions import ORDERED, PURE
from dpsym.catalogue.from_sympy import Lineup
from dpsym.catalogue.registry import claim
from dpsym.proof.claim import Case
from dpsym.proof.obligations import (
    TERM_BY_TERM,
    By,
    Equal,
    Notation,
    Obligation,
    Positive,
    Tied,
    Uses,
)
from dpsym.theory.equations import DP, EQUATIONS, Jet
from dpsym.theory.motion import ordered_rates, rates
from dpsym.theory.waves import chain_link, constant_of_motion

SIDES = r"$P = \sum_{i<k} m_i e^{x_i}$ and $Q = \sum_{j>k} m_j e^{-x_j}$"
BY_ORDERED_ODES = By("ordered-odes", f"the $k$th peakon feels the others only through {SIDES}")
# Both forms of the ODEs read these two numbers from the equation.
_PRINTED_CONSTANTS = {"dp": (1, 2), "ch": (1, 1), "novikov": (2, 1)}


def derivatives(ring: Ring, stem: str, count: int) -> tuple[list[Element], dict[Element, Element]]:
    """A function and its derivatives as variables, with the rates that differentiate them."""
    values = symbols(ring, stem, count, 0)
    return values, dict(pairwise(values))


def rates_between(
    case: Case, e: Element, m: Element, left: Element, right: Element
) -> list[Element]:
    """dx/dt and dm/dt of a peakon at log(e), where `left` and `right` are its P and Q."""
    position = case.equation.site(e, m).position
    velocity, growth = rates(case.equation, position, left + m * e / 2, right + m / e / 2)
    return [velocity, m * growth]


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
    yield Equal(
        r"Both give the same $u_t - u_{xxt}$, where $u_j$ is the $j$th $x$-derivative of $u$",
        DP.pde(Jet(u[0], u[1], m), case.ring.derivative(m, d_x)),
        3 * u[1] * u[2] + u[0] * u[3] - 4 * u[0] * u[1],
    )


@claim(
    "weak-solution",
    "(2.3), (2.4), (2.5)",
    "The peakon ODEs make u a weak solution",
    r"Let $u = \sum_k m_k e^{-|x - x_k|}$ and $w = u_t + u u_x$. At each peak $u_x$ jumps by "
    r"$-2 m_k$. If the peakons obey (2.5), then $w$ and $w_x$ are continuous, and "
    r"$w - w_{xx} + 3 u u_x = 0$ between the peaks: the weak form of the equation.",
    assumes=ORDERED,
)
def weak_solution(case: Case) -> Iterator[Obligation]:
    ring, (e,) = case.ring, case.symbols("X")
    exp_x, m = case.symbols("X_i X_k X_j"), case.symbols("m_i m_k m_j")
    yield BY_ORDERED_ODES
    yield Uses(
        None,
        r"So does $u$ near $x_k$. Let one peakon $i < k$ and one $j > k$ stand for $P$ and $Q$, "
        r"with masses that change at any rates, and write $X = e^x$",
    )
    velocity, gain = Lineup(ring, exp_x, m, [1, 2, 3]).rates(DP)[1]
    flow = {exp_x[1]: exp_x[1] * velocity, m[1]: gain}
    flow |= {m[0]: ring.symbol("dm_i"), m[2]: ring.symbol("dm_j")}

    def d_x(function: Element) -> Element:
        return ring.derivative(function, {e: e})

    sides, residuals = [], []
    for rank in (4, 2):
        # A peakon with no mass marks the point x, on the right of the k-th and then on its left.
        shares = Lineup(ring, [*exp_x, e], [*m, 0 * e], [1, 3, 5, rank]).shares(3)
        u = total(height for height, _ in shares)
        w = ring.derivative(u, flow) + u * d_x(u)
        sides.append([u, d_x(u), w, d_x(w)])
        residuals.append(w - d_x(d_x(w)) + 3 * u * d_x(u))
    jumps = [ring.substitute(right - left, e, exp_x[1]) for right, left in zip(*sides)]
    yield Equal("The jumps of $u$, $u_x$, $w$ and $w_x$ at $x_k$", jumps, [0, -2 * m[1], 0, 0])
    yield Equal(r"$w - w_{xx} + 3 u u_x = 0$ on both sides of $x_k$", residuals, 0)


def _ordered_odes_by_terms(case: Case) -> Iterator[Obligation]:
    equation, exp_x, m = case.equation, case.symbols("X_i X_k X_j"), case.symbols("m_i m_k m_j")
    behind, ahead = m[0] * exp_x[0] / exp_x[1], m[2] / exp_x[2] * exp_x[1]
    yield Equal(
        r"At $x_k$, the peakons $i < k < j$ add $m_i e^{x_i - x_k}$, $m_k$ and "
        r"$m_j e^{x_k - x_j}$ to $u$, and these times $-1$, $0$ and $1$ to its mean slope",
        Lineup(case.ring, exp_x, m, [1, 2, 3]).shares(1),
        [[behind, -behind], [m[1], 0], [ahead, ahead]],
    )
    yield TERM_BY_TERM
    e, mass, left, right = case.symbols("X_k m_k P Q")
    u, slope = left / e + mass + right * e, right * e - left / e
    yield Equal(
        r"(2.10) is (2.5) with $u = P e^{-x_k} + m_k + Q e^{x_k}$ and the mean slope "
        r"$Q e^{x_k} - P e^{-x_k}$",
        rates_between(case, e, mass, left, right),
        [u**equation.power, -equation.stretch * mass * u ** (equation.power - 1) * slope],
    )


@claim(
    "ordered-odes",
    "(2.10)",
    "The ordered form of the ODEs",
    rf"For $x_1 < \dots < x_n$, the peakon equations (2.5) are (2.10). They are polynomial in "
    rf"$m_k$, $e^{{x_k}}$, $e^{{-x_k}}$, {SIDES}.",
    assumes=ORDERED,
    largest=4,
    general=_ordered_odes_by_terms,
    equations=EQUATIONS,
)
def ordered_odes(case: Case) -> Iterator[Obligation]:
    exp_x, m = case.numbered("X"), case.numbered("m")
    ordered = [[v, g * mass] for (v, g), mass in zip(ordered_rates(case.equation, case.sites), m)]
    printed = Lineup(case.ring, exp_x, m, case.indices).rates(case.equation)
    power, factor = _PRINTED_CONSTANTS[case.equation.name]
    yield Tied(
        rf"the speed is $u^{power}$, and the equation for $\dot m_k$ has the factor ${factor}$",
        [power, factor],
        [case.equation.power, case.equation.stretch],
    )
    yield Equal(r"$\dot x_k$ and $\dot m_k$ by (2.10) and by (2.5)", ordered, printed)


_BOUNDS_ARE_CONSTANT = By("constants-of-motion", "$M_1$ and $M_n$ are constant, and so the bounds")


def _bounds_by_terms(case: Case) -> Iterator[Obligation]:
    few = case.at(3)
    exp_x, m = few.increasing("w"), few.numbered("m")
    links = [chain_link(*pair) for pair in pairwise(exp_x)]
    yield Tied(
        r"$M_1$ is the sum of the masses, and $M_n$ is their product times that of the links "
        r"$(1 - e^{x_k - x_{k+1}})^2$, for $n = 3$",
        [total(m), product([*m, *links])],
        [constant_of_motion(exp_x, m, p) for p in (1, few.n)],
    )
    (others,) = case.symbols("M")
    yield Positive(
        r"Each link, and for $n \ge 2$ each $m_i / M_1$, lies between $0$ and $1$",
        [[value, 1 - value] for value in (links[0], m[0] / (m[0] + others))],
    )
    yield Uses(
        None,
        r"$M_n / M_1^n$ is the product of all these, so it is below each of them: that gives the "
        r"bounds on the masses and on the links",
    )
    heights, _ = transpose(Lineup(case.ring, exp_x, m, few.indices).shares(1))
    yield Equal(r"The $k$th peakon adds $m_k$ to $\dot x_k = u(x_k)$", heights[1], m[1])
    yield Positive(
        r"Another peakon $i$, on either side, adds between $0$ and $m_i$",
        [[heights[i], m[i] - heights[i]] for i in (0, 2)],
    )
    yield Uses(
        None, r"So $m_k < \dot x_k < M_1$ for $n \ge 2$, and all three are equal for $n = 1$"
    )
    yield BY_ORDERED_ODES
    e, mass, left, right = case.symbols("X_k m_k P Q")
    first, last = (
        rates_between(case, e, mass, *sums)[1] for sums in ((0 * e, right), (left, 0 * e))
    )
    yield Positive(r"$-\dot m_1$, where $P = 0$, and $\dot m_n$, where $Q = 0$", [-first, last])
    yield _BOUNDS_ARE_CONSTANT


@claim(
    "a-priori-bounds",
    "Proposition 2.3, Theorem 2.4",
    "The bounds behind global existence",
    r"For $n \ge 2$ pure peakons, $m_k$ and $\dot{x}_k$ lie strictly between the constants "
    r"$M_n / M_1^{n-1}$ and $M_1$; $(1 - e^{x_k - x_{k+1}})^2 > M_n / M_1^n$; and "
    r"$\dot{m}_1 < 0 < \dot{m}_n$. For $n = 1$ the bounds are equalities.",
    assumes=PURE,
    largest=4,
    general=_bounds_by_terms,
)
def a_priori_bounds(case: Case) -> Iterator[Obligation]:
    n, exp_x, m = case.n, case.increasing("w"), case.numbered("m")
    upper = constant_of_motion(exp_x, m, 1)
    lower = constant_of_motion(exp_x, m, n) / upper ** (n - 1)
    velocities, gains = transpose(Lineup(case.ring, exp_x, m, case.indices).rates(DP))
    margins = [[upper - value, value - lower] for value in (*m, *velocities)]
    yield _BOUNDS_ARE_CONSTANT
    if n == 1:
        yield Equal("The mass and the speed meet both bounds", margins, 0)
        return
    yield Positive(
        r"The margins of the masses and speeds, where $e^{x_k} = w_1 + \dots + w_k$", margins
    )
    yield Positive(
        "The margins of the gaps", [(1 - a / b) ** 2 - lower / upper for a, b in pairwise(exp_x)]
    )
    yield Positive(r"$-\dot m_1$ and $\dot m_n$", [-gains[0], gains[-1]])


@claim(
    "lax-pair",
    "(2.15)",
    "The equation is the compatibility condition of its Lax pair",
    r"Write the Lax pair as $\Psi_x = X \Psi$ and $\Psi_t = T \Psi$. With $m = u - u_{xx}$, the "
    r"condition $X_t - T_x + XT - TX = 0$ holds for all $z$ exactly when $m$ obeys the equation.",
    equations=EQUATIONS,
)
def lax_pair(case: Case) -> Iterator[Obligation]:
    ring, equation = case.ring, case.equation
    u, u_x, m, m_x, m_t, z, w = case.symbols("u u_x m dm_x dm_t z w")
    yield Notation(r"Let $\mathit{dm}_t$ and $\mathit{dm}_x$ stand for $m_t$ and $m_x$")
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
    yield Equal(
        r"$X_t - T_x + XT - TX$ is $\partial X / \partial m$ times the residual of the equation",
        subtract(curl, commutator),
        expected,
    )
    slopes = (ring.derivative(a, {m: ring.one}) for row in equation.lax_space(m, w) for a in row)
    yield Positive(
        r"For $z = w > 0$, the squares of the entries of $\partial X / \partial m$ have a positive "
        "sum, so the converse holds too",
        total(slope**2 for slope in slopes),
    )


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
    yield Notation(r"Let $\mathit{dm}_t$ stand for $m_t$")
    jet = Jet(u[0], u[1], m[0])

    def d(f: Element, times: int = 1) -> Element:
        return d(ring.derivative(f, d_u | d_m | d_psi), times - 1) if times else f

    def lax(f: Element) -> Element:
        return d(f, 3) - d(f) + z * m[0] * f

    def time(f: Element) -> Element:
        return (c * f - d(f, 2)) / z + u[1] * f - u[0] * d(f)

    f, r = psi[0], m[1] - u[1] + u[3]
    yield Equal(
        r"Both operators on a function $\psi$, where an index $j$ marks a $j$th $x$-derivative",
        z * m_t * f - time(lax(f)) + lax(time(f)) + 3 * u[1] * lax(f),
        z * (m_t - DP.pde(jet, m[1])) * f + 2 * r * psi[1] + d(r) * f,
    )
    yield Tied(
        r"$L \psi = 0$ and $\psi_t = A \psi$, with $c = 1$, are the Lax pair (2.15)",
        [lax(f), ring.substitute(time(f), c, ring.one)],
        [psi[3] - dot(DP.lax_space(m[0], z)[2], psi[:3]), dot(DP.lax_time(jet, z)[0], psi[:3])],
    )
