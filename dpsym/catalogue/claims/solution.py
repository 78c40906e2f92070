"""The closed forms solve the peakon equations, and give the characteristic curves."""

from collections.abc import Iterator
from itertools import pairwise

from dpsym.algebra.generic import total
from dpsym.catalogue import lemmas
from dpsym.catalogue.claims.symmetric_functions import positive_for_all
from dpsym.catalogue.registry import claim
from dpsym.proof.all_n.elimination import Bilinear, Consequences
from dpsym.proof.all_n.splits import LARGEST_EXPANDED
from dpsym.proof.claim import Case
from dpsym.proof.obligations import Equal, Obligation, Positive, Uses
from dpsym.theory.equations import EQUATIONS
from dpsym.theory.motion import closed_form, ordered_rates, rates
from dpsym.theory.pieces import NamedSums
from dpsym.theory.sums import ExplicitSums

# Up to this n the closed forms are put straight into the equations.
_LARGEST_SUBSTITUTED = 3


def _at_size(identities: list[Bilinear], n: int | None) -> list[Bilinear]:
    return [identity._replace(n=n) for identity in identities]


def telescoped(case: Case, n: int | None = None) -> Iterator[Obligation]:
    """The ODEs of the k-th peakon from the right, for a generic k from 1 to n."""
    equation, f = case.equation, NamedSums(case.ring, None, relative=True)
    for family in equation.families:
        yield from positive_for_all(family, n)
    site, further = equation.closed_form(f, 0), equation.closed_form(f, 1)
    rights, lefts = (
        [side(f, k) for k in (0, -1)] for side in (equation.right_sum, equation.left_sum)
    )
    velocity, growth = rates(equation, site.position, total(lefts) / 2, total(rights) / 2)
    goals = [
        Equal(
            "the sum of m exp(-x) gains this peakon",
            rights[0] - rights[1],
            site.weight / equation.exp_2x(site.position),
        ),
        Equal("the sum of m exp(x) loses this peakon", lefts[1] - lefts[0], site.weight),
        Equal("dx/dt", f.ddt(site.position) / site.position, equation.power * velocity),
        Equal("dm/dt", f.ddt(site.weight) / site.weight, velocity + growth),
        Equal(
            "the gap to the next peakon is positive",
            site.position - further.position,
            equation.gap(f, 0),
        ),
    ]
    positive = [f(family, k) for family in equation.families for k in (0, -1)]
    yield Consequences("the ODEs", _at_size(lemmas.for_peakons(equation, f), n), goals, positive)
    yield Equal(
        "the sum over no peakons on the right", equation.right_sum(NamedSums(case.ring, None), 0), 0
    )
    last = NamedSums(case.ring, 0, relative=True)
    yield Equal("the sum over no peakons on the left", equation.left_sum(last, 0), 0)


@claim(
    "peakon-ode",
    "Corollary 2.23",
    "The closed forms solve the peakon equations",
    r"For distinct positive $\lambda_i$ and $b_i(t) = b_i(0) e^{t/\lambda_i} > 0$, the closed "
    r"forms give ordered positions and positive masses that solve the peakon equations (2.5) for "
    r"all $t$.",
    largest=LARGEST_EXPANDED,
    general=telescoped,
    equations=EQUATIONS,
)
def peakon_ode(case: Case) -> Iterator[Obligation]:
    if case.n > _LARGEST_SUBSTITUTED:
        yield from telescoped(case, case.n)
        return
    ring, equation, f = case.ring, case.equation, case.sums
    sites = closed_form(equation, f, case.n)
    for k, (site, (velocity, growth)) in enumerate(zip(sites, ordered_rates(equation, sites)), 1):
        d_position, d_weight = (ring.derivative(value, f.rates()) / value for value in site)
        yield Equal(f"dx_{k}/dt", d_position / equation.power, velocity)
        yield Equal(f"dm_{k}/dt", d_weight - d_position / equation.power, growth)
    sites = closed_form(equation, ExplicitSums(case.increasing("w"), f.residues), case.n)
    gaps = [b - a for a, b in pairwise([0, *(site.position for site in sites)])]
    yield Positive("the gaps and the masses", [gaps, [site.weight for site in sites]])


def _characteristics_at_generic_index(case: Case) -> Iterator[Obligation]:
    yield from telescoped(case)
    equation, f, (theta,) = (
        case.equation,
        NamedSums(case.ring, None, relative=True),
        case.symbols("theta"),
    )
    curve = equation.characteristic(f, 0, theta)
    velocity, _ = rates(equation, curve, equation.left_sum(f, 0), equation.right_sum(f, 0))
    goal = Equal("the curve moves with u", f.ddt(curve) / curve, equation.power * velocity)
    positive = [f(family, 0) for family in equation.families]
    yield Consequences("the curve", lemmas.for_characteristics(equation, f), [goal], positive)
    yield Uses(None, "the curve is a mediant of its two peakons, so it lies between them")


@claim(
    "characteristics",
    "beyond the paper",
    "The characteristic curves between the peakons",
    r"Where the $k$th peakon from the right has $N_k / Q_{k-1}$, the curve with "
    r"$(N_{k+1} + \theta N_k) / (Q_k + \theta Q_{k-1})$ in its place, $\theta > 0$, lies just to "
    r"its left and moves with the speed $u$, or $u^2$ for Novikov.",
    largest=_LARGEST_SUBSTITUTED,
    general=_characteristics_at_generic_index,
    equations=EQUATIONS,
)
def characteristics(case: Case) -> Iterator[Obligation]:
    equation, f, (theta,) = case.equation, case.sums, case.symbols("theta")
    sites = closed_form(equation, f, case.n)
    ordered = ExplicitSums(case.increasing("w"), f.residues)
    bounds = [site.position for site in closed_form(equation, ordered, case.n)]
    for j in range(case.n + 1):
        curve = equation.characteristic(f, case.n - j, theta)
        left = total(site.weight for site in sites[:j])
        right = total(site.weight / equation.exp_2x(site.position) for site in sites[j:])
        speed = case.ring.derivative(curve, f.rates()) / curve / equation.power
        yield Equal(f"the speed of curve {j}", speed, rates(equation, curve, left, right)[0])
        chain = [0, *bounds[:j], equation.characteristic(ordered, case.n - j, theta), *bounds[j:]]
        yield Positive(f"the room beside curve {j}", [b - a for a, b in pairwise(chain[j : j + 3])])
