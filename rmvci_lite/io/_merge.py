"""Merge the listed edges into an undirected graph with one edge for each pair."""

import math
from collections import Counter
from itertools import chain

import networkx as nx

from rmvci_lite.io._listing import Listing, Report, quoted

Edge = tuple[str, str, float]


def merge(listing: Listing, weights: list[float], report: Report) -> nx.Graph:
    """Count a mirrored edge once, and add the weights of any other repeats."""
    edges = [(u, v, w) for (u, v), w in zip(listing.ends, weights, strict=True)]
    mirrored = is_mirrored(edges)

    graph = nx.Graph()
    graph.add_nodes_from(listing.vertices)
    graph.add_nodes_from(dict.fromkeys(chain.from_iterable(listing.ends)))
    repeated: dict[tuple[str, str], int] = {}
    for (u, v, weight), line in zip(edges, listing.lines, strict=True):
        if mirrored and u > v:
            continue
        if graph.has_edge(u, v):
            repeated.setdefault((min(u, v), max(u, v)), line)
            weight += graph[u][v]["weight"]
            if weight == math.inf:
                raise report.error(
                    f"the weights of {quoted(u, v)} add up to more than 1e308",
                    "Use a larger unit",
                    line,
                )
        graph.add_edge(u, v, weight=weight)

    if repeated:
        pair, line = next(iter(repeated.items()))
        count = "1 pair is" if len(repeated) == 1 else f"{len(repeated):,} pairs are"
        report.warn(
            f"{count} listed more than once, first {quoted(*pair)}; the weights of "
            "repeats and of opposite directions were added",
            "List each pair once if that is wrong",
            line,
        )
    elif listing.directed and not mirrored:
        report.warn(
            "the network is directed, and its directions were dropped",
            "The game has no use for them; save it as undirected to say you agree",
        )
    return graph


def is_mirrored(edges: list[Edge]) -> bool:
    """Tell whether every edge comes in both directions with equal weights."""
    count = Counter(edges)
    return all(count[v, u, weight] == n for (u, v, weight), n in count.items())
