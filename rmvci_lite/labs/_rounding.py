"""Lab 3: F, the length of a move, one step, and pipage rounding under quotas."""

from functools import partial
from math import prod
from typing import Any

from rmvci_lite.labs import _answers as answers
from rmvci_lite.labs import _pictures as pictures
from rmvci_lite.labs import _small as small
from rmvci_lite.labs import _words as words
from rmvci_lite.labs._draws import INEXACT, Draw
from rmvci_lite.labs._small import Numbers, QuotaDict
from rmvci_lite.labs._task import PRECISE, Case, Mistake, Task, Tolerance, supported

_ENDLESS = (
    "There are two usual reasons. Either a step is not kept, with x = step(...), or a "
    "quota blocks the pair because the smallest sets did not come first."
)


def _value_case(draw: Draw) -> Case:
    vertices, graph, strategy = draw.vertices, draw.graph(), draw.strategy()
    worth = small.effective_weights(graph, strategy)
    x = draw.probabilities([0, 1, 1, 2, 2, 3, 3, 4])

    def judge(value: Any, tolerance: Tolerance) -> None:
        yours = answers.as_number(value)
        mean = sum(
            prod(x[v] if v in attack else 1 - x[v] for v in vertices)
            * small.expected_payoff(graph, strategy, attack)
            for attack in small.subsets(vertices)
        )
        if tolerance.equal(yours, mean):
            return
        gain = small.objective(worth, x, lambda xu, xv, b, wuv: 0)
        both = sum(x[u] * x[v] * wuv for (u, v), (_, _, wuv) in worth.items())
        swapped = small.F({(v, u): worth[u, v] for u, v in worth}, x)
        edges = [small.F({edge: worth[edge]}, x) for edge in worth]
        causes = {
            "Nothing was subtracted for the overlap.": gain,
            "That is L. In F, both ends are attacked with probability x_u x_v.": (
                small.L(worth, x)
            ),
            "The overlap must be subtracted, not added.": 2 * gain - mean,
            "The weight wuv is not the overlap: b = wu + wv - wuv.": gain - both,
            "The weight wu counts only if u is attacked and v is not.": gain + both,
            "The weight wu belongs to the first end, and wv to the second.": swapped,
            "That is only the first edge. Is your return inside the loop?": edges[0],
            "That is only the last edge. Add up all the edges.": edges[-1],
        }
        raise Mistake(
            f"You returned {words.number(yours)}. But if each vertex v is attacked",
            "independently with probability x_v, the expected payoff is",
            f"{words.number(mean)}.",
            causes=tolerance.matching(yours, causes),
        )

    return Case({"worth": worth, "x": x}, judge)


def _moved(x: Numbers, i: str, j: str, length: float) -> dict[str, float]:
    return {**x, i: x[i] + length, j: x[j] - length}


def _limits(x: Numbers, i: str, j: str, quotas: QuotaDict) -> dict[str, float]:
    """Each thing that can end a move from j to i, with the length at which it does."""
    limits = {f"x[{i!r}] reaches 1": 1 - x[i], f"x[{j!r}] reaches 0": x[j]}
    for members, most in quotas.items():
        if i in members and j not in members:
            event = f"the quota on {words.a_set(members)} is used up"
            limits[event] = most - small.total(x, members)
    return limits


def _length_case(draw: Draw) -> Case:
    quotas = draw.quotas()
    x = draw.point(quotas, parts=8)
    i, j = draw.rng.sample(draw.vertices, 2)

    def judge(value: Any, tolerance: Tolerance) -> None:
        yours, limits = answers.as_number(value), _limits(x, i, j, quotas)
        event = min(limits, key=limits.__getitem__)
        if abs(yours - limits[event]) <= tolerance.probability:
            return
        room = [most - small.total(x, members) for members, most in quotas.items()]
        evidence = {
            "The move raises i and lowers j, not the other way round.": (
                yours == min(_limits(x, j, i, quotas).values())
            ),
            "A quota can stop the move only if its set contains i and not j.": (
                yours < limits[event] and yours in room
            ),
        }
        raise Mistake(
            f"You returned {words.number(yours)}, which is",
            "too far." if yours > limits[event] else "too short.",
            f"The move ends at length {words.number(limits[event])}, when {event}.",
            causes=supported(evidence),
        )

    return Case({"x": x, "i": i, "j": j, "quotas": quotas}, judge)


