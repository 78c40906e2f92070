"""Arranged SymPy expressions as TeX boxes, each on one line."""

from functools import cache
from typing import NamedTuple

import sympy

from dpsym.algebra.numbers import rational_text
from dpsym.export.arrange import base_and_power, is_named, is_negative_term, negated, stem_of
from dpsym.export.sheet import MemberProduct, PairProduct, SubsetSum
from dpsym.export.tex import boxes as tex
from dpsym.export.tex.boxes import Box, joined

_OPERATORS = {
    SubsetSum: Box(r"\sum_{|I|=k}", 24, True),
    PairProduct: Box(r"\prod_{\substack{i,j \in I \\ i<j}}", 24, True),
    MemberProduct: Box(r"\prod_{i \in I}", 17, True),
}
_STANDARD = ("log", "exp", "sin", "cos", "tan", "sinh", "cosh", "tanh")
# A factor after one of these would be read as a part of it, but for a dot between them.
OPEN_ENDED = (sympy.log, sympy.Float)
_CONSTANTS = {sympy.E: Box("e", 4.7), sympy.I: Box(r"\mathrm{i}", 3), sympy.pi: Box(r"\pi", 6.1)}


class Product(NamedTuple):
    """A product as it is printed: a sign, a fraction, and the factors that follow it."""

    negative: bool
    top: list[sympy.Expr]
    bottom: list[sympy.Expr]
    after: list[sympy.Expr]


def without_sign(term: sympy.Expr) -> sympy.Expr:
    return negated(term) if is_negative_term(term) else term


def _inverse(factor: sympy.Expr) -> sympy.Expr | None:
    """The factor as it stands in a denominator, if it belongs there."""
    base, power = base_and_power(factor)
    if not (power.is_Rational and power.p < 0):
        return None
    return base if power == -1 else sympy.Pow(base, -power, evaluate=False)


def decimal_parts(number: sympy.Float) -> tuple[str, Box]:
    """The digits, and the power of ten after them."""
    digits, _, power = str(number).partition("e")
    if not power:
        return digits, tex.NOTHING
    exponent = tex.script("^", tex.characters(power.lstrip("+")))
    return digits, joined(tex.CDOT, tex.attached(tex.characters("10"), exponent))


def function_name(node: sympy.Expr) -> Box:
    name = type(node).__name__
    if name in _STANDARD:
        return Box("\\" + name, 5.2 * len(name) + 3.4)
    name = "sgn" if name == "sign" else name[:16]
    return Box(rf"\operatorname{{{tex.escape(name, longest_word=16)}}}", 8.4 * len(name) + 3.4)


