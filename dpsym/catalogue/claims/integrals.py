"""Beyond the paper: the integrals that peakons conserve, and how fast shocks lose them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dpsym.algebra.field import Field
from dpsym.algebra.generic import Element, Vector, total
from dpsym.algebra.polynomial import Polynomial
from dpsym.catalogue.assumptions import ORDERED
from dpsym.catalogue.claims.dynamics import BY_ORDERED_ODES, rates_between
from dpsym.catalogue.claims.shocks import BEYOND, decays_between, shock_flow
from dpsym.catalogue.registry import claim
from dpsym.errors import Undecided
from dpsym.proof.claim import Case
from dpsym.proof.obligations import By, Equal, Obligation, Positive, Tied, Uses
from dpsym.proof.verdict import Transcript
from dpsym.theory.equations import CH, DP, NOVIKOV, Equation
from dpsym.theory.integrals import integrals, losses
from dpsym.theory.motion import peakon_flow
from dpsym.theory.shocks.motion import Body, body_rates


def _wave(exp_x: Vector, m: Vector, s: Vector, passed: int, rate: int) -> tuple[Element, Element]:
    """Past so many nodes, the sum of (m - s sgn) e^(-rate |x - x_k|) is a/X^rate + b X^rate."""
    nodes = list(zip(exp_x, m, s))
    return (
        total((mass - strength) * at**rate for at, mass, strength in nodes[:passed]),
        total((mass + strength) / at**rate for at, mass, strength in nodes[passed:]),
    )


def _densities(
    equation: Equation, exp_x: Vector, m: Vector, s: Vector, passed: int
) -> dict[str, tuple[Polynomial, int]]:
    """Each integrand between two nodes, as a polynomial in X = e^x over a power of X."""
    a, b = _wave(exp_x, m, s, passed, 1)
    u, u_x = Polynomial([a, 0, b]), Polynomial([-a, 0, b])
    if equation is DP:
        a, b = _wave(exp_x, [mass / 2 for mass in m], s, passed, 2)
        return {"H_1": (u, 1), "H_2": (u * Polynomial([a, 0, 0, 0, b]), 3), "H_3": (u**3, 3)}
    energy = (u**2 + u_x**2, 2)
    if equation is CH:
        return {"H_1": (u, 1), "H_2": energy, "H_3": (u**3 + u * u_x**2, 3)}
    third = exp_x[0] ** 0 / 3
    return {"H_2": energy, "H_4": (u**4 + 2 * u**2 * u_x**2 - u_x**4 * third, 4)}


def _are_the_integrals(case: Case, exp_x: Vector, m: Vector, s: Vector) -> Iterator[Obligation]:
    """Integrate power by power. The antiderivatives vanish at both infinities."""
    built = integrals(case.equation, decays_between(exp_x), m, s)
    between = [_densities(case.equation, exp_x, m, s, passed) for passed in range(len(m) + 1)]
    for name in between[0]:
        shift, polynomials = between[0][name][1], [each[name][0] for each in between]
        yield Equal(f"The constant terms in ${name}$", [p[shift] for p in polynomials], 0)
        jumps = (
            coefficient * at ** (power - shift) / (power - shift)
            for at, left, right in zip(exp_x, polynomials, polynomials[1:])
            for power, coefficient in enumerate((left - right).coefficients)
            if power != shift
        )
        yield Equal(f"The formula for ${name}$", built[name], total(jumps))


class _Homogeneous(NamedTuple):
    """Each value is a homogeneous polynomial of its degree in the `variables`."""

    label: str
    values: Vector
    degrees: Sequence[int]
    variables: Vector

    def check(self, field: Field, transcript: Transcript) -> None:
        scaling = {v: v for v in map(field.convert, self.variables) if not v.is_zero}
        names = {name for variable in scaling for name in variable.variables}
        if any(names & set(field.convert(v).denominator().variables) for v in self.values):
            raise Undecided(f"{self.label}: one is no polynomial")
        Equal(
            self.label,
            [field.derivative(value, scaling) for value in self.values],
            [degree * value for degree, value in zip(self.degrees, self.values, strict=True)],
        ).check(field, transcript)


def degrees_of_the_flow(case: Case) -> Iterator[Obligation]:
    """L and R, like P and Q, are linear in the masses and strengths of the other nodes."""
    position, m, s, left, right = case.symbols("X_k m_k s_k L R")
    if case.equation is DP:
        yield By("shockpeakon-ode", "a node feels the others only through $L$ and $R$")
        (speed,), *gains = body_rates(Body(m, s), left, right)
    else:
        yield BY_ORDERED_ODES
        speed, *gains = rates_between(case, position, m, left, right)
    power = case.equation.power
    yield _Homogeneous(
        f"The speed of a node is a polynomial of degree ${power}$ in the masses and strengths, and "
        f"its other rates have degree ${power + 1}$",
        [speed, *gains],
        [power] + [power + 1] * len(gains),
        [m, s, left, right],
    )
    yield Equal(
        "A node with $m = s = 0$ stays so", [case.ring.at_zero(gain, [m, s]) for gain in gains], 0
    )


def _decide_every_size(case: Case, exp_x: Vector, m: Vector, s: Vector) -> Iterator[Obligation]:
    def values(exp_x: Vector, m: Vector, s: Vector) -> list[Element]:
        return [*integrals(case.equation, decays_between(exp_x), m, s).values()]

    degrees = [int(name[-1]) for name in integrals(case.equation, [], m[:1], s[:1])]
    yield _Homogeneous(
        "Each $H_d$ is a polynomial of degree $d$ in the masses and strengths, as its integrand is",
        values(exp_x, m, s),
        degrees,
        [*m, *s],
    )
    yield from degrees_of_the_flow(case)
    highest = max(degrees) + case.equation.power
    yield Positive(
        f"The number of nodes above, less the highest degree ${highest}$ of a rate",
        len(m) - highest,
        or_zero=True,
    )
    zero = 0 * case.ring.one
    for k in range(3):
        emptied = ([zero if i == k else column[i] for i in range(3)] for column in (m, s))
        dropped = ([column[i] for i in range(3) if i != k] for column in (exp_x, m, s))
        yield Tied(
            f"node {k + 1} of 3 changes nothing if it has $m = s = 0$",
            values(*dropped),
            values(exp_x[:3], *emptied),
        )
    yield Uses(
        None,
        f"For any $n$, a monomial of that degree involves at most ${highest}$ nodes, and emptying "
        "the others leaves its coefficient as it is. So these nodes decide every $n$",
    )


def _smoothed_wave(case: Case) -> Iterator[Obligation]:
    """For one node, and so by linearity for any: u - 3v has m/2 for m, and decays twice as fast."""
    ring, (place, position, m, s) = case.ring, case.symbols("X X_k m_k s_k")
    limits = []
    for passed in (0, 1):
        (a, b), (c, d) = (_wave([position], [m / rate], [s], passed, rate) for rate in (1, 2))
        u = a / place + b * place
        v = (u - c / place**2 - d * place**2) / 3
        v_x = ring.derivative(v, {place: place})
        yield Equal("$4v - v_{xx}$ beside a node", 4 * v - ring.derivative(v_x, {place: place}), u)
        limits.append([ring.substitute(value, place, position) for value in (v, v_x)])
    yield Equal("$v$ and $v_x$ on the two sides of a node", *limits)


@claim(
    "shock-losses",
    BEYOND,
    "The rates of the three integrals",
    r"Let $4v - v_{xx} = u$. Along the shockpeakon equations $H_1 = \int u \, dx$ is constant, "
    r"$H_2 = \int (u^2 - 3uv) \, dx$ has the rate $-\frac{4}{3} \sum_k s_k^3$, and "
    r"$H_3 = \int u^3 \, dx$ has the rate $-4 \sum_k \dot{x}_k s_k^3$.",
    assumes=ORDERED,
)
def shock_losses(case: Case) -> Iterator[Obligation]:
    exp_x, m, s = (case.at(4).numbered(stem) for stem in ("X", "m", "s"))
    yield from _smoothed_wave(case)
    yield from _are_the_integrals(case, exp_x, m, s)
    decays, flow = decays_between(exp_x), shock_flow(exp_x, m, s)
    rates = losses(decays, m, s)
    for name, value in integrals(DP, decays, m, s).items():
        yield Equal(f"The rate of ${name}$", case.ring.derivative(value, flow), rates[name])
    yield from _decide_every_size(case, exp_x, m, s)


@claim(
    "conserved-integrals",
    BEYOND,
    "The integrals that Camassa-Holm and Novikov peakons conserve",
    r"Both conserve $H_2 = \int (u^2 + u_x^2) \, dx$. Camassa-Holm peakons also conserve "
    r"$H_1 = \int u \, dx$ and $H_3 = \int (u^3 + u u_x^2) \, dx$, and Novikov peakons "
    r"$H_4 = \int (u^4 + 2 u^2 u_x^2 - u_x^4/3) \, dx$.",
    assumes=ORDERED,
    equations=(CH, NOVIKOV),
)
def conserved_integrals(case: Case) -> Iterator[Obligation]:
    # The highest degree is 2 + power, and a time derivative adds the power to it.
    nodes = case.at(2 + 2 * case.equation.power)
    exp_x, m, s = nodes.numbered("X"), nodes.numbered("m"), [0] * nodes.n
    yield from _are_the_integrals(case, exp_x, m, s)
    flow = peakon_flow(case.equation, exp_x, m)
    for name, value in integrals(case.equation, decays_between(exp_x), m, s).items():
        yield Equal(f"The rate of ${name}$", case.ring.derivative(value, flow), 0)
    yield from _decide_every_size(case, exp_x, m, s)
