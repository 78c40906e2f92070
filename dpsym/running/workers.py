"""Child processes that can be stopped at any moment, which a call into FLINT cannot.

They are plain subprocesses, so no start method, notebook or unguarded script affects them.
"""

import contextlib
import ctypes
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable

from dpsym.algebra.allowance import AllowanceExceeded
from dpsym.errors import DpsymError, LimitError
from dpsym.proof.verdict import Outcome, stopped
from dpsym.running.crashes import described

_START = (
    "import sys; sys.path[:] = sys.argv[3:]; "
    "from dpsym.running.workers import serve; serve(*sys.argv[1:3])"
)
_PR_SET_PDEATHSIG = 1


def guarded(task: Callable[[], Outcome]) -> Outcome:
    """A task that crashes is undecided, and the others go on."""
    try:
        return task()
    except (DpsymError, AllowanceExceeded):
        raise
    except RecursionError:
        raise LimitError("the expression is nested too deeply") from None
    except MemoryError:
        return stopped("the worker ran out of memory")
    except Exception as error:
        return stopped(described(error))


def serve(parent: str, memory: str) -> None:
    """The child's loop: a pickled task in, a pickled outcome or error out."""
    # FLINT reports a failed allocation on standard output.
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    if sys.platform == "linux":
        import resource

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        if os.getppid() != int(parent):
            return
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(ValueError):
            resource.setrlimit(resource.RLIMIT_AS, (int(memory), int(memory)))
    requests = os.fdopen(0, "rb")
    while requests.peek(1):
        reply: Outcome | DpsymError
        try:
            reply = guarded(lambda: pickle.load(requests)())
        except DpsymError as error:
            reply = error
        replies.write(pickle.dumps(reply))
        replies.flush()


class Workers:
    """Starts a child when none is idle. Any thread may call `run` or `close`."""

    def __init__(self, memory: int) -> None:
        self._memory = memory
        self._lock = threading.Lock()
        self._all: list[subprocess.Popen[bytes]] = []
        self._idle: list[subprocess.Popen[bytes]] = []
        self._closed_because: str | None = None

    def _start(self) -> subprocess.Popen[bytes]:
        child = subprocess.Popen(
            [
                sys.executable,
                "-c",
                _START,
                str(os.getpid()),
                str(self._memory),
                *map(str, sys.path),
            ],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            start_new_session=True,
        )
        self._all.append(child)
        return child

    def run(self, task: Callable[[], Outcome]) -> Outcome:
        request, start = pickle.dumps(task), time.perf_counter()
        with self._lock:
            if self._closed_because:
                return stopped(self._closed_because)
            child = self._idle.pop() if self._idle else self._start()
        assert child.stdin and child.stdout
        try:
            child.stdin.write(request)
            child.stdin.flush()
            reply: Outcome | Exception = pickle.load(child.stdout)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            reason = self._closed_because or "the worker was killed or ran out of memory"
            return stopped(reason, time.perf_counter() - start)
        with self._lock:
            self._idle.append(child)
        if isinstance(reply, Exception):
            raise reply
        return reply

    def close(self, reason: str) -> None:
        with self._lock:
            self._closed_because = self._closed_because or reason
            children, self._all = self._all, []
        for child in children:
            child.kill()
        for child in children:
            child.wait()
            for pipe in (child.stdin, child.stdout):
                with contextlib.suppress(OSError):
                    assert pipe
                    pipe.close()
