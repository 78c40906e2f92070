from typing import Annotated

from typer import Argument, Option

import dpsym
from dpsym.cli import options as o
from dpsym.cli.output import destination
from dpsym.errors import InputError


def command(
    n: Annotated[
        o.Text,
        Argument(metavar="N", help="The number of peakons, or the letter n for sum notation."),
    ] = None,
    format: o.Format = None,
    expanded: o.Expanded = False,
    characteristics: Annotated[
        bool, Option("--characteristics", help="Add the characteristic curves.")
    ] = False,
    eigenvalues: o.Eigenvalues = None,
    residues: o.Residues = None,
    equation: o.EquationName = None,
    standalone: o.Standalone = False,
    width: o.Width = None,
    output: o.Output = None,
) -> None:
    """Print the closed-form N-peakon solution."""
    general, has_data = (n or "").strip().lower() == "n", (eigenvalues, residues) != (None, None)
    if general and (expanded or has_data):
        raise InputError("the formula for general n takes no spectral data and no --expanded")
    size = 1 if general else o.optional_whole("n", n)
    if has_data:
        from dpsym.cli.data_options import DataOptions

        spectrum = DataOptions(None, None, eigenvalues, residues, None, equation).source()
        assert isinstance(spectrum, dpsym.Spectrum)
        if size not in (None, spectrum.n):
            raise InputError(
                f"the {size}-peakon solution needs {size} eigenvalues, not {spectrum.n}"
            )
        solution = spectrum.solution()
    elif size is None:
        raise InputError("give the number of peakons, as in `dpsym formula 3`")
    else:
        solution = dpsym.solution(size, equation or "dp")
    with destination(output) as stream:
        text = solution.export(
            o.chosen_format(format, standalone, output),
            depth="general" if general else "expanded" if expanded else "pieces",
            characteristics=characteristics,
            standalone=standalone,
            width=width,
        )
        stream.write(text)
