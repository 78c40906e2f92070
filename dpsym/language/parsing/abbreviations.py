"""Writing out the names that a statement defines for itself, as in `... with h_1 = ...`."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from dpsym import limits
from dpsym.errors import LimitError
from dpsym.language.tokens import Misplaced, Token

_SEPARATORS = (",", ";", ".", "and")


def without_abbreviations(tokens: Sequence[Token]) -> list[Token]:
    """Each abbreviation gives way to its formula, in braces so that it is never an argument."""
    end = next((i for i, token in enumerate(tokens) if token.text == "with"), len(tokens))
    formulas = _formulas(tokens[end:]) if end < len(tokens) else {}
    written, waiting = list[Token](), [*reversed(tokens[:end])]
    while waiting:
        token = waiting.pop()
        if token.kind != "abbreviation":
            written.append(token)
        elif token.text in formulas:
            waiting += reversed(formulas[token.text])
        else:
            hint = f"define it at the end, as in ... with {token.text} = m1 + m2"
            raise Misplaced(f"unknown name '{token.text}'; {hint}", token.place)
        if len(written) + len(waiting) > len(tokens) + limits.WRITTEN_OUT_TOKENS:
            message = f"abbreviations are limited to {limits.WRITTEN_OUT_TOKENS} parts, written out"
            raise Misplaced(message, token.place, LimitError)
    return written


def _formulas(clause: Sequence[Token]) -> dict[str, list[Token]]:
    """By their names, from the word "with" to the end."""
    formulas = {}
    for name, _, *formula in _definitions(clause):
        if name.text in formulas:
            raise Misplaced(f"{name.text} is defined twice", name.place)
        while formula and formula[-1].text in _SEPARATORS:
            formula.pop()
        _check_braces(formula)
        opening, closing = (Token("sign", brace, name.place) for brace in "{}")
        formulas[name.text] = [opening, *formula, closing]
    return formulas


def _definitions(clause: Sequence[Token]) -> Iterator[Sequence[Token]]:
    starts = [
        i
        for i, (name, sign) in enumerate(pairwise(clause))
        if name.kind == "abbreviation" and sign.text == "=="
    ]
    if starts[:1] != [1]:
        raise Misplaced("expected a definition after 'with', as in h_1 = m1 + m2", clause[0].place)
    return (clause[start:end] for start, end in pairwise([*starts, len(clause)]))


def _check_braces(formula: Sequence[Token]) -> None:
    """A stray one would close the braces that are put around it."""
    depth = 0
    for token in formula:
        depth += (token.text == "{") - (token.text == "}")
        if depth < 0:
            raise Misplaced("this brace closes nothing", token.place)
