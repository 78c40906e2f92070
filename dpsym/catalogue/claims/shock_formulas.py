"""Beyond the paper: the closed forms with a shock, and the state at the first collision."""

from collections.abc import Iterator

from dpsym.algebra.generic import Element, Vector
from dpsym.catalogue.assumptions import ORDERED
from dpsym.catalogue.claims.shocks import BEYOND
from dpsym.catalogue.registry import claim
from dpsym.proof.claim import Case
from dpsym.proof.obligations import By, Equal, Notation, Obligation, Positive, Uses
from dpsym.search.identities import SumsEqual
from dpsym.theory.equations import DP
from dpsym.theory.pieces import NamedSums
from dpsym.theory.shocks import closed_forms, motion
from dpsym.theory.shocks.closed_forms import Encounter
from dpsym.theory.shocks.motion import Body
from dpsym.theory.sums import Sums, U, V, W


@claim(
    "one-shockpeakon",
    BEYOND,
    "The closed form of one shockpeakon",
    r"The shockpeakon equations for one node have the solution $x = x(0) + m(0) t$, $m = m(0)$, "
    r"$s = s(0)/(1 + s(0) t)$.",
    assumes=("1 + s(0) t > 0",),
    scope="n=1",
)
def one_shockpeakon(case: Case) -> Iterator[Obligation]:
    x_0, m_0, s_0, t = case.symbols("x_0 m_0 s_0 t")
    x, m, s = closed_forms.lone_shock(x_0, m_0, s_0, t)
    ((speeds, *others),) = motion.rates([Body(m, s)], [])
    derivatives = [case.ring.derivative(value, {t: 1}) for value in (x, m, s)]
    yield Equal("The equations", derivatives, [*speeds, *others])
    yield Equal("The values at $t = 0$", closed_forms.lone_shock(x_0, m_0, s_0, 0), [x_0, m_0, s_0])
    yield By(
        "shockpeakon-ode",
        "these equations make $u$ a weak solution",
        given=ORDERED,
        since="there is one node",
    )


def _state(encounter: Encounter, q: Element) -> tuple[Vector, Vector, Element]:
    """The offsets, the masses and exp(x_1 - x_2)."""
    f, g, d = encounter.shapes(q)
    offsets = encounter.offsets(f, g)
    return offsets, encounter.masses(f, g, d), q * offsets[0] / offsets[1]


def _solves_the_equations(case: Case, encounter: Encounter) -> Iterator[Obligation]:
    """The logarithms of the offsets are variables, whose rates are known."""
    ring, (q, place, since, *logs) = case.ring, case.symbols("q x_c t y_1 y_2")
    offsets, m, decay = _state(encounter, q)
    x = encounter.positions(place, since, logs)
    log_q = encounter.spread * since
    yield Equal(r"$x_1 - x_2 = \log E$", x[0] - x[1], log_q + logs[0] - logs[1])
    flow = {since: 1, q: encounter.spread * q}
    flow |= {log: ring.derivative(offset, flow) / offset for log, offset in zip(logs, offsets)}
    changes = motion.rates([Body(mass, 0) for mass in m], [decay])
    yield Equal(
        "The peakon equations",
        [[ring.derivative(value, flow) for value in node] for node in zip(x, m)],
        [[*change.speeds, change.mass] for change in changes],
    )
    yield Equal("The positions at $t_c$", encounter.positions(place, 0, [0, 0]), [place, place])
    at_collision = [*offsets, *motion.pair_variables(m[0], m[1], 1 - decay)]
    yield Equal(
        "The offsets, $M$ and $h$ at $t_c$",
        [ring.at_zero(ring.substitute(v, q, 1 / (1 + since)), [since]) for v in at_collision],
        [1, 1, encounter.mass, encounter.strength],
    )
    first, second = encounter.landmarks(m, decay)
    yield Equal("$r$ and $-m_1/m_2$", [first, second], [q / decay, (offsets[0] * offsets[1]) ** -2])
    yield Equal("$t_c$ from the data", encounter.time_left(x, log_q - x[0] + x[1]), -since)
    yield Equal("$x_c$ from the data", encounter.place(x, -since, -2 * (logs[0] + logs[1])), place)


