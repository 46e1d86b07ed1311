"""The paper computes exactly. These functions allow for floating-point errors."""

import numpy as np

from rmvci_lite._core.solver import SolverError
from rmvci_lite._core.types import TOLERANCE, Vector


def snapped(x: Vector) -> Vector:
    """Round the entries of x that differ from an integer only by round-off."""
    return np.where(np.abs(x - x.round()) <= 2 * TOLERANCE, x.round(), x)


def within_factor_2(lower: float, upper: float) -> tuple[float, float]:
    """The bounds of Theorem 10.1. Round-off may just miss the factor 2."""
    if not lower >= upper / 2 * (1 - 1e-6):
        raise SolverError(
            f"LP (5.3) was not solved accurately: the bounds are {lower:.6g} and "
            f"{upper:.6g}. Check that both limits are matroids."
        )
    return min(max(lower, upper / 2), upper), upper
