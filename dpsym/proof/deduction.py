"""Claims that rest on other claims: each is checked once, and a circle proves nothing."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from dpsym.errors import Undecided
from dpsym.proof.claim import Proofs
from dpsym.proof.obligations import By, Conditional
from dpsym.proof.verdict import Outcome, Transcript, stopped
from dpsym.theory.equations import equation_named


class Goal(NamedTuple):
    """A claim for one equation, at size n or with None for its whole scope."""

    claim: str
    n: int | None
    equation: str


class Deduction:
    """One run of the checker. Nothing that it learns outlives it.

    `check_all` stands in for `check_own` on many goals, where they are to run elsewhere.
    """

    def __init__(
        self,
        catalogue: Mapping[str, Proofs],
        check_all: Callable[[Sequence[Goal]], list[Outcome]] | None = None,
    ) -> None:
        self._catalogue = catalogue
        self._check_all = check_all or (lambda goals: [*map(self.check_own, goals)])
        self._own: dict[Goal, Outcome] = {}
        self._settled: dict[Goal, Outcome] = {}

    def goal(self, claim: str, n: int | None, equation: str) -> Goal:
        """The goal that covers size n. All sizes beyond the direct proof share one."""
        proofs = self._catalogue.get(claim)
        return Goal(claim, proofs.proved_at(n) if proofs else n, equation)

    def check_own(self, goal: Goal) -> Outcome:
        """The goal's own obligations. This is no verdict yet: it may owe other claims."""
        if goal.claim not in self._catalogue:
            return stopped("there is no such claim")
        return self._catalogue[goal.claim].check(goal.n, equation_named(goal.equation))

    def prove(self, goals: Sequence[Goal]) -> list[Outcome]:
        """The verdicts, once all that the goals rest on has been checked as well."""
        waiting = goals
        while waiting := [goal for goal in dict.fromkeys(waiting) if goal not in self._own]:
            self._own.update(zip(waiting, self._check_all(waiting), strict=True))
            waiting = [self._used(goal, use) for goal in waiting for use in self._owed(goal)]
        return [self._settle(goal, ()) for goal in goals]

    def support(self, user: Goal, uses: Sequence[By], transcript: Transcript) -> None:
        """Prove what a statement from outside the catalogue uses, or raise `Undecided`."""
        for use, outcome in zip(uses, self.prove([self._used(user, use) for use in uses])):
            _carry(user, use, outcome, transcript)
            transcript.steps.append(use.step)

    def _owed(self, goal: Goal) -> list[By]:
        transcript = self._own[goal].transcript
        return transcript.owed if isinstance(transcript, Conditional) else []

    def _used(self, user: Goal, use: By) -> Goal:
        equation = use.equation.name if use.equation else user.equation
        return self.goal(use.claim, use.n or user.n, equation)

    def _settle(self, goal: Goal, users: tuple[Goal, ...]) -> Outcome:
        if goal in users:
            circle = [*users[users.index(goal) :], goal]
            return stopped(f"a circle: {' uses '.join(member.claim for member in circle)}")
        if goal not in self._settled:
            outcome = self._own[goal]
            try:
                for use in self._owed(goal):
                    used = self._settle(self._used(goal, use), (*users, goal))
                    _carry(goal, use, used, outcome.transcript)
            except Undecided as error:
                outcome = stopped(str(error), outcome.seconds)
            self._settled[goal] = outcome
        return self._settled[goal]


def _carry(user: Goal, use: By, used: Outcome, transcript: Transcript) -> None:
    """Hand on all that the used claim trusts and assumes."""
    if used.verdict != "proved":
        raise Undecided(f"it uses {use.claim}, which is {used.verdict}: {used.reason}")
    below = used.transcript
    assumed = [text for text in below.assumptions if text not in use.given]
    edges = [(user.claim, use.claim), *below.rests_on]
    transcript.theorems = list(dict.fromkeys([*transcript.theorems, *below.theorems]))
    transcript.assumptions = list(dict.fromkeys([*transcript.assumptions, *assumed]))
    transcript.rests_on = list(dict.fromkeys([*transcript.rests_on, *edges]))
