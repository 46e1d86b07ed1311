"""Ctrl-C and Jupyter's Stop button end a long program, and the next call works."""

import _thread
import math
import queue
import signal
import subprocess
import sys
import threading

import highspy
import networkx as nx
import numpy as np
import pytest

import rmvci_lite as rl
from rmvci_lite._core import solver
from rmvci_lite.exact import exact_steps
from rmvci_lite.examples import running_example

# To prove the best cover of half of a dense random graph takes HiGHS hours.
HARD = rl.Game(nx.gnp_random_graph(120, 0.5, seed=0), 0, 60)
Status = highspy.HighsModelStatus


@pytest.fixture(autouse=True)
def ctrl_c_is_heard():
    """A shell starts its background jobs with this signal ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.parametrize(
    "call",
    [
        lambda: rl.best_response(HARD, {frozenset(): 1}, time_limit=100),
        lambda: list(exact_steps(HARD, time_limit=200, prove_every_round=True)),
    ],
    ids=["best_response", "exact_steps"],
)
def test_an_interrupt_stops_the_integer_program(call, monkeypatch):
    endings, run = queue.Queue(), highspy.Highs.run

    def run_and_press_stop(model):
        program = model.getLp()
        if not (program.integrality_ and max(program.col_cost_) > 0):
            return run(model)  # only the follower's ILP, with its overlaps, is hard
        threading.Timer(0.2, _thread.interrupt_main).start()
        run(model)
        endings.put(model.getModelStatus())

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(highspy.Highs, "run", run_and_press_stop)
        call()
    best = rl.solve_exact(rl.Game(running_example(), 2, 3))
    assert best.upper_bound == pytest.approx(41 / 3)
    assert endings.get(timeout=100) == Status.kInterrupt  # HiGHS did not run on


SCRIPT = """
import _thread, threading, highspy, networkx as nx, rmvci_lite as rl

def never_ends(model):
    _thread.interrupt_main()
    threading.Event().wait()

highspy.Highs.run = never_ends
try:
    rl.best_response(rl.Game(nx.path_graph(4), 0, 2), {frozenset(): 1})
except KeyboardInterrupt:
    raise SystemExit(7)
"""


def test_a_script_ends_although_the_solver_does_not():
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT], capture_output=True, timeout=200
    )
    assert (done.returncode, done.stderr) == (7, b"")


def test_a_solver_that_ignores_its_time_limit_is_not_waited_for(monkeypatch):
    released = threading.Event()
    monkeypatch.setattr(highspy.Highs, "run", lambda model: released.wait(100))
    monkeypatch.setattr(solver, "seconds_left", lambda deadline: 0.01)
    try:
        game = rl.Game(nx.path_graph(4), 0, 2)
        response = rl.best_response(game, {frozenset(): 1}, time_limit=1000)
    finally:
        released.set()
    assert (response.value, response.upper_bound) == (3, 4)  # greedy's, and its bound


def test_a_long_solve_of_a_growing_lp_goes_on_in_a_thread(monkeypatch):
    threads, run = [], highspy.Highs.run

    def out_of_time_at_first(model):
        if not threads:
            model.setOptionValue("time_limit", 0.0)
        threads.append(threading.current_thread())
        return run(model)

    monkeypatch.setattr(highspy.Highs, "run", out_of_time_at_first)
    lp, cycle = solver.GrowingLP(costs=np.ones(7)), np.eye(7) + np.roll(np.eye(7), 1, 1)
    lp.add_rows(cycle, least=1, most=math.inf)
    assert lp.solve()[0] == pytest.approx([0.5] * 7)
    assert [thread is threading.main_thread() for thread in threads] == [True, False]
