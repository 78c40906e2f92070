from functools import partial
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
    shocks: Annotated[
        bool,
        Option("--shocks", help="One shockpeakon (N = 1), or two peakons for all time (N = 2)."),
    ] = False,
    standalone: o.Standalone = False,
    width: o.Width = None,
    output: o.Output = None,
) -> None:
    """Print the closed-form N-peakon solution."""
    general, has_data = (n or "").strip().lower() == "n", (eigenvalues, residues) != (None, None)
    if general and (expanded or has_data):
        raise InputError("the formula for general n takes no spectral data and no --expanded")
    if shocks and (general or characteristics):
        raise InputError("--shocks has formulas for N = 1 and N = 2 only, without characteristics")
    size = 1 if general else o.optional_whole("n", n)
    if has_data:
        from dpsym.cli.data_options import DataOptions

        spectrum = DataOptions(None, None, eigenvalues, residues, None, equation).source()
        assert isinstance(spectrum, dpsym.Spectrum)
        if size not in (None, spectrum.n):
            raise InputError(
                f"the {size}-peakon solution needs {size} eigenvalues, not {spectrum.n}"
            )
    elif size is None:
        raise InputError("give the number of peakons, as in `dpsym formula 3`")
    if shocks:
        from dpsym.model.peakons import check_forms_shocks
        from dpsym.model.shock_solution import ShockSolution
        from dpsym.theory.equations import equation_named

        check_forms_shocks(equation_named(equation or "dp"))
        export = ShockSolution(spectrum.peakons() if has_data else size or 0).export
    else:
        solution = spectrum.solution() if has_data else dpsym.solution(size or 0, equation or "dp")
        export = partial(solution.export, characteristics=characteristics)
    with destination(output) as stream:
        text = export(
            o.chosen_format(format, standalone, output),
            depth="general" if general else "expanded" if expanded else "pieces",
            standalone=standalone,
            width=width,
        )
        stream.write(text)
