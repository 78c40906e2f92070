"""The sheets of the closed-form solution, at three depths."""

from collections.abc import Iterable, Sequence
from functools import cache
from math import comb

import sympy

from dpsym import limits
from dpsym.algebra.convert import SYMBOLIC, subexpressions, substitute, t
from dpsym.algebra.generic import Element, Vector
from dpsym.errors import LimitError
from dpsym.export.arrange import as_written
from dpsym.export.sheet import Line, MemberProduct, PairProduct, Remark, Sheet, SubsetSum
from dpsym.export.sheets.given_data import approximations
from dpsym.theory.equations import Equation
from dpsym.theory.motion import position_and_mass
from dpsym.theory.pieces import NamedSums, Piece
from dpsym.theory.sums import ExpandedSums, ExplicitSums, Family
from dpsym.theory.weights import DELTA, GAMMA

THETA = SYMBOLIC.symbol("theta")
_WHERE, _AND = Remark("where"), Remark("and")
CURVES = Remark.of(
    r"Here $\xi_j$, for $\theta > 0$, is a characteristic curve with $j$ peakons to its left."
)


class SumsAsWritten(ExpandedSums):
    """For symbols only. Nothing can cancel, so SymPy's costly canonical ordering is skipped."""

    def __init__(self, eigenvalues: Vector, residues: Vector) -> None:
        super().__init__(eigenvalues, residues)
        # Equal factors become one object, which the printers then look up without comparing.
        shared = cache(lambda part: part)
        self._parts = cache(
            lambda factor: [shared(p) for p in sympy.Mul.make_args(sympy.S(factor)) if p != 1]
        )

    def product(self, factors: Sequence[sympy.Expr]) -> sympy.Expr:
        return as_written(part for factor in factors for part in self._parts(factor))

    def total(self, terms: Iterable[Element]) -> sympy.Expr:
        return sympy.Add(*terms, evaluate=False)


def title_of(equation: Equation, n: int | str) -> str:
    return f"The {n}-peakon solution of the {equation.title} equation"


def _solution_lines(equation: Equation, f: NamedSums, n: int, curves: bool) -> list[Line]:
    pairs = [position_and_mass(equation, f, k) for k in range(n, 0, -1)]
    lines = [Line(sympy.Symbol(f"x_{i}"), x) for i, (x, _) in enumerate(pairs, 1)]
    lines += [Line(sympy.Symbol(f"m_{i}"), m) for i, (_, m) in enumerate(pairs, 1)]
    for i in range(n + 1 if curves else 0):
        curve = sympy.log(equation.characteristic(f, n - i, THETA)) / equation.power
        lines.append(Line(sympy.Symbol(f"xi_{i}"), curve))
    return lines


def piece_definitions(named: NamedSums, lines: list[Line], sums: ExplicitSums) -> list[Line]:
    """A line for each piece that is used. For large n, W and Z keep their definition (2.45)."""
    definitions: dict[sympy.Symbol, sympy.Expr] = {}
    waiting = [side for line in lines for side in line[:2] if side is not None]
    while waiting:
        used = [s for s in subexpressions(*waiting) if s in named.pieces and s not in definitions]
        waiting = []
        for symbol in used:
            piece = named.pieces[symbol]
            if piece.family.quadratic and sums.n > limits.WRITTEN_OUT_SIZE:
                value = named.by_definition(piece)
                waiting.append(value)
            else:
                value = piece.explicit(sums, SYMBOLIC)
            definitions[symbol] = value

    def order(symbol: sympy.Symbol) -> tuple[object, ...]:
        piece = named.pieces[symbol]
        return piece.order, piece.family.quadratic, piece.index, piece.family.power

    return [Line(symbol, definitions[symbol]) for symbol in sorted(definitions, key=order)]


def _legend(n: int | str, has_constants: bool) -> Remark:
    constants = (
        r" The constants $\lambda_k$ are the eigenvalues, and $b_k(0)$ the residues at $t = 0$."
    )
    return Remark.of(
        rf"The wave at time $t$ is $u = \sum_{{k=1}}^{{{n}}} m_k e^{{-|x - x_k|}}$."
        + constants * has_constants
    )


