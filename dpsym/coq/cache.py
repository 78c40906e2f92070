"""The library, compiled once into the user's cache.

A module counts as compiled only if its stamp, which is written last, has the digest of its
compiled file and of the stamps beneath it. So a run that was cut short, or a damaged file, costs
only those modules. A lock lets one run compile at a time.
"""

import contextlib
import hashlib
import os
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from dpsym.coq.installation import WHAT_WORKS, Coq, NotChecked, OutOfTime
from dpsym.coq.sources import Source, whole_library

_SECONDS_BETWEEN_TRIES = 0.1


def cache_for(coq: Coq) -> Path:
    """Each version of the library has a folder for each installation of Coq."""
    home = Path(os.environ.get("XDG_CACHE_HOME", ""))
    root = home if home.is_absolute() else Path(os.path.expanduser("~/.cache")).absolute()
    key = hashlib.sha256(repr([coq.fingerprint, whole_library()]).encode()).hexdigest()
    return root / "dpsym" / "coq" / f"{coq.version}-{key[:16]}"


@contextlib.contextmanager
def _locked(folder: Path, deadline: float) -> Iterator[int]:
    """Yields the lock's descriptor. The system frees the lock when all that hold it have ended."""
    import fcntl

    with open(folder / "lock", "wb") as lock:
        while True:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                break
            except BlockingIOError:
                if time.monotonic() >= deadline:
                    raise OutOfTime from None
                time.sleep(_SECONDS_BETWEEN_TRIES)
        yield lock.fileno()


def _content(path: Path) -> bytes:
    return path.read_bytes() if path.is_file() else b""


def _due_stamp(folder: Path, source: Source) -> bytes:
    parts = [f"{source.module}.vo", *(f"{module}.stamp" for module in source.requires)]
    return hashlib.sha256(b"".join(_content(folder / part) for part in parts)).digest()


def _is_compiled(folder: Path, source: Source) -> bool:
    return _content(folder / f"{source.module}.stamp") == _due_stamp(folder, source)


def _compile(coq: Coq, folder: Path, source: Source, deadline: float) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    with _locked(folder, deadline) as lock:
        if _is_compiled(folder, source):  # Another run has just done it.
            return
        (folder / source.file_name).write_text(source.text, encoding="utf-8")
        coq.compile(folder / source.file_name, folder, deadline, keep=[lock])
        (folder / f"{source.module}.stamp").write_bytes(_due_stamp(folder, source))


def compiled(
    coq: Coq, modules: Sequence[Source], deadline: float, advance: Callable[[], None]
) -> Path:
    """The folder that holds these modules, compiled. `advance` is called after each."""
    folder = cache_for(coq)
    try:
        for source in modules:
            if not _is_compiled(folder, source):
                _compile(coq, folder, source, deadline)
            advance()
    except OSError as error:
        raise NotChecked(
            f"cannot keep the compiled library in {folder}: {error.strerror or error}; "
            "XDG_CACHE_HOME names another place"
        ) from None
    except OutOfTime:
        raise
    except NotChecked as error:
        raise NotChecked(f"{error} ({WHAT_WORKS})") from None
    return folder
