"""The only calls to HiGHS: one for CVXPY's programs, one for an LP that grows."""

import atexit
import math
import threading
from concurrent.futures import Future, wait
from itertools import count, takewhile
from typing import Any

import cvxpy as cp
import highspy
import numpy as np
import scipy.sparse as sp
from cvxpy.reductions.solvers.conic_solvers.highs_conif import HIGHS
from highspy import HighsModelStatus as Status

from rmvci_lite._core.clock import GRACE, Overdue, seconds_left
from rmvci_lite._core.types import TOLERANCE, Vector

RUINOUS = 1e8  # times the unit: HiGHS cannot weigh a larger loss against the rest

_GLANCE = 0.1  # seconds between two checks of the Stop button
_running: dict[threading.Thread, highspy.Highs] = {}

_OPTIONS = {
    "output_flag": False,
    "primal_feasibility_tolerance": TOLERANCE,
    "dual_feasibility_tolerance": TOLERANCE,
    "mip_rel_gap": 0.0,  # the default, 1e-4, passes worse sets off as optimal
    # These integer programs are easy to solve and slow to prove. A plain search with
    # few cuts proves them several times faster than the defaults do.
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_restart": False,
    "mip_pool_soft_limit": 1,
    "mip_pscost_minreliable": 0,
}


class SolverError(RuntimeError):
    """HiGHS did not deliver an answer that can be trusted."""


def minimize(
    objective: cp.Expression,
    constraints: list[cp.Constraint],
    deadline: float = math.inf,
) -> float:
    """Fill in the variables and return a proved lower bound on the minimum.

    The objective has no constant term. Only an integer program takes a deadline. If
    that passes before any feasible point is found, the function raises `Overdue`.
    """
    problem = cp.Problem(cp.Minimize(objective), constraints)
    try:
        problem.solve(_StoppableHighs(deadline))
    except (cp.SolverError, ValueError) as error:
        raise SolverError(f"HiGHS failed: {error}") from error
    report: Any = problem.solver_stats.extra_stats
    return float(report.mip_dual_bound if problem.is_mixed_integer() else problem.value)


class GrowingLP:
    """Minimize ``costs @ y`` with ``0 <= y <= most``, as rows and columns are added.

    Each solve starts from the last one.
    """

    def __init__(self, costs: Vector, most: Vector | float = math.inf) -> None:
        self._model = _new_model(costs, 0, most)

    def add_column(self, entries: Vector) -> None:
        """A new variable, 0 or more, that costs nothing."""
        rows = np.flatnonzero(entries).astype(np.int32)
        self._model.addCol(0, 0, math.inf, len(rows), rows, entries[rows])

    def add_rows(
        self, rows: Any, most: Vector | float, least: Vector | float = -math.inf
    ) -> int:
        """It returns the number of the last row."""
        _add_rows(self._model, rows, most, least)
        return int(self._model.getNumRow()) - 1

    def solve(self, deadline: float = math.inf) -> tuple[Vector, Vector]:
        """The value of each column, and the price of each row.

        If the time runs out, it raises `Overdue`. The LP must then not be used again.
        """
        status = self._run(deadline)
        if status not in (Status.kOptimal, Status.kTimeLimit):
            self._model.clearSolver()  # an old basis can suit the new entries badly
            status = self._run(deadline)
        _expect_optimal(status, deadline)
        solution = self._model.getSolution()
        return np.array(solution.col_value), -np.array(solution.row_dual)

    def _run(self, deadline: float) -> Status:
        # Most solves are over sooner than a thread would start.
        seconds = seconds_left(deadline)
        status = _run_here(self._model, min(seconds, GRACE))
        if status == Status.kTimeLimit and seconds > GRACE:
            return _run_stoppably(self._model, seconds - GRACE)
        return status


