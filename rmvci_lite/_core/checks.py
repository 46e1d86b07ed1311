"""Checks on what a user passes in. Each error names the cause and the mend."""

import math
from collections.abc import Iterable, Mapping
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from rmvci_lite._core.display import set_text
from rmvci_lite._core.types import TOLERANCE

NUMBER_TYPES = (Real, Decimal)


def finite_number(value: Any, what: str) -> float:
    if not isinstance(value, NUMBER_TYPES):
        raise TypeError(f"{what} is {value!r}; give a number.")
    try:
        number = float(value)
    except OverflowError:
        number = math.inf
    if not math.isfinite(number):
        raise ValueError(f"{what} is {number}; give a finite number.")
    return number


def non_negative(value: Any, what: str) -> float:
    number = finite_number(value, what)
    if number < 0:
        raise ValueError(f"{what} is {value}, which is negative; give 0 or more.")
    return number


def chance(value: Any, what: str) -> float:
    """A number from 0 to 1, forgiving a solver's round-off."""
    number = finite_number(value, what)
    if not -TOLERANCE <= number <= 1 + TOLERANCE:
        raise ValueError(f"{what} is {number}; give a number from 0 to 1.")
    return min(max(number, 0.0), 1.0)


def whole_number(value: Any, what: str) -> int:
    if isinstance(value, bool):
        raise TypeError(f"{what} is {value}; give a whole number.")
    if not non_negative(value, what).is_integer():
        raise ValueError(f"{what} is {value}, a fraction; give a whole number.")
    return int(value)


def generator(seed: Any) -> np.random.Generator:
    """Random numbers from the seed, or from the operating system if it is None."""
    seed = None if seed is None else whole_number(seed, "The seed")
    return np.random.default_rng(seed)


def mapping(value: Any, what: str, shape: str) -> dict[Any, Any]:
    if not isinstance(value, Mapping):
        raise TypeError(f"{what} is a {type(value).__name__}; give a dict {shape}.")
    return dict(value)


def distribution(value: Any) -> dict[frozenset[Any], float]:
    """A strategy's sets and their probabilities, without those of probability 0."""
    shapes = "{frozenset: probability}, or give a Strategy such as solve(game).strategy"
    given, positive = mapping(value, "The strategy", shapes), {}
    for protected, p in given.items():
        if not isinstance(protected, frozenset):
            raise TypeError(
                f"The strategy's key {protected!r} is not a frozenset; "
                "write each set of vertices as frozenset({...})."
            )
        if not (isinstance(p, float) and 0 <= p <= 1):  # naming a large set is slow
            p = non_negative(p, f"The probability of {set_text(protected)}")
        if p > 0:
            positive[protected] = float(p)
    if abs((total := sum(positive.values())) - 1) > TOLERANCE:
        raise ValueError(
            f"The probabilities sum to {total:.12g}, not 1; divide each by their "
            "sum, or give what is missing to the empty set, frozenset()."
        )
    return positive


def collection(value: Any, what: str) -> Iterable[Any]:
    if not isinstance(value, Iterable):
        raise TypeError(f"{what} is {value!r}; give a collection, such as a list.")
    return value


def labels(value: Any, what: str) -> tuple[Any, ...]:
    """A collection of things that can be keys of a dict."""
    listed = tuple(collection(value, what))
    for label in listed:
        try:
            hash(label)
        except TypeError:
            raise TypeError(
                f"{what} holds {label!r}, which is unhashable; use a tuple or a string."
            ) from None
    return listed


def check_type(value: Any, kind: type, what: str) -> None:
    if not isinstance(value, kind):
        raise TypeError(f"{what} is a {type(value).__name__}; give a {kind.__name__}.")
