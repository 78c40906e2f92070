"""A typed identity in the notation of Statements.v. Only parsed terms reach the text."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from dpsym.errors import Undecided
from dpsym.language import tree
from dpsym.language.spelling import as_text
from dpsym.language.tree import Node
from dpsym.theory import sums

FAMILIES = {"T": sums.T, "U": sums.U, "V": sums.V, "W": sums.W, "Z": sums.Z}
TILDES = {"Ut": sums.U, "Vt": sums.V, "Wt": sums.W}
_SUM, _PRODUCT, _OPPOSITE, _POWER, _CALL, _ATOM = range(6)


class Index(NamedTuple):
    """slope * k + offset."""

    slope: int
    offset: int


def uncovered(node: Node) -> Undecided:
    return Undecided(
        f"Coq's library does not cover {as_text(node)}; it covers rational identities in "
        f"{', '.join([*FAMILIES, 'E', 'F', *TILDES])} and ddt, at the indices j and k+j"
    )


def _linear(node: Node) -> Index:
    match node:
        case tree.Number(value):
            return Index(0, value)
        case tree.Index("k"):
            return Index(1, 0)
        case tree.Neg(body):
            slope, offset = _linear(body)
            return Index(-slope, -offset)
        case tree.Add(terms):
            slopes, offsets = zip(*map(_linear, terms))
            return Index(sum(slopes), sum(offsets))
    raise uncovered(node)


def whole_number(node: Node, within: Node) -> int:
    slope, offset = index_in(within, node)
    if slope:
        raise uncovered(within)
    return offset


def index_in(within: Node, node: Node) -> Index:
    """The node as a number, or as k plus a number. A refusal quotes the term around it."""
    try:
        index = _linear(node)
    except Undecided:
        raise uncovered(within) from None
    if index.slope not in (0, 1):
        raise uncovered(within)
    return index


def family_of(builder: tree.Builder) -> sums.Family:
    if builder.name in ("E", "F"):
        power = whole_number(builder.indices[1], builder)
        return sums.hankel(power) if builder.name == "E" else sums.U.linear(power)
    if builder.name not in FAMILIES | TILDES:
        raise uncovered(builder)
    return (FAMILIES | TILDES)[builder.name]


def signed(number: int) -> str:
    """An integer as an argument of a function."""
    return f"({number})" if number < 0 else str(number)


def _builder(builder: tree.Builder) -> str:
    family = family_of(builder)
    slope, offset = index_in(builder, builder.indices[0])
    shifted = f"(k {'-' if offset < 0 else '+'} {abs(offset)})" if offset else "k"
    power = [signed(family.power)] if builder.name in ("E", "F") else []
    return " ".join([builder.name, shifted if slope else signed(offset), *power])


def _chain(first: Node, rest: Iterable[Node], level: int) -> str:
    """A sum or a product. Coq groups both from the left."""
    inverse, signs = (tree.Neg, "+-") if level == _SUM else (tree.Inverse, "*/")
    parts = [_term(first, level)]
    for node in rest:
        sign, operand = (signs[1], node.body) if isinstance(node, inverse) else (signs[0], node)
        parts.append(f"{sign} {_term(operand, level + 1)}")
    return " ".join(parts)


def _written(node: Node) -> tuple[str, int]:
    """The text, and how tightly it binds."""
    match node:
        case tree.Number(value):
            return str(value), _ATOM
        case tree.Builder():
            return _builder(node), _CALL
        case tree.Add((first, *rest)):
            return _chain(first, rest, _SUM), _SUM
        case tree.Mul((first, *rest)):
            return _chain(first, rest, _PRODUCT), _PRODUCT
        case tree.Neg(body):
            return f"- {_term(body, _POWER)}", _OPPOSITE
        case tree.Inverse(body):
            return f"1 / {_term(body, _OPPOSITE)}", _PRODUCT
        case tree.Power(base, exponent):
            count = whole_number(exponent, node)
            raised = base if count >= 0 else tree.Inverse(base)
            return f"{_term(raised, _CALL)} ^ {abs(count)}", _POWER
        case tree.Ddt(tree.Call("log", body)):
            return f"ddt (log {_term(body, _ATOM)})", _CALL
        case tree.Ddt(body):
            return f"ddt {_term(body, _ATOM)}", _CALL
    raise uncovered(node)


def _term(node: Node, level: int = _SUM) -> str:
    text, binding = _written(node)
    return text if binding >= level else f"({text})"


def _divisors(statement: Node) -> Iterator[Node]:
    for node in statement.walk():
        match node:
            case tree.Inverse(body) | tree.Call("log", body):
                yield body
            case tree.Power(base, exponent) if whole_number(exponent, node) < 0:
                yield base


def _is_numeral(node: Node) -> bool:
    return isinstance(node.body if isinstance(node, tree.Neg) else node, tree.Number)


def has_k(statement: Node) -> bool:
    return "k" in tree.free_indices(statement)


def proposition(statement: Node) -> str:
    """What the theorem says. Raises `Undecided` if the library has no words for it."""
    if not isinstance(statement, tree.Relation) or statement.operator != "==":
        raise Undecided("Coq's library covers equations, and no inequalities")
    equation = f"({_term(statement.lhs)}\n   == {_term(statement.rhs)})"
    unknown = (d for d in _divisors(statement) if not _is_numeral(d))
    divisors = "; ".join(dict.fromkeys(map(_term, unknown)))
    scope = f"wherever_nonzero [:: {divisors}]%quantity" if divisors else "for_every_n"
    return "forall k : int, 0 <= k -> " * has_k(statement) + f"{scope}\n  {equation}"
