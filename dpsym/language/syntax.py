"""From text to a tree, with every error pointing at its place."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from dpsym import limits
from dpsym.algebra.numbers import parse_rational
from dpsym.errors import InputError, LimitError

_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"
    r"|(?P<name>[A-Za-z][A-Za-z0-9_]*)|(?P<sign>\*\*|==|[-+*/^(),\[\]=])|(?P<other>\S)"
)
_CLOSING = {"(": ")", "[": "]"}
_LOOKALIKES = str.maketrans({"\u2212": "-", "\u2013": "-", "\u00d7": "*", "\u00b7": "*"})


class Node(NamedTuple):
    """`kind` is number, name, call, sum, product or power. `place` is an offset in the text.

    The value of a sum or a product lists the operator before each part.
    """

    kind: str
    value: Any
    parts: tuple["Node", ...]
    place: int

    def walk(self) -> Iterator["Node"]:
        yield self
        for part in self.parts:
            yield from part.walk()


class Misplaced(Exception):
    """An error at an offset in the text, which the caller has."""

    def __init__(self, message: str, place: int, kind: type[InputError] = InputError) -> None:
        super().__init__(message)
        self.place = place
        self.kind = kind

    def in_text(self, text: str) -> InputError:
        start = max(0, self.place - 50)
        shown = "".join(c if c.isprintable() else " " for c in text[start : self.place + 25])
        return self.kind(
            f"{self}, at character {self.place + 1}\n  {shown}\n  {' ' * (self.place - start)}^"
        )


class _Token(NamedTuple):
    kind: str
    text: str
    place: int


class _Parser:
    def __init__(self, text: str) -> None:
        matches = _TOKEN.finditer(text.translate(_LOOKALIKES))
        self._tokens = [_Token(m.lastgroup or "", m.group(), m.start()) for m in matches]
        self._tokens.append(_Token("end", "", len(text)))
        self._position = 0
        self._depth = 0

    @property
    def _next(self) -> _Token:
        return self._tokens[self._position]

    def _take(self, *texts: str) -> _Token | None:
        if self._next.text not in texts:
            return None
        self._position += 1
        return self._tokens[self._position - 1]

    def _expected(self, what: str) -> Misplaced:
        token = self._next
        found = "the end" if token.kind == "end" else limits.shortened(token.text)
        return Misplaced(f"expected {what} but found {found}", token.place)

    def statement(self) -> list[Node]:
        sides = [self._sum()]
        if self._take("==", "="):
            sides.append(self._sum())
        if self._next.kind != "end":
            raise self._expected("an operator such as * or +")
        return sides

    def _chain(self, kind: str, operators: tuple[str, str], part: Any) -> Node:
        parts, signs = [part()], [operators[0]]
        while token := self._take(*operators):
            signs.append(token.text)
            parts.append(part())
        return parts[0] if len(parts) == 1 else Node(kind, signs, tuple(parts), parts[0].place)

    def _sum(self) -> Node:
        return self._chain(
            "sum", ("+", "-"), lambda: self._chain("product", ("*", "/"), self._signed)
        )

    def _signed(self) -> Node:
        self._depth += 1
        if self._depth > limits.NESTING:
            raise Misplaced(
                f"nesting is limited to {limits.NESTING} levels", self._next.place, LimitError
            )
        if sign := self._take("+", "-"):
            node = Node("sum", [sign.text], (self._signed(),), sign.place)
        else:
            node = self._atom()
            if self._take("^", "**"):
                node = Node("power", None, (node, self._signed()), node.place)
        self._depth -= 1
        return node

    def _atom(self) -> Node:
        token = self._next
        if self._take(*_CLOSING):
            node = self._sum()
            self._close(_CLOSING[token.text])
            return node
        if token.kind not in ("number", "name"):
            raise self._expected("a number, a name or a bracket")
        self._position += 1
        if token.kind == "number":
            try:
                return Node("number", parse_rational(token.text), (), token.place)
            except InputError as error:
                raise Misplaced(str(error), token.place, type(error)) from None
        if not self._take("("):
            return Node("name", token.text, (), token.place)
        arguments = [self._sum()]
        while self._take(","):
            arguments.append(self._sum())
        self._close(")")
        return Node("call", token.text, tuple(arguments), token.place)

    def _close(self, bracket: str) -> None:
        if not self._take(bracket):
            raise self._expected(f"an operator or '{bracket}'")


def parse(text: str) -> list[Node]:
    """One tree for an expression, or two for the sides of an identity. Raises `Misplaced`."""
    if len(text) > limits.EXPRESSION_LENGTH:
        raise LimitError(f"an expression may have at most {limits.EXPRESSION_LENGTH} characters")
    return _Parser(text).statement()
