"""Writing a file whole or not at all."""

import contextlib
import os
import shutil
import uuid
from collections.abc import Iterator
from pathlib import Path

from dpsym.errors import InputError


@contextlib.contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yields a scratch path, which takes the place of the file only if the block succeeds."""
    target = Path(os.path.realpath(path))
    scratch = (
        target.with_name(f".{uuid.uuid4().hex}{target.suffix[:10]}") if target.name else target
    )
    try:
        if target.is_dir():
            raise InputError(f"cannot write {path}: it is a directory")
        if Path(path).exists() and not Path(path).is_file():
            yield Path(path)  # A device or a pipe cannot be replaced.
            return
        scratch.touch(exist_ok=False)
        try:
            yield scratch
            if target.exists():
                shutil.copymode(target, scratch)
            scratch.replace(target)
        finally:
            scratch.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None
