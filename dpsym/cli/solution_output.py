"""Writing a table of a solution as CSV or JSON, a batch of times at once."""

import json
import shutil
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from typing import Any, TextIO

from dpsym.cli.number_lists import Grid, Listed
from dpsym.cli.output import json_number, note, number_text
from dpsym.cli.solution_tables import Field, SolutionTable, input_text
from dpsym.errors import CollisionError
from dpsym.numerics.profile.wave import within_reach
from dpsym.numerics.shocks.trajectory import ShockTrajectory

_MOST_TIMES, _MOST_NUMBERS = 1 << 14, 1 << 19
# A batch grows until it takes this long, so that rows keep coming.
_BATCH_SECONDS = 0.5


class SolutionOutput:
    """Leaves out the times beyond a collision, and keeps that in `collision`."""

    def __init__(
        self,
        table: SolutionTable,
        groups: Sequence[Grid | Listed],
        progress: Callable[[int, int], None],
    ) -> None:
        self._table = table
        self._groups = groups
        self._progress = progress
        self._digits = table.digits
        self._shocks = table.f if isinstance(table.f, ShockTrajectory) else None
        self._methods: list[str] = []
        self._latest: Any = 0
        self.collision: CollisionError | None = None
        self.is_empty = True

    def _times(self) -> Iterator[Sequence[Any]]:
        most = max(1, min(_MOST_TIMES, _MOST_NUMBERS // self._table.size))
        size = min(most, 1 if self._digits else 64)
        done, total = 0, sum(group.size for group in self._groups)
        for group in self._groups:
            first = 0
            while first < group.size:
                start = time.perf_counter()
                times = group.part(first, first + size, self._digits is None)
                yield times
                first, done = first + len(times), done + len(times)
                size = min(4 * size, most) if time.perf_counter() - start < _BATCH_SECONDS else size
                self._progress(done, total)

    def _batches(self) -> Iterator[list[list[Field]]]:
        """A list of fields for t, and one for each key of the table."""
        for times in self._times():
            reached, error = within_reach(self._table.f, times)
            self.collision = self.collision or error
            if not len(reached):
                continue
            self.is_empty = False
            fields = self._table.fields(reached)
            if self._shocks:
                self._methods += self._shocks.method(reached).tolist()
                self._latest = max(self._latest, *reached)
            yield [[input_text(t, self._digits) for t in reached], *fields]

    def write_csv(self, stream: TextIO) -> None:
        # The header waits for the first rows, so that bad input prints nothing.
        header = ",".join(["t", *self._table.header]) + "\n"
        for batch in self._batches():
            rows = ((t, cells) for t, *fields in zip(*batch) for cells in self._table.lines(fields))
            stream.write(header + "".join(f"{t},{','.join(cells)}\n" for t, cells in rows))
            stream.flush()
            header = ""
        stream.write(header)
        if self._shocks:
            self._note_events(self._shocks)

    def _note_events(self, f: ShockTrajectory) -> None:
        for event in f.events(self._latest):
            when, where = (number_text(value, self._digits) for value in (event.t, event.x))
            how = "exactly" if event.tie == "exact" else f"to {event.tie} digits"
            tie = "" if event.tie is None else f", simultaneous with another collision {how}"
            note(f"nodes {event.pair[0]} and {event.pair[1]} merge at t = {when}, x = {where}{tie}")
        if self._methods:
            total = len(self._methods)
            counts = (f"{name} for {count}" for name, count in Counter(self._methods).items())
            note(f"used {', '.join(counts)} of {total} {'time' if total == 1 else 'times'}")

    def _item(self, value: Field) -> str:
        if self._digits is not None:
            return json.dumps(value)
        return value if isinstance(value, str) else f"[{', '.join(value)}]"

    def write_json(self, stream: TextIO) -> None:
        """The arrays grow together, so they wait in temporary files."""
        with ExitStack() as stack:
            spools = {
                key: stack.enter_context(tempfile.SpooledTemporaryFile(1 << 24, "w+"))
                for key in ("t", *self._table.keys)
            }
            for batch in self._batches():
                for spool, column in zip(spools.values(), batch):
                    spool.write(", " * bool(spool.tell()) + ", ".join(map(self._item, column)))
            closing = self._other_members()
            for key, spool in spools.items():
                stream.write('{"t": [' if key == "t" else f'],\n "{key}": [')
                spool.seek(0)
                shutil.copyfileobj(spool, stream)
            stream.write("]" + "".join(f',\n "{k}": {text}' for k, text in closing.items()) + "}\n")

    def _other_members(self) -> dict[str, str]:
        members = {key: self._item(value) for key, value in self._table.constants().items()}
        if self._shocks:
            events = [
                event._asdict() | {k: json_number(getattr(event, k), self._digits) for k in "txms"}
                for event in self._shocks.events(self._latest)
            ]
            members |= {"method": json.dumps(self._methods), "events": json.dumps(events)}
        return members
