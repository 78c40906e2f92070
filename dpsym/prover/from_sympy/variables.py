"""One plain symbol, with a name of its own, for each variable of a SymPy statement."""

from collections.abc import Hashable, Sequence

import sympy

from dpsym import limits
from dpsym.errors import InputError, Undecided
from dpsym.proof.elementary.nodes import check_known, is_arithmetic
from dpsym.proof.elementary.rewriting import linear_terms


def key_of(symbol: sympy.Symbol) -> Hashable:
    """Symbols of one name are one variable, and each Dummy is its own."""
    key: Hashable = symbol.name if type(symbol) is sympy.Symbol else symbol
    return key


class Variables:
    """`nodes` are all those of the statement. `in_indices` gathers the symbols in an index."""

    def __init__(self, nodes: Sequence[sympy.Basic]) -> None:
        self._named = _richest([node for node in nodes if type(node) is sympy.Symbol])
        self._bases = _richest([node for node in nodes if type(node) is sympy.IndexedBase])
        self._made: dict[Hashable, sympy.Symbol] = {}
        self._taken = set(self._named)
        self.in_indices: set[sympy.Symbol] = set()

    def symbol(self, symbol: sympy.Symbol) -> sympy.Symbol:
        check_known(symbol)
        if type(symbol) is sympy.Symbol:
            return self._named[symbol.name]
        return self._fresh(symbol, symbol.name, symbol.assumptions0)

    def entry(self, base: sympy.IndexedBase, indices: Sequence[sympy.Expr]) -> sympy.Symbol:
        """The variable base[indices]."""
        place = tuple(map(self._linear, indices))
        name = f"{base.name}[{', '.join(map(limits.shortened, place))}]"
        return self._fresh((key_of(base.label), place), name, self._bases[base.name].assumptions0)

    def _linear(self, index: sympy.Expr) -> sympy.Expr:
        """In a form that two equal indices share."""
        terms = linear_terms(index)
        symbols = {term for _, term in terms if term != 1}
        if not all(s.is_Symbol and not s.is_zero for s in symbols) or not is_arithmetic(index):
            raise Undecided(f"the index {limits.shortened(index)} is not linear in symbols")
        self.in_indices |= symbols
        return sympy.Add(*(coefficient * term for coefficient, term in terms))

    def _fresh(self, key: Hashable, name: str, assumptions: dict[str, bool]) -> sympy.Symbol:
        if key not in self._made:
            while name in self._taken:
                name += "'"
            self._taken.add(name)
            self._made[key] = sympy.Symbol(name, **assumptions)
        return self._made[key]


def _richest(symbols: list[sympy.Symbol]) -> dict[str, sympy.Symbol]:
    """For each name, the one that declares most: a plain Symbol("b_1") is dpsym's positive b_1."""
    chosen: dict[str, sympy.Symbol] = {}
    for symbol in sorted(symbols, key=lambda s: -len(s.assumptions0)):
        richest = chosen.setdefault(symbol.name, symbol)
        if not symbol.assumptions0.items() <= richest.assumptions0.items():
            raise InputError(
                f"two symbols named {limits.shortened(symbol.name)} have conflicting assumptions"
            )
    return chosen
