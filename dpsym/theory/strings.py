"""The discrete cubic string (Sections 3 and 4) and the ordinary one (Appendix A).

Both are phi^(order) = (-1)^order z g phi on (-1, 1), and share their transfer matrices.
"""

from collections.abc import Iterator
from itertools import accumulate, islice, pairwise
from math import factorial

from dpsym.algebra.generic import (
    Element,
    Rows,
    Vector,
    apply,
    determinant,
    identity_matrix,
    multiply,
    solve,
    total,
)
from dpsym.algebra.polynomial import Polynomial, Z, laurent
from dpsym.theory.moments import Moments
from dpsym.theory.sums import Sums, U, V, W

CUBIC, ORDINARY = 3, 2
J = [[0, 0, 1], [0, -1, 0], [1, 0, 0]]


def propagator(order: int, length: Element) -> Rows:
    """L_k of (3.11) and (A.2)."""
    return [
        [length ** (j - i) / factorial(j - i) if j >= i else 0 for j in range(order)]
        for i in range(order)
    ]


def jump(order: int, mass: Element, z: Element) -> Rows:
    """G_k(z) of (3.10), and of (A.2) with the sign that (A.1) requires."""
    matrix = identity_matrix(order)
    matrix[-1][0] = z * ((-1) ** order * mass)
    return matrix


class String:
    """Masses g_1..g_n between the lengths l_0..l_n. Vectors hold polynomials in z."""

    def __init__(self, order: int, lengths: Vector, masses: Vector) -> None:
        self.order = order
        self.lengths = lengths
        self.masses = masses
        self.n = len(masses)
        self._states: list[list[Polynomial]] = []

    @classmethod
    def at(cls, order: int, positions: Vector, masses: Vector) -> "String":
        return cls(order, [right - left for left, right in pairwise([-1, *positions, 1])], masses)

    @classmethod
    def of_peakons(cls, order: int, exp_x: Vector, masses: Vector) -> "String":
        return cls.at(order, *zip(*(liouville(order, *pair) for pair in zip(exp_x, masses))))

    @classmethod
    def of_spectrum(cls, f: Sums, n: int) -> "String":
        """The cubic string (4.42)."""
        y, g = ([at(f, k) for k in range(n, 0, -1)] for at in (string_position, string_mass))
        return cls.at(CUBIC, y, g)

    @property
    def positions(self) -> list[Element]:
        return list(accumulate(self.lengths[:-1], initial=-1))[1:]

    def factors(self) -> Iterator[Rows]:
        """L_0, G_1, L_1, ..., G_n, L_n."""
        yield propagator(self.order, self.lengths[0])
        for mass, length in zip(self.masses, self.lengths[1:]):
            yield jump(self.order, mass, Z)
            yield propagator(self.order, length)

    def _state(self, steps: int) -> list[Polynomial]:
        if not self._states:
            state = [Polynomial([int(i == self.order - 1)]) for i in range(self.order)]
            self._states = [state]
            for factor in self.factors():
                state = [
                    total(s * e for e, s in zip(row, state) if not _is_blank(e)) for row in factor
                ]
                self._states.append(state)
        return self._states[steps]

    def before(self, k: int) -> list[Polynomial]:
        """Phi(y_k-), for k = 1..n+1."""
        return self._state(2 * k - 1)

    def after(self, k: int) -> list[Polynomial]:
        """Phi(y_k+), for k = 0..n."""
        return self._state(2 * k)

    @property
    def end(self) -> list[Polynomial]:
        """Phi(1)."""
        return self.before(self.n + 1)

    def partial_product(self, j: int) -> list[list[Polynomial]]:
        """a^(j) = L_n G_n L_{n-1} ..., with j factors."""
        factors = islice(reversed(list(self.factors())), j)
        rows = multiply(identity_matrix(self.order), *factors)
        return [[Polynomial.of(entry) for entry in row] for row in rows]

    def approximants(self, k: int) -> list[Polynomial]:
        """(Q, P, P-hat): the second column of a^(2k)."""
        return [row[1] for row in self.partial_product(2 * k - 1)]

    def convergent(self, j: int) -> tuple[Polynomial, Polynomial]:
        """(P_j, Q_j) of the ordinary string, (A.4)."""
        top, bottom = self.partial_product(j)
        return bottom[j % 2], top[j % 2]

    def weyl_series(self, row: int, count: int) -> list[Element]:
        """The coefficients of 1, 1/z, ... in W (row 1) or Z (row 2)."""
        return laurent(self.end[row], self.end[0], self.n, count)

    def moments(self, count: int) -> Moments:
        return Moments(self.weyl_series(1, count), self.weyl_series(2, count))

    def continued_fraction_terms(self, z: Element) -> list[Element]:
        """l_n, z g_n, l_{n-1}, ..., l_0."""
        terms = [self.lengths[0]]
        for mass, length in zip(self.masses, self.lengths[1:]):
            terms += [z * mass, length]
        return terms[::-1]


