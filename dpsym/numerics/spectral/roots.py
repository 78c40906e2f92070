"""Certified simple roots of a real polynomial with ball coefficients.

Guesses come from anywhere. A disk of radius n |p/p'| about any point holds a root, so n
disjoint disks hold one each, and one that is centred on the real axis holds a real root.
"""

from collections.abc import Sequence
from itertools import combinations, pairwise
from typing import Any

import mpmath
import numpy as np
from flint import acb, acb_poly, arb, arb_poly, ctx
from mpmath.matrices.eigen_symmetric import tridiag_eigen

from dpsym.algebra.balls import Ball
from dpsym.numerics.certify import to_mpmath


def real_guesses(poly: Any) -> list[Ball] | None:
    """For a polynomial with real roots: the eigenvalues of its Sturm sequence's Jacobi matrix.

    The symmetric eigenvalue problem separates clusters on which iterating on p would crawl.
    """
    n = poly.degree()
    upper, lower = poly, poly.derivative() * (1 / arb(n))
    diagonal, beside = [], []
    for degree in range(n, 0, -1):
        shift = (lower[degree - 2] if degree > 1 else 0) - upper[degree - 1]
        diagonal.append(shift.mid())
        if degree > 1:
            remainder = (lower * arb_poly([-shift, 1]) - upper).truncate(degree - 1)
            square = remainder[degree - 2].mid()
            if not square > 0:
                return None
            beside.append(square.sqrt())
            upper, lower = lower, arb_poly([(c / square).mid() for c in remainder.coeffs()])
    scale = max(abs(entry).mid() for entry in diagonal + beside)
    diagonal, beside = ([entry / scale for entry in part] for part in (diagonal, beside))
    matrix = np.diag([float(d) for d in diagonal]) + np.diag([float(e) for e in beside], -1)
    values: Any = np.linalg.eigvalsh(matrix)
    if min([*np.diff(values), *abs(values)]) < 1e-11:
        values = tridiagonal_eigenvalues(diagonal, beside, max(128, ctx.prec // 4))
    return [(arb(value) * scale).mid() for value in values]


def tridiagonal_eigenvalues(diagonal: list[Ball], beside: list[Ball], bits: int) -> list[Any]:
    """By a private part of mpmath, in O(n^2) operations: its public `eigsy` takes O(n^3)."""
    context = mpmath.MPContext()
    context.prec = bits
    values, off = ([context.mpf(to_mpmath(v, bits)) for v in part] for part in (diagonal, beside))
    tridiag_eigen(context, values, [*off, context.zero])
    return values


def complex_guesses(poly: Any) -> list[Ball] | None:
    """The real roots, and those in the upper half plane."""
    try:
        roots = acb_poly(poly).roots(maxprec=ctx.prec)
    except ValueError:
        return None
    return [r.real.mid() if r.imag.contains(0) else r.mid() for r in roots if not r.imag < 0]


def enclose_roots(poly: Any, guesses: Sequence[Ball]) -> list[Ball] | None:
    """Disjoint balls round all the roots, or None. A complex guess brings its conjugate."""
    n, slope = poly.degree(), poly.derivative()
    roots = []
    for point in guesses:
        for _ in range(ctx.prec.bit_length() + 20):
            step = poly(point) / slope(point)
            if step.contains(0) or not step.is_finite():
                break
            point, previous = (point - step).mid(), point
            if point == previous:
                break
        error = arb(0, (n * abs(poly(point) / slope(point))).upper())
        if isinstance(point, acb):
            root = point + acb(error, error)
            roots += [root, root.conjugate()]
        else:
            roots.append(point + error)
    if len(roots) != n or not all(root.is_finite() for root in roots):
        return None
    if all(isinstance(root, arb) for root in roots):
        roots.sort(key=lambda root: root.mid())
        return roots if all(a < b for a, b in pairwise(roots)) else None
    boxes = [r if isinstance(r, acb) else acb(r, arb(0, r.rad())) for r in roots]
    return None if any(a.overlaps(b) for a, b in combinations(boxes, 2)) else roots
