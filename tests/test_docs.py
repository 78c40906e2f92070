"""The examples of the manual run, and its tables agree with the code."""

import doctest
import re
import sys

import pytest

import dpsym
from dpsym import limits
from dpsym.catalogue.registry import CLAIMS, PROOFS
from dpsym.language.builders import BUILDERS
from tests.released.surface import python_names
from tests.tools import ROOT, output_of

PAGES = {path.name: path for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def text(page):
    return PAGES[page].read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text(page), re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "pycon")])
def test_python_examples(page):
    test = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page, None, 0)
    results = doctest.DocTestRunner(optionflags=FLAGS).run(test)
    assert results.attempted
    assert not results.failed


COMMANDS = [
    example.split("\n", 1)
    for page in PAGES
    for block in blocks(page, "console")
    for example in re.split(r"(?m)^\$ dpsym ", block)[1:]
]


@pytest.mark.parametrize(("line", "shown"), COMMANDS, ids=[line[:40] for line, _ in COMMANDS])
def test_commands(line, shown, cli):
    status, out, err = cli(line)
    assert status == (2 if shown.startswith("dpsym:") else 1 if shown.startswith("refuted") else 0)
    printed = out + re.sub(r"(?m)^dpsym: note: .*\n", "", err)
    assert doctest.OutputChecker().check_output(shown, printed, FLAGS), printed


def test_the_example_of_a_new_claim():
    try:
        exec(*blocks("architecture.md", "python"), {})
        assert dpsym.verify("first-rate")[0].verdict == "proved"
    finally:
        CLAIMS.pop("first-rate", None)
        PROOFS.pop("first-rate", None)


@pytest.mark.parametrize("page", PAGES)
def test_links(page):
    for target, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", text(page)):
        path = PAGES[page].parent / target
        assert path.exists()
        assert not anchor or f"# {anchor.replace('-', ' ')}\n" in text(path.name).lower()


def test_the_map_of_the_paper_is_current():
    command = sys.executable, "-X", "utf8", "-m", "tools.paper_map"
    assert output_of(*command, encoding="utf-8", cwd=ROOT) == text("paper.md")


def test_every_limit_is_stated():
    rows = re.findall(r"\| ([0-9,]+) \| `(\w+)` \|", text("limits.md"))
    stated = {name: int(value.replace(",", "")) for value, name in rows}
    assert stated == {name: value for name, value in vars(limits).items() if name.isupper()}


def test_every_name_is_documented():
    assert [name for name in BUILDERS if not re.search(rf"`{name}[`(]", text("notation.md"))] == []
    assert sorted(re.findall(r"(?m)^::: dpsym\.(\w+)$", text("api.md"))) == sorted(dpsym.__all__)


def test_the_site_shows_every_public_name_and_member(tmp_path):
    """mkdocstrings leaves out whatever has no docstring."""
    output_of(sys.executable, "-m", "mkdocs", "build", "--strict", "-d", tmp_path, cwd=ROOT)
    shown = set(re.findall(r'id="dpsym\.([\w.]+)"', (tmp_path / "api.html").read_text("utf-8")))
    names = {name for name in python_names() if name.split(".")[0] in dpsym.__all__}
    assert sorted(names - shown) == []
    assert "<math" in (tmp_path / "all-n.html").read_text("utf-8")
