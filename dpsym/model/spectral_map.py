"""The forward and inverse spectral maps, exactly."""

from functools import partial
from typing import Protocol

import sympy
from flint import fmpq_poly

from dpsym import limits
from dpsym.algebra.convert import from_fmpq, to_fmpq, z
from dpsym.algebra.generic import Vector
from dpsym.errors import InputError
from dpsym.model import checks, tidy
from dpsym.model.closed_form import ClosedForms
from dpsym.numerics.spectral.forward_map import InitialData
from dpsym.numerics.spectral.spectral_numbers import SpectralNumber
from dpsym.theory.equations import Equation, Site
from dpsym.theory.motion import closed_form, coordinates, position_and_mass
from dpsym.theory.sums import ExplicitSums
from dpsym.theory.waves import peel, residue_at, wave_by_product, wave_from_spectrum


class Configuration(Protocol):
    """What the forward map reads of peakons."""

    x: checks.Values
    m: checks.Values

    def M(self, p: int) -> sympy.Expr: ...

    def coefficients(self) -> checks.Values: ...


def exact_spectrum(equation: Equation, peakons: Configuration) -> list[Vector] | None:
    """In rationals or radicals; None for numbers that have no such form."""
    n = len(peakons.x)
    sites = [equation.site(tidy.exp(x), m) for x, m in zip(peakons.x, peakons.m)]
    rational = all(isinstance(value, sympy.Rational) for site in sites for value in site)
    numeric = all(value.is_number for value in (*peakons.x, *peakons.m))
    data = _rational_spectrum(equation, sites) if rational and n <= limits.RATIONAL_SIZE else None
    if data is None and (n == 1 or (n == 2 and (rational or not numeric))):
        data = _spectrum_in_radicals(equation, peakons)
    if data is None and not numeric:
        raise InputError(
            f"the eigenvalues of {n} symbolic peakons are the zeros of A(z), which has degree "
            f"{n}; give numbers, or start from Spectrum.symbolic({n})"
        )
    return data


def certified_spectrum(data: InitialData) -> list[Vector]:
    data.simple_spectrum(64)
    return [[SpectralNumber(data, part, k) for k in range(data.n)] for part in (0, 1)]


def _rational_spectrum(equation: Equation, sites: list[Site]) -> list[Vector] | None:
    wave = wave_by_product(
        equation, [Site(*map(to_fmpq, site)) for site in sites], fmpq_poly([0, 1])
    )
    roots = sorted(root for root, _ in wave[0].roots())
    if len(roots) < len(sites):
        return None
    residues = [residue_at(equation, wave, root) for root in roots]
    return [[*map(from_fmpq, roots)], [*map(from_fmpq, residues)]]


def _spectrum_in_radicals(equation: Equation, peakons: Configuration) -> list[Vector]:
    if len(peakons.x) == 1:
        eigenvalues = [1 / peakons.M(1)]
    else:
        first, second = peakons.M(1), peakons.M(2)
        root = sympy.sqrt(first**2 - 4 * second)
        eigenvalues = [(first + sign * root) / (2 * second) for sign in (-1, 1)]
        eigenvalues = eigenvalues if checks.may_be_positive(second) else eigenvalues[::-1]
    A, B, *_ = peakons.coefficients()
    residue = B / (equation.weyl_scale * z**equation.weyl_shift * A.diff(z))
    residues = [residue.subs(z, value) for value in eigenvalues]
    return [eigenvalues, [sympy.radsimp(b).expand() if b.is_number else b for b in residues]]


def exact_peakons(equation: Equation, values: checks.Values) -> list[checks.Values]:
    """Positions and masses, from the eigenvalues followed by the residues."""
    n = len(values) // 2
    if all(value.is_Rational for value in values):
        limits.whole_number("n, for exact peakons from spectral data,", n, 1, limits.RATIONAL_SIZE)
        eigenvalues, residues = ([*map(to_fmpq, part)] for part in (values[:n], values[n:]))
        wave = [
            fmpq_poly(p.coefficients) for p in wave_from_spectrum(equation, eigenvalues, residues)
        ]
        sites = [Site(*map(from_fmpq, site)) for site in peel(equation, wave, n, fmpq_poly([0, 1]))]
    elif any(value.has(sympy.I) for value in values):
        flat = tidy.in_lowest_terms(
            lambda *data: [
                v for site in closed_form(equation, ExplicitSums(*data), n) for v in site
            ],
            values[:n],
            values[n:],
        )
        sites = [*map(Site, flat[::2], flat[1::2])]
    else:
        forms = ClosedForms(values[:n], values[n:])
        return [*zip(*(forms(partial(position_and_mass, equation, k=k)) for k in range(n, 0, -1)))]
    return [*zip(*(coordinates(equation, site) for site in sites))]
