"""Lab 2: effective weights, ILP (4.1) under quotas, and its relaxation."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import combinations, product
from math import prod
from typing import Any

import networkx as nx

from rmvci_lite import Game, LaminarMatroid
from rmvci_lite.follower import FollowerProblem
from rmvci_lite.labs import _answers as answers
from rmvci_lite.labs import _pictures as pictures
from rmvci_lite.labs import _small as small
from rmvci_lite.labs import _words as words
from rmvci_lite.labs._draws import Draw
from rmvci_lite.labs._small import Numbers, QuotaDict, Set, StrategyDict, Worth
from rmvci_lite.labs._task import PRECISE, Case, Mistake, Task, Tolerance, supported

_WRONG_CHARGES: dict[str, small.Charge] = {
    "an edge with both ends attacked counted twice. Do you subtract the overlap, and "
    "does a constraint force z up to 1?": lambda xu, xv, b, wuv: 0,
    "z could be negative. Require z >= 0.": lambda xu, xv, b, wuv: (xu + xv - 1) * b,
    "z were multiplied by wuv. Its factor is the overlap, wu + wv - wuv.": (
        lambda xu, xv, b, wuv: max(0, xu + xv - 1) * wuv
    ),
}


def _three_weights(value: Any, u: str, v: str) -> list[float]:
    """The reader's weights for an edge, whichever end they named first."""
    if not isinstance(value, Mapping):
        raise answers.wrong_kind(value, "a dictionary {(u, v): three numbers}")
    if (u, v) not in value and (v, u) not in value:
        has_other_keys = not all(isinstance(key, tuple) for key in value)
        evidence = {
            "Each key must be a tuple of two vertices: worth[u, v].": has_other_keys,
            "Do you return before your loop has seen every edge?": len(value) == 1,
        }
        raise Mistake(
            f"Your dictionary has no key {(u, v)} for the edge {u}-{v}.",
            causes=supported(evidence),
        )
    if (u, v) in value and (v, u) in value:
        raise Mistake(
            f"Your dictionary has both {(u, v)} and {(v, u)}, so the edge {u}-{v}",
            "would count twice. Give each edge one entry.",
        )
    key = (u, v) if (u, v) in value else (v, u)
    what = f"Your entry for {key}"
    three = answers.as_tuple(value[key], 3, "three numbers", what)
    first, second, both = (answers.as_number(weight, what) for weight in three)
    return [first, second, both] if key == (u, v) else [second, first, both]


def _judge_weights(
    graph: nx.Graph,
    strategy: StrategyDict,
    wrong_chances: Callable[..., dict[str, float]],
    value: Any,
    tolerance: Tolerance,
) -> None:
    """`wrong_chances(*ends)` gives the task's own slips in the chance of a guard."""
    for u, v, w in graph.edges(data="weight"):
        q_u, q_v = small.chance(strategy, u), small.chance(strategy, v)
        attacks = [(u,), (v,), (u, v)]
        for ends, yours in zip(attacks, _three_weights(value, u, v), strict=True):
            safe = small.chance(strategy, *ends)
            if tolerance.equal(yours, w * (1 - safe)):
                continue
            chances = wrong_chances(*ends) | {
                "You used the chance that the edge is safe, not that it is lost.": (
                    1 - safe
                ),
                "Did you multiply by the weight of the edge?": 1 - (1 - safe) / w,
            }
            if len(ends) == 2:
                attack, guarded = "both ends", f"{u} and {v} are both protected"
                chances |= {
                    "One guarded end does not save the edge. Both must be guarded.": (
                        q_u + q_v - safe
                    ),
                    "The edge is lost only once, so do not add the two single "
                    "weights.": q_u + q_v - 1,
                }
            else:
                attack, guarded = f"{ends[0]} alone", f"{ends[0]} is protected"
                other = q_v if ends == (u,) else q_u
                chances["The first two weights are in the wrong order."] = other
            slips = {slip: w * (1 - q) for slip, q in chances.items()}
            raise Mistake(
                f"For an attack on {attack}, your weight of the edge {u}-{v} is",
                f"{words.number(yours)}. But {guarded} with probability",
                f"{words.number(safe)}, so the weight should be",
                f"{words.number(w * (1 - safe))}.",
                causes=tolerance.matching(yours, slips),
            )
    for key in value:
        if not (isinstance(key, tuple) and len(key) == 2 and graph.has_edge(*key)):
            raise Mistake(f"Your dictionary has the key {key!r}, which is not an edge.")


def _weights_case(draw: Draw) -> Case:
    graph = draw.graph()
    strategy = draw.mixture(small.subsets(graph), draw.rng.choice([2, 4]))

    def wrong_chances(*ends: str) -> dict[str, float]:
        terms = [0, *(p for S, p in strategy.items() if set(ends) <= S)]
        return {
            "Only the last set was counted. Add up the probabilities.": terms[-1],
            "The two ends are not protected independently, so q_uv is not q_u q_v.": (
                prod(small.chance(strategy, end) for end in ends)
            ),
            "You tested only one end. Write 'u in S and v in S', not 'u and v in S'.": (
                small.chance(strategy, ends[-1])
            ),
        }

    judge = partial(_judge_weights, graph, strategy, wrong_chances)
    return Case({"graph": graph, "strategy": strategy}, judge)


