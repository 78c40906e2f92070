"""From a tree to SymPy expressions, with the size limits checked before anything is built."""

import difflib
import re
from typing import Any, NamedTuple

import sympy

from dpsym import limits
from dpsym.algebra.convert import SYMBOLIC, from_fmpq
from dpsym.algebra.generic import determinant
from dpsym.errors import InputError, LimitError, Undecided
from dpsym.language.builders import BUILDERS, VARIABLES, Builder, K, N
from dpsym.language.coordinates import PEAKON, SPECTRAL, STRING, Coordinates
from dpsym.language.syntax import Misplaced, Node

_FUNCTIONS = ("ddt", "det", "exp", "log", "sqrt", "abs")
# These have a meaning, but no identity in them is decided.
_OPAQUE = ("sin", "cos", "tan")
_INDEXED = re.compile(r"(lambda|b|m|x|y|g|l|c)_?([0-9]{1,6})")


class OutOfRange(Misplaced):
    """An index is outside its range. For a generic k, that only leaves this k out."""


class Value(NamedTuple):
    """With bounds on its degree in the builders, on the bits of its numbers, and on nested ddt."""

    expression: Any
    degree: int = 1
    bits: int = 1
    order: int = 0


def _builder_name(node: Node) -> str | None:
    if node.kind not in ("name", "call") or (node.kind == "name" and node.value in VARIABLES):
        return None
    match = _INDEXED.fullmatch(node.value) if node.kind == "name" else None
    return match.group(1) if match else node.value if node.value in BUILDERS else None


def uses_k(sides: list[Node]) -> bool:
    return any(node.kind == "name" and node.value == "k" for side in sides for node in side.walk())


def _builders_in(sides: list[Node]) -> list[Builder]:
    names = (_builder_name(node) for side in sides for node in side.walk())
    return [BUILDERS[name] for name in names if name]


def systems_in(sides: list[Node]) -> set[str]:
    return {builder.needs for builder in _builders_in(sides) if builder.needs}


def coordinates_for(sides: list[Node], closed_forms: bool) -> str:
    """The simplest system that has every name. With `closed_forms`, m(k) alone means (2.49)."""
    builders, needs = _builders_in(sides), systems_in(sides)
    if SPECTRAL in needs or not needs or (closed_forms and all(b.coordinate for b in builders)):
        return SPECTRAL
    moves = any(node.kind == "call" and node.value == "ddt" for s in sides for node in s.walk())
    return PEAKON if PEAKON in needs or moves else STRING


