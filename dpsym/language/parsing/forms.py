"""Reading functions, sums, products, derivatives and the other forms that start with a word."""

from collections.abc import Callable

from dpsym import limits
from dpsym.errors import LimitError
from dpsym.language import tree
from dpsym.language.builders import BUILDERS, PEAKONS
from dpsym.language.parsing.ambiguities import ambiguous
from dpsym.language.parsing.grammar import Grammar, constant, derivative, rate_of
from dpsym.language.tokens import D_BY_DT, Misplaced, Token
from dpsym.language.tree import Node

_BOUND = "a bound must be a whole number, made of numbers, n, k and the indices of outer sums"
_DEPTH = {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}
_Ranges = list[tuple[Node, Node]]


def _arguments(parser: Grammar, name: Token, example: str, *counts: int) -> list[Node]:
    has_brackets = _DEPTH.get(parser.tokens.next.text) == 1
    items = parser.listed(parser.expression) if has_brackets else []
    if len(items) not in counts:
        raise Misplaced(f"{name.text} is written {name.text}({example})", name.place)
    return items


def _function(parser: Grammar, name: Token) -> Node:
    def applied(body: Node) -> Node:
        if name.text == "ddt":
            return derivative(body, tree.TIME, 1, name.place)
        return tree.Call(name.text, body, place=name.place)

    tokens = parser.tokens
    if _DEPTH.get(tokens.next.text) == 1:
        # TeX prints no braces, and only those of a root end its argument.
        is_tex = tokens.is_command(name) and name.text != "sqrt"
        is_unseen = is_tex and tokens.next.text == "{" and tokens.peek(1).text != "("
        is_loose = is_unseen or (is_tex and tokens.spaced)
        first, *others = parser.listed(parser.expression)
        if (name.text, tokens.last.text) == ("sqrt", "]") and parser.factor_follows():
            raise Misplaced("write another root as a power, as in x^(1/3)", name.place)
        if others:
            raise Misplaced(f"{name.text} takes one argument", name.place)
        if is_loose and tokens.take("^"):
            power = parser.signed()
            readings = tree.Power(applied(first), power), applied(tree.Power(first, power))
            raise ambiguous(name.place, *readings)
        if is_unseen or (is_loose and tokens.next.text == "("):
            _check_end_of_argument(parser, name, first, applied)
        return applied(first)
    if not (parser.factor_follows() or tokens.next.kind == "number" or tokens.next.text == "|"):
        raise Misplaced(f"{name.text} needs an argument in brackets", name.place)
    body = parser.signed()
    if name.text == "sqrt" and isinstance(body, tree.Power):
        raise ambiguous(name.place, tree.Power(applied(body.base), body.exponent), applied(body))
    _check_end_of_argument(parser, name, body, applied)
    return applied(body)


def _check_end_of_argument(
    parser: Grammar, name: Token, body: Node, applied: Callable[[Node], Node]
) -> None:
    """With no brackets to end the argument, a further factor may be part of it."""
    if parser.tokens.next.text in ("*", "/") or parser.factor_follows():
        factor = parser.further_factor()
        outside, inside = tree.Mul((applied(body), factor)), applied(tree.Mul((body, factor)))
        raise ambiguous(name.place, outside, inside)


def _rate(parser: Grammar, name: Token) -> Node:
    """\\frac{d}{dt} takes the one factor that follows, with its exponent."""
    body = parser.signed()
    _check_end_of_argument(parser, name, body, tree.Ddt)
    return rate_of(body, 1, name.place)


def _variable(node: Node) -> str:
    if not (isinstance(node, tree.Variable) and node.name in tree.VARIABLES):
        raise Misplaced(f"expected one of the variables {', '.join(tree.VARIABLES)}", node.place)
    return node.name


def _diff(parser: Grammar, name: Token) -> Node:
    body, by, *order = _arguments(parser, name, "EXPR, VARIABLE", 2, 3)
    is_variable = isinstance(by, tree.Variable) and by.name in tree.VARIABLES
    if not (is_variable or (isinstance(by, tree.Builder) and BUILDERS[by.name].independent)):
        raise Misplaced("expected a variable such as z, t, lambda(1), b(1), x(1) or m(1)", by.place)
    times = order[0] if order else tree.Number(1)
    if not isinstance(times, tree.Number):
        raise Misplaced("the order of a derivative must be written as a whole number", times.place)
    return derivative(body, by, times.value, name.place)


