"""Straight-line programs: what the five programming languages print."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import sympy

from dpsym.algebra.convert import subexpressions
from dpsym.errors import InputError
from dpsym.export.code.identifiers import in_dependency_order, named_atoms
from dpsym.export.sheet import Line, Sheet, entries

# Compilers limit the depth and the length of one statement.
_LARGEST_STATEMENT = 60
_FOLDED_DIGITS = 25


class larger(sympy.Function):  # type: ignore[misc]
    """The larger of two numbers, without the analysis that `sympy.Max` attempts."""


class smaller(sympy.Function):  # type: ignore[misc]
    """The smaller of two numbers."""


@dataclass
class Program:
    """An input is one symbol or an array of them. Each output is an array.

    A step that needs only the `known` values is computed here, before any of them is rounded.
    """

    name: str
    description: list[str]
    inputs: dict[str, sympy.Symbol | list[sympy.Symbol]] = field(default_factory=dict)
    steps: list[tuple[sympy.Symbol, sympy.Expr]] = field(default_factory=list)
    outputs: dict[str, list[sympy.Expr]] = field(default_factory=dict)
    known: dict[sympy.Symbol, sympy.Expr] = field(default_factory=dict)
    _parts: dict[sympy.Expr, tuple[sympy.Expr, int]] = field(default_factory=dict)

    def let(self, name: str | sympy.Symbol, value: sympy.Expr) -> sympy.Symbol:
        symbol = sympy.Symbol(name) if isinstance(name, str) else name
        value = sympy.S(value)
        if value.free_symbols and value.free_symbols <= self.known.keys():
            value = self.known[symbol] = value.xreplace(self.known)
            value = value.evalf(_FOLDED_DIGITS)
        self.steps.append((symbol, self._shortened(value)[0]))
        return symbol

    def build_in(self, symbols: Iterable[sympy.Symbol], values: Iterable[sympy.Expr]) -> None:
        """Give these symbols values, which carry as many digits as the steps may lose."""
        for symbol, value in zip(symbols, values):
            self.known[symbol] = value
            self.let(symbol, value.evalf(_FOLDED_DIGITS))

    def needed_steps(self) -> list[tuple[sympy.Symbol, sympy.Expr]]:
        needed = {value for values in self.outputs.values() for value in values}
        steps = []
        for symbol, value in reversed(self.steps):
            if symbol in needed:
                needed.update(subexpressions(value))
                steps.append((symbol, value))
        return steps[::-1]

    def _part(self, value: sympy.Expr) -> sympy.Symbol:
        self.steps.append((sympy.Dummy(f"part_{len(self.steps)}"), value))
        return self.steps[-1][0]

    def _shortened(self, node: sympy.Expr) -> tuple[sympy.Expr, int]:
        """The node with its long parts moved to statements of their own, and its size."""
        if not node.args:
            return node, 1
        if node not in self._parts:
            kept: list[sympy.Expr] = []
            size = 0
            for argument, argument_size in map(self._shortened, node.args):
                if argument_size > _LARGEST_STATEMENT // 2:
                    argument, argument_size = self._part(argument), 1
                if size > _LARGEST_STATEMENT // 2 and (node.is_Add or node.is_Mul):
                    kept, size = [self._part(node.func(*kept, evaluate=False))], 1
                kept.append(argument)
                size += argument_size
            unchanged = tuple(kept) == node.args
            self._parts[node] = (node if unchanged else node.func(*kept, evaluate=False), size)
        return self._parts[node]


def program_of(sheet: Sheet) -> Program:
    """A function of the free symbols that returns the results, or both sides of each relation."""
    lines = in_dependency_order([part for line in sheet.lines for part in entries(line)])
    sides = [side for line in lines for side in line[:2] if side is not None]
    if any(isinstance(node, sympy.Subs) or node is sympy.I for node in subexpressions(*sides)):
        raise InputError("source code cannot be written for a limit or a complex number")
    used = set(
        named_atoms(Line(None, line.right) if line.is_definition else line for line in lines)
    )
    defined = {line.left for line in lines if line.is_definition}
    program = Program("expression", [sheet.title])
    program.inputs = {f"{i}": a for i, a in enumerate(named_atoms(lines)) if a not in defined}
    values = []
    for line in lines:
        if line.is_definition:
            program.let(line.left, line.right)
            values += [] if line.left in used else [line.left]
        else:
            named = (program.let(sympy.Dummy("value"), s) for s in line[:2] if s is not None)
            values += named
    program.outputs = {"result": values}
    return program
