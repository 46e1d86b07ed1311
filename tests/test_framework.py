"""Section 3: Proposition 1, on min-max problems that have nothing to do with graphs."""

import math
from decimal import Decimal

import numpy as np
import pytest
from pytest import approx

from rmvci_lite.framework import Guarantee


def test_proposition_1():
    rng = np.random.default_rng(0)
    for _ in range(200):
        c1, c2, c3 = rng.uniform(1, 2, size=3)
        guarantee = Guarantee(c1, c2, c3)
        true = rng.uniform(0, 10, size=(12, 2)).max(axis=1)
        surrogate = true * rng.uniform(1 / c1, c2, size=12)
        for y in np.flatnonzero(surrogate <= c3 * surrogate.min()):
            low, high = guarantee.bounds(surrogate[y])
            assert low <= true.min() <= true[y] <= high
            assert true[y] <= guarantee.ratio * true.min()


def test_neither_the_ratio_nor_the_bounds_can_be_improved():
    c1, c2, c3 = 2, 3, 5
    optimum = 7  # the surrogate overrates the best y, and underrates the one found
    surrogate_of_found = c3 * (c2 * optimum)
    true_of_found = c1 * surrogate_of_found
    guarantee = Guarantee(c1, c2, c3)
    assert guarantee.bounds(surrogate_of_found) == approx((optimum, true_of_found))
    assert guarantee.ratio == true_of_found / optimum


def test_factors_default_to_1_and_may_be_any_real_number():
    assert Guarantee().bounds(3) == (3, 3)
    assert Guarantee(c2=Decimal("1.5")).ratio == 1.5
    assert repr(Guarantee(c2=4 / 3, c3=2)) == "Guarantee(c1=1, c2=1.33333, c3=2)"


@pytest.mark.parametrize("name", ["c1", "c2", "c3"])
@pytest.mark.parametrize(
    ("factor", "error"), [(0.75, ValueError), (math.nan, ValueError), ("2", TypeError)]
)
def test_bad_factors(name, factor, error):
    with pytest.raises(error, match=f"{name} is {factor!r}"):
        Guarantee(**{name: factor})


def test_a_negative_value_has_no_ratio():
    with pytest.raises(ValueError, match="value is -1"):
        Guarantee().bounds(-1)
