"""Sheets as LaTeX that needs only amsmath."""

import re
from collections import Counter
from collections.abc import Iterator

from dpsym.export.prose import typeset
from dpsym.export.sheet import Remark, Sheet
from dpsym.export.tex import boxes as tex
from dpsym.export.tex.displays import Formula, paragraphs
from dpsym.export.tex.layout import Layout

# amsmath reads a whole display into memory twice.
_ROWS_PER_BLOCK = 60
_WIDE_PAGE = r"\setlength{\oddsidemargin}{0pt}\ifdefined\pdfpagewidth\pdfpagewidth=\paperwidth\fi"


class _Alignments:
    """A formula has its number on its last row. Its label is its name, or else its place."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._count = 0
        self._uses: Counter[str] = Counter()

    def _label(self, formula: Formula) -> str:
        self._count += 1
        name = re.sub(r"[^A-Za-z0-9+-]", "", (formula.name or "").replace("(0)", "init"))[:24]
        name = name or str(self._count)
        self._uses[name] += 1
        repeat = f".{self._uses[name]}" if self._uses[name] > 1 else ""
        return rf" \label{{{self._layout.label}:{name}{repeat}}}"

    def _rows(self, formula: Formula) -> list[str]:
        if not self._layout.numbered:
            return formula.rows
        *above, last = formula.rows
        label = self._label(formula) if self._layout.label else ""
        return [*(rf"{row} \notag" for row in above), last + label]

    def blocks(self, formulas: list[Formula]) -> Iterator[str]:
        environment = "{align}" if self._layout.numbered else "{align*}"
        rows = [row for formula in formulas for row in self._rows(formula)]
        for start in range(0, len(rows), _ROWS_PER_BLOCK):
            texts = (
                "\n    ".join(tex.wrapped(row)) for row in rows[start : start + _ROWS_PER_BLOCK]
            )
            yield f"\\begin{environment}\n  " + " \\\\\n  ".join(texts) + f"\n\\end{environment}"


def prose(text: str) -> str:
    """TeX prose in short source lines, which may also break at a permitted place in a word."""
    return "\n".join(tex.wrapped(text)).replace(r"\allowbreak{}", "\\allowbreak%\n")


def as_latex(sheet: Sheet, layout: Layout) -> str:
    alignments = _Alignments(layout)
    parts = [r"\begingroup\allowdisplaybreaks"]
    for paragraph in paragraphs(sheet, layout):
        if isinstance(paragraph, Remark):
            parts.append(prose(typeset(paragraph.prose, tex.escape)))
        else:
            parts += alignments.blocks(paragraph)
    title = sheet.title_tex or tex.escape(sheet.title)
    return document(title, "\n".join([*parts, r"\endgroup", ""]), layout)


def document(title: str, content: str, layout: Layout) -> str:
    """The content, inside a whole document if the layout asks for one. `title` is TeX."""
    if not layout.standalone:
        return content
    wide_page = [rf"\setlength{{\paperwidth}}{{{layout.width + 145:.0f}pt}}", _WIDE_PAGE]
    return "\n".join(
        [
            r"\documentclass{article}",
            r"\usepackage{amsmath}",
            rf"\setlength{{\textwidth}}{{{layout.width:.2f}pt}}",
            *(wide_page if layout.width > 400 else []),
            r"\begin{document}",
            r"\raggedright",
            rf"\section*{{\raggedright {prose(title)}}}",
            content + r"\end{document}",
            "",
        ]
    )
