"""The only calls to HiGHS: one for CVXPY's models, one for a growing matrix game."""

import math
import time
import warnings

import cvxpy as cp
import highspy
import numpy as np

from rmvci_lite._checks import non_negative
from rmvci_lite._types import TOLERANCE, Vector

_OPTIONS = {
    "primal_feasibility_tolerance": TOLERANCE,
    "dual_feasibility_tolerance": TOLERANCE,
    "mip_rel_gap": 0.0,  # the default, 1e-4, passes worse sets off as optimal
}


class SolverError(RuntimeError):
    """HiGHS did not deliver an answer that can be trusted."""


def deadline_after(time_limit: float | None) -> float:
    if time_limit is None or time_limit == math.inf:
        return math.inf
    return time.monotonic() + non_negative(time_limit, "The time limit in seconds")


def seconds_left(deadline: float) -> float:
    return max(deadline - time.monotonic(), 0.0)


def minimize(
    objective: cp.Expression,
    constraints: list[cp.Constraint],
    deadline: float = math.inf,
) -> float:
    """Fill in the variables and return a proved lower bound on the minimum.

    The objective has no constant term. If the deadline cuts an integer program
    short, the variables hold the best point found, or None.
    """
    problem = cp.Problem(cp.Minimize(objective), constraints)
    with warnings.catch_warnings():
        # CVXPY only warns of a bad status. Here it is an error, below.
        warnings.filterwarnings("ignore", "Solution may be inaccurate")
        try:
            problem.solve(cp.HIGHS, time_limit=seconds_left(deadline), **_OPTIONS)
        except cp.SolverError as error:
            raise SolverError(f"HiGHS failed: {error}") from error
    timed_out = problem.status == cp.USER_LIMIT and deadline < math.inf
    if problem.status != cp.OPTIMAL and not timed_out:
        raise SolverError(f"HiGHS ended with status {problem.status!r}, not optimal.")
    if not problem.is_mixed_integer():
        return float(problem.value)
    report = problem.solver_stats.extra_stats
    assert report is not None
    if report.primal_solution_status != highspy.kSolutionStatusFeasible:
        for variable in problem.variables():
            variable.value = None
        return -math.inf
    return float(report.mip_dual_bound)


class MatrixGame:
    """A zero-sum game that gains rows (the leader's) and columns (the follower's).

    It is the program  min t  with  sum(p) = 1  and  p @ column <= t  for every
    column, kept in one model so that each solve starts from the last basis.
    """

    def __init__(self) -> None:
        self._model = highspy.Highs()
        self._model.silent()
        for option, value in _OPTIONS.items():
            self._model.setOptionValue(option, value)
        self._model.addRow(1, 1, *_sparse([]))
        self._model.addCol(1, 0, math.inf, *_sparse([]))

    def add_row(self, losses: Vector) -> None:
        self._model.addCol(0, 0, math.inf, *_sparse([1, *losses]))

    def add_column(self, losses: Vector) -> None:
        self._model.addRow(-math.inf, 0, *_sparse([-1, *losses]))

    def solve(self) -> tuple[Vector, Vector]:
        """Both players' optimal mixtures."""
        self._model.run()
        status = self._model.getModelStatus()
        if status != highspy.HighsModelStatus.kOptimal:
            raise SolverError(f"HiGHS ended with status {status.name}, not optimal.")
        solution = self._model.getSolution()
        return _mixture(solution.col_value[1:]), _mixture(
            [-price for price in solution.row_dual[1:]]
        )

    def value(self) -> float:
        return float(self._model.getObjectiveValue())


def _sparse(entries: list[float]) -> tuple[int, np.ndarray, Vector]:
    return len(entries), np.arange(len(entries), dtype=np.int32), np.array(entries)


def _mixture(weights: list[float]) -> Vector:
    kept = np.where(np.array(weights) > 1e-13, weights, 0.0)
    # When nothing can be lost every price is 0, and any mixture is optimal.
    return kept / kept.sum() if kept.any() else np.full(len(kept), 1 / len(kept))
