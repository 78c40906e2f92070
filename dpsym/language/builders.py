"""The names of the language. docs/cli.md lists them."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import sympy

from dpsym import limits
from dpsym.algebra.convert import SYMBOLIC, exactly, t, z
from dpsym.algebra.generic import dot, pfaffian, product
from dpsym.algebra.polynomial import Polynomial
from dpsym.errors import InputError, Undecided
from dpsym.language.coordinates import PEAKON, SPECTRAL, STRING, Coordinates
from dpsym.theory import moments, motion, strings, sums, waves, weights
from dpsym.theory.equations import DP
from dpsym.theory.pieces import SumsWithAtom

K, N = sympy.symbols("k n", integer=True)
X, Y, S, THETA = (SYMBOLIC.symbol(name) for name in ("x", "y", "s", "theta"))
# A range of indices: its lowest value, and its highest as multiple * n + offset.
Range = tuple[int, int, int]
_ANY: Range = (-limits.EXPONENT, 0, limits.EXPONENT)
_ORDER: Range = (0, 0, limits.EXPONENT)
_PEAKONS: Range = (1, 1, 0)
_INTERVALS: Range = (0, 1, 0)


class Builder(NamedTuple):
    """`needs` is the coordinate system that it calls for, and `ranges` has one entry per index.

    A `coordinate` is a variable in its own system, and a closed form in the spectral one. The last
    index may be left out if `optional`, when it is n, or repeated if `repeats`.
    """

    build: Callable[..., Any]
    needs: str | None
    ranges: tuple[Range, ...] = ()
    optional: bool = False
    repeats: bool = False
    coordinate: bool = False
    generic: bool = False


def _symmetric(family: sums.Family, c: Coordinates, k: Any, tilde: bool = False) -> sympy.Expr:
    if isinstance(k, int):
        return c.atoms.sums(family, k) if tilde and c.n else _named(c.named, tilde)(family, k)
    if not (k - K).is_Integer:
        raise Undecided(f"form: for all n an index must be a number or k plus a number, not {k}")
    return _named(c.generic, tilde)(family, int(k - K))


def _named(named: sums.Sums, tilde: bool) -> sums.Sums:
    return SumsWithAtom(named) if tilde else named


def _determinant(kind: moments.MomentDeterminant, c: Coordinates, k: int) -> sympy.Expr:
    c.theorems.append("the Cauchy-Binet formula and the determinants of Vandermonde and Cauchy")
    return kind.by_cauchy_binet(c.atoms, k)


def _weight(pair: weights.Pair, c: Coordinates, *indices: int) -> sympy.Expr:
    return product(c.sums.nodes.inside(pair, [i - 1 for i in indices]))


def _wave(c: Coordinates, k: int) -> list[Polynomial]:
    if c.equation is DP:
        return waves.wave_by_subsets(c.exp_x[:k], c.m[:k])
    return waves.wave_by_product(c.equation, c.sites[:k])


def _in_z(c: Coordinates, value: Any) -> sympy.Expr:
    polynomial = Polynomial.of(value)
    if c.kind == STRING and c.size <= limits.EXPANDED_SIZE:
        polynomial = Polynomial(exactly(list, polynomial.coefficients))
    return polynomial(z)


def _entry(c: Coordinates, index: int, polynomials: Any) -> sympy.Expr:
    if index >= len(polynomials):
        raise InputError("the Camassa-Holm equation and its string have no third component")
    return _in_z(c, polynomials[index])


def _constant(c: Coordinates, p: int) -> sympy.Expr:
    if c.equation is DP and p:
        return waves.constant_of_motion(c.exp_x, c.m, p)
    return (-1) ** p * _wave(c, c.size)[0][p]


def _psi(c: Coordinates, k: int) -> sympy.Expr:
    return dot([p(z) for p in _wave(c, k)], c.equation.free_waves(sympy.exp(X / 2), z)[0])


def _phi(c: Coordinates, k: int) -> sympy.Expr:
    start = [-1, *c.string.positions][k]
    return dot(strings.propagator(c.string.order, Y - start)[0], [p(z) for p in c.string.after(k)])


def _matrix(c: Coordinates, rows: Any) -> sympy.Matrix:
    return sympy.Matrix([[_in_z(c, entry) for entry in row] for row in rows])


def _asymptote(side: int, c: Coordinates, k: int) -> sympy.Expr:
    before, after = (
        row[k - 1] for row in motion.asymptotes(c.equation, c.sums.eigenvalues, c.sums.residues)
    )
    return sympy.log((before, after, after / before)[side]) / c.equation.power


def _curve(c: Coordinates, j: int) -> sympy.Expr:
    return sympy.log(c.equation.characteristic(c.named, c.size - j, THETA)) / c.equation.power


def _skew(c: Coordinates, k: int) -> Any:
    return moments.Atoms(c.sums.eigenvalues, c.sums.residues).skew_matrix(k)


_FAMILIES = {"T": sums.T, "U": sums.U, "V": sums.V, "W": sums.W, "Z": sums.Z}
_DETERMINANTS = {"D": moments.D, "Dp": moments.D_PRIME, "Dpp": moments.D_DOUBLE_PRIME}
BUILDERS: dict[str, Builder] = {
    **{
        name: Builder(partial(_symmetric, f), SPECTRAL, (_ANY,), generic=True)
        for name, f in _FAMILIES.items()
    },
    **{
        f"{name}t": Builder(
            partial(_symmetric, _FAMILIES[name], tilde=True), SPECTRAL, (_ANY,), generic=True
        )
        for name in "UVW"
    },
    "E": Builder(
        lambda c, k, a: _symmetric(sums.hankel(a), c, k), SPECTRAL, (_ANY, _ANY), generic=True
    ),
    "F": Builder(
        lambda c, k, a: _symmetric(sums.U.linear(a), c, k), SPECTRAL, (_ANY, _ANY), generic=True
    ),
    "Wexp": Builder(
        lambda c, k: sums.ExpandedSums(c.sums.eigenvalues, c.sums.residues)(sums.W, k),
        SPECTRAL,
        (_ANY,),
    ),
    **{
        name: Builder(
            partial(_determinant, kind), SPECTRAL, ((int(kind.bordered), 0, limits.EXPONENT),)
        )
        for name, kind in _DETERMINANTS.items()
    },
    "lambda": Builder(lambda c, i: c.sums.eigenvalues[i - 1], SPECTRAL, (_PEAKONS,)),
    "b": Builder(lambda c, i: c.sums.residues[i - 1], SPECTRAL, (_PEAKONS,)),
    "c": Builder(lambda c, i: c.atoms.c(i), SPECTRAL, (_INTERVALS,)),
    "beta": Builder(lambda c, a: c.atoms.beta(a), SPECTRAL, (_ORDER,)),
    "gamma": Builder(lambda c, a: c.atoms.gamma(a), SPECTRAL, (_ORDER,)),
    "delta": Builder(lambda c, a, b: c.atoms.delta(a, b), SPECTRAL, (_ORDER, _ORDER)),
    "Delta": Builder(partial(_weight, weights.DELTA), SPECTRAL, (_PEAKONS,), repeats=True),
    "Gamma": Builder(partial(_weight, weights.GAMMA), SPECTRAL, (_PEAKONS,), repeats=True),
    "skew": Builder(lambda c, k: sympy.Matrix(_skew(c, k)), SPECTRAL, (_PEAKONS,)),
    "Pf": Builder(lambda c, k: pfaffian(_skew(c, k)), SPECTRAL, ((0, 1, 1),)),
    **{
        name: Builder(partial(_asymptote, i), SPECTRAL, (_PEAKONS,))
        for i, name in enumerate(("before", "after", "shift"))
    },
    "xi": Builder(_curve, SPECTRAL, (_INTERVALS,)),
    "m": Builder(lambda c, k: c.m[k - 1], PEAKON, (_PEAKONS,), coordinate=True),
    "exp_x": Builder(lambda c, k: c.exp_x[k - 1], PEAKON, (_PEAKONS,), coordinate=True),
    "x": Builder(lambda c, k: sympy.log(c.exp_x[k - 1]), PEAKON, (_PEAKONS,), coordinate=True),
    "M": Builder(_constant, PEAKON, (_ORDER,)),
    **{
        name: Builder(
            lambda c, k, i=i: _entry(c, i, _wave(c, k)), PEAKON, (_INTERVALS,), optional=True
        )
        for i, name in enumerate("ABC")
    },
    "S": Builder(
        lambda c, k: sympy.Matrix(waves.transfer_matrix(c.equation, c.sites[k - 1], z)),
        PEAKON,
        (_PEAKONS,),
    ),
    "psi": Builder(_psi, PEAKON, (_INTERVALS,), optional=True),
    "y": Builder(lambda c, k: c.string.positions[k - 1], STRING, (_PEAKONS,), coordinate=True),
    "g": Builder(lambda c, k: c.string.masses[k - 1], STRING, (_PEAKONS,), coordinate=True),
    "l": Builder(lambda c, k: c.string.lengths[k], STRING, (_INTERVALS,), coordinate=True),
    "L": Builder(
        lambda c, k: _matrix(c, strings.propagator(c.string.order, c.string.lengths[k])),
        STRING,
        (_INTERVALS,),
    ),
    "G": Builder(
        lambda c, k: _matrix(c, strings.jump(c.string.order, c.string.masses[k - 1], z)),
        STRING,
        (_PEAKONS,),
    ),
    "a": Builder(lambda c, j: _matrix(c, c.string.partial_product(j)), STRING, ((0, 2, 1),)),
    "phi": Builder(_phi, STRING, (_INTERVALS,), optional=True),
    "Phi": Builder(lambda c: _matrix(c, [[p] for p in c.string.end]), STRING),
    "weyl_W": Builder(lambda c: _entry(c, 1, c.string.end) / _entry(c, 0, c.string.end), STRING),
    "weyl_Z": Builder(lambda c: _entry(c, 2, c.string.end) / _entry(c, 0, c.string.end), STRING),
    **{
        name: Builder(lambda c, k, i=i: _entry(c, i, c.string.approximants(k)), STRING, (_PEAKONS,))
        for i, name in enumerate(("Q", "P", "Phat"))
    },
    "green": Builder(lambda c: sympy.Matrix(strings.green_branches(Y, S)), None),
}
VARIABLES = {"z": z, "t": t, "theta": THETA, "x": X, "y": Y, "s": S}
