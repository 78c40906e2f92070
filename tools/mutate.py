"""Plant small faults in dpsym/theory, one at a time, and see that `verify` notices each.

    python -m tools.mutate [FILE...] [--all-n] [--sample COUNT] [--match TEXT] [--claims ID...]

A mutant is killed when some claim is no longer proved. A survivor is printed with its module and
its key. One that computes the same as the original goes in tools/equivalent/MODULE.txt: one or
more keys, an indented reason, and a blank line. The exit status is 1 if any other survives.

Each mutant runs in a fork, against only the claims that execute its statement.
"""

import argparse
import ast
import os
import pickle
import random
import resource
import signal
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from importlib import import_module
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType
from typing import Any, NamedTuple
from unittest.mock import patch

from tools.mutants import THEORY, Mutant, equivalent_keys, module_name, mutants_of

DEFAULT_SIZE = 3
MEMORY_BYTES = 2 * 2**30

Place = tuple[str, int]


class Check(NamedTuple):
    """One claim for one equation, without the claims that it uses. `n` is None for every n."""

    claim: str
    n: int | None
    equation: str


class Profile(NamedTuple):
    seconds: float
    executed: set[Place]


def load(replacements: dict[Path, ast.Module]) -> Any:
    """Import dpsym afresh, with these files replaced, and give its `Deduction` of the catalogue."""
    for name in [name for name in sys.modules if name.split(".")[0] == "dpsym"]:
        del sys.modules[name]
    usual = SourceFileLoader.get_code

    def get_code(loader: SourceFileLoader, name: str) -> CodeType | None:
        tree = replacements.get(Path(loader.path).resolve())
        return compile(tree, loader.path, "exec") if tree else usual(loader, name)

    with patch.object(SourceFileLoader, "get_code", get_code):
        import_module("dpsym.catalogue.claims")
    catalogue = import_module("dpsym.catalogue.registry").PROOFS
    return partial(import_module("dpsym.proof.deduction").Deduction, catalogue)


def in_fork(work: Callable[[], Iterable[Any]]) -> tuple[list[Any], int]:
    """What the work yields in a child process before it ends, and the child's exit code."""
    reading, writing = os.pipe()
    if (child := os.fork()) == 0:
        status = 1
        try:
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
            with open(writing, "wb", buffering=0) as pipe:
                for item in work():
                    pickle.dump(item, pipe)
            status = 0
        finally:
            os._exit(status)
    os.close(writing)
    items = []
    with open(reading, "rb") as pipe:
        while pipe.peek():
            items.append(pickle.load(pipe))
    return items, os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


def instrumented(path: Path) -> ast.Module:
    """The file with each statement of a function noting that it ran, which beats tracing."""
    tree = ast.parse(path.read_text())
    functions = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)]
    for node in {inner for function in functions for inner in ast.walk(function)}:
        for block in (getattr(node, field, None) for field in ("body", "orelse")):
            if isinstance(block, list):
                notes = [
                    ast.parse(f"note_executed({(str(path), s.lineno)})").body[0] for s in block
                ]
                block[:] = [statement for pair in zip(notes, block) for statement in pair]
    return tree


def profiles(paths: list[Path], checks: list[Check]) -> Iterator[dict[Check, Profile] | str]:
    """The cost and the statements of each check and of all that it uses, or why one fails."""
    executed: set[Place] = set()
    measured: dict[Check, Profile] = {}

    def measure(goal: Any) -> Any:
        start = time.process_time()
        outcome = deduction.check_own(goal)
        measured[Check(*goal)] = Profile(time.process_time() - start, set(executed))
        executed.intersection_update(on_import)
        return outcome

    with patch("builtins.note_executed", executed.add, create=True):
        new_deduction = load({path: instrumented(path) for path in paths})
        deduction = new_deduction(lambda goals: [*map(measure, goals)])
        on_import = set(executed)
        outcomes = deduction.prove([deduction.goal(*check) for check in checks])
    failures = [f"{c}: {o.reason}" for c, o in zip(checks, outcomes) if o.verdict != "proved"]
    yield failures[0] if failures else measured


