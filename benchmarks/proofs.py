"""Proofs, beside sympy.simplify, Singular and plain expansion in FLINT."""

import shutil
import subprocess
import sys
from collections.abc import Callable
from functools import partial

from benchmarks import proof_peers as peers
from benchmarks.harness import Timing, heading, measure, ratio, row
from dpsym import prove, verify

QUADRATIC = "ddt(U(3))*V(3) - U(3)*ddt(V(3)) == ddt(U(4))*V(2) - U(4)*ddt(V(2))"


def proved(work: Callable[[], bool]) -> Timing:
    timing = measure(work)
    assert timing.failure or timing.value is True, "the statement was not proved"
    return timing


def claims(names: str | list[str], n: int, equation: str = "dp") -> Timing:
    return proved(lambda: all(verify(names, n, equation=equation)))


def command(line: str) -> Timing:
    arguments = [sys.executable, "-m", "dpsym", *line.split()]
    return proved(lambda: subprocess.run(arguments, capture_output=True).returncode == 0)


def report(work: str, ours: Timing, peer: str = "", run: Callable[[], bool] | None = None) -> None:
    theirs = proved(run) if run else None
    compared = (f"{peer}: {theirs}", ratio(theirs, ours)) if theirs else ("", "")
    row(work, ours, f"{ours.megabytes:.0f} MB", *compared)


def main() -> None:
    if not shutil.which("Singular"):
        sys.exit("the proof benchmarks need Singular; on Debian, `apt-get install singular`")
    heading("Proofs", ["Work", "dpsym", "Memory", "Peer", "Times faster"])
    for line in ("verify", "verify --all-n", "verify -n 4", "verify -n 100"):
        report(f"`dpsym {line}`", command(line))
    for n in (3, 4):
        ours = claims("peakon-ode", n)
        report(f"`peakon-ode`, n={n}", ours, "Singular", partial(peers.singular_odes, n))
    report("`peakon-ode`, n=3", claims("peakon-ode", 3), "SymPy", partial(peers.sympy_odes, 3))
    report("`peakon-ode`, all n", proved(lambda: all(verify("peakon-ode", all_n=True))))
    report("(B.1), k=4", claims("identity-b1", 4), "FLINT", partial(peers.flint_identity, "B.1", 4))
    report("D_k, n=3", claims("determinant-d", 3), "SymPy", partial(peers.sympy_determinants, 3))
    quadratic = proved(lambda: bool(prove(QUADRATIC, n=6)))
    report("H(U_3, V_3) = H(U_4, V_2), n=6", quadratic, "SymPy", partial(peers.sympy_quadratic, 6))
    report("`dpsym formula 8 --format latex`", command("formula 8 --format latex"))
