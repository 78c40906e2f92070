"""Appendix A: the ordinary string and its Stieltjes continued fraction."""

from collections.abc import Iterator
from functools import partial

from dpsym.algebra.generic import (
    Element,
    Vector,
    apply,
    determinant,
    multiply,
    product,
    solve,
    symbols,
    total,
    transpose,
)
from dpsym.catalogue.arguments.recovery import Minors, hankel_recovery, peeled
from dpsym.catalogue.arguments.transfer import (
    built_by_steps,
    degrees_along,
    first_state,
    generic_matrix,
    generic_vector,
    leading_step,
    lengths_add_at_zero,
    weyl_at_zero,
)
from dpsym.catalogue.assumptions import POSITIVE_STRING
from dpsym.catalogue.claims.weyl_functions import spectrum_by_steps, spectrum_by_stieltjes
from dpsym.catalogue.registry import claim
from dpsym.proof.all_n.orders import Order
from dpsym.proof.claim import Case
from dpsym.proof.obligations import BY_INDUCTION, By, Equal, Obligation, Positive, Tied, Uses
from dpsym.theory.strings import (
    ORDINARY,
    String,
    continued_fraction,
    hankel_determinant,
    jump,
    propagator,
)


def _fraction_step(case: Case) -> Iterator[Obligation]:
    phi, slope, length, g, z = case.symbols("q p l g z")
    moved, jumped = (
        apply(m, [phi, slope]) for m in (propagator(ORDINARY, length), jump(ORDINARY, g, z))
    )
    start = first_state(ORDINARY, length)
    yield built_by_steps(case, ORDINARY)
    yield Equal("$R_0$", start[1] / start[0], continued_fraction([length]))
    yield Equal(
        "$G_k$ puts the term $z g_k$ in front of the fraction, and $L_k$ the term $l_k$",
        [jumped[0] / jumped[1], moved[1] / moved[0]],
        [continued_fraction([z * g, phi / slope]), continued_fraction([length, slope / phi])],
    )
    yield BY_INDUCTION


@claim(
    "stieltjes-fraction",
    "(A.2), (A.3), (A.5), (A.6)",
    "The Weyl function of the ordinary string is a continued fraction",
    r"$W(z) = 1/(l_n + 1/(z g_n + \dots + 1/l_0))$. Its tails are $R_{2k} = \phi_y/\phi$ at "
    r"$y_{k+1}-$, and $R_{2k-1} = \phi/\phi_y$ at $y_k+$.",
    assumes=POSITIVE_STRING,
    largest=3,
    general=_fraction_step,
)
def stieltjes_fraction(case: Case) -> Iterator[Obligation]:
    string, (z,) = case.string(ORDINARY), case.symbols("z")
    terms = string.continued_fraction_terms(z)
    for k in range(case.n + 1):
        phi, slope = string.before(k + 1)
        yield Equal(f"$R_{2 * k}$", continued_fraction(terms[-2 * k - 1 :]), slope(z) / phi(z))
        if k:
            phi, slope = string.after(k)
            yield Equal(f"$R_{2 * k - 1}$", continued_fraction(terms[-2 * k :]), phi(z) / slope(z))


def _convergents_by_steps(case: Case) -> Iterator[Obligation]:
    a, (length, g, z, tail) = generic_matrix(case, "a", ORDINARY), case.symbols("l g z R")
    moved, jumped = multiply(a, propagator(ORDINARY, length)), multiply(a, jump(ORDINARY, g, z))

    def with_tail(matrix: list[list[Element]], vector: Vector) -> Element:
        bottom, top = apply(matrix, vector)
        return top / bottom

    yield Equal(
        "With a tail $R$ after its $j$ terms, the fraction is "
        "$(P_j + R P_{j-1})/(Q_j + R Q_{j-1})$: "
        "a further factor moves one term out of the tail",
        [with_tail(moved, [tail, 1]), with_tail(jumped, [1, tail])],
        [with_tail(a, [1, 1 / (length + tail)]), with_tail(a, [1 / (z * g + tail), 1])],
    )
    yield Equal(
        "The determinant stays $1$", [*map(determinant, (moved, jumped))], [determinant(a)] * 2
    )
    yield lengths_add_at_zero(case, ORDINARY)
    yield Equal("$(Q_1, P_1)$", first_state(ORDINARY, length), [length, 1])
    by_jump = transpose(jump(ORDINARY, g, z))
    by_both = multiply(transpose(propagator(ORDINARY, length)), by_jump)
    row = generic_vector(case, "c", ORDINARY)
    yield leading_step(
        case,
        "$G L$ raises the degree of a row by one, and multiplies its last leading coefficient by "
        "$g$ and by $g l$",
        by_both,
        row,
        [g * row[1], g * length * row[1]],
    )
    yield from degrees_along(case, ORDINARY)
    yield from _errors_of_convergents(case)


