"""The polytope of a matroid on three elements, in perspective."""

from collections.abc import Callable, Mapping
from itertools import combinations

import numpy as np
from matplotlib.axes import Axes
from scipy.spatial import ConvexHull

from rmvci_lite._core.display import set_text
from rmvci_lite._core.types import Label, Vector
from rmvci_lite.figures._style import LEADER, NEUTRAL
from rmvci_lite.matroids._base import Matroid, arrays_of_matroid

_ON_PAPER = np.array([[0.45, -0.55], [1.0, 0.2], [0.0, 1.0]])  # the three axes
_TOWARDS_READER = np.cross(*_ON_PAPER.T)


def draw_polytope(
    ax: Axes, matroid: Matroid
) -> Callable[[Mapping[Label, float]], Vector]:
    """Draw the polytope, and return the function that places a point in the picture.

    The matroid has three elements, each independent by itself.

    Examples
    --------
    >>> from rmvci_lite import UniformMatroid
    >>> from rmvci_lite.figures import figure
    >>> def draw_center(ax):
    ...     place = draw_polytope(ax, UniformMatroid("abc", 2))
    ...     ax.plot(*place({"a": 0.5, "b": 0.5, "c": 0.5}), "o")
    >>> figure(draw_center, alt="A cube with one corner cut off.")
    <Figure: A cube with one corner cut off.>
    """
    elements, on_arrays = arrays_of_matroid(matroid)
    if len(elements) != 3 or on_arrays.loops.any():
        raise ValueError(
            "Give a matroid on three elements, each independent by itself."
        )
    sets = matroid.independent_sets()
    corners = np.array([elements.mask(chosen) for chosen in sets], float)
    planes = np.unique(ConvexHull(corners).equations.round(9) + 0.0, axis=0)
    on_plane = np.abs(corners @ planes[:, :3].T + planes[:, 3]) < 1e-6
    is_visible = planes[:, :3] @ _TOWARDS_READER > 0

    flat = corners @ _ON_PAPER
    ax.fill(*flat[ConvexHull(flat).vertices].T, color=LEADER, alpha=0.1, lw=0)
    for i, j in combinations(range(len(sets)), 2):
        shared = on_plane[i] & on_plane[j]
        if shared.sum() >= 2:
            style = "-" if (shared & is_visible).any() else ":"
            ax.plot(*flat[[i, j]].T, style, color=NEUTRAL, lw=1.2)
    ax.plot(*flat.T, "o", color=NEUTRAL, ms=4)
    for chosen, (x, y) in zip(sets, flat, strict=True):
        ax.annotate(
            set_text(chosen),
            (x, y),
            (6 if x > 0.7 else -6, 0),
            textcoords="offset points",
            ha="left" if x > 0.7 else "right",
            va="center",
            size=9,
            bbox={"boxstyle": "round,pad=0.1", "fc": "white", "ec": "none"},
            parse_math=False,
        )
    ax.set(xlim=(-0.5, 2.2), ylim=(-0.7, 1.3), aspect="equal")
    ax.set_position((0.02, 0.02, 0.96, 0.86))
    ax.set_axis_off()
    return lambda point: np.array([point.get(e, 0) for e in elements]) @ _ON_PAPER
