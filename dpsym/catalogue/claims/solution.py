"""The closed forms are the solutions of the peakon equations, and give the characteristics."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import sympy

from dpsym.algebra.convert import SYMBOLIC
from dpsym.algebra.field import Field
from dpsym.algebra.generic import Element, total
from dpsym.catalogue.assumptions import ORDERED, PURE, SPECTRAL_DATA
from dpsym.catalogue.claims.definitions import BY_DEFINITIONS
from dpsym.catalogue.claims.dynamics import BY_ORDERED_ODES
from dpsym.catalogue.from_sympy import rational
from dpsym.catalogue.registry import claim
from dpsym.errors import Undecided
from dpsym.proof.claim import Case
from dpsym.proof.obligations import By, Equal, Notation, Obligation, Positive, Tied, Uses
from dpsym.proof.verdict import Transcript
from dpsym.search.identities import SumsEqual
from dpsym.theory.equations import EQUATIONS, Equation, Site
from dpsym.theory.motion import closed_form, coordinates, ordered_rates, position_and_mass, rates
from dpsym.theory.pieces import NamedSums
from dpsym.theory.sums import ExplicitSums

_BY_POSITIVE_SUMS = By("w-positive", "every sum with an index from $0$ to $n$ is positive")
_BY_ODES_IN_ORDER = BY_ORDERED_ODES._replace(given=ORDERED, since="the gaps are positive")
_ORDERED_EIGENVALUES = r"where $\lambda_k = w_1 + \dots + w_k$"


def _as_printed(case: Case) -> Iterator[Obligation]:
    """The proofs use exp(power x) and m exp(x), and users get x and m, with a log and a root."""
    equation = case.equation
    f, shown = (NamedSums(ring, None, True, name_quadratics=True) for ring in (case.ring, SYMBOLIC))
    # A mass of unknown sign is printed in another way.
    signed = Site(*(SYMBOLIC.symbol(name) for name in ("X", "u")))
    printed = position_and_mass(equation, shown, 0), coordinates(equation, signed)
    yield BY_DEFINITIONS
    yield Tied(
        "the $x$ and $m$ that are printed are those of this proof",
        [equation.closed_form(f, 0), rational(case.ring, signed)],
        [
            rational(case.ring, [sympy.exp(equation.power * x), m * sympy.exp(x)])
            for x, m in printed
        ],
    )


class _PositiveForms(NamedTuple):
    """The closed forms at k, and the divisors in their proof, are positive for 1 <= k <= n."""

    equation: Equation
    label: str = (
        r"For $1 \le k \le n$, the position $e^x$, the mass, the gap and each divisor below are "
        "made of sums of index $k$ and $k - 1$, and are positive"
    )

    def check(self, field: Field, transcript: Transcript) -> None:
        equation, f = self.equation, NamedSums(field, None, relative=True, name_quadratics=True)
        sides = (side(f, k) for side in (equation.left_sum, equation.right_sum) for k in (0, -1))
        values = [*equation.closed_form(f, 0), equation.gap(f, 0)]
        values += [field.convert(side).denominator() for side in sides]
        in_range = {piece.name for piece in f.pieces.values() if piece.index in (0, -1)}
        if not all(in_range.issuperset(field.convert(value).variables) for value in values):
            raise Undecided("the closed forms hold a sum that may be zero")
        Positive(self.label, values).check(field, transcript)


def _telescoped(case: Case) -> Iterator[Obligation]:
    """The ODEs of the k-th peakon from the right, for a generic k from 1 to n."""
    equation, f = case.equation, NamedSums(case.ring, None, relative=True)
    site, further = equation.closed_form(f, 0), equation.closed_form(f, 1)
    rights, lefts = (
        [side(f, k) for k in (0, -1)] for side in (equation.right_sum, equation.left_sum)
    )
    yield from _as_printed(case)
    yield Notation("Take the $k$th peakon from the right")
    yield _BY_POSITIVE_SUMS
    yield _PositiveForms(equation)
    yield SumsEqual(
        "The gap is its position less that of the next, so the peakons are in order",
        site.position - further.position,
        equation.gap(f, 0),
        f,
    )
    yield Notation(
        r"Let $Q_k$ and $P_k$ be the closed forms for the sum of $m e^{-x}$ over the $k$ peakons "
        r"furthest right, and for that of $m e^x$ over the others"
    )
    yield Equal("$Q_0 = 0$", equation.right_sum(NamedSums(case.ring, None), 0), 0)
    yield Equal("$P_n = 0$", equation.left_sum(NamedSums(case.ring, 0, relative=True), 0), 0)
    down = site.weight / equation.exp_2x(site.position)
    yield SumsEqual(r"$Q_k - Q_{k-1} = m e^{-x}$", rights[0] - rights[1], down, f)
    yield SumsEqual(r"$P_{k-1} - P_k = m e^x$", lefts[1] - lefts[0], site.weight, f)
    yield Uses("induction on the number of peakons", "so $Q_k$ and $P_k$ are those sums")
    yield _BY_ODES_IN_ORDER
    velocity, growth = rates(equation, site.position, total(lefts) / 2, total(rights) / 2)
    d_position, d_weight = (f.ddt(value) / value for value in site)
    yield SumsEqual(r"The equation for $\dot x$", d_position, equation.power * velocity, f)
    yield SumsEqual(r"The equation for $\dot m$", d_weight, velocity + growth, f)


def _side_sums(equation: Equation, sites: Sequence[Site], j: int) -> tuple[Element, Element]:
    """The sum of m exp(x) over the first j peakons, and that of m exp(-x) over the others."""
    downs = (site.weight / equation.exp_2x(site.position) for site in sites[j:])
    return total(site.weight for site in sites[:j]), total(downs)


def _sums_and_gaps(case: Case, sites: Sequence[Site]) -> Iterator[Obligation]:
    equation, f, n = case.equation, case.sums, case.n
    yield Equal(
        r"The sums of $m e^x$ to the left and of $m e^{-x}$ to the right, in each interval",
        [_side_sums(equation, sites, j) for j in range(n + 1)],
        [[equation.left_sum(f, k), equation.right_sum(f, k)] for k in range(n, -1, -1)],
    )
    yield Equal(
        "The gaps, of which the first is from $0$",
        _gaps(sites),
        [equation.gap(f, k) for k in range(n, 0, -1)],
    )


def _gaps(sites: Sequence[Site]) -> list[Element]:
    positions = [site.position for site in sites]
    return [positions[0], *(right - left for left, right in pairwise(positions))]


@claim(
    "peakon-ode",
    "Corollary 2.23",
    "The closed forms solve the peakon equations",
    r"For distinct positive $\lambda_i$ and $b_i(t) = b_i(0) e^{t/\lambda_i} > 0$, the closed "
    r"forms give ordered positions and positive masses that solve the peakon equations (2.5) for "
    r"all $t$. The gaps, and the sums of $m e^x$ to the left of a point and of $m e^{-x}$ to its "
    r"right, have closed forms too.",
    assumes=SPECTRAL_DATA,
    largest=3,
    general=_telescoped,
    equations=EQUATIONS,
)
def peakon_ode(case: Case) -> Iterator[Obligation]:
    ring, equation, f = case.ring, case.equation, case.sums
    yield from _as_printed(case)
    yield _BY_ODES_IN_ORDER
    sites = closed_form(equation, f, case.n)
    for k, (site, (velocity, growth)) in enumerate(zip(sites, ordered_rates(equation, sites)), 1):
        d_position, d_weight = (ring.derivative(value, f.rates()) / value for value in site)
        yield Equal(rf"The equation for $\dot x_{k}$", d_position / equation.power, velocity)
        yield Equal(
            rf"The equation for $\dot m_{k} / m_{k}$",
            d_weight - d_position / equation.power,
            growth,
        )
    yield from _sums_and_gaps(case, sites)
    sites = closed_form(equation, ExplicitSums(case.increasing("w"), f.residues), case.n)
    yield Positive(
        f"The gaps and the masses, {_ORDERED_EIGENVALUES}",
        [_gaps(sites), [site.weight for site in sites]],
    )


def _by_uniqueness(case: Case) -> Iterator[Obligation]:
    yield By("positive-spectrum", "the peakons at $t = 0$ have positive spectral data")
    yield By("peakon-round-trip", "they are the closed forms of those data")
    yield By(
        "peakon-ode",
        r"with $b_k(t) = b_k(0) e^{t/\lambda_k}$, the closed forms are a solution that stays "
        "ordered and positive for all $t$",
        given=SPECTRAL_DATA,
        since="those data are positive",
    )
    yield By("ordered-odes", "the equations are smooth wherever the peakons are in order")
    yield Uses(
        "the Picard-Lindelof theorem",
        "the times at which another solution with the same start equals this one form an open "
        "set; it is closed too, so it holds them all",
    )


@claim(
    "every-solution",
    "Corollary 2.23, Proposition 2.3",
    "Every pure peakon solution has the closed forms, and exists for all time",
    r"Any ordered positions and positive masses start exactly one solution of (2.5). It exists "
    r"for all $t$, stays ordered and positive, and is given by the closed forms with "
    r"$b_k(t) = b_k(0) e^{t/\lambda_k}$, where $\lambda_k$ and $b_k(0)$ are the spectral data of "
    r"the start.",
    assumes=PURE,
    largest=3,
    general=_by_uniqueness,
    equations=EQUATIONS,
)
def every_solution(case: Case) -> Iterator[Obligation]:
    f, growths = case.sums, case.numbered("E")
    d_t = {growth: growth / value for growth, value in zip(growths, f.eigenvalues)}
    yield Equal(
        r"With $E_k = e^{t/\lambda_k}$, $b_k E_k$ follows the flow that differentiates the sums",
        [case.ring.derivative(b * growth, d_t) for b, growth in zip(f.residues, growths)],
        [f.rates()[b] * growth for b, growth in zip(f.residues, growths)],
    )
    yield from _by_uniqueness(case)


def _characteristics_at_generic_index(case: Case) -> Iterator[Obligation]:
    equation, f = case.equation, NamedSums(case.ring, None, relative=True)
    (theta,), first = case.symbols("theta"), NamedSums(case.ring, None)
    curve = equation.characteristic(f, 0, theta)
    yield _BY_POSITIVE_SUMS
    yield By(
        "peakon-ode",
        r"the peakons are in order, and $u = P_k e^{-x} + Q_k e^x$ has a closed form "
        "just left of the $k$th from the right",
    )
    right, left = (equation.closed_form(f, k).position for k in (0, 1))
    share = theta * f(equation.denominator, -1) / f(equation.denominator, 0)
    yield Equal(
        r"For $1 \le k \le n$, the curve divides the interval from the next position, or from $0$, "
        r"to the $k$th in the ratio $\theta D_{k-1} / D_k > 0$",
        curve - left,
        share * (right - curve),
    )
    yield Equal(
        r"For $k = 0$, it lies beyond the last position by $\theta$",
        equation.characteristic(first, 0, theta) - equation.closed_form(first, 1).position,
        theta,
    )
    velocity, _ = rates(equation, curve, equation.left_sum(f, 0), equation.right_sum(f, 0))
    yield SumsEqual("The speed of the curve", f.ddt(curve) / curve, equation.power * velocity, f)


@claim(
    "characteristics",
    "beyond the paper",
    "The characteristic curves between the peakons",
    r"Where the $k$th peakon from the right has $N_k / D_{k-1}$, the curve with "
    r"$(N_{k+1} + \theta N_k) / (D_k + \theta D_{k-1})$ in its place, $\theta > 0$, lies just to "
    r"its left and moves with the speed $u$, or $u^2$ for Novikov.",
    assumes=(*SPECTRAL_DATA, "theta > 0"),
    largest=3,
    general=_characteristics_at_generic_index,
    equations=EQUATIONS,
)
def characteristics(case: Case) -> Iterator[Obligation]:
    equation, f, (theta,) = case.equation, case.sums, case.symbols("theta")
    yield By("peakon-ode", "the closed forms are a solution")
    sites = closed_form(equation, f, case.n)
    ordered = ExplicitSums(case.increasing("w"), f.residues)
    bounds = [site.position for site in closed_form(equation, ordered, case.n)]
    for j in range(case.n + 1):
        curve = equation.characteristic(f, case.n - j, theta)
        left, right = _side_sums(equation, sites, j)
        speed = case.ring.derivative(curve, f.rates()) / curve / equation.power
        name = f"the curve for $k = {case.n - j}$"
        yield Equal(f"The speed of {name}", speed, rates(equation, curve, left, right)[0])
        between = equation.characteristic(ordered, case.n - j, theta)
        chain = [0 * theta, *bounds[:j], between, *bounds[j:]]
        yield Positive(
            f"The room beside {name}, {_ORDERED_EIGENVALUES}",
            [b - a for a, b in pairwise(chain[j : j + 3])],
        )