def _coeff(parser: Grammar, name: Token) -> Node:
    body, variable, power = _arguments(parser, name, "EXPR, z, POWER", 3)
    constant(power, "the power must be a whole number")
    if variable == tree.TIME and any(isinstance(part, tree.Builder) for part in body.walk()):
        raise Misplaced("the builders depend on t, and are not polynomials in it", variable.place)
    return tree.Coeff(body, _variable(variable), power, place=name.place)


def _subs(parser: Grammar, name: Token) -> Node:
    body, variable, value = _arguments(parser, name, "EXPR, VARIABLE, VALUE", 3)
    if value == variable:
        return body
    return tree.At(body, _variable(variable), value, place=name.place)


def _matrix(parser: Grammar, name: Token) -> Node:
    rows = parser.bracketed(lambda: parser.listed(lambda: parser.listed(parser.expression)))
    if any(len(row) != len(rows[0]) for row in rows):
        raise Misplaced("the rows of a matrix must have one length", name.place)
    if max(len(rows), len(rows[0])) > (largest := limits.SYMBOLIC_SIZE + 1):
        message = f"a matrix is limited to {largest} rows and columns"
        raise Misplaced(message, name.place, LimitError)
    entries = tuple(entry for row in rows for entry in row)
    return tree.Matrix(entries, len(rows[0]), place=name.place)


def _new_index(token: Token) -> str:
    text = token.text + token.digits
    is_taken = text in (*FORMS, *tree.VARIABLES, "n", "e", "pi", "of", tree.SUBSET)
    if token.kind != "name" or is_taken:
        raise Misplaced("expected a new name for the index, such as j", token.place)
    return text


def _series(parser: Grammar, name: Token) -> Node:
    tokens = parser.tokens
    if tokens.take("over"):
        return _over_subsets(parser, name) if name.text == "sum" else _over_members(parser, name)
    if tokens.take("_"):
        return _series_in_tex(parser, name)
    index = _new_index(_index_ahead(parser, name))

    def limits_of_index() -> tuple[Node, Node]:
        tokens.advance()
        tokens.require(",")
        low = constant(parser.expression(), _BOUND)
        tokens.require(",")
        return low, constant(parser.expression(), _BOUND)

    def inside() -> Node:
        with parser.binding(index):
            body = parser.expression()
        tokens.require(",")
        is_tuple = tokens.next.text == "("
        low, high = parser.bracketed(limits_of_index) if is_tuple else limits_of_index()
        return tree.Series(name.text, body, index, low, high, place=name.place)

    return parser.bracketed(inside)


def _index_ahead(parser: Grammar, name: Token) -> Token:
    """The index is named after the body, which cannot be read without it."""
    peek = parser.tokens.peek
    depth, offset = _DEPTH.get(peek(0).text, 0), 1
    while depth > 0 and peek(offset).kind != "end":
        if depth == 1 and peek(offset).text == ",":
            return peek(offset + 1 + (peek(offset + 1).text == "("))
        depth += _DEPTH.get(peek(offset).text, 0)
        offset += 1
    raise Misplaced(f"{name.text} is written {name.text}(EXPR, j, FROM, TO)", name.place)


