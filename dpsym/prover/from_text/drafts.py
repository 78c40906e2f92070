"""A draft: a text with a typed statement on each line, and a verdict for each."""

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

from dpsym import limits
from dpsym.errors import InputError
from dpsym.language.tokens import ABBREVIATION
from dpsym.proof.verdict import Outcome, stopped
from dpsym.prover.from_text.statements import TextTask
from dpsym.prover.prove import typed_result
from dpsym.prover.results import Result
from dpsym.running.runner import Settings, run
from dpsym.running.workers import guarded

_REFUSED = "bad input: "
# What `dpsym formula` and `dpsym show` print between their lines.
_REMARK = re.compile(r"where|and|with|Here [^=]*\.|for k = [0-9]+(:|, \.\.\., n, where[^=]*)")
_OPERATORS = tuple("+-*/^=<>")
# That of a sum or a product, whose = or < is not a relation.
_RANGE = re.compile(r"_\{[^{}]*|over \|I\| =|over(?: \w+ <)+")
_DEFINITION = re.compile(rf"\s*({ABBREVIATION.pattern})\s*=(?!=)")


class Line(NamedTuple):
    """A line with no meaning is undecided, and has a `complaint`."""

    number: int
    result: Result
    complaint: str | None


def statements_in(draft: str) -> dict[int, str]:
    """By the number of their first line, each with the definitions of its abbreviations."""
    statements, definitions = {}, dict[str, str]()
    for number, text in _unfolded(draft).items():
        defined = _DEFINITION.match(text)
        if defined is None:
            statements[number] = text
        elif definitions.setdefault(defined[1], text) != text:
            raise InputError(f"defines {defined[1]} a second time, in line {number}")
    if not statements:
        raise InputError(f"has no statements, only {'definitions' if definitions else 'comments'}")
    limits.whole_number("the number of statements", len(statements), 1, limits.STATEMENTS)
    return {number: _with_definitions(text, definitions) for number, text in statements.items()}


def _with_definitions(text: str, definitions: dict[str, str]) -> str:
    needed, waiting = dict[str, str](), [text]
    while waiting:
        for name in ABBREVIATION.findall(waiting.pop()):
            if name in definitions and name not in needed:
                needed[name] = definitions[name]
                waiting.append(definitions[name])
    return f"{text} with\n" + ",\n".join(needed.values()) if needed else text


def _unfolded(draft: str) -> dict[int, str]:
    """A comment starts at #, or is a whole line that starts with %."""
    found: dict[int, list[str]] = {}
    last: list[str] = []
    for number, written in enumerate(draft.split("\n"), 1):
        line = written.partition("#")[0].rstrip()
        words = line.strip()
        if not words or words.startswith("%") or _REMARK.fullmatch(words):
            continue
        if last and _continues(last[-1], line):
            last.append(words)
        else:
            last = found[number] = [line]
    return {number: "\n".join(lines) for number, lines in found.items()}


def _continues(before: str, line: str) -> bool:
    """An indented line, at a break beside an operator. "-a == b" is a statement of its own."""
    text = line.lstrip()
    has_relation = any(sign in _RANGE.sub("", text) for sign in "=<>")
    is_statement = text.startswith(("+", "-")) and has_relation
    is_broken = before.endswith((*_OPERATORS, "(", "[", ",")) or text.startswith(_OPERATORS)
    return line != text and is_broken and not is_statement


@dataclass(frozen=True)
class _LineTask:
    """One bad line does not cost the others their verdicts."""

    task: TextTask

    def __call__(self) -> Outcome:
        try:
            return guarded(self.task)
        except InputError as error:
            return stopped(f"{_REFUSED}{error}")


def prove_lines(
    statements: dict[int, str], n: int | None, equation: str, settings: Settings
) -> list[Line]:
    """`n` is None for every n."""
    tasks = [_LineTask(TextTask(text, n, equation)) for text in statements.values()]
    lines = []
    for (number, text), outcome in zip(statements.items(), run(tasks, settings)):
        reason, complaint = outcome.reason or "", None
        if reason.startswith(_REFUSED):
            # The complaint keeps the lines that point at the place.
            complaint, outcome = reason.removeprefix(_REFUSED), stopped(reason.split("\n")[0])
        result = replace(typed_result(text, n, outcome), id=f"line {number}")
        lines.append(Line(number, result, complaint))
    return lines
