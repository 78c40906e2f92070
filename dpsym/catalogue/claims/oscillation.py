"""Section 3.3: the Green function, and the string as an oscillatory kernel."""

from collections.abc import Iterator

from dpsym.algebra.generic import Element, Rows, all_minors, determinant, total
from dpsym.algebra.polynomial import Polynomial
from dpsym.catalogue.registry import claim
from dpsym.proof.claim import Case
from dpsym.proof.obligations import Equal, Obligation, Positive, Uses
from dpsym.theory.strings import CUBIC, String, green_branches


def _kernel(string: String) -> Rows:
    y = string.positions
    return [[-green_branches(a, b)[i > j] for j, b in enumerate(y)] for i, a in enumerate(y)]


@claim(
    "green-function",
    "(3.20)",
    "The Green function",
    r"$G(y, s)$ of (3.20) solves $G_{yyy} = \delta(y - s)$ with "
    r"$G(-1, s) = G_y(-1, s) = G(1, s) = 0$.",
)
def green_function(case: Case) -> Iterator[Obligation]:
    ring, (y, s) = case.ring, case.symbols("y s")
    left, right = green_branches(y, s)
    slope = ring.derivative(left, {y: 1})
    ends = [
        ring.substitute(f, y, end * ring.one) for f, end in ((left, -1), (slope, -1), (right, 1))
    ]
    yield Equal("the boundary conditions", ends, 0)
    yield Equal("G_yyy away from s", ring.derivative(ring.derivative(slope, {y: 1}), {y: 1}), 0)
    yield Equal("the branches differ by a unit jump in G_yy", right - left, (y - s) ** 2 / 2)


@claim(
    "krein-wronskians",
    "Lemma 3.13, Theorem 3.12",
    "The kernel is oscillatory, by Krein's criterion",
    r"The functions $1 - y$, $-(1 - y)^2$ and $(1 + y)^2$ meet the boundary conditions of Krein's "
    r"theorem and have positive Wronskians on $(-1, 1)$. So $K = -G$ is oscillatory.",
)
def krein_wronskians(case: Case) -> Iterator[Obligation]:
    (w,), one = case.symbols("w"), case.ring.one
    rows = [[Polynomial([1, -1]), Polynomial([-1, 2, -1]), Polynomial([1, 2, 1])]]
    for _ in range(2):
        rows.append([p.derivative() for p in rows[-1]])
    yield Equal(
        "the boundary conditions",
        [rows[0][0](one), rows[0][1](one), rows[0][2](-one), rows[1][2](-one)],
        0,
    )
    y = (w - 1) / (w + 1)
    yield Positive(
        "the Wronskians",
        [determinant([[p(y) for p in row[:k]] for row in rows[:k]]) for k in (1, 2, 3)],
    )
    yield Uses("Krein's theorem", "the kernel is oscillatory")


@claim(
    "oscillatory-kernel",
    "Lemma 3.13, Theorem 3.8, Corollary 3.9, Theorem 3.11",
    "The kernel's matrix at any n points is oscillatory",
    r"For all $y_1 < \dots < y_n$ in $(-1, 1)$, the matrix $[K(y_i, y_j)]$ has nonnegative minors, "
    r"a positive determinant and positive entries.",
    largest=7,
)
def oscillatory_kernel(case: Case) -> Iterator[Obligation]:
    kernel = _kernel(case.ordered_string())
    yield Positive("all minors", list(all_minors(kernel)), or_zero=True)
    yield Positive("the determinant and the entries", [determinant(kernel), kernel])
    yield Uses("the Gantmacher-Krein criterion", "such a matrix has a totally positive power")


@claim(
    "integral-equation",
    "(3.21)",
    "The string as an integral equation",
    r"$\det(I - z [K(y_i, y_j) g_j]) = \phi(1; z)/2$, and "
    r"$\phi(y_i) - z \sum_j K(y_i, y_j) g_j \phi(y_j)$ is $\phi(1; z) (1 + y_i)^2/4$, which "
    r"vanishes at an eigenvalue.",
    largest=8,
)
def integral_equation(case: Case) -> Iterator[Obligation]:
    string, (z,) = case.unit_string(), case.symbols("z")
    rows = [
        [int(i == j) - z * entry * g for j, (entry, g) in enumerate(zip(row, string.masses))]
        for i, row in enumerate(_kernel(string))
    ]
    end = string.end[0](z)
    yield Equal("the determinant", determinant(rows), end / 2)
    values: list[Element] = [string.before(k)[0](z) for k in case.indices]
    residuals = [total(a * v for a, v in zip(row, values)) for row in rows]
    yield Equal(
        "the equation at the masses", residuals, [end * (1 + y) ** 2 / 4 for y in string.positions]
    )


@claim(
    "mirrored-string",
    "Theorem 3.15, in its proof",
    "The mirrored problem has the opposite eigenvalues",
    r"The problem with $\phi(-1) = \phi(1) = \phi_y(1) = 0$ has the characteristic polynomial "
    r"$\phi(1; -z)$.",
    largest=7,
)
def mirrored_string(case: Case) -> Iterator[Obligation]:
    string = case.string(CUBIC)
    whole = string.partial_product(2 * case.n + 1)
    yield Equal("the minor", determinant([row[1:] for row in whole[:2]]), string.end[0].reflected())