def _series_in_tex(parser: Grammar, name: Token) -> Node:
    """The body of \\sum_{j=1}^n, \\sum_j or \\sum_{j \\ne k} is the product that follows."""
    tokens = parser.tokens
    before, place = tokens.peek(-3).text, tokens.next.place
    needs_bounds = Misplaced(f"give both bounds, as in \\{name.text}_{{j=1}}^{{k-1}}", place)
    is_bounded = (tokens.next.text, tokens.peek(2).text) == ("{", "==")
    found = _bounded_range(parser) if is_bounded else _peakon_ranges(parser)
    if found is None:
        raise needs_bounds
    index, ranges = found

    def over(body: Node) -> Node:
        parts = tuple(tree.Series(name.text, body, index, *r, place=name.place) for r in ranges)
        combined = tree.Add if name.text == "sum" else tree.Mul
        return parts[0] if len(parts) == 1 else combined(parts, place=name.place)

    with parser.binding(index):
        body = parser.term()
    if not (is_bounded or _numbers_peakons(index, body)):
        raise needs_bounds
    if before == "/":
        _check_end_of_body(body, index, lambda part: tree.Inverse(over(part)))
    elif before in tree.FUNCTIONS:
        _check_end_of_body(body, index, lambda part: tree.Call(before, over(part)))
    elif name.text == "prod":
        _check_end_of_body(body, index, over)

    def check_next_term(term: Node) -> None:
        if index in tree.free_indices(term):
            raise ambiguous(term.place, tree.Add((over(body), term)), over(tree.Add((body, term))))

    # Outside the sum k still has a meaning, so no unknown name gives the slip away.
    if index == "k":
        parser.after_term[tokens.last] = check_next_term
    return over(body)


def _bounded_range(parser: Grammar) -> tuple[str, _Ranges]:
    tokens = parser.tokens
    tokens.require("{")
    index = _new_index(tokens.advance())
    tokens.require("==")
    low = constant(parser.expression(), _BOUND)
    tokens.require("}", "^")
    high = constant(parser.atom(), _BOUND)
    goes_on = tokens.next.text in ("+", "-") or parser.index_follows()
    if goes_on and not tokens.spaced and tokens.last.text not in _DEPTH:
        message = "this could be part of the bound or of the body; put the bound in braces"
        raise Misplaced(message, tokens.next.place)
    return index, [(low, high)]


def _peakon_ranges(parser: Grammar) -> tuple[str, _Ranges] | None:
    """From 1 to n, or on both sides of the value that is left out."""
    tokens, first, last = parser.tokens, tree.Number(1), tree.Index("n")
    if letter := tokens.take_letter():
        return _new_index(letter), [(first, last)]
    is_excluding = (tokens.next.text, tokens.peek(2).text) == ("{", "!=")
    if not is_excluding or len(parser.bound) > limits.EXCLUSION_NESTING:
        return None
    tokens.require("{")
    index = _new_index(tokens.advance())
    tokens.require("!=")
    gap = constant(parser.expression(), _BOUND)
    tokens.require("}")
    return index, [(first, tree.Add((gap, tree.Neg(first)))), (tree.Add((gap, first)), last)]


def _numbers_peakons(index: str, body: Node) -> bool:
    """As j does in m_j. In U_j or l_j it might start from 0."""
    return any(
        part.indices == (tree.Index(index),) and BUILDERS[part.name].ranges == (PEAKONS,)
        for part in body.walk()
        if isinstance(part, tree.Builder)
    )


def _check_end_of_body(body: Node, index: str, whole: Callable[[Node], Node]) -> None:
    """A last factor that is free of the index may be meant to stand outside."""
    match body:
        case tree.Mul((*inner, last)) if index not in tree.free_indices(last):
            outside = tree.Mul((whole(tree.Mul(tuple(inner))), last))
            raise ambiguous(last.place, outside, whole(body))


def _over_subsets(parser: Grammar, name: Token) -> Node:
    """sum over |I| = k of ..., as the solution for every n is printed."""
    parser.tokens.require("|", tree.SUBSET, "|", "==")
    size = constant(parser.expression(), _BOUND)
    parser.tokens.require("of")
    return tree.OverSubsets(parser.term(), size, place=name.place)


def _over_members(parser: Grammar, name: Token) -> Node:
    """product over i < j in I of ..."""
    tokens, indices = parser.tokens, list[str]()
    while not indices or tokens.take("<"):
        indices.append(_new_index(tokens.advance()))
    tokens.require("in", tree.SUBSET, "of")
    with parser.binding(*indices):
        return tree.OverMembers(parser.term(), tuple(indices), place=name.place)


FORMS: dict[str, Callable[[Grammar, Token], Node]] = {
    **dict.fromkeys((*tree.FUNCTIONS, "ddt"), _function),
    D_BY_DT: _rate,
    "sum": _series,
    "prod": _series,
    "diff": _diff,
    "coeff": _coeff,
    "subs": _subs,
    "Matrix": _matrix,
}
