"""Running tasks: in this process while they are small, and otherwise where they can be stopped."""

import math
import numbers
import os
import threading
import time
import uuid
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass

from dpsym import limits
from dpsym.algebra.allowance import AllowanceExceeded, allowance
from dpsym.errors import DpsymError, InputError
from dpsym.proof.verdict import Outcome, stopped
from dpsym.running.workers import Workers, guarded

Task = Callable[[], Outcome]
TIME_LIMIT, INTERRUPTED = "the time limit was reached", "interrupted"
# No single FLINT call within this allowance takes more than a few tenths of a second.
_INLINE_WORK, _INLINE_SECONDS = 20_000_000, 4.0
# The children that tasks on other executors have started in this process, by run.
_borrowed: dict[Workers, str] = {}


@dataclass(frozen=True)
class Settings:
    timeout: float | None = None
    jobs: int = 1
    memory: float | None = None
    executor: Executor | None = None
    progress: Callable[[int, int], None] | None = None

    def __post_init__(self) -> None:
        limits.whole_number("jobs", self.jobs, 1, limits.JOBS)
        for name, value, unit in (
            ("timeout", self.timeout, "seconds"),
            ("memory", self.memory, "GB"),
        ):
            if value is not None and not (isinstance(value, numbers.Real) and 0 < value < 1e9):
                raise InputError(
                    f"{name} must be a positive number of {unit}, not {limits.shortened(value)}"
                )
        if self.executor is not None and not hasattr(self.executor, "submit"):
            raise InputError(
                "executor must be a concurrent.futures.Executor, not "
                f"{limits.shortened(self.executor)}"
            )

    @property
    def bytes_per_worker(self) -> int:
        if self.memory is not None:
            return int(self.memory * 2**30)
        if not hasattr(os, "sysconf"):
            return 2**40
        return max(
            2**30, os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") // (2 * self.jobs)
        )


def _inline(task: Task, seconds: float = math.inf) -> Outcome | None:
    try:
        with allowance(_INLINE_WORK, min(seconds, _INLINE_SECONDS)):
            return guarded(task)
    except AllowanceExceeded:
        return None


def _on_executor(task: Task, deadline: float, memory: int, run: str) -> Outcome:
    """What another executor is given. It stops itself at the deadline, wherever it runs."""
    if time.time() >= deadline:
        return stopped(TIME_LIMIT)
    if (outcome := _inline(task, deadline - time.time())) is not None:
        return outcome
    workers = Workers(memory)
    _borrowed[workers] = run
    timer = threading.Timer(min(deadline - time.time(), 1e9), workers.close, [TIME_LIMIT])
    timer.daemon = True
    timer.start()
    try:
        return workers.run(task)
    finally:
        timer.cancel()
        workers.close(INTERRUPTED)
        del _borrowed[workers]


def _result_of(future: Future[Outcome]) -> Outcome:
    try:
        return future.result()
    except DpsymError:
        raise
    except Exception as error:
        return stopped(f"the worker failed: {limits.shortened(repr(error))}")


def run(tasks: Sequence[Task], settings: Settings) -> list[Outcome]:
    """One outcome for each task. A time limit or Ctrl-C leaves the rest undecided."""
    deadline = math.inf if settings.timeout is None else time.time() + settings.timeout
    outcomes: dict[int, Outcome] = {}
    workers, threads = Workers(settings.bytes_per_worker), ThreadPoolExecutor(settings.jobs)
    futures: dict[Future[Outcome], int] = {}
    running: set[int] = set()
    name, reason, start = uuid.uuid4().hex, TIME_LIMIT, time.perf_counter()

    def record(index: int, outcome: Outcome) -> None:
        outcomes[index] = outcome
        if settings.progress:
            settings.progress(len(outcomes), len(tasks))

    try:
        for index, task in enumerate(tasks):
            if settings.executor is not None:
                arguments = (task, deadline, settings.bytes_per_worker, name)
                futures[settings.executor.submit(_on_executor, *arguments)] = index
            elif settings.jobs > 1 or settings.timeout is not None or settings.memory is not None:
                futures[threads.submit(workers.run, task)] = index
            else:
                running = {index}
                record(index, _inline(task) or workers.run(task))
        while futures and time.time() < deadline:
            for future in wait(futures, min(0.2, deadline - time.time()), FIRST_COMPLETED).done:
                record(futures.pop(future), _result_of(future))
    except KeyboardInterrupt:
        reason = INTERRUPTED
    finally:
        running |= {index for future, index in futures.items() if not future.cancel()}
        for pool in (workers, *(pool for pool, owner in list(_borrowed.items()) if owner == name)):
            pool.close(reason)
        threads.shutdown()
    elapsed = (
        time.perf_counter() - start - sum(o.seconds for o in outcomes.values()) / settings.jobs
    )
    return [
        outcomes.get(i) or stopped(reason, max(elapsed, 0) * (i in running))
        for i in range(len(tasks))
    ]
