"""Several variables in one text file, as Octave's `save` writes them."""

import re

from dpsym.errors import InputError
from dpsym.reading.columns import Column, Table, Vocabulary

_VARIABLE = re.compile(r"(?m)^# name: (\S+)\n# type: (.+)\n")
_PLAIN_TYPES = ("matrix", "scalar", "string", "sq_string")

Variable = tuple[str, str, str]


def saved_variables(text: str) -> list[Variable]:
    """The name, the type and the text of each."""
    parts = _VARIABLE.split(text)
    return list(zip(parts[1::3], parts[2::3], parts[3::3]))


def octave_table(variables: list[Variable], vocabulary: Vocabulary) -> Table:
    return Table(
        [
            Column(name, _cells(name, kind, body) if vocabulary.knows(name) else [])
            for name, kind, body in variables
        ]
    )


def _cells(name: str, kind: str, body: str) -> list[str]:
    rows = [line.split() for line in body.splitlines() if line.strip() and line[0] != "#"]
    if kind.endswith("range"):
        raise InputError(f"holds {name} as a range; save {name}(:) in its place")
    is_vector = len(rows) == 1 or all(len(row) == 1 for row in rows)
    if not is_vector or kind.removeprefix("float ") not in _PLAIN_TYPES:
        raise InputError(f"holds {name}, but not as a vector of real numbers")
    return [cell for row in rows for cell in row]
