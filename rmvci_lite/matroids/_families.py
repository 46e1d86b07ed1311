"""Section 2: matroids from forests, from matchings and from vectors."""

from collections.abc import Iterable, Mapping

import numpy as np
import scipy.sparse as sp
from networkx.utils import UnionFind
from scipy.optimize import linear_sum_assignment

from rmvci_lite._core.checks import collection, finite_number, labels, mapping
from rmvci_lite._core.display import in_order, set_text
from rmvci_lite._core.labels import Labels
from rmvci_lite._core.teams import Teams
from rmvci_lite._core.types import Indices, Label, Mask, Vector
from rmvci_lite.matroids._base import Matroid


class GraphicMatroid(Matroid):
    """Each element is an edge of a second graph; a set may hold no cycle of it.

    Parameters
    ----------
    ends
        ``{element: (a, b)}``. Loops and parallel edges are allowed.

    Examples
    --------
    >>> links = GraphicMatroid({"a": (1, 2), "b": (2, 1), "c": (2, 3)})
    >>> links.is_independent("ac"), links.is_independent("ab")
    (True, False)
    """

    def __init__(self, ends: Mapping[Label, tuple[Label, Label]]) -> None:
        self._ends = {
            element: labels(pair, f"The pair of ends of {element!r}")
            for element, pair in mapping(ends, "ends", "{element: (a, b)}").items()
        }
        super().__init__(self._ends)
        for element, pair in self._ends.items():
            if len(pair) != 2:
                raise ValueError(f"The ends of {element!r} are {pair}; give two.")

    def _is_independent(self, elements: frozenset[Label]) -> bool:
        return len(self._forest(elements)) == len(elements)

    def _greedy(self, order: Indices) -> Mask:
        return self._mask(self._forest(self._elements[i] for i in order.tolist()))

    def _forest(self, elements: Iterable[Label]) -> list[Label]:
        """Kruskal's rule: keep each edge that joins two trees."""
        trees, kept = UnionFind(), []
        for element in elements:
            a, b = self._ends[element]
            if trees[a] != trees[b]:
                trees.union(a, b)
                kept.append(element)
        return kept


class TransversalMatroid(Matroid):
    """A set is independent if each of its elements can have a slot to itself.

    Parameters
    ----------
    slots
        ``{element: the slots it may take}``, such as the teams that can reach a site.

    Examples
    --------
    >>> reach = TransversalMatroid({"a": ["red"], "b": ["red"], "c": ["red", "blue"]})
    >>> reach.is_independent("ac"), reach.is_independent("ab")
    (True, False)
    >>> reach.assign("ac")
    {'a': 'red', 'c': 'blue'}
    >>> reach.slots()
    ('red', 'blue')
    """

    _teams: Teams | None = None  # made when it is first needed

    def __init__(self, slots: Mapping[Label, Iterable[Label]]) -> None:
        given = mapping(slots, "slots", "{element: [slot, ...]}")
        super().__init__(given)
        column_of: dict[Label, int] = {}
        rows, columns = [], []
        for row, (element, options) in enumerate(given.items()):
            for slot in labels(in_order(options), f"The list of slots of {element!r}"):
                rows.append(row)
                columns.append(column_of.setdefault(slot, len(column_of)))
        self._slots = tuple(column_of)
        self._row_of = self._index  # stays as it is when a game reorders the elements
        self._allowed = np.zeros((len(given), len(column_of)), bool)
        self._allowed[rows, columns] = True

    def slots(self) -> tuple[Label, ...]:
        """All the slots, in the order in which they were first named."""
        return self._slots

    def assign(self, elements: Iterable[Label]) -> dict[Label, Label]:
        """``{element: slot}`` for an independent set, with no slot used twice.

        The same set always gets the same assignment.
        """
        members = self._labels(self._mask(elements))
        chosen = sorted(members, key=self._row_of.__getitem__)
        allowed = self._allowed[[self._row_of[element] for element in chosen]]
        # A matching that favours the earlier elements, as greedy does.
        weights = allowed * np.arange(len(chosen), 0, -1)[:, None]
        pairs = zip(*linear_sum_assignment(weights, maximize=True), strict=True)
        slot_of = {chosen[i]: self._slots[j] for i, j in pairs if allowed[i, j]}
        if left_over := [element for element in chosen if element not in slot_of]:
            raise ValueError(
                f"The set {set_text(chosen)} is dependent: its elements cannot each "
                f"have a slot. Leave out {set_text(left_over)}, or add slots."
            )
        return slot_of

    def _is_independent(self, elements: frozenset[Label]) -> bool:
        return self._fast_path().is_independent(self._positions(elements))

    def _fast_path(self) -> Teams:
        if self._teams is None:
            rows = np.array([self._row_of[e] for e in self._elements], np.intp)
            self._teams = Teams(sp.csr_array(self._allowed)[rows])
        return self._teams

    def _order_by(self, labels: Labels) -> None:
        super()._order_by(labels)
        self._teams = None


class LinearMatroid(Matroid):
    """A set is independent if its vectors are linearly independent over the reals.

    The test is in floating point, so lengths do not matter, and directions that
    agree to about 15 digits count as the same.

    Parameters
    ----------
    vectors
        ``{element: vector}``, all of one length.

    Examples
    --------
    >>> LinearMatroid({"a": [1, 0], "b": [0, 1], "c": [1, 1]})
    <LinearMatroid of rank 2 on 3 elements>
    """

    def __init__(self, vectors: Mapping[Label, Iterable[float]]) -> None:
        given = mapping(vectors, "vectors", "{element: vector}")
        super().__init__(given)
        self._vectors: dict[Label, Vector] = {}
        for element, entries in given.items():
            what = f"The vector of {element!r}"
            entry = f"An entry of the vector of {element!r}"
            numbers = [finite_number(x, entry) for x in collection(entries, what)]
            vector = np.array(numbers)
            self._vectors[element] = vector / (np.abs(vector).max(initial=0) or 1)
            length = len(self._vectors[self._elements[0]])
            if len(vector) != length:
                raise ValueError(
                    f"{what} has {len(vector)} entries and that of "
                    f"{self._elements[0]!r} has {length}; give all the same length."
                )

    def _is_independent(self, elements: frozenset[Label]) -> bool:
        # Round-off depends on the order of the rows, so a set's own must not decide.
        in_order = sorted(elements, key=self._index.__getitem__)
        rows = np.array([self._vectors[element] for element in in_order])
        return int(np.linalg.matrix_rank(rows) if rows.size else 0) == len(elements)
