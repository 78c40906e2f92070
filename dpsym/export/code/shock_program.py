"""One shockpeakon, and two peakons through their collision, as programs with no branch."""

from collections.abc import Sequence

import sympy

from dpsym.algebra.convert import t
from dpsym.export.code.program import Program, larger
from dpsym.export.sheets import shocks
from dpsym.export.sheets.shocks import NAMED, D, F, G, Q
from dpsym.theory.shocks.closed_forms import lone_shock

_ARGUMENTS = {
    1: "x0, m0 and s0 are their values at t = 0. Neither s0 nor t may be negative.",
    2: "x0 and m0 are their values at t = 0: a peakon on the left, and an antipeakon on the right.",
}


def shock_program(n: int, data: Sequence[Sequence[sympy.Expr]] | None) -> Program:
    """`data` holds the columns at t = 0 to build in; otherwise they are arguments."""
    description = [f"{shocks.TITLES[n]}, by dpsym."]
    description += ["x, m and s are the positions, masses and shock strengths at time t."]
    program = Program("shockpeakons", description, {"t": t})
    if data is None:
        program.inputs |= dict(zip(("x0", "m0", "s0"), shocks.INITIAL[n]))
        description.append(_ARGUMENTS[n])
    else:
        for symbols, values in zip(shocks.INITIAL[n], data):
            for symbol, value in zip(symbols, values):
                program.let(symbol, value)
    if n == 1:
        columns = [[line.right] for line in shocks.lone_shock_lines()]
    else:
        description.append("After the collision the first node is the shock, and the second is 0.")
        columns = _two_peakons(program)
    for array, name, column in zip("xms", ("position", "mass", "strength"), columns):
        program.outputs[array] = [program.let(f"{name}_{k}", v) for k, v in enumerate(column, 1)]
    return program


def _two_peakons(program: Program) -> list[list[sympy.Expr]]:
    """The peakons stop at the collision, and the shock starts there. `met` chooses between them."""
    for name, formula, _ in shocks.constant_lines():
        program.let(name, formula)
    zero = sympy.Float(0)
    after = program.let("after", larger(t - shocks.TIME, zero))
    before = program.let("before", -larger(shocks.TIME - t, zero))
    for name, formula, _ in shocks.shape_lines(before):
        program.let(name, formula)
    met = program.let("met", 1 - sympy.sign(1 - Q))
    # d is 0 once they have met.
    first, second = ((1 - met) * mass for mass in NAMED.masses(F, G, D + met))
    travelled, mass, strength = lone_shock(0, NAMED.mass, NAMED.strength, after)
    return [
        [position + travelled for position in shocks.positions_before(before)],
        [first + met * mass, second],
        [met * strength, zero],
    ]
