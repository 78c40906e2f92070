from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from dpsym import limits
from dpsym.cli import options as o
from dpsym.cli.output import destination, protect_inputs
from dpsym.cli.progress import progress_bar
from dpsym.errors import InputError

if TYPE_CHECKING:
    from dpsym.cli.solution_tables import SolutionTable


def _check_options(grid: o.Text, averages: bool, at_points: bool, integrals: bool) -> None:
    if grid is None and (averages or at_points):
        raise InputError("--averages, --slope and --side go with --grid, as in --grid -10:10:201")
    if averages and at_points:
        raise InputError("--slope and --side are for points, and do not go with --averages")
    if integrals and grid is not None:
        raise InputError("give --grid or --integrals, but not both")


def _points(grid: str, as_floats: bool) -> list[Any]:
    from dpsym.cli.number_lists import groups_of

    groups = groups_of(grid, "--grid")
    limits.whole_number("the size of --grid", sum(g.size for g in groups), 1, limits.GRID_POINTS)
    return [point for group in groups for point in group.part(0, group.size, as_floats)]


def command(
    x: o.Positions = None,
    m: o.Masses = None,
    s: o.Strengths = None,
    eigenvalues: o.Eigenvalues = None,
    residues: o.Residues = None,
    path: o.Input = None,
    columns: o.Columns = None,
    rows: o.Rows = None,
    t: o.Times = None,
    shocks: o.Shocks = False,
    grid: Annotated[
        o.Text, Option("--grid", metavar="POINTS", help="Print u there, such as -10:10:201.")
    ] = None,
    averages: Annotated[
        bool, Option("--averages", help="Print the means of u over the cells of the grid.")
    ] = False,
    slope: Annotated[bool, Option("--slope", help="Print u_x on the grid too.")] = False,
    side: Annotated[
        o.Text, Option("--side", metavar="SIDE", help="At a node, the limit from left or right.")
    ] = None,
    integrals: Annotated[
        bool, Option("--integrals", help="Print the conserved integrals.")
    ] = False,
    digits: o.Digits = None,
    equation: o.EquationName = None,
    as_json: o.Json = False,
    output: o.Output = None,
) -> None:
    """Print positions and masses, or the wave on a grid, at the given times, as CSV or JSON."""
    from dpsym import ShockTrajectory
    from dpsym.cli import solution_tables as tables
    from dpsym.cli.data_options import DataOptions
    from dpsym.cli.number_lists import groups_of
    from dpsym.cli.solution_output import SolutionOutput

    _check_options(grid, averages, slope or side is not None, integrals)
    precision = o.optional_whole("digits", digits)
    data = DataOptions(x, m, eigenvalues, residues, path, equation, columns, rows, s)
    f = data.trajectory(precision, shocks)
    if t is None:
        raise InputError("give the times, as in --t 0,1,5 or --t 0:10:101")
    protect_inputs([path], [output])
    table: SolutionTable
    if integrals:
        table = tables.Integrals(f, precision)
    elif grid is None:
        table = tables.Nodes(f, precision, "xms" if isinstance(f, ShockTrajectory) else "xm")
    elif averages:
        table = tables.CellMeans(f, precision, _points(grid, precision is None))
    else:
        table = tables.PointValues(f, precision, _points(grid, precision is None), slope, side)
    with destination(output) as stream, progress_bar("solving") as progress:
        printer = SolutionOutput(table, groups_of(t), progress)
        (printer.write_json if as_json else printer.write_csv)(stream)
        if printer.collision and printer.is_empty:
            raise printer.collision  # An empty table must not replace a file.
    if printer.collision:
        raise printer.collision
