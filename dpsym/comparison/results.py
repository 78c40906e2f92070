"""What `compare` returns."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from dpsym import optional
from dpsym.export import error_table

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Errors(NamedTuple):
    """One output: its `size` in points or cells, its mean mesh width `h`, and its three errors.

    Each order is observed against the row before, and is None where there is none.
    """

    name: str
    size: int
    h: float
    l1: float
    l2: float
    max: float
    l1_order: float | None = None
    l2_order: float | None = None
    max_order: float | None = None


@dataclass(frozen=True)
class Comparison:
    """The errors of a solver's outputs at one time. It prints as a table."""

    t: float
    """The time."""
    averages: bool
    """Whether the values were cell means."""
    rows: tuple[Errors, ...]
    """A named tuple for each output, coarsest first: `name`, `size`, the mean mesh width `h`,
    the errors `l1`, `l2` and `max`, and `l1_order`, `l2_order` and `max_order`."""
    notes: tuple[str, ...] = ()
    """What was assumed in reading the files."""

    def as_dict(self) -> dict[str, Any]:
        """The JSON form."""
        rows = [row._asdict() for row in self.rows]
        return {"t": self.t, "averages": self.averages, "rows": rows}

    def __str__(self) -> str:
        return error_table.as_text(self.as_dict()["rows"])

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def latex(self) -> str:
        """A `tabular` that needs no package."""
        return error_table.as_latex(self.as_dict()["rows"])

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw each error against h on logarithmic axes, with its last observed order."""
        ax = ax or optional.matplotlib("pyplot").subplots(layout="constrained")[1]
        for (norm, (_, label)), marker in zip(error_table.NORMS.items(), "os^"):
            order = getattr(self.rows[-1], f"{norm}_order")
            errors = [getattr(row, norm) for row in self.rows]
            label += "" if order is None else f", order {order:.2f}"
            ax.plot([row.h for row in self.rows], errors, marker=marker, label=label)
        kind = "cell means" if self.averages else "point values"
        ax.set(xlabel="mesh width $h$", ylabel=f"error of the {kind} at $t = {self.t:g}$")
        ax.set(xscale="log", yscale="log" if all(row.max for row in self.rows) else "linear")
        ax.legend(frameon=False)
        return ax
