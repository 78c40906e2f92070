"""What the real Coq accepts and refuses."""

import json
import math
import os
import re
import shutil
from fractions import Fraction

import pytest
import sympy

import dpsym
from dpsym.coq.cache import compiled
from dpsym.coq.certificates import identity_text
from dpsym.coq.checking import check
from dpsym.coq.installation import NotChecked
from dpsym.coq.sources import Source, needed_by, whole_library
from dpsym.coq.theorems import THEOREMS, Theorem, claims_source
from dpsym.language.syntax import parse
from tests.tools import need, output_of

NEIGHBOURS = "ddt(U(k+1))*U(k) - U(k+1)*ddt(U(k)) == T(k+1)*V(k) - T(k+2)*V(k-1)"
IDENTITIES = {
    "fixed indices": "ddt(V(1)) == U(1)",
    "fixed indices with a multiplier": "ddt(ddt(W(2)))*U(1) == ddt(ddt(U(2)*V(2) - U(3)*V(1)))*U(1)"
    " + Z(4)*W(2) + U(3)^4 - Z(3)*W(3)",
    "fixed and generic indices": "ddt(W(1))*U(k) == 2*U(1)^2*U(k)",
    "a third derivative": "ddt(ddt(ddt(ddt(U(k+1))*U(k) - U(k+1)*ddt(U(k))))) =="
    " ddt(ddt(ddt(T(k+1)*V(k) - T(k+2)*V(k-1))))",
    "a multiplier, and small k": "ddt(T(k))*ddt(V(k)) + ddt(ddt(U(k-1)))*ddt(U(k+1)) == U(k)*"
    "ddt(ddt(U(k))) + ddt(U(k-1))*ddt(ddt(U(k+1))) + ddt(V(k-2))*ddt(T(k+2))",
    "a zero divisor at k=0": "ddt(Z(k)/W(k-1)) == 2*(T(k+1)/U(k) + Z(k)/W(k-1)*V(k-1)/U(k))^2",
    "Toda's equation": "ddt(ddt(log(E(k,0)))) == E(k+1,-2)*E(k-1,2)/E(k,0)^2",
    "tildes and numbers": "-2^2*Wt(k)/(-2) + Ut(k+1) + U(-1) + 0.25*T(0) + F(k,-1)^0 - V(k)^-2 =="
    " 2*W(k) + U(k+1) + Vt(k) + 10^30/(8*10^29) - 1/V(k)/V(k)",
}


def run_coq(coq, source):
    library = compiled(coq, needed_by([source]), math.inf, lambda: None)
    check(coq, source, library, math.inf)


def identity(statement):
    return Source("Identity", identity_text(parse(statement)))


def test_every_listed_theorem_is_proved_from_the_allowed_axioms(coq):
    source = claims_source([*THEOREMS.values(), Theorem("usual_reals", "Equations", False)])
    assert set(needed_by([source])) == set(whole_library())
    run_coq(coq, source)


def test_identities_of_every_kind_are_accepted(coq):
    """In one file, since listing the assumptions is most of the cost."""
    modules = []
    for i, statement in enumerate(IDENTITIES.values()):
        head, body = identity(statement).text.split("Module Evidence.")
        body = body.replace("Print Assumptions identity.", "")
        modules.append(f"Module Case{i}.\nModule Evidence.{body}End Case{i}.\n")
    together = ", ".join(f"Case{i}.identity" for i in range(len(modules)))
    tail = f"Definition together := ({together}).\nPrint Assumptions together.\n"
    run_coq(coq, Source("Identities", "".join([head, *modules, tail])))


def test_the_command_line_names_the_version_and_the_theorem(coq, cli):
    status, out, _ = cli(f"prove '{NEIGHBOURS}' --all-n --coq --json")
    assert status == 0
    assert json.loads(out)["checked_by"] == f"Coq {coq.version}, theorem Identity.identity"


def test_only_claims_with_a_theorem_are_marked(coq):
    steps = []
    checked, other = dpsym.verify(
        ["identity-b1", "lax-pair"], coq=True, progress=lambda *step: steps.append(step)
    )
    assert checked.checked_by == f"Coq {coq.version}, theorem identity_B1"
    assert other
    assert other.checked_by is None
    assert other.unchecked == "no Coq certificate: the library has no theorem for this claim"
    assert steps[-1][0] == steps[-1][1] > 2
    report = " ".join(dpsym.render([checked, other], "text").split())
    assert "Coq has checked identity-b1, and nothing else here" in report
    assert "trusts Coq's kernel" in report


_PROOF = "Proof. Certificates.by_certificates Evidence.small Evidence.generic. Qed."
TAMPERINGS = {
    "the statement": ("== T (k + 1) * V k", "== 2 * T (k + 1) * V k", "Coq refused"),
    "a lemma": ("Hirota 1 0", "Hirota 2 0", "Coq refused"),
    "a cofactor": ("Certificate 1", "Certificate 2", "Coq refused"),
    "Admitted": (_PROOF, "Admitted.", "assumes identity"),
    "an axiom": (
        _PROOF,
        "Proof. Axiom cheat : False. case: cheat. Qed.",
        "assumes cheat, which is not one of the allowed axioms",
    ),
}


@pytest.mark.parametrize(("old", "new", "complaint"), TAMPERINGS.values(), ids=TAMPERINGS)
def test_a_changed_file_is_rejected(coq, old, new, complaint):
    source = identity(NEIGHBOURS)
    assert source.text.count(old) == 1
    with pytest.raises(NotChecked, match=complaint):
        run_coq(coq, source._replace(text=source.text.replace(old, new)))


