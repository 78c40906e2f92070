"""Proofs, beside sympy.simplify, Singular and plain expansion in FLINT."""

import shutil
import subprocess
import sys
from collections.abc import Callable
from functools import partial

from benchmarks import proof_peers as peers
from benchmarks.harness import Timing, heading, judged, measure, ratio, row
from dpsym import prove, verify

QUADRATIC = "ddt(U(3))*V(3) - U(3)*ddt(V(3)) == ddt(U(4))*V(2) - U(4)*ddt(V(2))"
IDENTITIES = ["identity-b1", "identity-b2", "identity-b3", "identity-w"]
DETERMINANTS = ["determinant-d", "determinant-dp", "determinant-dpp"]


def proved(work: Callable[[], bool]) -> Timing:
    timing = measure(work)
    assert timing.failure or timing.value is True, "the statement was not proved"
    return timing


def claims(names: str | list[str], n: int, equation: str = "dp") -> Timing:
    return proved(lambda: all(verify(names, n, equation=equation)))


def command(line: str) -> Timing:
    arguments = [sys.executable, "-m", "dpsym", *line.split()]
    return proved(lambda: subprocess.run(arguments, capture_output=True).returncode == 0)


def report(
    work: str,
    ours: Timing,
    seconds: float | None,
    peer: str = "",
    run: Callable[[], bool] | None = None,
) -> None:
    theirs = proved(run) if run else None
    target = judged(f"{seconds} s", not ours.failure and ours.seconds <= seconds) if seconds else ""
    compared = (f"{peer}: {theirs}", ratio(theirs, ours)) if theirs else ("", "")
    row(work, ours, f"{ours.megabytes:.0f} MB", *compared, target)


def main() -> None:
    if not shutil.which("Singular"):
        sys.exit("the proof benchmarks need Singular; on Debian, `apt-get install singular`")
    heading("Proofs", ["Work", "dpsym", "Memory", "Peer", "Times faster", "Target"])
    report("`dpsym verify`", command("verify"), 20)
    report("`dpsym verify --all-n`", command("verify --all-n"), 60)
    three, singular = claims("peakon-ode", 3), proved(partial(peers.singular_odes, 3))
    target = judged("10 times", singular.seconds >= 10 * three.seconds)
    cells = f"{three.megabytes:.0f} MB", f"Singular: {singular}", ratio(singular, three), target
    row("`peakon-ode`, n=3", three, *cells)
    report("`peakon-ode`, n=3", three, None, "SymPy", partial(peers.sympy_odes, 3))
    report(
        "`peakon-ode`, n=4",
        claims("peakon-ode", 4),
        30,
        "Singular",
        partial(peers.singular_odes, 4),
    )
    for equation in ("ch", "novikov"):
        report(f"`peakon-ode`, n=4, {equation}", claims("peakon-ode", 4, equation), 30)
    report("`peakon-ode`, n=6", claims("peakon-ode", 6), 45)
    report("`peakon-ode`, n=7", claims("peakon-ode", 7), None)
    report("`peakon-ode`, all n", proved(lambda: all(verify("peakon-ode", all_n=True))), None)
    report(
        "(B.1), k=4",
        claims("identity-b1", 4),
        None,
        "FLINT",
        partial(peers.flint_identity, "B.1", 4),
    )
    report("(B.1)-(B.3) and (2.47), k=6", claims(IDENTITIES, 6), 10)
    report(
        "D_k, n=3", claims("determinant-d", 3), None, "SymPy", partial(peers.sympy_determinants, 3)
    )
    report("the three determinants, n=5", claims(DETERMINANTS, 5), 30)
    quadratic = proved(lambda: bool(prove(QUADRATIC, n=6)))
    report(
        "H(U_3, V_3) = H(U_4, V_2), n=6", quadratic, 5, "SymPy", partial(peers.sympy_quadratic, 6)
    )
    report("`dpsym formula 8 --format latex`", command("formula 8 --format latex"), 5)
