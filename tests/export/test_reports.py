"""What a report tells a referee, in each medium."""

import re

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import dpsym
from dpsym.export import prose
from dpsym.export.reports import graph
from tests.export.samples import every_result


def in_one_line(results, format="text"):
    return " ".join(dpsym.render(results, format).split())


def test_the_text_has_no_tex():
    assert not re.search(r"[\\$]|[_^]\{", dpsym.render(every_result()))


@pytest.mark.parametrize("format", ["latex", "markdown"])
def test_no_formula_is_left_in_ascii(format):
    report = re.sub(r"(?s)```.*?```", "", dpsym.render(every_result(), format))
    words = re.sub(r"\$\$[^$]*\$\$|\$[^$]*\$", "", report)
    assert not re.findall(r".{0,30}(?:\\char|\\[_<>*]|\^|lambda).{0,30}", words)


def test_a_typed_statement_is_typeset_with_its_symbols_defined():
    report = in_one_line(dpsym.prove("ddt(V(1)) == U(1)", all_n=True), "latex")
    assert r"\dot{V}_1 = U_1" in report
    assert r"$0 < \lambda_1 < \dots < \lambda_n$" in report
    assert "$V_k$ is $U_k$ with" in report
    assert "$W_k" not in report


def test_a_proof_shows_what_it_assumes_trusts_and_leaves_in_words():
    report = in_one_line([r for r in every_result() if r.id in ("every-solution", "w-positive")])
    assert "Assumptions: x_1 < ... < x_n, m_k > 0." in report
    assert re.search(r"Taken on trust: [^.]*Picard-Lindelof", report)
    assert "- In words, not computed. Each term is" in report
    assert "Corollary 2.23 covers every solution" in report
    assert "Its library has theorems for w-positive." in report
    assert "- Tie to the builders. " in in_one_line(every_result())


def test_one_size_does_not_cover_every_solution():
    assert "covers every solution" not in in_one_line(dpsym.verify("every-solution", n=1))


def edges_drawn(lines):
    """Follows each ring down its line, to a dot."""
    names = [re.search(r"  (\w\w.*?)(  |$)", line)[1] for line in lines]
    for i, line in enumerate(lines):
        for ring in re.finditer("o", line[: line.index(f"  {names[i]}")]):
            below = "".join(other[ring.start()] for other in lines[i + 1 :])
            yield names[i], names[i + 1 + re.match(r"[|o]*\*", below).end() - 1]


@given(st.sets(st.tuples(st.integers(0, 9), st.integers(0, 9)).filter(lambda e: e[0] < e[1])))
def test_the_drawing_shows_exactly_what_rests_on_what(pairs):
    edges = [(f"c{user}", f"c{used}") for user, used in [(0, 9), *pairs - {(0, 9)}]]
    drawn = [*edges_drawn(graph.as_characters(graph.rows_of(graph.direct(edges), {})))]
    assert set(drawn) <= set(edges)
    assert all(graph.beneath(user, drawn) == graph.beneath(user, edges) for user, _ in edges)


def test_both_drawings_have_the_same_rings():
    text, tex = (dpsym.render(every_result(), format) for format in ("text", "latex"))
    rings = sum(row.count("o") for row in re.findall(r"(?m)^    [-|o* ]*\*[-|o ]*  ", text))
    assert tex.count(r"\circle{") == rings > 40


@given(st.text(alphabet="x1_^\\{}$%<*() .", max_size=20))
def test_formulas_found_in_a_text_hold_no_command_of_its_own(text):
    pieces = prose.found_in(text)
    assert prose.spelled(pieces) == text
    for tex in filter(None, (piece.tex for piece in pieces)):
        assert not set(tex) & set("$%") and tex.count("{") == tex.count("}")
        assert set(re.findall(r"\\\w+", tex)) <= {r"\cdot", r"\dots", r"\wedge", r"\mathit"} | TEXT


TEXT = {r"\text", r"\texttt", r"\char95"}


def test_markdown_keeps_users_text_as_text():
    report = dpsym.render(dpsym.prove(sympy.Symbol("<b>[x](y)$"), 1), "markdown")
    assert r"\<b\>\[x\](y)\$" in report


def test_the_suffix_chooses_the_format_of_a_report(cli, tmp_path):
    for suffix, shown in (
        ("md", "$$\nU_1 > 0\n$$"),
        ("txt", ": U(1) > 0"),
        ("tex", r"\end{document}"),
    ):
        assert cli(f"prove 'U(1) > 0' -n 1 --report a.{suffix}").status == 0
        assert shown in (tmp_path / f"a.{suffix}").read_text()
