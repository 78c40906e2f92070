"""`discover`: other expressions that equal a given one for every n."""

import html
import time
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from dpsym import limits
from dpsym.errors import InputError
from dpsym.language import tree
from dpsym.language.syntax import parse
from dpsym.language.tokens import Misplaced
from dpsym.proof.verdict import Outcome, Transcript, attempt
from dpsym.prover.from_text.points import Search
from dpsym.prover.from_text.readings import Statement
from dpsym.prover.from_text.statements import TextTask
from dpsym.prover.general.guesses import Guesses
from dpsym.prover.results import Result, html_table, result_of
from dpsym.running.runner import Settings, run
from dpsym.theory.equations import equation_named

MOST_ANSWERS = 5


@dataclass(frozen=True)
class Discovery(Result):
    """The proof of an identity that `discover` found."""

    @property
    def identity(self) -> str:
        """The text `EXPR == ...`, which `prove` and `render` accept."""
        return self.reference

    def as_dict(self) -> dict[str, Any]:
        """The JSON form: that of a result, with the identity."""
        return {"identity": self.identity, **super().as_dict()}

    def __str__(self) -> str:
        return self.identity


class Discoveries(list[Discovery]):
    """A list of identities, simplest first. `searched` is a sentence on where the search looked."""

    def __init__(self, found: Iterable[Discovery], searched: str) -> None:
        super().__init__(found)
        self.searched = searched

    def __str__(self) -> str:
        return "\n".join(map(str, self)) or f"Nothing was found. {self.searched}"

    def _repr_html_(self) -> str:
        rows = [(each.identity, each.verdict, each.scope) for each in self]
        table = html_table(("identity", "verdict", "scope"), rows)
        return table if self else f"<p>{html.escape(str(self))}</p>"


@dataclass(frozen=True)
class _GuessTask:
    """Its steps are the guesses, and its one note says where it looked."""

    text: str
    equation: str

    def __call__(self) -> Outcome:
        return attempt(self._search)

    def _search(self, transcript: Transcript) -> None:
        expression, equation = parse(self.text), equation_named(self.equation)
        try:
            _require_meaning(Statement(tree.Relation(expression, "==", expression), equation))
        except Misplaced as error:
            raise error.in_text(self.text) from None
        guesses = Guesses(expression, equation)
        transcript.steps += guesses.shortest_first()
        transcript.notes.append(_where(guesses.reaches))


def _require_meaning(statement: Statement) -> None:
    """Refuse what `prove` would refuse, such as U(1/2)."""
    search = Search(statement, Transcript())
    for n in range(1, limits.SYMBOLIC_SIZE + 1):
        if search.over(statement.cases(n), symbolic=n == 1):
            return
    search.require_meaning()


def _where(reaches: list[tuple[int, int] | None]) -> str:
    familiar = "The search covered a few familiar quantities of the peakons"
    covered = [reach for reach in reaches if reach]
    if not covered:
        return f"{familiar}. The products of sums that could match were none, or too many."
    margin, orders = min(covered)
    return (
        f"{familiar}, and combinations of short products of the sums, with indices and powers of "
        f"lambda within {margin} of the expression's, "
        f"{'one more derivative' if orders else 'no more derivatives'}, and no new denominator."
    ) + " Some parts had too many such products to search." * (None in reaches)


def discover(
    expression: str,
    *,
    equation: str = "dp",
    timeout: float | None = None,
    memory: float | None = None,
) -> Discoveries:
    """Find other expressions that equal this one for every n, simplest first. Each is proved.

    The result is a list of at most five results, each with the text of its `identity`. Its
    `searched` says where the search looked. `timeout` is in seconds, and `memory` in GB.

    >>> print(discover("ddt(U(k+1))*U(k) - U(k+1)*ddt(U(k))")[0].identity)
    ddt(U(k+1))*U(k) - U(k+1)*ddt(U(k)) == T(k+1)*V(k) - T(k+2)*V(k-1)
    """
    settings, start = Settings(timeout, 1, memory), time.monotonic()
    name = equation_named(equation).name
    node = parse(expression) if isinstance(expression, str) else None
    if node is None or isinstance(node, tree.Relation):
        raise InputError("discover takes the text of one expression, such as 'ddt(V(1))'")
    text = " ".join(expression.split())
    (search,) = run([_GuessTask(text, name)], settings)
    if search.verdict != "proved":
        return Discoveries([], f"The search did not run: {search.reason}.")
    identities = [f"{text} == {guess}" for guess in search.transcript.steps[:MOST_ANSWERS]]
    if timeout is not None:
        settings = replace(settings, timeout=max(timeout + start - time.monotonic(), 1e-3))
    outcomes = run([TextTask(identity, None, name) for identity in identities], settings)
    results = (result_of("identity", i, "all n", o) for i, o in zip(identities, outcomes))
    proved = [Discovery(**vars(result)) for result in results if result]
    searched, left = search.transcript.notes[0], len(identities) - len(proved)
    return Discoveries(proved, searched + f" Guesses that were not proved: {left}." * (left > 0))
