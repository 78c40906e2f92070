"""Results as users see them."""

import html
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from dpsym.proof.verdict import Counterexample, Outcome, Verdict


@dataclass(frozen=True)
class Result:
    """A verdict, with what it covers and how it was reached."""

    id: str
    """A claim's id, "identity" for your own statement, or "line 3" for one in a file."""
    reference: str
    """The place in the paper, or the statement."""
    verdict: Verdict
    """One of "proved", "refuted" and "undecided"."""
    scope: str
    """What the verdict covers, such as "n=3" or "all n"."""
    method: str
    """What was computed, and any theorems taken on trust."""
    seconds: float
    """The time that the work took."""
    counterexample: Counterexample | None = None
    """If refuted: the `point`, and the values `lhs` and `rhs` there, all as text."""
    reason: str | None = None
    """What was refuted or left open."""
    steps: tuple[str, ...] = field(default=(), repr=False)
    """The obligations of a proof."""
    assumptions: list[str] = field(default_factory=list, hash=False)
    """The signs and orders that the verdict takes for granted."""
    rests_on: tuple[tuple[str, str], ...] = field(default=(), repr=False)
    """A pair of ids, (user, used), for each claim beneath the proof."""
    checked_by: str | None = field(default=None, repr=False)
    """The proof assistant that checked the proof too, if one did."""
    certificate: str | None = field(default=None, repr=False)
    """The Coq file that was written, if one was."""
    unchecked: str | None = field(default=None, repr=False)
    """Why a proof has no Coq file or check, although one was asked for."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A result that 0.1.0 pickled lists no assumptions."""
        vars(self).update({"assumptions": []} | state)

    def __bool__(self) -> bool:
        """True only when proved, so that `assert prove(...)` means what it seems to."""
        return self.verdict == "proved"

    def as_dict(self) -> dict[str, Any]:
        """The JSON form."""
        members = {
            "id": self.id,
            "reference": self.reference,
            "verdict": self.verdict,
            "scope": self.scope,
            "method": self.method,
            "seconds": self.seconds,
            "assumptions": list(self.assumptions),
            "counterexample": self.counterexample,
            "reason": self.reason,
            "rests_on": [list(pair) for pair in self.rests_on] or None,
            "checked_by": self.checked_by,
            "certificate": self.certificate,
            "unchecked": self.unchecked,
        }
        return {key: value for key, value in members.items() if value is not None}

    def __str__(self) -> str:
        return f"{self.verdict} ({self.scope}): {detail(self)}"

    def _repr_html_(self) -> str:
        return Results([self])._repr_html_()


def detail(result: Result) -> str:
    """The method of a proof and what it assumes, or why there is none."""
    if result:
        assumed = f"; assumes {', '.join(result.assumptions)}" if result.assumptions else ""
        written = result.certificate and f"certificate in {result.certificate}"
        checked = result.checked_by and f"checked by {result.checked_by}"
        return "; ".join(
            filter(None, [result.method + assumed, written, checked, result.unchecked])
        )
    if result.counterexample is None:
        return result.reason or result.method
    point, lhs, rhs = (result.counterexample[key] for key in ("point", "lhs", "rhs"))
    where = (
        "at " + ", ".join(f"{name} = {value}" for name, value in point.items()) if point else "here"
    )
    return f"{result.reason}: {where} the left side is {lhs} and the right side is {rhs}"


def html_table(head: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    def row(cells: Sequence[str], tag: str) -> str:
        texts = (html.escape(c if len(c) <= 1000 else c[:997] + "...") for c in cells)
        return (
            "<tr>" + "".join(f'<{tag} style="text-align:left">{t}</{tag}>' for t in texts) + "</tr>"
        )

    return "<table>" + row(head, "th") + "".join(row(cells, "td") for cells in rows) + "</table>"


class Results(list[Result]):
    """A list of results that Jupyter shows as a table."""

    def __bool__(self) -> bool:
        """True only when there are results and all are proved, so `assert verify(...)` is safe."""
        return len(self) > 0 and all(self)

    def _repr_html_(self) -> str:
        shown = self if len(self) <= 12 else sorted(self, key=bool)[:10]
        rows = [(r.id, r.reference, r.verdict, r.scope, detail(r)) for r in shown]
        table = html_table(("claim", "reference", "verdict", "scope", "method"), rows)
        return (
            table
            if shown is self
            else f"{table}<p>{len(shown)} of {len(self)} shown: {tally(self)}.</p>"
        )


def tally(results: Sequence[Result]) -> str:
    verdicts = [result.verdict for result in results]
    return ", ".join(
        f"{verdicts.count(v)} {v}" for v in ("proved", "refuted", "undecided") if v in verdicts
    )


def result_of(identifier: str, reference: str, scope: str, outcome: Outcome) -> Result:
    transcript = outcome.transcript
    # A label may hold TeX, which a reason on the terminal does not want.
    reason = outcome.reason and outcome.reason.translate(str.maketrans("{}", "()", "$\\"))
    theorems = ", ".join(dict.fromkeys(transcript.theorems))
    parts = [*transcript.methods, *([f"uses {theorems}"] if theorems else []), *transcript.notes]
    is_open = outcome.verdict == "undecided"
    method = f"none: {reason}" if is_open else "; ".join(dict.fromkeys(parts))
    return Result(
        identifier,
        reference,
        outcome.verdict,
        transcript.scope or scope,
        method,
        round(outcome.seconds, 4),
        outcome.counterexample,
        reason,
        tuple(transcript.steps),
        list(dict.fromkeys(transcript.assumptions)),
        tuple(dict.fromkeys(transcript.rests_on)),
    )
