"""Bilinear identities for the symmetric functions, and which of them each equation needs.

Indices count from a generic k. F- and F+ are the families with one power of lambda less and more
than F, and H(f, g) = f' g - f g'. Nothing here is trusted: each lemma is proved where it is used.
"""

from dpsym.algebra.generic import Element
from dpsym.proof.all_n.elimination import Bilinear
from dpsym.theory.equations import CH, DP, Equation
from dpsym.theory.pieces import NamedSums, Piece
from dpsym.theory.sums import Family, T, U, V, hankel

Factor = tuple[Family, int]


def _lemma(
    f: NamedSums, lhs: list[tuple[str, Factor, Factor]], rhs: list[tuple[str, Factor, Factor]]
) -> Bilinear:
    """Each term is a sign, with H for a Hirota derivative, and two factors."""

    def value(kind: str, first: Factor, second: Factor) -> Element:
        a, b = f(*first), f(*second)
        term = f.ddt(a) * b - a * f.ddt(b) if "H" in kind else a * b
        return -term if "-" in kind else term

    def text(kind: str, *factors: Factor) -> str:
        a, b = (Piece(*factor, relative=True).tex for factor in factors)
        return f"{kind[0]} " + (f"H({a}, {b})" if "H" in kind else f"{a} {b}")

    label = " = ".join(
        " ".join(text(*term) for term in side).removeprefix("+ ") for side in (lhs, rhs)
    )
    return Bilinear(
        f"${label}$", sum(value(*term) for term in lhs), sum(value(*term) for term in rhs), f
    )


def neighbours(f: NamedSums, family: Family, k: int) -> Bilinear:
    low, high = family.linear(-1), family.linear(1)
    rhs = [("+", (low, k + 1), (high, k)), ("-", (low, k + 2), (high, k - 1))]
    return _lemma(f, [("+H", (family, k + 1), (family, k))], rhs)


def next_neighbours(f: NamedSums, family: Family, k: int) -> Bilinear:
    low, high = family.linear(-1), family.linear(1)
    rhs = [
        ("+", (low, k), (high, k)),
        ("-", (family, k), (family, k)),
        ("-", (low, k + 2), (high, k - 2)),
    ]
    return _lemma(f, [("+H", (family, k + 1), (family, k - 1))], rhs)


def balance(f: NamedSums, family: Family, k: int) -> Bilinear:
    high = family.linear(1)
    return _lemma(f, [("+H", (family, k), (high, k))], [("+H", (family, k + 1), (high, k - 1))])


def jacobi(f: NamedSums, a: int, k: int) -> Bilinear:
    low, middle, high = hankel(a), hankel(a + 1), hankel(a + 2)
    rhs = [("+", (low, k), (high, k)), ("-", (middle, k), (middle, k))]
    return _lemma(f, [("+", (low, k + 1), (high, k - 1))], rhs)


def hankel_level(f: NamedSums, a: int, k: int) -> Bilinear:
    rhs = [("+", (hankel(a - 1), k + 1), (hankel(a + 2), k - 1))]
    return _lemma(f, [("+H", (hankel(a), k), (hankel(a + 1), k))], rhs)


def hankel_step(f: NamedSums, a: int, shift: int, k: int) -> Bilinear:
    rhs = [("+", (hankel(a - 1), k), (hankel(a + shift + 1), k - 1))]
    return _lemma(f, [("+H", (hankel(a), k), (hankel(a + shift), k - 1))], rhs)


def _three_term(f: NamedSums, family: Family, k: int) -> list[Bilinear]:
    return [neighbours(f, family, k), neighbours(f, family, k - 1), next_neighbours(f, family, k)]


def for_peakons(equation: Equation, f: NamedSums) -> list[Bilinear]:
    if equation is DP:
        return [*_three_term(f, U, 0), *_three_term(f, V, -1), balance(f, U, 0), balance(f, U, -1)]
    if equation is CH:
        derivatives = [hankel_level(f, 0, 0), hankel_step(f, 1, 0, 0), hankel_step(f, 1, 1, 0)]
        return [jacobi(f, 1, -1), jacobi(f, -1, 0), jacobi(f, 0, 0), *derivatives]
    return [*_three_term(f, U, 0), balance(f, T, 0), balance(f, U, -1)]


def for_characteristics(equation: Equation, f: NamedSums) -> list[Bilinear]:
    if equation is DP:
        return [neighbours(f, U, 0), neighbours(f, V, -1), balance(f, U, 0)]
    if equation is CH:
        levels = [hankel_level(f, 0, 0), hankel_level(f, 1, 0)]
        return [*levels, hankel_step(f, 0, 1, 1), hankel_step(f, 1, 1, 0), jacobi(f, 0, 0)]
    balances = [balance(f, T, 1), balance(f, T, 0), balance(f, U, 0), balance(f, U, -1)]
    return [*balances, *_three_term(f, U, 0)]
