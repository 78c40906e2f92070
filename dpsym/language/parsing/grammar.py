"""The operators and brackets of the language, by recursive descent."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TypeVar, get_args

from dpsym import limits
from dpsym.algebra.numbers import parse_rational
from dpsym.errors import InputError, LimitError
from dpsym.language import tree
from dpsym.language.builders import variable_of
from dpsym.language.parsing.abbreviations import without_abbreviations
from dpsym.language.parsing.ambiguities import (
    ambiguous,
    check_end_of_exponent,
    check_is_factor,
    check_start_of_factor,
)
from dpsym.language.tokens import Misplaced, Token, Tokens, scan
from dpsym.language.tree import Node

EULER = tree.Call("exp", tree.Number(1))
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_RELATIONS: dict[str, tree.Operator] = {sign: sign for sign in get_args(tree.Operator)}
_ACCENTS = {r"\tilde": "t", r"\hat": "hat"}
_DOTS = {r"\dot": 1, r"\ddot": 2}
_Item = TypeVar("_Item")


def constant(node: Node, complaint: str) -> Node:
    """The node, if it is made of numbers and indices alone."""
    if not tree.is_constant(node):
        raise Misplaced(complaint, node.place)
    return node


def derivative(body: Node, by: Node, times: int, place: int) -> Node:
    if tree.derivative_order(body) + times > limits.DERIVATIVE_ORDER:
        message = f"the nesting of derivatives is limited to {limits.DERIVATIVE_ORDER}"
        raise Misplaced(message, place, LimitError)
    for _ in range(times):
        body = tree.Ddt(body, place=place) if by == tree.TIME else tree.Diff(body, by, place=place)
    return body


def dotted(node: Node, dots: int) -> Node:
    """Dots on a name come before its argument: they give the rate at that time or place."""
    if isinstance(node, tree.At):
        return replace(node, body=dotted(node.body, dots))
    return derivative(node, tree.TIME, dots, node.place)


def rate_of(body: Node, dots: int, place: int) -> Node:
    """The rate of b_1(0) is zero, but the rate of b_1 at that time may be meant."""
    rate = derivative(body, tree.TIME, dots, place)
    if isinstance(body, tree.At) and body.variable == "t":
        raise ambiguous(place, rate, dotted(body, dots))
    return rate


def primed(node: Node, primes: int) -> Node:
    """A prime is a time derivative, but on an index it is the paper's k' = n + 1 - k."""
    if not primes:
        return node
    if isinstance(node, tree.Number) or (tree.is_constant(node) and tree.free_indices(node)):
        mirrored = tree.Add((tree.Index("n"), tree.Number(1), tree.Neg(node)), place=node.place)
        return mirrored if primes % 2 else node
    in_time = derivative(node, tree.TIME, primes, node.place)
    others = [name for name in map(variable_of, node.walk()) if name not in (None, "t", "pi")]
    if others:
        by_other = derivative(node, tree.Variable(str(others[0])), primes, node.place)
        raise ambiguous(node.place, in_time, by_other)
    return in_time


def _unprimed(node: Node) -> Node:
    """Without the prime at its end."""
    match node:
        case tree.Neg(body):
            return tree.Neg(_unprimed(body))
        case tree.Ddt(body) | tree.Add((tree.Index("n"), tree.Number(1), tree.Neg(body))):
            return body
    return node


class Grammar(ABC):
    """`bound` lists the indices of the sums around the next token.

    `after_term` has checks for the term that comes next, by the token that it would follow.
    """

    def __init__(self, text: str) -> None:
        self.tokens = Tokens(text, without_abbreviations([*scan(text)]))
        self.bound: list[str] = []
        self.after_term: dict[Token, Callable[[Node], None]] = {}
        self._depth = 0
        self._bar_may_have_opened = False
        self._between_bars = False
        self._given_back: list[Node] = []

    @abstractmethod
    def named(self, name: Token) -> Node:
        """What starts with this name, which has just been taken."""

    def chain(self) -> list[Node]:
        first = lhs = self.expression()
        links: list[Node] = []
        while sign := self.tokens.take(*_RELATIONS):
            rhs = self.expression()
            links.append(tree.Relation(lhs, _RELATIONS[sign.text], rhs, place=sign.place))
            lhs = rhs
        self.tokens.take(",", ".", ";")
        if self.tokens.next.kind != "end":
            raise self.tokens.expected("an operator such as * or +")
        return links or [first]

    def expression(self) -> Node:
        terms = [self.term()]
        while sign := self.tokens.take("+", "-"):
            check = self.after_term.pop(self.tokens.peek(-2), None)
            term = self.term()
            terms.append(term if sign.text == "+" else tree.Neg(term, place=term.place))
            if check:
                check(terms[-1])
        return terms[0] if len(terms) == 1 else tree.Add(tuple(terms), place=terms[0].place)

    def term(self) -> Node:
        factors = [self.signed()]
        while (sign := self.tokens.take("*", "/")) or self.factor_follows():
            opening, spaced, last = self.tokens.next, self.tokens.spaced, factors[-1]
            follows_letter = self.tokens.last.kind == "name" and not spaced
            if not sign:
                check_start_of_factor(self.tokens, last)
                self._check_bar()
            factor = self.signed()
            if not sign and opening.kind == "sign" and opening.text in ("(", "["):
                check_is_factor(last, factor, spaced)
                if follows_letter:
                    check_end_of_exponent(last, factor)
            if sign and sign.text == "/":
                factor = tree.Inverse(factor, place=factor.place)
            elif not sign and isinstance(last, tree.Inverse):
                below = tree.Inverse(tree.Mul((last.body, factor)))
                readings = tree.Mul((*factors, factor)), tree.Mul((*factors[:-1], below))
                raise ambiguous(factor.place, *readings)
            factors.append(factor)
        if len(factors) == 1:
            return factors[0]
        return tree.Mul(tuple(factors), place=factors[0].place)

    def _check_bar(self) -> None:
        """In |2|x|-y| the bars may be nested, or stand side by side."""
        bar, following = self.tokens.next, self.tokens.peek(1)
        is_plain = (bar.kind, bar.text) == ("sign", "|")
        if is_plain and self._bar_may_have_opened and following.text in ("+", "-"):
            message = "these bars could be nested or stand side by side; write abs(...)"
            raise Misplaced(message, bar.place)

    def factor_follows(self) -> bool:
        """Whether the next token starts a factor of a product that has no sign, as in 2 U(1)."""
        token = self.tokens.next
        if token.text == "|":
            return token.kind == "left" or (token.kind == "sign" and not self._between_bars)
        if token.kind == "name":
            return token.text != "of"
        return token.text in (*_CLOSING, *_ACCENTS, *_DOTS, r"\frac")

    def signed(self) -> Node:
        with self._deeper():
            sign = self.tokens.take("+", "-")
            if sign is None:
                return self._power()
            return self.signed() if sign.text == "+" else tree.Neg(self.signed(), place=sign.place)

    @contextmanager
    def _deeper(self) -> Iterator[None]:
        self._depth += 1
        if self._depth > limits.NESTING:
            message = f"nesting is limited to {limits.NESTING} levels"
            raise Misplaced(message, self.tokens.next.place, LimitError)
        yield
        self._depth -= 1

    def _power(self) -> Node:
        base = primed(self.atom(), self.tokens.count("'"))
        return self._power_of(base) if self.tokens.take("^") else base

    def _power_of(self, base: Node) -> Node:
        is_e = base == EULER

        def raised(exponent: Node) -> Node:
            if is_e:
                return tree.Call("exp", exponent, place=base.place)
            return tree.Power(base, exponent, place=base.place)

        opening = self.tokens.next
        may_be_order = self.tokens.braced_bracket_follows and isinstance(base, tree.Builder)
        exponent = self._exponent(raised)
        if may_be_order and self.tokens.peek(-2).text == ")":
            message = "this could be a power or a derivative; drop the round brackets, or use diff"
            raise Misplaced(message, opening.place)
        if self.tokens.last.text == "'" and (is_e or not tree.is_constant(base)):
            whole = tree.Ddt(raised(_unprimed(exponent)))
            raise ambiguous(self.tokens.last.place, whole, raised(exponent))
        is_open = opening.text not in (*_CLOSING, r"\frac")
        is_near = not self.tokens.spaced or (is_e and opening.text == "-")
        could_be_exponent = is_e or self.index_follows()
        divides = is_e and self.tokens.next.text == "/" and not self.tokens.spaced
        if is_open and is_near and could_be_exponent and (divides or self.factor_follows()):
            factor = self.further_factor()
            readings = tree.Mul((raised(exponent), factor)), raised(tree.Mul((exponent, factor)))
            raise ambiguous(factor.place, *readings)
        if not is_e:
            constant(exponent, "an exponent must be a number; use exp(...) for others")
        return raised(exponent)

    def _exponent(self, raised: Callable[[Node], Node]) -> Node:
        """Braces end an exponent, so that a second one may belong to the whole power."""
        if self.tokens.next.text != "{":
            return self.signed()
        with self._deeper():
            exponent = primed(self.atom(), self.tokens.count("'"))
            if sign := self.tokens.take("^"):
                outer = self.signed()
                readings = tree.Power(raised(exponent), outer), raised(tree.Power(exponent, outer))
                raise ambiguous(sign.place, *readings)
        return exponent

    def index_follows(self) -> bool:
        return self.tokens.next.text in ("k", "n", *self.bound)

    def further_factor(self) -> Node:
        """The next factor or divisor of a product, with its sign if it has one."""
        sign = self.tokens.take("*", "/")
        return tree.Inverse(self.signed()) if sign and sign.text == "/" else self.signed()

    def give_back(self, bracket: Node) -> None:
        """Make the bracket that was just read the next atom, without reading it again."""
        self._given_back.append(bracket)
        self.tokens.step_back(Token("read", "(", bracket.place))

    def atom(self) -> Node:
        token = self.tokens.next
        if token.kind == "read":
            self.tokens.advance()
            return self._given_back.pop()
        if token.text in _CLOSING:
            return self.bracketed(self.expression)
        if token.kind == "number":
            return _number(self.tokens.advance())
        if token.kind == "name":
            return self.named(self.tokens.advance())
        if not self.tokens.take("|", r"\frac", *_ACCENTS, *_DOTS):
            raise self.tokens.expected("a number, a name or a bracket")
        with self._deeper():
            return self._notation(token)

    def _notation(self, token: Token) -> Node:
        place = token.place
        if token.text == "|":
            inside = self._enclosed(self.expression, "|")
            self._bar_may_have_opened |= self.tokens.last.kind == "sign"
            return tree.Call("abs", inside, place=place)
        if token.text == r"\frac":
            above, below = self.bracketed(self.expression), self.bracketed(self.expression)
            return tree.Mul((above, tree.Inverse(below, place=below.place)), place=place)
        letter = self.tokens.take_letter()
        if token.text in _ACCENTS:
            if letter is None:
                raise self.tokens.expected("a name")
            return self.named(letter._replace(text=letter.text + _ACCENTS[token.text]))
        if letter is None:
            return rate_of(self.atom(), _DOTS[token.text], place)
        return dotted(self.named(letter), _DOTS[token.text])

    @contextmanager
    def binding(self, *indices: str) -> Iterator[None]:
        outer, self.bound = self.bound, [*self.bound, *indices]
        yield
        self.bound = outer

    def bracketed(self, inside: Callable[[], _Item]) -> _Item:
        opening = self.tokens.take(*_CLOSING)
        if opening is None:
            raise self.tokens.expected("a bracket")
        return self._enclosed(inside, _CLOSING[opening.text])

    def _enclosed(self, inside: Callable[[], _Item], closing: str) -> _Item:
        outer, self._between_bars = self._between_bars, closing == "|"
        item = inside()
        self._between_bars = outer
        if not self.tokens.take(closing):
            raise self.tokens.expected(f"an operator or '{closing}'")
        return item

    def listed(self, item: Callable[[], _Item]) -> list[_Item]:
        """One or more in brackets, with commas between them."""

        def items() -> list[_Item]:
            found = [item()]
            while self.tokens.take(","):
                found.append(item())
            return found

        return self.bracketed(items)


def _number(token: Token) -> Node:
    try:
        value = parse_rational(token.text)
    except InputError as error:
        raise Misplaced(str(error), token.place, type(error)) from None
    above = tree.Number(int(value.p), place=token.place)
    if value.q == 1:
        return above
    below = tree.Inverse(replace(above, value=int(value.q)), place=token.place)
    return tree.Mul((above, below), place=token.place)
