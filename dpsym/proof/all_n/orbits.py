"""Deciding a polynomial identity in U, V and their relatives, one coefficient at a time.

The identity is symmetric in the pairs (lambda_i, b_i), so one monomial in the b's from each
orbit is enough, and its coefficient is a short sum whose common factors are never expanded.
"""

from collections.abc import Iterator, Sequence

from sympy.utilities.iterables import partitions

from dpsym.algebra.allowance import spend
from dpsym.algebra.field import Field
from dpsym.algebra.generic import Element, symbols
from dpsym.proof.all_n.anchored import Poly
from dpsym.proof.all_n.ties import LARGEST_TIED, Comparison, small_cases, sum_tex, tie
from dpsym.proof.verdict import Transcript
from dpsym.theory.pieces import Piece
from dpsym.theory.weights import Nodes, subsets

COEFFICIENTS = "expansion of one coefficient in each orbit"
Monomials = list[tuple[int, list[Piece]]]


def monomials(poly: Poly, variables: Sequence[Piece | None]) -> Monomials:
    """The terms of a FLINT polynomial, given the piece for each of its variables."""
    if any(degree > 0 and piece is None for degree, piece in zip(poly.degrees(), variables)):
        raise ValueError("the polynomial has a variable that is not a symmetric function")
    return [
        (int(c), [piece for piece, e in zip(variables, powers) if piece for _ in range(e)])
        for powers, c in poly.terms()
    ]


def degree_in_b(pieces: Sequence[Piece]) -> int:
    return sum(piece.index for piece in pieces)


def _products(
    field: Field, nodes: Nodes, pieces: Sequence[Piece], needed: Sequence[int]
) -> Iterator[list[Element]]:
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
        left = [count - (i in subset) for i, count in enumerate(needed)]
        yield from ([field.product(own), *others] for others in _products(field, nodes, rest, left))


def _comparisons(kind: Piece) -> Iterator[Comparison]:
    """One sum, put together from the coefficients that this method gives it."""
    field = Field()
    for data in small_cases(field):
        for k in range(1, data.n + 1):
            piece = kind._replace(index=k)
            described = field.total(
                field.product([*factors, *(data.residues[i] for i in subset)])
                for subset in subsets(range(data.n), k)
                for factors in _products(
                    field, data.nodes, [piece], [int(i in subset) for i in range(data.n)]
                )
            )
            yield f"n = {data.n}, k = {k}", described, piece.explicit(data, field)


def vanishes(terms: Monomials, n: int, transcript: Transcript) -> bool:
    """Whether the polynomial is zero for n peakons. Only the ties are written in the transcript."""
    for kind in sorted({piece._replace(index=0) for _, pieces in terms for piece in pieces}):
        name = sum_tex(kind.family, "k", kind.order)
        subject = rf"the coefficients of ${name}$ are as described for $n \le {LARGEST_TIED}$"
        tie(subject, _comparisons(kind), transcript)
    field = Field()
    nodes = Nodes(symbols(field, "lambda", n))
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
                for factors in _products(field, nodes, pieces, needed)
            )
            if not coefficient.is_zero:
                return False
    return True
