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


# A fraction is a pair of polynomials in lowest terms. This is several hundred times faster than
# Singular's own field of rational functions, which does not finish n = 3 in a minute.
_FRACTIONS = """
proc q(poly a, poly b) { poly g = gcd(a, b); return(ideal(a/g, b/g)); }
proc add(ideal f, ideal g) {
  poly c = gcd(f[2], g[2]); return(q(f[1]*(g[2]/c) + g[1]*(f[2]/c), f[2]*(g[2]/c)));
}
proc mul(ideal f, ideal g) {
  ideal a = q(f[1], g[2]); ideal b = q(g[1], f[2]); return(ideal(a[1]*b[1], a[2]*b[2]));
}
proc times(int c, ideal f) { return(ideal(c*f[1], f[2])); }
proc rate(ideal f) { return(add(q(ddt(f[1]), L*f[1]), q(-ddt(f[2]), L*f[2]))); }
ideal left; ideal right; poly W0 = U0*V0;
"""


def _cleared_sum(peakons: range, k: int, power: int) -> str:
    """U_k or V_k, times Gamma of all the eigenvalues."""
    terms = (
        [f"b{i}*l{i}^{power}" for i in subset]
        + [
            f"(l{i}-l{j})^2" if i in subset and j in subset else f"(l{i}+l{j})"
            for i, j in combinations(peakons, 2)
        ]
        for subset in combinations(peakons, k)
    )
    return "+".join(map("*".join, terms)) or "0"


def singular_odes(n: int) -> bool:
    """Peakons are numbered from the right."""
    peakons = range(1, n + 1)
    derivative = "+".join(f"diff(f, b{i})*b{i}*(L/l{i})" for i in peakons)
    lines = [
        f"ring r = 0, ({', '.join(f'l{i}, b{i}' for i in peakons)}), dp;",
        f"poly L = {'*'.join(f'l{i}' for i in peakons)};",
        f"proc ddt(poly f) {{ return({derivative}); }}",
    ]
    for k in range(n + 2):
        lines += [f"poly {name}{k} = {_cleared_sum(peakons, k, p)};" for p, name in enumerate("UV")]
    lines.append(_FRACTIONS)
    for k in peakons:
        lines += [
            f"poly W{k} = U{k}*V{k} - U{k + 1}*V{k - 1};",
            f"ideal e{k} = q(U{k}, V{k - 1}); ideal i{k} = ideal(e{k}[2], e{k}[1]);",
            f"ideal m{k} = mul(q(U{k}^2, W{k}), q(V{k - 1}^2, W{k - 1}));",
        ]
    for k in peakons:
        lines += [
            "left = ideal(0, 1); right = left;",
            *(f"left = add(left, mul(m{j}, e{j}));" for j in peakons if j > k),
            *(f"right = add(right, mul(m{j}, i{j}));" for j in peakons if j < k),
            f"left = mul(left, i{k}); right = mul(right, e{k});",
            f"add(add(add(left, m{k}), right), times(-1, rate(e{k})))[1];",
            f"add(times(2, add(right, times(-1, left))), rate(m{k}))[1];",
        ]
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
