from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

import dpsym
from dpsym import limits
from dpsym.cli import export_options as e
from dpsym.cli import options as o
from dpsym.cli.output import destination, protect_inputs
from dpsym.errors import InputError

if TYPE_CHECKING:
    from dpsym import Peakons, ShockSolution, Solution, Spectrum


def command(
    n: Annotated[
        o.Text,
        Argument(metavar="N", help="The number of peakons, or the letter n for sum notation."),
    ] = None,
    size: Annotated[o.Text, Option("-n", metavar="N", help="The same as the argument N.")] = None,
    format: e.Format = None,
    expanded: o.Expanded = False,
    compact: Annotated[
        bool, Option("--compact", help="Give U and V in sum notation: about a page for any N.")
    ] = False,
    characteristics: Annotated[
        bool, Option("--characteristics", help="Add the characteristic curves.")
    ] = False,
    x: o.Positions = None,
    m: o.Masses = None,
    s: o.Strengths = None,
    eigenvalues: o.Eigenvalues = None,
    residues: o.Residues = None,
    path: o.Input = None,
    columns: o.Columns = None,
    rows: o.Rows = None,
    digits: Annotated[
        o.Text, Option("--digits", metavar="D", help="Digits of the spectral data; 17 by default.")
    ] = None,
    equation: o.EquationName = None,
    shocks: Annotated[
        bool,
        Option("--shocks", help="One shockpeakon (N = 1), or two peakons for all time (N = 2)."),
    ] = False,
    standalone: o.Standalone = False,
    numbered: e.Numbered = False,
    label: e.Label = None,
    width: o.Width = None,
    output: o.Output = None,
) -> None:
    """Print the closed-form solution, for N peakons or for your own."""
    if None not in (n, size):
        raise InputError("give the number of peakons once, as N or with -n")
    n = size if n is None else n
    data = (x, m, eigenvalues, residues, path, columns, rows, s)
    has_data = any(value is not None for value in data)
    general = (n or "").strip().lower() == "n"
    if general and (expanded or has_data):
        raise InputError("the formula for general n takes no spectral data and no --expanded")
    if digits is not None and not has_data:
        raise InputError("--digits is for the spectral data of given peakons, as with --x and --m")
    if expanded and compact:
        raise InputError("give --expanded or --compact, but not both")
    count = 1 if general else o.optional_whole("n", n)
    source: Peakons | Spectrum | int
    if has_data:
        from dpsym.cli.data_options import DataOptions

        protect_inputs([path], [output])
        source = DataOptions(x, m, eigenvalues, residues, path, equation, columns, rows, s).source()
        _check_count(count, source)
        shocks |= isinstance(source, dpsym.Peakons) and any(v != 0 for v in source.s)
    elif count is None:
        raise InputError("give the number of peakons, as in `dpsym formula 3`, or --x and --m")
    else:
        source = count
    options: dict[str, Any] = {}
    solution: Solution | ShockSolution
    if shocks or s is not None:
        if general or characteristics or compact or digits is not None:
            raise InputError(
                "--shocks has exact formulas for N = 1 and N = 2 only, without --characteristics, "
                "--compact or --digits"
            )
        solution = _with_shocks(source, equation or "dp")
    else:
        solution = _plain(source, equation or "dp")
        options = {"characteristics": characteristics, "digits": o.optional_whole("digits", digits)}
    depths = {"general": general, "expanded": expanded, "compact": compact, "pieces": True}
    with destination(output) as stream:
        text = solution.export(
            e.chosen_format(format, output, standalone or numbered or label is not None),
            depth=next(depth for depth, is_chosen in depths.items() if is_chosen),
            standalone=standalone,
            width=width,
            numbered=numbered,
            label=label,
            **options,
        )
        stream.write(text)


def _check_count(count: int | None, source: "Peakons | Spectrum") -> None:
    if count not in (None, source.n):
        things = "positions" if isinstance(source, dpsym.Peakons) else "eigenvalues"
        raise InputError(f"the {count}-peakon solution needs {count} {things}, not {source.n}")


def _plain(source: "Peakons | Spectrum | int", equation: str) -> "Solution":
    if isinstance(source, int):
        return dpsym.solution(source, equation)
    limits.symbolic_size(source.n)
    return (source.spectrum() if isinstance(source, dpsym.Peakons) else source).solution()


def _with_shocks(source: "Peakons | Spectrum | int", equation: str) -> "ShockSolution":
    from dpsym.model.peakons import check_forms_shocks
    from dpsym.theory.equations import equation_named

    check_forms_shocks(equation_named(equation))
    return dpsym.ShockSolution(source.peakons() if isinstance(source, dpsym.Spectrum) else source)
