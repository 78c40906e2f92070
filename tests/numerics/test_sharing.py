"""One object in several threads and processes, and under any settings."""

import copy
import multiprocessing
import pickle
import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import flint
import numpy as np
import pytest

import dpsym
from dpsym import Peakons, Spectrum
from dpsym.algebra.balls import precision
from dpsym.algebra.caching import cached_property
from tests.tools import ROOT

COLLISION = 3.36277112630763


@pytest.fixture
def hasty_threads():
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(usual)


@pytest.mark.usefixtures("hasty_threads")
def test_threads_share_one_search():
    for _ in range(5):
        f = Peakons([-5, 5], [2, -1]).lambdify()
        with ThreadPoolExecutor(4) as pool:
            found = [pool.submit(f.collision) for _ in range(4)]
        assert [task.result() for task in found] == [(COLLISION, (1, 2))] * 4


@pytest.mark.usefixtures("hasty_threads")
@pytest.mark.parametrize("masses", [[3, 2, 1], [-1, 2, 1]])
@pytest.mark.parametrize("digits", [None, 25])
def test_threads_get_what_one_thread_gets(masses, digits):
    def work(f, time):
        return [*f(time)[1], f.u(1, time), f.characteristics(0.5, time), f.asymptotes()]

    times = [0.5, 2000, 7, 1e6, 0.5, 30]
    shared, alone = (Peakons([0, 1, 3], masses).lambdify(digits) for _ in range(2))
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(work, [shared] * len(times), times))
    assert found == [work(alone, time) for time in times]


class Busy:
    """Stays in the middle of a computation until it is released."""

    def __init__(self, release):
        self.entered, self.release = threading.Event(), release

    @cached_property
    def value(self):
        with precision(999):
            self.entered.set()
            self.release.wait()


def work_in_child(f, bits):
    released = threading.Event()
    released.set()
    assert Busy(released).value is None
    assert f.collision()[0] == COLLISION
    assert flint.ctx.prec == bits


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_fork_while_another_thread_computes():
    f, busy = Peakons([-5, 5], [2, -1]).lambdify(), Busy(threading.Event())
    child = multiprocessing.get_context("fork").Process(
        target=work_in_child, args=(f, flint.ctx.prec)
    )
    thread = threading.Thread(target=lambda: busy.value)
    thread.start()
    busy.entered.wait()
    child.start()
    busy.release.set()
    thread.join()
    child.join(60)
    child.kill()
    assert child.exitcode == 0


SOURCES = [
    Peakons([0, 1], [2, 1]),
    Peakons([0, 1, 3], [-1, 2, 1], "ch"),
    Peakons([0, 1, 3], [3, 2, 1]).spectrum(),
    Spectrum([1, 2], [1, "1/3"], "novikov"),
    Spectrum([1, 2], [1, 3]).solution(),
]


@pytest.mark.parametrize("source", SOURCES, ids=lambda source: type(source).__name__)
@pytest.mark.parametrize("digits", [None, 20])
def test_pickles_and_copies_after_use(source, digits):
    f = source.lambdify(digits=digits)
    expected = f.u(1, [0.5, 2]).tolist()
    for copied in (
        pickle.loads(pickle.dumps(f)),
        copy.deepcopy(f),
        pickle.loads(pickle.dumps(source)).lambdify(digits=digits),
    ):
        assert copied.u(1, [0.5, 2]).tolist() == expected


def test_a_process_pool():
    f = Peakons([0, 1], [2, 1]).lambdify()
    with ProcessPoolExecutor(1) as pool:
        assert np.array_equal(list(pool.map(f, [1, 2])), [f(1), f(2)])
        assert pool.submit(f.u, 0, 1).result() == f.u(0, 1)


@pytest.mark.parametrize("n", [1, 3, 40])
def test_numpy_settings_do_not_matter(n):
    def work():
        f = Peakons(np.arange(n), np.linspace(2, 1, n)).lambdify()
        places, times = np.float32([0.1, 900]), [[1e-320], [1e4]]
        return [part.tolist() for part in (*f(times), f.u(places, times), f.u_x(places, times))]

    expected = work()
    with np.errstate(all="raise"), np.printoptions(legacy="1.13"):
        assert work() == expected
        assert Peakons([np.float64(1 / 3)], [1]).x == Peakons([1 / 3], [1]).x
        assert np.geterr()["under"] == "raise"


def test_a_result_beyond_all_memory_is_refused_at_once():
    with pytest.raises(dpsym.LimitError, match="GB of memory"):
        Peakons(range(1000), [1] * 1000).evolve(np.zeros(10**6), digits=10_000)


def test_lack_of_memory_is_a_limit():
    program = (
        "import resource, numpy, dpsym\n"
        "f = dpsym.Peakons(range(30), [1] * 30).lambdify()\n"
        "resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))\n"
        "f(numpy.linspace(0, 1, 5_000_000))"
    )
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, cwd=ROOT)
    assert "LimitError" in run.stderr.splitlines()[-1]
    assert "fewer times" in run.stderr
