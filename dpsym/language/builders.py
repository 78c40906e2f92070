"""The objects of the paper that can be typed, by name. docs/notation.md lists them."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import sympy

from dpsym import limits
from dpsym.algebra.convert import SYMBOLIC, exactly, z
from dpsym.algebra.generic import Element, Rows, dot, pfaffian, product
from dpsym.algebra.polynomial import Polynomial, Z
from dpsym.errors import InputError, Undecided
from dpsym.language import tree
from dpsym.language.coordinates import PEAKON, SPECTRAL, STRING, Coordinates
from dpsym.theory import moments, motion, strings, sums, waves, weights
from dpsym.theory.pieces import SumsWithAtom

K, N = sympy.symbols("k n", integer=True)
X, Y, S = map(SYMBOLIC.symbol, "xys")
# A range of indices: its lowest value, and its highest as multiple * n + offset.
Range = tuple[int, int, int]
_ANY: Range = (-limits.EXPONENT, 0, limits.EXPONENT)
_ORDER: Range = (0, 0, limits.EXPONENT)
PEAKONS: Range = (1, 1, 0)
_INTERVALS: Range = (0, 1, 0)


class Builder(NamedTuple):
    """`needs` is the coordinate system that it calls for, and `ranges` has one entry per index."""

    build: Callable[..., sympy.Expr]
    needs: str | None
    ranges: tuple[Range, ...] = ()
    # What an argument stands for, as z in A(z). Without one, it is a time, as in b_1(0).
    variable: str | None = None
    # Its index is n if it is left out.
    optional: bool = False
    # It takes any number of indices.
    repeats: bool = False
    # It takes the subset I.
    takes_subset: bool = False
    # It is a variable in its own system, and a closed form in the spectral one.
    coordinate: bool = False
    # One can differentiate by it.
    independent: bool = False
    # It is made of the eigenvalues alone.
    is_constant: bool = False
    # It can be shown at a generic k.
    generic: bool = False

    @property
    def whole(self) -> bool:
        """Whether the index picks one piece of a function, which is meant whole without it."""
        return self.optional and self.variable != "z"


def _symmetric(
    family: sums.Family, c: Coordinates, k: int | sympy.Expr, tilde: bool = False
) -> sympy.Expr:
    if isinstance(k, int):
        return c.expression((c.tilde_functions if tilde else c.functions)(family, k))
    if not (k - K).is_Integer:
        raise Undecided(f"form: for all n an index must be a number or k plus a number, not {k}")
    return (SumsWithAtom(c.generic) if tilde else c.generic)(family, int(k - K))


def _scalar(build: Callable[..., Element]) -> Callable[..., sympy.Expr]:
    return lambda c, *indices: c.expression(build(c, *indices))


def _members(which: int, c: Coordinates, *indices: int) -> Element:
    return product(c.variables[which][i - 1] for i in indices)


def _weight(pair: weights.Pair, c: Coordinates, *indices: int) -> Element:
    return product(c.sums.nodes.inside(pair, [i - 1 for i in indices]))


def _in_z(c: Coordinates, value: Element) -> sympy.Expr:
    polynomial = Polynomial.of(value).map(c.expression)
    if c.kind == STRING and c.size <= limits.EXPANDED_SIZE:
        polynomial = Polynomial(exactly(list, polynomial.coefficients))
    return polynomial(z)


def _entry(c: Coordinates, index: int, polynomials: Sequence[Polynomial]) -> sympy.Expr:
    if index >= len(polynomials):
        raise InputError("the Camassa-Holm equation and its string have no third component")
    return _in_z(c, polynomials[index])


def _matrix(c: Coordinates, rows: Rows) -> sympy.Matrix:
    return sympy.Matrix([[_in_z(c, entry) for entry in row] for row in rows])


def _joined(pieces: Sequence[sympy.Expr], offsets: Sequence[sympy.Expr]) -> sympy.Expr:
    """The function that passes to the next piece as each offset turns positive."""
    steps = (
        (1 + sympy.sign(offset, evaluate=False)) / 2 * (after - before)
        for offset, (before, after) in zip(offsets, pairwise(pieces))
    )
    return sympy.Add(pieces[0], *steps)


def _psi(c: Coordinates, k: int | None = None) -> sympy.Expr:
    if k is None:
        return _joined([_psi(c, j) for j in range(c.size + 1)], [X - x for x in c.x])
    return dot([_in_z(c, p) for p in c.wave(k)], c.equation.free_waves(sympy.exp(X / 2), z)[0])


def _phi(c: Coordinates, k: int | None = None) -> sympy.Expr:
    offsets = [Y - c.expression(y) for y in (-1, *c.string.positions)]
    if k is None:
        return _joined([_phi(c, j) for j in range(c.size + 1)], offsets[1:])
    state = [p.map(c.expression)(z) for p in c.string.after(k)]
    return dot(strings.propagator(c.string.order, offsets[k])[0], state)


def _wave_height(order: int, c: Coordinates) -> sympy.Expr:
    return sympy.Add(*(terms[order] for terms in motion.peak_terms(X, c.x, c.m)))


def _asymptote(side: int, c: Coordinates, k: int) -> sympy.Expr:
    """The two intercepts, and the shift between them."""
    before, after = (row[k - 1] for row in c.asymptotes)
    return sympy.log((before, after, after / before)[side]) / c.equation.power


def _skew(c: Coordinates, k: int) -> Rows:
    return moments.Atoms(*c.variables).skew_matrix(k)


FAMILIES = {"T": sums.T, "U": sums.U, "V": sums.V, "W": sums.W, "Z": sums.Z}
_DETERMINANTS = {"D": moments.D, "Dp": moments.D_PRIME, "Dpp": moments.D_DOUBLE_PRIME}
_family = partial(Builder, needs=SPECTRAL, ranges=(_ANY,), generic=True)
_datum = partial(Builder, needs=SPECTRAL, ranges=(PEAKONS,), takes_subset=True)
_SPECTRAL: dict[str, Builder] = {
    **{name: _family(partial(_symmetric, family)) for name, family in FAMILIES.items()},
    **{f"{name}t": _family(partial(_symmetric, FAMILIES[name], tilde=True)) for name in "UVW"},
    "E": _family(lambda c, k, a: _symmetric(sums.hankel(a), c, k), ranges=(_ANY, _ANY)),
    "F": _family(lambda c, k, a: _symmetric(sums.U.linear(a), c, k), ranges=(_ANY, _ANY)),
    "Wexp": Builder(_scalar(lambda c, k: c.expanded_sums(sums.W, k)), SPECTRAL, (_ANY,)),
    **{
        name: Builder(
            _scalar(lambda c, k, kind=kind: c.determinant(kind, k)),
            SPECTRAL,
            ((int(kind.bordered), 0, limits.EXPONENT),),
        )
        for name, kind in _DETERMINANTS.items()
    },
    "lambda": _datum(_scalar(partial(_members, 0)), independent=True, is_constant=True),
    "b": _datum(_scalar(partial(_members, 1)), independent=True),
    "Delta": _datum(_scalar(partial(_weight, weights.DELTA)), repeats=True, is_constant=True),
    "Gamma": _datum(_scalar(partial(_weight, weights.GAMMA)), repeats=True, is_constant=True),
    "c": Builder(_scalar(lambda c, i: c.atoms.c(i)), SPECTRAL, (_INTERVALS,)),
    "beta": Builder(_scalar(lambda c, a: c.atoms.beta(a)), SPECTRAL, (_ORDER,)),
    "gamma": Builder(_scalar(lambda c, a: c.atoms.gamma(a)), SPECTRAL, (_ORDER,)),
    "delta": Builder(_scalar(lambda c, a, b: c.atoms.delta(a, b)), SPECTRAL, (_ORDER, _ORDER)),
    "skew": Builder(lambda c, k: _matrix(c, _skew(c, k)), SPECTRAL, (PEAKONS,)),
    "Pf": Builder(_scalar(lambda c, k: pfaffian(_skew(c, k))), SPECTRAL, ((0, 1, 1),)),
    **{
        name: Builder(partial(_asymptote, side), SPECTRAL, (PEAKONS,))
        for side, name in enumerate(("before", "after", "shift"))
    },
    "xi": Builder(lambda c, j: c.curve(j), SPECTRAL, (_INTERVALS,)),
}
_coordinate = partial(Builder, ranges=(PEAKONS,), coordinate=True, independent=True)
_PEAKON: dict[str, Builder] = {
    "m": _coordinate(lambda c, k: c.m[k - 1], PEAKON),
    "exp_x": _coordinate(lambda c, k: c.exp_x[k - 1], PEAKON),
    "x": _coordinate(lambda c, k: c.x[k - 1], PEAKON),
    "u": Builder(partial(_wave_height, 0), PEAKON, variable="x"),
    "u_x": Builder(partial(_wave_height, 1), PEAKON, variable="x"),
    "M": Builder(_scalar(lambda c, p: c.constant_of_motion(p)), PEAKON, (_ORDER,)),
    **{
        name: Builder(
            lambda c, k, i=i: _entry(c, i, c.wave(k)), PEAKON, (_INTERVALS,), "z", optional=True
        )
        for i, name in enumerate("ABC")
    },
    "S": Builder(
        lambda c, k: _matrix(c, waves.transfer_matrix(c.equation, c.sites[k - 1], Z)),
        PEAKON,
        (PEAKONS,),
        "z",
    ),
    "psi": Builder(_psi, PEAKON, (_INTERVALS,), "x", optional=True),
}
_of_string = partial(Builder, needs=STRING, variable="z")
_STRING: dict[str, Builder] = {
    "y": _coordinate(_scalar(lambda c, k: c.string.positions[k - 1]), STRING),
    "g": _coordinate(_scalar(lambda c, k: c.string.masses[k - 1]), STRING),
    "l": Builder(_scalar(lambda c, k: c.string.lengths[k]), STRING, (_INTERVALS,), coordinate=True),
    "L": Builder(
        lambda c, k: _matrix(c, strings.propagator(c.string.order, c.string.lengths[k])),
        STRING,
        (_INTERVALS,),
    ),
    "G": _of_string(
        lambda c, k: _matrix(c, strings.jump(c.string.order, c.string.masses[k - 1], Z)),
        ranges=(PEAKONS,),
    ),
    "a": _of_string(lambda c, j: _matrix(c, c.string.partial_product(j)), ranges=((0, 2, 1),)),
    "phi": Builder(_phi, STRING, (_INTERVALS,), "y", optional=True),
    "Phi": _of_string(lambda c: _matrix(c, [[p] for p in c.string.end])),
    "weyl_W": _of_string(lambda c: _entry(c, 1, c.string.end) / _entry(c, 0, c.string.end)),
    "weyl_Z": _of_string(lambda c: _entry(c, 2, c.string.end) / _entry(c, 0, c.string.end)),
    **{
        name: _of_string(
            lambda c, k, i=i: _entry(c, i, c.string.approximants(k)), ranges=(PEAKONS,)
        )
        for i, name in enumerate(("Q", "P", "Phat"))
    },
    "green": Builder(lambda c: sympy.Matrix(strings.green_branches(Y, S)), None),
}
BUILDERS = _SPECTRAL | _PEAKON | _STRING


def variable_of(node: tree.Node) -> str | None:
    """The variable that a node is, or that it is a function of."""
    if isinstance(node, tree.Builder):
        return BUILDERS[node.name].variable
    return node.name if isinstance(node, tree.Variable) else None


def systems_in(nodes: Sequence[tree.Node]) -> set[str]:
    """Values at another time are known only through the spectral data."""
    parts = [part for node in nodes for part in node.walk()]
    needs = {BUILDERS[part.name].needs for part in parts if isinstance(part, tree.Builder)}
    if needs - {None} and any(isinstance(p, tree.At) and p.variable == "t" for p in parts):
        needs.add(SPECTRAL)
    return {system for system in needs if system}


def coordinates_for(nodes: Sequence[tree.Node], closed_forms: bool = False) -> str:
    """The simplest system that has every name. With `closed_forms`, m(k) alone means (2.49)."""
    parts, needs = [part for node in nodes for part in node.walk()], systems_in(nodes)
    closed_forms &= all(
        BUILDERS[part.name].coordinate for part in parts if isinstance(part, tree.Builder)
    ) and not any(isinstance(part, tree.Diff) for part in parts)
    if SPECTRAL in needs or not needs or closed_forms:
        return SPECTRAL
    moves = any(isinstance(part, tree.Ddt) for part in parts)
    return PEAKON if PEAKON in needs or moves else STRING
