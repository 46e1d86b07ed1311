"""Checks on what a user passes in. Each error names the culprit and the mend."""

import math
from collections.abc import Iterable, Mapping
from decimal import Decimal
from numbers import Real
from typing import Any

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


def whole_number(value: Any, what: str) -> int:
    if isinstance(value, bool):
        raise TypeError(f"{what} is {value}; give a whole number.")
    if not non_negative(value, what).is_integer():
        raise ValueError(f"{what} is {value}, a fraction; give a whole number.")
    return int(value)


def mapping(value: Any, what: str, shape: str) -> dict[Any, Any]:
    if not isinstance(value, Mapping):
        raise TypeError(f"{what} is a {type(value).__name__}; give a dict {shape}.")
    return dict(value)


def collection(value: Any, what: str) -> Iterable[Any]:
    if not isinstance(value, Iterable):
        raise TypeError(f"{what} is {value!r}; give a collection, such as a list.")
    return value
