"""Writing certificates, which needs no Coq."""

import hashlib
import json
import re
from collections import Counter
from pathlib import Path

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import dpsym
from dpsym import limits
from dpsym.coq import certificates
from dpsym.coq.hirota import hirota_form
from dpsym.coq.notation import proposition
from dpsym.coq.sources import library_source, whole_library
from dpsym.coq.theorems import THEOREMS
from dpsym.errors import InputError, Undecided
from dpsym.language.syntax import parse
from dpsym.proof.all_n.anchored import AnchoredSum
from dpsym.theory.sums import T, U, V
from tests.tools import ROOT

FIRST, SECOND = "ddt(V(1)) == U(1)", "Z(k+1)*W(k-1) + U(k)^4 == Z(k)*W(k)"


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize(
    ("typed", "theorem"),
    [
        (FIRST, "for_every_n (ddt (V 1) == U 1)"),
        (
            "U_{k+1}' U_k = 2 (T(1+k) - -V(k-1))^3",
            "forall k : int, 0 <= k -> for_every_n "
            "(ddt (U (k + 1)) * U k == 2 * (T (k + 1) - - V (k - 1)) ^ 3)",
        ),
        (
            "U(1)/(V(1)*V(2))/2 - (U(1) - V(2)) == E(2,-1)^-2",
            "wherever_nonzero [:: V 1 * V 2; E 2 (-1)]%quantity "
            "(U 1 / (V 1 * V 2) / 2 - (U 1 - V 2) == (1 / E 2 (-1)) ^ 2)",
        ),
    ],
)
def test_the_theorem_reads_like_the_statement(typed, theorem):
    assert " ".join(proposition(parse(typed)).split()) == theorem


def test_the_project_depends_on_the_parsed_terms_alone(tmp_path):
    dpsym.prove(FIRST, certificate=tmp_path / "plain")
    dpsym.prove("  V_{1}'   =\t((U[1])) ", certificate=tmp_path / "*) odd (*")
    assert contents(tmp_path / "plain") == contents(tmp_path / "*) odd (*")


@pytest.mark.parametrize(
    ("statement", "reason"),
    [
        ("Pf(k) == U(k)", "does not cover Pf(k)"),
        ("V(n)*T(n) == U(n)^2", "does not cover V(n)"),
        ("2^k*U(k) == U(k)*2^k", "does not cover 2^k"),
        ("U(1) > 0", "no inequalities"),
    ],
)
def test_what_has_no_certificate_is_said_plainly(cli, tmp_path, statement, reason):
    status, out, _ = cli(f"prove '{statement}' --all-n --certificate proof")
    assert status == 3
    assert out.startswith("proved (all n)")
    assert reason in out.partition("; no Coq certificate: ")[2]
    assert contents(tmp_path) == {}


@pytest.mark.parametrize(
    ("limit", "reason"), [("COQ_TERMS", "over 2 terms"), ("COQ_BASE_CASE", "over 2 variables")]
)
def test_a_certificate_past_a_limit_is_not_written(monkeypatch, limit, reason):
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(Undecided, match=reason):
        certificates.identity_text(parse(SECOND))


def test_a_file_of_statements_gets_a_theorem_for_each_line(cli, tmp_path):
    Path("draft.txt").write_text(f"{FIRST}\n# a comment\nPf(2) == U(2)\n{SECOND}\n")
    status, out, _ = cli("prove --file draft.txt --certificate proof --json")
    assert status == 0
    files = [line.get("certificate") for line in json.loads(out)]
    assert files == ["proof/Line1.v", None, "proof/Line4.v"]
    listed = re.findall(r"(?m)^\w+\.v$", (tmp_path / "proof/_CoqProject").read_text())
    assert sorted(listed) == sorted(path.name for path in (tmp_path / "proof").glob("*.v"))


@pytest.mark.parametrize("equation", ["dp", "ch", "novikov"])
def test_each_equation_has_its_own_theorem(tmp_path, equation):
    (result,) = dpsym.verify("peakon-ode", equation=equation, certificate=tmp_path)
    name = {"dp": "degasperis_procesi", "ch": "camassa_holm"}.get(equation, equation)
    assert re.findall(r"Theorem (\w+)", Path(result.certificate).read_text()) == [f"{name}_peakons"]
    assert result.checked_by is None


def test_an_earlier_project_is_replaced_and_other_files_stay(tmp_path):
    (tmp_path / "notes.v").write_text("mine")
    dpsym.verify("determinant-d", certificate=tmp_path)
    kept = (tmp_path / "Statements.v").stat().st_ino
    dpsym.prove(FIRST, certificate=tmp_path)
    dpsym.prove(FIRST, certificate=tmp_path / "fresh")
    assert contents(tmp_path) == contents(tmp_path / "fresh") | {"notes.v": b"mine", "fresh": False}
    assert (tmp_path / "Statements.v").stat().st_ino == kept


