"""Beyond the paper: the shockpeakon equations, and their form for a closing pair."""

from collections.abc import Iterator
from itertools import pairwise

from dpsym.algebra.generic import Element, Vector, total
from dpsym.catalogue.assumptions import ORDERED
from dpsym.catalogue.claims.dynamics import BY_ORDERED_ODES, rates_between
from dpsym.catalogue.registry import claim
from dpsym.proof.claim import Case
from dpsym.proof.obligations import BY_INDUCTION, Equal, Notation, Obligation, Tied, Uses
from dpsym.theory.equations import DP
from dpsym.theory.motion import peakon_flow
from dpsym.theory.shocks import motion
from dpsym.theory.shocks.motion import Body, Rates

BEYOND = "beyond the paper"


def decays_between(exp_x: Vector) -> list[Element]:
    return [left / right for left, right in pairwise(exp_x)]


def shock_flow(exp_x: Vector, m: Vector, s: Vector) -> dict[Element, Element]:
    """The time derivatives of e^x, m and s, for `Ring.derivative`."""
    flow: dict[Element, Element] = {}
    changes = motion.rates([*map(Body, m, s)], decays_between(exp_x))
    for position, mass, strength, change in zip(exp_x, m, s, changes):
        flow |= _node_flow(position, Body(mass, strength), change)
    return flow


def _node_flow(position: Element, node: Body, change: Rates) -> dict[Element, Element]:
    (speed,) = change.speeds
    flow = {position: position * speed, node.mass: change.mass}
    return flow if isinstance(node.strength, int) else flow | {node.strength: change.strength}


def _own_wave(place: Element, position: Element, node: Body, side: int) -> Element:
    """On the right of the node for side = 1, and on its left for side = -1."""
    return (node.mass - side * node.strength) * (position / place) ** side


def _weak_at_node(
    case: Case, label: str, position: Element, sides: Vector, flow: dict[Element, Element]
) -> Iterator[Obligation]:
    """`sides` holds u on the left and on the right of the node, as functions of X = e^x."""
    ring, (place,) = case.ring, case.symbols("X")

    def d_x(function: Element) -> Element:
        return ring.derivative(function, {place: place})

    limits = []
    for u in sides:
        w = ring.derivative(u, flow) + u * d_x(u)
        yield Equal(f"{label}: the equation beside it", w - d_x(d_x(w)), -3 * u * d_x(u))
        values = [u, u * u / 2, w, d_x(w) - 3 * u * u / 2]
        limits.append([ring.substitute(value, place, position) for value in values])
    jump, flux, *others = (right - left for left, right in zip(*limits))
    yield Equal(f"{label}: the Rankine-Hugoniot condition", flow[position] / position * jump, flux)
    yield Equal(f"{label}: the jumps of $w$ and of $w_x - 3u^2/2$", others, 0)


_NAMES = Notation("Let $X = e^x$, $X_k = e^{x_k}$ and $w = u_t + (u^2/2)_x$")
_WEAK_FORM = Uses(
    None,
    "So the distribution $w$ is a bounded function, and "
    "$w - w_{xx} + (3u^2/2)_x$ has no part between the nodes or at them; hence $w = -P_x$",
)


def _sums_beside(exp_x: Vector, m: Vector, s: Vector, k: int) -> list[Element]:
    waves = [
        _own_wave(exp_x[k], position, Body(mass, strength), 1 if i < k else -1)
        for i, (position, mass, strength) in enumerate(zip(exp_x, m, s))
    ]
    return [total(waves[:k]), total(waves[k + 1 :])]


def _as_stated(case: Case) -> Iterator[Obligation]:
    position, m, s, left, right = case.symbols("X_k m_k s_k L R")
    yield Tied(
        "the equations of a node are those that are stated",
        [[m + left + right], 2 * left * (m + s) - 2 * right * (m - s), s * (left - right - s)],
        motion.body_rates(Body(m, s), left, right),
    )
    yield BY_ORDERED_ODES
    velocity, gain = rates_between(case, position, m, left * position, right / position)
    yield Equal(
        r"With $s_k = 0$, $L_k = P e^{-x_k}$ and $R_k = Q e^{x_k}$, they are (2.10)",
        motion.body_rates(Body(m, 0), left, right),
        [[velocity], gain, 0],
    )


def _weak_at_generic_node(case: Case) -> Iterator[Obligation]:
    yield _NAMES
    yield Notation("Near node $k$, let the others make the wave $A/X + B X$, with any rates")
    place, position, m, s, a, b, d_a, d_b = case.symbols("X X_k m_k s_k A B dA dB")
    node = Body(m, s)
    change = motion.body_rates(node, a / position, b * position)
    sides = [a / place + b * place + _own_wave(place, position, node, side) for side in (-1, 1)]
    flow = _node_flow(position, node, change) | {a: d_a, b: d_b}
    yield from _weak_at_node(case, "node $k$", position, sides, flow)
    # The middle one of three nodes passes on any wave from either side: the step of the sweeps.
    exp_x, masses, strengths = (case.at(3).numbered(stem) for stem in ("X", "m", "s"))
    yield Tied(
        "the sweeps for $L_k$ and $R_k$",
        [_sums_beside(exp_x, masses, strengths, k) for k in range(3)],
        motion.incoming([*map(Body, masses, strengths)], decays_between(exp_x)),
    )
    yield BY_INDUCTION
    yield _WEAK_FORM
    yield from _as_stated(case)


