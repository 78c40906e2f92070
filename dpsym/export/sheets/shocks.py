"""The sheets of one shockpeakon, and of two peakons through their collision."""

from collections.abc import Sequence

import sympy

from dpsym.algebra.convert import substitute, t
from dpsym.export.sheet import Line, Remark, Sheet
from dpsym.theory.shocks import closed_forms
from dpsym.theory.shocks.closed_forms import Encounter

TITLES = {
    1: "One shockpeakon of the Degasperis-Procesi equation",
    2: "Two Degasperis-Procesi peakons, through their collision",
}
# The symbols for the data at t = 0, by column.
INITIAL = {
    1: [[sympy.Symbol(f"{letter}_1(0)")] for letter in "xms"],
    2: [[sympy.Symbol(f"{letter}_{k}(0)") for k in (1, 2)] for letter in "xm"],
}
# The names of the parts of the two-peakon formulas.
PLACE, TIME, Q, F, G, D, DECAY, RATIO = sympy.symbols("x_c t_c q f g d E r")
NAMED = Encounter._make([*sympy.symbols("M_1 sigma Delta"), sympy.symbols("c_1 c_2")])

_WAVE = Remark.of(
    r"The wave is $u = (m_1 - s_1 \operatorname{sgn}(x - x_1)) e^{-|x - x_1|}$. "
    r"For $s_1(0) \ge 0$ and $t \ge 0$,"
)
_BEFORE = Remark.of(
    r"Let $x_1(0) < x_2(0)$ and $m_1(0) > 0 > m_2(0)$. For $t < t_c$ the wave is "
    r"$u = m_1 e^{-|x - x_1|} + m_2 e^{-|x - x_2|}$, with"
)
_AFTER = Remark.of(
    r"For $t \ge t_c$ the wave is $u = (m_s - s \operatorname{sgn}(x - x_s)) e^{-|x - x_s|}$, with"
)


def lone_shock_lines() -> list[Line]:
    (x,), (m,), (s,) = INITIAL[1]
    return [*map(Line, sympy.symbols("x_1 m_1 s_1"), closed_forms.lone_shock(x, m, s, t))]


def constant_lines() -> list[Line]:
    """The constants of two peakons, each before its uses."""
    x, m = INITIAL[2]
    mass, strength, spread, speeds = NAMED
    first, second = NAMED.landmarks(m, DECAY)
    # The root of (1 - E)^2 is 1 - E.
    root = (1 - DECAY) * sympy.sqrt(closed_forms.strength_squared(m, DECAY) / (1 - DECAY) ** 2)
    return [
        Line(DECAY, sympy.exp(x[0] - x[1])),
        Line(mass, m[0] + m[1]),
        Line(strength, root),
        Line(spread, sympy.sqrt(closed_forms.spread_squared(mass, strength))),
        *map(Line, speeds, Encounter.of(mass, strength, spread).speeds),
        Line(RATIO, first),
        Line(TIME, NAMED.time_left(x, sympy.log(RATIO))),
        Line(PLACE, NAMED.place(x, TIME, sympy.log(second))),
    ]


def shape_lines(since: sympy.Expr) -> list[Line]:
    """The parts that change with the time `since` = t - t_c."""
    return [Line(Q, sympy.exp(NAMED.spread * since)), *map(Line, (F, G, D), NAMED.shapes(Q))]


def positions_before(since: sympy.Expr) -> list[sympy.Expr]:
    return NAMED.positions(PLACE, since, [*map(sympy.log, NAMED.offsets(F, G))])


def shock_sheet(n: int, data: Sequence[Sequence[sympy.Expr]] | None, expanded: bool) -> Sheet:
    """`data` holds values for the columns of `INITIAL`."""
    items: list[Line | Remark] = [_WAVE, *lone_shock_lines()]
    parts: list[Line] = []
    if n == 2:
        before = [*positions_before(t - TIME), *NAMED.masses(F, G, D)]
        after = closed_forms.lone_shock(PLACE, NAMED.mass, NAMED.strength, t - TIME)
        items = [_BEFORE, *map(Line, sympy.symbols("x_1 x_2 m_1 m_2"), before)]
        items += [_AFTER, *map(Line, sympy.symbols("x_s m_s s"), after)]
        parts = [*constant_lines(), *shape_lines(t - TIME)]
    values = {
        symbol: value for columns in zip(INITIAL[n], data or ()) for symbol, value in zip(*columns)
    }
    kept = []
    for name, formula, _ in parts:
        (value,) = substitute([formula], values)
        # The remarks speak of t_c, so it keeps its name.
        if expanded and name not in (TIME, PLACE):
            values[name] = value
        else:
            kept.append(Line(name, value))
    items = [
        Line(item.left, *substitute([item.right], values)) if isinstance(item, Line) else item
        for item in items
    ]
    return Sheet(TITLES[n], [*items, Remark("where"), *kept] if kept else items)
