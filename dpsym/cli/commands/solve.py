import json
import os
import shutil
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from typing import TYPE_CHECKING, Any, TextIO

from dpsym.cli import options as o
from dpsym.cli.output import destination, number_text
from dpsym.cli.progress import progress_bar
from dpsym.errors import CollisionError, InputError

if TYPE_CHECKING:
    from dpsym import Trajectory
    from dpsym.cli.number_lists import Grid, Listed

# The texts of t, of the positions and of the masses.
Row = tuple[str, list[str], list[str]]


class _Rows:
    """Evaluates a few times at once, and leaves out those beyond a collision."""

    def __init__(self, f: "Trajectory", digits: int | None) -> None:
        self._f = f
        self._digits = digits
        self.collision: CollisionError | None = None

    def _texts(self, rows: Any) -> list[list[str]]:
        if self._digits is None:
            return [[*map(repr, row)] for row in rows.tolist()]
        return [[number_text(value, self._digits) for value in row] for row in rows]

    def _time_text(self, t: Any) -> str:
        if self._digits is None:
            return repr(float(t))
        import mpmath

        with mpmath.workdps(self._digits + 10):
            return number_text(mpmath.mpf(t.p) / t.q, self._digits)

    def at(self, times: Sequence[Any]) -> list[Row]:
        from dpsym.numerics.trajectory import within_reach

        reached, error = within_reach(self._f, times)
        self.collision = self.collision or error
        x, m = self._f(reached)
        return list(zip(map(self._time_text, reached), self._texts(x), self._texts(m)))

    def batches(self, groups: Sequence["Grid | Listed"], progress: Any) -> Iterator[list[Row]]:
        done, size, total = 0, 8 if self._f.n < 50 else 1, sum(group.size for group in groups)
        for group in groups:
            first = 0
            while first < group.size:
                start, times = (
                    time.perf_counter(),
                    group.part(first, first + size, self._digits is None),
                )
                yield self.at(times)
                first, done = first + len(times), done + len(times)
                size = min(4 * size, 16384) if time.perf_counter() - start < 0.1 else size
                progress(done, total)


def _write_csv(stream: TextIO, n: int, batches: Iterator[list[Row]]) -> None:
    header = ",".join(["t", *(f"{letter}{k}" for letter in "xm" for k in range(1, n + 1))]) + "\n"
    for rows in batches:
        stream.write(header + "".join(f"{t},{','.join(x)},{','.join(m)}\n" for t, x, m in rows))
        stream.flush()
        header = ""


def _write_json(stream: TextIO, quoted: bool, batches: Iterator[list[Row]]) -> None:
    """The three arrays grow together, so they wait in temporary files."""

    def item(value: str | list[str]) -> str:
        if quoted:
            return json.dumps(value)
        return value if isinstance(value, str) else f"[{', '.join(value)}]"

    with ExitStack() as stack:
        spools = [
            stack.enter_context(tempfile.SpooledTemporaryFile(1 << 24, "w+")) for _ in range(3)
        ]
        for rows in filter(None, batches):
            for spool, column in zip(spools, zip(*rows)):
                spool.write(", " * bool(spool.tell()) + ", ".join(map(item, column)))
        for opening, spool in zip(('{"t": [', '],\n "x": [', '],\n "m": ['), spools):
            stream.write(opening)
            spool.seek(0)
            shutil.copyfileobj(spool, stream)
        stream.write("]}\n")


def command(
    x: o.Positions = None,
    m: o.Masses = None,
    eigenvalues: o.Eigenvalues = None,
    residues: o.Residues = None,
    path: o.Input = None,
    columns: o.Columns = None,
    rows: o.Rows = None,
    t: o.Times = None,
    digits: o.Digits = None,
    equation: o.EquationName = None,
    as_json: o.Json = False,
    output: o.Output = None,
) -> None:
    """Print positions and masses at the given times, as CSV or JSON."""
    from dpsym.cli.data_options import DataOptions
    from dpsym.cli.number_lists import groups_of

    source = DataOptions(x, m, eigenvalues, residues, path, equation, columns, rows).source()
    if t is None:
        raise InputError("give the times, as in --t 0,1,5 or --t 0:10:101")
    if (
        path
        and output
        and all(map(os.path.isfile, (path, output)))
        and os.path.samefile(path, output)
    ):
        raise InputError(f"the output would overwrite the input, {path}")
    groups, precision = groups_of(t), o.optional_whole("digits", digits)
    table = _Rows(source.lambdify(precision), precision)
    with destination(output) as stream, progress_bar("solving") as progress:
        if as_json:
            _write_json(stream, precision is not None, table.batches(groups, progress))
        else:
            _write_csv(stream, source.n, table.batches(groups, progress))
    if table.collision:
        raise table.collision
