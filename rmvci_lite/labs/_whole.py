"""Lab 5: the comb for nested quotas, a lower bound, and the whole algorithm."""

from collections.abc import Iterator
from typing import Any

import networkx as nx

from rmvci_lite import Game, LaminarMatroid, solve_exact
from rmvci_lite.labs import _answers as answers
from rmvci_lite.labs import _pictures as pictures
from rmvci_lite.labs import _small as small
from rmvci_lite.labs import _words as words
from rmvci_lite.labs._draws import Draw
from rmvci_lite.labs._small import QuotaDict, StrategyDict
from rmvci_lite.labs._task import Case, Mistake, Task, Tolerance, supported


def _order_case(draw: Draw) -> Case:
    vertices, quotas = draw.vertices, draw.quotas()

    def judge(value: Any, _: Tolerance) -> None:
        if isinstance(value, set | frozenset):
            raise Mistake("You returned a set, which has no order. Return a list.")
        order = answers.as_list(value, vertices, "a list", answers.RESULT)
        yours = f"Your order is [{', '.join(order)}]."
        for v in vertices:
            if v not in order:
                raise Mistake(yours, f"It leaves out {v}. Every vertex needs a place.")
            if order.count(v) > 1:
                raise Mistake(yours, f"It contains {v} more than once.")
        for members in quotas:
            places = sorted(map(order.index, members))
            for v in order[places[0] : places[-1]]:
                if v not in members:
                    raise Mistake(
                        yours,
                        f"The set {words.a_set(members)} is not consecutive:",
                        f"{v} lies between two of its members.",
                    )

    return Case({"vertices": vertices, "quotas": quotas}, judge)


def _comb_case(draw: Draw) -> Case:
    vertices, quotas = draw.vertices, draw.quotas()
    q = draw.point(quotas, parts=4 if len(vertices) <= 3 else draw.rng.choice([4, 8]))

    def judge(value: Any, tolerance: Tolerance) -> None:
        strategy = answers.as_strategy(value, vertices, tolerance)
        for v in vertices:
            if abs(small.chance(strategy, v) - q[v]) > tolerance.probability:
                has_one_tooth = max(map(len, strategy)) == 1 < sum(q.values())
                raise Mistake(
                    f"Your strategy is: {words.mixture(strategy)}. It protects {v}",
                    f"with probability {words.number(small.chance(strategy, v))}, not",
                    f"{words.number(q[v])}.",
                    causes=supported({"Do you look at every tooth?": has_one_tooth}),
                )
        advice = "Lay the intervals so that the set of each quota is consecutive."
        for protected in strategy:
            answers.set_within(protected, quotas, "Your set", advice)
        if len(strategy) > len(vertices) + 1:
            raise Mistake(
                f"Your strategy has {len(strategy)} sets, but the comb needs at most",
                f"n + 1 = {len(vertices) + 1}. Use one shift for all the vertices.",
            )

    return Case({"q": q, "quotas": quotas}, judge)


def _gamma(graph: nx.Graph, attacks: StrategyDict, share: float) -> dict[str, float]:
    """Each end gives up this share of an edge whose two ends are attacked."""
    return {
        v: sum(
            w * (small.chance(attacks, v) - share * small.chance(attacks, u, v))
            for _, u, w in graph.edges(v, data="weight")
        )
        for v in graph
    }


