"""The linearization, and LP (5.3) by its three methods, against enumeration."""

import math
from random import Random

import brute
import numpy as np
import pytest
from generators import random_case, random_point, random_strategy
from hard_games import SPECIAL, laminar_case, spread_out

import rmvci_lite as rl
from rmvci_lite.ellipsoid import solve_by_ellipsoid
from rmvci_lite.examples import running_example
from rmvci_lite.surrogate import cut_steps, linearized, solve_by_cuts, solve_by_duality


def problem(case):
    return brute.degrees(case.graph), case.leader.matroid, case.follower.matroid


def optimum(case):
    d = brute.degrees(case.graph)
    return brute.surrogate_value(d, case.leader.sets, case.follower.sets)


def check_bounds(case, saddle):
    """Both points are feasible, and each number is the best reply to one of them."""
    d, q, x = brute.degrees(case.graph), saddle.q, saddle.x
    assert brute.excess(case.leader.sets, q) <= 1e-8
    assert brute.excess(case.follower.sets, x) <= 1e-8
    most = max(math.fsum(d[v] * (1 - q[v]) for v in t) for t in case.follower.sets)
    least = min(math.fsum(d[v] * x[v] for v in d.keys() - s) for s in case.leader.sets)
    assert saddle.value == pytest.approx(most, rel=1e-9, abs=0)
    assert saddle.lower_bound == pytest.approx(least, rel=1e-7, abs=0)


def check_optimal(case, saddle):
    check_bounds(case, saddle)
    assert saddle.lower_bound == pytest.approx(saddle.value, rel=1e-6, abs=0)


@pytest.mark.parametrize("seed", range(49))
def test_lemma_3(seed):
    """L lies between half of the linearization and the whole of it."""
    case, rng = random_case(seed), Random(seed)
    strategy = random_strategy(case.leader.sets, rng)
    d, q = brute.degrees(case.graph), rl.Strategy(strategy).marginals()
    corner = dict.fromkeys(d, 0) | dict.fromkeys(rng.choice(case.follower.sets), 1)
    for x in corner, random_point(case.follower, rng):
        L = 0
        for u, v, w in brute.edges(case.graph):
            by_u, by_v, by_both = brute.effective_weights(strategy, u, v, w)
            z = x[u] if u == v else max(0, x[u] + x[v] - 1)
            L += by_u * (x[u] - z) + by_v * (x[v] - z) + by_both * z
        assert L - 1e-9 <= linearized(d, q, x) <= 2 * L + 1e-9


def test_lemma_3_is_tight_on_one_edge():
    both = {"u": 1, "v": 1}
    assert linearized(both, q={}, x=both) == 2  # the edge is worth 1


@pytest.mark.parametrize("seed", range(98))
def test_lemma_4_value(seed):
    """The LP over marginals has the value of the matrix game over sets."""
    case = random_case(seed) if seed < 49 else random_case(seed).as_oracles()
    saddle = solve_by_cuts(*problem(case))
    check_optimal(case, saddle)
    assert saddle.value == pytest.approx(optimum(case))


@pytest.mark.parametrize("name", [*range(20), *SPECIAL])
def test_three_methods_agree(name):
    case = SPECIAL[name] if name in SPECIAL else laminar_case(name)
    for method in solve_by_duality, solve_by_cuts:
        check_optimal(case, method(*problem(case)))
    for method in solve_by_duality, solve_by_cuts, solve_by_ellipsoid:
        assert method(*problem(case)).value == pytest.approx(optimum(case))


@pytest.mark.parametrize("seed", range(0, 49, 4))
def test_every_round_of_cuts_brackets_the_optimum(seed):
    case = random_case(seed)
    value = optimum(case)
    for saddle in cut_steps(*problem(case)):
        check_bounds(case, saddle)
        assert saddle.lower_bound - 1e-7 <= value <= saddle.value + 1e-7


@pytest.mark.parametrize("method", [solve_by_duality, solve_by_cuts])
def test_the_running_example_takes_one_throw_of_a_die(method):
    saddle = method(brute.degrees(running_example()), 2, 3)
    assert saddle.value == pytest.approx(15)
    assert [6 * q for q in saddle.q.values()] == pytest.approx([0, 1, 1, 4, 3, 3])


@pytest.mark.parametrize("method", [solve_by_duality, solve_by_cuts])
@pytest.mark.parametrize("factor", [1e-300, 1e-9, 1e9, 1e300])
def test_the_unit_of_the_values_does_not_matter(method, factor):
    case = laminar_case(3)
    saddle = method(*problem(case.scaled(factor)))
    assert saddle.value / factor == pytest.approx(optimum(case)) != 0


@pytest.mark.parametrize("digits", [9, 18])
@pytest.mark.parametrize("seed", range(20))
def test_values_of_very_different_sizes(seed, digits):
    case = spread_out(laminar_case(seed), seed, digits)
    for method in solve_by_duality, solve_by_cuts:
        check_optimal(case, method(*problem(case)))


@pytest.mark.parametrize(("n", "leader", "follower"), [(300, 10, 1), (3000, 900, 40)])
def test_duality_admits_as_many_vertices_as_it_needs(n, leader, follower):
    """The leader levels every value, so the loss at each vertex has a closed form."""
    d = np.random.default_rng(0).uniform(1, 1.01, n)
    level = (n - leader) / (1 / d).sum()
    assert level < d.min()
    saddle = solve_by_duality(dict(enumerate(d)), leader, follower)
    assert saddle.value == pytest.approx(follower * level)
    assert list(saddle.q.values()) == pytest.approx(1 - level / d)


def test_duality_refuses_other_matroids():
    oracle = rl.OracleMatroid("ab", lambda chosen: len(chosen) < 2)
    for limits in (oracle, 1), (1, oracle):
        with pytest.raises(TypeError, match="solve_by_cuts"):
            solve_by_duality({"a": 1, "b": 2}, *limits)


@pytest.mark.parametrize("method", [solve_by_duality, cut_steps, solve_by_ellipsoid])
@pytest.mark.parametrize(
    ("values", "leader", "error", "culprit"),
    [
        ({"a": -1}, 1, ValueError, "'a'.*negative"),
        ({"a": math.nan}, 1, ValueError, "'a'.*finite"),
        ({"a": "3"}, 1, TypeError, "'a'.*number"),
        ({"a": 1e300, "b": 1e-300}, 1, ValueError, "Lower the largest"),
        (3, 1, TypeError, "values.*dict"),
        ({"a": 1}, 0.5, ValueError, "leader"),
        ({"a": 1}, rl.UniformMatroid("b", 1), ValueError, "leader's ground set"),
    ],
)
def test_bad_input_is_named(method, values, leader, error, culprit):
    with pytest.raises(error, match=culprit):
        method(values, leader, 1)


@pytest.mark.parametrize(
    ("q", "x", "culprit"),
    [({"a": 2}, {}, "marginal of 'a'"), ({}, {"b": 1}, "'b' is unknown")],
)
def test_the_linearization_refuses_bad_points(q, x, culprit):
    with pytest.raises(ValueError, match=culprit):
        linearized({"a": 1}, q, x)
