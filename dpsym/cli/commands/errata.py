import dpsym
from dpsym.cli import options as o
from dpsym.cli.output import print_json


def command(as_json: o.Json = False) -> int:
    """Show the paper's misprints, each refuted as printed and proved as corrected."""
    errata = dpsym.errata()
    if as_json:
        print_json(
            [
                e._asdict()
                | {"as_printed": e.as_printed.as_dict(), "as_corrected": e.as_corrected.as_dict()}
                for e in errata
            ]
        )
    for e in () if as_json else errata:
        print(f"{e.reference}\n  printed:   {e.printed}\n             {e.as_printed}")
        print(f"  corrected: {e.corrected}\n             {e.as_corrected}")
    as_expected = all(e.as_printed.verdict == "refuted" and e.as_corrected for e in errata)
    return o.DONE if as_expected else o.UNDECIDED