@claim(
    "shockpeakon-ode",
    BEYOND,
    "The shockpeakon equations make u a weak solution",
    r"Let $u = \sum_k (m_k - s_k \operatorname{sgn}(x - x_k)) e^{-|x - x_k|}$, "
    r"$L_k = \sum_{i<k} (m_i - s_i) e^{x_i - x_k}$ and "
    r"$R_k = \sum_{i>k} (m_i + s_i) e^{x_k - x_i}$. If $\dot{x}_k = m_k + L_k + R_k$, "
    r"$\dot{m}_k = 2 L_k (m_k + s_k) - 2 R_k (m_k - s_k)$ and $\dot{s}_k = s_k (L_k - R_k - s_k)$, "
    r"then $u$ is a weak solution of $u_t + (u^2/2)_x + P_x = 0$, where $P - P_{xx} = 3u^2/2$. "
    r"With all $s_k = 0$ these are the peakon equations (2.5).",
    assumes=ORDERED,
    largest=3,
    general=_weak_at_generic_node,
)
def shockpeakon_ode(case: Case) -> Iterator[Obligation]:
    exp_x, m, s = (case.numbered(stem) for stem in ("X", "m", "s"))
    yield _NAMES
    flow, (place,) = shock_flow(exp_x, m, s), case.symbols("X")
    nodes = list(enumerate(zip(exp_x, map(Body, m, s))))
    between = [
        total(_own_wave(place, at, node, 1 if i < passed else -1) for i, (at, node) in nodes)
        for passed in range(case.n + 1)
    ]
    for k, position in enumerate(exp_x):
        yield from _weak_at_node(case, f"node {k + 1}", position, between[k : k + 2], flow)
    yield _WEAK_FORM
    yield Equal(
        "The rates of $1/s_k$",
        [case.ring.derivative(1 / strength, flow) for strength in s],
        [motion.age_rate(1 / s[k], *_sums_beside(exp_x, m, s, k)) for k in range(case.n)],
    )
    yield from _as_stated(case)
    plain, peakons = shock_flow(exp_x, m, [0] * case.n), peakon_flow(DP, exp_x, m)
    yield Equal("The equations without shocks", [plain[v] for v in peakons], [*peakons.values()])


@claim(
    "pair-variables",
    BEYOND,
    "The equations of two peakons stay regular when they collide",
    r"Let $s_k = s_{k+1} = 0$, $E = e^{x_k - x_{k+1}}$, $M = m_k + m_{k+1}$, "
    r"$h = (m_k - m_{k+1})(1 - E)/2$, and $\alpha, \beta = M (1 + E)/2 \pm h$. With $L = L_k$ and "
    r"$R = R_{k+1}$, the shockpeakon equations become $\dot{x}_k = \alpha + L + R E$, "
    r"$\dot{x}_{k+1} = \beta + R + L E$, $\dot{M} = 2 (L \alpha - R \beta)$ and "
    r"$\dot{h} = h (L - R) + M (1 - E) ((L + R)(1 - E) - M E)/2$. Outside the pair its wave is "
    r"$\alpha e^{x - x_k}$ or $\beta e^{x_{k+1} - x}$. At $E = 1$ that is the wave of a shock with "
    r"$m = M$ and $s = h$, and the gap closes at the speed $2h$.",
    assumes=ORDERED,
)
def pair_variables(case: Case) -> Iterator[Obligation]:
    ring = case.ring
    exp_x, m, s = (case.at(4).numbered(stem) for stem in ("X", "m", "s"))
    flow = shock_flow(exp_x, m, [s[0], 0, 0, s[3]])
    before, decay, after = decays_between(exp_x)
    pair = Body(*motion.pair_variables(m[1], m[2], 1 - decay), decay)
    first, inner, last = motion.rates([Body(m[0], s[0]), pair, Body(m[3], s[3])], [before, after])
    yield Equal("The masses, from $M$ and $h$", motion.pair_masses(*pair[:2], 1 - decay), m[1:3])
    yield Equal(
        "The speeds",
        [*first.speeds, *inner.speeds, *last.speeds],
        [flow[position] / position for position in exp_x],
    )
    yield Equal("The rates of $M$ and $h$", inner[1:], [ring.derivative(v, flow) for v in pair[:2]])
    yield Equal(
        "The rates of the neighbours",
        [*first[1:], *last[1:]],
        [flow[value] for value in (m[0], s[0], m[3], s[3])],
    )
    yield Uses(
        None, "One shockpeakon on each side makes any $L$ and $R$, so it stands for any other nodes"
    )
    mass, strength, left, right = case.symbols("M h L R")
    closed = Body(mass, strength, ring.one)
    yield Equal("The wave at $E = 1$", closed.outgoing(), Body(mass, strength).outgoing())
    behind, ahead = motion.body_rates(closed, left, right).speeds
    yield Equal("The closing speed at $E = 1$", behind - ahead, 2 * strength)
