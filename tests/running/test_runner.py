"""Long runs: time limits, Ctrl-C, dying workers, and other executors."""

import json
import multiprocessing
import os
import pty
import signal
import subprocess
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import psutil
import pytest
import sympy

import dpsym
from dpsym.prover.from_text.statements import TextTask
from dpsym.running.runner import Settings, run
from tests.tools import DPSYM

# Both are true. The first is proved at once, and the second spends minutes inside FLINT.
QUICK = "x == x"
SLOW = "(x+y+s+t+1)^60*(x+y+s+t-1)^60 + x*(x+1) == ((x+y+s+t)^2-1)^60 + x^2 + x"
CLAIMS = ["heine", "peakon-ode", "identity-b1", "w-expansion"]


def children(process=None):
    found = psutil.Process(process).children(recursive=True)
    return [c for c in found if "dpsym.running.workers" in " ".join(command_of(c))]


def command_of(process):
    try:
        return process.cmdline()
    except psutil.NoSuchProcess:
        return []


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def tasks(*statements):
    return [TextTask(statement, 1, "dp") for statement in statements]


def test_a_time_limit_keeps_the_verdicts_reached():
    with ThreadPoolExecutor(1) as executor:
        quick, slow = run(tasks(QUICK, SLOW), Settings(timeout=6, executor=executor))
    assert (quick.verdict, slow.verdict) == ("proved", "undecided")
    assert "time limit" in slow.reason
    assert children() == []


@pytest.fixture
def started(tmp_path):
    """The program and its worker."""
    (draft := tmp_path / "draft.txt").write_text(f"{QUICK}\n{SLOW}\n")
    process = subprocess.Popen(
        [*DPSYM, "prove", "--file", draft, "-n", "1", "--json"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        # A run in the background would hand on an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    (worker,) = wait_until(lambda: children(process.pid))
    yield process, worker
    process.kill()


def test_ctrl_c_keeps_the_verdicts_reached(started):
    process, worker = started
    wait_until(lambda: worker.cpu_times().user > 1.5)
    process.send_signal(signal.SIGINT)
    out, err = process.communicate(timeout=60)
    assert [(r["verdict"], r.get("reason")) for r in json.loads(out)] == [
        ("proved", None),
        ("undecided", "interrupted"),
    ]
    assert (process.returncode, b"Traceback" in err, worker.is_running()) == (3, False, False)


def test_a_killed_parent_leaves_no_worker(started):
    process, worker = started
    process.kill()
    process.communicate()
    assert wait_until(lambda: not command_of(worker))


def test_a_killed_worker_is_undecided_and_the_run_goes_on():
    killer = threading.Thread(target=lambda: wait_until(children)[0].kill())
    killer.start()
    slow, quick = run(tasks(SLOW, QUICK), Settings(timeout=100))
    killer.join()
    assert (slow.verdict, "killed" in slow.reason, quick.verdict) == ("undecided", True, "proved")


def test_running_out_of_memory_is_undecided():
    x = sympy.symbols("x:6")
    wide, other = (sympy.Add(*(v**i for i in range(40))) for v in x[:2])
    rest = sympy.prod(sympy.Add(*(v**i for i in range(40))) for v in x[2:])
    result = dpsym.prove(
        1 / (wide * other * rest + 1), 1 / (1 + rest * (wide * other).expand()), memory=0.5
    )
    assert (result.verdict, "memory" in result.reason) == ("undecided", True)


def test_jobs_start_that_many_workers():
    seen = set()
    results = dpsym.verify(CLAIMS, jobs=2, progress=lambda *_: seen.update(children()))
    assert [(r.id, r.verdict) for r in results] == [(name, "proved") for name in CLAIMS]
    assert (len(seen), children()) == (2, [])


def assert_works_on(executor):
    assert [r.verdict for r in dpsym.verify(CLAIMS, executor=executor)] == ["proved"] * 4
    assert dpsym.prove(dpsym.t, dpsym.t**2, executor=executor).verdict == "refuted"
    with pytest.raises(dpsym.InputError, match="from 1 to 3"):
        dpsym.prove("m(9) == 1", executor=executor)
    assert dpsym.prove(SLOW, executor=executor, timeout=1).verdict == "undecided"
    assert wait_until(lambda: not children())


def test_threads():
    with ThreadPoolExecutor(2) as executor:
        assert_works_on(executor)


def test_processes_under_spawn():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as executor:
        assert_works_on(executor)


def test_a_dask_cluster():
    from distributed import Client

    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    with Client(host="127.0.0.1", **options) as client:
        assert_works_on(client.get_executor())


def test_progress_shows_only_on_a_terminal():
    command = [*DPSYM, "verify", "heine", "pfaffian"]
    assert subprocess.run(command, capture_output=True).stderr == b"2 proved\n"
    screen, terminal = pty.openpty()
    environment = {"TERM": "xterm", "PATH": os.environ["PATH"]}
    command = [*DPSYM, "solve", "--x", "0", "--m", "1", "--t", "0:1:100000000"]
    with subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=terminal, env=environment
    ) as child:
        os.close(terminal)
        try:
            while b"solving" not in os.read(screen, 65536):  # It raises if the child ends first.
                assert child.poll() is None
        finally:
            child.kill()
