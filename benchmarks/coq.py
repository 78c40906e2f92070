"""What Coq's check costs: the library once, and then each identity beside dpsym's own proof."""

import os
import tempfile
import time
from collections.abc import Callable
from functools import partial

import dpsym
from benchmarks.harness import heading, row, significant
from dpsym.coq.installation import find_coq
from dpsym.errors import DpsymError

IDENTITIES = {
    "fixed indices": "ddt(V(1)) == U(1)",
    "bilinear": "ddt(U(k+1))*U(k) - U(k+1)*ddt(U(k)) == T(k+1)*V(k) - T(k+2)*V(k-1)",
    "quartic": "Z(k+1)*W(k-1) + U(k)^4 == Z(k)*W(k)",
    "rational: Novikov's velocity": "ddt(Z(k)/W(k-1)) == 2*(T(k+1) + Z(k)*V(k-1)/W(k-1))^2/U(k)^2",
    "second derivatives, with a multiplier": "ddt(T(k))*ddt(V(k)) + ddt(ddt(U(k-1)))*ddt(U(k+1)) =="
    " U(k)*ddt(ddt(U(k))) + ddt(U(k-1))*ddt(ddt(U(k+1))) + ddt(V(k-2))*ddt(T(k+2))",
}


def _compare(name: str, work: Callable[..., list[dpsym.Result]]) -> None:
    """One run of each, in this process: the harness would stop a first compilation too soon."""
    seconds = []
    for coq in (False, True):
        start = time.perf_counter()
        results = work(all_n=True, coq=coq)
        seconds.append(time.perf_counter() - start)
        assert all(result and bool(result.checked_by) == coq for result in results), results
    row(name, *(f"{significant(each)} s" for each in seconds))


def _prove(statement: str, all_n: bool, coq: bool) -> list[dpsym.Result]:
    return [dpsym.prove(statement, all_n=all_n, coq=coq)]


def main() -> None:
    try:
        version = find_coq().version
    except DpsymError as error:
        print(f"\nNo table for Coq: {error}")
        return
    heading(f"Checks by Coq {version}, for every n", ["Work", "dpsym alone", "With Coq"])
    before = os.environ.copy()
    with tempfile.TemporaryDirectory() as cache:
        os.environ["XDG_CACHE_HOME"] = cache
        try:
            claims = partial(dpsym.verify, ["peakon-ode", "determinant-d"])
            _compare("Corollary 2.23 and (4.30), compiling the whole library", claims)
            _compare("the same, from the cache", claims)
            for name, statement in IDENTITIES.items():
                _compare(name, partial(_prove, statement))
        finally:
            os.environ.clear()
            os.environ.update(before)
