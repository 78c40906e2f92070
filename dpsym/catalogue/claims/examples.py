"""The formulas that the paper prints for one, two and three peakons."""

from collections.abc import Iterator

from dpsym.algebra.polynomial import Z
from dpsym.catalogue.registry import claim
from dpsym.proof.claim import Case
from dpsym.proof.obligations import Equal, Notation, Obligation
from dpsym.theory.equations import DP
from dpsym.theory.motion import closed_form
from dpsym.theory.sums import ExplicitSums, Sums, U, V, W
from dpsym.theory.waves import constant_of_motion, wave_by_product

_PAIRS = ((0, 1), (0, 2), (1, 2))


def _built(f: Sums, n: int) -> list[list[object]]:
    """exp(x) and m, left to right."""
    return [[site.position, DP.speed(site)] for site in closed_form(DP, f, n)]


@claim(
    "two-peakons",
    "(2.6), (2.7), Remark 2.1",
    "The printed one- and two-peakon solutions",
    r"For $n = 1$ and $n = 2$, (2.49) is (2.6) and (2.7), and the substitution of Remark 2.1 gives "
    r"each position as a sum of two exponentials.",
    scope="n=1,2",
)
def two_peakons(case: Case) -> Iterator[Obligation]:
    l1, l2, b1, b2 = case.symbols("lambda_1 lambda_2 b_1 b_2")
    yield Equal("(2.6)", _built(ExplicitSums([l1], [b1]), 1), [[b1, b1**2 / (l1 * b1**2)]])
    w, v = l1 * b1**2 + l2 * b2**2 + 4 * l1 * l2 / (l1 + l2) * b1 * b2, l1 * b1 + l2 * b2
    first = [(l1 - l2) ** 2 / (l1 + l2) * b1 * b2 / v, v**2 / (l1 * l2 * w)]
    yield Equal(
        "(2.7)", _built(ExplicitSums([l1, l2], [b1, b2]), 2), [first, [b1 + b2, (b1 + b2) ** 2 / w]]
    )
    yield Notation(
        r"Let $c_k = 1/\lambda_k$ and $E_k = e^{c_k t}$, and let $r^2$ be the constant $\Gamma$ of "
        "Remark 2.1"
    )
    c1, c2, root, e1, e2 = case.symbols("c_1 c_2 r E_1 E_2")
    p, scale = c1 + c2, 2 * (c1 - c2) * root
    f = ExplicitSums(
        [1 / c1, 1 / c2], [root / (2 * (c1 - c2)) * e1, 2 * c2 * p / ((c1 - c2) * root) * e2]
    )
    left, right = closed_form(DP, f, 2)
    expected = [(root**2 / e2 + 4 * c1 * p / e1) / scale, (root**2 * e1 + 4 * c2 * p * e2) / scale]
    yield Equal(
        r"$e^{-x_1}$ and $e^{x_2}$",
        [1 / left.position, right.position],
        expected,
    )


@claim(
    "wave-examples",
    "Example 2.7, Example 2.11",
    "The printed A, B, C and constants of motion",
    r"The matrix product gives the polynomials of Example 2.7, and (2.30) the constants of "
    r"Example 2.11.",
    scope="n=1,2,3",
)
def wave_examples(case: Case) -> Iterator[Obligation]:
    e, m = case.symbols("X_1 X_2 X_3"), case.symbols("m_1 m_2 m_3")
    one, two, three = (wave_by_product(DP, [*map(DP.site, e[:n], m)]) for n in (1, 2, 3))
    s12, s13, s23 = (m[i] * m[j] * (1 - e[i] / e[j]) ** 2 for i, j in _PAIRS)
    yield Equal(
        "$(A_1, B_1, C_1)$", one, [1 - Z * m[0], Z * (2 * m[0] * e[0]), Z * (-m[0] * e[0] ** 2)]
    )
    a = 1 - Z * (m[0] + m[1]) + Z * Z * s12
    b = Z * (2 * (m[0] * e[0] + m[1] * e[1])) - Z * Z * (2 * s12 * e[1])
    c = Z * Z * (s12 * e[1] ** 2) - Z * (m[0] * e[0] ** 2 + m[1] * e[1] ** 2)
    yield Equal("$(A_2, B_2, C_2)$", two, [a, b, c])
    constants = [m[0] + m[1] + m[2], s12 + s13 + s23, s12 * s23 / m[1]]
    yield Equal(
        "$A_3$", three[0], 1 - Z * constants[0] + Z * Z * constants[1] - Z * Z * Z * constants[2]
    )
    yield Equal(
        "$M_1$, $M_2$ and $M_3$", [constant_of_motion(e, m, p) for p in (1, 2, 3)], constants
    )


@claim(
    "three-peakons",
    "Example 2.24, (2.50)",
    "The printed three-peakon solution",
    r"For $n = 3$, (2.49) is (2.50), with $U_k$, $V_k$ and $W_k$ as they are written out there.",
    scope="n=3",
)
def three_peakons(case: Case) -> Iterator[Obligation]:
    x, b = case.symbols("lambda_1 lambda_2 lambda_3"), case.symbols("b_1 b_2 b_3")
    f = ExplicitSums(x, b)
    psi = {(i, j): (x[i] - x[j]) ** 2 / (x[i] + x[j]) for i, j in _PAIRS}
    u1, v1 = sum(b), sum(value * weight for value, weight in zip(x, b))
    u2 = sum(psi[i, j] * b[i] * b[j] for i, j in _PAIRS)
    v2 = sum(psi[i, j] * x[i] * x[j] * b[i] * b[j] for i, j in _PAIRS)
    u3 = psi[0, 1] * psi[0, 2] * psi[1, 2] * b[0] * b[1] * b[2]
    v3 = u3 * x[0] * x[1] * x[2]
    w1 = sum(value * weight**2 for value, weight in zip(x, b))
    w1 += sum(4 * x[i] * x[j] / (x[i] + x[j]) * b[i] * b[j] for i, j in _PAIRS)
    common = (
        4
        * x[0]
        * x[1]
        * x[2]
        * b[0]
        * b[1]
        * b[2]
        / ((x[0] + x[1]) * (x[0] + x[2]) * (x[1] + x[2]))
    )
    w2 = sum(psi[i, j] ** 2 * x[i] * x[j] * (b[i] * b[j]) ** 2 for i, j in _PAIRS)
    w2 += common * sum((x[i] - x[i - 1]) ** 2 * (x[i] - x[i - 2]) ** 2 * b[i] for i in range(3))
    yield Equal(
        "$U_k$ and $V_k$", [[f(U, k), f(V, k)] for k in (1, 2, 3)], [[u1, v1], [u2, v2], [u3, v3]]
    )
    yield Equal("$W_1$ and $W_2$", [f(W, 1), f(W, 2)], [w1, w2])
    printed = [
        [u3 / v2, u3 * v2**2 / (v3 * w2)],
        [u2 / v1, u2**2 * v1**2 / (w2 * w1)],
        [u1, u1**2 / w1],
    ]
    yield Equal("(2.50)", _built(f, 3), printed)
