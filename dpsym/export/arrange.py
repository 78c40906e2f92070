"""The order in which terms and factors are printed: as in the paper, and b_2 before b_10."""

import re
from typing import Any

import sympy

_NAME = re.compile(r"((?:exp_)?[A-Za-z]+[0-9]*?)_?(-?[0-9]+)?")
_RELATIVE = re.compile(r"\(k([+-][0-9]+)\)|k")
_STEMS = ("theta", "lambda", "b", "m", "g", "l", "T", "U", "V", "S", "Z", "W")
_WEIGHT_STEMS = ("b", "m", "g")

Key = tuple[Any, ...]


def is_named(node: sympy.Basic) -> bool:
    """A symbol, or a number that is printed by its name."""
    return bool(node.is_Atom and hasattr(node, "name"))


def stem_of(node: sympy.Basic) -> str:
    return str(node.name).split("_")[0] if is_named(node) else ""


def name_key(name: str) -> Key:
    stem, _, index = name.partition("_")
    if relative := _RELATIVE.fullmatch(index):
        number = int(relative.group(1) or 0)
    elif match := _NAME.fullmatch(name.removesuffix("(0)")[:200]):
        stem, number = match.group(1), int(match.group(2) or 0)
    else:
        number = 0
    bare = stem.lstrip("d") if stem.lstrip("d")[:1].isupper() else stem
    rank = _STEMS.index(bare) if bare in _STEMS else len(_STEMS) + (bare == "z")
    return rank, bare, number, -len(stem), name


def base_and_power(factor: sympy.Expr) -> tuple[sympy.Expr, sympy.Expr]:
    return (factor.base, factor.exp) if factor.is_Pow else (factor, sympy.S.One)


def is_negative_term(term: sympy.Expr) -> bool:
    first = term.args[0] if term.is_Mul else term
    return bool(first.is_Number and first.is_negative)


class Arranger:
    """Rebuilds expressions unevaluated, with their arguments in printing order."""

    def __init__(self) -> None:
        self._arranged: dict[sympy.Basic, sympy.Basic] = {}
        self._names: dict[sympy.Basic, Key] = {}
        self._factor_keys: dict[sympy.Basic, Key] = {}

    def __call__(self, node: Any) -> Any:
        if isinstance(node, sympy.MatrixBase):
            return sympy.Matrix(*node.shape, [self(entry) for entry in node])
        if node is None or not node.args:
            return node
        if node not in self._arranged:
            self._arranged[node] = self._rebuilt(node)
        return self._arranged[node]

    def _rebuilt(self, node: sympy.Basic) -> sympy.Basic:
        if node.is_Add:
            terms = sorted(node.args, key=self._term_key)
            if is_negative_term(terms[0]) and len(terms) == 2:
                terms.sort(key=is_negative_term)
            return sympy.Add(*map(self, terms), evaluate=False)
        if node.is_Mul:
            return sympy.Mul(*map(self, sorted(node.args, key=self._factor_key)), evaluate=False)
        if node.is_Pow or isinstance(node, sympy.exp | sympy.log | sympy.Abs | sympy.sign):
            return node.func(*map(self, node.args), evaluate=False)
        return node

    def _names_in(self, node: sympy.Basic) -> Key:
        if node not in self._names:
            own = [name_key(node.name)] if is_named(node) else []
            inner = {name for argument in node.args for name in self._names_in(argument)}
            self._names[node] = tuple(sorted([*own, *inner]))
        return self._names[node]

    def _factor_key(self, factor: sympy.Expr) -> Key:
        if factor not in self._factor_keys:
            base, _ = base_and_power(factor)
            if base.is_Add:
                is_long = len(base.args) > 2 or any(len(term.args) > 2 for term in base.args)
                kind = 5 if is_long else 2
            elif is_named(base):
                kind = 6 if base.name == "z" else 3
            else:
                kind = 0 if factor.is_Number else 1 if base.is_Atom else 4
            self._factor_keys[factor] = (kind, self._names_in(base))
        return self._factor_keys[factor]

    def _term_key(self, term: sympy.Expr) -> Key:
        degree, rate, weights = 0, sympy.S.Zero, []
        for factor in sympy.Mul.make_args(term):
            base, power = base_and_power(factor)
            if is_named(base) and power.is_Integer:
                degree += power.p if base.name == "z" else 0
                if stem_of(base) in _WEIGHT_STEMS:
                    weights.append((name_key(base.name), -power.p))
            elif isinstance(factor, sympy.exp):
                rate += factor.args[0].as_coeff_Mul(rational=True)[0]
        weights.sort()
        return degree, len(weights), weights, self._names_in(term), -rate
