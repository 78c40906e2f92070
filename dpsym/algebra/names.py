"""The order of variables by their names: as in the paper, and b_2 before b_10."""

import re
from typing import Any

_NAME = re.compile(r"((?:exp_)?[A-Za-z]+[0-9]*?)_?(-?[0-9]+)?")
_RELATIVE = re.compile(r"\(k([+-][0-9]+)\)|k")
_STEMS = ("theta", "lambda", "b", "m", "g", "l", "T", "U", "V", "S", "Z", "W")


Key = tuple[Any, ...]


def name_key(name: str) -> Key:
    stem, _, index = name.partition("_")
    if relative := _RELATIVE.fullmatch(index):
        number = int(relative.group(1) or 0)
    elif match := _NAME.fullmatch(name.removesuffix("(0)")[:200]):
        stem, number = match.group(1), int(match.group(2) or 0)
    else:
        number = 0
    bare = stem.lstrip("d") if stem.lstrip("d")[:1].isupper() else stem
    rank = _STEMS.index(bare) if bare in _STEMS else len(_STEMS) + (bare == "z")
    return rank, bare, number, -len(stem), name