def _bound_case(draw: Draw) -> Case:
    vertices, graph, leader = draw.vertices, draw.graph(), draw.quotas()
    attacks = draw.mixture(small.subsets(vertices)[1:], draw.rng.choice([2, 4]))
    defences = small.allowed_sets(vertices, leader)

    def bound(gamma: dict[str, float]) -> float:
        return min(small.total(gamma, set(vertices) - S) for S in defences)

    def judge(value: Any, tolerance: Tolerance) -> None:
        yours, gamma = answers.as_number(value), _gamma(graph, attacks, 1 / 2)
        if tolerance.equal(yours, bound(gamma)):
            return
        guarded = small.heaviest(gamma, defences)
        x = {v: small.chance(attacks, v) for v in vertices}
        of_guarded = small.total(gamma, guarded)
        both_whole, both_nothing = (bound(_gamma(graph, attacks, s)) for s in (0, 1))
        unweighted = bound(_gamma(graph, dict.fromkeys(attacks, 1), 1 / 2))
        causes = {
            "The leader's best set must be taken out of the sum.": sum(gamma.values()),
            "Add gamma over the unguarded vertices, not the guarded ones.": of_guarded,
            "Two attacked ends each get only half of their edge.": both_whole,
            "Two attacked ends each still get half of their edge.": both_nothing,
            "That is the bound for vertices that are attacked independently. Go "
            "through the attacks.": bound(small.gamma_by_coins(graph, x)),
            "Multiply what each attack gives by its probability.": unweighted,
            "If only one end is attacked, it gets the whole weight.": both_whole / 2,
            "The leader does not see the attack: average gamma first, then guard.": sum(
                p * bound(_gamma(graph, {A: 1}, 1 / 2)) for A, p in attacks.items()
            ),
        }
        raise Mistake(
            f"You returned {words.number(yours)}. The correct gamma is",
            f"{words.numbers(gamma)}. The leader does best to guard",
            f"{words.a_set(guarded)}, which leaves {words.number(bound(gamma))}.",
            causes=tolerance.matching(yours, causes),
        )

    return Case({"graph": graph, "attacks": attacks, "leader": leader}, judge)


def _solver_case(graph: nx.Graph, leader: QuotaDict, follower: QuotaDict) -> Case:
    def judge(value: Any, tolerance: Tolerance) -> None:
        three = answers.as_tuple(value, 3, "a triple (strategy, lower, upper)")
        strategy = answers.as_strategy(three[0], graph, tolerance)
        lower = answers.as_number(three[1], "Your lower bound")
        upper = answers.as_number(three[2], "Your upper bound")
        for protected in strategy:
            answers.set_within(protected, leader, "Your protected set")
        bounds = f"Your bounds are {words.number(lower)} and {words.number(upper)}."
        if lower > upper + tolerance.payoff:
            raise Mistake(bounds, "The lower one must come first, and be the smaller.")
        payoff, attack = small.payoffs(graph, strategy, follower)
        if payoff[attack] > upper + tolerance.payoff:
            raise Mistake(
                bounds,
                f"Your strategy is: {words.mixture(strategy)}. The attack",
                f"{words.a_set(attack)} gains {words.number(payoff[attack])} against",
                "it, which is above your upper bound.",
                picture=pictures.attacks(graph, strategy, attack),
            )
        game = Game(graph, *(LaminarMatroid(graph, k) for k in (leader, follower)))
        optimum = solve_exact(game).upper_bound
        if lower > optimum + tolerance.payoff:
            slip = "The LP's value is not a lower bound."
            raise Mistake(
                bounds,
                f"But an optimal strategy loses only {words.number(optimum)}, so your",
                "lower bound is false.",
                causes=tolerance.matching(lower, {slip: upper}),
            )
        if upper > 2 * lower + tolerance.payoff:
            raise Mistake(
                bounds,
                "Both are true, but they do not prove the ratio 2: the upper bound is",
                f"more than twice the lower. The optimum is {words.number(optimum)}.",
            )

    return Case({"graph": graph, "leader": leader, "follower": follower}, judge)


def _random_game(draw: Draw) -> Case:
    return _solver_case(draw.graph(), draw.quotas(), draw.quotas())


def _rings() -> Iterator[Case]:
    # Here q is 1/2 throughout, and a comb in alphabetical order breaks both quotas.
    ring = nx.cycle_graph("abcd")
    nx.set_edge_attributes(ring, 1, "weight")
    opposite = {frozenset("ac"): 1, frozenset("bd"): 1}
    yield _solver_case(ring, opposite, {frozenset(ring): 1})
    # The same for x: attacks that ignore these quotas give a bound above the optimum.
    yield _solver_case(ring, {frozenset(ring): 1}, opposite)


_SEEDS = {2: 20, 3: 30, 4: 40, 5: 40, 6: 30}
TASKS = [
    Task("line up", _order_case, _SEEDS | {7: 40}, may_change="vertices"),
    Task("comb", _comb_case, {1: 6} | _SEEDS),
    Task("lower bound", _bound_case, _SEEDS),
    Task("solver", _random_game, {2: 3, 3: 8, 4: 8, 5: 6, 6: 5}, _rings),
]
