"""What a printed solution needs to know about spectral data that are numbers."""

from itertools import combinations
from typing import Any

import sympy
from flint import arb

from dpsym import limits
from dpsym.algebra.balls import precision, to_ball
from dpsym.algebra.convert import z
from dpsym.errors import LimitError
from dpsym.model import checks
from dpsym.model.peakons import Peakons
from dpsym.theory.equations import Equation

# The loss of fewer digits than this is ordinary rounding.
_HARMLESS_LOSS = 3
_EIGENVALUES = sympy.symbols("lambda_1 lambda_2")


def guard_digits(equation: Equation, eigenvalues: checks.Values, digits: int) -> int:
    """How many to add to these digits, for those that cancel between two of the eigenvalues."""
    signs = (-1, 1) if equation.numerator.pair.total else (-1,)
    bits = 64
    while bits < 8 * limits.DIGITS:
        with precision(bits):
            balls = [*map(to_ball, eigenvalues)]
            gaps = [arb(abs(1 + sign * a / b)) for a, b in combinations(balls, 2) for sign in signs]
            if all(gap.rel_accuracy_bits() > 4 for gap in gaps):
                lost = max((int(-float(gap.log_base(10))) for gap in gaps), default=0)
                return lost if lost >= _HARMLESS_LOSS else max(0, lost + 2 - digits)
        bits *= 2
    raise LimitError(f"two eigenvalues agree to more than {limits.DIGITS} digits, the limit")


def in_radicals(equation: Equation, peakons: Peakons) -> list[sympy.Expr]:
    """The rising eigenvalues of two peakons, and then each residue through its `lambda_k`."""
    first, second = peakons.M(1), peakons.M(2)
    root = sympy.sqrt(first**2 - 4 * second)
    signs = (-1, 1) if checks.may_be_positive(second) else (1, -1)
    top = sympy.Add(*(term / z**equation.weyl_shift for term in sympy.Add.make_args(peakons.B)))
    residue = top / (equation.weyl_scale * peakons.A.diff(z))
    return [
        *((first + sign * root) / (2 * second) for sign in signs),
        *(residue.xreplace({z: name}) for name in _EIGENVALUES),
    ]


def survives_rounding(radicals: list[sympy.Expr], values: list[sympy.Expr]) -> bool:
    """Whether a reader who evaluates `in_radicals` in double precision gets the values."""
    names = dict(zip(_EIGENVALUES, radicals))

    def rounded(node: sympy.Expr) -> sympy.Expr:
        node = names.get(node, node)
        return (node.func(*map(rounded, node.args)) if node.args else node).evalf(15)

    errors = (abs(rounded(form) / value.evalf(20) - 1) for form, value in zip(radicals, values))
    return all(error.is_finite and error < 1e-13 for error in errors)


def remark_on_collisions(trajectory: Any) -> str:
    """For Degasperis-Procesi peakons of both signs, whose formulas end at a collision."""
    ends = {"after": trajectory.collision(backward=True), "before": trajectory.collision()}
    times = [
        f"{word} the collision at t = {float(end[0]):.15g}" for word, end in ends.items() if end
    ]
    return f"Here the formulas hold only {' and '.join(times)}." if times else ""
