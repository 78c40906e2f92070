"""Naming the parts that a long formula repeats, so that it prints in proportion to its work."""

import itertools
from collections import Counter

import sympy

from dpsym import limits
from dpsym.algebra.convert import rebuilt, subexpressions
from dpsym.errors import LimitError
from dpsym.export.sheet import Line, Remark, entries, sides_of

_SHORT_FORMULA, _SHORT_PART = 4000, 40


def _printed_size(items: list[Line | Remark]) -> int:
    roots = sides_of(items)
    sizes: dict[sympy.Basic, int] = {}
    for node in subexpressions(*roots):
        sizes[node] = 1 + sum(sizes[argument] for argument in node.args)
    return sum(sizes[root] for root in roots)


def _named(items: list[Line | Remark]) -> list[Line | Remark]:
    nodes = subexpressions(*sides_of(items))
    # A limit binds its variables, which a definition outside it would set free.
    bound = set(subexpressions(*(node for node in nodes if isinstance(node, sympy.Subs))))
    uses = Counter(argument for node in nodes for argument in node.args)
    taken = {node.name for node in nodes if node.is_Symbol}
    names = (name for i in itertools.count(1) if (name := f"h_{i}") not in taken)
    short: dict[sympy.Basic, sympy.Basic] = {}
    sizes: dict[sympy.Basic, int] = {}
    definitions: list[Line | Remark] = []
    for node in nodes:
        short[node] = rebuilt(node, [short[argument] for argument in node.args])
        sizes[node] = 1 + sum(sizes[argument] for argument in node.args)
        if (
            uses[node] > 1
            and sizes[node] > _SHORT_PART
            and isinstance(node, sympy.Expr)
            and node not in bound
        ):
            name = sympy.Symbol(next(names))
            definitions.append(Line(name, short[node]))
            short[node], sizes[node] = name, 1
    if not definitions:
        return items
    result: list[Line | Remark] = []
    for item in items:
        if isinstance(item, Remark):
            result.append(item)
        else:
            result += [Line(short.get(a), short[b], relation) for a, b, relation in entries(item)]
    return [*result, Remark("with"), *definitions]


def with_shared_parts(items: list[Line | Remark]) -> list[Line | Remark]:
    if _printed_size(items) > _SHORT_FORMULA:
        items = _named(items)
        if _printed_size(items) > limits.PRINTED_SIZE:
            raise LimitError(
                f"this formula has more than {limits.PRINTED_SIZE} symbols and "
                "operations, the limit"
            )
    return items
