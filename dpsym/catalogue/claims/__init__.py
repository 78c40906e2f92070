"""The catalogue, in the order of the paper. Importing a module registers its claims."""

from importlib import import_module

for _name in (
    "dynamics",
    "wavefunction",
    "spectral_map",
    "definitions",
    "symmetric_functions",
    "solution",
    "examples",
    "scattering",
    "antipeakons",
    "cubic_string",
    "weyl_functions",
    "oscillation",
    "approximation",
    "linear_system",
    "determinants",
    "inverse_string",
    "ordinary_string",
    "appendix_b",
    "shocks",
    "shock_formulas",
    "signed_masses",
    "integrals",
    "chains",
    "insertion",
):
    import_module(f"{__name__}.{_name}")
