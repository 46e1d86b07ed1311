"""What `playground` hands to a notebook, and the data that it hands to the scripts."""

import base64
import io
import json
import re
import sys
from itertools import combinations, pairwise, product

import ipywidgets
import networkx as nx
import numpy as np
import pytest
from PIL import Image

import rmvci_lite as rl
from rmvci_lite.examples import running_example
from rmvci_lite.figures import playground
from rmvci_lite.figures._playgrounds import odds, pipage, ratio
from rmvci_lite.figures._widget import PREDRAW

NAMES = ["odds", "square", "pipage", "ratio"]
WIDGET = "application/vnd.jupyter.widget-view+json"


@pytest.fixture(autouse=True)
def outside_the_build(monkeypatch):
    monkeypatch.delenv(PREDRAW, raising=False)


def bundle_of(name):
    return playground(name)._repr_mimebundle_()[0]


@pytest.mark.parametrize("name", NAMES)
def test_a_notebook_gets_a_widget_and_the_build_gets_html(name, monkeypatch):
    live = bundle_of(name)
    monkeypatch.setenv(PREDRAW, "1")
    built = bundle_of(name)

    assert set(live) == {WIDGET, "image/png", "text/plain"}
    assert set(built) == {"text/html", "image/png", "text/plain"}
    assert re.fullmatch(r"<Playground: [^<>]+\.>", live["text/plain"])
    assert live["text/plain"] == built["text/plain"]
    assert live["image/png"] == built["image/png"]
    picture = Image.open(io.BytesIO(base64.b64decode(live["image/png"])))
    assert len(picture.getcolors()) > 10

    page = built["text/html"]
    assert page.startswith('<div class="rmvci-playground">')
    assert not re.search(r"^import ", page, re.MULTILINE)
    assert re.findall(r"https?://[^\"]+", page) == ["http://www.w3.org/2000/svg"]
    assert page.count("</script") == 2 and "<!--" not in page
    [stored] = re.findall(r'data-playground="\w+">(.*?)</script>', page)
    assert json.loads(stored)


def test_html_stands_in_where_anywidget_is_missing(monkeypatch):
    monkeypatch.setitem(sys.modules, "anywidget", None)
    assert set(bundle_of("odds")) == {"text/html", "image/png", "text/plain"}


def test_html_stands_in_under_an_old_ipywidgets(monkeypatch):
    monkeypatch.setattr(ipywidgets, "__version__", "7.7.1")
    assert set(bundle_of("odds")) == {"text/html", "image/png", "text/plain"}


@pytest.mark.parametrize("name", ["Odds", "", 1, ["odds"]])
def test_an_unknown_name_is_answered_with_the_known_ones(name):
    with pytest.raises(ValueError, match="'odds', 'square', 'pipage', 'ratio'"):
        playground(name)


def test_whole_nights_reach_the_optimum_exactly():
    data = odds.data()
    assert sum(data["answer"]) == data["nights"]
    total_loss = max(np.array(data["answer"]) @ np.array(data["losses"]))
    assert 3 * total_loss == 41 * data["nights"]


def is_forest(stations):
    edges = [pipage.SECOND_GRAPH[v] for v in stations]
    return not edges or nx.is_forest(nx.Graph(edges))


@pytest.mark.parametrize(
    ("kind", "is_independent"),
    [("Uniform", lambda stations: len(stations) <= 3), ("Graphic", is_forest)],
)
def test_the_listed_limits_describe_the_whole_polytope(kind, is_independent):
    case, names = pipage.data()["cases"][kind], list(running_example())
    subsets = [U for size in range(7) for U in combinations(range(6), size)]
    independent = [U for U in subsets if is_independent([names[v] for v in U])]
    rank = {U: max(len(set(U) & set(S)) for S in independent) for U in subsets}

    def is_inside(x):
        return all(sum(x[v] for v in U) <= 10 * rank[U] for U in subsets)

    for x in product([0, 4, 7, 10], repeat=6):
        obeys_the_list = all(
            sum(x[v] for v in limit["members"]) <= 10 * limit["rank"]
            for limit in case["limits"]
        )
        assert obeys_the_list == is_inside(x)

    points = [case["start"], *(move["x"] for move in case["answer"])]
    assert all(is_inside(x) and sum(x) == 30 for x in points)
    assert set(points[-1]) == {0, 10}
    for (before, after), move in zip(pairwise(points), case["answer"], strict=True):
        assert [v for v in range(6) if before[v] != after[v]] == move["pair"]


def test_the_answer_fools_the_packages_own_algorithm():
    graph = nx.empty_graph(7)
    for edge in ratio.data()["answer"]:
        graph.add_edge(*edge["ends"], weight=edge["weight"])
    game = rl.Game(graph, leader=3, follower=7)
    loss = game.expected_payoff(rl.solve(game).strategy, graph)
    assert loss / game.payoff_matrix().losses.min() == pytest.approx(1.95)
