"""Section 4.1: the partial products a(z), and how their columns approximate the Weyl functions."""

from collections.abc import Iterator

from dpsym.algebra.generic import (
    Element,
    Rows,
    Vector,
    apply,
    determinant,
    identity_matrix,
    multiply,
    total,
    transpose,
)
from dpsym.algebra.polynomial import Z
from dpsym.catalogue.arguments.recovery import tail_and_omega_of
from dpsym.catalogue.arguments.transfer import (
    built_by_steps,
    cofactor_matrix,
    generic_matrix,
    generic_vector,
    leading_step,
    lengths_add_at_zero,
    reflected,
    weyl_form,
)
from dpsym.catalogue.assumptions import POSITIVE_STRING
from dpsym.catalogue.registry import claim
from dpsym.proof.all_n.orders import Order
from dpsym.proof.claim import Case
from dpsym.proof.obligations import BY_INDUCTION, By, Equal, Obligation, Positive
from dpsym.theory.strings import CUBIC, J, jump, propagator


def _inverse_by_steps(case: Case) -> Iterator[Obligation]:
    a, (length, g) = generic_matrix(case, "a"), case.symbols("l g")
    factors = [propagator(CUBIC, length), jump(CUBIC, g, Z)]
    longer = [multiply(a, factor) for factor in factors]
    yield built_by_steps(case)
    yield Equal(
        "A further factor $M(z)$ keeps the determinant",
        [*map(determinant, longer)],
        [determinant(a)] * 2,
    )
    yield Equal(
        "It multiplies the cofactors by $J M(-z) J$",
        [*map(cofactor_matrix, longer)],
        [multiply(cofactor_matrix(a), J, reflected(factor), J) for factor in factors],
    )
    yield Equal("$J^2 = I$", multiply(J, J), identity_matrix(CUBIC))
    yield BY_INDUCTION


@claim(
    "partial-inverse",
    "Lemma 4.2, (4.2), Theorem 4.4",
    "The determinant and the inverse of a(z)",
    r"Each $a = a^{(j)}(z)$ has determinant $1$, and its matrix of cofactors is "
    r"$(a^{-1})^t = J a(-z) J$. So its $2 \times 2$ minors have no higher degree than its entries.",
    assumes=(),
    largest=3,
    general=_inverse_by_steps,
)
def partial_inverse(case: Case) -> Iterator[Obligation]:
    for j in range(1, 2 * case.n + 2):
        a = case.string().partial_product(j)
        yield Equal(rf"$\det a^{{({j})}}$", determinant(a), 1)
        yield Equal(
            f"The cofactors of $a^{{({j})}}$", cofactor_matrix(a), multiply(J, reflected(a), J)
        )


def _entries_by_steps(case: Case) -> Iterator[Obligation]:
    row, (length, further, g, z) = generic_vector(case, "a"), case.symbols("l_1 l_0 g z")
    by_jump = transpose(jump(CUBIC, g, z))
    by_both = multiply(transpose(propagator(CUBIC, further)), by_jump)
    shape, next_shape = ([1, l, l**2 / 2] for l in (length, further))
    factor = -g * length**2 / 2
    yield built_by_steps(case)
    yield Equal(
        "The factor $G$ keeps the last two entries of a row", apply(by_jump, row)[1:], row[1:]
    )
    yield Order(
        "The factors $G$ and $G L$ raise the degree of a row by at most one",
        [*apply(by_jump, row), *apply(by_both, row)],
        z,
        [z],
    )
    yield Equal("The first row of $L_n$", propagator(CUBIC, length)[0], shape)
    yield leading_step(
        case, "$G$ raises the degree of $a_{11}$ by one", by_jump, shape, [factor, 0, 0]
    )
    yield leading_step(
        case,
        "$G L$ takes the leading coefficients $(1, l, l^2/2)$ of the first row to $-g l^2/2$ "
        "times those for the next length",
        by_both,
        shape,
        [factor * entry for entry in next_shape],
    )
    yield lengths_add_at_zero(case, CUBIC)
    yield BY_INDUCTION


@claim(
    "partial-products",
    "Lemma 4.2, (4.1), (4.3), (4.4), (4.5), (4.6), (4.7), (4.8)",
    "The entries of a(z)",
    r"$\Phi(1) = a^{(2k)} \Phi(y_{k'}-)$, where $k' = n + 1 - k$. The entries of $a^{(2k-1)}$ have "
    r"degree at most $k - 1$, and $a^{(2k)}$ differs only in its first column, of degree at most "
    r"$k$. The first rows attain these degrees. For $k = 1, \dots, n + 1$, $a_{12}$ has the end "
    r"coefficients (4.3), and (4.4) holds.",
    assumes=POSITIVE_STRING,
    largest=3,
    general=_entries_by_steps,
)
def partial_products(case: Case) -> Iterator[Obligation]:
    string = case.string()
    for k in range(1, case.n + 2):
        odd, (tail, omega) = string.partial_product(2 * k - 1), tail_and_omega_of(string, k)
        yield Equal(
            f"Higher powers in $a^{{({2 * k - 1})}}$",
            [[p.right_shift(k) for p in row] for row in odd],
            0,
        )
        leading = [p.reflected()[k - 1] for p in odd[0]]
        yield Positive("The leading coefficients of its first row, in $-z$", leading)
        yield Equal("The leading coefficient (4.3)", leading[1], omega)
        yield Equal(
            "The value at $0$", [[p[0] for p in row] for row in odd], propagator(CUBIC, tail)
        )
        if k <= case.n:
            a = string.partial_product(2 * k)
            yield Equal(f"(4.1) at $k = {k}$", apply(a, string.before(case.n + 1 - k)), string.end)
            yield Equal("The last two columns", [row[1:] for row in a], [row[1:] for row in odd])
            yield Equal("Higher powers in the first", [row[0].right_shift(k + 1) for row in a], 0)
            yield Positive("The leading coefficient of $a_{11}$, in $-z$", a[0][0].reflected()[k])


