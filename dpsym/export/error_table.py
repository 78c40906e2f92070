"""A table of errors and observed orders, for the terminal and for LaTeX."""

from collections.abc import Mapping, Sequence
from typing import Any

from dpsym.export.tex.boxes import escape
from dpsym.export.text_table import table

# The key of each norm, with its heading in text and in TeX.
NORMS = {"l1": ("L1", "$L^1$"), "l2": ("L2", "$L^2$"), "max": ("max", r"$L^\infty$")}

Rows = Sequence[Mapping[str, Any]]


def _order(value: float | None, missing: str) -> str:
    return missing if value is None else f"{value:.2f}"


def as_text(rows: Rows) -> str:
    head = ["output", "N", "h", *(word for text, _ in NORMS.values() for word in (text, "order"))]
    lines = [head]
    for row in rows:
        cells = [row["name"], str(row["size"]), f"{row['h']:.4g}"]
        for norm in NORMS:
            cells += [f"{row[norm]:.3e}", _order(row[f"{norm}_order"], "-")]
        lines.append(cells)
    return table(lines)


def _scientific(value: float) -> str:
    mantissa, exponent = f"{value:.2e}".split("e")
    return rf"${mantissa} \cdot 10^{{{int(exponent)}}}$" if value else "$0$"


def as_latex(rows: Rows) -> str:
    """A plain `tabular`. Outputs are told apart by their size, or if need be by name."""
    by_name = len({row["size"] for row in rows}) < len(rows)
    head = ["output"] * by_name + ["$N$"]
    head += [word for _, tex in NORMS.values() for word in (f"{tex} error", "order")]
    lines = []
    for row in rows:
        cells = [f"{{{escape(row['name'])}}}"] * by_name + [str(row["size"])]
        for norm in NORMS:
            order = _order(row[f"{norm}_order"], "")
            cells += [_scientific(row[norm]), f"${order}$" if order else "--"]
        lines.append("  " + " & ".join(cells) + r" \\")
    return "\n".join(
        [
            r"\begingroup\small\setlength{\tabcolsep}{4pt}",
            rf"\begin{{tabular}}{{{'l' * by_name}r{'cc' * len(NORMS)}}}",
            r"  \hline",
            "  " + " & ".join(head) + r" \\",
            r"  \hline",
            *lines,
            r"  \hline",
            r"\end{tabular}",
            r"\endgroup",
            "",
        ]
    )
