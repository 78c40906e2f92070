"""Certified simple roots of a real polynomial with ball coefficients.

Guesses come from anywhere. A disk of radius n |p/p'| about any point holds a root, so n
disjoint disks hold one each, and one that is centred on the real axis holds a real root. Only then
is each disk narrowed, by the mean value theorem.
"""

from collections.abc import Sequence
from itertools import combinations, pairwise
from typing import Any

import numpy as np
from flint import acb, acb_poly, arb, arb_poly, ctx

from dpsym.algebra.balls import Ball, precision
from dpsym.numerics.certify import log2
from dpsym.numerics.spectral.tridiagonal import tridiagonal_eigenvalues


def real_guesses(poly: Any) -> list[Ball] | None:
    """For a polynomial with real roots: the eigenvalues of its Sturm sequence's Jacobi matrix.

    The symmetric eigenvalue problem separates clusters on which iterating on p would crawl.
    """
    n = poly.degree()
    upper, lower = poly, poly.derivative() * (1 / arb(n))
    diagonal, squares = [], []
    for degree in range(n, 0, -1):
        shift = (lower[degree - 2] if degree > 1 else 0) - upper[degree - 1]
        diagonal.append(shift.mid())
        if degree > 1:
            remainder = (lower.left_shift(1) - lower * diagonal[-1] - upper).truncate(degree - 1)
            squares.append(remainder[degree - 2].mid())
            if not squares[-1] > 0:
                return None
            monic = remainder * (1 / squares[-1])
            upper, lower = lower, arb_poly([c.mid() for c in monic.coeffs()])
    scale = max(abs(entry).mid() for entry in diagonal + [square.sqrt() for square in squares])
    matrix = np.diag([float(entry / scale) for entry in diagonal])
    matrix += np.diag([float(square.sqrt() / scale) for square in squares], -1)
    values = [(arb(value) * scale).mid() for value in np.linalg.eigvalsh(matrix)]
    bits, most = 53, ctx.prec
    while bits < most and not _are_separated(values, scale * arb(2) ** (16 - bits)):
        bits = min(most, 5 * bits if 25 * bits < most or n > 8 else most)
        with precision(bits):
            values = tridiagonal_eigenvalues(diagonal, squares)
    return values


def _are_separated(values: Sequence[Ball], noise: Ball) -> bool:
    """From each other, and from zero."""
    return all(b - a > noise for a, b in pairwise(sorted([*values, arb(0)])))


def complex_guesses(poly: Any) -> list[Ball] | None:
    """The real roots, and those in the upper half plane."""
    try:
        roots = acb_poly(poly).roots(maxprec=ctx.prec)
    except ValueError:
        return None
    return [r.real.mid() if r.imag.contains(0) else r.mid() for r in roots if not r.imag < 0]


def _enclosed(poly: Any, slope: Any, point: Ball) -> tuple[Ball, Ball]:
    """A disk with a root in it, and a narrower ball if it is the only one.

    Each step of Newton's method runs at no more precision than it can use.
    """
    most = ctx.prec
    loss, worth = 2 * poly.degree(), 48.0  # In evaluating the polynomial; of the point.
    for _ in range(2 * most.bit_length() + 20):
        bits, slope_bits = (int(min(most, loss + part * worth + 64)) for part in (2, 1))
        with precision(bits):
            value = poly(point)
        with precision(slope_bits):
            rate = slope(point)
            step = value / rate
        if rate.contains(0) and slope_bits < most:
            loss = 2 * slope_bits
            continue
        if not step.is_finite():
            return arb.nan(), arb.nan()
        loss = max(0, slope_bits - rate.rel_accuracy_bits())
        worth = max(0, min(most, log2(point) - log2(abs(step).upper())))
        if bits == most and (2 * worth >= most or step.contains(0)):
            break
        if not step.contains(0):
            point, worth = (point - step).mid(), min(2 * worth, most / 2 + 16)
    else:
        return arb.nan(), arb.nan()
    radius = arb(0, (poly.degree() * abs(step)).upper())
    disk = point + (acb(radius, radius) if isinstance(point, acb) else radius)
    with precision(int(min(most, loss + worth + 64))):
        step = value / slope(disk)
    return disk, point - step if step.rad() < radius.rad() else disk


def enclose_roots(poly: Any, guesses: Sequence[Ball]) -> list[Ball] | None:
    """Disjoint balls round all the roots, or None. A complex guess brings its conjugate."""
    n, slope = poly.degree(), poly.derivative()
    found = []
    for point in guesses:
        balls = _enclosed(poly, slope, point)
        if not balls[0].is_finite():
            return None
        found.append(balls)
        if isinstance(point, acb):
            found.append((balls[0].conjugate(), balls[1].conjugate()))
    if any(isinstance(point, acb) for point in guesses):
        boxes = [d if isinstance(d, acb) else acb(d, arb(0, d.rad())) for d, _ in found]
        disjoint = not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    else:
        found.sort(key=lambda balls: balls[0].mid())
        disjoint = all(a < b for (a, _), (b, _) in pairwise(found))
    return [root for _, root in found] if disjoint and len(found) == n else None
