"""Reading a builder with its indices, primes and argument, as in U_{k+1}', A'(z) or b_1(0)."""

from dataclasses import replace

from flint import fmpz

from dpsym.language import tree
from dpsym.language.builders import BUILDERS, variable_of
from dpsym.language.parsing.ambiguities import ambiguous, could_be_time
from dpsym.language.parsing.grammar import Grammar, constant, derivative, primed
from dpsym.language.tokens import Misplaced, Token
from dpsym.language.tree import Node

# In a subscript this index needs no sum, for the printed solution has b_i.
FREE_INDEX = "i"
_PRIMED_DETERMINANTS = {1: "Dp", 2: "Dpp"}
_USAGE = {
    "E": "; E_k^a is written E(k,a)",
    "W": "; the Weyl function is weyl_W",
    "Z": "; the Weyl function is weyl_Z",
    "G": "; the Green function is green",
    "green": "; use subs(green, y, ...) for other values",
    "x": "; a product is written x*(...)",
    "y": "; a product is written y*(...)",
    "u": "; its derivatives are u_x and ddt(u)",
}


def read_builder(parser: Grammar, name: Token, last_indices: tuple[Node, ...] = ()) -> Node:
    """`last_indices` are part of the name, as the power is in E0_k."""
    tokens = parser.tokens
    primes = tokens.count("'")
    if name.text == "D" and primes in _PRIMED_DETERMINANTS:
        name, primes = name._replace(text=_PRIMED_DETERMINANTS[primes]), 0
    indices, argument = _subscripts(parser, name), None
    is_bare = tokens.last.kind == "name" or tokens.after_small_script
    has_letter = is_bare and len(indices) == 1 and isinstance(indices[0], tree.Index)
    _check_end_of_index(parser, name, indices)
    if not indices and tokens.next.text in ("(", "["):
        indices, argument = _arguments(parser, name)
    node = _builder(name, (*indices, *last_indices), has_argument=argument is not None)
    if argument is not None:
        return _at_argument(node, primes, argument)
    primes += tokens.count("'")
    if primes:
        _check_primes(node, primes, has_letter)
    if tokens.next.text == "(":
        return _before_bracket(parser, node, primes)
    return primed(node, primes)


def _subscripts(parser: Grammar, name: Token) -> list[Node]:
    tokens = parser.tokens
    if name.digits:
        indices: list[Node] = [tree.Number(int(fmpz(name.digits)), place=name.place)]
    elif not tokens.take("_"):
        return []
    elif subset := _subset(parser, name):
        return subset
    else:
        with parser.binding(FREE_INDEX):
            if tokens.next.text in ("k", "n", *parser.bound) and not tokens.next.digits:
                return [tree.Index(tokens.next.text, place=tokens.advance().place)]
            is_list = tokens.next.text in ("(", "{")
            indices = parser.listed(parser.expression) if is_list else [parser.atom()]
    match indices:
        case [tree.Number(value)] if BUILDERS[name.text].repeats and 10 < value < 10**9:
            digits = tuple(tree.Number(int(digit)) for digit in str(value))
            readings = (tree.Builder(name.text, each) for each in (digits, tuple(indices)))
            raise ambiguous(name.place, *readings)
    return indices


def _check_end_of_index(parser: Grammar, name: Token, indices: list[Node]) -> None:
    """An index in bare digits may go on, as in U_2k."""
    tokens = parser.tokens
    is_open = indices and (tokens.last.kind == "number" or tokens.last.digits)
    if is_open and parser.index_follows() and not tokens.spaced and tokens.peek(1).text != "_":
        letter = tree.Index(tokens.next.text)
        longer = tree.Builder(name.text, (tree.Mul((indices[0], letter)),))
        product = tree.Mul((tree.Builder(name.text, tuple(indices)), letter))
        raise ambiguous(name.place, product, longer)


def _subset(parser: Grammar, name: Token) -> list[Node]:
    """The index I of b_I, b_{I} or b(I), if it comes next."""
    tokens = parser.tokens
    texts = [tokens.peek(i).text for i in range(3)]
    if texts[0] == tree.SUBSET:
        texts = texts[:1]
    if not BUILDERS[name.text].takes_subset or "".join(texts) not in ("I", "(I)", "{I}"):
        return []
    tokens.require(*texts)
    return [tree.Index(tree.SUBSET, place=name.place)]


def _arguments(parser: Grammar, name: Token) -> tuple[list[Node], Node | None]:
    """The indices and the argument in the brackets after a bare name."""
    builder, spaced = BUILDERS[name.text], parser.tokens.spaced
    items = _subset(parser, name) or parser.listed(parser.expression)
    if builder.variable and len(items) > 1 and items[-1] == tree.TIME:
        # As in u(x, t). After an index alone, t is the argument.
        items = items if builder.ranges and _could_be_index(items[-2]) else items[:-1]
    if spaced and len(items) == 1 and _could_be_index(items[0]):
        _check_is_index(parser, name, items[0])
    is_whole = builder.optional and len(items) == 1 and not _could_be_index(items[0])
    if not (builder.variable and (is_whole or len(items) == len(builder.ranges) + 1)):
        return items, None
    *indices, argument = items
    if not indices:
        function = _builder(name, (), has_argument=True)
        holds_function = any(
            isinstance(part, tree.Builder) and variable_of(part) == builder.variable
            for part in argument.walk()
        )
        is_sum, is_raised = isinstance(argument, tree.Add), parser.tokens.next.text == "^"
        if (is_sum and holds_function) or (spaced and (is_sum or is_raised)):
            raise _product_or_value(function, builder.variable, argument)
        if name.text == "Phi" and argument == tree.Number(1):
            raise ambiguous(name.place, function, tree.At(function, "z", argument))
    return indices, argument


