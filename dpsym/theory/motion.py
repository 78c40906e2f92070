"""The peakon ODEs, the closed-form solution and its asymptotics."""

from collections.abc import Sequence

from dpsym.algebra.generic import Element, Vector, total
from dpsym.theory.equations import Equation, Site
from dpsym.theory.sums import DominantSums, Sums


def rates(equation: Equation, position: Element, left: Element, right: Element) -> tuple[Element, Element]:
    """dx/dt and (dm/dt)/m at a point, as in (2.10).

    `left` sums m e^x over the peakons to its left and `right` sums m e^-x over those to its
    right. A peakon at the point itself counts half in each.
    """
    ahead = equation.exp_2x(position) * right
    common = (left + ahead) ** (equation.power - 1) / position
    return (left + ahead) * common, equation.stretch * (left - ahead) * common


def ordered_rates(equation: Equation, sites: Sequence[Site]) -> list[tuple[Element, Element]]:
    """dx/dt and (dm/dt)/m for each peakon, given left to right."""
    ups = [site.weight for site in sites]
    downs = [site.weight / equation.exp_2x(site.position) for site in sites]
    return [
        rates(equation, site.position, total([*ups[:k], ups[k] / 2]), total([downs[k] / 2, *downs[k + 1 :]]))
        for k, site in enumerate(sites)
    ]


def peakon_flow(equation: Equation, exp_x: Vector, masses: Vector) -> dict[Element, Element]:
    """The time derivatives of e^x and m, for `Ring.derivative`."""
    sites = [equation.site(*pair) for pair in zip(exp_x, masses)]
    flow = {}
    for position, mass, (velocity, growth) in zip(exp_x, masses, ordered_rates(equation, sites)):
        flow[position] = position * velocity
        flow[mass] = mass * growth
    return flow


def closed_form(equation: Equation, f: Sums, n: int) -> list[Site]:
    """(2.49), left to right."""
    return [equation.closed_form(f, k) for k in range(n, 0, -1)]


def asymptotic_positions(equation: Equation, eigenvalues: Vector, residues: Vector) -> list[Element]:
    """The limit of exp(power (x - t/lambda_k)) for each k, when b_1 >> b_2 >> ...: (2.51)."""
    f = DominantSums(eigenvalues, residues)
    return [equation.closed_form(f, k).position for k in range(1, len(eigenvalues) + 1)]
