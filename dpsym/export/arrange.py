"""The order in which terms and factors are printed."""

from collections.abc import Iterable
from functools import cache
from typing import Any

import sympy

from dpsym.algebra.names import Key, name_key

_WEIGHT_STEMS = ("b", "m", "g")


def is_named(node: sympy.Basic) -> bool:
    """A symbol, or a number that is printed by its name."""
    return bool(node.is_Atom and hasattr(node, "name"))


def stem_of(node: sympy.Basic) -> str:
    return str(node.name).split("_")[0] if is_named(node) else ""


def base_and_power(factor: sympy.Expr) -> tuple[sympy.Expr, sympy.Expr]:
    return (factor.base, factor.exp) if factor.is_Pow else (factor, sympy.S.One)


def as_written(factors: Iterable[sympy.Expr], commutative: bool = True) -> sympy.Expr:
    """The product in this order, by a private constructor: the public one is far slower."""
    return sympy.Mul._from_args(tuple(factors), commutative)


def is_negative_term(term: sympy.Expr) -> bool:
    first = term.args[0] if term.is_Mul else term
    return bool(first.is_Number and first.is_negative)


def negated(term: sympy.Expr) -> sympy.Expr:
    """Minus an arranged term, with its factors in the same order."""
    first, *rest = factors = sympy.Mul.make_args(term)
    if not first.is_Number:
        return as_written([sympy.S.NegativeOne, *factors], term.is_commutative)
    return as_written([*([] if first == -1 and rest else [-first]), *rest], term.is_commutative)


class Arranger:
    """Rebuilds expressions unevaluated, with their arguments in printing order."""

    def __init__(self) -> None:
        # Long sums repeat a few factors very many times.
        self._arranged = cache(self._rebuilt)
        self._as_factor = cache(self._without_leading_minus)
        self._names_in = cache(self._names)
        self._factor_key = cache(self._place_in_product)
        self._share = cache(_share_of_key)

    def __call__(self, node: Any) -> Any:
        if isinstance(node, sympy.MatrixBase):
            return sympy.Matrix(*node.shape, [self(entry) for entry in node])
        return None if node is None else self._arranged(node)

    def _rebuilt(self, node: sympy.Basic) -> sympy.Basic:
        if node.is_Add:
            terms = [*map(self._arranged, sorted(node.args, key=self._term_key))]
            if is_negative_term(terms[0]) and len(terms) == 2:
                terms.sort(key=is_negative_term)
            return sympy.Add(*terms, evaluate=False)
        if node.is_Mul and node.is_commutative:
            factors, flips = zip(*map(self._as_factor, sorted(node.args, key=self._factor_key)))
            return negated(as_written(factors)) if sum(flips) % 2 else as_written(factors)
        if node.is_Mul:
            return as_written(map(self._arranged, node.args), commutative=False)
        if node.is_Pow or isinstance(node, sympy.exp | sympy.log | sympy.Abs | sympy.sign):
            return node.func(*map(self._arranged, node.args), evaluate=False)
        return node

    def _without_leading_minus(self, factor: sympy.Expr) -> tuple[sympy.Expr, int]:
        """The arranged factor, with no sign at the start of its brackets, and the signs lost."""
        factor = self._arranged(factor)
        base, power = base_and_power(factor)
        if not (base.is_Add and power.is_Integer and is_negative_term(base.args[0])):
            return factor, 0
        base = sympy.Add(*map(negated, base.args), evaluate=False)
        return base if power == 1 else sympy.Pow(base, power, evaluate=False), power.p

    def _names(self, node: sympy.Basic) -> Key:
        own = [name_key(node.name)] if is_named(node) else []
        return tuple(sorted(set(own).union(*map(self._names_in, node.args))))

    def _place_in_product(self, factor: sympy.Expr) -> Key:
        base, _ = base_and_power(factor)
        if base.is_Add:
            is_long = len(base.args) > 2 or any(len(term.args) > 2 for term in base.args)
            kind = 5 if is_long else 2
        elif is_named(base):
            kind = 6 if base.name == "z" else 3
        else:
            kind = 0 if factor.is_Number else 1 if base.is_Atom else 4
        return kind, self._names_in(base)

    def _term_key(self, term: sympy.Expr) -> Key:
        degrees, weights, rates = zip(*map(self._share, sympy.Mul.make_args(term)))
        present = sorted(filter(None, weights))
        return sum(degrees), len(present), present, self._names_in(term), -sum(rates)


def _share_of_key(factor: sympy.Expr) -> tuple[int, Key, Any]:
    """A factor's degree in z, its place among the weights, and its rate of growth."""
    base, power = base_and_power(factor)
    if is_named(base) and power.is_Integer:
        weight = (name_key(base.name), -power.p) if stem_of(base) in _WEIGHT_STEMS else ()
        return power.p * (base.name == "z"), weight, 0
    is_exponential = isinstance(factor, sympy.exp)
    return 0, (), factor.args[0].as_coeff_Mul(rational=True)[0] if is_exponential else 0
