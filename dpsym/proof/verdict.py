"""What one attempt at a proof comes to."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from dpsym.errors import Undecided

Verdict = Literal["proved", "refuted", "undecided"]
# {"point": {name: value}, "lhs": value, "rhs": value}, with every value as text.
Counterexample = dict[str, Any]


class Refuted(Exception):
    def __init__(self, reason: str, counterexample: Counterexample) -> None:
        super().__init__(reason)
        self.counterexample = counterexample


@dataclass
class Transcript:
    """How a proof went: its methods, the theorems that it takes on trust, and its steps.

    `assumptions` are the signs and orders taken for granted. `rests_on` has a pair of ids,
    (user, used), for each use of a claim. `notes` are remarks on what was proved.
    """

    methods: list[str] = field(default_factory=list)
    theorems: list[str] = field(default_factory=list)
    steps: list[str] = field(default_factory=list)
    scope: str | None = None
    assumptions: list[str] = field(default_factory=list)
    rests_on: list[tuple[str, str]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def note_vacuity(self, where: str = "") -> None:
        """Warn that the proof shows only 0 == 0. `where` is such as " at n=3"."""
        self.notes.append(f"both sides are 0{where}, so this says only that zero is zero")

    def add_steps(self, heading: str, steps: list[str]) -> None:
        self.steps += [f"{heading}:", *(f"  {step}" for step in steps)]


class Outcome(NamedTuple):
    verdict: Verdict
    transcript: Transcript
    seconds: float = 0
    reason: str | None = None
    counterexample: Counterexample | None = None


def stopped(reason: str, seconds: float = 0) -> Outcome:
    return Outcome("undecided", Transcript(), seconds, reason)


def attempt(proof: Callable[[Transcript], None]) -> Outcome:
    """Run a proof, which returns only if it has succeeded."""
    start, transcript = time.perf_counter(), Transcript()
    try:
        proof(transcript)
        outcome = Outcome("proved", transcript)
    except Refuted as error:
        found = Transcript(
            ["evaluation at an exact point"],
            scope=transcript.scope,
            assumptions=transcript.assumptions,
        )
        outcome = Outcome("refuted", found, 0, str(error), error.counterexample)
    except Undecided as error:
        outcome = Outcome("undecided", transcript, 0, str(error))
    return outcome._replace(seconds=time.perf_counter() - start)
