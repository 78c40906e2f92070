"""Section 3.3: the Green function, and the string as an oscillatory kernel."""

from collections.abc import Iterator

from dpsym.algebra.generic import (
    Element,
    Rows,
    all_minors,
    apply,
    determinant,
    dot,
    multiply,
    total,
)
from dpsym.algebra.polynomial import Polynomial
from dpsym.catalogue.arguments.transfer import (
    TIED_AT,
    cofactor_matrix,
    first_state,
    generic_matrix,
    generic_vector,
    lengths_add_at_zero,
)
from dpsym.catalogue.registry import claim
from dpsym.proof.claim import Case
from dpsym.proof.obligations import (
    BY_INDUCTION,
    By,
    Equal,
    Notation,
    Obligation,
    Positive,
    Tied,
    Uses,
)
from dpsym.theory.strings import CUBIC, J, String, green_branches, jump

INSIDE = ("-1 < y_1 < ... < y_n < 1",)


def _kernel(string: String) -> Rows:
    y = string.positions
    return [[-green_branches(a, b)[i > j] for j, b in enumerate(y)] for i, a in enumerate(y)]


@claim(
    "green-function",
    "(3.20)",
    "The Green function",
    r"$G(y, s)$ of (3.20) solves $G_{yyy} = \delta(y - s)$ with "
    r"$G(-1, s) = G_y(-1, s) = G(1, s) = 0$.",
    assumes=(),
)
def green_function(case: Case) -> Iterator[Obligation]:
    ring, (y, s) = case.ring, case.symbols("y s")
    left, right = green_branches(y, s)
    slope = ring.derivative(left, {y: 1})
    ends = [
        ring.substitute(f, y, end * ring.one) for f, end in ((left, -1), (slope, -1), (right, 1))
    ]
    yield Equal("The boundary conditions", ends, 0)
    yield Equal("$G_{yyy}$ for $y < s$", ring.derivative(ring.derivative(slope, {y: 1}), {y: 1}), 0)
    yield Equal("The branches differ by a unit jump in $G_{yy}$", right - left, (y - s) ** 2 / 2)


@claim(
    "krein-wronskians",
    "Lemma 3.13, Theorem 3.12",
    "The kernel is oscillatory, by Krein's criterion",
    r"The quadratics $1 - y$, $-(1 - y)^2$ and $(1 + y)^2$ meet the boundary conditions of Krein's "
    r"theorem and have positive Wronskians on $(-1, 1)$. So $K = -G$, which is positive there, is "
    r"oscillatory. Krein's theorem itself, Theorem 3.12, is used and not proved.",
    assumes=(),
)
def krein_wronskians(case: Case) -> Iterator[Obligation]:
    (w, gap), one = case.symbols("w v"), case.ring.one
    yield By("green-function", "$G$ is the Green function, with one condition at $y = 1$")
    rows = [[Polynomial([1, -1]), Polynomial([-1, 2, -1]), Polynomial([1, 2, 1])]]
    for _ in range(2):
        rows.append([p.derivative() for p in rows[-1]])
    yield Equal(
        "The boundary conditions",
        [rows[0][0](one), rows[0][1](one), rows[0][2](-one), rows[1][2](-one)],
        0,
    )
    y, further = ((value - 1) / (value + 1) for value in (w, w + gap))
    yield Positive(
        "The Wronskians at $y = (w - 1)/(w + 1)$, where $w > 0$",
        [determinant([[p(y) for p in row[:k]] for row in rows[:k]]) for k in (1, 2, 3)],
    )
    yield Positive(
        "$K$ above, on and below the diagonal",
        [-green_branches(y, further)[0], -green_branches(y, y)[0], -green_branches(further, y)[1]],
    )
    yield Uses("Krein's theorem", "$-G$ is oscillatory")


def _oscillatory_by_krein(case: Case) -> Iterator[Obligation]:
    yield By("krein-wronskians", "the matrix is positive and oscillatory at any ordered points")
    yield Uses(None, "So its minors are nonnegative, and a power of it has a positive determinant")


@claim(
    "oscillatory-kernel",
    "Lemma 3.13, Theorem 3.8, Corollary 3.9, Theorem 3.11",
    "The kernel's matrix at any n points is oscillatory",
    r"For all $y_1 < \dots < y_n$ in $(-1, 1)$, the matrix $[K(y_i, y_j)]$ has nonnegative minors, "
    r"a positive determinant and positive entries, and so is oscillatory. That is the hypothesis "
    r"of the classical results 3.8, 3.9 and 3.11, which are not proved here.",
    assumes=INSIDE,
    largest=3,
    general=_oscillatory_by_krein,
)
def oscillatory_kernel(case: Case) -> Iterator[Obligation]:
    kernel = _kernel(case.ordered_string())
    yield Positive("All minors", list(all_minors(kernel)), or_zero=True)
    yield Positive("The determinant and the entries", [determinant(kernel), kernel])
    yield Uses("the Gantmacher-Krein criterion", "such a matrix has a totally positive power")


def _volterra_kernel(y: Element, s: Element) -> Element:
    return (y - s) ** 2 / 2


