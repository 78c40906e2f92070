"""The tree of a typed statement. Every spelling of one thing gives the same tree."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, fields, replace
from functools import cache
from typing import Literal, TypeVar

# The index that stands for a subset of the peakons, as in b_I.
SUBSET = "I"
VARIABLES = ("z", "t", "x", "y", "s", "theta")
FUNCTIONS = (
    "exp",
    "log",
    "sqrt",
    "abs",
    "sign",
    "det",
    "sinh",
    "cosh",
    "tanh",
    "sin",
    "cos",
    "tan",
)

Operator = Literal["==", "<", "<=", ">", ">="]
_Same = TypeVar("_Same", bound="Node")


@dataclass(frozen=True)
class Node:
    """`place` is an offset in the text, for messages. Trees that differ only in it are equal."""

    place: int = field(default=0, compare=False, repr=False, kw_only=True)

    def parts(self) -> Iterator["Node"]:
        for name in self._names():
            value = getattr(self, name)
            members = value if isinstance(value, tuple) else (value,)
            yield from (member for member in members if isinstance(member, Node))

    def walk(self) -> Iterator["Node"]:
        """This node and all below it."""
        waiting: list[Node] = [self]
        while waiting:
            node = waiting.pop()
            yield node
            waiting += reversed([*node.parts()])

    def mapped(self: _Same, change: Callable[["Node"], "Node"]) -> _Same:
        """A copy with each of its parts changed."""

        def changed(value: object) -> object:
            if isinstance(value, tuple):
                return tuple(map(changed, value))
            return change(value) if isinstance(value, Node) else value

        values = {name: changed(getattr(self, name)) for name in self._names()}
        return replace(self, **values)  # type: ignore[arg-type]

    @classmethod
    @cache
    def _names(cls) -> list[str]:
        return [each.name for each in fields(cls) if each.compare]


@dataclass(frozen=True)
class Number(Node):
    """A whole number from 0 up. Signs and fractions are `Neg` and `Inverse`."""

    value: int


@dataclass(frozen=True)
class Variable(Node):
    """One of `VARIABLES`, or the constant pi."""

    name: str


@dataclass(frozen=True)
class Index(Node):
    """n, k, the index of a sum or a product, or `SUBSET`."""

    name: str


@dataclass(frozen=True)
class Builder(Node):
    """An object of the paper, such as U(k+1), with all of its indices."""

    name: str
    indices: tuple[Node, ...] = ()


@dataclass(frozen=True)
class Add(Node):
    terms: tuple[Node, ...]


@dataclass(frozen=True)
class Neg(Node):
    body: Node


@dataclass(frozen=True)
class Mul(Node):
    """The order of the factors matters, for they may be matrices."""

    factors: tuple[Node, ...]


@dataclass(frozen=True)
class Inverse(Node):
    body: Node


@dataclass(frozen=True)
class Power(Node):
    base: Node
    exponent: Node


@dataclass(frozen=True)
class Call(Node):
    """One of `FUNCTIONS`."""

    function: str
    body: Node


@dataclass(frozen=True)
class Ddt(Node):
    """The time derivative along the flow."""

    body: Node


@dataclass(frozen=True)
class Diff(Node):
    """A partial derivative, by a `Variable` or by a coordinate such as lambda(1)."""

    body: Node
    variable: Node


@dataclass(frozen=True)
class Coeff(Node):
    """The coefficient of a power of a variable."""

    body: Node
    variable: str
    power: Node


@dataclass(frozen=True)
class At(Node):
    """The body at a value of a variable: A(lambda1) for z, u(x1) for x, and b_1(0) for t."""

    body: Node
    variable: str
    value: Node


@dataclass(frozen=True)
class Series(Node):
    """The "sum" or the "prod" of the body, as the index rises from `low` to `high`."""

    operation: str
    body: Node
    index: str
    low: Node
    high: Node


@dataclass(frozen=True)
class OverSubsets(Node):
    """The sum of the body over the subsets I of {1, ..., n} that have this size."""

    body: Node
    size: Node


@dataclass(frozen=True)
class OverMembers(Node):
    """The product of the body over rising indices in the subset I, as in i < j."""

    body: Node
    indices: tuple[str, ...]


@dataclass(frozen=True)
class Matrix(Node):
    """The entries are listed row by row."""

    entries: tuple[Node, ...]
    columns: int


@dataclass(frozen=True)
class Relation(Node):
    """It is never part of another node."""

    lhs: Node
    operator: Operator
    rhs: Node


TIME = Variable("t")


def free_indices(node: Node) -> set[str]:
    """The indices that no sum or product binds. A sum over subsets depends on n too."""
    if isinstance(node, Index):
        return {node.name}
    if isinstance(node, Series):
        inside = free_indices(node.body) - {node.index}
        return inside | free_indices(node.low) | free_indices(node.high)
    if isinstance(node, OverSubsets):
        return (free_indices(node.body) - {SUBSET}) | free_indices(node.size) | {"n"}
    if isinstance(node, OverMembers):
        return (free_indices(node.body) - set(node.indices)) | {SUBSET}
    return {name for part in node.parts() for name in free_indices(part)}


def is_constant(node: Node) -> bool:
    """Whether it is made of numbers and indices alone, as an index or an exponent must be."""
    return not any(isinstance(part, Builder | Variable | Matrix) for part in node.walk())


def derivative_order(node: Node) -> int:
    """How deeply derivatives are nested in it."""
    return isinstance(node, Ddt | Diff) + max(map(derivative_order, node.parts()), default=0)
