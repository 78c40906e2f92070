"""From text to tokens, with Unicode and TeX reduced to plain spellings."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dpsym import limits
from dpsym.errors import InputError

_GREEK = {
    "\u03b2": "beta",
    "\u03b3": "gamma",
    "\u03b4": "delta",
    "\u03b8": "theta",
    "\u03d1": "theta",
    "\u03bb": "lambda",
    "\u03be": "xi",
    "\u03c0": "pi",
    "\u03c6": "phi",
    "\u03d5": "phi",
    "\u03c8": "psi",
    "\u0393": "Gamma",
    "\u0394": "Delta",
    "\u03a6": "Phi",
}
_MARKED = {
    "\u0168": "Ut",
    "\u1e7c": "Vt",
    "U\u0303": "Ut",
    "V\u0303": "Vt",
    "W\u0303": "Wt",
    "P\u0302": "Phat",
}
_NAMES = {
    **_GREEK,
    **_MARKED,
    **dict.fromkeys(("\u03a3", "\u2211", "Sum"), "sum"),
    **dict.fromkeys(("\u03a0", "\u220f", "Product", "product"), "prod"),
    "\u221a": "sqrt",
    "Abs": "abs",
    "Derivative": "diff",
    "ln": "log",
    "u_{x}": "u_x",
    "sgn": "sign",
    "varphi": "phi",
    "vartheta": "theta",
}
_SIGNS = {
    **dict.fromkeys(("\u2212", "\u2013"), "-"),
    **dict.fromkeys(("\u00d7", "\u00b7", "\u22c5", r"\cdot", r"\times"), "*"),
    **dict.fromkeys(("\u2264", r"\le", r"\leq"), "<="),
    **dict.fromkeys(("\u2265", r"\ge", r"\geq"), ">="),
    **dict.fromkeys(("\u2032", "\u2019"), "'"),
    **dict.fromkeys((r"\frac", r"\dfrac", r"\tfrac"), r"\frac"),
    **dict.fromkeys((r"\tilde", r"\widetilde"), r"\tilde"),
    **dict.fromkeys((r"\hat", r"\widehat"), r"\hat"),
    **dict.fromkeys(("\u2260", r"\ne", r"\neq"), "!="),
    r"\dot": r"\dot",
    r"\ddot": r"\ddot",
    r"\{": "{",
    r"\}": "}",
    "**": "^",
    **dict.fromkeys(("=", "\u2261", r"\equiv"), "=="),
}
_LOWERED = dict(zip("₀₁₂₃₄₅₆₇₈₉₊₋ᵢⱼₖₙ", "0123456789+-ijkn"))
_RAISED = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ʲᵏⁿ", "0123456789+-jkn"))
# The names that a long printout gives to its parts, and to the entries of a matrix.
ABBREVIATION = re.compile(r"h_[0-9]+|entry_(?:[0-9]+|\([0-9]+,[0-9]+\))")
D_BY_DT = r"\frac{d}{dt}"
_D = r"\s*(?:d|\\mathrm\{d\})\s*"
_TOKEN = re.compile(
    "|".join(
        [
            r"(?P<left>\\(?:left|[bB]igg?l)\s*\||\\lvert(?![A-Za-z]))",
            r"(?P<right>\\(?:right|[bB]igg?r)\s*\||\\rvert(?![A-Za-z]))",
            r"(?P<gap>[$&]|\\\\|\\q?quad(?![A-Za-z]))",
            r"(?P<blank>\s+|\\[,;! ]|\\(?:left|right|[bB]igg?[lr]?|limits)(?![A-Za-z]))",
            r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)",
            r"(?P<rate>\\[dt]?frac\{" + _D + r"\}\s*\{" + _D + r"t\s*\})",
            r"\\(?:operatorname|mathrm)\{(?P<upright>[A-Za-z]+)\}",
            # In U_kV_k the subscript is one letter, as in TeX.
            r"_(?P<subscript>[0-9]+|[A-Za-z](?=[A-Za-z]+[_(0-9]))",
            f"(?P<abbreviation>{ABBREVIATION.pattern})",
            f"(?P<lowered>[{''.join(_LOWERED)}]+)",
            f"(?P<raised>[{''.join(_RAISED)}]+)",
            f"(?P<word>{'|'.join(name for name in _NAMES if not name.isascii())}"
            r"|u_\{x\}|(?:exp_x|u_x|weyl_[WZ])(?![A-Za-z])|\\?[A-Za-z]+)(?P<digits>[0-9]*)",
            r"(?P<sign>\*\*|[=<>!]=|\\[{}]|.)",
        ]
    )
)

_SPACE_AT_END = re.compile(r"(?:\s|\\[,;]|\\q?quad)(?:\\left|\\[bB]igg?l?)?\Z")
_LONGEST_SPACE = len(r"\qquad\Biggl")


class Misplaced(Exception):
    """An error at an offset in the text, which the caller has."""

    def __init__(self, message: str, place: int, kind: type[InputError] = InputError) -> None:
        super().__init__(message)
        self.place = place
        self.kind = kind
        # A hypothesis has a text of its own.
        self.hypothesis: str | None = None

    def in_text(self, text: str) -> InputError:
        if self.hypothesis is not None:
            return self.kind(f"{self}, in the hypothesis {limits.shortened(self.hypothesis)}")
        start = max(0, self.place - 50)
        shown = "".join(c if c.isprintable() else " " for c in text[start : self.place + 25])
        return self.kind(
            f"{self}, at character {self.place + 1}\n  {shown}\n  {' ' * (self.place - start)}^"
        )


class Token(NamedTuple):
    """`kind` is number, name, abbreviation, sign, end, or read for a bracket that was given back.

    A bar whose side is told has the kind left or right. A name such as b12 has its `digits` apart.
    """

    kind: str
    text: str
    place: int
    digits: str = ""


def scan(text: str) -> Iterator[Token]:
    last, gap = None, None
    for token in _tokens_and_gaps(text):
        if token.kind == "gap":
            gap = token
            continue
        if last and gap:
            _check_gap(last, gap, token)
        last, gap = token, None
        yield token


def _check_gap(before: Token, gap: Token, after: Token) -> None:
    """A label or another formula may follow a wide gap, and some repeat a sign on a new line."""
    if before.text == after.text == "-" and gap.text == "\\\\":
        raise Misplaced("this could be one minus sign or two; write it once", after.place)
    ends = before.kind != "sign" or before.text in (")", "]", "}", "|", "'")
    starts = after.kind != "sign" or after.text.startswith(("(", "[", "{", "|", "\\"))
    is_inside = before.kind == "left" or after.kind == "right"
    if ends and starts and not (is_inside or {before.text, after.text} & {"with", "and", "of"}):
        message = "what follows could be a factor or stand apart; write * before it, or drop it"
        raise Misplaced(message, gap.place)


def _tokens_and_gaps(text: str) -> Iterator[Token]:
    for match in _TOKEN.finditer(text):
        place = match.start()
        if match["left"] or match["right"]:
            yield Token("left" if match["left"] else "right", "|", place)
        elif match["gap"]:
            yield Token("gap", match["gap"], place)
        elif match["number"]:
            yield Token("number", match["number"], place)
        elif match["rate"]:
            yield Token("name", D_BY_DT, place)
        elif match["abbreviation"]:
            yield Token("abbreviation", match["abbreviation"], place)
        elif subscript := match["subscript"]:
            yield Token("sign", "_", place)
            yield Token("number" if subscript.isdigit() else "name", subscript, place + 1)
        elif small := match["lowered"] or match["raised"]:
            sign, plain = ("_", _LOWERED) if match["lowered"] else ("^", _RAISED)
            for token in scan(f"{sign}{{{''.join(plain[c] for c in small)}}}"):
                yield token._replace(place=place)
        elif word := match["word"] or match["upright"]:
            yield from _word(word, match["digits"] or "", place)
        elif sign := match["sign"]:
            yield Token("sign", _SIGNS.get(sign, sign), place)


def _word(word: str, digits: str, place: int) -> Iterator[Token]:
    name = word.removeprefix("\\")
    name = _NAMES.get(name, name)
    if word in _SIGNS:
        yield Token("sign", _SIGNS[word], place)
    elif word == "\u221a":
        yield Token("name", name, place)
    else:
        yield Token("name", name, place, digits)
        return
    if digits:
        yield Token("number", digits, place + len(word))


class Tokens:
    """The tokens of a text, to be taken one by one."""

    def __init__(self, text: str, tokens: Sequence[Token]) -> None:
        self._text = text
        self._tokens = [*tokens, Token("end", "", len(text))]
        self._position = 0

    @property
    def next(self) -> Token:
        return self._tokens[self._position]

    @property
    def last(self) -> Token:
        return self._tokens[self._position - 1]

    @property
    def spaced(self) -> bool:
        """Whether a space stands before the next token, or before the command that sizes it."""
        place = self.next.place
        return bool(_SPACE_AT_END.search(self._text, max(place - _LONGEST_SPACE, 0), place))

    @property
    def braced_bracket_follows(self) -> bool:
        """As SymPy's LaTeX has it around an argument. Those of an abbreviation do not count."""
        is_typed = self._text.startswith("{", self.next.place)
        return is_typed and self.peek(1).text == "(" and not self.spaced

    @property
    def after_small_script(self) -> bool:
        """Whether a script in Unicode has just ended. Its tokens share one place."""
        return self.last.text == "}" and self.peek(-2).place == self.last.place

    def is_command(self, token: Token) -> bool:
        """Whether it was typed in TeX, with a backslash."""
        return self._text.startswith("\\", token.place)

    def peek(self, offset: int) -> Token:
        return self._tokens[min(self._position + offset, len(self._tokens) - 1)]

    def advance(self) -> Token:
        self._position += 1
        return self.last

    def step_back(self, token: Token) -> None:
        """Make this the next token, in place of the last."""
        self._position -= 1
        self._tokens[self._position] = token

    def take(self, *texts: str) -> Token | None:
        return self.advance() if self.next.text in texts and not self.next.digits else None

    def count(self, text: str) -> int:
        """Take this token as often as it comes."""
        start = self._position
        while self.take(text):
            pass
        return self._position - start

    def take_letter(self) -> Token | None:
        """A name, bare or alone in braces, as it stands under an accent."""
        if self.next.kind == "name":
            return self.advance()
        if self.next.text == "{" and self.peek(1).kind == "name" and self.peek(2).text == "}":
            self._position += 3
            return self.peek(-2)
        return None

    def require(self, *texts: str) -> None:
        """Take these tokens in turn."""
        for text in texts:
            if not self.take(text):
                raise self.expected(f"'{text}'")

    def expected(self, what: str) -> Misplaced:
        token = self.next
        found = "the end" if token.kind == "end" else limits.shortened(token.text + token.digits)
        return Misplaced(f"expected {what} but found {found}", token.place)
