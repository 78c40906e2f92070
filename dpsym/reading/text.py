"""From a file to its bytes, and from bytes to text."""

import codecs
import contextlib
import os
import re
import sys
from collections.abc import Iterator

from dpsym import limits
from dpsym.errors import InputError, LimitError

Path = str | os.PathLike[str]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PREAMBLE = re.compile(r"\A\(\*.*\*\)")
_BINARY = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b")


def name_of(path: Path) -> str:
    return "standard input" if path == "-" else os.fspath(path)


@contextlib.contextmanager
def naming(name: str) -> Iterator[None]:
    """Put the name of a file before any message about bad input."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{name}: {error}") from None


def read_bytes(path: Path, most: int = limits.FILE_BYTES) -> bytes:
    """The path - is standard input."""
    try:
        if path == "-":
            data = sys.stdin.buffer.read(most + 1)
        else:
            with open(path, "rb") as stream:
                data = stream.read(most + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', error)}") from None
    if len(data) > most:
        raise LimitError(f"is larger than the limit of {most >> 20} MB")
    return data


def decoded(data: bytes) -> str:
    """With plain line ends, and without byte-order marks, code fences or Mathematica's preamble."""
    text = _in_any_encoding(data).replace("\ufeff", "").rstrip("\x1a")
    text = re.sub(r"(?m)^```.*", "", text.replace("\r\n", "\n").replace("\r", "\n"))
    text = _PREAMBLE.sub("", text)
    if not text.strip():
        raise InputError("is empty")
    return text


def _in_any_encoding(data: bytes) -> str:
    if data.startswith(_BINARY):
        raise InputError("is a spreadsheet or a compressed file; save it as CSV or plain text")
    if data.startswith((b"MATLAB 5.0", b"MATLAB 7.3", b"\x89HDF")):
        raise InputError("is a MAT or HDF5 file; save it as text, as MATLAB's writematrix does")
    encodings = [encoding for mark, encoding in _MARKS if data.startswith(mark)][:1]
    if not encodings and data.count(0) > len(data) / 4:
        encodings = ["utf-16-be" if data[0::2].count(0) > data[1::2].count(0) else "utf-16-le"]
    for encoding in encodings or ["utf-8", "cp1252"]:
        with contextlib.suppress(UnicodeDecodeError):
            if "\0" not in (text := data.decode(encoding)):
                return text
    raise InputError("is not text in UTF-8, UTF-16 or Windows-1252")
