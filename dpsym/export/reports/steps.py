"""The steps of a proof as paragraphs, each headed by the kind of evidence that it has."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from dpsym.export.prose import listed


class Step(NamedTuple):
    """`text` has TeX between dollar signs. A step of no `kind` says itself what it does."""

    depth: int
    kind: str
    text: str


_TIE = "Tie to the builders"
_IN_WORDS = "In words, not computed"
# How the checker writes each kind of step.
_PATTERNS = {
    _TIE: r"Tie to the builders: (.*?)(?:: exact)?\.",
    _IN_WORDS: r"In words: (.*)\.",
    "Computed exactly": r"(.*): (?:exact|the two sides expand to the same)\.",
    "Positive": r"(.*): every coefficient is positive\.",
    "Not identically zero": r"(.*): not identically zero\.",
    "Order of growth": r"(.*): no term grows faster\.",
}
MEANINGS = {
    "Computed exactly": "what follows is an identity, or has the value that the claim states; "
    "both sides were expanded in exact arithmetic",
    "Positive": "what follows is a quotient of polynomials with positive coefficients, in "
    "positive variables",
    "Not identically zero": "it expands to a nonzero rational function",
    "Order of growth": "the order of each term was computed, and none grows faster than is stated",
    _TIE: "the description that the proof works with was compared, exactly, with the code that "
    "prints and evaluates the formulas",
    _IN_WORDS: "an inference that is left to the reader to check",
}
_DESCRIBED = re.compile(r"(the coefficients of |)(\$[^$]*\$) (?:is|are) (as described for .*)")


def _read(step: str) -> Step:
    depth = (len(step) - len(step.lstrip())) // 2
    for kind, pattern in _PATTERNS.items():
        if match := re.fullmatch(pattern, step.strip()):
            return Step(depth, kind, match[1])
    return Step(depth, "", step.strip())


def _merged_ties(texts: list[str]) -> Iterator[str]:
    """One sentence for all the sums that are tied alike."""

    def frame(text: str) -> tuple[str, ...]:
        match = _DESCRIBED.fullmatch(text)
        return match.group(1, 3) if match else ()

    for key, group in groupby(texts, frame):
        run = list(group)
        if key and len(run) > 1:
            sums = [_DESCRIBED.sub(r"\2", text) for text in run]
            yield f"{key[0]}{listed(sums)} are {key[1]}"
        else:
            yield from run


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:] + "." * (not text.endswith((".", ":", ".)")))


def paragraphs_of(steps: Sequence[str]) -> Iterator[Step]:
    """A paragraph for each step, but neighbouring ties share one."""
    for (depth, kind), group in groupby(map(_read, steps), lambda step: step[:2]):
        texts = [step.text for step in group]
        if kind == _TIE:
            texts = [" ".join(map(sentence, _merged_ties(texts)))]
        yield from (Step(depth, kind, sentence(text)) for text in texts)
