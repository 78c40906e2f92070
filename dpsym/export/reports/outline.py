"""What a report says, before any format is chosen."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from dpsym.catalogue.registry import CLAIMS
from dpsym.errors import InputError
from dpsym.export import glossary
from dpsym.export.prose import Piece, Prose, found_in, listed, own
from dpsym.export.reports import graph, steps
from dpsym.export.tex.typed import running_tex
from dpsym.language import tree
from dpsym.language.syntax import parse
from dpsym.prover.certification import remark_on_coq
from dpsym.prover.results import Result, detail, tally

_SOURCE = (
    "Numbers in brackets, and those of theorems, refer to H. Lundmark and J. Szmigielski, "
    "Degasperis-Procesi peakons and the discrete cubic string (2005). So does any symbol that "
    "neither this notation nor the claim at hand defines."
)
_SPLITS = (
    r"A lemma on these sums is proved for one coefficient $b_I^2 b_J$ at a time. The eigenvalues "
    r"in $J$ are then called $x_1, \dots, x_N$, and a split divides them into two sets $A$ and "
    r"$B$. There $x_A$ is the product over $A$, $R_A$ is the sum of $1/x_i$ over $A$, and "
    r"$\Gamma_{A,B}$ is the product of $x_i + x_j$ over $i \in A$ and $j \in B$. Without an "
    r"index, $\Delta$ and $\Gamma$ take all $N$ variables. Each proof is an induction on $N$. "
    r"With its denominators cleared, the total is a symmetric polynomial that vanishes at "
    r"$x_1 = x_2$ by the case $N - 2$, so $\Delta^2$ divides it. Its degree in $x_1$ is below "
    r"that of $\Delta^2$, so it is zero."
)
_HOW_TO_READ = (
    "A claim's dot is joined to a ring on the line of each claim that it uses; follow that line "
    "down to the used claim's own dot. A use that follows from a chain of others is not drawn. "
    "Every claim here was proved in this run, and none rests on itself."
)
_TYPED = "identity"
_EVERY_SOLUTION = "every-solution"
_COVERED = (
    "Corollary 2.23 covers every solution with ordered positions and positive masses. That is "
    "the claim every-solution: such peakons have positive spectral data (positive-spectrum) and "
    "are the closed forms of those data (peakon-round-trip); the closed forms solve the "
    "equations (peakon-ode); and the equations, being smooth (ordered-odes), have no other "
    "solution with the same start."
)
# A letter with an index, or the command for a dot.
_INDEXED = re.compile(r"\\(dot)|([A-Za-z]+)\}?(?:\^\{\[[^]]*\]\})?_")
# The letters of the glossary that mean the same in every claim.
_USUAL = {"dot", "x", "m", "X", "y", "g", "l", "lambda", "b", "Delta", "Gamma", *"TUVWZF"}


class Heading(NamedTuple):
    prose: Prose


class Paragraph(NamedTuple):
    """`lead` is stressed, in front. The steps of a proof have a `depth` from 1 up."""

    lead: str
    prose: Prose
    depth: int = 0


class Statement(NamedTuple):
    """A typed statement, under its name."""

    name: str
    formula: Piece


class Graph(NamedTuple):
    rows: list[graph.Row]


Block = Heading | Paragraph | Statement | Graph


def outline(results: Sequence[Result], width: float) -> Iterator[Block]:
    results = _with_distinct_ids(results)
    yield Paragraph("", [Piece(f"{tally(results)}. {remark_on_coq(results)}".strip())])
    yield from _notation(results)
    yield from _graphs(results)
    for result in results:
        yield from _statement(result, width)
        yield from _verdict(result)
        for depth, kind, text in steps.paragraphs_of(result.steps if result else ()):
            yield Paragraph(kind and f"{kind}.", own(text), depth + 1)


def _with_distinct_ids(results: Sequence[Result]) -> list[Result]:
    """Typed statements all have one id, so several of them get numbers."""
    if sum(result.id == _TYPED for result in results) < 2:
        return [*results]
    numbers = itertools.count(1)
    return [replace(r, id=f"{_TYPED} {next(numbers)}") if r.id == _TYPED else r for r in results]


def _typed(result: Result) -> tree.Node | None:
    """None for a claim, and for sides that came as SymPy objects."""
    try:
        return None if result.id in CLAIMS else parse(result.reference)
    except InputError:
        return None


def _notation(results: Sequence[Result]) -> Iterator[Block]:
    shown = [step for result in results if result for step in result.steps]
    text = " ".join([*shown, *(CLAIMS[r.id].statement for r in results if r.id in CLAIMS)])
    names = {dot or letter for dot, letter in _INDEXED.findall(text)} & _USUAL
    names |= {"E"} if "E^{[" in text else set()
    for node in (part for typed in filter(None, map(_typed, results)) for part in typed.walk()):
        if isinstance(node, tree.Builder) or getattr(node, "name", "") in glossary.BARE:
            names.add(node.name)  # type: ignore[attr-defined]
        names |= {type(node).__name__} & {"Ddt", "Coeff"}
    yield Heading(own("Notation"))
    yield Paragraph("", own(_SOURCE))
    if clauses := glossary.clauses(names):
        yield Paragraph("", own(f"There are $n$ peakons; {'; '.join(clauses)}."))
    if "|A|-|B|" in text:
        yield Paragraph("", own(_SPLITS))
    kinds = {step.kind for step in steps.paragraphs_of(shown)}
    if kinds & steps.MEANINGS.keys():
        yield Paragraph("", own("A step of a proof is headed by the kind of its evidence."))
    for kind, meaning in steps.MEANINGS.items():
        if kind in kinds:
            yield Paragraph(f"{kind}:", own(f"{meaning}."), 1)


def _edges(result: Result) -> list[graph.Edge]:
    return [(result.id if user == _TYPED else user, used) for user, used in result.rests_on]


def _graphs(results: Sequence[Result]) -> Iterator[Block]:
    uses = dict.fromkeys(edge for result in results if result for edge in _edges(result))
    edges = graph.direct([*uses])
    if not edges:
        return
    notes = {claim.id: claim.reference for claim in CLAIMS.values()}
    yield Heading(own("What rests on what"))
    yield Paragraph("", own(_HOW_TO_READ))
    is_covered = any(r and (r.id, r.scope) == (_EVERY_SOLUTION, "all n") for r in results)
    main = graph.beneath(_EVERY_SOLUTION, edges) if is_covered else set()
    if main:
        yield Paragraph("Every solution.", own(_COVERED))
        yield Graph(graph.rows_of([edge for edge in edges if edge[0] in main], notes))
    if others := [edge for edge in edges if edge[0] not in main]:
        if main:
            yield Paragraph("The other claims.", own("What stands above is not repeated."))
        yield Graph(graph.rows_of(others, notes))


def _statement(result: Result, width: float) -> Iterator[Block]:
    if claim := CLAIMS.get(result.id):
        yield Heading(own(f"{claim.id}: {result.reference}"))
        yield Paragraph("", own(f"{claim.title}. {claim.statement}"))
    elif typed := _typed(result):
        yield Statement(result.id, Piece(result.reference, running_tex(typed, width)))
    else:
        yield Heading([Piece(f"{result.id}: {result.reference}")])


def _verdict(result: Result) -> Iterator[Block]:
    yield Paragraph(f"{result.verdict.capitalize()},", found_in(f"for {result.scope}."))
    if not result:
        yield Paragraph("", found_in(steps.sentence(detail(result))))
        return
    methods = result.method.split("; ")
    trusted = [part.removeprefix("uses ") for part in methods if part.startswith("uses ")]
    used = [used for user, used in _edges(result) if user == result.id]
    coq = [
        result.checked_by and f"checked by {result.checked_by}",
        result.certificate and f"the certificate is in {result.certificate}",
        result.unchecked,
    ]
    facts = {
        "Assumptions:": ", ".join(result.assumptions) or "none",
        "Method:": "; ".join(part for part in methods if not part.startswith("uses ")),
        "Taken on trust:": "; ".join(trusted),
        "Rests on:": listed(used),
    }
    yield from (Paragraph(lead, found_in(f"{text}.")) for lead, text in facts.items() if text)
    if any(coq):
        yield Paragraph("Coq:", [Piece("; ".join(filter(None, coq)) + ".")])
