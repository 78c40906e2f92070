import re

import dpsym
from tests.tools import ROOT


def test_imports_point_one_way():
    table = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    order = ["errors", "limits", "files", *re.findall(r"(?m)^\| `(\w+)` \|", table)]
    for path in (ROOT / "dpsym").rglob("*.py"):
        layer = path.relative_to(ROOT / "dpsym").parts[0].removesuffix(".py")
        if not layer.startswith("__"):
            imported = re.findall(r"(?:from|import) dpsym(?:\.| import )([a-z]+)", path.read_text())
            assert set(imported) <= set(order[: order.index(layer) + 1]), path


def test_every_public_name_loads():
    assert all(getattr(dpsym, name) is not None for name in dpsym.__all__)
