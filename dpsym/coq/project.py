"""Writing a Coq project that stands alone, whole or not at all, and over no one else's files."""

import contextlib
import hashlib
import os
import re
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from dpsym.coq.sources import NAMESPACE, OPTIONS, Source, needed_by
from dpsym.errors import InputError

_INDEX = "_CoqProject"
_DIGEST = re.compile(r"^# ([0-9a-f]{16}) (\w+\.v)$", re.MULTILINE)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _index(digests: Mapping[str, str]) -> bytes:
    lines = [
        "# To check the proofs: coq_makefile -f _CoqProject -o CoqMakefile && make -f CoqMakefile",
        f"-Q . {NAMESPACE}",
        " ".join(f"-arg {option}" for option in OPTIONS),
        *digests,
        "# By these digests dpsym knows its own files, and it replaces no others.",
        *(f"# {digest} {name}" for name, digest in digests.items()),
    ]
    return ("\n".join(lines) + "\n").encode()


def _own_files(directory: Path) -> list[str]:
    """Those of an earlier project that are still as dpsym wrote them."""

    def content(name: str) -> bytes:
        path = directory / name
        return path.read_bytes() if path.is_file() and not path.is_symlink() else b""

    index = content(_INDEX)
    digests = {name: digest for digest, name in _DIGEST.findall(index.decode(errors="replace"))}
    unchanged = [name for name, digest in digests.items() if _digest(content(name)) == digest]
    return [_INDEX, *unchanged] if index == _index(digests) else []


def _refuse_to_clobber(directory: Path, names: Iterable[str]) -> None:
    own = _own_files(directory)
    for name in names:
        if os.path.lexists(directory / name) and name not in own:
            raise InputError(
                f"cannot write the certificate: it would replace {directory / name}, which is not "
                "as dpsym wrote it; move that file, or name another directory"
            )


@contextlib.contextmanager
def _scratch_for(directory: Path) -> Iterator[Path]:
    """A temporary directory from which files can be renamed into this one."""
    try:
        if os.path.lexists(directory) and not directory.is_dir():
            raise InputError(f"cannot write the certificate: {directory} is not a directory")
        nearest = next(place for place in (directory, *directory.parents) if place.exists())
        with tempfile.TemporaryDirectory(prefix=".dpsym-", dir=nearest) as scratch:
            yield Path(scratch)
    except OSError as error:
        raise InputError(
            f"cannot write the certificate in {directory}: {error.strerror or error}"
        ) from None


def check_destination(directory: Path) -> None:
    """Refuse a bad place before any proof is run."""
    with _scratch_for(directory):
        _refuse_to_clobber(directory, [_INDEX])


def _move_all(moves: Iterable[tuple[Path, Path]]) -> None:
    done: list[tuple[Path, Path]] = []
    try:
        for origin, target in moves:
            origin.rename(target)
            done.append((origin, target))
    except BaseException:
        for origin, target in reversed(done):
            target.rename(origin)
        raise


def write_project(directory: Path, sources: Sequence[Source]) -> None:
    """Write these files and the part of the library that they need, in place of dpsym's last."""
    files = {each.file_name: each.text.encode() for each in [*needed_by(sources), *sources]}
    files[_INDEX] = _index({name: _digest(content) for name, content in files.items()})
    with _scratch_for(directory) as scratch:
        _refuse_to_clobber(directory, files)
        new, old = scratch / "new", scratch / "old"
        new.mkdir()
        old.mkdir()
        for name, content in files.items():
            (new / name).write_bytes(content)
        if not directory.exists():
            directory.parent.mkdir(parents=True, exist_ok=True)
            new.rename(directory)
            return
        # A file that stays the same keeps its date, so that `make` does not compile it again.
        own = _own_files(directory)
        same = {name for name in own if (directory / name).read_bytes() == files.get(name)}
        leaving = [(directory / name, old / name) for name in own if name not in same]
        _move_all(leaving + [(new / name, directory / name) for name in files if name not in same])
