"""A draft: a text with a typed statement on each line, and a verdict for each."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from dpsym import limits
from dpsym.errors import InputError
from dpsym.proof.verdict import Outcome, stopped
from dpsym.prover.prove import typed_result
from dpsym.prover.results import Result
from dpsym.prover.text_statements import TextTask
from dpsym.running.runner import Settings, run
from dpsym.running.workers import guarded

# The most statements in one draft.
STATEMENTS = 10_000
_REFUSED = "bad input: "


class Line(NamedTuple):
    """A line with no meaning is undecided, and has a `complaint`."""

    number: int
    result: Result
    complaint: str | None


def statements_in(draft: str) -> dict[int, str]:
    """By line number. A comment starts at #, or is a whole line that starts with %."""
    lines = (line.partition("#")[0].rstrip() for line in draft.split("\n"))
    found = {
        number: line
        for number, line in enumerate(lines, 1)
        if line and not line.lstrip().startswith("%")
    }
    if not found:
        raise InputError("has no statements, only comments")
    limits.whole_number("the number of statements", len(found), 1, STATEMENTS)
    return found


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
