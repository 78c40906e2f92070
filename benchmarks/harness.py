"""Timing one piece of work in a process of its own, under limits on time and memory."""

import contextlib
import multiprocessing
import os
import resource
import signal
import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

MEMORY = 2 << 30
SECONDS = 60
# Work runs this many times, but does not start again once it has taken this long in all.
REPEATS, ENOUGH = 15, 12.0


class Timing(NamedTuple):
    """`failure` says which limit stopped the work. `seconds` is then a lower bound."""

    seconds: float
    value: Any = None
    megabytes: float = 0
    failure: str = ""

    def __str__(self) -> str:
        return self.failure or f"{significant(self.seconds)} s"


def significant(number: float) -> str:
    rounded = float(f"{number:.2g}")
    return f"{rounded:,.0f}" if rounded >= 10 else f"{rounded:g}"


def _child(work: Callable[[Any], Any], prepare: Callable[[], Any], pipe: Any) -> None:
    os.setsid()
    os.dup2(2, 1)  # FLINT reports a failed allocation on standard output.
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    prepared = prepare()
    start = time.perf_counter()
    with contextlib.suppress(MemoryError):
        value = work(prepared)
        seconds = time.perf_counter() - start
        users = (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
        pipe.send(
            Timing(seconds, value, max(resource.getrusage(u).ru_maxrss for u in users) / 1024)
        )


def _once(work: Callable[[Any], Any], prepare: Callable[[], Any]) -> Timing:
    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(
        target=_child, args=(work, prepare, sender)
    )
    start = time.perf_counter()
    process.start()
    sender.close()
    try:
        if not receiver.poll(SECONDS):
            return Timing(SECONDS, failure=f"over {SECONDS} s")
        timing: Timing = receiver.recv()
    except EOFError:
        seconds = time.perf_counter() - start
        return Timing(seconds, failure=f"died after {significant(seconds)} s")
    else:
        return timing
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.join()


def measure(work: Callable[[], Any]) -> Timing:
    """The median run. Each starts with the imports done and no results cached."""
    return measure_after(lambda: None, lambda _: work())


def measure_after(prepare: Callable[[], Any], work: Callable[[Any], Any]) -> Timing:
    return _medians([lambda: _once(work, prepare)])[0]


def measure_in_turns(*works: Callable[[], Any]) -> list[Timing]:
    """For close comparisons, which a drift in the machine's speed would otherwise decide."""
    return _medians([partial(_once, lambda _, work=work: work(), lambda: None) for work in works])


def _medians(runners: Sequence[Callable[[], Timing]]) -> list[Timing]:
    rounds = [[run() for run in runners]]
    while len(rounds) < REPEATS and sum(timings[0].seconds for timings in rounds) < ENOUGH:
        rounds.append([run() for run in runners])
    return [sorted(runs, key=lambda run: run.seconds)[len(runs) // 2] for runs in zip(*rounds)]


def ratio(peer: Timing, ours: Timing) -> str:
    """How many times faster dpsym is."""
    return (
        "-"
        if ours.failure
        else "> " * bool(peer.failure) + significant(peer.seconds / ours.seconds)
    )


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(title: str, columns: Sequence[str]) -> None:
    print(f"\n## {title}\n")
    row(*columns)
    print("|---" * len(columns) + "|")
