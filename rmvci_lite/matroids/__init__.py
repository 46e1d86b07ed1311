"""Section 2: matroids, the limits on what each player may choose."""

from rmvci_lite.matroids._axioms import Counterexample, check_axioms
from rmvci_lite.matroids._base import Matroid, Violation
from rmvci_lite.matroids._families import (
    GraphicMatroid,
    LinearMatroid,
    TransversalMatroid,
)
from rmvci_lite.matroids._laminar import (
    LaminarMatroid,
    PartitionMatroid,
    UniformMatroid,
)
from rmvci_lite.matroids._oracle import OracleMatroid

__all__ = [
    "Counterexample",
    "GraphicMatroid",
    "LaminarMatroid",
    "LinearMatroid",
    "Matroid",
    "OracleMatroid",
    "PartitionMatroid",
    "TransversalMatroid",
    "UniformMatroid",
    "Violation",
    "check_axioms",
]