def _regional_case(draw: Draw) -> Case:
    graph = draw.graph()
    label = {v: draw.rng.randint(0, len(graph) // 2) for v in graph}
    region = {v: frozenset(u for u in graph if label[u] == label[v]) for v in graph}
    guards = {U: draw.rng.randint(0, len(U)) for U in dict.fromkeys(region.values())}
    outcomes = list(product(*(combinations(U, k) for U, k in guards.items())))
    strategy = {frozenset(sum(posts, ())): 1 / len(outcomes) for posts in outcomes}

    def wrong_chances(u: str, v: str | None = None) -> dict[str, float]:
        k, m = guards[region[u]], len(region[u])
        if v is None:
            return {"Divide by the size of the region, not the graph.": k / len(graph)}
        if v not in region[u]:
            return {
                "These ends lie in different regions, but you used the formula for one "
                "region. Check your test for the same region.": (
                    k / m * (k - 1) / max(m - 1, 1)
                ),
                "Different regions are independent, so both ends can be protected.": 0,
            }
        return {
            "These ends lie in the same region, but you used q_u q_v, the formula for "
            "different regions. Check your test for the same region.": (k / m) ** 2,
            "A guard on one end leaves one guard fewer, for one vertex fewer.": (
                k / m * (k - 1) / m
            ),
        }

    judge = partial(_judge_weights, graph, strategy, wrong_chances)
    regions = "; ".join(f"{k} in {words.a_set(U)}" for U, k in guards.items())
    return Case({"graph": graph, "guards": guards}, judge, {"guards": regions})


def _wrong_programs(worth: Worth, x: Numbers, allowed: list[Set]) -> Iterator[str]:
    """The slips in the program under which no allowed attack is better than x."""
    for slip, charge in _WRONG_CHARGES.items():
        corners = ({v: v in attack for v in x} for attack in allowed)
        best = max(small.objective(worth, corner, charge) for corner in corners)
        if small.objective(worth, x, charge) >= best - PRECISE.payoff:
            yield f"Your result would be best if {slip}"


def _relaxed_optimum(
    graph: nx.Graph, strategy: StrategyDict, quotas: QuotaDict
) -> Numbers:
    game = Game(graph, len(graph), LaminarMatroid(graph, quotas))
    return dict(FollowerProblem(game, strategy).solve_lp())


def _attack_case(graph: nx.Graph, strategy: StrategyDict, quotas: QuotaDict) -> Case:
    worth = small.effective_weights(graph, strategy)

    def judge(value: Any, _: Tolerance) -> None:
        attack = answers.as_set(value, graph)
        answers.set_within(attack, quotas, "Your attack")
        payoff, best = small.payoffs(graph, strategy, quotas)
        if PRECISE.equal(payoff[attack], payoff[best]):
            return
        causes = [*_wrong_programs(worth, {v: v in attack for v in graph}, [*payoff])]
        relaxed = _relaxed_optimum(graph, strategy, quotas)
        if small.L(worth, relaxed) > payoff[best] + PRECISE.payoff:
            causes.insert(0, "A fractional x does better here. Is x declared boolean?")
        raise Mistake(
            f"Your attack {words.a_set(attack)} gains {words.number(payoff[attack])},",
            f"but {words.a_set(best)} is allowed and gains",
            f"{words.number(payoff[best])}.",
            causes=causes,
            picture=pictures.attacks(graph, strategy, attack, best),
        )

    context = {"graph": graph, "protected": strategy}
    return Case({"worth": worth, "quotas": quotas}, judge, context)


def _relaxation_case(
    graph: nx.Graph, strategy: StrategyDict, quotas: QuotaDict
) -> Case:
    worth = small.effective_weights(graph, strategy)

    def judge(value: Any, tolerance: Tolerance) -> None:
        x = answers.as_point(value, graph, "x", tolerance)
        answers.point_within(x, quotas, "x", tolerance)
        best = _relaxed_optimum(graph, strategy, quotas)
        yours, most = small.L(worth, x), small.L(worth, best)
        if yours >= most - tolerance.payoff:
            return
        payoff, attack = small.payoffs(graph, strategy, quotas)
        slip = "You found the best integral attack. Is x still declared boolean?"
        causes = tolerance.matching(yours, {slip: payoff[attack]})
        raise Mistake(
            f"Your x is {words.numbers(x)}, where L = {words.number(yours)}.",
            f"But the point {words.numbers(best)} obeys the quotas and has",
            f"L = {words.number(most)}.",
            causes=[*causes, *_wrong_programs(worth, x, list(payoff))],
        )

    return Case({"worth": worth, "quotas": quotas}, judge)


def _program_task(name: str, make_case: Callable[..., Case]) -> Task:
    def random_case(draw: Draw) -> Case:
        return make_case(draw.graph(), draw.strategy(), draw.quotas())

    def gaps() -> Iterator[Case]:
        """The LP seldom beats the ILP. Here it does, in halves and then in thirds."""
        for names, budget in ("abcd", 2), ("abcde", 3), ("abcdef", 3):
            graph = nx.Graph((u, v, {"weight": 1}) for u, v in combinations(names, 2))
            yield make_case(graph, {frozenset(): 1.0}, {frozenset(names): budget})
        star = nx.Graph(("a", v, {"weight": 1}) for v in "bcde")
        half_guarded = {frozenset("a"): 0.5, frozenset(): 0.5}
        yield make_case(star, half_guarded, {frozenset(star): 2})

    return Task(name, random_case, {2: 3, 3: 8, 4: 10, 5: 8, 6: 6}, gaps)


TASKS = [
    Task("effective weights", _weights_case, {2: 20, 3: 20, 4: 10, 5: 10}),
    Task("regional weights", _regional_case, {2: 20, 3: 30, 4: 20, 5: 20, 6: 20}),
    _program_task("best attack", _attack_case),
    _program_task("relaxation", _relaxation_case),
]
