"""Sentences with formulas in them, as a terminal and as TeX each want them."""

import re
from collections.abc import Callable, Iterator
from itertools import groupby
from typing import NamedTuple

from dpsym.export.tex.boxes import symbol_tex

_SIGNS = {
    "ge": " >= ",
    "le": " <= ",
    "ne": " != ",
    "to": " -> ",
    "in": " in ",
    "approx": " ~ ",
    "cup": " union ",
    "times": " x ",
    "cdot": "*",
    "pm": " +/- ",
    "mp": " -/+ ",
    "dots": "...",
    "cdots": "...",
    "infty": "infinity",
    "prod": "product",
    "int": "integral",
    "lfloor": "floor(",
    "rfloor": ")",
    "lvert": "|",
    "rvert": "|",
    "partial": "d",
    **dict.fromkeys(
        ("left", "right", "allowbreak", "operatorname", "mathcal", "mathit", "mathrm"), ""
    ),
}
_GROUP = r"\{((?:[^{}]|\{[^{}]*\})*)\}"
_SCRIPTS = r"(?:[_^](?:\{[^{}]*\}|\w))*"
_REWRITES = (
    (rf"\\widetilde{_GROUP}", r"\1t"),
    (rf"\\widehat{_GROUP}", r"\1hat"),
    (rf"\\dot(?:\{{(\\?[A-Za-z]+)\}}| (\\[A-Za-z]+|\w))({_SCRIPTS})", r"ddt(\1\2\3)"),
    (rf"\\frac{_GROUP}{_GROUP}", r"({\1}/{\2})"),
    (rf"\\sqrt{_GROUP}", r"sqrt(\1)"),
    (r"\\([A-Za-z]+)", lambda match: _SIGNS.get(match[1], f" {match[1]}")),
    (r"\\[,;! ]", " "),
    (r"(?<!\\)\{([A-Za-z0-9]+|\[-?\w+\])\}", r"\1"),
    (r"(?<!\\)\{", "("),
    (r"(?<!\\)\}", ")"),
    (r"\\", ""),
    (r" +", " "),
    (r" / ?", "/"),
    (r"(?<=[(\[_^/|]) (?=[A-Za-z]{2})(?!in )|(?<=\() | (?=\))", ""),
)

_FUNCTIONS = ("exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh")
_OPERATORS = {"<=": r"\le", ">=": r"\ge", "!=": r"\ne", "==": "=", "...": r"\dots", "*": r"\cdot"}
_NAME = r"[A-Za-z]+(?:_[A-Za-z]+(?=_))?'*(?:_(?:\([0-9a-z+,-]+\)|[A-Za-z0-9]+)|[0-9]*)"
_TOKEN = re.compile(rf"(?:\^|\*\*)([0-9]+|[a-z]|\([^()^*]*\))|({_NAME})|[<>!=]=|\.\.\.|\*\*?|\^")
# Longer words would not fit a line in math mode, which breaks only at operators.
_WORD = re.compile(r"[A-Za-z0-9_()+*/^=<>!.,'-]{1,24}")
_SURELY_MATHS = re.compile(r".*([_^=<>]|\w\*\w).*|[b-z]|Delta|Gamma")
_NEUTRAL = re.compile(r"[-+*/]|\.\.\.|[-0-9./]+|[A-Za-z]|.*\w[(/].*|lambda|theta|pi")


class Piece(NamedTuple):
    """Words, or with `tex` a formula, which `text` then spells for a terminal."""

    text: str
    tex: str | None = None


Prose = list[Piece]


def _in_ascii(formula: str) -> str:
    for pattern, replacement in _REWRITES:
        formula = re.sub(pattern, replacement, formula)
    return formula.strip()


def own(text: str) -> Prose:
    """dpsym's own sentences, which have TeX between dollar signs."""
    pieces = []
    for i, part in enumerate(text.split("$")):
        pieces += [Piece(_in_ascii(part), part)] if i % 2 else found_in(part.replace("--", "-"))
    return pieces


def spelled(prose: Prose) -> str:
    """For a terminal."""
    return "".join(piece.text for piece in prose)


def typeset(prose: Prose, escape: Callable[[str], str]) -> str:
    """With each word escaped, and the formulas between dollar signs."""
    return "".join(
        re.sub(r"\S+", lambda word: escape(word[0]), text) if tex is None else f"${tex}$"
        for text, tex in prose
    )


def _token_tex(match: re.Match[str]) -> str:
    if power := match[1]:
        return f"{{}}^{{{_TOKEN.sub(_token_tex, power.strip('()'))}}}"
    if name := match[2]:
        if name.startswith("exp_x_"):
            return f"e^{{{symbol_tex(name.removeprefix('exp_'))}}}"
        return f"\\{name} " if name in _FUNCTIONS else symbol_tex(name) + " "
    return _OPERATORS.get(match[0], r"\wedge") + " "


def _words(text: str) -> Iterator[tuple[str, bool]]:
    """Each word, mark and space, and whether it may be part of a formula."""
    for word in re.split(r"(\s+|[,;:](?=\s|$)|(?<!\.)\.(?=\s|$))", text):
        is_safe = _WORD.fullmatch(word) and not set("_'") & set(_TOKEN.sub("", word))
        fits = is_safe and (_SURELY_MATHS.fullmatch(word) or _NEUTRAL.fullmatch(word))
        if word:
            yield word, word == " " or (bool(fits) and word not in ("a", "."))


def found_in(text: str) -> Prose:
    """Plain text, perhaps a user's, with such formulas as "0 < lambda_1" marked in it.

    Only names, numbers and operators reach TeX, so no text can act as a command.
    """
    pieces = []
    for may_be, group in groupby(_words(text), lambda pair: pair[1]):
        run = "".join(word for word, _ in group)
        if may_be and any(map(_SURELY_MATHS.fullmatch, run.split())):
            before, formula, after = run.partition(run.strip())
            pieces += [
                Piece(before),
                Piece(formula, _TOKEN.sub(_token_tex, formula).strip()),
                Piece(after),
            ]
        else:
            pieces.append(Piece(run))
    return pieces


def listed(parts: list[str]) -> str:
    """As in "a, b and c"."""
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))