class _StoppableHighs(HIGHS):
    """CVXPY's interface to HiGHS, but for the run itself, which can be stopped."""

    def __init__(self, deadline: float) -> None:
        super().__init__()
        self._deadline = deadline

    def name(self) -> str:
        return "STOPPABLE_HIGHS"

    def solve_via_data(self, data: Any, *_: Any, **__: Any) -> dict[str, Any]:
        model = _model_of(data)
        status = _run_stoppably(model, seconds_left(self._deadline))
        info = model.getInfo()
        has_point = info.primal_solution_status == highspy.kSolutionStatusFeasible
        if has_point and status == Status.kTimeLimit and self._deadline < math.inf:
            status = Status.kOptimal  # CVXPY then takes the best point so far
        _expect_optimal(status, self._deadline)
        return {
            "solution": model.getSolution(),
            "info": info,
            "model_status": status.name,
            "run_time": model.getRunTime(),
        }


def _new_model(
    costs: Vector, least: Vector | float, most: Vector | float
) -> highspy.Highs:
    model, n = highspy.Highs(), len(costs)
    for option, value in _OPTIONS.items():
        model.setOptionValue(option, value)
    model.addVars(n, np.full(n, least), np.full(n, most))
    model.changeColsCost(n, np.arange(n, dtype=np.int32), costs)
    return model


def _add_rows(
    model: highspy.Highs, rows: Any, most: Vector | float, least: Vector | float
) -> None:
    """The `rows` are a matrix, dense or sparse."""
    rows = sp.csr_array(rows)
    m, entries = rows.shape[0], (rows.nnz, rows.indptr, rows.indices, rows.data)
    outcome = model.addRows(m, np.full(m, least), np.full(m, most), *entries)
    if outcome == highspy.HighsStatus.kError:
        raise SolverError("HiGHS failed: it refused the program's constraints.")


def _model_of(data: Any) -> highspy.Highs:
    """CVXPY's form is: minimize c @ x with A @ x <= b, the first rows as equations."""
    keys = cp.settings
    least = -math.inf if data[keys.LOWER_BOUNDS] is None else data[keys.LOWER_BOUNDS]
    most = math.inf if data[keys.UPPER_BOUNDS] is None else data[keys.UPPER_BOUNDS]
    model, limits = _new_model(data[keys.C], least, most), data[keys.B]
    is_equation = np.arange(len(limits)) < data[keys.DIMS].zero
    _add_rows(model, data[keys.A], limits, np.where(is_equation, limits, -math.inf))
    for column in data[keys.BOOL_IDX]:
        model.changeColIntegrality(column, highspy.HighsVarType.kInteger)
        model.changeColBounds(column, 0, 1)
    if not data[keys.BOOL_IDX] and len(limits) > 2000:
        # On many values that nearly tie, the simplex method is far the slower.
        model.setOptionValue("solver", "ipm")
    return model


def _run_here(model: highspy.Highs, seconds: float) -> Status:
    # HiGHS's clock runs on from one solve to the next.
    model.setOptionValue("time_limit", model.getRunTime() + seconds)
    model.run()
    return model.getModelStatus()


def _run_stoppably(model: highspy.Highs, seconds: float) -> Status:
    """Run HiGHS in a second thread, so that this one can react to Ctrl-C or Stop.

    HiGHS checks its clock and our request to stop only from time to time. We do not
    wait for that. If HiGHS is late, we raise `Overdue`, and its thread ends by itself.
    """
    job: Future[Status] = Future()

    def work() -> None:
        try:
            job.set_result(_run_here(model, seconds))
        except Exception as error:
            job.set_exception(error)
        finally:
            model.resetGlobalScheduler(False)  # or Windows may hang as the thread ends
            del _running[thread]

    model.HandleUserInterrupt = True
    thread = threading.Thread(target=work, daemon=True)  # Python does not wait for it
    _running[thread] = model
    try:
        thread.start()
        for _ in takewhile(lambda t: t < seconds + GRACE, count(step=_GLANCE)):
            if wait([job], timeout=_GLANCE).done:
                return job.result()
    finally:
        if not job.done():
            model.cancelSolve()
    raise Overdue


@atexit.register
def _leave_the_late_runs_behind() -> None:
    """HiGHS would crash the process if it called Python while Python shuts down."""
    for thread, model in list(_running.items()):
        model.HandleUserInterrupt = False
        thread.join(_GLANCE)


def _expect_optimal(status: Status, deadline: float) -> None:
    if status == Status.kTimeLimit and deadline < math.inf:
        raise Overdue
    if status != Status.kOptimal:
        raise SolverError(f"HiGHS ended with status {status.name}, not optimal.")
