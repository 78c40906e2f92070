"""What a terminal shows during a long wait."""

import io
import sys
import threading

import pytest

from dpsym.cli import progress


class Screen(io.StringIO):
    def __init__(self, is_terminal):
        super().__init__()
        self.is_terminal = is_terminal
        self.counted = threading.Event()

    def isatty(self):
        return self.is_terminal

    def write(self, text):
        if "3/7" in text:
            self.counted.set()
        return super().write(text)


@pytest.mark.parametrize("is_terminal", [True, False])
def test_only_a_terminal_sees_progress(is_terminal, monkeypatch):
    screen = Screen(is_terminal)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(progress, "_PATIENCE", 0)
    monkeypatch.setattr(sys, "stderr", screen)
    with progress.signs_of_life(), progress.progress_bar("solving") as update:
        update(3, 7)
        assert screen.counted.wait(30 if is_terminal else 0.3) == is_terminal
        print("a message", file=sys.stderr)
    assert sys.stderr is screen
    before, _, _ = screen.getvalue().partition("a message")
    erase_line = "\x1b[2K"
    assert ("solving" in before and before.endswith(erase_line)) if is_terminal else before == ""
