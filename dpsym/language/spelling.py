"""From a tree back to text, which parses to the same tree."""

from flint import fmpz

from dpsym.language import tree
from dpsym.language.builders import BUILDERS
from dpsym.language.tree import Node

# How tightly a piece of text binds.
_SUM, _PRODUCT, _SIGNED, _POWER, _ATOM = range(5)


def as_text(node: Node) -> str:
    return _spelt(node)[0]


def _at_least(binding: int, node: Node) -> str:
    text, own = _spelt(node)
    return text if own >= binding else f"({text})"


def _spelt(node: Node) -> tuple[str, int]:
    match node:
        case tree.Relation(lhs, operator, rhs):
            return f"{as_text(lhs)} {operator} {as_text(rhs)}", _SUM
        case tree.Add((first, *others)):
            return _at_least(_PRODUCT, first) + "".join(map(_further_term, others)), _SUM
        case tree.Mul((first, *others)):
            return _at_least(_SIGNED, first) + "".join(map(_further_factor, others)), _PRODUCT
        case tree.Add() | tree.Mul():
            return "0" if isinstance(node, tree.Add) else "1", _ATOM
        case tree.Inverse():
            return f"1{_further_factor(node)}", _PRODUCT
        case tree.Neg(body):
            return f"-{_at_least(_SIGNED, body)}", _SIGNED
        case tree.Power(base, exponent):
            return f"{_at_least(_ATOM, base)}^{_at_least(_ATOM, exponent)}", _POWER
        case tree.Number(value):
            return str(fmpz(value)), _ATOM if value >= 0 else _SIGNED
        case tree.OverSubsets(body, size):
            return f"(sum over |I| = {as_text(size)} of {_at_least(_PRODUCT, body)})", _ATOM
        case tree.OverMembers(body, indices):
            members = " < ".join(indices)
            return f"(product over {members} in I of {_at_least(_PRODUCT, body)})", _ATOM
    return _atom(node), _ATOM


def _further_term(term: Node) -> str:
    if isinstance(term, tree.Neg):
        return f" - {_at_least(_PRODUCT, term.body)}"
    return f" + {_at_least(_PRODUCT, term)}"


def _further_factor(factor: Node) -> str:
    if isinstance(factor, tree.Inverse):
        return f"/{_at_least(_POWER, factor.body)}"
    return f"*{_at_least(_POWER, factor)}"


def _atom(node: Node) -> str:
    match node:
        case tree.Variable(name) | tree.Index(name):
            return name
        case tree.Builder(name, indices):
            return _builder(name, indices)
        case tree.At(tree.Builder(name, indices), _, value) if _is_argument(node):
            return _call(name, *map(_index, indices), value)
        case tree.At(body, variable, value):
            return _call("subs", body, variable, value)
        case tree.Call(function, body):
            return _call(function, body)
        case tree.Ddt(body):
            return _call("ddt", body)
        case tree.Diff(body, by):
            return _call("diff", body, by)
        case tree.Coeff(body, variable, power):
            return _call("coeff", body, variable, power)
        case tree.Series(operation, body, index, low, high):
            return _call(operation, body, index, _index(low), _index(high))
        case tree.Matrix(entries, columns):
            rows = (entries[i : i + columns] for i in range(0, len(entries), columns))
            listed = ", ".join(f"[{', '.join(map(as_text, row))}]" for row in rows)
            return f"Matrix([{listed}])"
    raise TypeError(f"{node} is not a node of the language")


def _is_argument(node: tree.At) -> bool:
    """Whether the value can follow the builder's indices, and not be taken for one or a time."""
    function = node.body
    assert isinstance(function, tree.Builder)
    is_own = node.variable == BUILDERS[function.name].variable and node.value != tree.TIME
    return is_own and (bool(function.indices) or not tree.is_constant(node.value))


def _builder(name: str, indices: tuple[Node, ...]) -> str:
    if indices:
        return f"{name}({','.join(map(_index, indices))})"
    # Bare psi is the last piece, and psi(x) is the whole function.
    builder = BUILDERS[name]
    return f"{name}({builder.variable})" if builder.whole or builder.variable == "x" else name


def _index(node: Node) -> str:
    """Without spaces around signs, as in U(k+1)."""
    return as_text(node).replace(" + ", "+").replace(" - ", "-")


def _call(name: str, *arguments: Node | str) -> str:
    texts = (each if isinstance(each, str) else as_text(each) for each in arguments)
    return f"{name}({', '.join(texts)})"