@claim(
    "two-peakon-collision",
    BEYOND,
    "A peakon and an antipeakon, for all time",
    r"Let $m_1 > 0 > m_2$, $E = e^{x_1 - x_2}$, $M = m_1 + m_2$, "
    r"$\sigma = (1 - E) \sqrt{-m_1 m_2}$, "
    r"$\Delta = \sqrt{M^2 + 4 \sigma^2}$ and $c_{1,2} = (M \pm \Delta)/2$. With "
    r"$q = e^{\Delta (t - t_c)}$, $f = c_1 + \sigma - (c_2 + \sigma) q$, "
    r"$g = \sigma - c_2 + (c_1 - \sigma) q$ and "
    r"$d = (1 - q)(\Delta + 2 \sigma + (\Delta - 2 \sigma) q)$, the solution for $t < t_c$ is "
    r"$x_1 = x_c + c_1 (t - t_c) + \log(\Delta/f)$, $x_2 = x_c + c_2 (t - t_c) + \log(g/\Delta)$, "
    r"$m_1 = f^2/d$ and $m_2 = -g^2/d$. In the data at $t = 0$, "
    r"$t_c = (x_2 - x_1 - \log r)/\Delta$, "
    r"$r = 2 \sigma (2 \sigma + \Delta)/(4 \sigma^2 + (1 - E)(M^2 + \Delta (m_1 - m_2)))$ and "
    r"$x_c = (x_1 + x_2 + M t_c)/2 + \log(-m_1/m_2)/4$. The solution "
    r"goes on as one shockpeakon with $m = M$ and $s(t_c) = \sigma$. With $\sigma$ and $\Delta$ "
    r"negative, the same formulas solve the equations for $t > t_c$, and open an upward jump.",
    assumes=("x_1 < x_2", "m_1 > 0 > m_2"),
    scope="n=2",
)
def two_peakon_collision(case: Case) -> Iterator[Obligation]:
    yield Notation(
        r"Let $c_1 = \sigma \rho$ and $c_2 = -\sigma/\rho$ with $\rho > 0$, which gives every $M$, "
        r"and let $q = 1/(1 + w)$ with $w > 0$. The offsets are $\Delta/f$ and $g/\Delta$, their "
        "logarithms are $y_1$ and $y_2$, and $t$ is counted from $t_c$"
    )
    sigma, rho, w = case.symbols("sigma rho w")
    encounter = Encounter.of(sigma * (rho - 1 / rho), sigma, sigma * (rho + 1 / rho))
    offsets, m, decay = _state(encounter, 1 / (1 + w))
    yield Equal(
        r"$M$, $\sigma^2$ and $\Delta^2$ from the data",
        [m[0] + m[1], closed_forms.strength_squared(m, decay), encounter.spread**2],
        [encounter.mass, sigma**2, closed_forms.spread_squared(encounter.mass, sigma)],
    )
    signed = [*offsets, 1 - decay, m[0] / sigma, -m[1] / sigma]
    yield Positive(r"For $0 < q < 1$: the offsets, $1 - E$, $m_1/\sigma$ and $-m_2/\sigma$", signed)
    yield Equal(
        r"These do not depend on $\sigma$, so they are positive for $\sigma < 0$ too",
        [case.ring.derivative(value, {sigma: 1}) for value in signed],
        0,
    )
    yield from _solves_the_equations(case, encounter)
    yield Equal("$E$ at $q = 0$", _state(encounter, 0)[2], 0)
    yield Uses(
        "the intermediate value theorem",
        r"$E$ takes every value between 0 and 1, and $M$, $\sigma$ and $E$ fix the masses, so all "
        "data lie on one of these solutions",
    )
    yield By(
        "pair-variables",
        "the wave tends to that of the shockpeakon",
        given=ORDERED,
        since="$E < 1$",
    )
    yield By(
        "one-shockpeakon",
        "the solution goes on after $t_c$",
        given=("1 + s(0) t > 0",),
        since=r"$\sigma > 0$ and $t \ge t_c$",
    )


def _shock_identities(f: Sums, k: int) -> list[tuple[str, Element, Element]]:
    """Each formula differs from what it stands for by a multiple of 1 - E, and so of W_k."""
    left, right = (DP.closed_form(f, j) for j in (k + 1, k))
    decay = left.position / right.position
    mass, strength = motion.pair_variables(DP.speed(left), DP.speed(right), 1 - decay)
    exp_x, m, s = closed_forms.first_shock(f, k)
    return [
        ("$1 - E$", 1 - decay, f(W, k) / (f(U, k) * f(V, k))),
        ("$e^x$", exp_x, right.position),
        ("$m = M (1 + E)/2$", m, mass * (1 + decay) / 2),
        ("$s = h + M (1 - E)/2$", s, strength + mass * (1 - decay) / 2),
    ]


def _at_the_collision(case: Case) -> Iterator[Obligation]:
    f = NamedSums(case.ring, None, relative=True, name_quadratics=True)
    rates = [case.ring.derivative(v, {f(W, 0): 1}) for v in closed_forms.first_shock(f, 0)]
    yield Equal("The formulas, in $U$, $V$, $W$, $S$ and $T$, do not hold $W_k$", rates, 0)
    yield Uses(None, r"So $W_k \to 0$ gives $E \to 1$, $M \to m$ and $h \to s$")
    yield By(
        "pair-variables",
        "at $E = 1$, $M$ and $h$ are the mass and the strength of the shock",
        given=ORDERED,
        since="the peakons are in order until they meet",
    )


def _first_shock_at_generic_index(case: Case) -> Iterator[Obligation]:
    f = NamedSums(case.ring, None, relative=True)
    for label, lhs, rhs in _shock_identities(f, 0):
        yield SumsEqual(label, lhs, rhs, f)
    yield from _at_the_collision(case)


@claim(
    "first-collision",
    BEYOND,
    "The shock that a collision leaves, in closed form",
    r"Peakons $n - k$ and $n - k + 1$ of (2.49) meet when $W_k = 0$. They leave a shock with "
    r"$e^x = U_k/V_{k-1}$, $s = U_{k+1}^2 V_k/(U_k W_{k+1})$ and "
    r"$2m = e^x (r_{k+1} - r_{k-1}) + e^{-x} (l_{k-1} - l_{k+1})$. Here "
    r"$r_j = (U_j S_{j-1} - U_{j+1} S_{j-2})/W_j$ and "
    r"$l_j = (T_{j+1} V_j - T_{j+2} V_{j-1})/W_j$, where $T$ and $S$ are as $U$, with "
    r"$b_I/\lambda_I$ and $\lambda_I^2 b_I$ in place of $b_I$.",
    assumes=(
        "x_1 < ... < x_n before the collision",
        "U_k, U_(k+1), V_(k-1), V_k, W_(k-1) and W_(k+1) are not zero",
    ),
    largest=3,
    general=_first_shock_at_generic_index,
)
def first_collision(case: Case) -> Iterator[Obligation]:
    # One peakon meets nothing, so the statement begins at n = 2.
    sizes = case.at(max(case.n, 2))
    for k in range(1, sizes.n):
        for label, lhs, rhs in _shock_identities(sizes.sums, k):
            yield Equal(f"{label}, for $k = {k}$", lhs, rhs)
    yield from _at_the_collision(case)
