"""Typed statements, for every n and for twelve peakons, and one of them beside general systems."""

import shutil
import subprocess
import sys
from functools import partial
from unittest.mock import patch

import sympy

import dpsym
from benchmarks import harness
from benchmarks.harness import Timing, heading, measure, measure_after, ratio, row
from dpsym.algebra.field import Field
from dpsym.algebra.generic import product, symbols
from dpsym.theory.sums import ExplicitSums, U, V
from dpsym.theory.weights import GAMMA

MASSES = "sum(m(j), j, 1, n) == sum(1/lambda(j), j, 1, n)"
SECOND_DERIVATIVES = (
    "ddt(T(k))*ddt(V(k)) + ddt(ddt(U(k-1)))*ddt(U(k+1)) == U(k)*ddt(ddt(U(k)))"
    " + ddt(U(k-1))*ddt(ddt(U(k+1))) + ddt(V(k-2))*ddt(T(k+2))"
)
HIROTA = "ddt(U(k))*V(k) - U(k)*ddt(V(k)) == ddt(U(k+1))*V(k-1) - U(k+1)*ddt(V(k-1))"
NAMES = {SECOND_DERIVATIVES: "five products with second derivatives", HIROTA: "the Hirota balance"}
STATEMENTS = [
    "Z(k+1)*W(k-1) + U(k)^4 == Z(k)*W(k)",
    "ddt(W(1))*U(k) == 2*U(1)^2*U(k)",
    "D(k) == Ut(k)^2/2^k",
    "Pf(k) == U(k)",
    "ddt(M(k)) == 0",
    "V(n)*T(n) == U(n)^2",
    SECOND_DERIVATIVES,
    MASSES,
    "A == prod(1 - z/lambda(j), j, 1, n)",
    HIROTA,
]
PEER_SECONDS, REPEATS, COMPARED_SIZE = 20, 1, 5


def proved(text: str, n: int | None) -> Timing:
    timing = measure(lambda: dpsym.prove(text, n=n, all_n=n is None).verdict)
    assert timing.failure or timing.value == "proved", text
    return timing


def masses_written_out(n: int) -> str:
    sides = (" + ".join(f"{stem}{i}" for i in range(1, n + 1)) for stem in ("m", "1/lambda"))
    return " == ".join(sides)


def sympy_masses(n: int) -> bool:
    s = dpsym.Spectrum.symbolic(n)
    masses = ((s.U(k) * s.V(k - 1)) ** 2 / (s.W(k) * s.W(k - 1)) for k in range(1, n + 1))
    return bool(sympy.simplify(sum(masses) - sum(1 / value for value in s.eigenvalues)) == 0)


def singular_script(n: int) -> str:
    """It adds the fractions in lowest terms. U and V are handed over expanded, times Gamma."""
    field = Field()
    f = ExplicitSums(symbols(field, "lambda", n), symbols(field, "b", n))
    gamma = product(f.nodes.inside(GAMMA, range(n)))
    lines = [f"ring r = 0, ({', '.join(f'v{i}' for i in range(2 * n))}), dp;"]
    for k in range(n + 2):
        for family in (U, V):
            cleared = field.convert(f(family, k) * gamma)
            lines.append(f"poly {family.stem}{k} = {cleared.coefficient}*({cleared.numerator()});")
    lines += [
        "poly W0 = U0*V0; poly top = 0; poly bottom = 1; poly g;",
        "proc add(poly a, poly b) { g = gcd(bottom, b); top = top*(b/g) + a*(bottom/g);",
        "  bottom = bottom*(b/g); g = gcd(top, bottom); top = top/g; bottom = bottom/g; }",
    ]
    for k in range(1, n + 1):
        lines.append(f"poly W{k} = U{k}*V{k} - U{k + 1}*V{k - 1};")
        lines.append(f"add((U{k}*V{k - 1})^2, W{k}*W{k - 1});")
    return "\n".join([*lines, *(f"add(-1, v{i});" for i in range(n)), "top;", "quit;"])


def singular(script: str) -> bool:
    done = subprocess.run(["Singular", "-q"], input=script, capture_output=True, text=True)
    if done.returncode:
        raise MemoryError
    return done.stdout.split() == ["0"]


def main() -> None:
    if not shutil.which("Singular"):
        sys.exit("this benchmark needs Singular; on Debian, `apt-get install singular`")
    dpsym.prove("1 == 1")  # The imports are not timed.
    with patch.multiple(harness, SECONDS=PEER_SECONDS, REPEATS=REPEATS):
        heading("Typed statements", ["Statement", "All n", "n=12"])
        for text in STATEMENTS:
            row(NAMES.get(text, f"`{text}`"), proved(text, None), proved(text, 12))
        heading(f"The sum of the masses, n={COMPARED_SIZE}", ["System", "Time", "Times slower"])
        ours = proved(masses_written_out(COMPARED_SIZE), COMPARED_SIZE)
        row("dpsym", ours, "")
        for name, timing in (
            ("SymPy", measure(partial(sympy_masses, COMPARED_SIZE))),
            ("Singular", measure_after(partial(singular_script, COMPARED_SIZE), singular)),
        ):
            assert timing.failure or timing.value is True, name
            row(name, timing, ratio(timing, ours))
