"""Deciding a statement that was typed in the expression language."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from typing import NamedTuple

import sympy

from dpsym import limits
from dpsym.algebra.allowance import AllowanceExceeded, allowance
from dpsym.algebra.convert import SYMBOLIC
from dpsym.catalogue.assumptions import POSITIVE_STRING, PURE, SPECTRAL_DATA
from dpsym.errors import InputError, LimitError, Undecided
from dpsym.language import tree
from dpsym.language.builders import systems_in, variable_of
from dpsym.language.coordinates import PEAKON, SPECTRAL, STRING
from dpsym.language.spelling import as_text
from dpsym.language.syntax import parse, parse_chain
from dpsym.language.tokens import Misplaced
from dpsym.proof.verdict import Outcome, Refuted, Transcript, attempt
from dpsym.prover.assumptions import assumptions_of
from dpsym.prover.from_text.every_size import prove_every_size
from dpsym.prover.from_text.generalisation import RESTATED, likely_for_every_n
from dpsym.prover.from_text.one_case import prove_case
from dpsym.prover.from_text.points import Search, Witness
from dpsym.prover.from_text.readings import Case, Statement, read
from dpsym.prover.general.regions import Region
from dpsym.theory.equations import DP, Equation, equation_named

# A statement for all n is tried at the small sizes first, and at the others if no proof is found.
_SMALL_SIZES, _LARGER_SIZES = range(1, 7), range(7, limits.SYMBOLIC_SIZE + 1)
_WRITTEN_OUT_SIZES = range(1, 4)
# The largest n that a number in the statement can send the search to, as U(20) does.
_FURTHEST_SIZE, _FURTHEST_WITH_DERIVATIVES = 100, 40
# Up to this n, writing out is tried first, with so many term products and seconds.
_FEW_PEAKONS, _SMALL_ALLOWANCE = 4, (100_000, 0.5)
_GENERAL_ASSUMPTIONS = {SPECTRAL: SPECTRAL_DATA, PEAKON: PURE, STRING: POSITIVE_STRING}


class _General(NamedTuple):
    """A proof for every n, and the regions of n and k that it covers."""

    proof: Transcript
    regions: list[Region]

    def covers(self, case: Case) -> bool:
        return any(region.contains({"n": case.n, "k": case.k or 0}) for region in self.regions)


def statement_of(text: str, equation: Equation = DP, assuming: Iterable[object] = ()) -> Statement:
    """`assuming` holds inequalities, as text or in SymPy. Bad syntax is an `InputError`."""
    relation = parse(text)
    if not isinstance(relation, tree.Relation):
        raise InputError("an identity needs two sides, as in 'ddt(V(1)) == U(1)'")
    return Statement(relation, equation, tuple(h for each in assuming for h in _hypotheses(each)))


def _hypotheses(given: object) -> list[tree.Relation]:
    links = parse_chain(_sympy_as_text(given) if isinstance(given, sympy.Rel) else str(given))
    if not isinstance(given, str | sympy.Rel) or not isinstance(links[0], tree.Relation):
        raise InputError(f"a hypothesis must be a strict inequality, not {limits.shortened(given)}")
    return [link for link in links if isinstance(link, tree.Relation)]


def _sympy_as_text(relation: sympy.Rel) -> str:
    """Symbols are matched by name, so none may declare more than the language does."""
    for symbol in relation.free_symbols:
        if not symbol.assumptions0.items() <= SYMBOLIC.symbol(symbol.name).assumptions0.items():
            raise InputError(
                f"the symbol {limits.shortened(symbol.name)} declares more than that name does in "
                "text; give each hypothesis as an inequality in text"
            )
    if not isinstance(relation, sympy.Lt | sympy.Le | sympy.Gt | sympy.Ge):
        raise InputError(
            f"a hypothesis must be a strict inequality, not {limits.shortened(relation)}"
        )
    return str(relation)


def decide_text(
    text: str,
    equation: Equation,
    n: int | None,
    transcript: Transcript,
    assuming: Iterable[object] = (),
) -> None:
    """Return only if the statement is proved, for n peakons or with None for any number."""
    statement = statement_of(text, equation, assuming)
    try:
        if n is None:
            _for_all_sizes(statement, transcript)
        else:
            _at_size(statement, n, transcript)
    except Misplaced as error:
        raise error.in_text(text) from None
    finally:
        transcript.assumptions = _assumptions(statement, n, transcript.assumptions)


def _at_size(statement: Statement, n: int, transcript: Transcript) -> None:
    search, cases = Search(statement, transcript), [*statement.cases(n)]
    general = cache(partial(_general_proof, statement, n))
    witnesses = _witnesses(statement, search, cases, general)
    search.require_meaning()
    if len(witnesses) < len(cases):
        transcript.scope = f"n={n}{_listed(witnesses)}"
    proof = _proof_at_size(statement, search, [*witnesses], general, transcript)
    vars(transcript).update(vars(proof), scope=transcript.scope)
    if all(witness.may_be_vacuous for witness in witnesses.values()) and all(
        read(statement, case, search.symbolic(n)).identity.is_vacuous() for case in witnesses
    ):
        transcript.note_vacuity(f" at n={n}")


def _general_proof(statement: Statement, n: int) -> _General | None:
    general = likely_for_every_n(statement, n)
    if general is None:
        return None
    (relation, equation, hypotheses), proof = general, Transcript()
    try:
        regions = prove_every_size(relation, equation, proof, ends=False, hypotheses=hypotheses)
    except Undecided:
        return None
    if general is not statement:
        proof.steps.insert(0, RESTATED.format(n))
    # Whether it is vacuous is said for the size in hand.
    proof.notes.clear()
    return _General(proof, regions)


def _witnesses(
    statement: Statement, search: Search, cases: list[Case], general: Callable[[], _General | None]
) -> dict[Case, Witness]:
    """The cases that have a meaning. For many peakons, the proof for every n may tell them."""
    if cases[0].n > _FEW_PEAKONS and statement.needs_only_ranges:
        first = search.over(cases[:2]).values()
        if not all(witness.may_be_vacuous for witness in first) and (found := general()):
            return dict.fromkeys(filter(found.covers, cases), Witness(may_be_vacuous=False))
    return search.over(cases)


def _proof_at_size(
    statement: Statement,
    search: Search,
    cases: list[Case],
    general: Callable[[], _General | None],
    transcript: Transcript,
) -> Transcript:
    """The proof for every n is cheaper than writing out, but for a few peakons."""
    if cases[0].n <= _FEW_PEAKONS:
        with suppress(AllowanceExceeded, Undecided), allowance(*_SMALL_ALLOWANCE):
            return _written_out(statement, cases, transcript)
    if (found := general()) and all(map(found.covers, cases)):
        return found.proof
    search.over(cases, points=3)
    return _written_out(statement, cases, transcript)


def _written_out(statement: Statement, cases: list[Case], transcript: Transcript) -> Transcript:
    """A proof of each case. The transcript only gets the scope of a counterexample."""
    proof, coordinates = Transcript(), statement.symbolic(cases[0].n)
    for case in cases:
        try:
            prove_case(read(statement, case, coordinates), proof)
        except Refuted:
            transcript.scope = case.scope
            raise
    return proof


def _listed(cases: Iterable[Case]) -> str:
    """The part of a scope that follows n."""
    cases = [*cases]
    if cases[0].subset is None:
        return f", k={','.join(str(case.k) for case in cases)}"
    return ", " + "; ".join(case.scope.split(", ", 1)[1] for case in cases)


def _for_all_sizes(statement: Statement, transcript: Transcript) -> None:
    if not (systems_in(statement.trees) or any(map(tree.free_indices, statement.trees))):
        _at_size(statement, 1, transcript)
        transcript.scope = None
        return
    search = Search(statement, transcript)
    # The ends k = 0 and k = n + 1 come last, since a counterexample between them says more.
    for ends in (False, True):
        for n in _SMALL_SIZES:
            symbolic = n in _WRITTEN_OUT_SIZES or not search.has_meaning
            search.over(statement.cases(n, ends), points=2, symbolic=symbolic)
    if not search.has_meaning:
        _search_larger_sizes(statement, search)
        _require_meaning(statement, search)
    relation, equation, hypotheses = statement
    try:
        prove_every_size(relation, equation, transcript, hypotheses=hypotheses)
    except Undecided:
        for n in _WRITTEN_OUT_SIZES:
            search.over(statement.cases(n), points=0)
        _search_larger_sizes(statement, search)
        raise


def _require_meaning(statement: Statement, search: Search) -> None:
    """One such as m(500) > 0 has it only beyond the search, where the proof can still show it."""
    furthest = _furthest(statement)
    if search.has_meaning or max(_suggested(statement), default=0) <= furthest:
        search.require_meaning()
    elif not statement.needs_only_ranges:
        raise Undecided(f"no n up to {furthest} was found where both sides are defined")


def _furthest(statement: Statement) -> int:
    moves = any(map(tree.derivative_order, statement.trees))
    return _FURTHEST_WITH_DERIVATIVES if moves else _FURTHEST_SIZE


def _suggested(statement: Statement) -> set[int]:
    """The values of n and k at which its own numbers may change how it reads."""
    return {number + step for number in statement.numbers for step in (0, 1)}


def _search_larger_sizes(statement: Statement, search: Search) -> None:
    if statement.uses(tree.SUBSET):
        return
    suggested = _suggested(statement)
    beyond = sorted(n for n in suggested if limits.SYMBOLIC_SIZE < n <= _furthest(statement))
    for n in (*_LARGER_SIZES, *beyond):
        cases = [*statement.cases(n), *statement.cases(n, ends=True)]
        if n in beyond:
            cases = [case for case in cases if case.k in {None, 0, 1, n - 1, n, n + 1, *suggested}]
        for case in cases:
            try:
                search.over([case], symbolic=False)
            except Misplaced as error:
                if error.kind is not LimitError:
                    raise


def _assumptions(statement: Statement, n: int | None, others: Sequence[str]) -> list[str]:
    """The signs and order of the coordinates, what the variables are, and the hypotheses."""
    general = _GENERAL_ASSUMPTIONS[statement.kind] if systems_in(statement.trees) else ()
    own = _at_a_size(statement.kind, n) if n and general else general
    parts = [part for node in statement.trees for part in node.walk()]
    names = {variable_of(part) for part in parts} & {*tree.VARIABLES}
    if any(isinstance(part, tree.Builder) and part.name == "xi" for part in parts):
        names.add("theta")
    variables = assumptions_of([SYMBOLIC.symbol(name) for name in names if name])
    hypotheses = map(as_text, statement.hypotheses)
    return [*own, *variables, *hypotheses, *(text for text in others if text not in general)]


def _at_a_size(kind: str, n: int) -> list[str]:
    rising, weight = {SPECTRAL: ("lambda", "b"), PEAKON: ("x", "m"), STRING: ("y", "g")}[kind]
    chain = [f"{rising}_{i}" for i in range(1, n + 1)]
    chain = {SPECTRAL: ["0", *chain], PEAKON: chain, STRING: ["-1", *chain, "1"]}[kind]
    return [" < ".join(chain)] * (len(chain) > 1) + [f"{weight}_{i} > 0" for i in range(1, n + 1)]


@dataclass(frozen=True)
class TextTask:
    text: str
    n: int | None
    equation: str
    assuming: Sequence[object] = ()

    def __call__(self) -> Outcome:
        equation = equation_named(self.equation)
        return attempt(lambda log: decide_text(self.text, equation, self.n, log, self.assuming))
