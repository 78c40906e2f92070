"""The three peakon equations, each a small value that the rest of the code is given."""

from dpsym import limits
from dpsym.errors import InputError
from dpsym.theory.equations.base import Equation, Jet, Site, Wave
from dpsym.theory.equations.camassa_holm import CamassaHolm
from dpsym.theory.equations.dp import DegasperisProcesi
from dpsym.theory.equations.novikov import Novikov

__all__ = ["CH", "DP", "EQUATIONS", "NOVIKOV", "Equation", "Jet", "Site", "Wave", "equation_named"]

DP, CH, NOVIKOV = DegasperisProcesi(), CamassaHolm(), Novikov()
EQUATIONS = (DP, CH, NOVIKOV)


def equation_named(name: object) -> Equation:
    for equation in EQUATIONS:
        if isinstance(name, str) and name.lower() == equation.name:
            return equation
    raise InputError(f"the equation must be dp, ch or novikov, not {limits.shortened(name)}")