def _errors_of_convergents(case: Case) -> Iterator[Obligation]:
    a, rest = generic_matrix(case, "a", ORDINARY), generic_vector(case, "p", ORDINARY)
    phi, slope = apply(a, rest)
    numerators = [(slope * q - phi * p) / determinant(a) for q, p in transpose(a)]
    yield Equal(
        r"With $\Phi(1) = a^{(j)} v$, the error's numerator is $v_2$ for even $j$, and $-v_1$ for "
        r"odd",
        numerators,
        [rest[1], -rest[0]],
    )
    # K is z^(k-1) and N is z^(k'), so that K N is z^n. That entry of v has degree k' - 1.
    growing = z, power, remaining = case.symbols("z K N")
    for j, numerator, size, bound in (
        ("2k", numerators[0], z * power, (z * power) ** -2),
        ("2k - 1", numerators[1], power, z * (z * power) ** -2),
    ):
        error = numerator * remaining / z / (power * remaining) / size
        yield Order(f"The error for $j = {j}$ is $O(z^{{-j}})$", [error], bound, growing)


@claim(
    "convergents",
    "(A.4), Appendix A",
    "The convergents are Pade approximants",
    r"The entries of $a^{(j)}$ give the convergents $P_j / Q_j = W + O(z^{-j})$, of degree "
    r"$\lfloor j/2 \rfloor$, and the leading coefficient of $Q_j$ is the product of the first $j$ "
    r"of $l_n, g_n, l_{n-1}, \dots$ At $z = 0$, $(P_j, Q_j)$ is $(0, 1)$ for even $j$, and "
    r"$(1, \sum_{i \ge k'} l_i)$ for $j = 2k - 1$.",
    assumes=POSITIVE_STRING,
    largest=3,
    general=_convergents_by_steps,
)
def convergents(case: Case) -> Iterator[Obligation]:
    string, (z,), n = case.string(ORDINARY), case.symbols("z"), case.n
    (phi, slope), terms = string.end, string.continued_fraction_terms(z)
    for j in range(1, 2 * n + 2):
        (p, q), degree = string.convergent(j), j // 2
        yield Equal(f"$P_{j}/Q_{j}$", p(z) / q(z), continued_fraction(terms[:j]))
        yield Equal("The leading term of $Q_j$", q[degree] * z**degree, product(terms[:j]))
        yield Equal("The values at $0$", [p[0], q[0]], [1, total(terms[:j:2])] if j % 2 else [0, 1])
        excess = [p.right_shift(degree + 1), q.right_shift(degree + 1)]
        error = (slope * q - phi * p).right_shift(n + degree - j + 1)
        yield Equal("Higher powers in $P_j$, $Q_j$ and the error's numerator", [*excess, error], 0)
        yield Positive(r"The leading coefficients of $P_j$ and $\phi(1; z)$", [p[degree], phi[n]])


def _spectrum_for_every_n(case: Case) -> Iterator[Obligation]:
    yield from spectrum_by_steps(case, ORDINARY)
    yield from weyl_at_zero(case, ORDINARY)


@claim(
    "ordinary-spectrum",
    "(A.1), (A.7), (A.8)",
    "The ordinary string has simple negative eigenvalues",
    r"For positive masses, $W(z)/z = \sum_{k=0}^n a_k / (z - \lambda_k)$ with distinct negative "
    r"$\lambda_k$ and positive $a_k$, but for $\lambda_0 = 0$. There $a_0$ is $1$ over the total "
    r"length, which is $1/2$ on $(-1, 1)$.",
    assumes=POSITIVE_STRING,
    largest=3,
    general=_spectrum_for_every_n,
)
def ordinary_spectrum(case: Case) -> Iterator[Obligation]:
    yield from spectrum_by_stieltjes(case.string(ORDINARY))


def _moments(string: String) -> list[Element]:
    """A_0, ..., A_2n of (A.7)."""
    return [c * (-1) ** j for j, c in enumerate(string.weyl_series(1, 2 * string.n + 1))]


def _hankel_rows(moments: Vector, k: int, width: int) -> list[Vector]:
    return [moments[a : a + width] for a in range(k)]


