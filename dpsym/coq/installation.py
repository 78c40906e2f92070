"""Finding a Coq that can compile the library, and running it."""

import math
import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from dpsym.coq.sources import NAMESPACE, OPTIONS
from dpsym.errors import DpsymError

# The modules that the library loads, each with the Debian package that has it.
_PACKAGES = {
    "mathcomp.algebra.ssralg": "libcoq-mathcomp-algebra",
    "mathcomp.field.falgebra": "libcoq-mathcomp-field",
    "mathcomp.algebra_tactics.ring": "libcoq-mathcomp-algebra-tactics",
    "mathcomp.zify.zify": "libcoq-mathcomp-zify",
}
WHAT_WORKS = (
    "dpsym's library works with Coq 8.16, MathComp 1.15, algebra-tactics 1.0 and zify 1.2, which "
    f"Debian 12 has: apt install coq {' '.join(_PACKAGES.values())}"
)
_OLDEST, _FIRST_TOO_NEW = (8, 16), (9, 0)
_PATIENCE_FOR_A_QUESTION = 20


class NotChecked(Exception):
    """Coq did not accept a proof, or did not finish. This never says that a statement is false."""


class OutOfTime(NotChecked):
    def __init__(self) -> None:
        super().__init__("the time limit was reached")


class Coq(NamedTuple):
    """`fingerprint` changes whenever compiled files would no longer load."""

    program: str
    version: str
    fingerprint: str

    def compile(self, path: Path, library: Path, deadline: float, keep: Sequence[int] = ()) -> str:
        """What Coq prints for the file. Coq holds the descriptors in `keep` while it runs."""
        command = [
            self.program,
            "-q",
            "-noglob",
            *OPTIONS,
            "-Q",
            str(library),
            NAMESPACE,
            path.name,
        ]
        done = _run(command, path.parent, deadline - time.monotonic(), keep)
        if done.returncode:
            raise NotChecked(f"Coq refused {path.name}: {_complaint(done)}")
        return done.stdout


def _run(
    command: Sequence[str], folder: Path | None, seconds: float, keep: Sequence[int] = ()
) -> subprocess.CompletedProcess[str]:
    if seconds <= 0:
        raise OutOfTime
    try:
        return subprocess.run(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=seconds if math.isfinite(seconds) else None,
            pass_fds=keep,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise OutOfTime from None
    except OSError as error:
        raise NotChecked(f"cannot run {command[0]}: {error.strerror or error}") from None


def _complaint(done: subprocess.CompletedProcess[str]) -> str:
    """Coq's last error, on one short line."""
    place = re.findall(r"line [0-9]+", done.stderr)[-1:]
    words = " ".join(done.stderr.rpartition("Error:")[2].split())
    brief = words if len(words) <= 200 else words[:197] + "..."
    return ": ".join([*place, brief or f"it ended with status {done.returncode}"])


def _unusable(problem: str) -> DpsymError:
    return DpsymError(f"{problem}. {WHAT_WORKS}. Without Coq, --certificate still writes the proof")


def _version(program: str) -> str:
    answer = _run([program, "--version"], None, _PATIENCE_FOR_A_QUESTION).stdout
    match = re.search(r"version (([0-9]+)\.([0-9]+)\S*)", answer)
    if match is None:
        raise _unusable(f"{program} does not say which version of Coq it is")
    if not _OLDEST <= (int(match[2]), int(match[3])) < _FIRST_TOO_NEW:
        raise _unusable(f"this is Coq {match[1]}, which cannot compile the library")
    return match[1]


def _libraries(program: str) -> list[Path]:
    """The compiled files of MathComp that Coq would load."""
    with tempfile.TemporaryDirectory() as scratch:
        questions = "".join(f"Locate Library {module}.\n" for module in _PACKAGES)
        Path(scratch, "Probe.v").write_text(questions, encoding="utf-8")
        answers = _run([program, "-q", "Probe.v"], Path(scratch), _PATIENCE_FOR_A_QUESTION).stdout
    found = dict(re.findall(r"(\S+) is bound to file\s+(.+\.vo)", answers))
    for module, package in _PACKAGES.items():
        if module not in found:
            raise _unusable(f"Coq cannot find {module}, from the package {package}")
    return [Path(path) for path in found.values()]


def _is_mathcomp_2(algebra: Path) -> bool:
    """It declares its structures with Hierarchy Builder, which RealField.v does not."""
    source = algebra.with_suffix(".v")
    return source.is_file() and b"From HB Require" in source.read_bytes()


def find_coq() -> Coq:
    """Raises a `DpsymError` that says what to install, if there is no Coq that can work."""
    found = shutil.which("coqc")
    if found is None:
        is_rocq = shutil.which("rocq") is not None
        raise _unusable(
            "this is Rocq 9 or later, which has no coqc" if is_rocq else "coqc is not installed"
        )
    program = str(Path(found).absolute())
    try:
        version, libraries = _version(program), _libraries(program)
    except NotChecked as error:
        raise _unusable(f"Coq does not answer: {error}") from None
    if _is_mathcomp_2(libraries[0]):
        raise _unusable("this is MathComp 2, which cannot compile the library")
    states = [(str(path), path.stat().st_size, path.stat().st_mtime_ns) for path in libraries]
    return Coq(program, version, repr([version, *states]))
