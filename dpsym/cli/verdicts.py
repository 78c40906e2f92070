"""What `verify` and `prove` share: the report and the exit status."""

import contextlib
from collections.abc import Iterator, Sequence
from pathlib import PurePath
from typing import TYPE_CHECKING

import dpsym
from dpsym.cli import options as o
from dpsym.cli.output import destination, note

if TYPE_CHECKING:
    from dpsym import Result

_REPORT_FORMATS = {".txt": "text", ".md": "markdown"}


@contextlib.contextmanager
def reported(path: o.Text, width: o.Text) -> Iterator[list["Result"]]:
    """Yields a list for the results. The file is opened first, so a bad path costs no run."""
    results: list[Result] = []
    suffix = PurePath(path or "").suffix.lower()
    format = "text" if path is None else _REPORT_FORMATS.get(suffix, "latex")
    if width is not None:
        from dpsym.export.tex.layout import points

        points(width)
        if format != "latex":
            note("--width has no effect without a LaTeX --report")
    if path is None:
        yield results
        return
    with destination(path) as stream:
        yield results
        stream.write(dpsym.render(results, format, standalone=format == "latex", width=width))


def activity(coq: bool) -> str:
    return "proving, then checking in Coq (about a minute at first)" if coq else "proving"


def status(results: Sequence["Result"]) -> int:
    from dpsym.prover.certification import falls_short

    verdicts = {result.verdict for result in results}
    if "refuted" in verdicts:
        return o.REFUTED
    return o.UNDECIDED if "undecided" in verdicts or falls_short(results) else o.DONE
