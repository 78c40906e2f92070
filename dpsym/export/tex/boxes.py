"""Pieces of TeX that know their width, in points of 10 pt Computer Modern, rounded up."""

import re
import unicodedata
from typing import NamedTuple

_GREEK_WORDS = (
    "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi "
    "chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega "
)
_GREEK = frozenset(_GREEK_WORDS.split())
_WIDTHS = {
    **dict.fromkeys("0123456789/", 5.01),
    **dict.fromkeys("+-=<>", 7.8),
    **dict.fromkeys("()[].", 3.9),
    **dict.fromkeys("abcdefghijklnopqrstuvxyz", 6.01),
    "lambda": 5.84,
    "b": 4.3,
    "t": 3.62,
    "e": 4.66,
    "z": 5.1,
    ",": 4.5,
    "m": 8.8,
    "w": 7.5,
    "U": 7.92,
    "V": 8.06,
    "T": 7.24,
    "W": 10.84,
    "M": 10.8,
}
_DECORATED = {
    "Dp": "{D'}",
    "Dpp": "{D''}",
    "Phat": r"\widehat{P}",
    "Wexp": "W",
    **{f"{letter}t": rf"\widetilde{{{letter}}}" for letter in "UVW"},
}
_SCRIPT = 0.82
_PLAIN_NAME = re.compile(
    r"(?P<dots>d{0,6}(?=[A-Z]))?\\?(?P<stem>[A-Za-z]+?)(?P<primes>'{0,3})"
    r"(?:(?:(?<=[EF])(?P<power>m?[0-9]+))?"
    r"_(?P<index>[0-9A-Za-z]+|\([0-9a-z+,-]+\)|\{[0-9A-Za-z+, -]+\})|(?P<digits>[0-9]+))?"
    r"(?:\^(?P<upper>[0-9A-Za-z]|\{[0-9A-Za-z+,()*-]+\}))?"
    r"(?P<start>\(0\))?"
)
_ESCAPES = {
    **{c: "\\" + c for c in "&%$#"},
    **{c: rf"\texttt{{\char{ord(c)}}}" for c in '\\~^_{}<>|"`'},
}


class Box(NamedTuple):
    tex: str = ""
    width: float = 0
    tall: bool = False


def joined(*boxes: Box) -> Box:
    texts, widths, talls = zip(NOTHING, *boxes)
    return Box(" ".join(filter(None, texts)), sum(widths), any(talls))


def characters(text: str) -> Box:
    return Box(text, sum(_WIDTHS.get(character, 9.2) for character in text))


def script(mark: str, box: Box) -> Box:
    """A subscript or superscript, to be attached with `attached`."""
    group = box.tex if len(box.tex) == 1 else f"{{{box.tex}}}"
    return Box(mark + group, _SCRIPT * box.width + 0.5)


def attached(base: Box, *scripts: Box) -> Box:
    width = base.width + max((s.width for s in scripts), default=0)
    return Box(base.tex + "".join(s.tex for s in scripts), width, base.tall)


def fraction(top: Box, bottom: Box) -> Box:
    return Box(rf"\frac{{{top.tex}}}{{{bottom.tex}}}", max(top.width, bottom.width) + 2.5, True)


OPEN, CLOSE = Box(r"\Bigl(", 6), Box(r"\Bigr)", 6)
PLUS, MINUS, NEGATIVE = Box("+", 12.3), Box("-", 12.3), Box("-", 12.3)
TIMES, CDOT, OVER = Box(r"\times", 12.3), Box(r"\cdot", 7.3), Box(r"\Big/", 8.2)
NOTHING = Box()


def bracketed(box: Box) -> Box:
    return joined(OPEN, box, CLOSE) if box.tall else Box(f"({box.tex})", box.width + 7.8)


def escape(text: str, longest_word: int = 12) -> str:
    """Any text as TeX that prints it, with places to break inside long words."""
    words = []
    for word in text.split():
        parts = [_escaped_character(character) for character in word]
        is_prose = re.fullmatch(r"[A-Za-z-]+\W?", word)
        glue = r"\allowbreak{}" * (len(word) > longest_word * (2 if is_prose else 1))
        pieces = ["".join(parts[i : i + 4]) for i in range(0, len(parts), 4)]
        words.append(glue.join(pieces))
    return " ".join(words)


def _escaped_character(character: str) -> str:
    if " " < character <= "~":
        return "-{}" if character == "-" else _ESCAPES.get(character, character)
    words = unicodedata.name(character, "").split()
    if (
        words[:2] == ["GREEK", "SMALL"]
        and (name := words[-1].lower().replace("lamda", "lambda")) in _GREEK
    ):
        return rf"$\{name}$"
    return f"[U+{ord(character):04X}]"


def name_parts(name: str) -> tuple[Box, list[Box]]:
    """A symbol's letter and its scripts. A name that is not of a plain form is set as text."""
    match = _PLAIN_NAME.fullmatch(name)
    is_command = match is not None and "\\" in name and match["stem"] not in _GREEK
    if match is None or is_command or len(name) > 24 or (match["power"] and match["upper"]):
        shown = name if len(name) <= 12 else name[:9] + "..."
        width = sum(10.3 if character.isascii() else 48 for character in shown)
        return Box(rf"\text{{{escape(shown)}}}", width), []
    dots, stem, primes, power, index, digits, upper, start = match.groups("")
    if stem in _DECORATED:
        letter = Box(_DECORATED[stem], 14)
    elif stem in _GREEK:
        letter = Box("\\" + stem, _WIDTHS.get(stem, 8.4))
    else:
        letter = characters(stem)
        letter = letter if len(stem) == 1 else letter._replace(tex=rf"\mathit{{{stem}}}")
    if primes:
        letter = Box(f"{{{letter.tex}{primes}}}", letter.width + 3 * len(primes))
    # In brackets, the power of lambda_I in a sum cannot be read as a power of the sum.
    upper = f"[{power.replace('m', '-')}]" if power else upper.strip("{}")
    scripts = [script("^", characters(upper))] if upper else []
    if len(dots) > 2:
        letter = Box(rf"\partial_t^{len(dots)} {letter.tex}", letter.width + 11)
    elif dots:
        letter = letter._replace(tex=rf"\{dots}ot{{{letter.tex}}}")
    if index or digits:
        scripts.insert(0, script("_", characters((index or digits).strip("(){}"))))
    if start:
        whole = attached(letter, *scripts)
        return Box(whole.tex + start, whole.width + characters(start).width), []
    return letter, scripts


def symbol_tex(name: str) -> str:
    letter, scripts = name_parts(name)
    return attached(letter, *scripts).tex


def wrapped(text: str) -> list[str]:
    """Short source lines, broken at spaces: TeX's input buffer is finite."""
    return re.findall(r"\S.{0,95}(?= |$)|\S+", " ".join(text.split()))