def _by_volterra(string: String, z: Element) -> list[Element]:
    """phi at each mass and at 1, each from the values before it."""
    values: list[Element] = []
    for y in [*string.positions, z**0]:
        masses = zip(string.positions, string.masses, values)
        pull = total(_volterra_kernel(y, s) * g * phi for s, g, phi in masses)
        values.append(_volterra_kernel(y, -1) - z * pull)
    return values


def _rank_one_update(case: Case) -> Iterator[Obligation]:
    state, (y, s, g, z) = generic_vector(case, "p"), case.symbols("y s g z")
    added = [new - old for new, old in zip(apply(jump(CUBIC, g, z), state), state)]
    yield Equal(r"A mass adds $-z g \phi$ times $(0, 0, 1)$", added, [0, 0, -z * g * state[0]])
    yield lengths_add_at_zero(case, CUBIC)
    yield Equal(
        r"From $s$, that vector gives $\phi = (y - s)^2/2$",
        first_state(CUBIC, y - s)[0],
        _volterra_kernel(y, s),
    )
    yield BY_INDUCTION
    string = case.at(TIED_AT).unit_string()
    yield Tied(
        r"$\phi(y) = u(y) - z \sum_{y_j < y} g_j \phi(y_j) (y - y_j)^2/2$, with $u = (1 + y)^2/2$",
        _by_volterra(string, z),
        [string.before(k)[0](z) for k in range(1, TIED_AT + 2)],
    )
    yield Notation(
        r"Let $v_j = z g_j (1 - y_j)^2/4$, and write that equation at the masses as $T \phi = u$, "
        r"with the unit lower triangular $T_{ij} = z g_j (y_i - y_j)^2/2$ for $j < i$"
    )
    u, v = _volterra_kernel(y, -1), z * g * (1 - s) ** 2 / 4
    yield Equal(
        r"$I - z [K(y_i, y_j) g_j] = T - u v^t$, on or above the diagonal, and below it",
        [z * g * branch for branch in green_branches(y, s)],
        [-u * v, z * g * _volterra_kernel(y, s) - u * v],
    )
    yield Equal(
        r"Term by term, that equation at $y = 1$ is $\phi(1)/2 = 1 - v^t \phi$",
        [_volterra_kernel(case.ring.one, -1) / 2, z * g * _volterra_kernel(1, s) / 2],
        [1, v],
    )
    yield Uses(
        "the matrix determinant lemma",
        r"$T - u v^t$ has the determinant $1 - v^t \phi$, and takes $\phi$ to that multiple of $u$",
    )


@claim(
    "integral-equation",
    "(3.21)",
    "The string as an integral equation",
    r"$\det(I - z [K(y_i, y_j) g_j]) = \phi(1; z)/2$, and "
    r"$\phi(y_i) - z \sum_j K(y_i, y_j) g_j \phi(y_j)$ is $\phi(1; z) (1 + y_i)^2/4$, which "
    r"vanishes at an eigenvalue.",
    assumes=INSIDE,
    largest=3,
    general=_rank_one_update,
)
def integral_equation(case: Case) -> Iterator[Obligation]:
    string, (z,) = case.unit_string(), case.symbols("z")
    rows = [
        [int(i == j) - z * entry * g for j, (entry, g) in enumerate(zip(row, string.masses))]
        for i, row in enumerate(_kernel(string))
    ]
    end = string.end[0](z)
    yield Equal("The determinant", determinant(rows), end / 2)
    values = [string.before(k)[0](z) for k in case.indices]
    yield Equal(
        "The equation at the masses",
        [dot(row, values) for row in rows],
        [end * (1 + y) ** 2 / 4 for y in case.numbered("y")],
    )


def _mirrored_minor(a: Rows) -> Element:
    """The start is (0, p, q), and the first two entries must vanish at the end."""
    return determinant([row[1:] for row in a[:2]])


def _mirrored_by_the_inverse(case: Case) -> Iterator[Obligation]:
    a = generic_matrix(case, "a")
    yield By("partial-inverse", "the cofactors of $a = L_n G_n \\cdots L_0$ are $J a(-z) J$")
    yield Equal(
        "The characteristic polynomial is the cofactor of $a_{31}$",
        _mirrored_minor(a),
        cofactor_matrix(a)[2][0],
    )
    yield Equal(
        r"That entry of $J a J$ is $\phi(1)$", multiply(J, a, J)[2][0], apply(a, [0, 0, 1])[0]
    )


@claim(
    "mirrored-string",
    "Theorem 3.15, in its proof",
    "The mirrored problem has the opposite eigenvalues",
    r"The problem with $\phi(-1) = \phi(1) = \phi_y(1) = 0$ has the characteristic polynomial "
    r"$\phi(1; -z)$.",
    assumes=(),
    largest=3,
    general=_mirrored_by_the_inverse,
)
def mirrored_string(case: Case) -> Iterator[Obligation]:
    string = case.string()
    whole = string.partial_product(2 * case.n + 1)
    yield Equal("The characteristic polynomial", _mirrored_minor(whole), string.end[0].reflected())
