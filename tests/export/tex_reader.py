"""A reader of printed mathematics that shares nothing with the printer. It returns values."""

import re

import mpmath

_TOKEN = re.compile(r"\\[A-Za-z]+|[0-9]+(?:\.[0-9]+)?|\S")
_SPACING = re.compile(r"\\quad \{\}|\\Big[lr]?|\\times|\\cdot|\\notag|\\label\{.*?\}")
_FUNCTIONS = {r"\log": mpmath.log, r"\exp": mpmath.exp, r"\sqrt": mpmath.sqrt}


def definitions(tex):
    """Each left side with the text of its right side."""
    found = {}
    for block in re.findall(r"\\begin\{align(?:\*|ed|)\}(.*?)\\end\{align", tex, re.DOTALL):
        block = re.sub(r"\s*\\backslash\s*\\\\\s*&\\quad \{\}\s*", "", block)
        for row in block.split("\\\\"):
            cells = row.split("&")
            for left, right in zip(cells[::2], cells[1::2]):
                if left.strip():
                    name = re.sub(r"[\s{}]", "", left)
                    found[name] = ""
                text = _SPACING.sub(" ", right).strip().removeprefix("=").removeprefix(r"\approx")
                found[name] += " " + text.rstrip(",.")
    return found


class Reader:
    """`known` gives the values of the names that the text does not define."""

    def __init__(self, tex, known):
        self._texts, self._values = definitions(tex), dict(known)

    def __getitem__(self, name):
        if name not in self._values:
            self._values[name] = _Formula(self._texts[name], self).whole()
        return self._values[name]


class _Formula:
    def __init__(self, text, names):
        self._tokens, self._names = [None, *reversed(_TOKEN.findall(text))], names

    def _take(self, *options):
        return self._tokens.pop() if self._tokens[-1] in options else None

    def whole(self):
        value = self._sum()
        assert self._tokens == [None], self._tokens[::-1][:20]
        return value

    def _sum(self):
        value = -self._product() if self._take("-") else self._product()
        while sign := self._take("+", "-"):
            value += self._product() * (1 if sign == "+" else -1)
        return value

    def _product(self):
        value = self._power()
        while self._tokens[-1] not in (None, "+", "-", ")", "}", r"\rvert"):
            value = value / self._power() if self._take("/") else value * self._power()
        return value

    def _power(self):
        value = self._atom()
        return value ** self._atom() if self._take("^") else value

    def _script(self):
        if not self._take("{"):
            return self._tokens.pop()
        return "".join(iter(self._tokens.pop, "}"))

    def _atom(self):
        token = self._tokens.pop()
        if token in ("(", "{"):
            value = self._sum()
            assert self._take(")" if token == "(" else "}")
            return value
        if token == r"\lvert":
            value = self._sum()
            assert self._take(r"\rvert")
            return abs(value)
        if token[0].isdigit():
            return mpmath.mpf(token)
        if token == r"\frac":
            return self._atom() / self._atom()
        if token == r"\mathrm":
            assert self._script() == "i"
            return mpmath.mpc(0, 1)
        if token in _FUNCTIONS:
            return _FUNCTIONS[token](self._atom())
        if self._take("_"):
            token += "_" + self._script()
        if token.startswith("E_") and self._take("^"):
            token += "^" + self._script()
        if self._tokens[-3:] == [")", "0", "("]:
            token += "".join(self._tokens.pop() for _ in range(3))
        return +mpmath.e if token == "e" else self._names[token]