def _check_size(n: int, expanded: bool) -> None:
    if expanded and n > limits.EXPANDED_SIZE:
        raise LimitError(f"the expanded form is limited to n = {limits.EXPANDED_SIZE}, not {n}")
    limits.check_terms(comb(n, n // 2))


def solution_sheet(
    equation: Equation,
    n: int,
    data: Sequence[Vector] | None = None,
    expanded: bool = False,
    curves: bool = False,
) -> Sheet:
    """`data` holds eigenvalues and residues at t = 0 to put in."""
    _check_size(n, expanded)
    named = NamedSums(SYMBOLIC, n, name_quadratics=True)
    lines = _solution_lines(equation, named, n, curves)
    last: list[Line | Remark]
    if data is None:
        # With no assumptions on them, no root is simplified in a way that needs a sign.
        eigenvalues, b = (sympy.symbols(f"{stem}_1:{n + 1}") for stem in ("lambda", "b"))
        sums = (ExpandedSums if expanded else SumsAsWritten)(eigenvalues, b)
        last = [_WHERE if expanded else _AND, *map(_growth, b, eigenvalues)]
    else:
        sums = ExpandedSums(data[0], [b * sympy.exp(t / value) for value, b in zip(*data)])
        last = approximations([*data[0], *data[1]])
    definitions = piece_definitions(named, lines, sums)
    if expanded:
        values = substitute([line.right for line in lines], dict(line[:2] for line in definitions))
        items = [*(Line(line.left, value) for line, value in zip(lines, values)), *last]
    else:
        items = [*lines, _WHERE, *definitions, *last]
    return Sheet(title_of(equation, n), items, _legend(n, data is None))


def _growth(b: sympy.Symbol, eigenvalue: sympy.Symbol) -> Line:
    return Line(b, sympy.Symbol(f"{b.name}(0)") * sympy.exp(t / eigenvalue))


def compact_sheet(equation: Equation, n: int, curves: bool = False) -> Sheet:
    """Each position and mass of n peakons, with the sums in sum notation."""
    lines = _solution_lines(equation, NamedSums(SYMBOLIC, n, name_quadratics=True), n, curves)
    items = [*lines, *_in_sum_notation(equation, "where", n)]
    return Sheet(title_of(equation, n), items, _legend(n, True))


def general_sheet(equation: Equation, curves: bool = False) -> Sheet:
    """The solution for every n, in sum notation."""
    named = NamedSums(SYMBOLIC, None, relative=True, name_quadratics=True)
    x, m = position_and_mass(equation, named, 0)
    lines = [Line(sympy.Symbol("x_(n+1-k)"), x), Line(sympy.Symbol("m_(n+1-k)"), m)]
    if curves:
        curve = sympy.log(equation.characteristic(named, 0, THETA)) / equation.power
        lines.append(Line(sympy.Symbol("xi_(n-k)"), curve))
    items = [*lines, *_in_sum_notation(equation, r"for $k = 1, \dots, n$, where", "n")]
    return Sheet(title_of(equation, "n"), items, _legend("n", True))


def _in_sum_notation(equation: Equation, opening: str, n: int | str) -> list[Line | Remark]:
    named = NamedSums(SYMBOLIC, None, relative=True, name_quadratics=True)
    quadratic = [family for family in equation.families if family.quadratic]
    linear = {f.linear(shift) for f in equation.families for shift in range(1 + f.quadratic)}
    definitions = [_subset_sum(named, family) for family in sorted(linear)]
    definitions += [Line(named(f, 0), named.by_definition(Piece(f, 0, 0, True))) for f in quadratic]
    i, j, b = sympy.symbols("lambda_i lambda_j b_i")
    products = [
        Line(sympy.Symbol(f"{name}_I"), PairProduct(pair.at(i, j)))
        for name, pair in (("Delta", DELTA), ("Gamma", GAMMA))
        if pair == DELTA or equation.numerator.pair.total
    ]
    products += [Line(sympy.Symbol(f"{v.name[:-1]}I"), MemberProduct(v)) for v in (i, b)]
    return [
        Remark.of(rf"{opening}, with $I$ running over subsets of $\{{1, \dots, {n}\}}$,"),
        *definitions,
        _AND,
        *products,
        _growth(b, i),
        Remark.of("Here an empty sum is $0$, and an empty product is $1$."),
    ]


def _subset_sum(named: NamedSums, family: Family) -> Line:
    delta, gamma, eigenvalues, b = sympy.symbols("Delta_I Gamma_I lambda_I b_I")
    weight = delta**family.pair.difference * gamma**family.pair.total
    return Line(named(family, 0), SubsetSum(weight * eigenvalues**family.power * b))