def _is_blank(entry: Element) -> bool:
    return isinstance(entry, int) and entry == 0


def continued_fraction(terms: Vector) -> Element:
    """1/(terms[0] + 1/(terms[1] + ...)), as in (A.5)."""
    value: Element = 0
    for term in reversed(terms):
        value = (term + value) ** -1
    return value


def peel_string(end: list[Polynomial], n: int) -> String:
    """The string with this Phi(1), up to a constant factor: Euclid's algorithm from the right."""
    order = len(end)
    lengths, masses = [], []
    for degree in range(n, -1, -1):
        lengths.append(end[-2][degree] / end[-1][degree])
        end = apply(propagator(order, -lengths[-1]), end)
        if degree:
            masses.append((-1) ** order * end[-1][degree] / end[0][degree - 1])
            end = [entry.truncate(degree) for entry in apply(jump(order, -masses[-1], Z), end)]
    return String(order, lengths[::-1], masses[::-1])


def second_derivative(value: Polynomial, slope: Polynomial, n: int) -> Polynomial:
    """phi_yy from phi and phi_y at y = 1: the even powers of Lemma 4.7 are linear in it."""
    zero, square, powers = 0 * value[0], slope * slope.reflected(), range(n + 1)
    matrix = [[zero + 2 * (-1) ** j * value[2 * i - j] for j in powers] for i in powers]
    return Polynomial(solve(matrix, [zero + square[2 * i] for i in powers]))


def liouville(order: int, exp_x: Element, mass: Element) -> tuple[Element, Element]:
    """(y, g) of (3.5), or of Remark 3.2 for the ordinary string."""
    y = (exp_x - 1) / (exp_x + 1)
    return y, mass * _stretch(order, y)


def inverse_liouville(order: int, y: Element, g: Element) -> tuple[Element, Element]:
    """(e^x, m), as in (4.44)."""
    return (1 + y) / (1 - y), g / _stretch(order, y)


def _stretch(order: int, y: Element) -> Element:
    return 8 / (1 - y**2) ** 2 if order == CUBIC else 2 / (1 - y**2)


def string_position(f: Sums, k: int) -> Element:
    """y_k' of (4.42)."""
    return (f(U, k) - f(V, k - 1)) / (f(U, k) + f(V, k - 1))


def string_length(f: Sums, k: int) -> Element:
    """l_k' of (4.42)."""
    return 2 * f(W, k - 1) / (f(U, k - 1) + f(V, k - 2)) / (f(U, k) + f(V, k - 1))


def string_mass(f: Sums, k: int) -> Element:
    """g_k' of (4.42)."""
    return (f(U, k) + f(V, k - 1)) ** 4 / f(W, k - 1) / f(W, k) / 2


def green_branches(y: Element, s: Element) -> tuple[Element, Element]:
    """G(y, s) of (3.20), for y <= s and for s <= y."""
    return (
        -((s - 1) ** 2) * (y + 1) ** 2 / 8,
        (s + 1) ** 2 * (y - 1) ** 2 / 8 - (s**2 - 1) * (y**2 - 1) / 4,
    )


def hankel_determinant(moments: Vector, shift: int, k: int) -> Element:
    return determinant([[moments[shift + a + b] for b in range(k)] for a in range(k)])
