"""Turn the vertex and edge records of GraphML or GML into a listing."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from rmvci_lite.io._limits import MAX_ATTRIBUTES
from rmvci_lite.io._listing import Listing, Report, quoted

Attributes = dict[str, str]


class EdgeRecord(NamedTuple):
    """An edge between two vertex ids, and the line that it starts on."""

    line: int
    source: str
    target: str
    attributes: Attributes


def list_records(
    vertices: Mapping[str, Attributes],
    edges: Sequence[EdgeRecord],
    directed: bool,
    report: Report,
) -> Listing:
    """List the edges by the names of their ends, one column an attribute."""
    if not vertices:
        raise report.error("the graph has no vertices", "Export the network again")
    names = distinct_names(vertices)
    for line, source, target, _ in edges:
        if source not in names or target not in names:
            raise report.error(
                f"an end of the edge {quoted(source, target)} is the id of no vertex",
                "Correct the id, or declare that vertex",
                line,
            )
    keys = dict.fromkeys(key for edge in edges for key in edge.attributes)
    if len(keys) > MAX_ATTRIBUTES:
        raise report.error(
            f"the edges are over the limit of {MAX_ATTRIBUTES} attribute names",
            "Export only the weight",
        )
    return Listing(
        ends=[(names[edge.source], names[edge.target]) for edge in edges],
        lines=[edge.line for edge in edges],
        columns={key: [edge.attributes.get(key) for edge in edges] for key in keys},
        vertices=names.values(),
        directed=directed,
    )


def distinct_names(vertices: Mapping[str, Attributes]) -> dict[str, str]:
    """Map each id to its label, or to "label (id)" where the label is shared."""
    names = {}
    for key, attributes in vertices.items():
        folded = {name.casefold(): text for name, text in attributes.items()}
        names[key] = folded.get("label") or folded.get("name") or key

    count = Counter(names.values())
    taken = set(count)
    for key, name in names.items():
        if count[name] > 1:
            while name in taken:  # "Dock (2)" may be a label in its own right
                name = f"{name} ({key})"
            taken.add(name)
            names[key] = name
    return names
