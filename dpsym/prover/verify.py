"""`verify` and `errata`. Each task is plain data, so that it can be sent to another process."""

import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from os import PathLike
from typing import NamedTuple

from dpsym import limits
from dpsym.catalogue.errata import CORRECTED_AT, MISPRINTS
from dpsym.catalogue.lookup import for_equation, select
from dpsym.catalogue.registry import CLAIMS, PROOFS, Claim
from dpsym.proof.claim import run_proof
from dpsym.proof.deduction import Deduction, Goal
from dpsym.proof.verdict import Outcome, attempt, stopped
from dpsym.prover.certification import Certification
from dpsym.prover.results import Result, result_of
from dpsym.running.runner import INTERRUPTED, TIME_LIMIT, Settings, run
from dpsym.theory.equations import DP, equation_named


@dataclass(frozen=True)
class ClaimTask:
    """A claim's own obligations, without the claims that it uses."""

    goal: Goal

    def __call__(self) -> Outcome:
        return Deduction(PROOFS).check_own(self.goal)


class _Rounds:
    """Runs the chosen claims, then those that they use, and so on, under one time limit."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._start = time.monotonic()
        self._interrupted = False

    def __call__(self, goals: Sequence[Goal]) -> list[Outcome]:
        if self._interrupted:
            return [stopped(INTERRUPTED) for _ in goals]
        settings = self._settings
        if settings.timeout is not None:
            left = settings.timeout - (time.monotonic() - self._start)
            if left <= 0:
                return [stopped(TIME_LIMIT) for _ in goals]
            settings = replace(settings, timeout=left)
        outcomes = run([ClaimTask(goal) for goal in goals], settings)
        self._interrupted = any(outcome.reason == INTERRUPTED for outcome in outcomes)
        # Progress counts the chosen claims only.
        self._settings = replace(self._settings, progress=None)
        return outcomes


@dataclass(frozen=True)
class MisprintTask:
    id: str
    printed: bool

    def __call__(self) -> Outcome:
        misprint = MISPRINTS[self.id]
        n = misprint.fails_at if self.printed else CORRECTED_AT
        return attempt(
            lambda log: run_proof(lambda case: misprint.check(case, self.printed), n, DP, log)
        )


def verify(
    claims: str | Iterable[str] | None = None,
    n: int | None = None,
    *,
    all_n: bool = False,
    equation: str | None = None,
    timeout: float | None = None,
    jobs: int = 1,
    memory: float | None = None,
    executor: Executor | None = None,
    progress: Callable[[int, int], None] | None = None,
    certificate: str | PathLike[str] | None = None,
    coq: bool = False,
) -> list[Result]:
    """Prove claims of the catalogue, all of them by default, at size n (3 by default).

    With `all_n`, prove them for every size; the default is then those that have such a proof.
    The claims that they use are proved too, once each, and are named in each result's `rests_on`.
    `timeout` is in seconds for the whole call, and `memory` in GB for each worker. `progress` is
    called with the number of claims finished and their total. `certificate` names a directory for
    a Coq project with the claims that Coq's library proves, and `coq` has Coq check those. Both
    imply `all_n`.

    >>> [(r.verdict, r.scope) for r in verify("peakon-ode", n=4)]
    [('proved', 'n=4')]
    """
    settings = Settings(timeout, jobs, memory, executor, progress)
    certification = Certification(certificate, coq, n, settings)
    all_n = all_n or certification.wanted
    size = limits.chosen_size(n, all_n, limits.CLAIM_SIZE)
    name = None if equation is None else equation_named(equation).name
    deduction = Deduction(PROOFS, _Rounds(settings))
    goals = [
        deduction.goal(claim.id, size, name or claim.equations[0])
        for claim in _chosen(claims, all_n, name)
    ]
    outcomes = deduction.prove(goals)
    results = [_result(goal, size, outcome) for goal, outcome in zip(goals, outcomes)]
    return certification.of_claims(results, [goal.equation for goal in goals])


def _chosen(claims: str | Iterable[str] | None, all_n: bool, equation: str | None) -> list[Claim]:
    if claims is None:
        fitting = (claim for claim in CLAIMS.values() if equation in (None, *claim.equations))
        return [claim for claim in fitting if claim.all_n or not all_n]
    names = claims if isinstance(claims, Iterable) and not isinstance(claims, str) else [claims]
    return list({c.id: c for name in names for c in for_equation(select(name), equation)}.values())


def _result(goal: Goal, size: int | None, outcome: Outcome) -> Result:
    claim, proofs, equation = CLAIMS[goal.claim], PROOFS[goal.claim], equation_named(goal.equation)
    reference = claim.reference
    if equation is not DP and len(claim.equations) > 1:
        reference += f", for {equation.title}"
    is_general = size is None or proofs.direct is None
    scope = proofs.scope or (f"all {proofs.size}" if is_general else f"{proofs.size}={size}")
    if outcome.verdict == "refuted" and not is_general and outcome.transcript.scope:
        # A counterexample at a smaller size says nothing about the size that was asked for.
        outcome = stopped(f"for {outcome.transcript.scope}, {outcome.reason}", outcome.seconds)
    if outcome.verdict != "proved":
        outcome.transcript.assumptions = list(proofs.assumptions)
    return result_of(claim.id, reference, scope, outcome)


class Erratum(NamedTuple):
    """A statement of the paper, with the verdicts on it as printed and as corrected."""

    id: str
    reference: str
    printed: str
    corrected: str
    as_printed: Result
    as_corrected: Result


def errata() -> list[Erratum]:
    """The paper's misprinted formulas and false asides."""
    outcomes = iter(
        run(
            [MisprintTask(name, printed) for name in MISPRINTS for printed in (True, False)],
            Settings(),
        )
    )
    return [
        Erratum(
            m.id,
            m.reference,
            m.printed,
            m.corrected,
            *(result_of(m.id, m.reference, s, next(outcomes)) for s in m.scopes),
        )
        for m in MISPRINTS.values()
    ]
