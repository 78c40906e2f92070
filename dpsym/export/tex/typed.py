"""A statement in TeX as it was typed: for any n, and with nothing rearranged."""

import re

from dpsym.export.tex.boxes import symbol_tex
from dpsym.export.tex.displays import RELATIONS
from dpsym.export.tex.layout import DEFAULT_WIDTH
from dpsym.language import tree
from dpsym.language.builders import BUILDERS
from dpsym.language.spelling import as_text
from dpsym.language.tree import Node

_TERMS_PER_ROW = 4
# No typed character takes more room than this, in points.
_CHARACTER = 8
_BIG_OPERATORS = {"sum": r"\sum", "prod": r"\prod"}
_DOTS = {1: r"\dot", 2: r"\ddot"}
# The builders that are not a letter with its indices below. The first index stands for #.
_FORMS = {
    "exp_x": "e^{x_{#}}",
    "u_x": "u_x",
    "a": "a^{(#)}",
    "Wexp": r"W^{\mathrm{exp}}_{#}",
    "before": "x^{-}_{#}",
    "after": "x^{+}_{#}",
    "shift": r"(\Delta x)_{#}",
    "weyl_W": "W",
    "weyl_Z": "Z",
    "green": "G(y, s)",
}
_BREAK = r" \allowbreak "


def identity_tex(identity: tree.Relation) -> str:
    """One display. A long side is broken between its terms."""
    terms = [_Typesetter(DEFAULT_WIDTH).terms(side) for side in (identity.lhs, identity.rhs)]
    left, right = (
        [" ".join(side[i : i + _TERMS_PER_ROW]) for i in range(0, len(side), _TERMS_PER_ROW)]
        for side in terms
    )
    relation = RELATIONS[identity.operator]
    if sum(map(len, terms)) <= _TERMS_PER_ROW:
        rows = [f"{left[0]} &{relation} {right[0]}"]
    else:
        rows = [f"&{left[0]}", *(rf"&\quad {{}} {row}" for row in left[1:])]
        rows += [f"&{relation} {right[0]}", *(rf"&\quad {{}} {row}" for row in right[1:])]
    return "\\begin{align*}\n  " + " \\\\\n  ".join(rows) + ".\n\\end{align*}\n"


def running_tex(node: Node, width: float) -> str:
    """A formula for a paragraph, which TeX can break into lines of this width."""
    return _Typesetter(width).tex(node)


