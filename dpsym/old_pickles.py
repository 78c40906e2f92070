"""A pickle names the module of each class. These stand in for modules that 0.1.0 had."""

import sys
from importlib import import_module
from types import ModuleType
from typing import Any

# For each old module, where each of its names is now.
_MOVED = {
    "numerics.spectral_numbers": {"_restored": "numerics.spectral.spectral_numbers:of_peakons"},
    "numerics.summary": {"Asymptote": "numerics.invariants:Asymptote"},
    "proof.api": {"Erratum": "prover.verify:Erratum"},
    "proof.result": {"Result": "prover.results:Result", "Results": "prover.results:Results"},
}


class _OldModule(ModuleType):
    def __getattr__(self, name: str) -> Any:
        homes = _MOVED[self.__name__.removeprefix("dpsym.")]
        if name not in homes:
            raise AttributeError(name)
        module, attribute = homes[name].split(":")
        return getattr(import_module(f"dpsym.{module}"), attribute)


def keep_readable() -> None:
    sys.modules.update({f"dpsym.{name}": _OldModule(f"dpsym.{name}") for name in _MOVED})
