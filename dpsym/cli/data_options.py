"""The solution that a command line names, by its lists or by a file."""

from dataclasses import dataclass
from typing import Any

from dpsym import limits
from dpsym.cli.number_lists import listed
from dpsym.cli.options import Text
from dpsym.cli.output import note
from dpsym.errors import InputError
from dpsym.model.peakons import Peakons
from dpsym.model.spectrum import Spectrum
from dpsym.reading.columns import layout_of
from dpsym.reading.peakon_files import read_peakons
from dpsym.reading.text import name_of, naming


@dataclass(frozen=True)
class DataOptions:
    x: Text = None
    m: Text = None
    eigenvalues: Text = None
    residues: Text = None
    path: Text = None
    equation: Text = None
    columns: Text = None
    rows: Text = None
    s: Text = None

    def source(self) -> Peakons | Spectrum:
        return self._read()[0]

    def trajectory(self, digits: int | None = None, shocks: bool = False) -> Any:
        """Given strengths s imply `shocks`, even if they are all zero."""
        source, has_strengths = self._read()
        return source.lambdify(digits, shocks=shocks or has_strengths)

    def _read(self) -> tuple[Peakons | Spectrum, bool]:
        groups = (self.x, self.m, self.s), (self.eigenvalues, self.residues), (self.path,)
        if sum(any(value is not None for value in group) for group in groups) != 1:
            raise InputError(
                "give exactly one of: --x with --m; --eigenvalues with --residues; --input"
            )
        if self.path is not None:
            return self._from_file(self.path)
        if (self.columns, self.rows) != (None, None):
            raise InputError("--columns and --rows name the parts of the file in --input")
        is_spectral = (self.eigenvalues, self.residues) != (None, None)
        first, second = ("eigenvalues", "residues") if is_spectral else ("x", "m")
        texts = {name: getattr(self, name) for name in (first, second, "s")}
        if None in (texts[first], texts[second]):
            raise InputError(f"--{first} and --{second} go together")
        values = {name: listed(text) for name, text in texts.items() if text is not None}
        return _built(values, self.equation)

    def _from_file(self, path: str) -> tuple[Peakons | Spectrum, bool]:
        layout = layout_of(self.columns, self.rows)
        with naming(name_of(path)):
            values, equation, notes = read_peakons(path, layout)
            if self.equation and equation and self.equation.lower() != equation:
                shown = limits.shortened(equation)
                raise InputError(f"is for the equation {shown}, not {self.equation}")
            equation = self.equation or equation or "dp"
            if "s" in values and equation.lower() != "dp":
                del values["s"]
                notes.append("ignored the column s: only Degasperis-Procesi waves have shocks")
            for text in notes:
                note(f"{name_of(path)}: {text}")
            return _built(values, equation)


def _built(values: dict[str, Any], equation: Text) -> tuple[Peakons | Spectrum, bool]:
    kind = Peakons if "x" in values else Spectrum
    return kind(**values, equation=equation or "dp"), "s" in values
