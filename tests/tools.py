"""Programs outside Python that some tests run."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
DPSYM = [sys.executable, "-m", "dpsym"]


def need(program, in_ci=True):
    """Skip the test without the program. CI installs it, so there its absence is a failure."""
    if shutil.which(program) is None:
        if in_ci and os.environ.get("CI"):
            pytest.fail(f"{program} is missing in CI")
        pytest.skip(f"{program} is not installed")


def output_of(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, timeout=200, **options)
    assert done.returncode == 0, (done.stdout + done.stderr)[-2000:]
    return done.stdout
