"""The sheets of the closed-form solution, at three depths."""

from collections.abc import Iterable, Sequence
from functools import cache
from math import comb

import sympy

from dpsym import limits
from dpsym.algebra.convert import SYMBOLIC, subexpressions, substitute, t
from dpsym.algebra.generic import Element, Vector, symbols
from dpsym.algebra.names import name_key
from dpsym.errors import LimitError
from dpsym.export.arrange import as_written, is_named
from dpsym.export.sheet import Line, MemberProduct, PairProduct, Remark, Sheet, SubsetSum
from dpsym.theory.equations import Equation
from dpsym.theory.motion import position_and_mass
from dpsym.theory.pieces import NamedSums, Piece
from dpsym.theory.sums import ExpandedSums, ExplicitSums, Family
from dpsym.theory.weights import DELTA, GAMMA

THETA = SYMBOLIC.symbol("theta")
_WHERE = Remark("where")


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


def solution_sheet(
    equation: Equation,
    n: int,
    data: Sequence[Vector] | None = None,
    expanded: bool = False,
    curves: bool = False,
) -> Sheet:
    """`data` holds eigenvalues and residues at t = 0 to put in."""
    if expanded and n > limits.EXPANDED_SIZE:
        raise LimitError(f"the expanded form is limited to n = {limits.EXPANDED_SIZE}, not {n}")
    limits.check_terms(comb(n, n // 2))
    named = NamedSums(SYMBOLIC, n, name_quadratics=True)
    lines = _solution_lines(equation, named, n, curves)
    last: list[Line | Remark] = []
    if data is None:
        eigenvalues, b = symbols(SYMBOLIC, "lambda", n), symbols(SYMBOLIC, "b", n)
        if expanded and equation.power == 2:  # The root of b^2 must not become b.
            b = [sympy.Symbol(residue.name, real=True) for residue in map(sympy.S, b)]
        sums = ExpandedSums(eigenvalues, b) if expanded else SumsAsWritten(eigenvalues, b)
        last = [Remark("and" if not expanded else "where"), *map(_growth, b, eigenvalues)]
    else:
        sums = ExpandedSums(data[0], [b * sympy.exp(t / value) for value, b in zip(*data)])
        last = approximations([*data[0], *data[1]])
    definitions = piece_definitions(named, lines, sums)
    if curves:
        text = "Here xi_j, for theta > 0, is a characteristic curve with j peakons to its left."
        tex = (
            text.replace("xi_j", r"$\xi_j$")
            .replace("theta > 0", r"$\theta > 0$")
            .replace(" j ", " $j$ ")
        )
        last.append(Remark(text, tex))
    if not expanded:
        return Sheet(title_of(equation, n), [*lines, _WHERE, *definitions, *last])
    values = substitute([line.right for line in lines], dict(line[:2] for line in definitions))
    return Sheet(title_of(equation, n), [*(Line(a.left, v) for a, v in zip(lines, values)), *last])


def _growth(b: sympy.Symbol, eigenvalue: sympy.Symbol) -> Line:
    return Line(b, sympy.Symbol(f"{b.name}(0)") * sympy.exp(t / eigenvalue))


def approximations(values: Vector) -> list[Line | Remark]:
    """The decimal values of the eigenvalues and residues that have only a name."""
    numbers = [a for a in subexpressions(*values) if is_named(a) and not a.is_Symbol]
    numbers.sort(key=lambda number: name_key(number.name))
    lines = [Line(number, number.evalf(17), "~") for number in numbers]
    return [Remark("with"), *lines] if lines else []


def general_sheet(equation: Equation, curves: bool = False) -> Sheet:
    """The solution for every n, in sum notation."""
    named = NamedSums(SYMBOLIC, None, relative=True, name_quadratics=True)
    x, m = position_and_mass(equation, named, 0)
    lines = [Line(sympy.Symbol("x_(n+1-k)"), x), Line(sympy.Symbol("m_(n+1-k)"), m)]
    if curves:
        curve = sympy.log(equation.characteristic(named, 0, THETA)) / equation.power
        lines.append(Line(sympy.Symbol("xi_(n-k)"), curve))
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
    between = Remark(
        "for k = 1, ..., n, where, with I running over subsets of {1, ..., n},",
        r"for $k = 1, \dots, n$, where, with $I$ running over subsets of $\{1, \dots, n\}$,",
    )
    items: list[Line | Remark] = [*lines, between, *definitions, Remark("and"), *products]
    items.append(_growth(b, i))
    return Sheet(title_of(equation, "n"), items)


def _subset_sum(named: NamedSums, family: Family) -> Line:
    delta, gamma, eigenvalues, b = sympy.symbols("Delta_I Gamma_I lambda_I b_I")
    weight = delta**family.pair.difference * gamma**family.pair.total
    return Line(named(family, 0), SubsetSum(weight * eigenvalues**family.power * b))
