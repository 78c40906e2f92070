"""Where results go: standard output or a file. Notes go to standard error."""

import contextlib
import json
import os
import sys
from collections.abc import Iterator, Sequence
from itertools import combinations, product
from pathlib import Path
from typing import Any, TextIO

from dpsym.errors import InputError
from dpsym.files import replacing

_PICTURES = (".png", ".pdf", ".svg", ".eps", ".jpg", ".jpeg")


@contextlib.contextmanager
def destination(path: str | None) -> Iterator[TextIO]:
    if path is None or path == "-":
        yield sys.stdout
        return
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8") as stream:
        yield stream


def protect_inputs(inputs: Sequence[str | None], outputs: Sequence[str | None]) -> None:
    for given, written in product(filter(None, inputs), filter(None, outputs)):
        if os.path.isfile(given) and os.path.isfile(written) and os.path.samefile(given, written):
            raise InputError(f"the output would overwrite the input, {given}")
    for first, second in combinations(filter(None, outputs), 2):
        if os.path.realpath(first) == os.path.realpath(second):
            raise InputError(f"two outputs would go to the same file, {first}")


def picture_suffix(path: str, *others: str) -> str:
    """That of a still picture, or one of the others."""
    suffix, allowed = Path(path).suffix.lower(), (*_PICTURES, *others)
    if suffix not in allowed:
        raise InputError(f"the picture's file must end in one of {', '.join(allowed)}")
    return suffix


def note(text: str) -> None:
    """Say how something was read, or found."""
    print(f"dpsym: note: {text}", file=sys.stderr)


def print_json(value: Any) -> None:
    print(json.dumps(value, indent=2, allow_nan=False))


def number_text(value: Any, digits: int | None) -> str:
    """A float as Python prints it, or an mpmath number with all its certified digits."""
    if value.imag:
        imaginary = number_text(value.imag, digits)
        sign = "" if imaginary.startswith("-") else "+"
        return f"{number_text(value.real, digits)}{sign}{imaginary}j"
    if digits is None:
        return repr(float(value.real))
    import mpmath

    text = str(mpmath.nstr(value.real, digits, strip_zeros=False, min_fixed=-5, max_fixed=digits))
    return text.replace(".e", "e").removesuffix(".")


def json_number(value: Any, digits: int | None) -> Any:
    """Text where a JSON number cannot hold it: with digits, or when it is complex."""
    if value is None:
        return None
    return float(value.real) if digits is None and not value.imag else number_text(value, digits)
