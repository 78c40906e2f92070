"""`verify` and `errata`. Each task is plain data, so that it can be sent to another process."""

from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from dpsym import limits
from dpsym.catalogue.errata import CORRECTED_AT, MISPRINTS
from dpsym.catalogue.lookup import for_equation, select
from dpsym.catalogue.registry import CLAIMS, PROOFS
from dpsym.proof.claim import run_proof
from dpsym.proof.verdict import Outcome, attempt
from dpsym.prover.results import Result, Results, result_of
from dpsym.running.runner import Settings, run
from dpsym.theory.equations import DP, equation_named


@dataclass(frozen=True)
class ClaimTask:
    """`n` is None for the general proof."""

    id: str
    n: int | None
    equation: str

    def __call__(self) -> Outcome:
        return attempt(partial(PROOFS[self.id].check, self.n, equation_named(self.equation)))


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
) -> list[Result]:
    """Prove claims of the catalogue, all of them by default, at size n (3 by default).

    With `all_n`, prove them for every size; the default is then those that have such a proof.
    `timeout` is in seconds for the whole call, and `memory` in GB for each worker. `progress` is
    called with the number of claims finished and their total.

    >>> [(r.verdict, r.scope) for r in verify("peakon-ode", n=4)]
    [('proved', 'n=4')]
    """
    settings = Settings(timeout, jobs, memory, executor, progress)
    size = limits.chosen_size(n, all_n, limits.CLAIM_SIZE)
    name = None if equation is None else equation_named(equation).name
    if claims is None:
        chosen = [
            c for c in CLAIMS.values() if (c.all_n or not all_n) and name in (None, *c.equations)
        ]
    else:
        names = claims if isinstance(claims, Iterable) and not isinstance(claims, str) else [claims]
        chosen = list(
            {c.id: c for each in names for c in for_equation(select(each), name)}.values()
        )
    tasks = [ClaimTask(claim.id, size, name or claim.equations[0]) for claim in chosen]
    results = Results()
    for claim, task, outcome in zip(chosen, tasks, run(tasks, settings)):
        other = equation_named(task.equation)
        reference = claim.reference + (
            f", for {other.title}" if other is not DP and len(claim.equations) > 1 else ""
        )
        proofs = PROOFS[claim.id]
        is_general = size is None or proofs.direct is None
        scope = proofs.scope or (f"all {proofs.size}" if is_general else f"{proofs.size}={size}")
        results.append(result_of(claim.id, reference, scope, outcome))
    return results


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
