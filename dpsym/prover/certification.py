"""`certificate=` and `coq=`: writing what was proved as a Coq project, and having Coq check it."""

import math
import os
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from dpsym import limits
from dpsym.coq.cache import compiled
from dpsym.coq.certificates import identity_text
from dpsym.coq.checking import check
from dpsym.coq.installation import Coq, NotChecked, find_coq
from dpsym.coq.project import check_destination, write_project
from dpsym.coq.sources import Source, needed_by
from dpsym.coq.theorems import STILL_TRUSTED, THEOREMS, claims_source
from dpsym.errors import InputError
from dpsym.language.syntax import parse
from dpsym.proof.verdict import Outcome, attempt
from dpsym.prover.results import Result, Results
from dpsym.running.runner import INTERRUPTED, TIME_LIMIT, Settings, run

_NO_CERTIFICATE, _FAILED = "no Coq certificate: ", "not checked by Coq: "


@dataclass(frozen=True)
class CertificateTask:
    """The search runs as a proof does, within the limits. Its one step is the Coq file."""

    statement: str

    def __call__(self) -> Outcome:
        return attempt(lambda log: log.steps.append(identity_text(parse(self.statement))))


class _Proof(NamedTuple):
    source: Source
    theorem: str


class Certification:
    """Made before the proofs are run: it refuses what cannot work, and starts the clock."""

    def __init__(
        self, directory: str | os.PathLike[str] | None, coq: bool, n: int | None, settings: Settings
    ) -> None:
        self.wanted = bool(coq) or directory is not None
        self._settings = settings
        self._deadline = time.monotonic() + (settings.timeout or math.inf)
        if self.wanted and n is not None:
            raise InputError("Coq's proofs are for every n, so leave out the size n")
        self._directory = None if directory is None else _destination(directory)
        self._coq = find_coq() if coq else None

    def of_claims(self, results: Sequence[Result], equations: Sequence[str]) -> Results:
        if not self.wanted:
            return Results(results)
        proved = {i: (r.id, name) for i, (r, name) in enumerate(zip(results, equations)) if r}
        theorems = {i: THEOREMS[claim] for i, claim in proved.items() if claim in THEOREMS}
        source = claims_source(theorems.values())
        proofs = {i: _Proof(source, theorem.citation) for i, theorem in theorems.items()}
        reasons = dict.fromkeys(proved.keys() - proofs, "the library has no theorem for this claim")
        return self._finished(results, proofs, reasons)

    def of_statements(self, results: Sequence[Result], statements: Mapping[int, str]) -> Results:
        """`statements` has the text of each result, in order, by the number of its line."""
        if not self.wanted:
            return Results(results)
        proved = {i: line for i, (r, line) in enumerate(zip(results, statements)) if r}
        left = max(self._deadline - time.monotonic(), 1e-9)
        settings = replace(self._settings, timeout=left if math.isfinite(left) else None)
        outcomes = run([CertificateTask(statements[line]) for line in proved.values()], settings)
        proofs, reasons = {}, {}
        for (i, line), outcome in zip(proved.items(), outcomes):
            if outcome.verdict == "proved":
                module = "Identity" if len(results) == 1 else f"Line{line}"
                source = Source(module, outcome.transcript.steps[0])
                proofs[i] = _Proof(source, f"{module}.identity")
            else:
                reasons[i] = outcome.reason or ""
        return self._finished(results, proofs, reasons)

    def _finished(
        self, results: Sequence[Result], proofs: Mapping[int, _Proof], reasons: Mapping[int, str]
    ) -> Results:
        sources = list(dict.fromkeys(proof.source for proof in proofs.values()))
        finished = Results(results)
        for i, reason in reasons.items():
            finished[i] = replace(results[i], unchecked=_NO_CERTIFICATE + reason)
        if sources and self._directory is not None:
            write_project(self._directory, sources)
            for i, (source, _) in proofs.items():
                finished[i] = replace(
                    finished[i], certificate=str(self._directory / source.file_name)
                )
        if self._coq is None or not sources:
            return finished
        if INTERRUPTED in [*reasons.values(), *(result.reason for result in results)]:
            failures = dict.fromkeys(sources, INTERRUPTED)
        else:
            failures = self._failures(self._coq, sources)
        for i, (source, theorem) in proofs.items():
            if source in failures:
                finished[i] = replace(finished[i], unchecked=_FAILED + failures[source])
            else:
                checker = f"Coq {self._coq.version}, theorem {theorem}"
                finished[i] = replace(finished[i], checked_by=checker)
        return finished

    def _failures(self, coq: Coq, sources: Sequence[Source]) -> dict[Source, str]:
        """Why each file is not checked. A file leaves the list only once Coq has accepted it."""
        failures, modules = dict.fromkeys(sources, INTERRUPTED), needed_by(sources)
        steps = iter(range(len(modules) + len(sources) + 1))

        def advance() -> None:
            if self._settings.progress:
                self._settings.progress(next(steps), len(modules) + len(sources))

        try:
            advance()
            library = compiled(coq, modules, self._deadline, advance)
            for source in sources:
                try:
                    check(coq, source, library, self._deadline)
                    del failures[source]
                except NotChecked as error:
                    failures[source] = str(error)
                advance()
        except NotChecked as error:
            return dict.fromkeys(sources, str(error))
        except KeyboardInterrupt:
            pass
        return failures


def falls_short(results: Sequence[Result]) -> bool:
    """Whether Coq's part was asked for, and failed, was stopped, or could cover nothing."""
    reasons = [result.unchecked for result in results if result.unchecked]
    if any(r.startswith(_FAILED) or r.endswith((TIME_LIMIT, INTERRUPTED)) for r in reasons):
        return True
    return bool(reasons) and not any(result.certificate or result.checked_by for result in results)


def remark_on_coq(results: Sequence[Result]) -> str:
    """For a report: what Coq has checked and what that trusts, or else what it could check."""
    if checked := [result.id for result in results if result.checked_by]:
        return f"Coq has checked {', '.join(checked)}, and nothing else here. {STILL_TRUSTED}"
    known = {claim for claim, _ in THEOREMS}
    if checkable := [result.id for result in results if result.id in known]:
        return f"Coq has checked nothing here. Its library has theorems for {', '.join(checkable)}."
    return ""


def _destination(directory: object) -> Path:
    name = os.fspath(directory) if isinstance(directory, str | os.PathLike) else None
    if not isinstance(name, str) or not name or "\0" in name:
        raise InputError(f"certificate must name a directory, not {limits.shortened(directory)}")
    check_destination(Path(name))
    return Path(name)
