"""An identity in LaTeX as it was typed: for any n, and with nothing rearranged."""

from dpsym.export.tex.boxes import escape, symbol_tex
from dpsym.language import tree
from dpsym.language.spelling import as_text
from dpsym.language.tree import Node

_TERMS_PER_ROW = 4
_BIG_OPERATORS = {"sum": r"\sum", "prod": r"\prod"}
_DOTS = {1: r"\dot", 2: r"\ddot"}


def identity_tex(identity: tree.Relation) -> str:
    """One display. A long side is broken between its terms."""
    left, right = (_rows(side) for side in (identity.lhs, identity.rhs))
    if len(left) == len(right) == 1 and len(_terms(identity.lhs) + _terms(identity.rhs)) <= 4:
        rows = [f"{left[0]} &= {right[0]}"]
    else:
        rows = [f"&{left[0]}", *(rf"&\quad {{}} {row}" for row in left[1:])]
        rows += [f"&= {right[0]}", *(rf"&\quad {{}} {row}" for row in right[1:])]
    return "\\begin{align*}\n  " + " \\\\\n  ".join(rows) + "\n\\end{align*}\n"


def _terms(node: Node) -> list[str]:
    first, *others = node.terms if isinstance(node, tree.Add) else [node]
    signed = (f"- {t[1:]}" if t.startswith("-") else f"+ {t}" for t in map(_term, others))
    return [_term(first), *signed]


def _rows(node: Node) -> list[str]:
    terms = _terms(node)
    return [" ".join(terms[i : i + _TERMS_PER_ROW]) for i in range(0, len(terms), _TERMS_PER_ROW)]


def _bracketed(node: Node) -> str:
    return rf"\left({_tex(node)}\right)"


def _term(node: Node) -> str:
    return _bracketed(node) if isinstance(node, tree.Add) else _tex(node)


def _factor(node: Node) -> str:
    return _bracketed(node) if isinstance(node, tree.Add | tree.Neg | tree.Series) else _tex(node)


def _base(node: Node) -> str:
    is_symbol = isinstance(node, tree.Number | tree.Index | tree.Variable | tree.Builder | tree.Ddt)
    return _tex(node) if is_symbol and not {"^", "("} & set(_tex(node)) else _bracketed(node)


def _product(factors: list[Node]) -> str:
    if len(factors) == 1:
        return _tex(factors[0])
    first, *others = factors or [tree.Number(1)]
    texts = (r"\cdot " * text[0].isdigit() + text for text in map(_factor, others))
    return " ".join([_tex(first) if isinstance(first, tree.Neg) else _factor(first), *texts])


def _quotient(factors: tuple[Node, ...]) -> str:
    above = [each for each in factors if not isinstance(each, tree.Inverse)]
    below = [each.body for each in factors if isinstance(each, tree.Inverse)]
    return rf"\frac{{{_product(above)}}}{{{_product(below)}}}" if below else _product(above)


def _builder(node: tree.Builder, dots: str = "") -> str:
    indices = [_tex(index).replace(" + ", "+").replace(" - ", "-") for index in node.indices]
    if node.name == "exp_x":
        return f"e^{{x_{{{indices[0]}}}}}"
    letter = symbol_tex(node.name)
    letter = f"{dots}{{{letter}}}" if dots else letter
    power = f"^{{[{indices.pop()}]}}" if node.name in ("E", "F") else ""
    subscript = ",".join(indices)
    return (
        letter
        + (f"_{{{subscript}}}" if len(subscript) > 1 else f"_{subscript}" * len(subscript))
        + power
    )


def _derivative(node: Node, order: int) -> str:
    if isinstance(node, tree.Ddt):
        return _derivative(node.body, order + 1)
    if isinstance(node, tree.Builder) and order in _DOTS and "_" not in node.name:
        return _builder(node, _DOTS[order])
    return r"\partial_t" + f"^{order}" * (order > 1) + _bracketed(node)


def _tex(node: Node) -> str:
    match node:
        case tree.Number():
            return as_text(node)
        case tree.Index(name) | tree.Variable(name):
            return symbol_tex(name)
        case tree.Builder():
            return _builder(node)
        case tree.Add():
            return " ".join(_terms(node))
        case tree.Neg(body):
            return "-" + (_bracketed(body) if _term(body).startswith("-") else _term(body))
        case tree.Mul(factors):
            return _quotient(factors)
        case tree.Inverse():
            return _quotient((node,))
        case tree.Power(base, exponent):
            return f"{_base(base)}^{{{_tex(exponent)}}}"
        case tree.Ddt(body):
            return _derivative(body, 1)
        case tree.Call("abs", body):
            return rf"\left\lvert {_tex(body)} \right\rvert"
        case tree.Call("sqrt", body):
            return rf"\sqrt{{{_tex(body)}}}"
        case tree.Call(function, body):
            return rf"\operatorname{{{function}}}{_bracketed(body)}"
        case tree.At(tree.Builder() as function, _, value):
            return _builder(function) + _bracketed(value)
        case tree.Series(operation, body, index, low, high):
            limits = f"_{{{_tex(tree.Index(index))}={_tex(low)}}}^{{{_tex(high)}}}"
            return f"{_BIG_OPERATORS[operation]}{limits} {_term(body)}"
    return rf"\text{{{escape(as_text(node))}}}"
