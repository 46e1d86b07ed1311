"""A network, with who guards it and who attacks it."""

import warnings
from collections import defaultdict
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import Any

import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Ellipse
from matplotlib.path import Path
from matplotlib.transforms import Bbox, ScaledTranslation

from rmvci_lite._core.display import abridged, ordered
from rmvci_lite._core.types import Label, Vector
from rmvci_lite.figures._layout import Layout, Places, lay_out
from rmvci_lite.figures._names import choose_fonts, write_name
from rmvci_lite.figures._style import FOLLOWER, LEADER, NEUTRAL
from rmvci_lite.strategy import Strategy

_MOST_NAMED = 12
_CROWD = 100  # from this many vertices on, they are dots and the edges are thinner
_DASHES = (0, (2, 1))


def draw_network(
    ax: Axes,
    graph: nx.Graph,
    *,
    protected: Iterable[Label] | Strategy = (),
    attacked: Iterable[Label] = (),
    named: Iterable[Label] | None = None,
) -> None:
    """Draw a graph on its own map, or by a spring layout if it has none.

    Parameters
    ----------
    ax, graph
        Where to draw, and what. Heavier edges are wider.
    protected
        Vertices to fill in, or a `Strategy`, to fill each by its chance of a guard.
        The graph may be just a part of the strategy's network.
    attacked
        Vertices to mark with a diamond. Edges that are lost for sure are dashed.
    named
        Vertices to name. A graph of at most twelve shows every name, and every
        weight unless all are 1.

    Raises
    ------
    ValueError
        If `attacked` or `named` holds something that is not a vertex.

    Warns
    -----
    UserWarning
        If a set of protected vertices does, if no font has a name's letters, or if
        a large graph has no map, so that it is slow to draw.

    Notes
    -----
    A vertex has a place if it has the attribute ``pos``, or ``longitude`` and
    ``latitude`` (also ``lon``, ``lng`` or ``long``, and ``lat``), or ``x`` and ``y``.
    Any letter case will do, and the numbers may be text. The map is used if at least
    half of the vertices have a place. The others are drawn among their neighbours,
    or below the map if no path leads to it.

    Examples
    --------
    >>> from rmvci_lite.figures import figure
    >>> def draw_ring(ax):
    ...     draw_network(ax, nx.cycle_graph(5), protected=[0], attacked=[2])
    >>> figure(draw_ring, alt="A ring of five.")
    <Figure: A ring of five.>
    """
    is_small = len(graph) <= _MOST_NAMED
    attacked = ordered(attacked)
    named = list((graph if is_small else ()) if named is None else named)
    for argument, vertices in ("attacked", attacked), ("named", named):
        if complaint := _strangers(argument, vertices, graph):
            raise ValueError(complaint)
    if not isinstance(protected, Mapping):
        posts = frozenset(protected)
        # Only a warning, since the graph may be a part of the guarded network.
        if complaint := _strangers("protected", posts, graph):
            warnings.warn(complaint, stacklevel=2)
        protected = {posts: 1}
    protected = Strategy(protected)

    layout, size = lay_out(graph), 17.0 if is_small else 8.0
    place, q = layout.place, protected.marginals(graph)
    dot = size if len(graph) < _CROWD else 3
    has_lost_edges = _draw_edges(ax, graph, place, protected, set(attacked), dot)
    if is_small:
        _write_weights(ax, graph, place, dot)

    def mark(
        vertices: Iterable[Label], marker: Any, points: float, **style: Any
    ) -> None:
        x, y = np.reshape([place[v] for v in vertices], (-1, 2)).T
        ax.plot(x, y, ls="", marker=marker, ms=points, clip_on=False, **style)

    mark(attacked, "D", size * 1.25, mfc="white", mec=FOLLOWER, mew=1.8)
    mark(graph, "o", dot, mfc="white", mec=NEUTRAL)
    for v, chance in q.items():
        if chance > 1e-6:
            mark([v], _pie(chance), size, color=LEADER, mew=0, zorder=4)
    _frame(ax, layout, is_small)
    _legend(ax, q, has_attack=bool(attacked), has_lost_edges=has_lost_edges)

    fonts, stand_ins = choose_fonts(map(str, named))
    style = {"size": 10 if is_small else 8.5, "family": fonts}
    taken: list[Bbox] = []
    ax.apply_aspect()  # so that the names are measured where they will be drawn
    for v in named:
        rise = size * (1.05 if is_small else 1.2) * _freer_side(graph, place, v, axis=1)
        name = str(v).translate(stand_ins)
        taken.append(write_name(ax, name, place[v], rise, taken, **style))


def _strangers(argument: str, vertices: Iterable[Label], graph: nx.Graph) -> str | None:
    """A message that names the given vertices that the graph lacks, if any."""
    unknown = ordered({v for v in vertices if v not in graph})
    if not unknown:
        return None
    by_text = {str(v): v for v in graph}
    close = get_close_matches(str(unknown[0]), by_text, n=1)
    guess = f" Did you mean {by_text[close[0]]!r}?" if close else ""
    return (
        f"{argument}= holds {abridged([repr(v) for v in unknown])}, which the graph "
        f"does not have.{guess} Give a list of the graph's vertices only."
    )


