"""Appendix A: the ordinary string and its Stieltjes continued fraction."""

from collections.abc import Iterator

from dpsym.algebra.generic import Element, apply, product, total
from dpsym.catalogue.claims.spectral_map import STIELTJES, stieltjes_terms
from dpsym.catalogue.claims.wavefunction import BY_INDUCTION
from dpsym.catalogue.registry import claim
from dpsym.proof.claim import Case
from dpsym.proof.obligations import Equal, NonZero, Obligation, Positive
from dpsym.theory.strings import ORDINARY, continued_fraction, hankel_determinant, jump, propagator


def _fraction_step(case: Case) -> Iterator[Obligation]:
    phi, slope, length, g, z = case.symbols("q p l g z")
    moved, jumped = (
        apply(m, [phi, slope]) for m in (propagator(ORDINARY, length), jump(ORDINARY, g, z))
    )
    yield Equal("L_k adds l_k to phi/phi_y", moved[0] / moved[1], length + phi / slope)
    yield Equal("G_k adds z g_k to phi_y/phi", jumped[1] / jumped[0], z * g + slope / phi)
    yield BY_INDUCTION


@claim(
    "stieltjes-fraction",
    "(A.2), (A.3), (A.5), (A.6)",
    "The Weyl function of the ordinary string is a continued fraction",
    r"$W(z) = 1/(l_n + 1/(z g_n + \dots + 1/l_0))$, and its tails are the ratios of $\phi$ and "
    r"$\phi_y$ along the string.",
    largest=6,
    general=_fraction_step,
)
def stieltjes_fraction(case: Case) -> Iterator[Obligation]:
    string, (z,) = case.string(ORDINARY), case.symbols("z")
    terms = string.continued_fraction_terms(z)
    for k in range(case.n + 1):
        phi, slope = string.before(k + 1)
        yield Equal(f"R_{2 * k}", continued_fraction(terms[-2 * k - 1 :]), slope(z) / phi(z))
        if k:
            phi, slope = string.after(k)
            yield Equal(f"R_{2 * k - 1}", continued_fraction(terms[-2 * k :]), phi(z) / slope(z))


@claim(
    "convergents",
    "(A.4), Appendix A",
    "The convergents are Pade approximants",
    r"The entries of $a^{(j)}$ give the convergents $P_j / Q_j = W + O(z^{-j})$, of degree "
    r"$\lfloor j/2 \rfloor$, and the leading coefficient of $Q_j$ is the product of the first $j$ "
    r"of $l_n, g_n, l_{n-1}, \dots$",
    largest=8,
)
def convergents(case: Case) -> Iterator[Obligation]:
    string, (z,), n = case.string(ORDINARY), case.symbols("z"), case.n
    phi, slope = string.end
    for j in range(1, 2 * n + 2):
        p, q = string.convergent(j)
        yield Equal(
            f"P_{j}/Q_{j}", p(z) / q(z), continued_fraction(string.continued_fraction_terms(z)[:j])
        )
        yield Equal(
            "the leading coefficient", q[j // 2], product(string.continued_fraction_terms(1)[:j])
        )
        yield Equal("the values at 0", [p[0]] if j % 2 else [p[0], q[0]], [1] if j % 2 else [0, 1])
        excess = [p.right_shift(j // 2 + 1), q.right_shift(j // 2 + 1)]
        error = (slope * q - phi * p).right_shift(n + j // 2 - j + 1)
        yield Equal("higher powers in P, Q and the error's numerator", [*excess, error], 0)
        yield NonZero("the leading coefficients", [p[j // 2], phi[n]])


@claim(
    "ordinary-spectrum",
    "(A.1), (A.7), (A.8)",
    "The ordinary string has simple negative eigenvalues",
    r"For positive masses, $W(z)/z = \sum_{k=0}^n a_k / (z - \lambda_k)$ with $\lambda_0 = 0$, "
    r"$a_0 = 1/2$, distinct negative $\lambda_k$ and positive $a_k$.",
    largest=4,
)
def ordinary_spectrum(case: Case) -> Iterator[Obligation]:
    string = case.string(ORDINARY)
    phi, slope = string.end
    yield Equal("a_0 is one over the length", slope[0] / phi[0], 1 / total(string.lengths))
    rest = (slope - phi * (slope[0] / phi[0])).right_shift(1)
    yield Positive(
        "the terms of the continued fraction of the rest", stieltjes_terms(rest, phi, case.n)
    )
    yield STIELTJES


@claim(
    "ordinary-inverse",
    "Appendix A, (A.7)",
    "The ordinary string from Hankel determinants",
    r"With $\Delta^i_k = \det[A_{i+a+b}]_{a,b<k}$, "
    r"$l_{k'} = (\Delta^1_{k-1})^2 / (\Delta^0_{k-1} \Delta^0_k)$ and "
    r"$g_{k'} = (\Delta^0_k)^2 / (\Delta^1_{k-1} \Delta^1_k)$.",
    largest=7,
)
def ordinary_inverse(case: Case) -> Iterator[Obligation]:
    string, n = case.string(ORDINARY), case.n
    moments = [(-1) ** j * c for j, c in enumerate(string.weyl_series(1, 2 * n + 1))]
    even: list[Element] = [case.ring.one * hankel_determinant(moments, 0, k) for k in range(n + 2)]
    odd: list[Element] = [case.ring.one * hankel_determinant(moments, 1, k) for k in range(n + 1)]
    yield Equal(
        "the lengths",
        [odd[k] ** 2 / even[k] / even[k + 1] for k in range(n + 1)],
        string.lengths[::-1],
    )
    yield Equal(
        "the masses",
        [even[k] ** 2 / odd[k - 1] / odd[k] for k in case.indices],
        string.masses[::-1],
    )