def attempts(mutant: Mutant, checks: list[tuple[Check, Profile]]) -> Iterator[Check]:
    """Yield each check before it runs, and raise at the first that is not proved."""
    signal.setitimer(signal.ITIMER_PROF, 5)
    deduction = load({mutant.path: mutant.mutated()})()
    for check, profile in checks:
        yield check
        # The signal ends the process, even inside FLINT.
        signal.setitimer(signal.ITIMER_PROF, 2 + 5 * profile.seconds)
        if deduction.check_own(check).verdict != "proved":
            raise AssertionError(check)


def fates(mutants: Sequence[Mutant], checks: list[Check]) -> Iterator[tuple[Mutant, str]]:
    """Each mutant with "killed", "timed out", "survived" or "not executed"."""
    found, _ = in_fork(partial(profiles, sorted({m.path for m in mutants}), checks))
    if not found or isinstance(found[0], str):
        raise SystemExit(f"even without a mutant, a claim is not proved: {found or 'it crashes'}")
    measured = sorted(found[0].items(), key=lambda pair: pair[1].seconds)
    killers: list[Check] = []
    for mutant in mutants:
        place = str(mutant.path), mutant.line
        relevant = [pair for pair in measured if mutant.line is None or place in pair[1].executed]
        if not relevant:
            yield mutant, "not executed"
            continue
        # Neighbouring mutants tend to fall to the same claim.
        relevant.sort(key=lambda pair: pair[0] not in killers[-3:])
        tried, status = in_fork(partial(attempts, mutant, relevant))
        killers += tried[-1:] if status == 1 and tried[-1:] != killers[-1:] else []
        yield mutant, {0: "survived", -signal.SIGPROF: "timed out"}.get(status, "killed")


def checks_of(all_n: bool, only: Sequence[str] = ()) -> list[Check]:
    """What `verify` runs for each of the equations, or `verify --all-n`."""
    claims = import_module("dpsym").claims()
    if unknown := set(only) - {claim.id for claim in claims}:
        raise SystemExit(f"there is no claim {min(unknown)}")
    return [
        Check(claim.id, None if all_n else DEFAULT_SIZE, equation)
        for claim in claims
        if (claim.all_n or not all_n) and (claim.id in only or not only)
        for equation in claim.equations
    ]


def unlisted(paths: Iterable[Path]) -> tuple[list[Mutant], int]:
    """The mutants that are not listed as equivalent, and the number that are."""
    mutants, listed = [], 0
    for path in paths:
        found, equivalent = list(mutants_of(path)), equivalent_keys(path)
        if stale := equivalent - {mutant.key for mutant in found}:
            raise SystemExit(f"{module_name(path)} no longer has the mutant {min(stale)}")
        mutants += [mutant for mutant in found if mutant.key not in equivalent]
        listed += len(equivalent)
    return mutants, listed


def _options(arguments: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("files", nargs="*", type=Path, help="all of dpsym/theory by default")
    parser.add_argument("--all-n", action="store_true", help="kill by `verify --all-n` alone")
    parser.add_argument("--sample", type=int, help="try only this many, chosen at random")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--match", nargs="+", default=[""], help="only keys with one of these")
    parser.add_argument("--claims", nargs="+", default=[], help="kill by only these claims")
    options = parser.parse_args(arguments)
    for path in options.files:
        if path.resolve() not in THEORY.rglob("*.py"):
            parser.error(f"{path} is not a module of dpsym/theory")
    return options


def main(arguments: Sequence[str] | None = None) -> int:
    options = _options(arguments)
    paths = [path.resolve() for path in options.files] or sorted(THEORY.rglob("*.py"))
    mutants, listed = unlisted(paths)
    mutants = [m for m in mutants if any(text in m.key for text in options.match)]
    if options.sample is not None and options.sample < len(mutants):
        chosen = random.Random(options.seed).sample(range(len(mutants)), options.sample)
        mutants = [mutants[i] for i in sorted(chosen)]
    counts: Counter[str] = Counter()
    for mutant, fate in fates(mutants, checks_of(options.all_n, options.claims)):
        counts[fate] += 1
        if fate != "killed":
            print(f"{fate}  {module_name(mutant.path)}  {mutant.key}", flush=True)
    summary = [f"{count} {fate}" for fate, count in counts.most_common()]
    print(f"{len(mutants)} mutants: {', '.join(summary)}. {listed} more are listed as equivalent.")
    return int(counts["survived"] + counts["not executed"] > 0)


if __name__ == "__main__":
    sys.exit(main())
