"""Results as a report: each statement with its verdict, scope and method."""

import re
import textwrap
from collections.abc import Sequence

from dpsym.catalogue.registry import CLAIMS
from dpsym.errors import InputError
from dpsym.export.tex import document as latex
from dpsym.export.tex.boxes import escape, plain
from dpsym.prover.certification import remark_on_coq
from dpsym.prover.results import Result, detail, tally

_SOURCE = (
    "Numbers are those of H. Lundmark and J. Szmigielski, Degasperis-Procesi peakons and the "
    "discrete cubic string (2005)."
)
_NOTATION = (
    r"In the proofs for all $n$, $R_A$ is the sum of $1/x$ over the set $A$, and "
    r"$H(f, g) = f_t g - f g_t$. The sums $T_k$ and $S_k$ are $U_k$ with $b_I / \lambda_I$ and "
    r"$\lambda_I^2 b_I$ in place of $b_I$."
)


def _preface(results: Sequence[Result]) -> str:
    has_steps = any(map(_shown_steps, results))
    return (
        f"{tally(results)}. {_SOURCE} {remark_on_coq(results)}".rstrip()
        + f" {_NOTATION}" * has_steps
    )


def _shown_steps(result: Result) -> Sequence[str]:
    """Those of a general proof, which a referee may want to follow."""
    return result.steps if result.scope.startswith("all ") and result.verdict == "proved" else ()


def _as_text(results: Sequence[Result]) -> str:
    parts = [textwrap.fill(plain(_preface(results)), 100)]
    for result in results:
        claim = CLAIMS.get(result.id)
        parts += ["", f"{result.id}: {result.reference}", *([f"  {claim.title}."] if claim else [])]
        parts.append(textwrap.fill(str(result), 100, initial_indent="  ", subsequent_indent="    "))
        parts += [
            textwrap.fill(f"  - {plain(step)}", 100, subsequent_indent="        ")
            for step in _shown_steps(result)
        ]
    return "\n".join(parts) + "\n"


def _words(text: str) -> str:
    return latex.prose(escape(text))


def _with_formulas(step: str) -> str:
    """Steps are dpsym's own words, with TeX between dollar signs."""
    parts = step.split("$")
    pieces = (
        f"${part}$" if i % 2 else re.sub(r"\S+", lambda word: escape(word.group()), part)
        for i, part in enumerate(parts)
    )
    return latex.prose("".join(pieces))


def _as_latex(results: Sequence[Result]) -> str:
    parts = [r"\begingroup\raggedright", _with_formulas(_preface(results))]
    for result in results:
        claim = CLAIMS.get(result.id)
        heading = f"{result.id}: {result.reference}" if claim else result.id
        parts.append(rf"\par\bigskip\noindent\textbf{{{_words(heading)}}}\par\nopagebreak")
        parts.append(
            latex.prose(claim.statement) if claim else rf"\texttt{{{_words(result.reference)}}}"
        )
        parts.append(
            rf"\par\smallskip\textbf{{{result.verdict.capitalize()}}}, for {_words(result.scope)}."
        )
        parts.append(_words(("Method: " if result else "") + detail(result) + "."))
        if steps := _shown_steps(result):
            parts.append(r"\par\smallskip{\small")
            for step in steps:
                indent = 2 if step.startswith(" ") else 1
                parts.append(
                    rf"\par\leftskip={indent}em\hangindent=1em\relax {_with_formulas(step)}"
                )
            parts.append(r"\par}")
    return "\n".join([*parts, r"\par\endgroup", ""])


def report(results: Sequence[Result], format: str, standalone: bool, width: object) -> str:
    if format == "text":
        return _as_text(results)
    if format != "latex":
        raise InputError(f"a report is in text or latex, not {format}")
    points = latex.DEFAULT_WIDTH if width is None else latex.points(width)
    return (
        latex.document("dpsym report", _as_latex(results), points)
        if standalone
        else _as_latex(results)
    )
