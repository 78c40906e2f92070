"""A typed statement, the cases that it covers, and what it says in one of them."""

from collections.abc import Iterator, Sequence
from itertools import combinations, product
from typing import NamedTuple

import sympy

from dpsym.algebra.convert import inserted, subexpressions, t
from dpsym.language import tree
from dpsym.language.builders import coordinates_for, systems_in
from dpsym.language.coordinates import PEAKON, SPECTRAL, Coordinates
from dpsym.language.meaning import OutOfRange, Reader
from dpsym.language.spelling import as_text
from dpsym.language.tokens import Misplaced
from dpsym.proof.elementary.decision import Identity
from dpsym.theory.equations import Equation


class Case(NamedTuple):
    """A number of peakons, with the index k and the subset I if the statement has them."""

    n: int
    k: int | None = None
    subset: tuple[int, ...] | None = None

    @property
    def scope(self) -> str:
        parts = [f"n={self.n}"] + [f"k={self.k}"] * (self.k is not None)
        if self.subset is not None:
            parts.append(f"I={{{','.join(map(str, self.subset))}}}")
        return ", ".join(parts)


class Statement(NamedTuple):
    """A relation, and the inequalities under which it is claimed."""

    relation: tree.Relation
    equation: Equation
    hypotheses: tuple[tree.Relation, ...] = ()

    @property
    def trees(self) -> list[tree.Node]:
        return [self.relation, *self.hypotheses]

    @property
    def kind(self) -> str:
        return coordinates_for(self.trees)

    @property
    def numbers(self) -> set[int]:
        parts = (part for node in self.trees for part in node.walk())
        return {part.value for part in parts if isinstance(part, tree.Number)}

    @property
    def needs_only_ranges(self) -> bool:
        """Whether it has a meaning, and is claimed, wherever its indices are in their ranges."""
        return not (self.hypotheses or any(map(_may_have_no_value, self.relation.walk())))

    def uses(self, index: str) -> bool:
        return any(index in tree.free_indices(node) for node in self.trees)

    def cases(self, n: int, ends: bool = False) -> Iterator[Case]:
        """With k from 1 to n, or else with `ends` the further ones, k = 0 and k = n + 1."""
        ks: Sequence[int | None] = range(1, n + 1) if self.uses("k") else [None]
        if ends:
            ks = [0, n + 1] if self.uses("k") and self.relation.operator == "==" else []
        subsets: Sequence[tuple[int, ...] | None] = [None]
        if self.uses(tree.SUBSET):
            subsets = [s for size in range(n + 1) for s in combinations(range(1, n + 1), size)]
        return (Case(n, k, subset) for k, subset in product(ks, subsets))

    def symbolic(self, n: int) -> Coordinates:
        """Where signs matter, W and Z are named too, so that they are plainly positive."""
        has_roots = self.equation.power > 1 and {PEAKON, SPECTRAL} <= systems_in(self.trees)
        has_signs = self.relation.operator != "==" or any(
            isinstance(part, tree.Call) and part.function in ("abs", "sign", "sqrt")
            for part in self.relation.walk()
        )
        return Coordinates(self.kind, n, self.equation, name_quadratics=has_roots or has_signs)


def _may_have_no_value(node: tree.Node) -> bool:
    match node:
        case tree.Power(_, tree.Number()):
            return False
        case tree.Inverse(body) | tree.Power(body, _) | tree.Call("log", body):
            return not _is_power_of_number(body)
    return False


def _is_power_of_number(node: tree.Node) -> bool:
    match node:
        case tree.Neg(body) | tree.Power(body, _):
            return _is_power_of_number(body)
    return isinstance(node, tree.Number) and node.value != 0


class Reading(NamedTuple):
    """What a statement says in one case, with its symmetric functions still named."""

    identity: Identity
    reader: Reader

    @property
    def coordinates(self) -> Coordinates:
        return self.reader.coordinates

    def explicit(self) -> Identity:
        """In the variables alone, and under their order."""
        hypotheses = [*self.coordinates.hypotheses(), *self.identity.hypotheses]
        return self.identity._replace(hypotheses=hypotheses).mapped(
            lambda values: _written_out(values, self.coordinates)
        )


def _written_out(values: list[sympy.Expr], c: Coordinates) -> list[sympy.Expr]:
    values = inserted(values, c.written_out(subexpressions(*values)))
    used = set(subexpressions(*values))
    # b_k and b_k(0) are not independent, so one of them must go.
    return inserted(values, c.residues_at(t)) if used & set(c.initial_residues) else values


def read(statement: Statement, case: Case, coordinates: Coordinates) -> Reading:
    """Raises `OutOfRange` if the statement has no meaning in this case."""
    reader, relation = Reader(coordinates, case.k, case.subset), statement.relation
    hypotheses = []
    for hypothesis in statement.hypotheses:
        try:
            hypotheses += _hypothesis(reader, hypothesis)
        except Misplaced as error:
            error.hypothesis = as_text(hypothesis)
            raise
    sides = reader.sides([relation.lhs, relation.rhs])
    lhs, rhs = ([*side] if side.is_Matrix else [side] for side in sides)
    identity = Identity(lhs, rhs, hypotheses, reader.calculus.divisors, relation.operator)
    return Reading(identity, reader)


def _hypothesis(reader: Reader, relation: tree.Relation) -> list[tuple[sympy.Expr, sympy.Expr]]:
    """As a pair (smaller, larger). One on n and k alone is met, or leaves the case out."""
    lhs, rhs = reader.sides([relation.lhs, relation.rhs])
    if lhs.is_Matrix:
        raise Misplaced("a hypothesis cannot compare matrices", relation.place)
    if not (tree.is_constant(relation) and lhs.is_Rational and rhs.is_Rational):
        if relation.operator not in ("<", ">"):
            raise Misplaced("only a strict inequality can be assumed", relation.place)
        return [(lhs, rhs) if relation.operator == "<" else (rhs, lhs)]
    if not sympy.Rel(lhs, rhs, relation.operator):
        raise OutOfRange("no case is left", relation.place)
    return []