def _by_cramer(case: Case) -> Iterator[Obligation]:
    yield By(
        "ordinary-spectrum", r"$W = \sum_j A_j (-z)^{-j}$, for $n + 1$ atoms of positive weight"
    )
    yield By("heine", r"so $\Delta^0_k > 0$ for $k \le n + 1$, and $\Delta^1_k > 0$ for $k \le n$")
    yield By("convergents", "$W Q_j - P_j = O(z^{-k})$ for $j = 2k - 1$ and $j = 2k$")
    yield Uses(
        None,
        r"So $W Q_j - P_j$ has no term in $z^{-a}$ for $0 \le a < k$: the coefficients of "
        r"$Q_j(-z)$ solve $\sum_b A_{a+b} q_b = 0$, but for the value $P_j(0)$ at $a = 0$",
    )
    string = case.at(2).string(ORDINARY)
    columns = [(string.convergent(j)[1].reflected(), j) for j in range(1, 6)]
    yield Tied(
        "the convergents solve those systems",
        [[j % 2, *[0] * ((j - 1) // 2)] for _, j in columns],
        [
            apply(
                _hankel_rows(_moments(string), (j + 1) // 2, j // 2 + 1),
                q.coefficients[: j // 2 + 1],
            )
            for q, j in columns
        ],
    )
    yield Uses(
        "Cramer's rule",
        r"$Q_{2k-1}(0) = \Delta^2_{k-1}/\Delta^0_k$, and the leading coefficients of $Q_{2k-1}$ "
        r"and $Q_{2k}$ are $\Delta^1_{k-1}/\Delta^0_k$ and $\Delta^0_k/\Delta^1_k$",
    )
    free, one = symbols(case.ring, "A", 6, 0), case.ring.one
    for k in (2, 3):
        odd = solve(_hankel_rows(free, k, k), [one, *[0 * one] * (k - 1)])
        even = solve(_hankel_rows(free[1:], k, k), [-moment for moment in free[:k]])
        yield Tied(
            f"those are the minors for $k = {k}$",
            [odd[0], odd[-1] * (-1) ** (k - 1), even[-1] * (-1) ** k],
            _ends_by_minors(partial(hankel_determinant, free), k),
        )

    def named(shift: int, k: int) -> Element:
        return case.ring.symbol(f"H{shift}_{k}")

    # In these names, the index 2 stands for a generic k.
    (*_, earlier), (tail, odd_lead, even_lead) = (_ends_by_minors(named, k) for k in (1, 2))
    yield Equal(
        "A length or a mass is the ratio of two successive leading coefficients",
        [tail, odd_lead / earlier, even_lead / odd_lead],
        hankel_recovery(named, 2),
    )


def _ends_by_minors(minor: Minors, k: int) -> list[Element]:
    """Q_(2k-1)(0), and the leading coefficients of Q_(2k-1) and Q_2k."""
    return [minor(2, k - 1) / minor(0, k), minor(1, k - 1) / minor(0, k), minor(0, k) / minor(1, k)]


@claim(
    "ordinary-inverse",
    "Appendix A, (A.7)",
    "The ordinary string from Hankel determinants",
    r"With $\Delta^i_k = \det[A_{i+a+b}]_{a,b<k}$ and $k' = n + 1 - k$, "
    r"$l_{k'} = (\Delta^1_{k-1})^2 / (\Delta^0_{k-1} \Delta^0_k)$, "
    r"$g_{k'} = (\Delta^0_k)^2 / (\Delta^1_{k-1} \Delta^1_k)$ and "
    r"$\sum_{i \ge k'} l_i = \Delta^2_{k-1} / \Delta^0_k$, for $k = 1, \dots, n$. The lengths "
    r"also have $k = n + 1$.",
    assumes=POSITIVE_STRING,
    largest=3,
    general=_by_cramer,
)
def ordinary_inverse(case: Case) -> Iterator[Obligation]:
    string = case.string(ORDINARY)
    moments, lengths = _moments(string), string.lengths[::-1]

    def minor(shift: int, k: int) -> Element:
        return case.ring.one * hankel_determinant(moments, shift, k)

    for k, mass in enumerate(string.masses[::-1], 1):
        expected = [total(lengths[:k]), lengths[k - 1], mass]
        yield Equal(f"The three formulas at $k = {k}$", hankel_recovery(minor, k), expected)
    last = case.n + 1
    yield Equal(
        "The total length and $l_0$, at $k = n + 1$",
        [
            minor(2, case.n) / minor(0, last),
            minor(1, case.n) ** 2 / minor(0, case.n) / minor(0, last),
        ],
        [total(lengths), lengths[-1]],
    )
    yield peeled(string)
