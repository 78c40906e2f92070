"""Options that several commands share."""

import re
from typing import Annotated

from typer import Option

from dpsym import limits
from dpsym.errors import InputError

DONE, REFUTED, BAD_INPUT, UNDECIDED = range(4)

Text = str | None
EquationName = Annotated[
    Text, Option("--equation", metavar="NAME", help="dp (the default), ch or novikov.")
]
Standalone = Annotated[bool, Option("--standalone", help="Write a whole LaTeX document.")]
Expanded = Annotated[bool, Option("--expanded", help="Substitute U, V and W, for small n.")]
Width = Annotated[
    Text, Option("--width", metavar="W", help="The LaTeX line width, such as 240pt or 8.5cm.")
]
Output = Annotated[Text, Option("-o", "--output", metavar="FILE", help="Write to this file.")]
Json = Annotated[bool, Option("--json", help="Print JSON.")]
Size = Annotated[
    Text,
    Option(
        "-n", metavar="N", help="The number of peakons, or k for an identity. The default is 3."
    ),
]
AllSizes = Annotated[bool, Option("--all-n", help="Prove it for every size.")]
Timeout = Annotated[Text, Option("--timeout", metavar="SECONDS", help="Stop after this long.")]
Memory = Annotated[Text, Option("--memory", metavar="GB", help="The limit for each worker.")]
Report = Annotated[
    Text,
    Option(
        "--report",
        metavar="FILE",
        help="Write a report: LaTeX, or text to .txt, or Markdown to .md.",
    ),
]
Certificate = Annotated[
    Text,
    Option("--certificate", metavar="DIR", help="Write the proofs for every n as a Coq project."),
]
Coq = Annotated[bool, Option("--coq", help="Have Coq check the proofs for every n.")]
Positions = Annotated[
    Text, Option("--x", metavar="LIST", help="Positions at t = 0, such as 0,1.5.")
]
Masses = Annotated[Text, Option("--m", metavar="LIST", help="Masses at t = 0, such as 2,1/3.")]
Eigenvalues = Annotated[
    Text, Option("--eigenvalues", metavar="LIST", help="The eigenvalues lambda_k.")
]
Residues = Annotated[Text, Option("--residues", metavar="LIST", help="The residues b_k(0).")]
Input = Annotated[
    Text,
    Option(
        "--input",
        metavar="FILE",
        help="A table or JSON with x and m, or eigenvalues and residues; - is standard input.",
    ),
]
Columns = Annotated[
    Text,
    Option("--columns", metavar="NAMES", help="What the file's columns hold, such as _,m,x."),
]
Rows = Annotated[
    Text, Option("--rows", metavar="NAMES", help="What the file's rows hold, such as x,m.")
]
Shocks = Annotated[
    bool, Option("--shocks", help="Go on through collisions, as the entropy solution.")
]
Strengths = Annotated[
    Text, Option("--s", metavar="LIST", help="Strengths of shocks at t = 0. Implies --shocks.")
]
Digits = Annotated[
    Text, Option("--digits", metavar="D", help="Certified digits, in place of floats.")
]
Times = Annotated[
    Text, Option("--t", metavar="TIMES", help="A list such as 0,1,5, or a grid such as 0:10:101.")
]


def whole(name: str, text: str) -> int:
    if not re.fullmatch(r"[+-]?[0-9]{1,1000}", text.strip()):
        raise InputError(f"{name} must be a whole number, not {limits.shortened(text.strip())}")
    return int(text)


def whole_between(name: str, text: str, lowest: int, highest: int) -> int:
    return limits.whole_number(name, whole(name, text), lowest, highest)


def optional_whole(name: str, text: Text) -> int | None:
    return None if text is None else whole(name, text)


def optional_real(name: str, text: Text) -> float | None:
    try:
        return None if text is None else float(text)
    except ValueError:
        raise InputError(f"{name} must be a number, not {limits.shortened(text)}") from None
