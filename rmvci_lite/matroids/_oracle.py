"""Section 2: a matroid that is known only by its independence oracle."""

from collections.abc import Callable, Iterable

from rmvci_lite._core.display import set_text
from rmvci_lite._core.types import Label
from rmvci_lite.matroids._base import Matroid


class OracleMatroid(Matroid):
    """Any matroid, given by a test of independence. Every algorithm accepts it.

    The test is a function of a frozenset. It is trusted to satisfy the three axioms;
    see `check_axioms`.

    Examples
    --------
    >>> OracleMatroid("abcd", lambda chosen: len(chosen) <= 2 and chosen != {"a", "b"})
    <OracleMatroid of rank 2 on 4 elements>
    """

    def __init__(
        self,
        groundset: Iterable[Label],
        is_independent: Callable[[frozenset[Label]], bool],
    ) -> None:
        super().__init__(groundset)
        if not callable(is_independent):
            raise TypeError(
                f"is_independent is {is_independent!r}; give a function of a frozenset."
            )
        self._oracle = is_independent

    def _is_independent(self, elements: frozenset[Label]) -> bool:
        answer: object = self._oracle(elements)
        if answer is None:
            raise TypeError(
                f"is_independent returned None for {set_text(elements)}; "
                "make it return True or False."
            )
        return bool(answer)
