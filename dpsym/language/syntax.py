"""From text to a tree: what each name stands for, and hints for those that are unknown."""

import difflib
import re
from dataclasses import replace

from dpsym import limits
from dpsym.errors import LimitError
from dpsym.language import tree
from dpsym.language.builders import BUILDERS, FAMILIES
from dpsym.language.parsing.forms import FORMS
from dpsym.language.parsing.grammar import EULER, Grammar, dotted
from dpsym.language.parsing.references import FREE_INDEX, read_builder
from dpsym.language.tokens import Misplaced, Token
from dpsym.language.tree import Node

_CONSTANTS = {
    "pi": tree.Variable("pi"),
    "e": EULER,
    # As SymPy prints them.
    "E": EULER,
    "I": tree.Call("sqrt", tree.Neg(tree.Number(1))),
}
# As in dU_1 and ddFm2_k: a d for each time derivative, and an m for a negative power.
_PRINTED_SUM = re.compile(f"(d*)([{''.join(FAMILIES)}]|[EF]m?)")
_KNOWN = [*BUILDERS, *FORMS, *tree.VARIABLES, "pi", "n", "k"]


def parse(text: str) -> Node:
    """An expression, or one relation between two."""
    first, *others = parse_chain(text)
    if others:
        message = "a statement has one relation; give each link of a chain on its own"
        raise Misplaced(message, others[0].place).in_text(text)
    return first


def parse_chain(text: str) -> list[Node]:
    """An expression, or the links of a chain such as x1 < x2 < x3."""
    if len(text) > limits.STATEMENT_LENGTH:
        raise LimitError(f"an expression may have at most {limits.STATEMENT_LENGTH} characters")
    if max(map(len, text.split("\n"))) > limits.EXPRESSION_LENGTH:
        raise LimitError(
            f"an expression may have at most {limits.EXPRESSION_LENGTH} characters on one line"
        )
    try:
        return [*map(_with_k_for_free_index, _Parser(text).chain())]
    except Misplaced as error:
        raise error.in_text(text) from None


def _with_k_for_free_index(node: Node) -> Node:
    """b_i is printed for a generic i. Beside k or a sum, a free i is more likely a slip."""
    free = tree.free_indices(node)
    if FREE_INDEX not in free:
        return node
    if "k" in free or any(isinstance(p, tree.Series | tree.OverMembers) for p in node.walk()):
        place = next(part.place for part in node.walk() if part == tree.Index(FREE_INDEX))
        raise Misplaced(_unknown(FREE_INDEX), place)

    def renamed(part: Node) -> Node:
        if part == tree.Index(FREE_INDEX):
            return tree.Index("k", place=part.place)
        return part.mapped(renamed)

    return renamed(node)


class _Parser(Grammar):
    def named(self, name: Token) -> Node:
        text, place, following = name.text + name.digits, name.place, self.tokens.next.text
        if text in self.bound and following != "_":
            if text in BUILDERS and following == "(" and not self.tokens.spaced:
                raise Misplaced(
                    f"{text} is the index of a sum here; give the index another name", place
                )
            return tree.Index(text, place=place)
        if text in ("n", "k"):
            return tree.Index(text, place=place)
        if text in FORMS:
            return FORMS[text](self, name)
        is_indexed = following in ("_", "(", "[") or (following == "'" and text in BUILDERS)
        if not (is_indexed and text in BUILDERS):
            if text in tree.VARIABLES:
                return tree.Variable(text, place=place)
            if text in _CONSTANTS:
                return replace(_CONSTANTS[text], place=place)
        return self._builder(name)

    def _builder(self, name: Token) -> Node:
        printed = _PRINTED_SUM.fullmatch(name.text)
        if printed is None:
            if name.text not in BUILDERS:
                raise Misplaced(_unknown(name.text, name.digits), name.place)
            return read_builder(self, name)
        dots, stem = printed.groups()
        if stem[0] in "EF" and name.digits:
            power: Node = tree.Number(int(name.digits[:9]), place=name.place)
            power = tree.Neg(power, place=name.place) if stem.endswith("m") else power
            node = read_builder(self, Token("name", stem[0], name.place), (power,))
        elif stem in BUILDERS:
            node = read_builder(self, name._replace(text=stem))
        else:
            raise Misplaced(_unknown(name.text, name.digits), name.place)
        return dotted(node, len(dots))


def _unknown(stem: str, digits: str = "") -> str:
    return f"unknown name {limits.shortened(stem + digits)}{_hint(stem[:40], digits)}"


def _hint(stem: str, digits: str) -> str:
    if stem in ("i", "j", "p") and not digits:
        return f"; an index other than k and n needs a sum, as in sum(m({stem}), {stem}, 1, n)"
    if stem in ("d", "dt", "partial") or (stem.startswith("d") and stem[1:] in BUILDERS):
        return "; a derivative is written ddt(...) or diff(..., z)"
    if stem in FORMS:
        return f" (did you mean {stem}({digits[:9]})?)"
    guesses = [name for name in _KNOWN if name.lower() == stem.lower() and len(name) > 1]
    # A short word is close to too many names for a guess to be worth much.
    if len(stem) > 3:
        guesses += difflib.get_close_matches(stem, [n for n in _KNOWN if len(n) > 2], 1, 0.75)
    guesses += [
        f"{stem[:cut]}*{stem[cut:]}"
        for cut in range(1, len(stem))
        if stem[:cut] in (*tree.VARIABLES, "n", "k") and stem[cut:] in _KNOWN
    ]
    return f" (did you mean {guesses[0]}{digits[:9]}?)" if guesses else ""
