"""Identities given as SymPy objects: checking them, and sending them to another process."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import sympy

from dpsym import limits
from dpsym.algebra.convert import inserted, subexpressions
from dpsym.algebra.numbers import exact
from dpsym.errors import InputError
from dpsym.proof.elementary.decision import Identity, decide
from dpsym.proof.verdict import Outcome, attempt


def _entries(side: Any, name: str) -> tuple[tuple[int, ...], list[sympy.Expr]]:
    if isinstance(side, sympy.MatrixBase | list | tuple):
        parts = [_entries(entry, name) for entry in side]
        shape = (
            side.shape
            if isinstance(side, sympy.MatrixBase)
            else (len(parts), *(d for s, _ in parts[:1] for d in s))
        )
        return shape, [entry for _, entries in parts for entry in entries]
    value = side.as_expr() if isinstance(side, sympy.Poly) else side
    nodes = subexpressions(value) if isinstance(value, sympy.Expr) else []
    if isinstance(value, float | complex) or any(node.is_Float for node in nodes):
        raise InputError(
            f"{name} holds a float, which is not exact; use sympy.Rational, or text such as '0.1'"
        )
    if any(node in (sympy.zoo, sympy.nan, sympy.oo, -sympy.oo) for node in nodes if not node.args):
        raise InputError(f"{name} is not finite: it has a zero denominator, an infinity or a NaN")
    return (), [value if nodes else exact(value, name)]


def identity_of(lhs: Any, rhs: Any, assuming: Any) -> Identity:
    (shape, left), (other, right) = _entries(lhs, "the left side"), _entries(rhs, "the right side")
    if (shape != other or len(left) != len(right)) or not left:
        raise InputError(
            f"the sides must have one shape and not be empty, but have shapes {shape} and {other}"
        )
    hypotheses = []
    for relation in (
        assuming if isinstance(assuming, Iterable) and not isinstance(assuming, str) else [assuming]
    ):
        if isinstance(relation, sympy.StrictLessThan | sympy.StrictGreaterThan):
            hypotheses.append(tuple(_entries([relation.lts, relation.gts], "a hypothesis")[1]))
        elif relation is not sympy.true and relation is not True:
            raise InputError(
                f"a hypothesis must be a strict inequality, not {limits.shortened(relation)}"
            )
    return Identity(left, right, hypotheses).mapped(_matched_by_name)


def _matched_by_name(values: list[sympy.Expr]) -> list[sympy.Expr]:
    """A plain Symbol("b_1") is the same as dpsym's positive b_1."""
    symbols = [node for node in subexpressions(*values) if type(node) is sympy.Symbol]
    chosen: dict[str, sympy.Symbol] = {}
    for symbol in sorted(symbols, key=lambda s: -len(s.assumptions0)):
        if (
            not symbol.assumptions0.items()
            <= chosen.setdefault(symbol.name, symbol).assumptions0.items()
        ):
            raise InputError(
                f"two symbols named {limits.shortened(symbol.name)} have conflicting assumptions"
            )
    changes = {symbol: chosen[symbol.name] for symbol in symbols if symbol != chosen[symbol.name]}
    return inserted(values, changes) if changes else values


@dataclass(frozen=True)
class IdentityTask:
    identity: Identity

    def __call__(self) -> Outcome:
        return attempt(lambda log: decide(self.identity, log))

    def __reduce__(self) -> tuple[Any, ...]:
        """As a flat list of nodes: SymPy's own pickles recurse, and simplify again on loading."""
        places: dict[sympy.Basic, int] = {}
        nodes: list[tuple[Any, list[int] | None]] = []

        def numbered(values: list[sympy.Expr]) -> list[int]:
            for node in subexpressions(*values):
                plain = (
                    node.is_Add or node.is_Mul or node.is_Pow or isinstance(node, sympy.Function)
                )
                places[node] = len(nodes)
                nodes.append(
                    (node.func, [places[a] for a in node.args])
                    if plain and not node.is_Matrix
                    else (node, None)
                )
            return [places[value] for value in values]

        return _unpacked, (self.identity.mapped(numbered), nodes)


def _unpacked(numbered: Identity, nodes: list[tuple[Any, list[int] | None]]) -> IdentityTask:
    built: list[sympy.Basic] = []
    for head, places in nodes:
        built.append(head if places is None else head(*(built[i] for i in places), evaluate=False))
    return IdentityTask(numbered.mapped(lambda places: [built[i] for i in places]))
