"""`check_axioms` against the axioms as Section 2 states them."""

import brute
import pytest
from generators import all_matroids, small_matroids

from rmvci_lite import OracleMatroid, UniformMatroid
from rmvci_lite.matroids import check_axioms


def test_the_catalogue_of_small_matroids_is_complete():
    assert [len(all_matroids(n)) for n in range(7)] == [1, 2, 4, 8, 17, 38, 98]


def test_every_small_matroid_passes():
    for limit in small_matroids():
        assert check_axioms(limit.matroid) is None


def test_every_set_system_on_three_elements_is_judged_rightly():
    verdicts = []
    for system in brute.subsets(brute.subsets("abc")):
        found = check_axioms(OracleMatroid("abc", system.__contains__))
        verdicts.append(found and found.axiom)
        if found is None:
            continue
        smaller, larger = found.smaller, found.larger
        if found.axiom == 1:
            assert frozenset() not in system
        elif found.axiom == 2:
            assert smaller < larger and larger in system and smaller not in system
        else:
            assert {smaller, larger} <= system and len(smaller) < len(larger)
            assert not any(smaller | {e} in system for e in larger - smaller)
    # Each counterexample is real, and there are 16 matroids on 3 labelled elements.
    assert verdicts.count(None) == 16
    assert set(verdicts) == {None, 1, 2, 3}


def test_the_size_limit():
    assert check_axioms(UniformMatroid(range(12), 3)) is None
    with pytest.raises(ValueError, match="at most 12 elements, not 13"):
        check_axioms(OracleMatroid(range(13), lambda s: pytest.fail("it was asked")))


def test_a_bare_function_is_refused():
    with pytest.raises(TypeError, match="function; give a Matroid"):
        check_axioms(lambda chosen: True)
