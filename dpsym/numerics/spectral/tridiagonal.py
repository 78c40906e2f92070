"""Eigenvalues of a symmetric tridiagonal matrix at any precision, as guesses with no bound."""

from collections.abc import Sequence

from flint import arb, ctx

from dpsym.algebra.balls import Ball

_MOST_SWEEPS = 60


def _sweep(diagonal: list[Ball], squares: list[Ball], first: int, last: int) -> None:
    """One QL step with Wilkinson's shift, in the form that needs only squares, in place."""
    half_gap = (diagonal[first + 1] - diagonal[first]) / 2
    radius = (half_gap * half_gap + squares[first]).sqrt()
    shift = diagonal[first] - squares[first] / (half_gap + (-radius if half_gap < 0 else radius))
    shift = shift.mid()
    cosine, sine = arb(1), arb(0)  # Of a rotation, squared.
    gamma = (diagonal[last] - shift).mid()
    pivot = gamma * gamma
    for i in range(last - 1, first - 1, -1):
        norm = pivot + squares[i]
        if i + 1 < last:
            squares[i + 1] = (sine * norm).mid()
        last_cosine, last_gamma = cosine, gamma
        cosine, sine = pivot / norm, squares[i] / norm
        gamma = (cosine * (diagonal[i] - shift) - sine * gamma).mid()
        diagonal[i + 1] = (last_gamma + diagonal[i] - gamma).mid()
        pivot = (last_cosine * squares[i] if cosine.is_zero() else gamma * gamma / cosine).mid()
    squares[first], diagonal[first] = (sine * pivot).mid(), (shift + gamma).mid()


def tridiagonal_eigenvalues(diagonal: Sequence[Ball], squares: Sequence[Ball]) -> list[Ball]:
    """In O(n^2) operations. `squares` are those of the entries beside the diagonal."""
    values, squares = [(+d).mid() for d in diagonal], [(+s).mid() for s in squares]
    negligible = max([*squares, *((d * d).mid() for d in values)]) * arb(4) ** -ctx.prec
    for first in range(len(squares)):
        for _ in range(_MOST_SWEEPS):
            splits = (i for i in range(first, len(squares)) if squares[i] < negligible)
            last = next(splits, len(squares))
            if last == first:
                break
            _sweep(values, squares, first, last)
    return values
