"""The claims of the catalogue that Coq's library proves, and what is trusted even then."""

from collections.abc import Iterable
from typing import NamedTuple

from dpsym.coq.sources import Source

STILL_TRUSTED = (
    "A check by Coq trusts Coq's kernel, with its virtual machine; the definitions in "
    "Statements.v; and, for statements in real time, five classical axioms of Coq's standard "
    "library. It does not trust dpsym's Python, except to write down the intended statement."
)


class Theorem(NamedTuple):
    """A proposition of Statements.v, with the module that proves it as `statement`_holds.

    `caveat` says where it is narrower than the claim.
    """

    statement: str
    module: str
    any_field: bool = True
    caveat: str | None = None

    @property
    def citation(self) -> str:
        return self.statement + (f" ({self.caveat})" if self.caveat else "")

    def source(self) -> str:
        binder, field = (" (K : realFieldType)", " K") if self.any_field else ("", "")
        remark = f"(* Narrower than the claim: {self.caveat}. *)\n" if self.caveat else ""
        return remark + (
            f"Theorem {self.statement}{binder} : Statements.{self.statement}{field}.\n"
            f"Proof. exact: {self.module}.{self.statement}_holds. Qed.\n"
        )


_POSITIVE = "for distinct positive eigenvalues and positive residues"
_ODES_ONLY = "all but the closed forms of the gaps and of the partial sums"
_PEAKONS = {"dp": "degasperis_procesi", "ch": "camassa_holm", "novikov": "novikov"}

# By claim and equation.
THEOREMS = {
    **{
        ("peakon-ode", equation): Theorem(f"{name}_peakons", "Equations", False, _ODES_ONLY)
        for equation, name in _PEAKONS.items()
    },
    **{("w-positive", equation): Theorem("positivity", "Expansion") for equation in _PEAKONS},
    ("w-expansion", "dp"): Theorem("expansions", "Expansion", caveat=_POSITIVE),
    ("hirota-balance", "dp"): Theorem("hirota_balance", "Equations", False, _POSITIVE),
    ("tilde-functions", "dp"): Theorem("tilde_functions_4_37", "Expansion", caveat=_POSITIVE),
    ("determinant-d", "dp"): Theorem("determinant_4_30", "Determinants", caveat=_POSITIVE),
    ("determinant-dp", "dp"): Theorem("determinant_4_31", "Determinants", caveat=_POSITIVE),
    ("determinant-dpp", "dp"): Theorem("determinant_4_32", "Determinants", caveat=_POSITIVE),
    ("identity-w", "dp"): Theorem("identity_2_47", "Expansion"),
    ("identity-b1", "dp"): Theorem("identity_B1", "Expansion"),
    ("identity-b2", "dp"): Theorem("identity_B2", "Expansion"),
    ("identity-b3", "dp"): Theorem("identity_B3", "Expansion"),
}


def claims_source(theorems: Iterable[Theorem]) -> Source:
    chosen = list(dict.fromkeys(theorems))
    modules = " ".join(dict.fromkeys(theorem.module for theorem in chosen))
    head = (
        "(* Claims of the paper. Statements.v says what each means. *)\n"
        "From mathcomp Require Import all_ssreflect all_algebra.\n"
        f"From Dpsym Require Statements {modules}.\n"
    )
    names = ",\n  ".join(f"@{theorem.statement}" for theorem in chosen)
    tail = f"Definition claims := (\n  {names}).\nPrint Assumptions claims.\n"
    return Source("Claims", "\n".join([head, *(theorem.source() for theorem in chosen), tail]))
