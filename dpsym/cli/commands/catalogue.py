import sys

import dpsym
from dpsym.cli import options as o
from dpsym.cli.output import print_json
from dpsym.export.text_table import table


def command(equation: o.EquationName = None, as_json: o.Json = False) -> None:
    """List the catalogue of claims."""
    from dpsym.catalogue.registry import PROOFS
    from dpsym.coq.theorems import STILL_TRUSTED, THEOREMS
    from dpsym.theory.equations import equation_named

    name = None if equation is None else equation_named(equation).name
    claims = [claim for claim in dpsym.claims() if name in (None, *claim.equations)]
    theorems = {c.id: THEOREMS.get((c.id, name or c.equations[0])) for c in claims}
    coq = {claim: theorem.citation for claim, theorem in theorems.items() if theorem}
    if as_json:
        keys = ("id", "reference", "title", "all_n", "equations")
        print_json(
            [{key: getattr(c, key) for key in keys} | {"coq": coq.get(c.id)} for c in claims]
        )
        return
    rows = [
        (c.id, PROOFS[c.id].reach, "yes" * (c.id in coq), c.reference.split(", ")[0], c.title)
        for c in claims
    ]
    print(table([("claim", "provable for", "Coq", "reference", "statement"), *rows]), flush=True)
    print(
        f"`dpsym verify --coq` has Coq check the claims so marked. {STILL_TRUSTED}", file=sys.stderr
    )
