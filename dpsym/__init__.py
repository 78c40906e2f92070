"""Exact computer algebra for Degasperis-Procesi peakons and the discrete cubic string."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from dpsym.errors import CollisionError, DpsymError, InputError, LimitError

if TYPE_CHECKING:
    from dpsym import plot
    from dpsym.algebra.convert import t, z
    from dpsym.model.measure import Measure
    from dpsym.model.peakons import Peakons
    from dpsym.model.polynomials import Delta, Gamma, identity
    from dpsym.model.solution import Solution, solution
    from dpsym.model.spectrum import Spectrum
    from dpsym.model.strings import CubicString, OrdinaryString
    from dpsym.numerics.trajectory import Trajectory
    from dpsym.proof.api import claims, errata, prove, verify
    from dpsym.proof.result import Result
    from dpsym.rendering import render

__version__ = "0.1.0"
__all__ = [
    "CollisionError",
    "CubicString",
    "Delta",
    "DpsymError",
    "Gamma",
    "InputError",
    "LimitError",
    "Measure",
    "OrdinaryString",
    "Peakons",
    "Result",
    "Solution",
    "Spectrum",
    "Trajectory",
    "claims",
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
    "model.measure": ("Measure",),
    "model.peakons": ("Peakons",),
    "model.polynomials": ("Delta", "Gamma", "identity"),
    "model.solution": ("Solution", "solution"),
    "model.spectrum": ("Spectrum",),
    "model.strings": ("CubicString", "OrdinaryString"),
    "numerics.trajectory": ("Trajectory",),
    "proof.api": ("claims", "errata", "prove", "verify"),
    "proof.result": ("Result",),
    "rendering": ("render",),
}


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