class _Typesetter:
    """What may be wider than a line is set without fractions or stretched brackets."""

    def __init__(self, width: float) -> None:
        self._room = width // _CHARACTER

    def _fits(self, *nodes: Node) -> bool:
        return sum(len(as_text(node)) for node in nodes) <= self._room

    def _bracketed(self, node: Node, opening: str = "(", closing: str = ")") -> str:
        left, right = (r"\left", r"\right") if self._fits(node) else (r"\Bigl", r"\Bigr")
        return f"{left}{opening}{self.tex(node)}{right}{closing}"

    def terms(self, node: Node) -> list[str]:
        first, *others = (
            map(self._term, node.terms) if isinstance(node, tree.Add) else [self.tex(node)]
        )
        return [first, *(f"- {t[1:]}" if t.startswith("-") else f"+ {t}" for t in others)]

    def _term(self, node: Node) -> str:
        return self._bracketed(node) if isinstance(node, tree.Add) else self.tex(node)

    def _factor(self, node: Node) -> str:
        is_open = tree.Add | tree.Neg | tree.Series | tree.OverSubsets | tree.OverMembers
        return self._bracketed(node) if isinstance(node, is_open) else self.tex(node)

    def _base(self, node: Node) -> str:
        symbols = tree.Number | tree.Index | tree.Variable | tree.Builder | tree.Ddt
        is_symbol = isinstance(node, symbols) and not {"^", "("} & set(self.tex(node))
        return self.tex(node) if is_symbol else self._bracketed(node)

    def _product(self, factors: list[Node]) -> str:
        first, *others = factors or [tree.Number(1)]
        if not others:
            return self.tex(first)
        texts = (r"\cdot " * text[0].isdigit() + text for text in map(self._factor, others))
        opening = self.tex(first) if isinstance(first, tree.Neg) else self._factor(first)
        return (" " if self._fits(*factors) else _BREAK).join([opening, *texts])

    def _quotient(self, factors: tuple[Node, ...]) -> str:
        above = [each for each in factors if not isinstance(each, tree.Inverse)]
        below = [each.body for each in factors if isinstance(each, tree.Inverse)]
        if not below:
            return self._product(above)
        if self._fits(*above) and self._fits(*below):
            return rf"\frac{{{self._product(above)}}}{{{self._product(below)}}}"
        top = self._term(above[0]) if len(above) == 1 else self._product(above)
        bottom = below[0] if len(below) == 1 else tree.Mul(tuple(below))
        return rf"{top} \Big/{_BREAK}{self._base(bottom)}"

    def _power(self, base: Node, exponent: Node) -> str:
        if self._fits(exponent):
            return f"{self._base(base)}^{{{self.tex(exponent)}}}"
        return rf"{self._base(base)} \wedge {self._bracketed(exponent)}"

    def _builder(self, node: tree.Builder, dots: str = "") -> str:
        indices = [self.tex(i).replace(" + ", "+").replace(" - ", "-") for i in node.indices]
        if node.name in _FORMS:
            return _FORMS[node.name].replace("#", "".join(indices))
        letter = f"{dots}{{{symbol_tex(node.name)}}}" if dots else symbol_tex(node.name)
        power = f"^{{[{indices.pop()}]}}" if node.name in ("E", "F") else ""
        below = ",".join(indices)
        return letter + (f"_{{{below}}}" if len(below) > 1 else f"_{below}" * len(below)) + power

    def _derivative(self, node: Node, order: int) -> str:
        if isinstance(node, tree.Ddt):
            return self._derivative(node.body, order + 1)
        if isinstance(node, tree.Builder) and order in _DOTS and node.name not in _FORMS:
            return self._builder(node, _DOTS[order])
        return r"\partial_t" + f"^{order}" * (order > 1) + self._bracketed(node)

    def _call(self, function: str, body: Node) -> str:
        if function == "abs":
            return self._bracketed(body, r"\lvert ", r"\rvert ").strip()
        if function == "sqrt":
            return (
                rf"\sqrt{{{self.tex(body)}}}"
                if self._fits(body)
                else self._bracketed(body) + "^{1/2}"
            )
        return (
            rf"\operatorname{{{'sgn' if function == 'sign' else function}}}{self._bracketed(body)}"
        )

    def _at(self, body: Node, variable: str, value: Node) -> str:
        if isinstance(body, tree.Builder) and variable == (BUILDERS[body.name].variable or "t"):
            return self._builder(body) + self._bracketed(value)
        setting = tree.Relation(tree.Variable(variable), "==", value)
        if self._fits(setting):
            return rf"{self._bracketed(body)}\Big|_{{{self.tex(setting)}}}"
        return rf"{self._bracketed(body)}\Big|{self._bracketed(setting)}"

    def _matrix(self, node: tree.Matrix) -> str:
        cells = [*map(self.tex, node.entries)]
        rows = [cells[i : i + node.columns] for i in range(0, len(cells), node.columns)]
        if self._fits(node) and node.columns <= 10:
            body = r" \\ ".join(" & ".join(row) for row in rows)
            return rf"\begin{{pmatrix}} {body} \end{{pmatrix}}"
        return "[" + f";{_BREAK}".join(f",{_BREAK}".join(row) for row in rows) + "]"

    def tex(self, node: Node) -> str:
        match node:
            case tree.Relation(lhs, operator, rhs):
                return f"{self.tex(lhs)} {RELATIONS[operator]} {self.tex(rhs)}"
            case tree.Number():
                return _BREAK.join(re.findall(".{1,12}", as_text(node)))
            case tree.Index(name) | tree.Variable(name):
                return symbol_tex(name)
            case tree.Builder():
                return self._builder(node)
            case tree.Add():
                return " ".join(self.terms(node))
            case tree.Neg(body):
                text = self._term(body)
                return "-" + (self._bracketed(body) if text.startswith("-") else text)
            case tree.Mul(factors):
                return self._quotient(factors)
            case tree.Inverse():
                return self._quotient((node,))
            case tree.Power(base, exponent):
                return self._power(base, exponent)
            case tree.Ddt(body):
                return self._derivative(body, 1)
            case tree.Diff(body, variable):
                return rf"\frac{{\partial}}{{\partial {self.tex(variable)}}}{self._bracketed(body)}"
            case tree.Coeff(body, variable, power):
                return f"[{self._power(tree.Variable(variable), power)}]{self._bracketed(body)}"
            case tree.Call(function, body):
                return self._call(function, body)
            case tree.At(body, variable, value):
                return self._at(body, variable, value)
            case tree.Series(operation, body, index, low, high):
                limits = f"_{{{symbol_tex(index)}={self.tex(low)}}}^{{{self.tex(high)}}}"
                return f"{_BIG_OPERATORS[operation]}{limits} {self._term(body)}"
            case tree.OverSubsets(body, size):
                return rf"\sum_{{|I|={self.tex(size)}}} {self._term(body)}"
            case tree.OverMembers(body, indices):
                return rf"\prod_{{{' < '.join(map(symbol_tex, indices))} \in I}} {self._term(body)}"
        assert isinstance(node, tree.Matrix)
        return self._matrix(node)