@pytest.mark.parametrize("name", ["Identity.v", "Statements.v", "_CoqProject"])
@pytest.mark.parametrize("after_a_project", [False, True])
def test_a_users_file_is_never_replaced(tmp_path, name, after_a_project):
    if after_a_project:
        dpsym.prove(FIRST, certificate=tmp_path)
    with open(tmp_path / name, "a") as file:
        file.write("mine\n")
    before = contents(tmp_path)
    with pytest.raises(InputError, match=f"it would replace .*{name}"):
        dpsym.prove(SECOND, certificate=tmp_path)
    assert contents(tmp_path) == before


@pytest.mark.parametrize("failing", [0, 2, 4])
def test_a_failure_on_the_way_leaves_the_earlier_project(tmp_path, monkeypatch, failing):
    dpsym.verify("identity-b1", certificate=tmp_path)
    before, rename, calls = contents(tmp_path), Path.rename, iter(range(100))

    def unreliable(origin, target):
        if next(calls) == failing:
            raise OSError(28, "No space left on device")
        return rename(origin, target)

    monkeypatch.setattr(Path, "rename", unreliable)
    with pytest.raises(InputError, match="No space left"):
        dpsym.prove(FIRST, certificate=tmp_path)
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ("--certificate file", "file is not a directory"),
        ("--certificate file/below", "cannot write the certificate in file/below"),
        ("--certificate ''", "must name a directory"),
        ("--certificate proof -n 3", "leave out the size n"),
    ],
)
def test_bad_requests(cli, tmp_path, options, complaint):
    (tmp_path / "file").write_text("mine")
    for command in (f"prove '{FIRST}'", "verify identity-b1"):
        status, out, err = cli(f"{command} {options}")
        assert (status, out) == (2, "")
        assert complaint in err
    assert contents(tmp_path) == {"file": b"mine"}


def test_sympy_statements_have_no_certificates(tmp_path):
    with pytest.raises(InputError, match="given as text"):
        dpsym.prove(sympy.Integer(1), 1, certificate=tmp_path)


_SUMS = st.builds(AnchoredSum, st.sampled_from([T, U, V]), st.integers(0, 1), st.integers(0, 2))


@given(st.lists(st.tuples(st.integers(-3, 3), _SUMS, _SUMS), min_size=1, max_size=4))
def test_the_hirota_form_expands_to_the_relation(relation):
    def derivative(terms, sign):
        """d/dt of each product for the sign 1, and Hirota's derivative for -1."""
        return [
            term
            for c, f, g in terms
            for term in ((c, f.moved(order=1), g), (sign * c, f, g.moved(order=1)))
        ]

    scale, parts = hirota_form(tuple(relation))
    balance = [(-scale * c, f, g) for c, f, g in relation]
    for part in parts:
        for c, (order, f, g) in part.rows:
            terms = [(c, f, g)]
            for sign in [-1] * order + [1] * part.derivatives:
                terms = derivative(terms, sign)
            balance += terms
    totals = Counter()
    for c, *factors in balance:
        totals[tuple(sorted(factors))] += c
    assert scale > 0
    assert not any(totals.values())


def test_the_library_admits_nothing():
    forbidden = r"\b(Admitted|admit|Axioms?|Parameters?|Conjecture|Unset \w+ Checking)\b"
    assert [source.module for source in whole_library() if re.search(forbidden, source.text)] == []


def test_the_file_of_statements_proves_nothing_and_loads_only_the_reals():
    statements = library_source("Statements")
    assert statements.requires == ["RealField"]
    assert not re.search(r"(?m)^(Lemma|Theorem|Proof)\b", statements.text)


def test_the_list_marks_the_claims_that_coq_checks(cli):
    marked = {c["id"] for c in json.loads(cli("list --json").out) if c["coq"]}
    assert marked == {claim for claim, _ in THEOREMS}
    assert "trusts Coq's kernel" in cli("list").err


def test_the_claims_still_say_what_their_theorems_were_matched_to():
    """If this fails, read the changed claim beside Statements.v before changing the digest."""
    claims = {claim.id: claim for claim in dpsym.claims()}
    assert all(equation in claims[name].equations for name, equation in THEOREMS)
    texts = {name: " ".join(claims[name].statement.split()) for name, _ in THEOREMS}
    assert {
        name: hashlib.sha256(text.encode()).hexdigest()[:6] for name, text in texts.items()
    } == {
        "peakon-ode": "e4464f",
        "w-positive": "102001",
        "w-expansion": "4252dd",
        "hirota-balance": "cde637",
        "tilde-functions": "1843bf",
        "determinant-d": "d56a5b",
        "determinant-dp": "1407cb",
        "determinant-dpp": "2f8b38",
        "identity-w": "370454",
        "identity-b1": "bd3bcc",
        "identity-b2": "4d4b3d",
        "identity-b3": "4b58ea",
    }


def test_the_manual_shows_the_theorem_that_is_written():
    page = (ROOT / "docs" / "coq.md").read_text(encoding="utf-8")
    statement = re.search(r"dpsym prove '(.*)' --certificate toda", page)[1]
    assert re.search(r"(?s)```coq\n(.*?)```", page)[1] in certificates.identity_text(
        parse(statement)
    )
    assert all(f"`{theorem.statement}`" in page for theorem in THEOREMS.values())
