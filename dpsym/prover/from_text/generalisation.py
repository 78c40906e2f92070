"""A statement that was written out for one number of peakons, restated in n.

For five peakons, m1 + ... + m5 is sum(m(j), j, 1, n), and U(5) is U(n). The two statements say the
same at that size, so a proof of the second for every n proves the first.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count, islice

from dpsym.errors import InputError
from dpsym.language.tokens import Misplaced
from dpsym.language.tree import (
    Add,
    Builder,
    Index,
    Mul,
    Neg,
    Node,
    Number,
    OverMembers,
    Relation,
    Series,
)
from dpsym.proof.verdict import Refuted, Transcript
from dpsym.prover.from_text.points import Search
from dpsym.prover.from_text.readings import Statement

_N = Index("n")
_SHORTEST_RUN = 3
_MOST_RESTATED_PARTS = 2000
RESTATED = (
    "Write $n$ for the index ${0}$, and each run of terms up to it as a sum or a product. "
    "At $n = {0}$ that changes nothing, and the new statement holds for every $n$."
)


def likely_for_every_n(statement: Statement, n: int) -> Statement | None:
    """It, or one that says the same at this size. A search is slowest where there is no proof."""
    if n not in statement.numbers or not _fails_at(statement, n + 1):
        return statement
    if sum(1 for _ in statement.relation.walk()) > _MOST_RESTATED_PARTS:
        return None
    restated = statement._replace(relation=restated_in_n(statement.relation, n))
    return None if _fails_at(restated, n + 1) else restated


def _fails_at(statement: Statement, n: int) -> bool:
    """A quick look, which only chooses the method."""
    cases = islice(statement.cases(n), 2)
    try:
        Search(statement, Transcript()).over(cases, points=2, symbolic=False)
    except Refuted:
        return True
    except (InputError, Misplaced):  # This size may pass a limit.
        pass
    return False


def restated_in_n(relation: Relation, size: int) -> Relation:
    taken = {name for part in relation.walk() for name in _names_bound_by(part)}
    names = ("j" * length for length in count(1))
    index = Index(next(name for name in names if name not in taken))

    def with_series(node: Node) -> Node:
        if not isinstance(node, Add | Mul):
            return node.mapped(with_series)
        parts, operation = [*node.parts()], "sum" if isinstance(node, Add) else "prod"
        for last, high in ((size, _N), (size - 1, Add((_N, Neg(Number(1)))))):
            parts = _gathered(parts, operation, index, last, high)
        # The index is bound inside a new series, so no other is made there.
        parts = [part if _binds(part, index) else with_series(part) for part in parts]
        return parts[0] if len(parts) == 1 else type(node)(tuple(parts), place=node.place)

    return relation.mapped(lambda side: _renumbered(with_series(side), Number(size), _N))


def _names_bound_by(node: Node) -> tuple[str, ...]:
    if isinstance(node, OverMembers):
        return node.indices
    return (node.index,) if isinstance(node, Series) else ()


def _binds(node: Node, index: Index) -> bool:
    return index.name in _names_bound_by(node)


def _gathered(parts: list[Node], operation: str, index: Index, last: int, high: Node) -> list[Node]:
    """With a series in place of each run f(i), ..., f(last). `high` is `last` in terms of n."""
    for part in [*parts]:
        body = part if _binds(part, index) else _renumbered(part, Number(last), index)
        run = _run(parts, body, index, last) if body != part else []
        if len(run) < _SHORTEST_RUN:
            continue
        places = [parts.index(member) for member in run]
        # Factors may be matrices, so they must stand together, and in rising order.
        if operation == "sum" or places == [*range(places[0], places[-1] + 1)]:
            low = Number(last + 1 - len(run))
            parts[places[-1]] = Series(operation, body, index.name, low, high, place=part.place)
            parts = [each for place, each in enumerate(parts) if place not in places[:-1]]
    return parts


def _run(parts: Sequence[Node], body: Node, index: Index, last: int) -> list[Node]:
    """The values of the body up to `last`, from as low an index as the parts have them all."""
    run: list[Node] = []
    for value in range(last, 0, -1):
        member = _renumbered(body, index, Number(value))
        if member not in parts:
            break
        run.insert(0, member)
    return run


def _renumbered(node: Node, old: Node, new: Node) -> Node:
    """With `new` wherever `old` is an index of a builder, or the upper bound of a series."""
    node = node.mapped(lambda part: _renumbered(part, old, new))
    if isinstance(node, Builder):
        return replace(node, indices=tuple(new if i == old else i for i in node.indices))
    return replace(node, high=new) if isinstance(node, Series) and node.high == old else node
