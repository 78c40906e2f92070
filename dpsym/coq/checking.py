"""Checking one file. Coq accepts `Admitted` and `Axiom`, so the assumptions are read too."""

import re
import tempfile
from pathlib import Path

from dpsym.coq.installation import Coq, NotChecked
from dpsym.coq.sources import Source

# The standard library's reals need the first four, and MathComp's choice operator the last.
AXIOMS = frozenset(
    {
        "ClassicalDedekindReals.sig_forall_dec",
        "ClassicalDedekindReals.sig_not_dec",
        "FunctionalExtensionality.functional_extensionality_dep",
        "Classical_Prop.classic",
        "ClassicalEpsilon.constructive_indefinite_description",
    }
)
_HEADING = re.compile(r"^(?:Closed under the global context|Axioms:)$", re.MULTILINE)


def check_assumptions(output: str) -> None:
    """Each assumption starts a line, and its type may go on in indented lines."""
    _, *listings = _HEADING.split(output)
    if len(listings) != 1:
        raise NotChecked("Coq did not list the assumptions")
    for line in listings[0].splitlines():
        name, _, rest = line.partition(" ")
        if name and (name not in AXIOMS or not re.match(r":|$", rest)):
            raise NotChecked(f"the proof assumes {name}, which is not one of the allowed axioms")


def check(coq: Coq, source: Source, library: Path, deadline: float) -> None:
    """Return only if Coq has proved the file's theorems from the allowed axioms."""
    with tempfile.TemporaryDirectory(prefix="dpsym-") as scratch:
        path = Path(scratch, source.file_name)
        path.write_text(source.text, encoding="utf-8")
        check_assumptions(coq.compile(path, library, deadline))
