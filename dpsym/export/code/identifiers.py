"""Identifiers that are valid, distinct and not reserved in another language."""

import itertools
import keyword
import re
from collections.abc import Iterable

import sympy
from sympy.printing.c import known_functions_C99
from sympy.printing.fortran import known_functions as fortran_functions
from sympy.printing.octave import known_fcns_src1 as octave_functions

from dpsym.algebra.convert import subexpressions
from dpsym.algebra.names import name_key
from dpsym.export.arrange import is_named
from dpsym.export.sheet import Line

_KEYWORDS = (
    # C and C++, with the names that their compilers and math.h define.
    "alignas alignof asm auto bitand bitor bool case catch char char8t char16t char32t compl "
    "concept const consteval constexpr constinit decltype default delete do double enum errno "
    "explicit export extern float friend goto i386 inline int j0 j1 linux long mutable namespace "
    "new noexcept nullptr operator private protected public register requires restrict short "
    "signed sizeof static struct switch template this throw typedef typeid typename typeof union "
    "unix unsigned using virtual void volatile xor "
    # Julia, MATLAB and Octave.
    "baremodule begin classdef elseif end endclassdef endenumeration endevents endfor endfunction "
    "endif endmethods endparfor endproperties endspmd endswitch endwhile function im isa let "
    "local macro module nargin nargout otherwise parfor persistent quote spmd until varargin "
    "varargout "
    # Maple and Fortran.
    "array by catalan description digits done error fi implies infinity intent intersect minus mod "
    "next od option options pi proc read real save stop subset then to use uses "
)
# What a program itself defines or calls.
_OWN_WORDS = (
    "abs any blank cbrt expression fabs fmax fmin getattr hasattr math max merge min numpy pow "
    "result row rows shape sign signum size sqrt vec zeros"
)
_FUNCTIONS = [
    *octave_functions,
    *fortran_functions.values(),
    *(name for name in known_functions_C99.values() if isinstance(name, str)),
]
_RESERVED = {w.lower() for w in (*keyword.kwlist, *(_KEYWORDS + _OWN_WORDS).split(), *_FUNCTIONS)}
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
    """Each definition before its uses, and the final results last. Exact ones oust decimals."""
    exact = {line.left for line in lines if line.is_definition and line.relation == "="}
    lines = [line for line in lines if line.relation != "~" or line.left not in exact]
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
