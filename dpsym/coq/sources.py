"""Coq source files: those of the library, which are package data, and those that dpsym writes."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

LIBRARY = Path(__file__).with_name("library")
# The logical name of the library, and the options that every file is compiled with.
NAMESPACE = "Dpsym"
OPTIONS = ("-w", "-notation-overridden,-ambiguous-paths")
_REQUIRED = re.compile(rf"^From {NAMESPACE} Require (?:Import |Export )?([\w ]+)\.", re.MULTILINE)


class Source(NamedTuple):
    """One file. If dpsym wrote it, it ends with one `Print Assumptions` for all its theorems."""

    module: str
    text: str

    @property
    def file_name(self) -> str:
        return f"{self.module}.v"

    @property
    def requires(self) -> list[str]:
        """The modules of the library that it loads."""
        return [module for names in _REQUIRED.findall(self.text) for module in names.split()]


def library_source(module: str) -> Source:
    return Source(module, (LIBRARY / f"{module}.v").read_text(encoding="utf-8"))


def whole_library() -> list[Source]:
    return [library_source(path.stem) for path in sorted(LIBRARY.glob("*.v"))]


def needed_by(sources: Iterable[Source]) -> list[Source]:
    """The part of the library that these files rest on, with each module after those it loads."""
    ordered: dict[str, Source] = {}

    def visit(user: Source) -> None:
        for module in user.requires:
            if module not in ordered:
                source = library_source(module)
                visit(source)
                ordered[module] = source

    for source in sources:
        visit(source)
    return list(ordered.values())
