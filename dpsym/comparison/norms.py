"""Norms of an error on a grid, and the order at which they fall."""

import math

import numpy as np

from dpsym.reading.solver_files import Floats


def norms(x: Floats, error: Floats) -> tuple[float, float, float]:
    """L1, L2 and the maximum: of a step function on cells, or by the trapezoidal rule on points."""
    weights = np.diff(x)
    if len(error) == len(x):
        weights = (np.append(weights, 0) + np.append(0, weights)) / 2
    largest = float(np.abs(error).max())
    scaled = np.abs(error) / (largest or 1)  # So that no square overflows.
    first, second = float(weights @ scaled), float(weights @ scaled**2)
    return largest * first, largest * math.sqrt(second), largest


def observed_order(errors: tuple[float, float], widths: tuple[float, float]) -> float | None:
    """None where an error is zero, or the mesh is the same."""
    if not all(errors) or math.isclose(*widths, rel_tol=1e-3):
        return None
    coarse, fine = map(math.log, errors)
    return (coarse - fine) / math.log(widths[0] / widths[1])
