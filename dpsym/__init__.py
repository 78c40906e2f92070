"""Exact computer algebra for Degasperis-Procesi peakons and the discrete cubic string."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from dpsym import old_pickles
from dpsym.errors import CollisionError, DpsymError, InputError, LimitError

if TYPE_CHECKING:
    from dpsym import plot
    from dpsym.algebra.convert import t, z
    from dpsym.catalogue.lookup import claims
    from dpsym.comparison.compare import compare
    from dpsym.comparison.results import Comparison
    from dpsym.export.render import render
    from dpsym.model.measure import Measure
    from dpsym.model.peakons import Peakons
    from dpsym.model.polynomials import Delta, Gamma, identity
    from dpsym.model.shock_solution import ShockSolution
    from dpsym.model.solution import Solution
    from dpsym.model.spectrum import Spectrum, solution
    from dpsym.model.strings import CubicString, OrdinaryString
    from dpsym.numerics.shocks.events import Event
    from dpsym.numerics.shocks.trajectory import ShockTrajectory
    from dpsym.numerics.trajectory import Trajectory
    from dpsym.prover.discover import discover
    from dpsym.prover.prove import prove
    from dpsym.prover.results import Result
    from dpsym.prover.verify import errata, verify

__version__ = "0.1.0"
__all__ = [
    "CollisionError",
    "Comparison",
    "CubicString",
    "Delta",
    "DpsymError",
    "Event",
    "Gamma",
    "InputError",
    "LimitError",
    "Measure",
    "OrdinaryString",
    "Peakons",
    "Result",
    "ShockSolution",
    "ShockTrajectory",
    "Solution",
    "Spectrum",
    "Trajectory",
    "claims",
    "compare",
    "discover",
    "errata",
    "identity",
    "plot",
    "prove",
    "render",
    "solution",
    "t",
    "verify",
    "z",
]

# Names load on first use, so that `dpsym --help` does not wait for SymPy.
_HOMES = {
    "algebra.convert": ("t", "z"),
    "catalogue.lookup": ("claims",),
    "comparison.compare": ("compare",),
    "comparison.results": ("Comparison",),
    "export.render": ("render",),
    "model.measure": ("Measure",),
    "model.peakons": ("Peakons",),
    "model.polynomials": ("Delta", "Gamma", "identity"),
    "model.shock_solution": ("ShockSolution",),
    "model.solution": ("Solution",),
    "model.spectrum": ("Spectrum", "solution"),
    "model.strings": ("CubicString", "OrdinaryString"),
    "numerics.shocks.events": ("Event",),
    "numerics.shocks.trajectory": ("ShockTrajectory",),
    "numerics.trajectory": ("Trajectory",),
    "prover.discover": ("discover",),
    "prover.prove": ("prove",),
    "prover.results": ("Result",),
    "prover.verify": ("errata", "verify"),
}

old_pickles.keep_readable()


def __getattr__(name: str) -> Any:
    if name == "plot":
        return import_module("dpsym.plot")
    for module, names in _HOMES.items():
        if name in names:
            value = globals()[name] = getattr(import_module(f"dpsym.{module}"), name)
            return value
    raise AttributeError(f"module 'dpsym' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
