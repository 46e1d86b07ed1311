"""Separation and the longest step, against all 2^n rank inequalities."""

from random import Random

import brute
import pytest
from generators import FAMILIES, LABELS, random_limit, random_point, small_matroids
from pytest import approx

import rmvci_lite as rl


@pytest.fixture(params=[*FAMILIES, "every small matroid"])
def limits(request):
    if request.param not in FAMILIES:
        return [limit for limit in small_matroids() if limit.elements]
    rng = Random(request.param)
    return [random_limit(request.param, rng.sample(LABELS, 7), rng) for _ in range(25)]


def test_separation_finds_the_most_violated_set(limits):
    rng = Random(0)
    for limit in limits:
        inside = random_point(limit, rng)
        assert limit.matroid.most_violated(inside) is None
        for point in (
            {e: rng.uniform(0, 1.1) for e in inside},
            {e: rng.choice([0, 1 / 3, 1 / 2, 2 / 3, 1, 2]) for e in inside},
            {e: x + rng.choice([0, 1e-8]) for e, x in inside.items()},
        ):
            found = limit.matroid.most_violated(point)
            excess = 0 if found is None else found.total - found.rank
            assert excess == approx(brute.excess(limit.sets, point), abs=1e-11)
            if found is not None:
                assert found.rank == brute.rank(limit.sets, found.elements)
                assert found.total == approx(sum(point[e] for e in found.elements))


def test_the_longest_step_ends_at_the_first_wall(limits):
    rng = Random(0)
    for limit in limits:
        shrink = rng.choice([1, 0.7])
        x = {e: shrink * value for e, value in random_point(limit, rng).items()}
        heading = {e: rng.randint(-1 if x[e] else 0, 3) for e in x}
        heading[rng.choice(limit.elements)] = 1
        walls = [x[e] / -heading[e] for e in x if heading[e] < 0]
        for u in brute.subsets(x):
            if (slope := sum(heading[e] for e in u)) > 0:
                walls.append((brute.rank(limit.sets, u) - sum(map(x.get, u))) / slope)
        assert limit.matroid.longest_step(x, heading) == approx(min(walls), abs=1e-9)


@pytest.mark.parametrize("scale", [1e-12, 1e12])
def test_the_step_scales_with_the_direction(scale):
    step = rl.UniformMatroid("ab", 1).longest_step({"a": 0.25}, {"b": scale})
    assert step * scale == approx(0.75)


def test_separation_does_not_enumerate():
    """The one violated set is a hidden block of 20 among 60 elements."""
    hidden, asked = frozenset(Random(0).sample(range(60), 20)), []

    def is_independent(chosen):
        asked.append(chosen)
        return len(chosen & hidden) <= 10 and len(chosen) <= 40

    point = dict.fromkeys(range(60), 0.501)
    found = rl.OracleMatroid(range(60), is_independent).most_violated(point)
    assert (found.elements, found.rank) == (hidden, 10)
    assert len(asked) < 60**3


def test_bad_points_and_directions():
    matroid = rl.UniformMatroid("ab", 1)
    with pytest.raises(ValueError, match=r"'a' is -0\.5"):
        matroid.most_violated({"a": -0.5})
    with pytest.raises(ValueError, match=r"{a, b} sum to 1\.5"):
        matroid.longest_step({"a": 1, "b": 0.5}, {"a": -1})
    with pytest.raises(ValueError, match="direction is 0"):
        matroid.longest_step({"a": 0.5}, {"b": 0})
