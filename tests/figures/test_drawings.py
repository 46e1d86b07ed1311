import networkx as nx
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from rmvci_lite import LaminarMatroid, Strategy, UniformMatroid
from rmvci_lite.figures import draw_network, draw_polytope


@pytest.fixture
def ax():
    return FigureCanvasAgg(Figure()).figure.add_subplot()


def test_labels_show_as_typed(ax):
    labels = ["<b>", "$x", r"$\nonsense$", 7, ("a", 1)]
    draw_network(ax, nx.path_graph(labels), protected=["$x"], attacked=[7, "<b>"])
    ax.figure.canvas.draw()  # raises if a label is taken for mathematics
    assert [text.get_text() for text in ax.texts] == [*map(str, labels)]


def test_only_edges_that_are_lost_every_night_are_dashed(ax):
    coin = Strategy({frozenset("acd"): 0.5, frozenset("b"): 0.5})
    draw_network(ax, nx.path_graph("abcd"), protected=coin, attacked="abcd")
    is_dashed = [dashes is not None for _, dashes in ax.collections[0].get_linestyle()]
    assert is_dashed == [True, True, False]


@pytest.mark.parametrize(
    ("graph", "lines"),
    [
        (nx.Graph(), 0),
        (nx.empty_graph(3), 0),
        (nx.Graph([(1, 1), (1, 2, {"weight": 0})]), 1),
        (nx.MultiGraph([(1, 2), (1, 2)]), 2),
    ],
)
def test_odd_graphs_are_drawn(ax, graph, lines):
    draw_network(ax, graph)
    ax.figure.canvas.draw()
    assert len(ax.collections[0].get_segments()) == lines


def test_an_unknown_vertex_is_named(ax):
    with pytest.raises(ValueError, match="z"):
        draw_network(ax, nx.path_graph("ab"), attacked="z")


@pytest.mark.parametrize(
    ("matroid", "edges"),
    [
        (UniformMatroid("abc", 1), 6),  # a tetrahedron
        (UniformMatroid("abc", 3), 12),  # a cube
        (LaminarMatroid("abc", {frozenset("ab"): 1}), 9),  # a prism
    ],
)
def test_a_polytope_has_its_edges(ax, matroid, edges):
    place = draw_polytope(ax, matroid)
    assert sum(len(line.get_xdata()) == 2 for line in ax.lines) == edges
    assert np.allclose(place({"a": 0.5}), (place({}) + place({"a": 1})) / 2)


def test_a_polytope_needs_three_elements(ax):
    with pytest.raises(ValueError, match="three elements"):
        draw_polytope(ax, UniformMatroid("abcd", 2))
