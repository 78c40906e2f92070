"""Orders of growth as z -> oo, with exponents that depend on n and k."""

from collections.abc import Sequence
from typing import NamedTuple

from dpsym.algebra.field import Field, RationalFunction
from dpsym.algebra.generic import Element, Vector
from dpsym.errors import Undecided
from dpsym.proof.verdict import Transcript

ORDERS = "orders of growth at a generic degree"


class Order(NamedTuple):
    """Each value is O(bound) as z -> oo.

    The `growing` variables are z, and any that stand for a power of z with an exponent >= 0.
    Every other variable stands for something bounded, which may tend to 0.
    """

    label: str
    values: Vector
    bound: Element
    growing: Vector

    def check(self, field: Field, transcript: Transcript) -> None:
        growing = [field.convert(variable) for variable in self.growing]
        for place, value in enumerate(self.values, 1):
            if not _is_bounded(field.convert(value) / self.bound, growing):
                raise Undecided(f"{self.label}: entry {place} may grow faster")
        transcript.methods.append(ORDERS)
        transcript.steps.append(f"{self.label}: no term grows faster.")


def _is_bounded(function: RationalFunction, growing: Sequence[RationalFunction]) -> bool:
    """Whether it is a polynomial in the bounded variables and the inverses of the others."""
    field = function.field
    for variable in growing:
        function = field.substitute(function, variable, 1 / variable)
    return not function.denominator().variables
