"""Deciding a polynomial identity in U, V and their relatives, one coefficient at a time.

The identity is symmetric in the pairs (lambda_i, b_i), so one monomial in the b's from each
orbit is enough, and its coefficient is a short sum whose common factors are never expanded.
"""

from collections.abc import Iterator, Sequence

from sympy.utilities.iterables import partitions

from dpsym.algebra.allowance import spend
from dpsym.algebra.field import Field
from dpsym.algebra.generic import Element, symbols
from dpsym.theory.pieces import Monomials, Piece
from dpsym.theory.weights import Nodes, subsets

COEFFICIENTS = "expansion of one coefficient in each orbit"


def degree_in_b(pieces: Sequence[Piece]) -> int:
    return sum(piece.index for piece in pieces)


def vanishes(terms: Monomials, n: int) -> bool:
    field = Field()
    nodes = Nodes(symbols(field, "lambda", n))

    def products(pieces: Sequence[Piece], needed: tuple[int, ...]) -> Iterator[list[Element]]:
        """The factors of each way for the pieces to supply b_i exactly needed[i] times."""
        if not pieces:
            yield []
            return
        piece, rest = pieces[0], pieces[1:]
        forced = [i for i, count in enumerate(needed) if count == len(pieces)]
        free = [i for i, count in enumerate(needed) if 0 < count < len(pieces)]
        for chosen in subsets(free, piece.index - len(forced)):
            spend(1)
            subset = sorted([*forced, *chosen])
            own = nodes.inside(piece.family.pair, subset) + nodes.powers(piece.family.power, subset)
            own += [field.total(nodes.powers(-1, subset)) ** piece.order] if piece.order else []
            left = tuple(count - (i in subset) for i, count in enumerate(needed))
            yield from ([field.product(own), *others] for others in products(rest, left))

    for degree in sorted({degree_in_b(pieces) for _, pieces in terms}):
        group = [(c, pieces) for c, pieces in terms if degree_in_b(pieces) == degree]
        most = max(len(pieces) for _, pieces in group)
        for partition in partitions(degree, m=n, k=most):
            needed = tuple(part for part, times in partition.items() for _ in range(times))
            if sum(needed) != degree:
                continue  # SymPy yields an empty partition when there is none.
            coefficient = field.total(
                field.product([c, *factors])
                for c, pieces in group
                if max(needed, default=0) <= len(pieces)
                for factors in products(pieces, needed)
            )
            if not coefficient.is_zero:
                return False
    return True
