"""The edges as a file lists them, and how they merge into one edge for each pair."""

import math
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

import networkx as nx

from rmvci_lite.io._report import Report, quoted


@dataclass(frozen=True)
class Listing:
    """What every format is read into: edges not yet weighed, not yet merged.

    ``ends``, ``lines`` and each column have one item for each edge. A column yields
    the text as typed, or None where the edge lacks that attribute.
    """

    ends: Sequence[tuple[str, str]]
    lines: Sequence[int]
    columns: Mapping[str, Iterator[str | None]]  # lazy, since most are never read
    vertices: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    directed: bool = False
    semicolons: bool = False  # a sign of a country that writes 1.234 for 1234


def merge(listing: Listing, weights: list[float], report: Report) -> nx.Graph:
    """Count a mirrored edge once, and add the weights of any other repeats."""
    graph = nx.Graph()
    graph.add_nodes_from(listing.vertices.items())
    graph.add_nodes_from(dict.fromkeys(chain.from_iterable(listing.ends)))
    warn_of_lookalikes(graph, report)

    mirrored = is_mirrored(listing.ends, weights)
    repeated: dict[tuple[str, str], int] = {}
    for (u, v), w, line in zip(listing.ends, weights, listing.lines, strict=True):
        if mirrored and u > v:
            continue
        if graph.has_edge(u, v):
            repeated.setdefault((min(u, v), max(u, v)), line)
            w += graph[u][v]["weight"]
        if w == math.inf:
            raise report.error(
                f"the weight of {quoted(u, v)} is too large", "Use a larger unit", line
            )
        graph.add_edge(u, v, weight=w)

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
            "the network is directed and the game is not, so directions were dropped",
            "Save it as undirected if that is right",
        )
    return graph


def warn_of_lookalikes(names: Iterable[str], report: Report) -> None:
    """Point out two names that differ unseen, as by a hard space, or as 7 and 7.0."""
    seen: dict[str, str] = {}
    for name in names:
        look = unicodedata.normalize("NFKC", name).removesuffix(".0")
        if seen.setdefault(look, name) != name:
            report.warn(
                f"{seen[look]!a} and {name!a} look alike, but are two vertices",
                "Spell them the same if they are one",
            )
            return


def is_mirrored(ends: Sequence[tuple[str, str]], weights: list[float]) -> bool:
    """Whether every edge comes in both directions with equal weights."""
    if ends and ends[0][::-1] not in ends:  # settles most files without a count
        return False
    count = Counter(zip(ends, weights, strict=True))
    return all(count[(v, u), w] == n for ((u, v), w), n in count.items())
