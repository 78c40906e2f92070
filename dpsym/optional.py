"""Libraries that a plain install does not have."""

from importlib import import_module
from typing import Any

from dpsym.errors import DpsymError


def matplotlib(module: str) -> Any:
    try:
        return import_module(f"matplotlib.{module}")
    except ImportError:
        raise DpsymError(
            "pictures need Matplotlib; install it with `pip install matplotlib`, "
            "or install dpsym with its extra, as in `pip install '.[plot]'`"
        ) from None
