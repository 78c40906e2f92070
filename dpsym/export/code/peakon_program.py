"""The closed-form solution as a program that cannot overflow.

Each term of size k is computed from its logarithm, less the largest such logarithm. Those scales
cancel in the masses, and their steps from k - 1 to k are added back to the positions. The
logarithms of the residues may be huge, so they are never summed: only their distances from the
k-th largest are, which all have one sign. W and Z use the positive form (2.46).
"""

from collections.abc import Sequence
from functools import reduce

import sympy

from dpsym.algebra.convert import SYMBOLIC, t
from dpsym.algebra.generic import symbols
from dpsym.export.code.program import Program, larger, smaller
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
        # The logarithm of the size, and the sign, of each term without its exponentials.
        self._weights: dict[Subset, tuple[sympy.Expr, sympy.Expr]] = {
            (): (sympy.S.Zero, sympy.S.One)
        }
        self._pairs: dict[tuple[int, int], tuple[sympy.Expr, sympy.Expr]] = {}
        # For each k, the logarithm of the scale of size k over that of size k - 1.
        self.steps: dict[int, sympy.Expr] = {}

    def emit_terms(self) -> None:
        let = self._program.let
        logs = [
            let(f"growth_{i}", let(f"start_{i}", sympy.log(abs(b))) + t / eigenvalue)
            for i, (eigenvalue, b) in enumerate(zip(self.eigenvalues, self.residues), 1)
        ]
        previous = sympy.S.Zero
        for k, pivot in enumerate(self._falling(logs), 1):
            scale = self._emit_level(k, logs, pivot)
            self.steps[k] = let(f"step_{k}", pivot + let(f"rise_{k}", scale - previous))
            previous = scale

    def _falling(self, values: list[sympy.Expr]) -> list[sympy.Expr]:
        """Sorted by insertion, with no branch."""
        let = self._program.let
        ranked: list[sympy.Expr] = []
        for i, value in enumerate(values, 1):
            for j, other in enumerate(ranked):
                ranked[j] = let(f"high_{i}{j + 1}", larger(other, value))
                value = let(f"low_{i}{j + 1}", smaller(other, value))
            ranked.append(value)
        return ranked

    def _emit_level(self, k: int, logs: list[sympy.Expr], pivot: sympy.Expr) -> sympy.Expr:
        """The terms of size k. Returns their scale, less the k largest of the `logs`."""
        let = self._program.let
        above = [let(f"above_{k}{i}", larger(log - pivot, 0)) for i, log in enumerate(logs, 1)]
        below = [let(f"below_{k}{i}", larger(pivot - log, 0)) for i, log in enumerate(logs, 1)]
        sizes = {}
        for subset in subsets(range(self._n), k):
            lost = (below[i] if i in subset else above[i] for i in range(self._n))
            sizes[subset] = let(f"size_{_label(subset)}", self._weight(subset)[0] - sum(lost))
        scale = let(f"scale_{k}", reduce(larger, sizes.values()))
        for subset, size in sizes.items():
            term = self._weight(subset)[1] * sympy.exp(size - scale)
            self._terms[subset] = let(f"term_{_label(subset)}", term)
        return scale

    def _weight(self, subset: Subset) -> tuple[sympy.Expr, sympy.Expr]:
        """The logarithm of the pair weights in a subset, and their sign with the residues'."""
        if subset not in self._weights:
            *rest, last = subset
            parts = [self._weight(tuple(rest)), *(self._pair_weight(i, last) for i in rest)]
            size = sympy.Add(*(size for size, _ in parts))
            b = self.residues[last]
            sign = sympy.Mul(
                *(sign for _, sign in parts), self._weight((last,))[1] if rest else b / abs(b)
            )
            let, label = self._program.let, _label(subset)
            size = size if size.is_Atom else let(f"weight_{label}", size)
            self._weights[subset] = size, let(f"sign_{label}", sign)
        return self._weights[subset]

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
            value = sympy.Mul(*self._powers(power + 1, single), *self._exact.split_factors(single))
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
        program.build_in(f.eigenvalues + f.residues, [*data[0], *data[1]])
    f.emit_terms()
    program.outputs = {"x": [], "m": []}
    for k in range(n, 0, -1):
        site = equation.closed_form(f, k)
        x = f.steps[k] + sympy.log(site.position) / equation.power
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
    # The logarithms of the scales next to that of size k, over it.
    scales = {k: sympy.S.Zero}
    scales |= {k + 1: f.steps[k + 1]} if k + 1 in f.steps else {}
    scales |= {k - 1: -f.steps[k]} if k else {}

    def logarithm(family: Family, upper: int) -> sympy.Expr:
        """Of |f(upper) + theta f(upper - 1)|, with those scales restored."""
        terms = [(j, weight) for j, weight in ((upper, 1), (upper - 1, theta)) if j in scales]
        sizes = [equation.power * scales[j] for j, _ in terms]
        top = program.let(f"top{family.stem}_{upper}", reduce(larger, sizes))
        scaled = (
            w * sympy.Abs(f(family, j)) * sympy.exp(s - top) for (j, w), s in zip(terms, sizes)
        )
        return top + sympy.log(sympy.Add(*scaled))

    return (
        logarithm(equation.numerator, k + 1) - logarithm(equation.denominator, k)
    ) / equation.power
