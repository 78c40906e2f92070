"""The outline of a report as terminal text, as LaTeX and as Markdown."""

import re
import textwrap
from collections.abc import Sequence

from dpsym.errors import InputError
from dpsym.export.prose import Piece, spelled, typeset
from dpsym.export.reports import graph
from dpsym.export.reports.outline import Block, Heading, Paragraph, Statement, outline
from dpsym.export.tex import boxes, document, markdown
from dpsym.export.tex.layout import Layout
from dpsym.prover.results import Result

_NARROW = 240


def _with_more_breaks(words: str) -> str:
    """TeX breaks a formula only at its operators, and this lets it break between factors."""
    return re.sub(r"(?:(?<=[})])|(?<=[_^]\w)) (?=[\\(A-Za-z])", r" \\allowbreak ", words)


def _filled(text: str, first: str, later: str) -> str:
    return textwrap.fill(
        text, 100, initial_indent=first, subsequent_indent=later, break_on_hyphens=False
    )


def _as_text(block: Block) -> str:
    match block:
        case Heading(prose):
            return "\n" + spelled(prose)
        case Paragraph(lead, prose, depth):
            indent = "  " * (depth + 1)
            return _filled(
                f"{lead} {spelled(prose)}".strip(), indent + "- " * bool(depth), indent + "  "
            )
        case Statement(name, formula):
            return f"\n{name}: {formula.text}"
    return "\n".join(["", *(f"    {line}" for line in graph.as_characters(block.rows)), ""])


def _as_markdown(block: Block) -> str:
    match block:
        case Heading(prose):
            return f"\n## {typeset(prose, markdown.escape)}"
        case Paragraph(lead, prose, depth):
            start = "    " * (depth - 1) + "- " if depth else "\n"
            text = start + f"**{lead}** " * bool(lead) + typeset(prose, markdown.escape)
            return text if depth else text + "\n"
        case Statement(name, formula):
            return f"\n## {markdown.escape(name)}\n\n$$\n{formula.tex}\n$$"
    return "\n".join(["\n```", *graph.as_characters(block.rows), "```"])


def _as_latex(block: Block, width: float) -> str:
    match block:
        case Heading(prose):
            words = document.prose(typeset(prose, boxes.escape))
            return rf"\par\bigskip\noindent\textbf{{{words}}}\par\nopagebreak"
        case Paragraph(lead, prose, depth):
            words = rf"\emph{{{lead}}} " * bool(lead) + typeset(prose, boxes.escape)
            words = document.prose(_with_more_breaks(words) if width < _NARROW else words)
            if not depth:
                return f"\\par\\smallskip\n{words}"
            return f"\\par{{\\small\\leftskip={depth}em\\hangindent=1em\\relax\n{words}\\par}}"
        case Statement(name, formula):
            heading = _as_latex(Heading([Piece(name)]), width)
            words = document.prose(rf"$\displaystyle {formula.tex}$.")
            return f"{heading}\\smallskip{{\\leftskip=1em\\lineskip=3pt\\relax\n{words}\\par}}"
    return "\n".join(graph.as_pictures(block.rows, width))


def report(results: Sequence[Result], format: str, layout: Layout) -> str:
    if layout.numbered:
        raise InputError("a report has no equations to number")
    blocks = outline(results, layout.width)
    if format == "text":
        return "\n".join(map(_as_text, blocks)).lstrip() + "\n"
    if format == "markdown":
        return re.sub(r"\n{3,}", "\n\n", "\n".join(map(_as_markdown, blocks))).strip() + "\n"
    if format != "latex":
        raise InputError(f"a report is in text, latex or markdown, not {format}")
    parts = [_as_latex(block, layout.width) for block in blocks]
    content = "\n".join([r"\begingroup\raggedright", *parts, r"\par\endgroup", ""])
    return document.document("dpsym report", content, layout)
