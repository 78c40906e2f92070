"""From the end coefficients of the approximants back to the string."""

from collections.abc import Callable
from typing import NamedTuple

from dpsym.algebra.generic import Element, product, total
from dpsym.proof.obligations import Equal, Obligation, Uses
from dpsym.theory.strings import String, peel_string
from dpsym.theory.sums import Sums, U, V, W

# The Hankel determinant with a given shift and size.
Minors = Callable[[int, int], Element]


class Ends(NamedTuple):
    """q_0 and (-1)^(k-1) q_(k-1), which (4.41) calls the sum of the lengths and Omega_k."""

    tail: Element
    omega: Element


def tail_and_omega_of(string: String, k: int) -> Ends:
    """(4.3)."""
    first = string.n + 1 - k
    lengths, masses = string.lengths[first:], string.masses[first:]
    pairs = (g * l**2 / 2 for g, l in zip(masses, lengths[1:]))
    return Ends(total(lengths), product([lengths[0], *pairs]))


def tail_and_omega(tilde: Sums, k: int) -> Ends:
    """(4.40), for the sums over all atoms of the measure."""
    return Ends(2 * tilde(V, k - 1) / tilde(U, k), 2 * tilde(U, k - 1) / tilde(U, k))


def recovered(previous_tail: Element, here: Ends, following: Ends) -> list[Element]:
    """The length and the mass at k', from k - 1, k and k + 1."""
    length = here.tail - previous_tail
    return [length, 2 * following.omega / ((following.tail - here.tail) * length * here.omega)]


def length_and_mass(tilde: Sums, k: int) -> list[Element]:
    """(4.42), in its form with tildes."""
    return [
        2 * tilde(W, k - 1) / tilde(U, k - 1) / tilde(U, k),
        tilde(U, k) ** 4 / tilde(W, k - 1) / tilde(W, k) / 2,
    ]


def inverse_on_both_sides(objects: str) -> list[Obligation]:
    """For a spectral map that is known to have rational formulas as a left inverse."""
    return [
        Uses(
            "the inverse function theorem",
            f"simple zeros depend smoothly on the {objects}, and a smooth map between open sets of "
            "dimension $2n$ that has a smooth left inverse has an open image",
        ),
        Uses(
            "the identity theorem for rational functions",
            r"the claim is an identity of rational functions of $\lambda$ and $b$ that holds on "
            r"that "
            "image, so it holds wherever its denominators are not $0$",
        ),
    ]


def hankel_recovery(minor: Minors, k: int) -> list[Element]:
    """The sum of the lengths from k' on, l_k' and g_k', for the ordinary string."""
    return [
        minor(2, k - 1) / minor(0, k),
        minor(1, k - 1) ** 2 / minor(0, k - 1) / minor(0, k),
        minor(0, k) ** 2 / minor(1, k - 1) / minor(1, k),
    ]


def peeled(string: String) -> Obligation:
    found = peel_string(string.end, string.n)
    return Equal(
        r"Euclid's algorithm on $\Phi(1)$ gives the string too",
        [found.lengths, found.masses],
        [string.lengths, string.masses],
    )
