"""Breaking one formula into lines of a given width.

What does not fit on a line is taken apart at its outermost operation. Delimiters have fixed
sizes, so that they may open on one line and close on another.
"""

from functools import cache
from itertools import filterfalse, groupby

import sympy

from dpsym.export.arrange import as_written, base_and_power, is_named, is_negative_term
from dpsym.export.tex import boxes as tex
from dpsym.export.tex.boxes import NOTHING, Box, joined
from dpsym.export.tex.expressions import (
    OPEN_ENDED,
    MathBoxes,
    decimal_parts,
    function_name,
    without_sign,
)

_Rows = list[list[sympy.Expr]]
_CONTINUED = Box(r"\backslash", 5.1)


def _is_plain_power(factor: sympy.Expr) -> bool:
    base, power = base_and_power(factor)
    return is_named(base) and bool(power.is_Integer)


class LineBreaker:
    """`joint` is what starts the new line if one is needed before a piece."""

    def __init__(self, boxes: MathBoxes, room: float) -> None:
        self._boxes = boxes
        self._room = room
        self._lines: list[list[Box]] = [[]]
        self._used = 0.0
        self._is_plain = cache(_is_plain_power)

    @property
    def lines(self) -> list[str]:
        return [joined(*line).tex for line in self._lines if line]

    def put(self, box: Box, joint: Box = NOTHING) -> None:
        if self._used and self._used + box.width > self._room:
            self._new_line(joint)
        self._lines[-1].append(box)
        self._used += box.width

    def _new_line(self, joint: Box) -> None:
        self._lines.append([joint])
        self._used = joint.width

    def write(
        self, node: sympy.Expr, before: Box = NOTHING, after: Box = NOTHING, joint: Box = NOTHING
    ) -> None:
        whole = joined(before, self._boxes(node), after)
        if whole.width + joint.width <= self._room:
            self.put(whole, joint)
        elif before.width > self._room / 3:
            self.put(before, joint)
            self.write(node, NOTHING, after)
        elif after.width > self._room / 4:
            self.write(node, before, NOTHING, joint)
            self.put(after)
        else:
            self._take_apart(node, before, after, joint)

    def _take_apart(self, node: sympy.Expr, before: Box, after: Box, joint: Box) -> None:
        if node.is_Add:
            self._sum(node, before, after, joint)
        elif node.is_Integer and node.p > 0:
            self._digits(self._boxes(node).tex, before, after, joint)
        elif node.is_Float and node > 0:
            digits, power = decimal_parts(node)
            self._digits(digits, before, joined(power, after), joint)
        elif node.is_Mul or node.is_Number or self._boxes.split(node).bottom:
            self._product(node, before, after, joint)
        elif node.is_Pow:
            power = self._boxes.exponent(node.exp)
            if power.width < self._room / 5:
                closing = joined(tex.attached(tex.CLOSE, power), after)
                self.write(node.base, joined(before, tex.OPEN), closing, joint)
            else:
                logarithm = sympy.log(node.base, evaluate=False)
                exponent = sympy.Mul(node.exp, logarithm, evaluate=False)
                self.write(sympy.exp(exponent, evaluate=False), before, after, joint)
        elif isinstance(node, sympy.Subs):
            closing = joined(tex.CLOSE, self._boxes.evaluation_bar(node), after)
            self.write(node.expr, joined(before, tex.OPEN), closing, joint)
        elif isinstance(node, sympy.Function) and len(node.args) == 1:
            opening = joined(before, function_name(node), tex.OPEN)
            self.write(node.args[0], opening, joined(tex.CLOSE, after), joint)
        else:
            self.put(joined(before, self._boxes(node), after), joint)

    def _sum(self, node: sympy.Add, before: Box, after: Box, joint: Box) -> None:
        last = len(node.args) - 1
        for i, term in enumerate(node.args):
            tail = after if i == last else NOTHING
            if i == 0:
                self.write(term, before, tail, joint)
                continue
            sign, term = tex.MINUS if is_negative_term(term) else tex.PLUS, without_sign(term)
            if self._used > self._room / 4 and self._boxes(term).width + sign.width > self._room:
                self._new_line(NOTHING)
            self._factor(term, sign, tail, NOTHING)

    def _factor(self, node: sympy.Expr, before: Box, after: Box, joint: Box) -> None:
        whole = joined(before, self._boxes.factor(node), after)
        if whole.width + joint.width <= self._room:
            self.put(whole, joint)
        elif node.is_Add:
            self.write(node, joined(before, tex.OPEN), joined(tex.CLOSE, after), joint)
        else:
            self.write(node, before, after, joint)

    def _digits(self, digits: str, before: Box, after: Box, joint: Box) -> None:
        count = int((self._room - max(before.width + joint.width, after.width)) / 5.01) - 3
        count = max(4, min(count, len(digits) - 1))
        for start in range(0, len(digits), count):
            ending = after if start + count >= len(digits) else _CONTINUED
            if start:
                self._new_line(NOTHING)
            piece = tex.characters(digits[start : start + count])
            self.put(joined(NOTHING if start else before, piece, ending), joint)

    def _product(self, node: sympy.Expr, before: Box, after: Box, joint: Box) -> None:
        negative, top, bottom, trailing = self._boxes.split(node)
        before = joined(before, tex.NEGATIVE) if negative else before
        room = self._room - max(before.width + joint.width, tex.TIMES.width) - after.width - 3

        if trailing:  # The eigenvalues join the residues in one monomial.
            trailing = [*filter(self._is_plain, top), *trailing]
            top = [*filterfalse(self._is_plain, top)]
        else:
            top = self._monomials(top, room)
        bottom, trailing = self._monomials(bottom, room), self._monomials(trailing, room)
        if not bottom and len(trailing) > 1 and trailing[-2].is_Add:
            last = self._boxes.factor(trailing[-1])
            if last.width + after.width < self._room / 5:  # It stays with the closing bracket.
                trailing, after = trailing[:-1], joined(last, after)
        tops, wide = self._rows(top, room)
        bottoms, divisors = self._rows(bottom, room)
        pieces: list[Box | sympy.Expr] = [
            *self._fractions(tops, bottoms),
            *wide,
            *trailing,
        ] or [tex.characters("1")]
        previous: Box | sympy.Expr | None = None
        for i, piece in enumerate(pieces):
            tail = after if i == len(pieces) - 1 and not divisors else NOTHING
            head, link = (before, joint) if i == 0 else (NOTHING, tex.TIMES)
            if isinstance(piece, Box):
                self.put(joined(head, piece, tail), link)
            else:
                if i and (
                    type(previous) in OPEN_ENDED or self._boxes.factor(piece).tex[0].isdigit()
                ):
                    head, link = tex.CDOT, NOTHING
                self._factor(piece, head, tail, link)
            previous = piece
        for i, divisor in enumerate(divisors):
            self._factor(divisor, tex.OVER, after if i == len(divisors) - 1 else NOTHING, NOTHING)

    def _monomials(self, factors: list[sympy.Expr], room: float) -> list[sympy.Expr]:
        """Each run of powers of names becomes one factor, unless it is wider than a line."""
        joined_up = []
        for is_monomial, group in groupby(factors, self._is_plain):
            run = list(group)
            whole = as_written(run) if is_monomial else None
            joined_up += [whole] if whole is not None and self._boxes(whole).width <= room else run
        return joined_up

    def _fractions(self, tops: _Rows, bottoms: _Rows) -> list[Box]:
        """One wide fraction as a product of narrower ones."""
        boxes = []
        for i in range(max(len(tops), len(bottoms))):
            above = tops[i] if i < len(tops) else []
            if i < len(bottoms):
                below = self._boxes.factors(bottoms[i], alone=True)
                boxes.append(tex.fraction(self._boxes.factors(above, alone=True), below))
            else:
                boxes.append(self._boxes.factors(above))
        return boxes

    def _rows(self, factors: list[sympy.Expr], room: float) -> tuple[_Rows, list[sympy.Expr]]:
        """The factors in rows that fit the room, and those that are too wide for any row."""
        rows: _Rows = []
        wide = []
        used = room
        for factor in factors:
            box = self._boxes.factor(factor)
            if box.width > room:
                wide.append(factor)
                continue
            dotted = box.tex[0].isdigit() or type(factor) in OPEN_ENDED
            width = box.width + dotted * tex.CDOT.width
            if used + width > room:
                rows.append([])
                used = 0
            rows[-1].append(factor)
            used += width
        return rows, wide