def _frame(ax: Axes, layout: Layout, is_small: bool) -> None:
    """Leave room around the vertices, and keep a map in its true proportions."""
    if layout.aspect:
        ax.set_aspect(layout.aspect)
        # A map along one line would leave the axes no height, or no width.
        points = np.array(list(layout.place.values()))
        middle = (points.min(axis=0) + points.max(axis=0)) / 2
        reach = np.ptp(points, axis=0).max() / 8
        ax.update_datalim([middle - reach, middle + reach])
    ax.margins(0.17 if is_small else 0.06, 0.26 if is_small else 0.09)
    ax.autoscale_view()
    ax.set_axis_off()


def _freer_side(graph: nx.Graph, place: Places, v: Label, axis: int) -> int:
    """The direction along an axis, 1 or -1, in which the edges leave v more room."""
    steps = [place[u] - place[v] for u in nx.all_neighbors(graph, v) if u != v]
    slopes = [step[axis] / (np.linalg.norm(step) or 1) for step in steps]
    return 1 if max(slopes, default=0) <= -min(slopes, default=0) else -1


def _draw_edges(
    ax: Axes,
    graph: nx.Graph,
    place: Places,
    protected: Strategy,
    attacked: set[Label],
    dot: float,
) -> bool:
    """Draw the edges, and say whether any is lost on every night."""
    edges = list(graph.edges(data="weight", default=1))
    heaviest = max((w for *_, w in edges), default=0) or 1
    segments, widths, colors, styles = [], [], [], []
    has_lost_edges = False
    for u, v, w in edges:
        struck = attacked & {u, v}  # the edge survives only if these are all guarded
        is_lost = bool(struck) and protected.marginal(*struck) == 0
        has_lost_edges |= is_lost
        width = (0.6 + 2.9 * float(w / heaviest)) * (1 if len(graph) < _CROWD else 0.6)
        color, style = (FOLLOWER, _DASHES) if is_lost else ("#AAAAAA", "-")
        if u == v:
            side = _freer_side(graph, place, v, axis=0)
            _draw_loop(ax, place[v], side * dot, lw=width, ec=color, ls=style)
        else:
            segments.append(np.array([place[u], place[v]]))
            widths.append(width)
            colors.append(color)
            styles.append(style)
    lines = LineCollection(
        segments, linewidths=widths or 1, colors=colors, linestyles=styles or "-"
    )
    lines.set_zorder(1)
    ax.add_collection(lines)
    return has_lost_edges


def _draw_loop(ax: Axes, at: Vector, dot: float, **style: Any) -> None:
    """Draw a ring beside a vertex, to the left if `dot` is negative.

    The ring is measured in points, as the vertex is, so that it shows at any scale.
    """
    inches = max(abs(dot), 6) / 72
    shift = ScaledTranslation(at[0], at[1], ax.transData)  # type: ignore[arg-type]
    beside = ax.figure.dpi_scale_trans + shift
    centre = (np.sign(dot) * 0.75 * inches, 0)
    ring = Ellipse(centre, 1.5 * inches, 0.7 * inches, transform=beside, **style)
    ring.set(fill=False, clip_on=False, zorder=1)
    ax.add_artist(ring)


def _write_weights(ax: Axes, graph: nx.Graph, place: Places, dot: float) -> None:
    """Write each weight on its edge, unless all are 1. Parallel edges share a label."""
    edges = list(graph.edges(data="weight", default=1))
    if all(w == 1 for *_, w in edges):
        return
    texts = defaultdict(list)
    for u, v, w in edges:
        texts[tuple(ordered([u, v]))].append(_weight_text(float(w)))
    for (u, v), parts in texts.items():
        side = _freer_side(graph, place, v, axis=0) if u == v else 0
        x, y = (place[u] + place[v]) / 2
        ax.annotate(
            " + ".join(parts),
            (x, y),
            (side * 1.8 * dot, 0),
            textcoords="offset points",
            ha={-1: "right", 0: "center", 1: "left"}[side],
            va="center",
            bbox={"boxstyle": "round,pad=0.15", "fc": "white", "ec": "none"},
        )


def _weight_text(w: float) -> str:
    """Three digits, or a whole number such as 1,250 if that is short enough."""
    return f"{w:,.0f}" if 100 <= w < 1e9 else f"{w:.3g}"


def _pie(share: float) -> Path:
    angles = np.linspace(0, 2 * np.pi * share, 40)
    return Path(np.vstack([(0, 0), np.c_[np.sin(angles), np.cos(angles)], (0, 0)]))


def _legend(
    ax: Axes, q: Mapping[Label, float], has_attack: bool, has_lost_edges: bool
) -> None:
    keys: dict[str, Line2D] = {}
    if any(1e-6 < chance < 1 - 1e-6 for chance in q.values()):
        keys["chance of a guard"] = Line2D([], [], ls="", marker=_pie(0.7), c=LEADER)
    elif any(q.values()):
        keys["protected"] = Line2D([], [], ls="", marker="o", c=LEADER)
    if has_attack:
        keys["attacked"] = Line2D([], [], ls="", marker="D", mfc="white", c=FOLLOWER)
    if has_lost_edges:
        keys["sure loss"] = Line2D([], [], ls=_DASHES, c=FOLLOWER)
    if keys:
        is_narrow = ax.bbox.width / ax.figure.dpi < 3.2  # inches
        ax.legend(
            keys.values(),
            keys,
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            ncols=2 if is_narrow else 3,
            fontsize=8 if is_narrow else None,
            markerscale=1.4,
            columnspacing=0.8,
            handletextpad=0.4,
        )
