"""Try an answer on a task's cases, simplest first, and report the first that fails."""

import copy
import inspect
import textwrap
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import networkx as nx

from rmvci_lite.labs import _follower, _leader, _matroids, _rounding, _whole
from rmvci_lite.labs._draws import TIDY
from rmvci_lite.labs._pictures import Sketch
from rmvci_lite.labs._running import Crash, Endless, Printout, Unfinished, call
from rmvci_lite.labs._task import PRECISE, ROUGH, Case, Mistake, Task, Tolerance

Answer = Callable[..., object]

LABS = [_matroids.TASKS, _follower.TASKS, _rounding.TASKS, _leader.TASKS, _whole.TASKS]
_TASKS = {
    task.name: (f"Task {lab}.{number}", task)
    for lab, tasks in enumerate(LABS, 1)
    for number, task in enumerate(tasks, 1)
}
_WIDTH = 72
_PRINTED_LINES = 12
_CHANGED = "Your result is right, but your function changes its argument {0}."
_MAKE_A_COPY = " The caller still needs the old value, so begin with {0} = {0}.copy()."
_IMPRECISE = (
    "Your result is close to a right one in every case, but it is not precise enough: "
    f"the error may be at most {PRECISE.payoff}. The usual reasons are rounding, a "
    "search that stops early, and a solver other than cp.HIGHS."
)


@dataclass(frozen=True, repr=False)
class Result:
    """True if the answer passed. As a string, it is the report that was printed."""

    passed: bool
    report: str
    arguments: tuple[Any, ...] | None = None
    picture: Sketch | None = None

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        return self.report

    def __repr__(self) -> str:
        return "<Passed>" if self.passed else "<Not passed>"

    def _ipython_display_(self) -> None:
        """Add nothing at the end of a cell, since `check` has shown the report."""


def check(task: str, answer: Callable[..., object]) -> Result:
    """Try your function for a task of the labs, and print whether it is right.

    The function is called on small cases, and every right answer is accepted, however
    it was found. The first cases have short names and round numbers, and the later
    ones do not. The first case that fails is printed, with what went wrong, and a
    notebook may also show a picture. Numbers may be off by 0.0001, and by more where
    the weights are large. The function must not change an argument that the lab uses
    again. A pass is evidence, not a proof: no case has more than seven vertices, and
    speed is not tested.

    A call is stopped after five million steps, 30 seconds of processor time, or a
    minute on the clock. That ends a loop written in Python, but not a single long wait
    or an endless call of compiled code, such as ``sum(itertools.count())``. Under a
    debugger, nothing is stopped. What your function prints is shown only for the case
    that fails.

    Parameters
    ----------
    task
        The name that the lab gives. An unknown name raises an error that lists all.
    answer
        Your function.

    Returns
    -------
    result
        It is true if the function passed. If a case failed, ``result.arguments`` holds
        its arguments, so that ``answer(*result.arguments)`` repeats the call.

    Examples
    --------
    >>> def take_all(is_independent, weights):
    ...     return set(weights)
    >>> result = check("greedy", take_all)  # doctest: +ELLIPSIS
    Not yet. This is the simplest case that fails.
    ...
    >>> bool(result), len(result.arguments)
    (False, 2)
    """
    if task not in _TASKS:
        names = [f"{title}: {name!r}" for name, (title, _) in _TASKS.items()]
        raise ValueError("\n".join([f"There is no task named {task!r}.", *names]))
    if not callable(answer):
        raise TypeError(
            f"The answer must be a function, not a value of type "
            f"{type(answer).__name__}. Give check the function's name, with no "
            "parentheses after it."
        )
    result = _try(*_TASKS[task], answer)
    print(result)
    if result.picture:
        result.picture.show()
    return result


