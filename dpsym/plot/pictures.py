"""The four pictures."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any

import numpy as np

from dpsym import limits, optional
from dpsym.errors import InputError
from dpsym.files import replacing
from dpsym.numerics.trajectory import Array, Trajectory
from dpsym.plot.samples import Samples, Track

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_LABELS = 8
_SHOCK: dict[str, Any] = {"color": "black", "linewidth": 2.2}
_JUMP: dict[str, Any] = {"linestyle": ":", "linewidth": 1, "marker": "o", "markersize": 2.5}


def _axes(ax: Axes | None) -> Axes:
    return ax or optional.matplotlib("pyplot").subplots(layout="constrained")[1]


def profile(
    source: Any, times: Any, ax: Axes | None = None, window: tuple[float, float] | None = None
) -> Axes:
    """The wave u(x, t) at each of the times, for x in the window. A shock is a dotted jump."""
    samples = Samples(source, times)
    ax, window = _axes(ax), window or samples.window()
    colours = optional.matplotlib("cm").viridis(np.linspace(0, 0.85, len(samples.t)))
    for time, wave, colour in zip(samples.t, samples.waves(window), colours):
        ax.plot(*wave.curve, color=colour, label=f"$t={time:.3g}$")
        if wave.jumps.size:
            ax.plot(*wave.jumps, color=colour, **_JUMP)
    ax.set(xlabel="$x$", ylabel="$u(x, t)$", xlim=window)
    if len(samples.t) <= _MOST_LABELS:
        _legend(ax)
    return ax


def _legend(ax: Axes) -> None:
    """Above the axes, where it hides nothing. A label that several lines share is shown once."""
    handles, labels = ax.get_legend_handles_labels()
    entries = dict(zip(labels, handles))
    ax.legend(
        entries.values(),
        entries.keys(),
        loc="lower center",
        bbox_to_anchor=(0.5, 1),
        ncols=min(len(entries), 5),
        fontsize="small",
        frameon=False,
        handlelength=1,
        handletextpad=0.4,
        columnspacing=0.8,
    )


def _style(track: Track, letter: str, count: int) -> dict[str, Any]:
    """A peakon has the colour of its number. `count` is the number of times."""
    marker = {"marker": "o" if count < 10 else None}
    if track.is_shock or track.number is None:
        return {**marker, **_SHOCK, "label": "shock" if letter == "x" else "$m$ of a shock"}
    return {**marker, "color": f"C{track.number - 1}", "label": f"${letter}_{{{track.number}}}$"}


def spacetime(
    source: Any,
    times: Any,
    ax: Axes | None = None,
    asymptotes: bool = True,
    characteristics: Any = (),
) -> Axes:
    """The paths x_k(t), with their asymptotes, and each phase shift as an arrow between two.

    `characteristics` lists the places at t = 0 of characteristic curves to draw. With shocks, a
    star marks each collision, and there are no asymptotes or characteristics.
    """
    samples = Samples(source, times)
    f, t = samples.f, samples.t
    if np.size(characteristics) and not isinstance(f, Trajectory):
        raise InputError("characteristic curves have no formula with shocks; draw one or the other")
    ax = _axes(ax)
    if np.size(characteristics) and isinstance(f, Trajectory):
        curves = f.characteristics(np.ravel(characteristics), t).astype(float)
        ax.plot(curves, t, color="0.7", linewidth=0.6, zorder=1)
    for track in samples.tracks():
        ax.plot(track.x, track.t, **_style(track, "x", len(t)))
    if collisions := [(float(e.x), float(e.t)) for e in samples.events() if e.t >= t[0]]:
        star = {"markersize": 11, "markerfacecolor": "gold", "markeredgewidth": 0.7}
        ax.plot(*zip(*collisions), "k*", label="collision", **star)  # type: ignore[arg-type]
    if f.n <= _MOST_LABELS:
        _legend(ax)
    ax.margins(y=0)
    ax.set(xlabel="$x$", ylabel="$t$", xlim=ax.get_xlim())
    if asymptotes and isinstance(f, Trajectory) and 1 < f.n <= _MOST_LABELS:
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
    """The masses m_k(t). The strength of a shock is dashed, and each collision is a grey line."""
    samples = Samples(source, times)
    ax = _axes(ax)
    for track in samples.tracks():
        # Only through infinity does a peakon's mass change sign, so the line must break there.
        poles = np.append(False, track.m[1:] * track.m[:-1] < 0) & (track.s == 0)
        ax.plot(track.t, np.where(poles, np.nan, track.m), **_style(track, "m", len(samples.t)))
        if track.is_shock:
            ax.plot(track.t, track.s, color="black", linestyle="--", linewidth=1.2, label="its $s$")
    for time in {float(event.t) for event in samples.events() if event.t >= samples.t[0]}:
        ax.axvline(time, color="0.75", linewidth=0.8, zorder=1)
    if samples.f.n <= _MOST_LABELS:
        _legend(ax)
    ax.margins(x=0)
    ax.set(xlabel="$t$", ylabel="$m_k(t)$")
    # Near a collision the masses blow up, and would flatten everything else.
    heights = [row[1:] for row in samples.rows]
    sizes = [abs(row).max() for row in heights]
    usual = 6 * float(np.median(sizes))
    if max(sizes) > usual:
        low, high = min(row[0].min() for row in heights), max(row.max() for row in heights)
        ax.set_ylim(max(low, -usual), min(high, usual))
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
    samples = Samples(source, times)
    if ax is None:
        ax = optional.matplotlib("figure").Figure(figsize=(6.4, 3), layout="constrained").subplots()
    window = samples.window()
    waves = list(samples.waves(window))
    heights = np.concatenate([[0], *(wave.curve[1] for wave in waves)])
    low, high = float(np.nanmin(heights)), float(np.nanmax(heights))
    (line,) = ax.plot(*waves[0].curve)
    (jumps,) = ax.plot(*waves[0].jumps, color=line.get_color(), **_JUMP)
    ax.set(xlabel="$x$", ylabel="$u(x, t)$", xlim=window, ylim=(1.08 * low, 1.08 * high))
    writer = optional.matplotlib("animation").PillowWriter(fps=20)
    with replacing(path) as scratch, writer.saving(ax.figure, scratch, dpi=90):
        for time, wave in zip(samples.t, waves):
            line.set_data(*wave.curve)
            jumps.set_data(*wave.jumps)
            ax.set_title(f"t = {time:.4g}", loc="left")
            writer.grab_frame()
            ax.figure.set_layout_engine("none")  # type: ignore[union-attr]
    return ax
