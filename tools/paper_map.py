"""Prints docs/paper.md, from the catalogue and the notes below."""

from collections.abc import Iterable, Iterator, Sequence

import dpsym
from dpsym.catalogue.lookup import select
from dpsym.catalogue.registry import PROOFS
from dpsym.proof.deduction import Deduction

# The kind of each numbered statement, by its first letter, in the order of each section.
STATEMENTS = {
    "2": "RAPTDDERPTETRDTCTDDLRTCETCRRRP",
    "3": "TRTDTCDTCDTTLTT",
    "4": "DLTTDRLTRLLLTCRTRLT",
    "B": "LR",
}
KINDS = {
    k[0]: k
    for k in (
        "Assumption",
        "Corollary",
        "Definition",
        "Example",
        "Lemma",
        "Proposition",
        "Remark",
        "Theorem",
    )
}
LAST_FORMULA = {"2": 55, "3": 22, "4": 45, "A": 9, "B": 3}

_QUOTED = (
    "A quoted theorem about all {}, which algebra cannot decide. The claim checks that "
    "the string meets its hypotheses."
)
_ALL_DATA = "By `inverse-string`, that covers all positive data."
NOTES = {
    "Assumption 2.2": "A hypothesis.",
    "Proposition 2.3": "Existence for all $t$ comes from the closed forms, not from the bounds.",
    "Theorem 2.4": "From the closed forms.",
    "Remark 2.8": "A comment on notation.",
    "Remark 2.27": "A comment on terms.",
    "Theorem 3.8": _QUOTED.format("matrices"),
    "Corollary 3.9": _QUOTED.format("matrices"),
    "Theorem 3.11": _QUOTED.format("kernels and measures"),
    "Theorem 3.12": _QUOTED.format("differential operators"),
    "Theorem 3.14": (
        "A mass that is not discrete has an infinite spectrum, so there is no finite "
        "certificate. The discrete case is Theorem 3.3."
    ),
    "Remark 4.6": "See the errata.",
    "Lemma 4.7": f"Proved from the string, and (2.36) is deduced from it. {_ALL_DATA}",
    **dict.fromkeys(("Theorem 4.8", "Theorem 4.13"), f"For the data of a string. {_ALL_DATA}"),
    "Lemma 4.10": (
        "For measures with finitely many atoms. Other measures need convergence and Fubini's "
        "theorem."
    ),
    "Remark 4.15": "A comment on Corollary 4.14.",
    "Remark B.2": "A comment on the literature.",
    **dict.fromkeys(("(2.11)", "(2.12)"), "Part of Theorem 2.4."),
    **dict.fromkeys(("(2.13)", "(2.14)"), "An analytic step in the proof of Theorem 2.4."),
    "(2.48)": "Part of Theorem 2.22.",
    **dict.fromkeys(("(4.23)", "(4.24)"), "A step in the proof of Theorem 4.8."),
    "(4.33)": "(4.31) with $k + 1$ for $k$.",
    "(4.45)": "Part of Theorem 4.19.",
}
DEFINING = (
    "2.8 2.9 2.18 2.19 2.24 2.27 2.32 2.34 2.37 2.38 2.39 2.40 2.41 2.42 2.43 2.44 2.45 "
    "3.8 3.16 3.19 4.10 4.14 4.18 4.27 4.28 4.29 4.34 4.35 A.9"
)
SLIPS = [
    ("before (2.14)", "$d_{ij}$ is a difference of speeds", "the distance from $x_i$ to $x_j$"),
    (
        "Section 2.10",
        "the order fails when some $d_{ij} = x_i - x_j < 0$",
        "$d_{ij} = x_j - x_i$, for $i < j$",
    ),
    ("Theorem 4.8, proof", r"$Q$ is $(q_0, \dots, q_{n-1})$", r"$(q_0, \dots, q_{k-1})$"),
    (
        "Theorem 4.8, proof",
        "the rows are in the order of (4.18)",
        r"they run $z^0, z^{-1}, \dots, z^{1-k}$",
    ),
    (
        "after (4.34), and Theorem 4.16",
        "$U$, $V$ and $W$ are from Definition 2.18",
        "Definition 2.19",
    ),
    ("(A.7)", "the series is summed over $i$", "over $j$"),
]


def table(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = ["| " + " | ".join(cells) + " |" for cells in (head, *rows)]
    return "\n".join([lines[0], "|---" * len(head) + "|", *lines[1:]])


def entry(name: str) -> tuple[str, str, str]:
    try:
        claims = ", ".join(f"`{claim.id}`" for claim in select(name))
    except dpsym.InputError:
        claims = ""
    defines = name.startswith("Definition") or name.strip("()") in DEFINING.split()
    note = NOTES.get(name, "A definition." * defines)
    assert claims or note, f"{name} has neither a claim nor a note"
    return name, claims, note


def claim_rows() -> Iterator[Sequence[str]]:
    """Each claim with those that its widest proof uses, which only a run can tell."""
    deduction = Deduction(PROOFS)
    for claim in dpsym.claims():
        (outcome,) = deduction.prove([deduction.goal(claim.id, None, claim.equations[0])])
        assert outcome.verdict == "proved", f"{claim.id}: {outcome.reason}"
        uses = (f"`{used}`" for user, used in outcome.transcript.rests_on if user == claim.id)
        reach = PROOFS[claim.id].reach.replace("<=", " ≤ ")
        yield f"`{claim.id}`", claim.title, reach, ", ".join(claim.equations), ", ".join(uses)


def main() -> None:
    statements = [
        f"{KINDS[kind]} {section}.{i}"
        for section, kinds in STATEMENTS.items()
        for i, kind in enumerate(kinds, 1)
    ]
    formulas = [
        f"({section}.{i})" for section, last in LAST_FORMULA.items() for i in range(1, last + 1)
    ]
    errata = [
        (e.reference, f"`{e.printed}`", f"`{e.corrected}`", e.as_corrected.scope)
        for e in dpsym.errata()
    ]
    print(
        "# The paper, statement by statement",
        "`python -m tools.paper_map` writes this page from the catalogue. `dpsym show CLAIM` "
        "prints a\nclaim in full.",
        "## Errata",
        "No main theorem fails. `dpsym errata` refutes each of these as printed, with "
        "a\ncounterexample, and proves its correction.",
        table(("Where", "Printed", "Corrected", "Proved for"), errata),
        "These slips of notation have no formula to refute. They are model-labelled.",
        table(("Where", "Printed", "Meant"), SLIPS),
        "## The claims",
        "The last column is for the first of the equations, and for every $n$.",
        table(("Claim", "Statement", "Reach", "Equations", "Uses"), claim_rows()),
        "## Numbered statements",
        table(("Statement", "Claims", "Note"), map(entry, statements)),
        "## Numbered formulas",
        table(("Formula", "Claims", "Note"), map(entry, formulas)),
        sep="\n\n",
    )


if __name__ == "__main__":
    main()
