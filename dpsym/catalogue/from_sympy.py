"""The few builders that work only over SymPy, read into the ring of a claim."""

from collections.abc import Callable, Sequence
from itertools import permutations

import sympy

from dpsym.algebra.convert import Evaluator
from dpsym.algebra.generic import Element, Ring, Vector, product
from dpsym.errors import Undecided
from dpsym.theory.equations import Equation
from dpsym.theory.motion import peak_terms, rates_with_absolute_values


def _reader(ring: Ring, leaf: Callable[[sympy.Expr], Element]) -> Callable[[sympy.Expr], Element]:
    return Evaluator(lambda number: ring.one * int(number.p) / int(number.q), leaf)


def rational(ring: Ring, values: Sequence[sympy.Expr]) -> list[Element]:
    """Rational functions of symbols, in the ring's variables of the same names."""

    def variable(node: sympy.Expr) -> Element:
        if not node.is_Symbol:
            raise Undecided(f"{node} is not a rational function")
        return ring.symbol(node.name)

    return [*map(_reader(ring, variable), values)]


class Lineup:
    """Peakons ordered as their ranks, for whom the formulas with |x_i - x_k| are rational."""

    def __init__(self, ring: Ring, exp_x: Vector, masses: Vector, ranks: Sequence[int]) -> None:
        self._one = ring.one
        self._x = [sympy.Dummy("x", real=True) for _ in exp_x]
        self._m = [sympy.Dummy("m", real=True) for _ in masses]
        self._exp_x = dict(zip(self._x, exp_x, strict=True))
        self._masses = dict(zip(self._m, masses, strict=True))
        self._signs = {
            first - second: 1 if rank > other else -1
            for (first, rank), (second, other) in permutations(zip(self._x, ranks, strict=True), 2)
        }
        self._read = _reader(ring, self._leaf)

    def rates(self, equation: Equation) -> list[list[Element]]:
        """dx/dt and dm/dt of each peakon, by (2.5)."""
        pairs = rates_with_absolute_values(equation, self._x, self._m)
        return [[*map(self._read, pair)] for pair in pairs]

    def shares(self, place: int) -> list[list[Element]]:
        """Each peakon's share of u and of the mean slope, at the peakon with this index."""
        return [[*map(self._read, pair)] for pair in peak_terms(self._x[place], self._x, self._m)]

    def _sign(self, difference: sympy.Expr) -> int:
        if difference not in self._signs:
            raise Undecided(f"the order of the peakons does not give the sign of {difference}")
        return self._signs[difference]

    def _leaf(self, node: sympy.Expr) -> Element:
        if node in self._masses:
            return self._masses[node]
        if isinstance(node, sympy.sign):
            return self._one * self._sign(node.args[0])
        if isinstance(node, sympy.exp):
            exponent = node.args[0].replace(sympy.Abs, lambda inner: self._sign(inner) * inner)
            powers = exponent.expand().as_coefficients_dict().items()
            if all(x in self._exp_x and power.is_Integer for x, power in powers):
                return product(self._exp_x[x] ** int(power) for x, power in powers)
        raise Undecided(f"{node} is not a rational function of the masses and of exp(x_k)")
