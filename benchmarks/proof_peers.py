"""The same statements, given to general systems as a user would give them."""

import subprocess
from itertools import combinations

import sympy
from flint import fmpz_mpoly_ctx

import dpsym
from dpsym.theory.identities import EXTRA_VARIABLES, identity_sides


def sympy_odes(n: int) -> bool:
    s = dpsym.Spectrum.symbolic(n)
    order = range(n, 0, -1)
    e = [s.U(k) / s.V(k - 1) for k in order]
    m = [(s.U(k) * s.V(k - 1)) ** 2 / (s.W(k) * s.W(k - 1)) for k in order]

    def ddt(f: sympy.Expr) -> sympy.Expr:
        return sum(f.diff(b) * b / value for value, b in zip(s.eigenvalues, s.residues))

    residuals = []
    for k in range(n):
        left = sum(m[j] * e[j] / e[k] for j in range(k))
        right = sum(m[j] * e[k] / e[j] for j in range(k + 1, n))
        residuals += [ddt(e[k]) / e[k] - left - m[k] - right, ddt(m[k]) - 2 * m[k] * (left - right)]
    return all(sympy.simplify(residual) == 0 for residual in residuals)


def _singular_sum(n: int, k: int, power: int) -> str:
    terms = (
        "*".join(
            [f"b{i}*l{i}^{power}" for i in subset]
            + [f"(l{i}-l{j})^2/(l{i}+l{j})" for i, j in combinations(subset, 2)]
        )
        for subset in combinations(range(1, n + 1), k)
    )
    return "1" if k == 0 else "+".join(terms) or "0"


def singular_odes(n: int) -> bool:
    """In Singular's field of rational functions. Peakons are numbered from the right."""
    peakons = range(1, n + 1)
    lines = [f"ring r = (0, {', '.join(f'l{i}, b{i}' for i in peakons)}), (z), dp;"]
    for k in range(n + 2):
        lines += [f"number {name}{k} = {_singular_sum(n, k, p)};" for p, name in enumerate("UV")]
    lines.append("number W0 = 1;")
    for k in peakons:
        lines += [
            f"number W{k} = U{k}*V{k} - U{k + 1}*V{k - 1};",
            f"number e{k} = U{k}/V{k - 1};",
            f"number m{k} = (U{k}*V{k - 1})^2/(W{k}*W{k - 1});",
        ]
    for k in peakons:
        left = "+".join(["0", *(f"m{j}*e{j}/e{k}" for j in peakons if j > k)])
        right = "+".join(["0", *(f"m{j}*e{k}/e{j}" for j in peakons if j < k)])
        de, dm = ("+".join(f"diff({f}{k}, b{i})*b{i}/l{i}" for i in peakons) for f in "em")
        lines.append(f"({de})/e{k} - ({left}) - m{k} - ({right});")
        lines.append(f"({dm}) - 2*m{k}*(({left}) - ({right}));")
    script = "\n".join([*lines, "quit;"])
    done = subprocess.run(["Singular", "-q"], input=script, capture_output=True, text=True)
    if done.returncode:
        raise MemoryError
    return done.stdout.split() == ["0"] * (2 * n)


def flint_identity(name: str, k: int) -> bool:
    context = fmpz_mpoly_ctx.get(("x", 2 * k + EXTRA_VARIABLES[name]))
    lhs, rhs = identity_sides(name, context.gens())
    return bool(lhs == rhs)


def sympy_determinants(n: int) -> bool:
    """D_k alone, for every k."""
    mu = dpsym.Measure.symbolic(n)
    return all(
        sympy.simplify(sympy.Matrix(k, k, mu.delta).det(method="berkowitz") - mu.u(k) ** 2 / 2**k)
        == 0
        for k in range(1, n + 1)
    )


def sympy_quadratic(n: int) -> bool:
    s = dpsym.Spectrum.symbolic(n).at(dpsym.t)

    def hirota(i: int, j: int) -> sympy.Expr:
        return s.U(i).diff(dpsym.t) * s.V(j) - s.U(i) * s.V(j).diff(dpsym.t)

    return bool(sympy.simplify(hirota(3, 3) - hirota(4, 2)) == 0)
