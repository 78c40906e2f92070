"""Moving between SymPy expressions and the other rings."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Generic, cast

import sympy
from flint import fmpq

from dpsym.algebra.allowance import spend
from dpsym.algebra.field import Field, RationalFunction
from dpsym.algebra.generic import Element, Member, Vector, product, total
from dpsym.algebra.signs import Form
from dpsym.errors import Undecided


class SymbolicRing:
    """SymPy expressions as a `Ring`. Variables are positive, but for positions and times."""

    one = sympy.S.One

    def symbol(self, name: str) -> sympy.Symbol:
        stem = name.split("_")[0]
        if stem in ("z", "k"):
            return sympy.Symbol(name)
        if stem in ("t", "x", "y", "s") or stem.startswith(("d", "u")):
            return sympy.Symbol(name, real=True)
        return sympy.Symbol(name, positive=True)

    def derivative(self, function: Element, rates: Mapping[Element, Element]) -> sympy.Expr:
        """The chain rule in one pass over the expression, with shared parts done once."""
        known, form = {variable: sympy.S(rate) for variable, rate in rates.items()}, Form()

        def change(node: sympy.Expr) -> sympy.Expr:
            if node not in known:
                known[node] = _chain_rule(node, [*map(change, node.args)], form)
            return known[node]

        return change(sympy.S(function))

    def substitute(self, function: Element, variable: Element, value: Element) -> sympy.Expr:
        return sympy.S(function).xreplace({variable: value})

    def at_zero(self, function: Element, variables: Vector) -> sympy.Expr:
        return (
            sympy.Subs(function, tuple(variables), (0,) * len(variables)) if variables else function
        )


def _chain_rule(node: sympy.Expr, changes: list[sympy.Expr], form: Form) -> sympy.Expr:
    """The derivative of a node, from those of its arguments."""
    args = node.args
    moving = [i for i, change in enumerate(changes) if change != 0]
    if node.is_Add or not moving:
        return sympy.Add(*changes)
    if node.is_Mul:
        return sympy.Add(*(sympy.Mul(*args[:i], changes[i], *args[i + 1 :]) for i in moving))
    if node.is_Pow:
        base, exponent = args
        by_base = exponent * base ** (exponent - 1) * changes[0] if 0 in moving else 0
        return by_base + (node * sympy.log(base, evaluate=False) * changes[1] if 1 in moving else 0)
    if isinstance(node, sympy.Abs | sympy.sign) and not form.is_real(args[0]):
        raise Undecided("abs and sign are differentiated only where their argument is real")
    if isinstance(node, sympy.sign):
        if 0 in form.signs(args[0]):
            raise Undecided("the derivative of sign is a delta function, which is not decided")
        return sympy.S.Zero
    slope = sympy.sign(args[0], evaluate=False) if isinstance(node, sympy.Abs) else node.fdiff()
    return slope * changes[0]


SYMBOLIC = SymbolicRing()
t = SYMBOLIC.symbol("t")
z = SYMBOLIC.symbol("z")


def to_fmpq(number: sympy.Rational) -> Any:
    return fmpq(number.p, number.q)


def from_fmpq(number: Any) -> sympy.Rational:
    number = fmpq(number)
    return sympy.Rational.from_coprime_ints(int(number.p), int(number.q))


class Evaluator(Generic[Member]):
    """Runs the arithmetic of SymPy expressions in another ring, each shared part once.

    `number` converts an `fmpq`. `leaf` handles all but sums, products and integer powers.
    """

    def __init__(self, number: Callable[[Any], Member], leaf: Callable[[Any], Member]) -> None:
        self._number = number
        self._leaf = leaf
        self._known: dict[sympy.Expr, Member] = {}

    def __call__(self, node: sympy.Expr) -> Member:
        value = self._known.get(node)
        if value is None:
            value = self._known[node] = self._compute(node)
        return value

    def _compute(self, node: sympy.Expr) -> Member:
        if node.is_Rational:
            return self._number(to_fmpq(node))
        if node.is_Add:
            spend(len(node.args))
            return total(map(self, node.args))
        if node.is_Mul:
            return product(map(self, node.args))
        if node.is_Pow and node.exp.is_Integer:
            return cast(Member, self(node.base) ** int(node.exp))
        return self._leaf(node)


class Bridge:
    """A field whose variables stand for SymPy symbols, and for anything else not rational."""

    def __init__(self) -> None:
        self.field = Field()
        self.meanings: list[sympy.Expr] = []
        self.to_field = Evaluator(self.field.convert, self._variable)

    def _variable(self, node: sympy.Expr) -> RationalFunction:
        self.meanings.append(node)
        return self.field.symbol(f"v{len(self.meanings)}")

    def polynomial_to_sympy(self, poly: Any) -> sympy.Expr:
        return sympy.Add(
            *(
                sympy.Mul(int(c), *(v ** int(e) for v, e in zip(self.meanings, powers) if e))
                for powers, c in poly.terms()
            )
        )

    def to_sympy(self, function: Element) -> sympy.Expr:
        """The function in lowest terms, factored."""
        reduced = self.field.convert(function).factored()
        factors = (self.polynomial_to_sympy(f.poly) ** power for f, power in reduced.powers.items())
        return sympy.Mul(from_fmpq(reduced.coefficient), *factors)


def exactly(function: Callable[..., Vector], *arguments: Sequence[sympy.Expr]) -> list[sympy.Expr]:
    """Apply a rational map to lists of expressions in the exact engine, for tidy results."""
    bridge = Bridge()
    converted = [[bridge.to_field(sympy.S(value)) for value in values] for values in arguments]
    return [bridge.to_sympy(value) for value in function(*converted)]


def subexpressions(*roots: sympy.Basic) -> list[sympy.Basic]:
    """Every distinct node, parts before wholes. Unlike `atoms`, shared parts are walked once."""
    seen: dict[sympy.Basic, None] = {}

    def visit(node: sympy.Basic) -> None:
        if node not in seen:
            for argument in node.args:
                visit(argument)
            seen[node] = None

    for root in roots:
        visit(root)
    return list(seen)


def rewrite(roots: Sequence[sympy.Expr], rule: Callable[[Any], Any]) -> list[sympy.Expr]:
    """Rebuild expressions from the leaves up, passing each distinct node through the rule."""
    done: dict[sympy.Basic, sympy.Basic] = {}
    for node in subexpressions(*roots):
        args = [done[argument] for argument in node.args]
        changed = any(new != old for new, old in zip(args, node.args))
        done[node] = rule(node.func(*args) if changed else node)
    return [done[root] for root in roots]


def substitute(roots: Sequence[sympy.Expr], values: Mapping[Any, Any]) -> list[sympy.Expr]:
    return rewrite(roots, lambda node: values.get(node, node) if node.is_Symbol else node)


def rebuilt(node: sympy.Expr, arguments: Sequence[sympy.Expr]) -> sympy.Expr:
    """The same operation on other arguments, without SymPy's automatic simplification."""
    if all(new is old for new, old in zip(arguments, node.args)):
        return node
    if node.is_Add or node.is_Mul or node.is_Pow or isinstance(node, sympy.Function):
        return node.func(*arguments, evaluate=False)
    return node.func(*arguments)


def inserted(roots: Sequence[sympy.Expr], values: Mapping[Any, Any]) -> list[sympy.Expr]:
    """As `substitute`, but nothing is simplified, which is far faster on long formulas."""
    done = dict(values)
    for node in subexpressions(*roots):
        if node not in done:
            done[node] = rebuilt(node, [done[argument] for argument in node.args])
    return [done[root] for root in roots]


def one_exponential(values: Sequence[Element]) -> list[sympy.Expr]:
    """Write exp(a) exp(b) as exp(a + b)."""

    def merge(node: sympy.Expr) -> sympy.Expr:
        exponents = (
            [f.args[0] for f in node.args if isinstance(f, sympy.exp)] if node.is_Mul else []
        )
        if len(exponents) < 2:
            return node
        others = (factor for factor in node.args if not isinstance(factor, sympy.exp))
        return sympy.Mul(*others, sympy.exp(sympy.Add(*exponents)))

    return rewrite([sympy.S(value) for value in values], merge)
