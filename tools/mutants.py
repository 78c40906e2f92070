"""The small wrong versions of a source file, and the lists of those that change nothing."""

import ast
import copy
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple, TypeVar

THEORY = Path(__file__).resolve().parents[1] / "dpsym" / "theory"
EQUIVALENT = Path(__file__).parent / "equivalent"

_OTHER_OPERATOR: dict[type, type] = {
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Div,
    ast.Div: ast.Mult,
    ast.Pow: ast.Mult,
    ast.FloorDiv: ast.Mult,
    ast.Mod: ast.FloorDiv,
    ast.And: ast.Or,
    ast.Or: ast.And,
    ast.Lt: ast.LtE,
    ast.LtE: ast.Lt,
    ast.Gt: ast.GtE,
    ast.GtE: ast.Gt,
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
    ast.In: ast.NotIn,
    ast.NotIn: ast.In,
    ast.Is: ast.IsNot,
    ast.IsNot: ast.Is,
}
Root = TypeVar("Root", bound=ast.AST)
_SCOPES = (ast.FunctionDef, ast.ClassDef)


class Mutant(NamedTuple):
    """A file with one node replaced. The key holds no line number, so it outlives other edits."""

    path: Path
    key: str
    # The first line of the statement, or None outside every function.
    line: int | None
    tree: ast.Module
    old: ast.AST
    new: ast.AST

    def mutated(self) -> ast.Module:
        return ast.fix_missing_locations(_replaced(self.tree, self.old, self.new))


def _replaced(root: Root, old: ast.AST, new: ast.AST) -> Root:
    # deepcopy takes what its memo holds for a node as that node's copy.
    return copy.deepcopy(root, {id(old): new})


def _with(node: ast.AST, **fields: object) -> ast.AST:
    changed = copy.copy(node)
    vars(changed).update(fields)
    return changed


def _shifted(index: ast.expr) -> ast.expr:
    return ast.BinOp(index, ast.Sub(), ast.Constant(1))


def _variants(node: ast.AST) -> Iterator[ast.AST]:
    """Wrong operators, constants, comparisons, signs, indices and orders of arguments."""
    match node:
        case ast.BinOp(op=op) | ast.BoolOp(op=op) | ast.AugAssign(op=op):
            if type(op) in _OTHER_OPERATOR:
                yield _with(node, op=_OTHER_OPERATOR[type(op)]())
        case ast.Compare(ops=ops):
            for i, kind in enumerate(map(type, ops)):
                yield _with(node, ops=[*ops[:i], _OTHER_OPERATOR[kind](), *ops[i + 1 :]])
        case ast.UnaryOp(operand=operand):
            yield operand
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value)):
            yield ast.Constant(value + 1)
            if value == 1:
                yield ast.Constant(0)
        case ast.Return(value=ast.BinOp() as value):
            yield ast.Return(ast.UnaryOp(ast.USub(), value))
        case ast.Subscript(slice=ast.Name() as index, ctx=ast.Load()):
            yield _with(node, slice=_shifted(index))
        case ast.Call(func=ast.Name(id="range"), args=[ast.Name() | ast.Attribute() as stop]):
            yield _with(node, args=[_shifted(stop)])
        case ast.Call(args=[*others, first, second]):
            if ast.dump(first) != ast.dump(second):
                yield _with(node, args=[*others, second, first])


def _is_formula(field: str, node: ast.AST) -> bool:
    """Types, decorators, messages and size limits are not what a claim speaks of."""
    if field in ("annotation", "returns", "decorator_list", "bases"):
        return False
    if isinstance(node, ast.Expr):
        return not ast.unparse(node).startswith("limits.")
    return not isinstance(node, ast.Raise)


def _walk(*trail: ast.AST) -> Iterator[tuple[ast.AST, ...]]:
    """Every node of a formula, last in the list of its ancestors."""
    yield trail
    for field, value in ast.iter_fields(trail[-1]):
        for child in value if isinstance(value, list) else [value]:
            if isinstance(child, ast.AST) and _is_formula(field, child):
                yield from _walk(*trail, child)


def _source(node: ast.AST) -> str:
    """The same on every Python: 3.10 brackets a tuple that is assigned to."""
    text = re.sub(r"for \(((?:[^()]|\([^()]*\))*)\) in ", r"for \1 in ", ast.unparse(node))
    return re.sub(r"(?m)^(\s*)\(([^=]*)\) = ", r"\1\2 = ", text)


def _context(trail: tuple[ast.AST, ...]) -> ast.AST:
    """The least piece of source around a node by which a reader can find it."""
    for node, parent in zip(reversed(trail), reversed(trail[:-1])):
        is_block = hasattr(parent, "body") and not isinstance(parent, ast.expr)
        if is_block or len(_source(node)) >= 12:
            return node
    return trail[-1]


def mutants_of(path: Path) -> Iterator[Mutant]:
    tree = ast.parse(path.read_text())
    seen: Counter[str] = Counter()
    for trail in _walk(tree):
        node = trail[-1]
        scope = ".".join(a.name for a in trail if isinstance(a, _SCOPES)) or "module"
        statements = [a for a in trail if isinstance(a, ast.stmt)]
        in_function = any(isinstance(a, ast.FunctionDef) for a in statements[:-1])
        for new in _variants(node):
            around = _context(trail)
            before, after = (_source(n).strip() for n in (around, _replaced(around, node, new)))
            key = f"{scope}: {before} => {after}"
            seen[key] += 1
            key += f" #{seen[key]}" if seen[key] > 1 else ""
            yield Mutant(path, key, statements[-1].lineno if in_function else None, tree, node, new)


def module_name(path: Path) -> str:
    """Such as strings, or equations.dp."""
    return ".".join(path.relative_to(THEORY).with_suffix("").parts)


def equivalent_keys(path: Path) -> set[str]:
    """The keys in the module's list. Each group of them is followed by an indented reason."""
    listed = EQUIVALENT / f"{module_name(path)}.txt"
    groups = listed.read_text().strip().split("\n\n") if listed.exists() else []
    keys = set()
    for lines in (group.splitlines() for group in groups):
        if not lines[-1].startswith(" "):
            raise SystemExit(f"{listed.name} gives no reason for {lines[-1]}")
        keys |= {line for line in lines if not line.startswith(" ")}
    return keys
