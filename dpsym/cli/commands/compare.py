import json
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import dpsym
from dpsym import limits, optional
from dpsym.cli import options as o
from dpsym.cli.output import destination, note, picture_suffix, protect_inputs
from dpsym.errors import CollisionError, InputError
from dpsym.files import replacing

_FORMATS = {"text": "text", "json": "json", "latex": "latex", "tex": "latex"}


def _format_of(format: o.Text, as_json: bool, output: o.Text) -> str:
    if format is None:
        suffix = Path(output or "").suffix[1:].lower()
        return "json" if as_json else _FORMATS.get(suffix, "text")
    if format.lower() not in _FORMATS:
        raise InputError(f"the format must be text, json or latex, not {limits.shortened(format)}")
    if as_json and format.lower() != "json":
        raise InputError(f"give --json or --format {format}, but not both")
    return _FORMATS[format.lower()]


def _draw(comparison: "dpsym.Comparison", path: str) -> None:
    figure = optional.matplotlib("figure").Figure(figsize=(5.6, 4.2), layout="constrained")
    comparison.plot(figure.subplots())
    with replacing(path) as scratch:
        figure.savefig(scratch, dpi=130)


def command(
    files: Annotated[
        list[str], Argument(metavar="FILE...", help="A solver's x and u, as text, .npy or .npz.")
    ],
    x: o.Positions = None,
    m: o.Masses = None,
    s: o.Strengths = None,
    eigenvalues: o.Eigenvalues = None,
    residues: o.Residues = None,
    path: o.Input = None,
    t: Annotated[o.Text, Option("--t", metavar="T", help="The time of the outputs.")] = None,
    shocks: o.Shocks = False,
    averages: Annotated[
        bool, Option("--averages", help="The files hold cell means, and not point values.")
    ] = False,
    columns: Annotated[
        o.Text, Option("--columns", metavar="NAMES", help="What each FILE's columns hold: _,x,u.")
    ] = None,
    rows: Annotated[
        o.Text, Option("--rows", metavar="NAMES", help="What each FILE's rows hold: x,u.")
    ] = None,
    equation: o.EquationName = None,
    format: Annotated[
        o.Text, Option("--format", metavar="F", help="text (the default), json or latex.")
    ] = None,
    as_json: o.Json = False,
    output: o.Output = None,
    picture: Annotated[
        o.Text, Option("--plot", metavar="FILE", help="Draw the errors, as .png, .pdf or .svg.")
    ] = None,
) -> None:
    """Print the errors of a solver's output files, and the observed orders."""
    from dpsym.cli.data_options import DataOptions

    format = _format_of(format, as_json, output)
    if picture is not None:
        picture_suffix(picture)
    protect_inputs([path, *files], [output, picture])
    f = DataOptions(x, m, eigenvalues, residues, path, equation, s=s).trajectory(None, shocks)
    if t is None:
        raise InputError("give the time of the outputs, as in --t 5")
    with destination(output) as stream:
        try:
            comparison = dpsym.compare(f, t, files, averages=averages, columns=columns, rows=rows)
        except CollisionError as error:
            if error.time > 0 and isinstance(f, dpsym.Trajectory):
                note("--shocks compares with the entropy solution, beyond a collision")
            raise
        for text in comparison.notes:
            note(text)
        if picture is not None:
            _draw(comparison, picture)
        if format == "json":
            print(json.dumps(comparison.as_dict(), indent=2), file=stream)
        else:
            stream.write(comparison.latex() if format == "latex" else f"{comparison}\n")
