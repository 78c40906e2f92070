"""Statements given as SymPy objects: reading them, and deciding them in any process."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import sympy

from dpsym import limits
from dpsym.algebra.convert import subexpressions
from dpsym.algebra.numbers import exact
from dpsym.errors import InputError, Undecided
from dpsym.proof.elementary.decision import Identity, Relation, decide
from dpsym.proof.elementary.nodes import check_known, unknown
from dpsym.proof.verdict import Outcome, Refuted, Transcript, attempt
from dpsym.prover.assumptions import assumptions_of
from dpsym.prover.from_sympy.variables import Variables
from dpsym.prover.from_sympy.writing_out import Writer

_RELATIONS: dict[type, Relation] = {
    sympy.Eq: "==",
    sympy.Lt: "<",
    sympy.Le: "<=",
    sympy.Gt: ">",
    sympy.Ge: ">=",
}


class _Side(NamedTuple):
    shape: tuple[int, ...]
    entries: list[sympy.Basic]


def _side(value: object, name: str) -> _Side:
    if isinstance(value, sympy.MatrixBase):
        return _Side(value.shape, [_scalar(entry, name) for entry in value])
    if not isinstance(value, list | tuple):
        return _Side((), [_scalar(value, name)])
    parts = [_side(part, name) for part in value]
    shapes = list(dict.fromkeys(part.shape for part in parts)) or [()]
    if len(shapes) > 1:
        raise InputError(
            f"{name} has no one shape: it has parts of shapes {shapes[0]} and {shapes[1]}"
        )
    return _Side((len(parts), *shapes[0]), [entry for part in parts for entry in part.entries])


def _scalar(value: object, name: str) -> sympy.Basic:
    is_symbolic = isinstance(value, sympy.Expr | sympy.Poly)
    if isinstance(value, float | complex) or (
        is_symbolic and any(node.is_Float for node in subexpressions(value))
    ):
        raise InputError(
            f"{name} holds a float, which is not exact; use sympy.Rational, or text such as '0.1'"
        )
    try:
        return value if is_symbolic else exact(value, name)
    except InputError as error:
        hint = "; to use the expression language, give all of the statement as text"
        raise type(error)(f"{error}{hint * isinstance(value, str)}") from None


def _compared(lhs: object, rhs: object, relation: Relation = "==") -> Identity:
    left, right = _side(lhs, "the left side"), _side(rhs, "the right side")
    if left.shape != right.shape or not left.entries:
        raise InputError(
            "the sides must have one shape and not be empty, but have shapes "
            f"{left.shape} and {right.shape}"
        )
    return Identity(left.entries, right.entries, relation=relation)


def _stated(statement: object) -> Iterator[Identity]:
    """A relation that SymPy has already found true gives an identity with no entries."""
    if isinstance(statement, bool):
        raise InputError(
            f"the statement is {statement}, because Python's == compares the forms of two SymPy "
            "expressions at once; write prove(a, b) or prove(sympy.Eq(a, b)), not prove(a == b)"
        )
    if statement is sympy.false:
        raise InputError(
            "SymPy made the relation False before dpsym saw it; for a counterexample, build it "
            "with evaluate=False, as in sympy.Eq(a, b, evaluate=False)"
        )
    if isinstance(statement, str):
        raise InputError("prove takes text by itself, one statement in each call")
    if type(statement) in _RELATIONS:
        assert isinstance(statement, sympy.Basic)
        yield _compared(statement.lhs, statement.rhs, _RELATIONS[type(statement)])
    elif isinstance(statement, tuple) and len(statement) == 2 and _are_sides(statement):
        yield _compared(*statement)
    elif isinstance(statement, list | tuple | sympy.And):
        parts = statement.args if isinstance(statement, sympy.And) else statement
        if not parts:
            raise InputError("the list of statements is empty")
        for part in parts:
            yield from _stated(part)
    elif not _is_logical(statement):
        entries = _side(statement, "the statement").entries
        yield _compared(entries, [0] * len(entries))
    elif statement is sympy.true:
        yield Identity([], [])
    else:
        raise unknown(type(statement).__name__[:40])


def _is_logical(value: object) -> bool:
    is_boolean = isinstance(value, bool | sympy.logic.boolalg.Boolean)
    return is_boolean and not isinstance(value, sympy.Expr)


def _are_sides(pair: Sequence[object]) -> bool:
    """As `dpsym.identity` returns them, and not two statements."""
    return not any(_is_logical(part) or isinstance(part, tuple) for part in pair)


def _hypothesis(relation: object) -> tuple[sympy.Expr, sympy.Expr]:
    if isinstance(relation, str):
        raise InputError(
            "a hypothesis in text needs a statement in text; with SymPy sides give a strict "
            "inequality of SymPy's, such as y > 0"
        )
    if not (isinstance(relation, sympy.Basic) and type(relation) in (sympy.Lt, sympy.Gt)):
        raise InputError(
            f"a hypothesis must be a strict inequality, not {limits.shortened(relation)}"
        )
    return _scalar(relation.lts, "a hypothesis"), _scalar(relation.gts, "a hypothesis")


def identities_of(lhs: object, rhs: object, assuming: Sequence[object]) -> list[Identity]:
    """What `prove` was given, in the checker's nodes. Raises `Undecided` if it cannot be."""
    hypotheses = [*map(_hypothesis, assuming)]
    stated = list(_stated(lhs)) if rhs is None else [_compared(lhs, rhs)]
    stated = [identity._replace(hypotheses=hypotheses) for identity in stated]
    nodes = subexpressions(*(part for identity in stated for part in identity.expressions()))
    variables = Variables(nodes)
    return [_written_out(identity, Writer(variables)) for identity in stated]