def _check_is_index(parser: Grammar, name: Token, inside: Node) -> None:
    """x and A mean something by themselves, so x (k+1) and A (n-k)^2 may be products."""
    if not (isinstance(inside, tree.Add) or parser.tokens.next.text == "^"):
        return
    if name.text in tree.VARIABLES:
        alone: Node = tree.Variable(name.text)
    elif BUILDERS[name.text].optional:
        alone = _builder(name, (), has_argument=False)
    else:
        return
    raise ambiguous(inside.place, tree.Mul((alone, inside)), tree.Builder(name.text, (inside,)))


def _could_be_index(node: Node) -> bool:
    """A(2) is A_2. No index is plainly negative or a fraction, so A(-1) is a value of A."""
    match node:
        case tree.Neg(
            tree.Number(above) | tree.Mul((tree.Number(above), tree.Inverse(tree.Number())))
        ):
            return above == 0
        case tree.Mul((tree.Neg(tree.Number(above)), tree.Inverse(tree.Number()))):
            return above == 0
        case tree.Mul((tree.Number(above), tree.Inverse(tree.Number(below)))) if below:
            return above % below == 0
    return tree.is_constant(node)


def _builder(name: Token, indices: tuple[Node, ...], has_argument: bool) -> tree.Builder:
    builder, usage = BUILDERS[name.text], _USAGE.get(name.text, "")
    if builder.optional and not indices:
        every = () if builder.whole and has_argument else (tree.Index("n", place=name.place),)
        return tree.Builder(name.text, every, place=name.place)
    count = len(builder.ranges)
    if len(indices) != count and not (builder.repeats and indices):
        example = f"{name.text}({', '.join('1' * count)})" if count else name.text
        needed = {0: "no index", 1: "1 index"}.get(count, f"{count} indices")
        raise Misplaced(f"{name.text} takes {needed}, as in {example}{usage}", name.place)
    for index in indices:
        constant(index, f"an index of {name.text} must be a whole number{usage}")
    return tree.Builder(name.text, indices, place=name.place)


def _check_primes(node: tree.Builder, primes: int, has_letter: bool) -> None:
    """The paper has D'_k for another determinant, and x_k' for the peakon n + 1 - k."""
    if node.name == "D" and primes in _PRIMED_DETERMINANTS:
        other = replace(node, name=_PRIMED_DETERMINANTS[primes])
    elif has_letter and primes == 1 and BUILDERS[node.name].coordinate:
        other = replace(node, indices=(primed(node.indices[0], 1),))
    else:
        return
    raise ambiguous(node.place, derivative(node, tree.TIME, primes, node.place), other)


def _at_argument(node: tree.Builder, primes: int, argument: Node) -> Node:
    """Before an argument, a prime is a derivative by the function's own variable."""
    variable = BUILDERS[node.name].variable or "t"
    body = derivative(node, tree.Variable(variable), primes, node.place)
    if argument == tree.Variable(variable):
        return body
    value = tree.At(body, variable, argument, place=node.place)
    if argument == tree.TIME:
        raise ambiguous(node.place, derivative(node, tree.TIME, primes, node.place), value)
    return value


def _before_bracket(parser: Grammar, node: tree.Builder, primes: int) -> Node:
    """The bracket after b_1 or A(2) holds an argument, or else is a further factor."""
    tokens, builder = parser.tokens, BUILDERS[node.name]
    spaced = tokens.spaced
    is_attached = not spaced and tokens.last.text not in (")", "]", "}")
    inside = parser.bracketed(parser.expression)
    is_sum = isinstance(inside, tree.Add)
    if builder.variable:
        is_argument, is_factor = is_attached or not is_sum, is_sum and spaced
    else:
        is_time = could_be_time(inside)
        is_argument = is_time and not is_sum
        is_factor = not is_time and (builder.is_constant or not is_attached)
    variable = builder.variable or "t"
    is_usual = inside in (tree.Variable(variable), tree.Number(0))
    is_raised = tokens.next.text == "^" and tree.is_constant(inside)
    # As in U_k (2), lambda_1(2t), or M_k(-1)^k.
    is_multiple = builder.is_constant and inside != tree.Variable("s")
    could_be_factor = (
        spaced
        or is_multiple
        or (is_raised and not (is_attached and isinstance(inside, tree.Number)))
    )
    if is_argument and (is_usual or not could_be_factor):
        return _at_argument(node, primes, inside)
    if not is_factor:
        raise _product_or_value(primed(node, primes), variable, inside)
    parser.give_back(inside)
    return primed(node, primes)


def _product_or_value(function: Node, variable: str, inside: Node) -> Misplaced:
    return ambiguous(
        inside.place, tree.Mul((function, inside)), tree.At(function, variable, inside)
    )
