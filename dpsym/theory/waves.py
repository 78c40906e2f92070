"""The wavefunction's coefficients (A, B, C): from peakons, from spectral data, and back."""

from collections.abc import Sequence
from itertools import pairwise
from math import comb
from typing import Any

from dpsym import limits
from dpsym.algebra.generic import (
    Element,
    Member,
    Rows,
    Vector,
    identity_matrix,
    product,
    total,
    transpose,
)
from dpsym.algebra.polynomial import Polynomial, Z
from dpsym.theory.equations import Equation, Site, Wave
from dpsym.theory.weights import subsets


def transfer_matrix(equation: Equation, site: Site, z: Element) -> Rows:
    """S_k(z) of (2.23)."""
    return transpose(
        [equation.step(unit, site, z) for unit in identity_matrix(equation.components)]
    )


def wave_by_product(equation: Equation, sites: Sequence[Site], z: Element = Z) -> Wave:
    """(2.25). The result has the type of z, which may be any polynomial type or a number."""
    wave: Wave = [z * 0 + entry for entry in identity_matrix(equation.components)[0]]
    for count, site in enumerate(sites, 1):
        wave = equation.step(wave, site, z)
        if isinstance(z, Polynomial):
            wave = [entry.truncate(count + 1) for entry in wave]
    return wave


def chain_link(left: Element, right: Element) -> Element:
    """The weight in (2.26) of two consecutive members of a subset, given e^x of each."""
    return (1 - left / right) ** 2


def chain_column(exp_x: Element) -> list[Element]:
    """The column in (2.26), given e^x of the last member of the subset."""
    return [exp_x**0, -2 * exp_x, exp_x**2]


def _chain_sums(exp_x: Vector, masses: Vector, p: int, component: int) -> Element:
    limits.check_terms(comb(len(masses), p))
    return total(
        product(
            [masses[i] for i in chain]
            + [chain_link(exp_x[i], exp_x[j]) for i, j in pairwise(chain)]
            + [chain_column(exp_x[chain[-1]])[component]]
        )
        for chain in subsets(range(len(masses)), p)
    )


def constant_of_motion(exp_x: Vector, masses: Vector, p: int) -> Element:
    """M_p of (2.30), for p >= 1."""
    return _chain_sums(exp_x, masses, p, 0)


def wave_by_subsets(exp_x: Vector, masses: Vector) -> list[Polynomial]:
    """(2.26)."""
    limits.check_terms(2 ** len(masses))
    degrees = range(1, len(masses) + 1)
    return [
        Polynomial([int(i == 0), *((-1) ** p * _chain_sums(exp_x, masses, p, i) for p in degrees)])
        for i in range(3)
    ]


def characteristic_polynomial(eigenvalues: Vector, z: Element = Z) -> Any:
    """The product of 1 - z/lambda, over at least one eigenvalue."""
    return product(1 - z * (1 / eigenvalue) for eigenvalue in eigenvalues)


def cofactors(eigenvalues: Vector, z: Element = Z) -> Wave:
    """A(z) / (z - lambda_k) for each k, without dividing."""
    before, after = [z * 0 + 1], [z * 0 + 1]
    for first, last in zip(eigenvalues[:-1], reversed(eigenvalues)):
        before.append(before[-1] * (1 - z * (1 / first)))
        after.append(after[-1] * (1 - z * (1 / last)))
    return [a * b * (-1 / value) for a, b, value in zip(before, reversed(after), eigenvalues)]


def wave_from_spectrum(
    equation: Equation, eigenvalues: Vector, residues: Vector
) -> list[Polynomial]:
    """The wavefunction that (2.33) and (2.36) assign to spectral data."""
    data = list(zip(eigenvalues, residues))
    rows = []
    for eigenvalue, b in data:
        coupled = (
            b * total(c / (eigenvalue + other) for other, c in data)
            if equation.components > 2
            else 0
        )
        rows.append(equation.wave_residues(eigenvalue, b, coupled))
    basis = [
        Z * cofactor if equation.weyl_shift else cofactor for cofactor in cofactors(eigenvalues)
    ]
    weighted = (total(poly * r for poly, r in zip(basis, column)) for column in transpose(rows))
    return [characteristic_polynomial(eigenvalues), *weighted]


def residue_at(equation: Equation, wave: Wave, eigenvalue: Member) -> Member:
    """b_k of (2.33), given a simple zero of A."""
    scale = equation.weyl_scale * eigenvalue**equation.weyl_shift
    residue: Member = wave[1](eigenvalue) / (scale * wave[0].derivative()(eigenvalue))
    return residue


def peel(equation: Equation, wave: Wave, n: int, z: Element = Z) -> list[Site]:
    """The peakons with this wavefunction, left to right, in O(n^2) operations.

    The leading coefficients show the last peakon, and undoing its step lowers the degree.
    """
    sites = []
    for degree in range(n, 0, -1):
        site = equation.last_site(wave, degree)
        sites.append(site)
        if degree > 1:
            a, *others = equation.step(wave, Site(site.position, -site.weight), z)
            length = degree - 1 + equation.weyl_shift
            wave = [a.truncate(degree), *(entry.truncate(length) for entry in others)]
    return sites[::-1]
