"""What the user is told of an exception that nobody meant to raise."""

import traceback
from pathlib import Path

from dpsym.errors import Undecided


def described(error: Exception) -> str:
    """One line, with the place that a maintainer would ask for."""
    text = " ".join(str(error).split())[:200]
    if isinstance(error, Undecided):
        return text
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if "dpsym" in Path(frame.filename).parts]
    place = "".join(f" ({Path(frame.filename).name}:{frame.lineno})" for frame in own[-1:])
    return f"internal error: {type(error).__name__}: {text}{place}"