def _written_out(identity: Identity, writer: Writer) -> Identity:
    written = identity.mapped(lambda parts: [*map(writer, parts)])
    written = written._replace(divisors=list(dict.fromkeys(writer.divisors)))
    writer.check_indices(written.expressions())
    for node in subexpressions(*written.expressions()):
        check_known(node)
    return written


@dataclass(frozen=True)
class IdentityTask:
    """All the identities hold."""

    identities: Sequence[Identity]

    def __call__(self) -> Outcome:
        return attempt(self._prove)

    def _prove(self, transcript: Transcript) -> None:
        left_open = []
        for number, identity in enumerate(self.identities, 1):
            if not identity.lhs:
                transcript.theorems.append("SymPy's own evaluation of a relation")
                continue
            place = f"statement {number}: " if len(self.identities) > 1 else ""
            transcript.assumptions += assumptions_of(identity.expressions(), identity.hypotheses)
            try:
                decide(identity, transcript)
            except Refuted as error:
                raise Refuted(f"{place}{error}", error.counterexample) from None
            except Undecided as error:
                left_open.append(f"{place}{error}")
        if left_open:
            raise Undecided(left_open[0])
        if not transcript.methods:
            transcript.methods.append("nothing was left to prove")
        elif all(identity.is_vacuous() for identity in self.identities):
            transcript.note_vacuity()

    def __reduce__(self) -> tuple[object, ...]:
        """As a flat list of nodes: SymPy's own pickles recurse, and simplify again on loading."""
        nodes = subexpressions(*(part for each in self.identities for part in each.expressions()))
        places = {node: place for place, node in enumerate(nodes)}
        flat = [(n.func if n.args else n, [places[a] for a in n.args]) for n in nodes]
        numbered = [
            each.mapped(lambda parts: [places[p] for p in parts]) for each in self.identities
        ]
        return _unpacked, (numbered, flat)


def _unpacked(numbered: list[Identity], flat: list[tuple[sympy.Basic, list[int]]]) -> IdentityTask:
    built: list[sympy.Basic] = []
    for head, places in flat:
        built.append(head(*(built[i] for i in places), evaluate=False) if places else head)
    return IdentityTask([each.mapped(lambda at: [built[i] for i in at]) for each in numbered])