def _try(title: str, task: Task, answer: Answer) -> Result:
    cases, note = task.cases, ""
    if not _accepts(answer, cases[0].arguments):
        text = (
            f"Not yet. {title} calls your function with the arguments "
            f"({', '.join(cases[0].arguments)}), but it takes "
            f"{inspect.signature(answer)}."
        )
        return Result(False, _wrapped(text))
    for number, case in enumerate(cases):
        printout, picture = Printout(), None
        try:
            changed = _try_case(case, answer, printout, PRECISE)
        except Unfinished as unfinished:
            return Result(False, _wrapped(_not_started(answer, str(unfinished))))
        except Endless as endless:
            problem = f"{endless}\n{case.style.if_failed or task.if_endless}"
        except Crash as crash:
            problem = f"{crash}\n{case.style.if_failed}"
        except Mistake as mistake:
            problem = f"{mistake}\n\n{_cause(mistake, answer, cases[number:])}"
            picture = mistake.picture
        else:
            if task.may_change in changed:
                note = _CHANGED.format(task.may_change) + " This task allows that."
                changed.remove(task.may_change)
            if not changed:
                continue
            problem = _CHANGED.format(changed[0]) + _MAKE_A_COPY.format(changed[0])
        arguments = copy.deepcopy(tuple(case.arguments.values()))
        report = _report(case, problem.strip(), printout)
        return Result(False, report, arguments, picture)
    text = f"Passed. Your answer to {title} is right in all {len(cases)} cases."
    return Result(True, _wrapped(f"{text}\n{note}".strip()))


def _try_case(
    case: Case, answer: Answer, printout: Printout, tolerance: Tolerance
) -> list[str]:
    """Judge one call, and return the names of the arguments that it changed."""
    copies = copy.deepcopy(case.arguments)
    scaled = replace(tolerance, payoff=tolerance.payoff * case.style.unit)
    case.judge(call(answer, [*copies.values()], printout), scaled)
    return [k for k in copies if not _is_intact(case.arguments[k], copies[k])]


def _is_intact(before: Any, after: Any) -> bool:
    """A new label on a graph does no harm, nor does a new quota that limits nothing."""
    if isinstance(before, nx.Graph):
        before, after = ([*G, *G.edges(data="weight")] for G in (before, after))
    if isinstance(before, dict):
        before = {U: len(U) for U in after if isinstance(U, frozenset)} | before
    with suppress(Exception):  # an array or a CVXPY expression cannot be compared
        return callable(before) or bool(before == after)
    return False


def _cause(mistake: Mistake, answer: Answer, cases: list[Case]) -> str:
    """The likely cause of a mistake in the first case, if the others support one."""

    def failure(case: Case, tolerance: Tolerance) -> Mistake | None:
        try:
            _try_case(case, answer, Printout(), tolerance)
        except (Unfinished, Crash, Mistake) as error:
            return error if isinstance(error, Mistake) else Mistake()
        return None

    if not any(failure(case, ROUGH) for case in cases):
        return _IMPRECISE
    if cases[0].style is not TIDY:
        return cases[0].style.if_failed
    causes = mistake.causes
    for case in cases[1:]:
        if causes and case.style is TIDY and (later := failure(case, PRECISE)):
            causes = [cause for cause in causes if cause in later.causes]
    return causes[0] if causes else ""


def _accepts(answer: Answer, parameters: Iterable[str]) -> bool:
    try:
        inspect.signature(answer).bind(*parameters)
    except TypeError:
        return False
    except ValueError:  # some built-in functions do not tell their signature
        pass
    return True


def _not_started(answer: Answer, unfinished: str) -> str:
    if unfinished == getattr(answer, "__name__", unfinished):
        return (
            f"Not started. The function {unfinished} is still the starter. Replace its "
            "line 'raise NotImplementedError' with your code, and run its cell."
        )
    return (
        f"Not yet. Your function calls {unfinished}, which is still the starter. "
        f"Write {unfinished} first, and run its cell."
    )


def _report(case: Case, problem: str, printout: Printout) -> str:
    parts = [f"Not yet. This is the simplest case that fails.\n\n{case}", problem]
    if lines := printout.getvalue().splitlines():
        shown = [f"    {line[:200]}" for line in lines[-_PRINTED_LINES:]]
        which = "these last lines" if len(lines) > len(shown) else "this"
        parts.append("\n".join([f"In this case your code printed {which}:", *shown]))
    return _wrapped("\n\n".join(parts))


def _wrapped(text: str) -> str:
    return "\n".join(
        textwrap.fill(
            line,
            _WIDTH,
            subsequent_indent=" " * 8 if line.startswith(" ") else "",
            break_on_hyphens=False,
        )
        for line in text.split("\n")
    ).replace("\N{NO-BREAK SPACE}", " ")
