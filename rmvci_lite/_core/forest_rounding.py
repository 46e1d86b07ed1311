"""Randomized pipage rounding on the fast path, where it needs no separation.

The point x is a flow on a forest. Take a path of fractional edges that cannot be made
longer. Its two ends are vertices i and j, and to push flow along it is an exchange
between x_i and x_j. We push until the flow on some edge is an integer.
"""

from collections import defaultdict
from collections.abc import Callable
from typing import TypeAlias

from rmvci_lite._core.types import TOLERANCE, Edge, Mask, Vector

# room[a][b] is how much more can flow from a to b before that flow is an integer.
_Room: TypeAlias = dict[int, dict[int, float]]


def rounded_on_forest(
    x: Vector, forest: list[Edge], goes_up: Callable[[float, float], bool]
) -> Mask:
    """A base. `goes_up` chooses an end, from the lengths of the moves up and down."""
    room: _Room = defaultdict(dict)
    for a, b, amount in forest:
        _keep_if_fractional(room, a, b, 1 - amount % 1)
    x = x.copy()
    for node in list(room):
        while room[node]:
            behind, ahead = _take_path(room, node), _take_path(room, node)
            path = [(b, a, 1 - left) for a, b, left in reversed(behind)] + ahead
            i, j, rooms = path[0][0], path[-1][1], [left for _, _, left in path]
            up, down = min(rooms), 1 - max(rooms)
            if max(i, j) < len(x):
                push = up if goes_up(up, down) else -down
                x[i] += push
                x[j] -= push
            else:  # only round-off can end a path at a limit, so we remove that error
                push = up if up < down else -down
            for a, b, left in path:
                _keep_if_fractional(room, a, b, left - push)
    return x > 0.5


def _take_path(room: _Room, node: int) -> list[Edge]:
    """Walk from the node as far as possible, and remove the edges on the way."""
    path = []
    while room[node]:
        neighbour, left = room[node].popitem()
        del room[neighbour][node]
        path.append((node, neighbour, left))
        node = neighbour
    return path


def _keep_if_fractional(room: _Room, a: int, b: int, left: float) -> None:
    if TOLERANCE < left < 1 - TOLERANCE:
        room[a][b], room[b][a] = left, 1 - left
