from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

import dpsym
from dpsym import limits
from dpsym.cli import options as o
from dpsym.cli.output import picture_suffix
from dpsym.errors import InputError
from dpsym.files import replacing

if TYPE_CHECKING:
    from dpsym import ShockTrajectory, Trajectory

_KINDS = ("overview", "profile", "spacetime", "masses", "animation")
_SMOOTH, _PROFILES, _FRAMES = 400, 5, 100


def _kind_of(kind: o.Text, suffix: str) -> str:
    kind = kind or ("animation" if suffix == ".gif" else "overview")
    if kind not in _KINDS:
        raise InputError(
            f"the kind must be one of {', '.join(_KINDS)}, not {limits.shortened(kind)}"
        )
    if (kind == "animation") != (suffix == ".gif"):
        raise InputError("an animation goes to a .gif file, and nothing else does")
    return kind


def _draw(
    f: "Trajectory | ShockTrajectory", kind: str, times: Any, curves: int, path: Path
) -> None:
    import numpy as np

    from dpsym import optional, plot

    overview = kind == "overview"
    figure = optional.matplotlib("figure").Figure(
        figsize=(12, 3.8) if overview else (6.4, 4.4), layout="constrained"
    )
    kinds = _KINDS[1:4] if overview else [kind]
    few = smooth = times = np.sort(times)
    if len(times) > 8:
        few = times[np.linspace(0, len(times) - 1, _PROFILES).round().astype(int)]
    if len(times) < _SMOOTH / 4 and np.ptp(times):
        smooth = np.linspace(times[0], times[-1], _SMOOTH)
    for name, ax in zip(kinds, figure.subplots(1, len(kinds), squeeze=False)[0]):
        if name == "profile":
            plot.profile(f, few, ax)
        elif name == "masses":
            plot.masses(f, smooth, ax)
        else:
            x = np.concatenate(f([0, times[0], times[-1]])[0]) if curves else [0]
            plot.spacetime(f, smooth, ax, characteristics=np.linspace(min(x), max(x), curves))
    figure.savefig(path, dpi=130)


def command(
    output: Annotated[
        str, Option("-o", "--output", metavar="FILE", help="A .png, .pdf, .svg or .gif file.")
    ],
    kind: Annotated[
        o.Text,
        Option(
            "--kind",
            metavar="K",
            help="overview (the default), profile, spacetime, masses or animation.",
        ),
    ] = None,
    x: o.Positions = None,
    m: o.Masses = None,
    s: o.Strengths = None,
    eigenvalues: o.Eigenvalues = None,
    residues: o.Residues = None,
    path: o.Input = None,
    columns: o.Columns = None,
    rows: o.Rows = None,
    t: o.Times = None,
    curves: Annotated[
        str, Option("--characteristics", metavar="COUNT", help="Characteristic curves to draw.")
    ] = "0",
    equation: o.EquationName = None,
    shocks: o.Shocks = False,
) -> None:
    """Draw the wave, the space-time diagram or the masses, or animate the wave."""
    import numpy as np

    from dpsym.cli.data_options import DataOptions
    from dpsym.cli.number_lists import groups_of
    from dpsym.numerics.profile.wave import within_reach
    from dpsym.plot.samples import telling_span

    kind = _kind_of(kind, picture_suffix(output, ".gif"))
    count = o.whole_between("the number of characteristics", curves, 0, limits.CURVES)
    data = DataOptions(x, m, eigenvalues, residues, path, equation, columns, rows, s)
    f = data.trajectory(shocks=shocks)
    times: Any
    collision = None
    if t is None:
        times = np.linspace(*telling_span(f), _FRAMES if kind == "animation" else _SMOOTH + 1)
    else:
        groups = groups_of(t)
        limits.whole_number(
            "the number of times in a picture", sum(g.size for g in groups), 1, limits.PLOTTED_TIMES
        )
        times, collision = within_reach(
            f, [float(v) for g in groups for v in g.part(0, g.size, True)]
        )
    if len(times) and kind == "animation":
        dpsym.plot.animation(f, times, output)
    elif len(times):
        with replacing(output) as scratch:
            _draw(f, kind, np.array(times), count, scratch)
    if collision:
        raise collision
