"""Pictures. Each function draws on the Matplotlib axes that it is given, and returns them.

`source` is a `Peakons`, a `Spectrum`, a `Solution` with numbers in it, or a `Trajectory`.
"""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any

import numpy as np

from dpsym import limits, optional
from dpsym.errors import InputError
from dpsym.files import replacing
from dpsym.numerics.real_arrays import Reals
from dpsym.numerics.trajectory import Array, Trajectory

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["animation", "masses", "profile", "spacetime"]

_MOST_LABELS = 8


def _axes(ax: Axes | None) -> Axes:
    return ax or optional.matplotlib("pyplot").subplots(layout="constrained")[1]


def _sampled(source: Any, times: Any) -> tuple[Trajectory, Array, Array, Array]:
    if not isinstance(source, Trajectory) and not hasattr(source, "lambdify"):
        raise InputError(f"cannot draw {limits.shortened(source)}; give peakons or spectral data")
    f = source if isinstance(source, Trajectory) else source.lambdify()
    t = np.sort(Reals(times, "t").floats)
    limits.whole_number("the number of times in a picture", len(t), 1, limits.PLOTTED_TIMES)
    x, m = f(t)
    return f, t, x.astype(float), m.astype(float)


def _window(x: Array) -> tuple[float, float]:
    margin = max(4.0, 0.05 * float(np.ptp(x)))
    return float(x.min()) - margin, float(x.max()) + margin


def _wave(window: tuple[float, float], x: Array, m: Array) -> tuple[Array, Array]:
    """On a grid that is fine near each peak and holds the peak itself, however wide the window."""
    near = np.add.outer(x, np.linspace(-2.5, 2.5, 51) ** 3 / 2).ravel()
    grid = np.unique(np.clip([*np.linspace(*window, 600), *near], *window))
    return grid, np.sum([mass * np.exp(-np.abs(grid - at)) for at, mass in zip(x, m)], axis=0)


def profile(
    source: Any, times: Any, ax: Axes | None = None, window: tuple[float, float] | None = None
) -> Axes:
    """The wave u(x, t) at each of the times, for x in the window."""
    _, t, x, m = _sampled(source, times)
    ax, window = _axes(ax), window or _window(x)
    colours = optional.matplotlib("cm").viridis(np.linspace(0, 0.85, len(t)))
    for time, positions, heights, colour in zip(t, x, m, colours):
        ax.plot(*_wave(window, positions, heights), color=colour, label=f"$t={time:.3g}$")
    ax.set(xlabel="$x$", ylabel="$u(x, t)$", xlim=window)
    if len(t) <= _MOST_LABELS:
        _legend(ax, len(t))
    return ax


def _legend(ax: Axes, count: int) -> None:
    """Above the axes, where it hides nothing."""
    style: dict[str, Any] = {
        "fontsize": "small",
        "frameon": False,
        "handlelength": 1,
        "columnspacing": 0.8,
    }
    ax.legend(
        loc="lower center", bbox_to_anchor=(0.5, 1), ncols=min(count, 5), handletextpad=0.4, **style
    )


def _per_peakon(ax: Axes, letter: str, columns: list[tuple[Array, Array]]) -> None:
    for k, column in enumerate(columns, 1):
        ax.plot(*column, marker="o" if len(column[0]) < 10 else None, label=f"${letter}_{{{k}}}$")
    if len(columns) <= _MOST_LABELS:
        _legend(ax, len(columns))


def spacetime(
    source: Any,
    times: Any,
    ax: Axes | None = None,
    asymptotes: bool = True,
    characteristics: Any = (),
) -> Axes:
    """The paths x_k(t), with their asymptotes, and each phase shift as an arrow between two.

    `characteristics` lists the places at t = 0 of characteristic curves to draw.
    """
    f, t, x, _ = _sampled(source, times)
    ax = _axes(ax)
    if np.size(characteristics):
        curves = f.characteristics(np.ravel(characteristics), t).astype(float)
        ax.plot(curves, t, color="0.7", linewidth=0.6, zorder=1)
    _per_peakon(ax, "x", [(path, t) for path in x.T])
    ax.margins(y=0)
    ax.set(xlabel="$x$", ylabel="$t$", xlim=ax.get_xlim())
    if asymptotes and 1 < f.n <= _MOST_LABELS:
        _asymptotes(ax, f, t)
    return ax


def _asymptotes(ax: Axes, f: Trajectory, t: Array) -> None:
    shifts = []
    for i, line in enumerate(f.asymptotes()):
        ends = [
            float(line.speed) * t + float(c) for c in (line.before, line.after) if c is not None
        ]
        for end in ends:
            ax.plot(end, t, color="0.35", linewidth=0.6, linestyle=(0, (4, 3)), zorder=1)
        if len(ends) == 2:
            row = int((0.9 - 0.05 * i) * (len(t) - 1))
            start, stop = ((end[row], t[row]) for end in ends)
            arrow = {"arrowstyle": "->", "shrinkA": 0, "shrinkB": 0, "mutation_scale": 7}
            ax.annotate("", stop, start, arrowprops=arrow)
            shifts.append(f"speed ${float(line.speed):.3g}$: ${float(line.phase_shift):+.3g}$")
    if shifts:
        box = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8}
        text = "\n".join(["phase shifts", *shifts])
        ax.text(0.03, 0.97, text, transform=ax.transAxes, va="top", fontsize="small", bbox=box)


def masses(source: Any, times: Any, ax: Axes | None = None) -> Axes:
    """The masses m_k(t)."""
    _, t, _, m = _sampled(source, times)
    ax = _axes(ax)
    # A Camassa-Holm mass changes sign through infinity, so the line must break there.
    poles = np.diff(np.sign(m), axis=0, prepend=np.sign(m[:1])) != 0
    _per_peakon(ax, "m", [(t, mass) for mass in np.where(poles, np.nan, m).T])
    ax.margins(x=0)
    ax.set(xlabel="$t$", ylabel="$m_k(t)$")
    # Near a collision the masses blow up, and would flatten everything else.
    usual = 6 * float(np.median(np.abs(m).max(axis=1)))
    if np.abs(m).max() > usual:
        ax.set_ylim(max(m.min(), -usual), min(m.max(), usual))
    return ax


def animation(
    source: Any, times: Any, path: str | os.PathLike[str], ax: Axes | None = None
) -> Axes:
    """Write a GIF of the wave, with one frame for each time."""
    if not str(path).lower().endswith(".gif"):
        raise InputError(
            f"an animation is a GIF, so its file must end in .gif, and {path} does not"
        )
    limits.whole_number("the number of frames", int(np.size(times)), 1, limits.FRAMES)
    _, t, x, m = _sampled(source, times)
    ax = (
        ax
        or optional.matplotlib("figure").Figure(figsize=(6.4, 3), layout="constrained").subplots()
    )
    window = _window(x)
    waves = [_wave(window, *state) for state in zip(x, m)]
    low, high = (
        float(extreme([0, *(extreme(u) for _, u in waves)])) for extreme in (np.min, np.max)
    )
    (line,) = ax.plot(*waves[0])
    ax.set(xlabel="$x$", ylabel="$u(x, t)$", xlim=window, ylim=(1.08 * low, 1.08 * high))
    writer = optional.matplotlib("animation").PillowWriter(fps=20)
    with replacing(path) as scratch, writer.saving(ax.figure, scratch, dpi=90):
        for time, wave in zip(t, waves):
            line.set_data(*wave)
            ax.set_title(f"t = {time:.4g}", loc="left")
            writer.grab_frame()
            ax.figure.set_layout_engine("none")  # type: ignore[union-attr]
    return ax
