import dpsym
from dpsym.cli import options as o
from dpsym.cli.output import print_json, table


def command(equation: o.EquationName = None, as_json: o.Json = False) -> None:
    """List the catalogue of claims."""
    from dpsym.catalogue.registry import PROOFS
    from dpsym.theory.equations import equation_named

    name = None if equation is None else equation_named(equation).name
    claims = [claim for claim in dpsym.claims() if name in (None, *claim.equations)]
    if as_json:
        keys = ("id", "reference", "title", "all_n", "equations")
        print_json([{key: getattr(claim, key) for key in keys} for claim in claims])
        return
    rows = [(c.id, PROOFS[c.id].reach, c.reference.split(", ")[0], c.title) for c in claims]
    print(table([("claim", "provable for", "reference", "statement"), *rows]))
