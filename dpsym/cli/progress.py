"""A sign of life on the terminal, whenever a command has been silent for a second."""

import contextlib
import sys
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any, TextIO

_PATIENCE, _REFRESH = 1.0, 0.1


class _Display:
    """One line on standard error. It gives way to anything else that is written to the terminal."""

    def __init__(self) -> None:
        self.label = "working"
        self.done = 0
        self.total: int | None = None
        self.lock = threading.Lock()
        self._bar: Any = None
        self._started = self._last_output = time.monotonic()

    def run(self, terminal: TextIO, finished: threading.Event) -> None:
        self._started = self._last_output = time.monotonic()
        while not finished.wait(_REFRESH):
            with self.lock:
                if time.monotonic() - self._last_output > _PATIENCE:
                    self._draw(terminal)

    def _draw(self, terminal: TextIO) -> None:
        if self._bar is None:
            from rich.console import Console
            from rich.progress import BarColumn, Progress

            self._bar = Progress(
                "{task.description}",
                BarColumn(),
                "{task.fields[status]}",
                console=Console(file=terminal),
                auto_refresh=False,
                transient=True,
                redirect_stdout=False,
                redirect_stderr=False,
            )
            self._bar.add_task(self.label, total=None, status="")
            self._bar.start()
        count = "" if self.total is None else f"{self.done}/{self.total}, "
        self._bar.update(
            self._bar.task_ids[0],
            description=self.label,
            completed=self.done,
            total=self.total,
            status=f"{count}{time.monotonic() - self._started:.0f} s",
            refresh=True,
        )

    def give_way(self) -> None:
        self._last_output = time.monotonic()
        if self._bar is not None:
            self._bar.stop()
            self._bar = None


_display = _Display()


class _Terminal:
    """A stream that clears the display before it writes."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        with _display.lock:
            _display.give_way()
            return self._stream.write(text)


@contextlib.contextmanager
def signs_of_life() -> Iterator[None]:
    """Wraps a whole command. Off a terminal it does nothing."""
    out, terminal, finished = sys.stdout, sys.stderr, threading.Event()
    if not terminal.isatty():
        yield
        return
    watcher = threading.Thread(target=_display.run, args=(terminal, finished), daemon=True)
    sys.stdout, sys.stderr = _Terminal(out) if out.isatty() else out, _Terminal(terminal)
    watcher.start()
    try:
        yield
    finally:
        finished.set()
        watcher.join()
        _display.give_way()
        sys.stdout, sys.stderr = out, terminal


@contextlib.contextmanager
def progress_bar(label: str) -> Iterator[Callable[[int, int | None], None]]:
    """Names the work at hand, and yields a function of the amount done and the total."""

    def update(done: int, total: int | None) -> None:
        _display.done, _display.total = done, total

    before, _display.label = _display.label, label
    try:
        yield update
    finally:
        _display.label = before
        update(0, None)