class MathBoxes:
    """With `inline`, as in exponents, fractions are written with a slash."""

    def __init__(self, inline: bool = False) -> None:
        self._inline = inline
        self._small = self if inline else MathBoxes(inline=True)
        # Long sums repeat a few factors very many times.
        self._box = cache(self._build)
        self._inverse = cache(_inverse)
        self._is_weighty = cache(self._weighs)
        self._follows = cache(self._comes_after)
        self.factor = cache(self._factor)
        self.split = cache(self._split)

    def __call__(self, node: sympy.Basic) -> Box:
        return self._box(node)

    def _split(self, node: sympy.Expr) -> Product:
        top, bottom, negative = [], [], False
        for factor in sympy.Mul.make_args(node):
            if factor.is_Float:
                negative ^= bool(factor < 0)
                top.append(abs(factor))
            elif factor.is_Rational:
                negative ^= factor.p < 0
                top += [sympy.Integer(abs(factor.p))] if abs(factor.p) != 1 else []
                bottom += [sympy.Integer(factor.q)] if factor.q != 1 else []
            elif (inverse := self._inverse(factor)) is not None:
                bottom.append(inverse)
            else:
                top.append(factor)
        if not bottom:
            return Product(negative, [], [], top)
        if self._inline or any(self._is_weighty(factor) for factor in bottom):
            return Product(negative, top, bottom, [])
        # The paper writes a coefficient in the eigenvalues as a fraction, and the b's after it.
        has_brackets = any(base_and_power(factor)[0].is_Add for factor in top)
        follows = [self._follows(factor, has_brackets) for factor in top]
        after = [factor for factor, later in zip(top, follows) if later]
        return Product(negative, [f for f, later in zip(top, follows) if not later], bottom, after)

    def _weighs(self, factor: sympy.Expr) -> bool:
        base, _ = base_and_power(factor)
        if is_named(base):
            return stem_of(base) not in ("lambda", "Gamma")
        return len(self(base).tex) > 32 or bool(base.has(sympy.exp))

    def _comes_after(self, factor: sympy.Expr, has_brackets: bool) -> bool:
        base, _ = base_and_power(factor)
        if is_named(base):
            is_lambda = stem_of(base) == "lambda" and (has_brackets or base.name == "lambda_I")
            return is_lambda or stem_of(base) in ("b", "z")
        return isinstance(base, sympy.exp | sympy.log) or self(base).tall

    def _factor(self, node: sympy.Expr) -> Box:
        needs_brackets = node.is_Add or (node.is_Mul and is_negative_term(node))
        return tex.bracketed(self(node)) if needs_brackets else self(node)

    def factors(self, nodes: list[sympy.Expr], alone: bool = False) -> Box:
        """With `alone`, as in a numerator, a single sum needs no brackets."""
        if len(nodes) == 1 and alone:
            return self(nodes[0])
        boxes = [*map(self.factor, nodes)]
        for i in range(len(nodes) - 1, 0, -1):
            if boxes[i].tex[0].isdigit() or type(nodes[i - 1]) in OPEN_ENDED:
                boxes.insert(i, tex.CDOT)
        return joined(*boxes) if boxes else tex.characters("1")

    def _product(self, node: sympy.Expr) -> Box:
        negative, top, bottom, after = self.split(node)
        parts = [tex.NEGATIVE] if negative else []
        if bottom and self._inline:
            below = self.factors(bottom)
            below = tex.bracketed(below) if len(bottom) > 1 else below
            parts.append(
                Box(
                    f"{self.factors(top).tex}/{below.tex}",
                    self.factors(top).width + 5.1 + below.width,
                )
            )
        elif bottom:
            parts.append(tex.fraction(self.factors(top, True), self.factors(bottom, True)))
        if after or not bottom:
            parts += [tex.CDOT] if bottom and self.factor(after[0]).tex[0].isdigit() else []
            parts.append(self.factors(after))
        return joined(*parts)

    def exponent(self, power: sympy.Expr) -> Box:
        return tex.script("^", self._small(power))

    def _power(self, base: sympy.Expr, power: sympy.Expr) -> Box:
        if power == sympy.S.Half:
            inner = self(base)
            return Box(rf"\sqrt{{{inner.tex}}}", inner.width + 10.6, inner.tall)
        if is_named(base):
            letter, scripts = tex.name_parts(base.name)
            if "^" not in letter.tex and all(s.tex[0] == "_" for s in scripts):
                return tex.attached(letter, *scripts, self.exponent(power))
        plain = base.is_Integer and base.p >= 0
        return tex.attached(
            self(base) if plain else tex.bracketed(self(base)), self.exponent(power)
        )

    def _build(self, node: sympy.Basic) -> Box:
        if is_named(node):
            letter, scripts = tex.name_parts(node.name)
            return tex.attached(letter, *scripts)
        if node.is_Integer and node.p >= 0:
            return tex.characters(rational_text(node))
        if node.is_Float:
            digits, power = decimal_parts(abs(node))
            return joined(*[tex.NEGATIVE] * bool(node < 0), tex.characters(digits), power)
        if node in _CONSTANTS:
            return _CONSTANTS[node]
        if node.is_Add:
            first, *rest = node.args
            parts = [self(first)]
            for term in rest:
                sign = tex.MINUS if is_negative_term(term) else tex.PLUS
                parts += [sign, self.factor(without_sign(term))]
            return joined(*parts)
        if node.is_Mul or node.is_Rational or (node.is_Pow and self._inverse(node) is not None):
            return self._product(node)
        if node.is_Pow:
            return self._power(node.base, node.exp)
        return self._function(node)

    def _function(self, node: sympy.Basic) -> Box:
        if isinstance(node, sympy.exp):
            return tex.attached(_CONSTANTS[sympy.E], self.exponent(node.args[0]))
        if type(node) in _OPERATORS:
            return joined(_OPERATORS[type(node)], self.factor(node.args[0]))
        if isinstance(node, sympy.Abs):
            return joined(Box(r"\lvert", 2.8), self(node.args[0]), Box(r"\rvert", 2.8))
        if isinstance(node, sympy.Subs):
            return joined(tex.bracketed(self(node.expr)), self.evaluation_bar(node))
        if isinstance(node, sympy.Function) and len(node.args) == 1 and node.args[0].is_commutative:
            (argument,) = node.args
            inner = self(argument)
            is_fraction = argument.is_Mul or argument.is_Rational
            bare = is_named(argument) or (is_fraction and self.split(argument)[::3] == (False, []))
            return joined(
                function_name(node),
                inner if bare and isinstance(node, sympy.log) else tex.bracketed(inner),
            )
        names = {symbol: self(symbol).tex for symbol in node.atoms(sympy.Symbol)}
        text = sympy.latex(node, symbol_names=names)
        return Box(text, 5.5 * len(str(node)), not node.is_Atom)

    def evaluation_bar(self, node: sympy.Subs) -> Box:
        values = [
            joined(self(v), Box("=", 7.8), self(p)) for v, p in zip(node.variables, node.point)
        ]
        listed = Box(r",\,".join(box.tex for box in values), sum(box.width + 5 for box in values))
        return tex.attached(Box(r"\Big|", 3.4), tex.script("_", listed))

    def matrix(self, matrix: sympy.MatrixBase) -> Box:
        boxes = [[self(entry) for entry in row] for row in matrix.tolist()]
        body = r" \\ ".join(" & ".join(box.tex for box in row) for row in boxes)
        width = sum(max(box.width for box in column) + 10 for column in zip(*boxes)) + 12
        # amsmath's matrices stop at ten columns, and no matrix breaks across pages.
        width = width if max(matrix.shape) <= 10 else float("inf")
        return Box(rf"\begin{{pmatrix}} {body} \end{{pmatrix}}", width, True)
