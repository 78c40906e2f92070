"""Sheets as terminal text, and as input for Mathematica and Maple."""

import re
import textwrap
from collections.abc import Mapping
from typing import Any

import sympy
from sympy.printing.maple import MapleCodePrinter
from sympy.printing.mathematica import MCodePrinter
from sympy.printing.str import StrPrinter

from dpsym.algebra.numbers import rational_text
from dpsym.errors import InputError
from dpsym.export.arrange import Arranger
from dpsym.export.code.identifiers import identifiers, in_dependency_order, named_atoms
from dpsym.export.sheet import Line, Remark, Sheet, entries


class ExactPrinting:
    """For SymPy's printers: given names, numbers of any length, and shared parts printed once."""

    def __init__(self, names: Mapping[sympy.Basic, str], **settings: Any) -> None:
        super().__init__({"order": "none", **settings})  # type: ignore[call-arg]
        self._printed: dict[sympy.Basic, str] = dict(names)

    def _print(self, node: Any, **options: Any) -> str:
        if not isinstance(node, sympy.Expr) or options:
            return str(super()._print(node, **options))  # type: ignore[misc]
        if node not in self._printed:
            self._printed[node] = self.number(node) if node.is_Rational else super()._print(node)  # type: ignore[misc]
        return self._printed[node]

    def number(self, value: sympy.Rational) -> str:
        return rational_text(value)

    def text(self, node: Any) -> str:
        try:
            return self._print(node)
        except NotImplementedError:
            raise InputError("this formula uses a function that the format does not have") from None


class _Text(ExactPrinting, StrPrinter):  # type: ignore[misc]
    def _print_Float(self, node: sympy.Float) -> str:
        return str(node)

    def _print_Exp1(self, node: sympy.Expr) -> str:
        return "exp(1)"  # The letter E also names sums, and a gap in the formulas for shocks.

    def _print_SubsetSum(self, node: sympy.Expr) -> str:
        return f"sum over |I| = k of {self._print(node.args[0])}"

    def _print_PairProduct(self, node: sympy.Expr) -> str:
        return f"product over i < j in I of ({self._print(node.args[0])})"

    def _print_MemberProduct(self, node: sympy.Expr) -> str:
        return f"product over i in I of {self._print(node.args[0])}"


class _Mathematica(ExactPrinting, MCodePrinter):  # type: ignore[misc]
    def _print_Float(self, node: sympy.Float) -> str:
        return str(node).replace("e+", "e").replace("e", "*^")

    def _print_sign(self, node: sympy.Expr) -> str:
        return f"Sign[{self._print(node.args[0])}]"

    def _print_Abs(self, node: sympy.Expr) -> str:
        return f"Abs[{self._print(node.args[0])}]"

    def _print_Subs(self, node: sympy.Subs) -> str:
        pairs = (
            f"{self._print(v)} -> {self._print(p)}" for v, p in zip(node.variables, node.point)
        )
        return f"(Together[{self._print(node.expr)}] /. {{{', '.join(pairs)}}})"


class _Maple(ExactPrinting, MapleCodePrinter):  # type: ignore[misc]
    def _print_sign(self, node: sympy.Expr) -> str:
        return f"signum({self._print(node.args[0])})"

    def _print_Subs(self, node: sympy.Subs) -> str:
        pairs = (f"{self._print(v)} = {self._print(p)}" for v, p in zip(node.variables, node.point))
        return f"eval(normal({self._print(node.expr)}), [{', '.join(pairs)}])"


def folded(text: str, columns: int = 100) -> str:
    """Break long lines at the outermost +, - or * in reach, and indent what follows."""
    if len(text) <= columns:
        return text
    lines, start, depth = [], 0, 0
    places: list[tuple[int, bool, int]] = []
    for match in re.finditer(r"[(\[]|[)\]]| (?=[-+=] )|(?<![*.])[*/](?![*^])|$", text):
        while match.start() - start > columns - 4 and places:
            cut = -min(places)[2]
            lines.append(text[start:cut])
            start, places = cut, [place for place in places if -place[2] > cut]
        depth += (match.group() in ("(", "[")) - (match.group() in (")", "]"))
        if match.group() in (" ", "*", "/") and match.start() > start + 8:
            places.append((depth, match.group() != " ", -match.end()))
    return "\n    ".join(line.rstrip() for line in [*lines, text[start:]])


def as_text(sheet: Sheet) -> str:
    printer, arrange = _Text({}), Arranger()
    parts = []
    for item in sheet.items:
        if isinstance(item, Remark):
            parts.append(textwrap.fill(item.text, 100, subsequent_indent="  "))
            continue
        sides = (printer.text(arrange(side)) for side in item[:2] if side is not None)
        relation = "=" if item.relation == "==" else item.relation
        text = f" {relation} ".join(sides).replace("**", "^")
        if isinstance(item.right, sympy.MatrixBase):
            text = text.replace("Matrix([\n", "Matrix([\n    ").replace("],\n[", "],\n    [")
        parts += map(folded, text.splitlines())
    return "\n".join(parts) + "\n"


def _statements(sheet: Sheet, printer_type: type[ExactPrinting]) -> list[tuple[Line, str, str]]:
    lines = in_dependency_order([part for line in sheet.lines for part in entries(line)])
    printer, arrange = printer_type(identifiers(named_atoms(lines))), Arranger()
    return [
        (line, *("" if s is None else printer.text(arrange(s)) for s in line[:2]))  # type: ignore[misc]
        for line in lines
    ]


def comment_text(text: str) -> str:
    """Words that cannot end a comment early in any of the languages."""
    plain = re.sub(r"[^A-Za-z0-9 ,.:;=+'()<>^/*_-]", " ", text)
    return " ".join(plain.replace("(*", "( *").replace("*)", "* )").split())[:200]


def as_mathematica(sheet: Sheet) -> str:
    parts = [f"(* {comment_text(sheet.title)} *)"]
    for line, left, right in _statements(sheet, _Mathematica):
        if line.is_definition:
            # The brackets keep a statement whole across lines.
            parts.append(
                folded(f"{left} = ({right});" if len(right) > 80 else f"{left} = {right};")
            )
        else:
            relation = "==" if line.relation == "=" else line.relation
            parts.append(folded(f"({left} {relation} {right})" if left else f"({right})"))
    return "\n".join(parts) + "\n"


def as_maple(sheet: Sheet) -> str:
    parts = [f"# {comment_text(sheet.title)}"]
    statements = _statements(sheet, _Maple)
    decimals = (right for line, _, right in statements if line.relation == "~")
    if digits := max(map(len, decimals), default=0):  # Maple would round them to ten.
        parts.append(f"Digits := max(Digits, {digits}):")
    for line, left, right in statements:
        if line.is_definition:
            parts.append(folded(f"{left} := {right}:"))
        else:
            relation = {"==": "=", "!=": "<>"}.get(line.relation, line.relation)
            parts.append(folded(f"{left} {relation} {right};" if left else f"{right};"))
    return "\n".join(parts) + "\n"