class Reader:
    """`divisors` keeps everything that was divided by, since SymPy cancels x/x unseen."""

    def __init__(self, coordinates: Coordinates, k: int | None = None) -> None:
        self.coordinates = coordinates
        self.divisors: list[sympy.Expr] = []
        size = N if coordinates.n is None else sympy.Integer(coordinates.n)
        self._indices = {"n": size, "k": K if k is None else sympy.Integer(k)}

    def sides(self, nodes: list[Node]) -> list[Any]:
        values = [self._read(node).expression for node in nodes]
        if len(values) == 2:
            _check_shapes(values[0], values[1], nodes[1].place)
        return values

    def _read(self, node: Node) -> Value:
        value: Value = getattr(self, f"_{node.kind}")(node)
        return _within_limits(value, node.place)

    def _number(self, node: Node) -> Value:
        return Value(from_fmpq(node.value), 0, int(node.value.height_bits()))

    def _name(self, node: Node) -> Value:
        if node.value in self._indices:
            return Value(self._indices[node.value], 0, 8)
        if node.value in VARIABLES:
            return Value(VARIABLES[node.value])
        match = _INDEXED.fullmatch(node.value)
        indices = [(sympy.Integer(int(match.group(2))), node.place)] if match else []
        return self._built(match.group(1) if match else node.value, indices, node)

    def _sum(self, node: Node) -> Value:
        values = [*map(self._read, node.parts)]
        terms = [
            v.expression if sign == "+" else -v.expression for sign, v in zip(node.value, values)
        ]
        for term, part in zip(terms, node.parts):
            _check_shapes(terms[0], term, part.place)
        _, degrees, bits, orders = zip(*values)
        bound = _within_limits(Value(None, max(degrees), sum(bits), max(orders)), node.place)
        return bound._replace(
            expression=sum(terms[1:], terms[0]) if terms[0].is_Matrix else sympy.Add(*terms)
        )

    def _product(self, node: Node) -> Value:
        values = [*map(self._read, node.parts)]
        _, degrees, bits, orders = zip(*values)
        bound = _within_limits(Value(None, sum(degrees), sum(bits), max(orders)), node.place)
        result = sympy.S.One
        for sign, value, part in zip(node.value, values, node.parts):
            factor = value.expression if sign == "*" else self._inverse(value.expression, part)
            if result.is_Matrix and factor.is_Matrix and result.cols != factor.rows:
                raise Misplaced(
                    f"cannot multiply matrices of shapes {result.shape} and {factor.shape}",
                    part.place,
                )
            result = result * factor
        return bound._replace(expression=result)

    def _inverse(self, divisor: Any, node: Node) -> sympy.Expr:
        if _scalar(divisor, node) == 0:
            raise OutOfRange("this denominator is zero", node.place)
        self.divisors.append(divisor)
        return 1 / divisor

    def _power(self, node: Node) -> Value:
        base, power = map(self._read, node.parts)
        exponent, place = _scalar(power.expression, node.parts[1]), node.parts[1].place
        if not exponent.is_Rational:
            if exponent.free_symbols & {K, N}:
                raise Undecided("form: for all n, k and n can stand only in indices")
            raise Misplaced("an exponent must be a number; use exp(...) for others", place)
        if max(abs(exponent.p), exponent.q) > limits.EXPONENT:
            shown = limits.shortened(exponent)
            message = f"the exponent {shown} is beyond the limit of {limits.EXPONENT}"
            raise Misplaced(message, place, LimitError)
        times = abs(exponent.p)
        bound = _within_limits(
            Value(None, base.degree * times, base.bits * times, base.order), place
        )
        value = base.expression
        if value.is_Matrix:
            if not (
                value.is_square and exponent.is_Integer and 0 <= exponent <= limits.MATRIX_EXPONENT
            ):
                raise Misplaced(
                    f"a matrix must be square, with a power from 0 to {limits.MATRIX_EXPONENT}",
                    place,
                )
            return bound._replace(expression=value.pow(exponent, method="multiply"))
        value = value ** abs(exponent)
        return bound._replace(
            expression=self._inverse(value, node.parts[0]) if exponent < 0 else value
        )

    def _call(self, node: Node) -> Value:
        values = [*map(self._read, node.parts)]
        if node.value not in (*_FUNCTIONS, *_OPAQUE):
            return self._built(
                node.value, [(v.expression, p.place) for v, p in zip(values, node.parts)], node
            )
        if len(values) != 1:
            raise Misplaced(f"{node.value} takes one argument", node.place)
        value, argument = values[0], values[0].expression
        if node.value == "ddt":
            bound = _within_limits(value._replace(order=value.order + 1), node.place)
            rates = self.coordinates.rates()
            if argument.is_Matrix:
                return bound._replace(
                    expression=argument.applyfunc(lambda e: SYMBOLIC.derivative(e, rates))
                )
            return bound._replace(expression=SYMBOLIC.derivative(argument, rates))
        if node.value == "det":
            if not (argument.is_Matrix and argument.is_square):
                raise Misplaced("det takes a square matrix", node.parts[0].place)
            return Value(
                sympy.S(determinant(argument.tolist())),
                value.degree * argument.rows,
                value.bits * argument.rows,
                value.order,
            )
        argument = _scalar(argument, node.parts[0])
        if node.value == "log":
            self._inverse(argument, node.parts[0])
        if node.value == "exp" and any(
            abs(c) > limits.EXPONENT for c in argument.atoms(sympy.Rational)
        ):
            raise Misplaced(
                f"numbers inside exp are limited to {limits.EXPONENT}", node.place, LimitError
            )
        function = sympy.Abs if node.value == "abs" else getattr(sympy, node.value)
        # SymPy's own simplification of these is slow on long formulas, and is not needed.
        return value._replace(
            expression=function(argument, evaluate=node.value == "sqrt"),
            degree=max(value.degree, 1),
        )

    def _built(self, name: str, indices: list[tuple[Any, int]], node: Node) -> Value:
        builder = BUILDERS.get(name)
        if builder is None:
            raise Misplaced(_unknown(name), node.place)
        if builder.optional and not indices:
            indices = [(self._indices["n"], node.place)]
        ranges = builder.ranges * (max(len(indices), 1) if builder.repeats else 1)
        if len(indices) != len(ranges):
            example = f"{name}({', '.join('1' * len(ranges))})" if ranges else name
            raise Misplaced(
                f"{name} takes {len(ranges)} {'index' if len(ranges) == 1 else 'indices'}, "
                f"as in {example}",
                node.place,
            )
        checked = [
            self._index(name, builder, i, *index, bounds)
            for i, (index, bounds) in enumerate(zip(indices, ranges))
        ]
        try:
            result = builder.build(self.coordinates, *checked)
        except InputError as error:
            raise Misplaced(str(error), node.place, type(error)) from None
        return Value(result if isinstance(result, sympy.MatrixBase) else sympy.S(result))

    def _index(
        self,
        name: str,
        builder: Builder,
        which: int,
        index: Any,
        place: int,
        bounds: tuple[int, int, int],
    ) -> Any:
        if not index.is_Matrix and index.free_symbols and index.free_symbols <= {K, N}:
            if builder.generic and which == 0:
                return index
            raise Undecided(f"form: the rule for all n does not cover {name} at a generic index")
        if index.is_Matrix or not index.is_Integer:
            raise Misplaced(f"an index of {name} must be a whole number", place)
        lowest, multiple, offset = bounds
        highest = offset + (multiple and multiple * self.coordinates.size)
        if not lowest <= index <= highest:
            raise OutOfRange(
                f"the index of {name} must be from {lowest} to {highest}, not "
                f"{limits.shortened(index)}",
                place,
            )
        return int(index)


