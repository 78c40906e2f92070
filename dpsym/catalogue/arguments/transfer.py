"""One generic step along a string, which the proofs for every n share."""

from collections.abc import Iterator

from dpsym.algebra.generic import (
    Element,
    Rows,
    Vector,
    apply,
    determinant,
    dot,
    identity_matrix,
    multiply,
    symbols,
    transpose,
)
from dpsym.algebra.polynomial import Polynomial, Z
from dpsym.proof.all_n.interlacing import Interlacing
from dpsym.proof.all_n.orders import Order
from dpsym.proof.claim import Case
from dpsym.proof.obligations import BY_INDUCTION, Equal, Obligation, Positive, Tied
from dpsym.theory.strings import CUBIC, ORDINARY, J, String, jump, propagator

# The size at which a description is compared with the builders.
TIED_AT = 2


def from_coefficients(order: int, y: Element) -> Rows:
    """The matrix that takes (A, B, C) to Phi(y), by (3.7), or (A, B) by Remark 3.2."""
    if order == ORDINARY:
        return [[1 + y, 1 - y], [1, -1]]
    return [[(1 + y) ** 2 / 2, (1 - y**2) / 2, (1 - y) ** 2 / 2], [1 + y, -y, y - 1], [1, -1, 1]]


def signed(order: int, z: Element) -> Element:
    """The string's z for that of the peakons: Appendix A has the opposite sign."""
    return z if order == CUBIC else -z


def weyl_form(first: Vector, second: Vector) -> Element:
    return dot(first, apply(J, second))


def generic_vector(case: Case, stem: str, order: int = CUBIC) -> list[Element]:
    return symbols(case.ring, stem, order)


def generic_matrix(case: Case, stem: str, order: int = CUBIC) -> list[list[Element]]:
    return [symbols(case.ring, stem, order, 10 * row + 1) for row in range(1, order + 1)]


def reflected(matrix: Rows) -> list[list[Polynomial]]:
    """The matrix at -z."""
    return [[Polynomial.of(entry).reflected() for entry in row] for row in matrix]


def cofactor_matrix(a: Rows) -> list[list[Element]]:
    def minor(i: int, j: int) -> Element:
        return determinant([[*row[:j], *row[j + 1 :]] for row in (*a[:i], *a[i + 1 :])])

    return [[minor(i, j) * (-1) ** (i + j) for j in range(len(a))] for i in range(len(a))]


def first_state(order: int, length: Element) -> list[Element]:
    """Phi(y_1-)."""
    return transpose(propagator(order, length))[-1]


def forward_step(order: int, mass: Element, length: Element, z: Element) -> Rows:
    """L_k G_k, which takes Phi(y_k-) to Phi(y_(k+1)-)."""
    return multiply(propagator(order, length), jump(order, mass, z))


def undone(string: String, end: Vector, z: Element) -> list[Element]:
    """Phi(-1), given Phi(1)."""
    state = apply(propagator(string.order, -string.lengths[-1]), end)
    for mass, length in zip(string.masses[::-1], string.lengths[-2::-1]):
        state = apply(forward_step(string.order, -mass, -length, z), state)
    return state


def built_by_steps(case: Case, order: int = CUBIC) -> Obligation:
    string = case.at(TIED_AT).string(order)
    states, factors = (
        [first_state(order, string.lengths[0])],
        [propagator(order, string.lengths[0])],
    )
    for mass, length in zip(string.masses, string.lengths[1:]):
        states.append(apply(forward_step(order, mass, length, Z), states[-1]))
        factors = [propagator(order, length), jump(order, mass, Z), *factors]
    return Tied(
        r"$\Phi$ and the partial products $a^{(j)}$ are made of these steps",
        [states, [multiply(identity_matrix(order), *factors[:j]) for j in range(len(factors) + 1)]],
        [
            [*map(string.before, range(1, TIED_AT + 1)), string.end],
            [*map(string.partial_product, range(len(factors) + 1))],
        ],
    )


def leading_step(case: Case, label: str, step: Rows, old: Vector, new: Vector) -> Obligation:
    """The step takes `old` + O(1/z) to z (`new` + O(1/z))."""
    (z,) = case.symbols("z")
    vector = [lead + rest / z for lead, rest in zip(old, generic_vector(case, "r", len(old)))]
    errors = [value - z * lead for value, lead in zip(apply(step, vector), new, strict=True)]
    return Order(label, errors, 1, [z])


def degrees_along(case: Case, order: int) -> Iterator[Obligation]:
    """The exact degrees of Phi(y_k-) and Phi(y_k+), when no mass or length is 0."""
    length, following, g, z = case.symbols("l_0 l_1 g z")
    shape, next_shape = ([l**2 / 2, l, 1][-order:] for l in (length, following))
    factor = -signed(order, g * shape[0])
    yield built_by_steps(case, order)
    yield Equal(r"$\Phi(y_1-)$", first_state(order, length), shape)
    yield Positive(
        "Its entries, and up to sign the factor that a mass gives the leading coefficients",
        [shape, g * shape[0]],
    )
    state = generic_vector(case, "p", order)
    yield Equal(
        r"$G_k$ changes only the last entry of $\Phi$",
        apply(jump(order, g, z), state)[:-1],
        state[:-1],
    )
    yield leading_step(
        case,
        r"$G_k$ raises the degree of the last entry of $\Phi$ by one",
        jump(order, g, z),
        shape,
        [0] * (order - 1) + [factor],
    )
    yield leading_step(
        case,
        r"$L_k G_k$ raises every degree by one, and the leading coefficients are again a nonzero "
        r"multiple of the last column of $L_k$",
        forward_step(order, g, following, z),
        shape,
        [factor * entry for entry in next_shape],
    )
    yield BY_INDUCTION


def interlacing_from(case: Case, start: Vector) -> Obligation:
    """Positive masses and lengths after this Phi(y_1-). The ordinary string is taken at -z."""
    order, (g, length) = len(start), case.symbols("g l")
    return Interlacing(
        "Each mass adds one simple eigenvalue, and the residues stay positive",
        start,
        forward_step(order, g, length, signed(order, Z)),
        [J] if order == CUBIC else [],
    )


def lengths_add_at_zero(case: Case, order: int) -> Obligation:
    first, second, g = case.symbols("l_0 l_1 g")
    return Equal(
        "At $z = 0$ the masses do nothing, and the lengths add",
        multiply(forward_step(order, g, second, 0 * g), propagator(order, first)),
        propagator(order, first + second),
    )


def weyl_at_zero(case: Case, order: int) -> Iterator[Obligation]:
    (length,) = case.symbols("l")
    phi, slope, *_ = first_state(order, length)
    yield lengths_add_at_zero(case, order)
    yield Equal(
        f"So $W(0)$ is ${order - 1}$ over the total length", slope / phi, (order - 1) / length
    )