def _cross(u: Vector, v: Vector) -> list[Element]:
    """Its last two entries are, up to sign, the numerators of u_i/u_0 - v_i/v_0."""
    return [u[i - 2] * v[i - 1] - u[i - 1] * v[i - 2] for i in range(CUBIC)]


def _orders_by_cofactors(case: Case) -> Iterator[Obligation]:
    a, rest, units = generic_matrix(case, "a"), generic_vector(case, "p"), identity_matrix(CUBIC)
    yield By(
        "partial-products",
        r"$\Phi(1) = a v$, where $v$ is $\Phi$ at $y_{k'}$; $a$ has known degrees",
    )
    yield Equal(
        r"Its value at $0$ is a matrix $L$, so $P(0) = 1$ and $\widehat{P}(0) = 0$",
        transpose(propagator(CUBIC, case.ring.symbol("l")))[1][1:],
        [1, 0],
    )
    yield By("string-degrees", r"$v$ and $\phi(1; z)$ have known degrees too")
    yield Equal(
        r"For a unit vector $e$, the errors' numerators $(a v) \times (a e)$ are the cofactors of "
        r"$a$ "
        r"times $v \times e$",
        [_cross(apply(a, rest), column) for column in transpose(a)],
        [apply(cofactor_matrix(a), _cross(rest, unit)) for unit in units],
    )
    yield By("partial-inverse", "the cofactors are $J a(-z) J$, and $a(-z)^t J a(z) = J$")
    # K is z^(k-1) and N is z^(k'), so that K N is z^n.
    growing = z, power, remaining = case.symbols("z K N")
    before = [entry * remaining / z for entry in rest]
    after = [*before[:2], rest[2] * remaining]
    for label, size, state, unit in (
        ("The second column of $a^{(2k-1)}$ has errors $O(z^{1-k})$", power, after, units[1]),
        ("The first column of $a^{(2k)}$ has errors $O(z^{-k})$", z * power, before, units[0]),
    ):
        numerators = apply(multiply(J, _scaled(a, size), J), _cross(state, unit))
        errors = [numerator / (power * remaining) / size for numerator in numerators]
        yield Order(label, errors, 1 / size, growing)
    (w, big_z), (q, p, p_hat) = case.symbols("W Z"), transpose(a)[1]
    yield Equal(
        r"The left side of the symmetry condition is $\Phi(1; -z)^t J a e / \phi(1; -z)$",
        weyl_form([1, w, big_z], apply(a, units[1])),
        big_z * q - w * p + p_hat,
    )
    yield Order(
        r"So it is $v(-z)^t J e / \phi(1; -z) = O(z^{-k})$",
        [weyl_form(after, units[1]) / (power * remaining)],
        1 / (z * power),
        growing,
    )


def _scaled(matrix: Rows, factor: Element) -> Rows:
    return [[entry * factor for entry in row] for row in matrix]


@claim(
    "approximation",
    "Theorem 4.3, (4.9), Theorem 4.4, (4.11), Definition 4.5, Remark 4.9",
    "The columns of a(z) approximate the Weyl functions",
    r"Let $(Q, P, \widehat{P})$ be the second column of $a^{(2k-1)}$, which $a^{(2k)}$ shares, for "
    r"$k = 1, \dots, n + 1$. Then $W - P/Q$ and $Z - \widehat{P}/Q$ are $O(z^{1-k})$, "
    r"$Z^* Q + W^* P + \widehat{P} = O(z^{-k})$, $P(0) = 1$ and $\widehat{P}(0) = 0$, where "
    r"$W^*(z) = -W(-z)$ and $Z^*(z) = Z(-z)$. The first column of $a^{(2k)}$ approximates to "
    r"$O(z^{-k})$.",
    assumes=POSITIVE_STRING,
    largest=3,
    general=_orders_by_cofactors,
)
def approximation(case: Case) -> Iterator[Obligation]:
    string, n = case.string(), case.n
    end = string.end
    for k in range(1, n + 2):
        second = string.approximants(k)
        columns = [(second, k - 1)]
        columns += [(transpose(string.partial_product(2 * k))[0], k)] if k <= n else []
        yield Positive(
            f"The leading coefficients of the denominators at $k = {k}$, in $-z$",
            [end[0].reflected()[n], *(column[0].reflected()[d] for column, d in columns)],
        )
        errors = [end[i] * c[0] - end[0] * c[i] for c, _ in columns for i in (1, 2)]
        yield Equal(
            "Powers above $z^n$ in the errors' numerators",
            [e.right_shift(n + 1) for e in errors],
            0,
        )
        symmetry = total(p.reflected() * q for p, q in zip(apply(J, end), second))
        yield Equal(
            "Powers above $z^{n-k}$ in the symmetry condition", symmetry.right_shift(n - k + 1), 0
        )
        yield Equal(r"$P(0)$ and $\widehat{P}(0)$", [p[0] for p in second[1:]], [1, 0])
