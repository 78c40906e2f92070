"""From a tree to SymPy expressions, with the size limits checked before anything is built."""

from collections.abc import Iterable, Sequence
from itertools import combinations
from math import comb

import sympy

from dpsym import limits
from dpsym.algebra.allowance import spend
from dpsym.algebra.convert import SYMBOLIC, subexpressions, t
from dpsym.algebra.generic import determinant
from dpsym.algebra.signs import POSITIVE, Form
from dpsym.errors import InputError, LimitError, Undecided
from dpsym.language import tree, values
from dpsym.language.builders import BUILDERS, K, N, Range, variable_of
from dpsym.language.calculus import Calculus, Change, NoValue
from dpsym.language.coordinates import SPECTRAL, Coordinates
from dpsym.language.points import Point
from dpsym.language.spelling import as_text
from dpsym.language.tokens import Misplaced
from dpsym.language.tree import Node
from dpsym.language.values import Value


class OutOfRange(Misplaced):
    """The text has no meaning at this n and k, which only leaves them out."""


class Vanishes(OutOfRange):
    """A denominator is zero. At a point, that may be by chance."""


class Reader:
    """Reads trees in given coordinates, at one k and one subset I.

    `met_zero` tells whether some builder was simply 0, as U(4) is for three peakons.
    """

    def __init__(
        self, coordinates: Coordinates, k: int | None = None, subset: Sequence[int] | None = None
    ) -> None:
        self.coordinates = coordinates
        self.calculus = Calculus(coordinates)
        self.met_zero = False
        size = N if coordinates.n is None else sympy.Integer(coordinates.n)
        self._indices = {"n": size, "k": K if k is None else sympy.Integer(k)}
        self._subset = subset
        self._terms = 0
        self._repeats = 1

    def sides(self, nodes: Sequence[Node]) -> list[sympy.Expr]:
        """Expressions or matrices, all of one shape."""
        sides = [self._read(node).expression for node in nodes]
        for side, node in zip(sides, nodes):
            values.check_shapes(sides[0], side, node.place)
        return sides

    def _read(self, node: Node) -> Value:
        spend(1)
        try:
            value: Value = getattr(self, f"_read_{type(node).__name__.lower()}")(node)
            return value.checked()
        except NoValue as error:
            raise Vanishes(str(error), node.place) from None
        except InputError as error:
            raise Misplaced(str(error), node.place, type(error)) from None

    def _scalar(self, node: Node) -> Value:
        value = self._read(node)
        if value.expression.is_Matrix:
            raise Misplaced("a matrix cannot stand here", node.place)
        return value

    def _whole_number(self, node: Node, what: str, hint: str = "") -> int:
        value = self._scalar(node).expression
        if value.free_symbols:
            raise Undecided(f"form: for all n, {what} cannot hold k or n")
        if not value.is_Integer:
            raise Misplaced(f"{what} must be a whole number{hint}", node.place)
        return int(value)

    def _read_number(self, node: tree.Number) -> Value:
        return Value(sympy.Integer(node.value), 0, node.value.bit_length())

    def _read_variable(self, node: tree.Variable) -> Value:
        return Value(sympy.pi if node.name == "pi" else SYMBOLIC.symbol(node.name))

    def _read_index(self, node: tree.Index) -> Value:
        value = self._indices[node.name]
        return Value(value, 0, int(value).bit_length() if value.is_Integer else 1)

    def _read_add(self, node: tree.Add) -> Value:
        return values.total([(self._read(term), term.place) for term in node.terms])

    def _read_neg(self, node: tree.Neg) -> Value:
        value = self._read(node.body)
        return value._replace(expression=-value.expression)

    def _read_mul(self, node: tree.Mul) -> Value:
        return values.product([(self._read(factor), factor.place) for factor in node.factors])

    def _read_inverse(self, node: tree.Inverse) -> Value:
        return self._scalar(node.body).mapped(self.calculus.inverse)

    def _read_power(self, node: tree.Power) -> Value:
        base, exponent = self._read(node.base), self._scalar(node.exponent).expression
        if exponent.free_symbols:
            raise Undecided("form: for all n, k and n can stand only in indices")
        value = values.power(base, exponent, node.exponent.place)
        return value.mapped(self.calculus.inverse) if exponent < 0 else value

    def _read_matrix(self, node: tree.Matrix) -> Value:
        entries = [*map(self._scalar, node.entries)]
        rows = len(entries) // node.columns
        matrix = sympy.Matrix(rows, node.columns, [entry.expression for entry in entries])
        return Value(matrix, max(e.degree for e in entries), max(e.bits for e in entries))

    def _read_call(self, node: tree.Call) -> Value:
        if node.function == "det":
            matrix, degree, bits = self._read(node.body)
            if not (matrix.is_Matrix and matrix.is_square):
                raise Misplaced("det takes a square matrix", node.body.place)
            bound = Value(matrix, degree * matrix.rows, bits * matrix.rows).checked()
            return bound._replace(expression=sympy.S(determinant(matrix.tolist())))
        argument, degree, bits = self._scalar(node.body)
        if node.function == "sqrt":
            return Value(sympy.sqrt(argument), max(degree, 1), bits)
        # At a point, the values of the builders are numbers too, and may be large.
        is_typed = not (degree and isinstance(self.coordinates, Point))
        if is_typed and node.function in ("exp", "sinh", "cosh", "tanh"):
            values.check_numbers_inside(node.function, argument)
        function = sympy.Abs if node.function == "abs" else getattr(sympy, node.function)
        return Value(self.calculus.applied(function, argument), max(degree, 1), bits)

    def _read_ddt(self, node: tree.Ddt) -> Value:
        value = self._read(node.body)
        return self._derivative(value, self.coordinates.rates())

    def _read_diff(self, node: tree.Diff) -> Value:
        value, by = self._read(node.body), self._scalar(node.variable).expression
        if isinstance(node.variable, tree.Variable):
            return self._derivative(value, {by: 1})
        rates = self.coordinates.direction(by)
        if rates is None:
            raise Misplaced(
                f"{as_text(node.variable)} is not a variable here, for the other names make this "
                f"a statement in {self.coordinates.kind} coordinates",
                node.variable.place,
            )
        if set(self.coordinates.initial_residues) & set(subexpressions(*value.entries)):
            raise InputError("this diff could hold either b_k or b_k(0) fixed; write it in b_k")
        return self._derivative(self._changed(value, {}, len(self.calculus.divisors)), rates)

    def _derivative(self, value: Value, rates: Change) -> Value:
        return value.mapped(lambda entry: self.calculus.derivative(entry, rates))

    def _changed(self, value: Value, change: Change, since: int) -> Value:
        """With the named sums written out, and then the change made."""
        used = subexpressions(*value.entries, *self.calculus.divisors[since:])
        entries = value.entries
        for each in (self.coordinates.written_out(used), change):
            entries = self.calculus.substituted(entries, each, since)
        return value.with_entries(entries)

    def _read_at(self, node: tree.At) -> Value:
        place = self._scalar(node.value)
        since, variable = len(self.calculus.divisors), SYMBOLIC.symbol(node.variable)
        body = self._read(node.body)
        degree = body.degree * max(place.degree, 1)
        body = Value(body.expression, degree, body.bits + body.degree * place.bits).checked()
        _check_argument(node, place.expression)
        change = {variable: place.expression}
        if variable == t and any(isinstance(part, tree.Builder) for part in node.body.walk()):
            if self.coordinates.kind == SPECTRAL:
                change |= self.coordinates.residues_at(place.expression)
            return self._changed(body, change, since)
        return body.with_entries(self.calculus.substituted(body.entries, change, since))

    def _read_coeff(self, node: tree.Coeff) -> Value:
        power = self._whole_number(node.power, "the power")
        variable = SYMBOLIC.symbol(node.variable)
        return self._read(node.body).mapped(
            lambda entry: self.calculus.coefficient(entry, variable, power)
        )

    def _read_series(self, node: tree.Series) -> Value:
        low, high = (self._whole_number(end, "a bound") for end in (node.low, node.high))
        choices = ([i] for i in range(low, high + 1))
        terms = self._each(node.body, [node.index], choices, high + 1 - low)
        return (values.total if node.operation == "sum" else values.product)(terms)

    def _read_overmembers(self, node: tree.OverMembers) -> Value:
        members, size = self._members(), len(node.indices)
        choices = combinations(members, size)
        return values.product(
            self._each(node.body, node.indices, choices, comb(len(members), size))
        )

    def _read_oversubsets(self, node: tree.OverSubsets) -> Value:
        n, size = self.coordinates.size, self._whole_number(node.size, "the size of a subset")
        if not 0 <= size <= n:
            return values.total([])
        outer, terms = self._subset, []
        for self._subset in combinations(range(1, n + 1), size):
            terms += self._each(node.body, [], [[]], 1)
        self._subset = outer
        return values.total(terms)

    def _each(
        self, body: Node, names: Sequence[str], choices: Iterable[Sequence[int]], count: int
    ) -> list[tuple[Value, int]]:
        """The body at each of `count` choices of these indices."""
        outer_indices, outer_repeats = self._indices, self._repeats
        self._terms += max(count, 0)
        self._repeats *= max(count, 1)
        if max(self._terms, self._repeats) > limits.SERIES_TERMS:
            raise LimitError(f"sums and products are limited to {limits.SERIES_TERMS} terms in all")
        terms, bits = [], 0
        for choice in choices:
            self._indices = outer_indices | dict(zip(names, map(sympy.Integer, choice)))
            term = self._read(body)
            bits = term._replace(bits=bits + term.bits).checked().bits
            terms.append((term, body.place))
        self._indices, self._repeats = outer_indices, outer_repeats
        return terms

    def _members(self) -> Sequence[int]:
        if self._subset is None:
            raise InputError("the subset I needs a sum, as in sum over |I| = 2 of b_I")
        return self._subset

    def _read_builder(self, node: tree.Builder) -> Value:
        builder, built = BUILDERS[node.name], self.coordinates.built
        if node.indices == (tree.Index(tree.SUBSET),):
            indices = tuple(self._members())
        else:
            ranges = builder.ranges * (len(node.indices) if builder.repeats else 1)
            indices = tuple(
                self._index(node, i, r) for i, r in enumerate(ranges[: len(node.indices)])
            )
        if (node.name, indices) not in built:
            built[node.name, indices] = builder.build(self.coordinates, *indices)
        self.met_zero |= built[node.name, indices] == 0
        return Value(built[node.name, indices])

    def _index(self, node: tree.Builder, which: int, bounds: Range) -> int | sympy.Expr:
        name, part = node.name, node.indices[which]
        may_be_generic = self.coordinates.n is None and BUILDERS[name].generic and which == 0
        if may_be_generic and (generic := self._scalar(part).expression).free_symbols:
            return generic
        variable = BUILDERS[name].optional and BUILDERS[name].variable
        hint = f"; for a value of {variable} write {name}(n, ...)" if variable else ""
        index = self._whole_number(part, f"an index of {name}", hint)
        lowest, multiple, offset = bounds
        highest = offset + (multiple and multiple * self.coordinates.size)
        if not lowest <= index <= highest:
            allowed, shown = f"from {lowest} to {highest}", limits.shortened(index)
            raise OutOfRange(
                f"the index of {name} must be {allowed}, not {shown}{hint}", part.place
            )
        return index


def _check_argument(node: tree.At, value: sympy.Expr) -> None:
    """The body was simplified for a real variable, or for theta a positive one."""
    if node.variable == "theta" and Form().signs(value) != POSITIVE:
        raise Undecided(f"theta is positive, and {as_text(node.value)} may not be")
    may_be_complex = any(
        variable_of(part) == "z"
        or (isinstance(part, tree.Builder) and BUILDERS[part.name].whole)
        or (isinstance(part, tree.Call) and part.function in ("log", "sqrt"))
        or (isinstance(part, tree.Power) and not isinstance(part.exponent, tree.Number))
        for part in node.value.walk()
    )
    if node.variable != "z" and may_be_complex and not Form().is_real(value):
        raise Undecided(f"{node.variable} is real, and {as_text(node.value)} may not be")