def test_the_checker_refuses_false_certificates(coq):
    """Each of these would prove something false."""
    refused = [
        # A wrong coefficient; and U_k U_k = U_(k+1) U_(k-1), which fails only a base case.
        "passes_rule_2 1 [:: Hirota 1 1 (0, 1) (1, -1); Hirota (-2) 1 (0, 0) (1, 0)]",
        "passes_rule_2 1 [:: Hirota 1 0 (0, 0) (0, 0); Hirota (-1) 0 (0, 1) (0, -1)]",
        # U_1 = 0, by a scale of 0, and by a multiplier that is 0.
        "certifies 0 first (Certificate 0 [::] One [::])",
        "certifies 0 first (Certificate 1 [:: (F_ 0, At (-1))] One [::])",
        # A division by U_k that the theorem does not own up to.
        "certifies_identity (F_ 0 (Offset 0) / F_ 0 (Offset 0) - 1) [::] [::]"
        " (Certificate 1 [::] One [::])",
    ]
    lines = [
        "From Dpsym Require Import Certificates.",
        "Definition first := numerator (F_ 0 (At 1)).",
        *(f"Goal {test} = false. Proof. vm_compute. reflexivity. Qed." for test in refused),
        "Print Assumptions I.",
    ]
    run_coq(coq, Source("Refusals", "\n".join(lines)))


def test_the_project_stands_alone(coq, cli, tmp_path):
    need("make")
    assert cli("prove 'Z(k+1)*W(k-1) + U(k)^4 == Z(k)*W(k)' --certificate proof").status == 0
    project = tmp_path / "proof"
    # Compiled files from the cache spare `make` the library, whose sources are the same.
    modules = needed_by([Source("Identity", (project / "Identity.v").read_text())])
    library = compiled(coq, modules, math.inf, lambda: None)
    for source in modules:
        assert (project / source.file_name).read_text() == source.text
        shutil.copy(library / f"{source.module}.vo", project)
        (project / f"{source.module}.glob").touch()
    environment = os.environ | {"XDG_CACHE_HOME": str(tmp_path / "none")}
    command = "coq_makefile -f _CoqProject -o CoqMakefile && make -f CoqMakefile"
    printed = output_of("sh", "-c", command, cwd=project, env=environment)
    assert re.findall(r"COQC (\S+)", printed) == ["Identity.v"]
    assert "Classical_Prop.classic" in printed


POINTS = [
    ([Fraction(1, 2)], [3]),
    ([1, 2, Fraction(7, 2)], [2, Fraction(1, 3), 5]),
    ([5, Fraction(1, 3), 2, 4], [1, 4, Fraction(2, 7), 3]),
]
_BY_ARITHMETIC = """
Require Import Reals.
From mathcomp Require ssrint bigop.
From Dpsym Require Import RealField Statements.
Local Open Scope list_scope.
Local Open Scope R_scope.
Notation K := R_realFieldType.
Ltac arithmetic :=
  cbv -[bigop.BigOp.bigop IZR Rplus Rmult Ropp Rinv ln sqrt]; rewrite ?bigop.BigOp.bigopE;
  cbv -[IZR Rplus Rmult Ropp Rinv ln sqrt].
"""


def _real(number):
    return "({} / {})".format(*sympy.Rational(number).as_numer_denom())


def _goals_at(eigenvalues, residues):
    """Pairs of a goal and its proof, with dpsym's value on the right of each equation."""
    n = len(eigenvalues)
    pairs = (f"({_real(x)}, {_real(b)})" for x, b in zip(eigenvalues, residues))
    data = f"({' :: '.join(pairs)} :: nil)"
    spectrum = dpsym.Spectrum(eigenvalues, residues)
    for name in "UVW":
        for k in range(n + 2):
            value = _real(getattr(spectrum, name)(k))
            yield f"@{name} K (ssrint.Posz {k}) {data} = {value}", "arithmetic; field"
    for equation in ("dp", "ch", "novikov") if n < 4 else ():
        peakons = dpsym.Spectrum(eigenvalues, residues, equation).peakons()
        for k in range(1, n + 1):
            x, m = peakons.x[n - k], peakons.m[n - k]
            position, mass = (
                f"{equation}_{f} (ssrint.Posz {k}) {data}" for f in ("position", "mass")
            )
            if equation == "novikov":
                logarithm = f"ln {_real(sympy.exp(2 * x))} * / (1 + 1)"
                yield f"{position} = {logarithm}", "arithmetic; do 2 f_equal; field"
                root = f"exists a b, {mass} = sqrt a * / b /\\ a = {_real(m**2)} * b * b"
                yield root, "do 2 eexists; split; [arithmetic; reflexivity|field]"
            else:
                yield f"{position} = ln {_real(sympy.exp(x))}", "arithmetic; f_equal; field"
                yield f"{mass} = {_real(m)}", "arithmetic; field"


def test_the_definitions_have_dpsyms_values_at_rational_points(coq):
    goals = [goal for point in POINTS for goal in _goals_at(*point)]
    lines = [f"Goal {goal}. Proof. {proof}. Qed." for goal, proof in goals]
    # The same steps do not prove a wrong value.
    goal, proof = goals[1]
    lines.append(f"Goal {goal} + 1. Proof. Fail solve [{proof}]. Abort.")
    text = "\n".join([_BY_ARITHMETIC, *lines, "Print Assumptions I."])
    run_coq(coq, Source("Values", text))
