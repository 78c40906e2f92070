"""The peakon ODEs, the closed-form solution and its asymptotics."""

from collections.abc import Sequence
from typing import cast

import sympy

from dpsym.algebra.generic import Element, Member, Vector, total
from dpsym.theory.equations import Equation, Site
from dpsym.theory.sums import DominantSums, Sums


def rates(
    equation: Equation, position: Element, left: Element, right: Element
) -> tuple[Element, Element]:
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
        rates(
            equation,
            site.position,
            total([*ups[:k], ups[k] / 2]),
            total([downs[k] / 2, *downs[k + 1 :]]),
        )
        for k, site in enumerate(sites)
    ]


def peak_terms(place: sympy.Expr, x: Vector, m: Vector) -> list[tuple[sympy.Expr, sympy.Expr]]:
    """Each peakon's share of u and of the mean slope <u_x> at a place, in any order."""
    terms = []
    for at, mass in zip(x, m):
        offset = place - at
        # Looking for the sign of a long formula is slow, and finds nothing.
        simplify = not offset.free_symbols
        decay = sympy.exp(-sympy.Abs(offset, evaluate=simplify), evaluate=simplify)
        terms.append((mass * decay, -sympy.sign(offset, evaluate=simplify) * mass * decay))
    return terms


def rates_with_absolute_values(
    equation: Equation, x: Vector, m: Vector
) -> list[tuple[Element, Element]]:
    """dx/dt and dm/dt as (2.5) has them."""
    result = []
    for here, mass in zip(x, m):
        u, slope = (sympy.Add(*part) for part in zip(*peak_terms(here, x, m)))
        result.append(
            (u**equation.power, -equation.stretch * mass * u ** (equation.power - 1) * slope)
        )
    return result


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


def coordinates(equation: Equation, site: Site) -> tuple[sympy.Expr, sympy.Expr]:
    """x and m as SymPy expressions."""
    x = sympy.log(site.position) / equation.power
    if equation.power == 1 or sympy.S(site.weight).is_positive:
        return x, sympy.root(equation.speed(site), equation.power)
    # An even root of the speed would lose the sign of the mass.
    return x, site.weight / sympy.root(site.position, equation.power)


def position_and_mass(equation: Equation, f: Sums, k: int) -> tuple[sympy.Expr, sympy.Expr]:
    """Of the k-th peakon from the right."""
    return coordinates(equation, equation.closed_form(f, k))


def asymptotic_positions(
    equation: Equation, eigenvalues: Sequence[Member], residues: Sequence[Member]
) -> list[Member]:
    """The limit of exp(power (x - t/lambda_k)) for each k, when b_1 >> b_2 >> ...: (2.51)."""
    f = DominantSums(eigenvalues, residues)
    return [
        cast(Member, equation.closed_form(f, k).position) for k in range(1, len(eigenvalues) + 1)
    ]


def asymptotes(
    equation: Equation, eigenvalues: Vector, residues: Vector
) -> tuple[list[Element], list[Element]]:
    """exp(power * intercept) of each line as t -> -oo and as t -> +oo, for falling speeds."""
    before = asymptotic_positions(equation, eigenvalues[::-1], residues[::-1])[::-1]
    return before, asymptotic_positions(equation, eigenvalues, residues)