def _step_case(draw: Draw) -> Case | None:
    graph, strategy, quotas = draw.graph(), draw.strategy(), draw.quotas()
    x = draw.point(quotas, parts=draw.rng.choice([4, 8]))
    F = partial(small.F, small.effective_weights(graph, strategy))
    fractional = [v for v in x if 0 < x[v] < 1]
    if len(fractional) < 2:
        return None
    i, j = draw.rng.sample(fractional, 2)

    def along(length: float) -> Any:
        return F(_moved(x, i, j, length))

    def judge(value: Any, tolerance: Tolerance) -> None:
        point = answers.as_point(value, x, "new x", tolerance)
        length, yours = point[i] - x[i], f"Your new x is {words.numbers(point)}."
        moved = _moved(x, i, j, length)
        if any(abs(point[v] - moved[v]) > tolerance.probability for v in x):
            raise Mistake(
                yours,
                f"A step must change only {i} and {j}, and must keep their sum.",
            )
        answers.point_within(point, quotas, "new x", tolerance)
        ends = [
            -min(_limits(x, j, i, quotas).values()),
            min(_limits(x, i, j, quotas).values()),
        ]
        best = max(ends, key=along)
        reached = [end for end in ends if abs(length - end) <= tolerance.probability]
        if any(PRECISE.equal(along(end), along(best)) for end in reached):
            return
        verb = "fell" if along(length) < along(0) - tolerance.payoff else "went"
        cause = "Do you compare F at both ends, each in its own copy of x?"
        raise Mistake(
            yours,
            f"F {verb} from {words.number(along(0))} to {words.number(along(length))}.",
            "The other end," if reached else "That is not an end. The better end,",
            f"{words.numbers(_moved(x, i, j, best))}, has",
            f"F = {words.number(along(best))}.",
            causes=supported({cause: bool(reached)}),
            picture=pictures.move(along, ends, length, f"amount moved from {j} to {i}"),
        )

    arguments = {"F": F, "x": x, "i": i, "j": j, "quotas": quotas}
    return Case(arguments, judge, {"graph": graph, "protected": strategy})


def _pipage_case(draw: Draw) -> Case:
    graph, strategy, quotas = draw.graph(), draw.strategy(), draw.quotas()
    x = draw.point(quotas, parts=draw.rng.choice([4, 8]))
    F = partial(small.F, small.effective_weights(graph, strategy))
    if draw.style is INEXACT and len(x) == 3 and all(quotas.values()):
        # As floats, these sum to 1 in some orders and to a little less in others.
        x = dict(zip(x, draw.rng.sample([0.7, 0.2, 0.1], 3), strict=True))

    def judge(value: Any, _: Tolerance) -> None:
        attack = answers.as_set(value, x)
        answers.set_within(attack, quotas, "Your attack")
        gain = small.expected_payoff(graph, strategy, attack)
        if gain >= F(x) - PRECISE.payoff:
            return
        payoff, best = small.payoffs(graph, strategy, quotas)
        evidence = {
            "Your attack has fewer vertices than the sum of x. What do you do with a "
            "fraction that is left over?": 0 < sum(x.values()) - len(attack) < 1,
            "Choose each end by its value of F, not the size of the coordinates.": (
                small.total(x, attack) == small.total(x, small.heaviest(x, payoff))
            ),
        }
        raise Mistake(
            f"Your attack {words.a_set(attack)} gains {words.number(gain)}, which is",
            f"less than F(x) = {words.number(F(x))}. The rounding must not lose",
            f"value; for example, {words.a_set(best)} gains",
            f"{words.number(payoff[best])}.",
            causes=supported(evidence),
            picture=pictures.attacks(graph, strategy, attack, best),
        )

    context = {"graph": graph, "protected": strategy}
    return Case({"F": F, "x": x, "quotas": quotas}, judge, context)


_SEEDS = {2: 20, 3: 50, 4: 60, 5: 50, 6: 40}
TASKS = [
    Task("F", _value_case, {2: 30, 3: 15, 4: 10, 5: 5}),
    Task("step length", _length_case, _SEEDS),
    Task("step", _step_case, _SEEDS, may_change="x"),
    Task("pipage", _pipage_case, _SEEDS | {7: 30}, may_change="x", if_endless=_ENDLESS),
]
