"""Identifiers that are valid, distinct and not reserved in another language."""

import itertools
import keyword
import re
from collections.abc import Iterable

import sympy

from dpsym.algebra.convert import subexpressions
from dpsym.algebra.names import name_key
from dpsym.export.arrange import is_named
from dpsym.export.sheet import Line

_RESERVED_WORDS = (
    "abs array auto begin case catalan char const default digits do done double elseif end enum "
    "exp expression extern fabs fi float fmax function gamma goto im infinity int intent j0 j1 "
    "let local log long math max mod module next od otherwise pi pow proc real register result "
    "short sign signed sin cos tan sizeof sqrt static struct switch then to typedef union "
    "unsigned until void volatile "
)
_RESERVED = {word.lower() for word in keyword.kwlist} | set(_RESERVED_WORDS.split())
_ALGEBRA_LETTERS = frozenset("CDEIKNO")


def named_atoms(lines: Iterable[Line]) -> list[sympy.Basic]:
    roots = [side for line in lines for side in line[:2] if side is not None]
    found = filter(is_named, subexpressions(*roots))
    return sorted(found, key=lambda atom: name_key(atom.name))


def identifiers(atoms: Iterable[sympy.Basic], fold_case: bool = False) -> dict[sympy.Basic, str]:
    """Letters and digits only: an underscore makes a pattern in Mathematica."""
    names: dict[sympy.Basic, str] = {}
    taken, suffixes = set(), itertools.count(1)
    for atom in atoms:
        name = re.sub(r"^(\w+)_(\w+)\(0\)$", r"\1init_\2", atom.name)
        name = re.sub(r"(?<=[0-9])[_,]", "x", name).replace("+", "p").replace("-", "m")
        name = re.sub(r"[^A-Za-z0-9]", "", name)[:40]
        # Mathematica's own names are capitalised words.
        if not name[:1].isalpha() or name in _ALGEBRA_LETTERS or re.match("[A-Z][A-Za-z]+$", name):
            name = "v" + name
        stem = name
        while name.lower() in _RESERVED or (name.lower() if fold_case else name) in taken:
            name = f"{stem}v{next(suffixes)}"
        taken.add(name.lower() if fold_case else name)
        names[atom] = name
    return names


def in_dependency_order(lines: list[Line]) -> list[Line]:
    """Each definition before its uses, with the final results last."""
    definitions = {line.left: line for line in lines if line.is_definition}
    ordered: list[Line] = []

    def visit(line: Line) -> None:
        if line.is_definition and definitions.pop(line.left, None) is None:
            return
        for atom in named_atoms([line]):
            if atom in definitions:
                visit(definitions[atom])
        ordered.append(line)

    used = set(named_atoms(Line(None, line.right) for line in lines))
    for line in sorted(lines, key=lambda line: not (line.is_definition and line.left in used)):
        visit(line)
    return ordered
