"""The closed-form solution as a program that cannot overflow.

Each term of size k is computed from its logarithm, less the largest such logarithm. Those scales
cancel in the masses, and are added back to the positions. W and Z use the positive form (2.46).
"""

from collections.abc import Sequence

import sympy

from dpsym.algebra.convert import SYMBOLIC, t
from dpsym.algebra.generic import symbols
from dpsym.export.code.program import Program, larger
from dpsym.theory.equations import Equation
from dpsym.theory.motion import coordinates
from dpsym.theory.sums import ExpandedSums, Family, Sums
from dpsym.theory.weights import Subset, subsets


def _label(subset: Subset) -> str:
    return "".join(str(i + 1) for i in subset)


class _ScaledSums(Sums):
    """Emits the statements for each symmetric function when it is first asked for."""

    def __init__(self, program: Program, equation: Equation, n: int) -> None:
        super().__init__()
        self._program = program
        self._pair = equation.numerator.pair
        self._n = n
        self.eigenvalues = [sympy.Symbol(f"lambda_{i + 1}") for i in range(n)]
        self.residues = [sympy.Symbol(f"b_{i + 1}") for i in range(n)]
        self._exact = ExpandedSums(self.eigenvalues, symbols(SYMBOLIC, "b", n))
        self._terms: dict[Subset, sympy.Expr] = {}
        self._couplings: dict[tuple[Subset, int], sympy.Expr] = {}
        self._pairs: dict[tuple[int, int], tuple[sympy.Expr, sympy.Expr]] = {}
        self.scales: list[sympy.Expr] = [sympy.S.Zero]

    def emit_terms(self) -> None:
        let = self._program.let
        logs: dict[Subset, sympy.Expr] = {}
        signs: dict[Subset, sympy.Expr] = {}
        for k in range(1, self._n + 1):
            level = list(subsets(range(self._n), k))
            for subset in level:
                size, sign = self._logarithm_and_sign(subset, logs, signs)
                logs[subset] = let(f"size_{_label(subset)}", size)
                signs[subset] = let(f"sign_{_label(subset)}", sign)
            top = logs[level[0]]
            for subset in level[1:]:
                top = larger(top, logs[subset])
            self.scales.append(let(f"scale_{k}", top))
            for subset in level:
                term = signs[subset] * sympy.exp(logs[subset] - self.scales[k])
                self._terms[subset] = let(f"term_{_label(subset)}", term)

    def _logarithm_and_sign(
        self, subset: Subset, logs: dict[Subset, sympy.Expr], signs: dict[Subset, sympy.Expr]
    ) -> tuple[sympy.Expr, sympy.Expr]:
        *rest, last = subset
        if not rest:
            b = self.residues[last]
            return sympy.log(abs(b)) + t / self.eigenvalues[last], b / abs(b)
        weights = [self._pair_weight(i, last) for i in rest]
        parts = (tuple(rest), (last,))
        size = sympy.Add(*(logs[part] for part in parts), *(weight for weight, _ in weights))
        return size, sympy.Mul(*(signs[part] for part in parts), *(sign for _, sign in weights))

    def _pair_weight(self, i: int, j: int) -> tuple[sympy.Expr, sympy.Expr]:
        if (i, j) not in self._pairs:
            let, label = self._program.let, _label((i, j))
            weight = let(f"pair_{label}", self._pair.at(self.eigenvalues[i], self.eigenvalues[j]))
            size = let(f"pairsize_{label}", sympy.log(abs(weight)))
            self._pairs[i, j] = (size, let(f"pairsign_{label}", weight / abs(weight)))
        return self._pairs[i, j]

    def _powers(self, power: int, subset: Subset) -> list[sympy.Expr]:
        return self._exact.nodes.powers(power, subset)

    def _named(self, family: Family, k: int, terms: list[sympy.Expr]) -> sympy.Expr:
        if not 0 < k <= self._n:
            return sympy.Integer(k == 0)
        return self._program.let(f"{family.stem}_{k}", sympy.Add(*terms, evaluate=False))

    def linear(self, family: Family, k: int) -> sympy.Expr:
        level = subsets(range(self._n), k) if k else ()
        terms = [sympy.Mul(self._terms[s], *self._powers(family.power, s)) for s in level]
        return self._named(family, k, terms)

    def quadratic(self, family: Family, k: int) -> sympy.Expr:
        terms = []
        for m in range(k + 1 if k else 0):
            for single in subsets(range(self._n), 2 * m):
                for double in subsets((i for i in range(self._n) if i not in single), k - m):
                    halves = (tuple(sorted([*double, *h])) for h in (single[:m], single[m:]))
                    factors = [self._terms[half] for half in halves]
                    factors += self._powers(2 * family.power + 1, double)
                    terms.append(sympy.Mul(self._coupling(single, family.power), *factors))
        return self._named(family, k, terms)

    def _coupling(self, single: Subset, power: int) -> sympy.Expr:
        """The coefficient of b_J in (2.46), divided by the weights of the two halves of J."""
        if not single:
            return sympy.S.One
        if (single, power) not in self._couplings:
            m, nodes = len(single) // 2, self._exact.nodes
            weights = nodes.inside(self._pair, single[:m]) + nodes.inside(self._pair, single[m:])
            value = sympy.Mul(
                2 ** (m + 1), *self._powers(power + 1, single), self._exact.halves(single)
            )
            name = f"coupling{Family(self._pair, power, True).stem}_{_label(single)}"
            self._couplings[single, power] = self._program.let(name, value / sympy.Mul(*weights))
        return self._couplings[single, power]


