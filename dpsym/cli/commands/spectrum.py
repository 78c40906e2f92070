from typing import Any

from dpsym.cli import options as o
from dpsym.cli.output import json_number, print_json
from dpsym.export.text_table import table


def _summary(source: Any, digits: int | None) -> dict[str, Any]:
    f = source.lambdify(digits)

    def numbers(values: Any) -> list[Any] | None:
        return None if values is None else [json_number(value, digits) for value in values]

    eigenvalues, residues = f.spectral_data() or (None, None)
    summary = {
        "equation": source.equation,
        "eigenvalues": numbers(eigenvalues),
        "residues": numbers(residues),
    }
    summary["constants_of_motion"] = numbers(f.constants())
    summary["asymptotes"] = [
        dict(zip(line._fields, numbers(line) or ())) for line in f.asymptotes()
    ]
    for prefix, backward in (("", False), ("previous_", True)):
        time, pair = f.collision(backward) or (None, None)
        summary |= {
            f"{prefix}collision_time": json_number(time, digits),
            f"{prefix}collision_pair": pair,
        }
    return summary


def _as_text(summary: dict[str, Any]) -> str:
    def numbered(head: list[str], rows: Any) -> str:
        cells = [
            [str(k), *("-" if v is None else str(v) for v in row)] for k, row in enumerate(rows, 1)
        ]
        return table([["k", *head], *cells])

    constants = summary["constants_of_motion"]
    data = [summary[key] or [None] * len(constants) for key in ("eigenvalues", "residues")]
    parts = [numbered(["eigenvalue", "residue", "constant M_k"], zip(*data, constants))]
    if summary["eigenvalues"] is None:
        parts.append(
            "An eigenvalue is repeated, or two cannot be told apart, so there are no residues."
        )
    if lines := summary["asymptotes"]:
        head = ["speed", "intercept as t -> -oo", "intercept as t -> +oo", "phase shift"]
        parts.append(numbered(head, (line.values() for line in lines)))
    collisions = []
    for prefix, when in (("", "after"), ("previous_", "before")):
        time, pair = summary[f"{prefix}collision_time"], summary[f"{prefix}collision_pair"]
        found = f"t = {time}, of peakons {pair[0]} and {pair[1]}" if pair else "none"
        collisions.append(f"collision {when} t = 0: {found}")
    return "\n\n".join([*parts, "\n".join(collisions)])


def command(
    x: o.Positions = None,
    m: o.Masses = None,
    eigenvalues: o.Eigenvalues = None,
    residues: o.Residues = None,
    path: o.Input = None,
    columns: o.Columns = None,
    rows: o.Rows = None,
    digits: o.Digits = None,
    equation: o.EquationName = None,
    as_json: o.Json = False,
) -> None:
    """Print the spectral data, constants of motion, asymptotes and collision times."""
    from dpsym.cli.data_options import DataOptions

    summary = _summary(
        DataOptions(x, m, eigenvalues, residues, path, equation, columns, rows).source(),
        o.optional_whole("digits", digits),
    )
    if as_json:
        print_json(summary)
    else:
        print(_as_text(summary))
