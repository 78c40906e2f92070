"""The layout that docs/architecture.md describes."""

import ast
import graphlib
import re

import pytest

import dpsym
from tests.tools import ROOT

PACKAGE = ROOT / "dpsym"
MODULES = {
    ".".join(path.relative_to(PACKAGE).with_suffix("").parts): ast.parse(path.read_text("utf-8"))
    for path in sorted(PACKAGE.rglob("*.py"))
}
BASICS = ["errors", "limits", "files", "optional", "old_pickles"]
# Underscores that NamedTuple and mpmath use to keep clear of their users' names.
PUBLIC_DESPITE_UNDERSCORE = {"_replace", "_asdict", "_fields", "_make", "_mpf_", "_exit"}
PRIVATE_PARTS_OF_LIBRARIES = {("export.arrange", "_from_args")}


def imports(tree):
    """Dotted names below dpsym, such as proof.verdict.Refuted."""
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        else:
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        yield from (name.removeprefix("dpsym.") for name in names if name.startswith("dpsym."))


def layer(name):
    return name.split(".")[0]


def layers_used_by(package):
    trees = (tree for name, tree in MODULES.items() if layer(name) == package)
    packages = set(map(layer, MODULES))
    return {layer(name) for tree in trees for name in imports(tree)} & packages


def test_imports_point_one_way():
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    order = [*BASICS, *re.findall(r"(?m)^\| `(\w+)` \|", page)]
    for package in set(map(layer, MODULES)) - {"__init__", "__main__"}:
        assert layers_used_by(package) <= set(order[: order.index(package) + 1]), package


def test_the_checker_imports_only_algebra_and_theory():
    assert layers_used_by("proof") <= {"errors", "limits", "algebra", "theory", "proof"}


@pytest.mark.parametrize("name", MODULES)
def test_no_module_reaches_into_underscore_names(name):
    nodes = list(ast.walk(MODULES[name]))
    attributes = [node for node in nodes if isinstance(node, ast.Attribute)]
    own = {getattr(node, "name", None) or getattr(node, "id", None) for node in nodes}
    own |= {node.attr for node in attributes if ast.unparse(node.value) in ("self", "cls")}
    used = {node.attr for node in attributes} - own - PUBLIC_DESPITE_UNDERSCORE
    used |= {imported.split(".")[-1] for imported in imports(MODULES[name])}
    foreign = {(name, word) for word in used if re.match("_[^_]", word)}
    assert foreign <= PRIVATE_PARTS_OF_LIBRARIES


def test_only_the_three_convertible_types_import_one_another():
    def at_run_time(tree):
        body = [node for node in tree.body if "if TYPE_CHECKING" not in ast.unparse(node)]
        return ast.Module(body, [])

    convertible = {"peakons", "spectrum", "strings"}
    graph = {}
    for name, tree in MODULES.items():
        if layer(name) == "model":
            own = name.split(".")[1]
            used = {n.split(".")[1] for n in imports(at_run_time(tree)) if layer(n) == "model"}
            graph[own] = used - convertible if own in convertible else used
    assert list(graphlib.TopologicalSorter(graph).static_order())


def test_folders_stay_small():
    of_one_sort = {"commands", "claims"}
    for folder in {path.parent for path in PACKAGE.rglob("*.py")}:
        assert folder.name in of_one_sort or len(list(folder.glob("[!_]*.py"))) <= 13, folder


def test_every_public_name_loads():
    assert all(getattr(dpsym, name) is not None for name in dpsym.__all__)