def _unknown(name: str) -> str:
    if name in (*_FUNCTIONS, *_OPAQUE):
        return f"{name} needs an argument in brackets"
    if match := re.fullmatch(r"([A-Za-z]+)_?([0-9]+)", name):
        guesses = [f"{match.group(1)}({match.group(2)})"] if match.group(1) in BUILDERS else []
    else:
        guesses = difflib.get_close_matches(name[:40], [*BUILDERS, *_FUNCTIONS], 1, 0.7)
    return f"unknown name {limits.shortened(name)}" + "".join(
        f" (did you mean {g}?)" for g in guesses
    )


def _scalar(value: Any, node: Node) -> sympy.Expr:
    if value.is_Matrix:
        raise Misplaced("a matrix cannot stand here", node.place)
    return value


def _check_shapes(first: Any, second: Any, place: int) -> None:
    shapes = [
        f"a {v.rows} by {v.cols} matrix" if v.is_Matrix else "a scalar" for v in (first, second)
    ]
    if shapes[0] != shapes[1]:
        raise Misplaced(f"this is {shapes[1]}, but what comes before is {shapes[0]}", place)


def _within_limits(value: Value, place: int) -> Value:
    for size, limit, what in (
        (value.degree, limits.DEGREE, "the degree"),
        (value.bits, limits.NUMBER_BITS, "the number of bits in a number"),
        (value.order, limits.DERIVATIVE_ORDER, "the nesting of ddt"),
    ):
        if size > limit:
            raise Misplaced(f"{what} is limited to {limit}", place, LimitError)
    return value
