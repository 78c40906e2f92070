import os
import shlex
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from dpsym.cli.app import run

os.environ["MPLBACKEND"] = "Agg"
pytest.register_assert_rewrite("tests.reference")

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=30,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


class Finished(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs a command line in this process, in an empty directory."""
    monkeypatch.chdir(tmp_path)

    def call(line):
        capsys.readouterr()
        return Finished(run(shlex.split(line)), *capsys.readouterr())

    return call