def peakon_program(
    equation: Equation, n: int, data: Sequence[Sequence[sympy.Expr]] | None, characteristics: bool
) -> Program:
    """`data` holds eigenvalues and residues to build in; otherwise they are arguments."""
    description = [f"The {n}-peakon solution of the {equation.title} equation, by dpsym."]
    description += ["x and m are the positions and masses at time t, from left to right."]
    program = Program("peakons", description, {"t": t})
    f = _ScaledSums(program, equation, n)
    if data is None:
        program.inputs |= {"lam": f.eigenvalues, "b": f.residues}
        description.append(
            "lam and b are the real, distinct eigenvalues and the residues at t = 0."
        )
    else:
        for symbol, value in zip(f.eigenvalues + f.residues, [*data[0], *data[1]]):
            program.let(symbol, value)
    f.emit_terms()
    program.outputs = {"x": [], "m": []}
    for k in range(n, 0, -1):
        site = equation.closed_form(f, k)
        x = f.scales[k] - f.scales[k - 1] + sympy.log(site.position) / equation.power
        _, mass = coordinates(equation, site)
        program.outputs["x"].append(program.let(f"x_{n + 1 - k}", x))
        program.outputs["m"].append(program.let(f"m_{n + 1 - k}", mass))
    if characteristics:
        program.inputs["theta"] = theta = sympy.Symbol("theta")
        description.append("xi holds the characteristic curve of parameter theta in each interval.")
        program.outputs["xi"] = [
            program.let(f"xi_{n - k}", _characteristic(program, equation, f, k, theta))
            for k in range(n, -1, -1)
        ]
    return program


def _characteristic(
    program: Program, equation: Equation, f: _ScaledSums, k: int, theta: sympy.Symbol
) -> sympy.Expr:
    def logarithm(family: Family, upper: int) -> sympy.Expr:
        """Of |f(upper) + theta f(upper - 1)|, with the scales restored."""
        terms = [(upper, 1), (upper - 1, theta)]
        terms = [(j, weight) for j, weight in terms if 0 <= j < len(f.scales)]
        sizes = [equation.power * f.scales[j] for j, _ in terms]
        if len(terms) == 1:
            return sizes[0] + sympy.log(terms[0][1] * sympy.Abs(f(family, terms[0][0])))
        top = program.let(
            f"top{family.stem}_{upper}", larger(*(s or sympy.Float(0) for s in sizes))
        )
        scaled = (
            w * sympy.Abs(f(family, j)) * sympy.exp(s - top) for (j, w), s in zip(terms, sizes)
        )
        return top + sympy.log(sympy.Add(*scaled))

    return (
        logarithm(equation.numerator, k + 1) - logarithm(equation.denominator, k)
    ) / equation.power
