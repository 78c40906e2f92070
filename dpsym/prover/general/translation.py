"""From the tree of an expression to a rational function of the sums, in one region of n and k."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

from flint import fmpq

from dpsym import limits
from dpsym.language import tree
from dpsym.language.builders import BUILDERS, systems_in
from dpsym.language.coordinates import PEAKON
from dpsym.language.spelling import as_text
from dpsym.language.syntax import parse
from dpsym.language.tree import Node
from dpsym.proof.obligations import By
from dpsym.prover.general.functions import FUNCTIONS, indexed_power, power
from dpsym.prover.general.names import DEFINITIONS
from dpsym.prover.general.peakons import ClosedForms
from dpsym.prover.general.quantities import Debts, Meaning, Quantities, Value, not_covered
from dpsym.prover.general.regions import Linear, NoMeaning, Region, Unsettled
from dpsym.prover.general.series import Series, Span
from dpsym.prover.general.spectrum import SpectralData
from dpsym.prover.general.texts import FAMILIES, WEIGHTS
from dpsym.theory.equations import DP, Equation
from dpsym.theory.sums import Family
from dpsym.theory.weights import DELTA_SQUARED, PSI, Pair

# A sum with at most this many terms is written out.
_SHORT = 12


class _Scope(NamedTuple):
    """The indices that have a value, and the variables that were given one."""

    indices: Mapping[str, Linear]
    variables: Mapping[str, Value]
    depth: int = 0

    def with_index(self, name: str, value: Linear) -> "_Scope":
        return self._replace(indices={**self.indices, name: value})


def _main_weight(statement: Node, equation: Equation) -> Pair:
    """Of the closed forms if the statement has any, and else of the sums that it names."""
    if PEAKON in systems_in([statement]):
        return equation.numerator.pair
    names = {node.name for node in statement.walk() if isinstance(node, tree.Builder)}
    return DELTA_SQUARED if "E" in names else PSI


class Translation:
    """Reading raises `Unsettled` if the region must be split, and `NoMeaning` if it is void."""

    def __init__(self, statement: Node, equation: Equation, region: Region, debts: Debts) -> None:
        self.quantities = self._q = Quantities(region, debts)
        self.data = SpectralData(self._q, _main_weight(statement, equation))
        self.peakons = ClosedForms(self._q, equation, statement)
        self._equation = equation

    def value(self, node: Node) -> Value:
        return self._read(node, _Scope(self._q.region.indices, {}))

    def _read(self, node: Node, scope: _Scope) -> Value:
        q, read = self._q, partial(self._read, scope=scope)
        match node:
            case tree.Number(value):
                return q.field.convert(value)
            case tree.Variable(name):
                return scope.variables[name] if name in scope.variables else self._variable(name)
            case tree.Index(name) if name in scope.indices:
                return q.number(scope.indices[name])
            case tree.Add(terms):
                return q.field.total([*map(read, terms)])
            case tree.Neg(body):
                return -read(body)
            case tree.Mul(factors):
                return q.field.product([*map(read, factors)])
            case tree.Inverse(body):
                return power(q, read(body), fmpq(-1))
            case tree.Power(base, exponent):
                return self._power(read(base), read(exponent))
            case tree.Call(function, body) if function in FUNCTIONS:
                return FUNCTIONS[function](q, read(body))
            case tree.Ddt(body):
                return q.ddt(read(body))
            case tree.At(body, "x" | "z" as variable, value):
                return self._at(body, variable, read(value), scope)
            case tree.Coeff(tree.Builder("A", (index,)), "z", degree) if "z" not in scope.variables:
                return self._coefficient(self._index(index, scope), self._index(degree, scope))
            case tree.Series():
                low, high = self._index(node.low, scope), self._index(node.high, scope)
                return self._series(node, low, high, scope)
            case tree.Builder(name, indices):
                return self._built(name, [self._index(index, scope) for index in indices], scope)
        raise not_covered(limits.shortened(as_text(node)))

    def _variable(self, name: str) -> Value:
        rate = (lambda: self._q.field.one) if name == "t" else None
        is_positive = name in ("theta", "pi")
        return self._q.symbol(
            name, Meaning(rate=rate, is_real=name != "z", is_positive=is_positive)
        )

    def _index(self, node: Node, scope: _Scope) -> Linear:
        index = self._q.as_index(self._read(node, scope))
        if index is None:
            raise not_covered(f"the index {limits.shortened(as_text(node))}, which is not linear")
        return index

    def _power(self, base: Value, exponent: Value) -> Value:
        if not exponent.powers:
            return power(self._q, base, exponent.coefficient)
        index = self._q.as_index(exponent)
        if index is None:
            raise not_covered("an exponent that is not linear in the indices")
        return indexed_power(self._q, base, index)

    def _at(self, body: Node, variable: str, value: Value, scope: _Scope) -> Value:
        """Only the arguments of builders: elsewhere a value could land on a pole that cancels."""
        if not isinstance(body, tree.Builder):
            raise not_covered("subs")
        return self._read(body, scope._replace(variables={**scope.variables, variable: value}))

    def _coefficient(self, index: Linear, degree: Linear) -> Value:
        self._need_last_wave(index)
        if not self._q.region.holds(degree):
            return self._q.field.zero
        sign = indexed_power(self._q, -self._q.field.one, degree)
        return self._q.field.product([sign, self.data.elementary(degree)])

    def _need_last_wave(self, index: Linear) -> None:
        if index != self._q.region.size:
            raise not_covered("the wavefunction between the peakons")
        self.peakons.use_spectrum()

    def _built(self, name: str, indices: list[Linear], scope: _Scope) -> Value:
        self._check_ranges(name, indices)
        of_one_index: dict[str, Callable[[Linear], Value]] = {
            "lambda": self.data.eigenvalue,
            "b": self.data.residue,
            "m": self.peakons.m,
            "x": self.peakons.x,
            "exp_x": self.peakons.exp_x,
        }
        if name in of_one_index:
            return of_one_index[name](*indices)
        if name in FAMILIES:
            return self._q.field.convert(self._q.sums_from(indices[0])(FAMILIES[name], 0))
        if name in WEIGHTS and not indices[1].terms:
            return self._q.sum(Family(WEIGHTS[name], indices[1].constant), indices[0])
        if name in DEFINITIONS:
            return self._defined(name, indices, scope)
        if name == "M":
            self.peakons.use_spectrum()
            return self.data.elementary(*indices)
        if name == "A":
            self._need_last_wave(*indices)
            return self.data.characteristic(self._read(tree.Variable("z"), scope))
        raise not_covered(f"{name} here" if name in WEIGHTS else name)

    def _check_ranges(self, name: str, indices: list[Linear]) -> None:
        """Bounds that are only limits on size do not narrow what is proved."""
        region = self._q.region
        for index, (lowest, multiple, offset) in zip(indices, BUILDERS[name].ranges):
            bounds = [index - lowest] * (lowest >= 0)
            bounds += [region.size * multiple + offset - index] * (multiple != 0)
            if not all(map(region.holds, bounds)):
                raise NoMeaning

    def _defined(self, name: str, indices: list[Linear], scope: _Scope) -> Value:
        definition, debts = DEFINITIONS[name], self._q.debts
        debts.proofs[name] = partial(definition.tie, self._equation)
        if definition.claim:
            debts.use(By(definition.claim, f"${definition.tex}$", DP))
        own = dict(zip("nk", [self._q.region.size, *indices]))
        return self._read(parse(definition.formula), scope._replace(indices=own))

    def _series(self, node: tree.Series, low: Linear, high: Linear, scope: _Scope) -> Value:
        q, count = self._q, high - low + 1
        combined = q.field.total if node.operation == "sum" else q.field.product
        if not q.region.holds(count - 1):
            return combined([])
        if not count.terms and count.constant <= _SHORT:
            inner = (scope.with_index(node.index, low + i) for i in range(count.constant))
            return combined([self._read(node.body, each) for each in inner])
        span = Span("j" + "'" * scope.depth, low, high)
        try:
            term = self._term(node, span, scope)
        except Unsettled as unsettled:
            if not unsettled.form[span.name]:
                raise
            middle = self._middle(unsettled.form, span)
            halves = (low, middle - 1), (middle, high)
            return combined([self._series(node, *half, scope) for half in halves])
        series = Series(q, self.data, span)
        return series.sum(term) if node.operation == "sum" else series.product(term)

    def _term(self, node: tree.Series, span: Span, scope: _Scope) -> Value:
        outer, index = self._q.region, Linear.named(span.name)
        self._q.region = outer.given(index - span.low, span.high - index)
        try:
            inner = scope.with_index(node.index, index)._replace(depth=scope.depth + 1)
            return self._read(node.body, inner)
        finally:
            self._q.region = outer

    def _middle(self, form: Linear, span: Span) -> Linear:
        """The first index past the change in the form's sign, which must be inside the range."""
        if abs(form[span.name]) == 1:
            middle = form.solved_for(span.name) + int(form[span.name] < 0)
            if self._q.region.holds(middle - span.low - 1) and self._q.region.holds(
                span.high - middle
            ):
                return middle
        raise not_covered("a sum whose terms change their form at such an index")
