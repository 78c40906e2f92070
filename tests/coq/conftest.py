import os
import sys

import pytest

from dpsym.coq import sources
from dpsym.coq.installation import find_coq
from dpsym.errors import DpsymError
from tests.tools import need


@pytest.fixture(scope="session")
def installed():
    need("coqc")
    try:
        return find_coq()
    except DpsymError as error:
        if os.environ.get("CI"):
            raise
        pytest.skip(str(error))


@pytest.fixture
def coq(installed, request, monkeypatch):
    """The real Coq. All workers share one cache, so the library is compiled once."""
    kept = getattr(request.config, "cache", None)
    cache = kept.mkdir("coq") if kept else request.getfixturevalue("tmp_path_factory").getbasetemp()
    monkeypatch.setenv("XDG_CACHE_HOME", str(cache))
    return installed


@pytest.fixture
def small_library(installed, tmp_path, monkeypatch):
    """Three tiny modules in place of the library, with an empty cache."""
    folder = tmp_path / "library"
    folder.mkdir()
    (folder / "First.v").write_text("Definition one := 1.\n")
    (folder / "Second.v").write_text("From Dpsym Require Import First.\nDefinition two := S one.\n")
    (folder / "Third.v").write_text(
        "From Dpsym Require Import Second.\nDefinition three := S two.\n"
    )
    monkeypatch.setattr(sources, "LIBRARY", folder)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return folder


_STAND_IN = """#!{python}
import os, re, signal, sys, time
name = sys.argv[-1]
if name == "--version":
    print({version!r})
elif name == "Probe.v":
    for module in re.findall(r"Library (.*)[.]", open(name).read()):
        if module != {missing!r}:
            print(module, "is bound to file\\n" + {compiled!r})
elif name != "Identity.v":
    open(name + "o", "w").close()
else:
    {on_identity}
"""


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    """Puts a script in Coq's place, which answers as told. It needs no real Coq."""

    def install(on_identity="pass", version="version 8.16.1", missing=None, algebra=""):
        folder = tmp_path / "bin"
        folder.mkdir()
        (folder / "ssralg.vo").touch()
        (folder / "ssralg.v").write_text(algebra)
        details = {"version": version, "missing": missing, "on_identity": on_identity}
        program = folder / "coqc"
        python = f"{sys.executable} -S"
        program.write_text(
            _STAND_IN.format(python=python, compiled=str(folder / "ssralg.vo"), **details)
        )
        program.chmod(0o755)
        monkeypatch.setenv("PATH", str(folder))
        monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))

    return install
