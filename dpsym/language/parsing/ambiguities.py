"""Refusing text that could mean two things, above all a bracket that may be an argument."""

import re

from dpsym.language import tree
from dpsym.language.builders import variable_of
from dpsym.language.spelling import as_text
from dpsym.language.tokens import Misplaced, Tokens
from dpsym.language.tree import Node

# As in 2E0(k).
_NUMBER_OR_SUM = re.compile(r"[0-9.]+E[0-9]+")


def ambiguous(place: int, first: Node, second: Node) -> Misplaced:
    one, other = (_abridged(as_text(reading)) for reading in (first, second))
    return Misplaced(f"this could mean {one} or {other}; write the one that you mean", place)


def _abridged(text: str) -> str:
    return text if len(text) <= 90 else f"{text[:40]} ... {text[-40:]}"


def could_be_time(node: Node) -> bool:
    """Whether it is made of numbers, t and s alone."""
    leaves = (p for p in node.walk() if isinstance(p, tree.Variable | tree.Builder | tree.Index))
    return all(leaf in (tree.TIME, tree.Variable("s")) for leaf in leaves)


def _open_variables(node: Node) -> set[str]:
    """The variables of its builders that have not been given a value."""
    if isinstance(node, tree.Builder):
        return {*filter(None, [variable_of(node)])}
    if isinstance(node, tree.At):
        return _open_variables(node.body) - {node.variable} | _open_variables(node.value)
    return {name for part in node.parts() for name in _open_variables(part)}


def _variable_for(function: Node, argument: Node) -> str | None:
    """What the argument would stand for, if the function could take it."""
    if not any(isinstance(part, tree.Builder) for part in function.walk()):
        return None
    if isinstance(function, tree.Diff) and isinstance(function.variable, tree.Variable):
        return function.variable.name
    if isinstance(argument, tree.Variable) and argument.name in map(variable_of, function.walk()):
        return argument.name
    if argument != tree.TIME and (own := _open_variables(function) - _open_variables(argument)):
        return min(own)
    return "t" if could_be_time(argument) else None


def _check_mixed_number(tokens: Tokens, whole: Node) -> None:
    """A whole number before a fraction of whole numbers may be added to it."""
    texts = "".join(tokens.peek(i).text for i in range(1, 7))
    if found := re.fullmatch(r"\{([0-9]{1,9})\}\{([0-9]{1,9})\}", texts):
        above, below = (tree.Number(int(digits)) for digits in found.groups())
        parts = whole, tree.Mul((above, tree.Inverse(below)))
        raise ambiguous(tokens.next.place, tree.Mul(parts), tree.Add(parts))


def check_end_of_exponent(power: Node, bracket: Node) -> None:
    """An exponent that is a bare index may go on, as in (-1)^k(k+1)/2."""
    match power:
        case tree.Neg(body) | tree.Inverse(body):
            check_end_of_exponent(body, bracket)
        case tree.Power(base, exponent) if tree.is_constant(bracket):
            if tree.free_indices(exponent) and tree.free_indices(bracket):
                longer = tree.Power(base, tree.Mul((exponent, bracket)))
                raise ambiguous(bracket.place, tree.Mul((power, bracket)), longer)


def check_start_of_factor(tokens: Tokens, last: Node) -> None:
    """A bracket that has no sign before it may belong to what it follows."""
    if tokens.braced_bracket_follows and not tree.is_constant(last):
        message = "write an argument without these braces, or a product with *"
        raise Misplaced(message, tokens.next.place)
    if isinstance(last, tree.Number) and tokens.next.text == r"\frac":
        _check_mixed_number(tokens, last)
    if tokens.next.text in ("(", "[") and _NUMBER_OR_SUM.fullmatch(tokens.last.text):
        message = "this E could be a power of ten or a sum; write * before E or the bracket"
        raise Misplaced(message, tokens.last.place)


def check_is_factor(function: Node, bracket: Node, spaced: bool) -> None:
    """It may be an argument in ddt(x1)(0) or u^2(x1). A sum may be one only as in A^2(z+1)."""
    if isinstance(bracket, tree.Power) and bracket.base in (tree.TIME, tree.Number(0)):
        bracket = bracket.base
    is_raised_name = isinstance(function, tree.Power) and isinstance(function.base, tree.Builder)
    takes_sum = is_raised_name and not spaced
    if isinstance(bracket, tree.Power) or (isinstance(bracket, tree.Add) and not takes_sum):
        return
    if variable := _variable_for(function, bracket):
        is_own = bracket == tree.Variable(variable)
        value = function if is_own else tree.At(function, variable, bracket)
        raise ambiguous(bracket.place, tree.Mul((function, bracket)), value)
