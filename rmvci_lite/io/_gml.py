"""Read GML with networkx, after rewriting what it would refuse or misread."""

import re

import networkx as nx

from rmvci_lite.io._limits import MAX_DEPTH
from rmvci_lite.io._listing import Listing, Report
from rmvci_lite.io._records import EdgeRecord, list_records

TOKEN = re.compile(
    r"""
      (?P<string>  "[^"]*" )
    | (?P<comment> \#.* )
    | (?P<open>    (?:\b(?P<key>graph|edge)\s*)? \[ )
    | (?P<close>   \] )
    | (?P<flag>    \bdirected\s+1\b )
    | (?P<number>  (?<![\w.]) [-+.\d][^\s\[\]"\#]* )
    | (?P<newline> \n )
    """,
    re.VERBOSE,
)
LINE = "rmvci_line"  # the attribute that carries an edge's line through networkx


def read_gml(text: str, report: Report) -> Listing:
    """List the edges of a GML document."""
    lines, directed = rewrite(text, report)
    try:
        graph = nx.parse_gml(lines, label="id")
    # networkx lets the last three escape when a record has the wrong shape.
    except (nx.NetworkXError, AttributeError, IndexError, TypeError) as error:
        place = re.search(r" at \((\d+), \d+\)$", str(error))
        cause = str(error).removesuffix(place[0] if place else "").split("\n")[0]
        raise report.error(
            f"the GML is malformed or cut off ({cause[:200]})",
            "Export the network again",
            min(int(place[1]), len(lines)) if place else None,
        ) from None

    def as_text(attributes: dict[str, object]) -> dict[str, str]:
        return {key: str(value).strip() for key, value in attributes.items()}

    vertices = {str(v): as_text(data) for v, data in graph.nodes(data=True)}
    edges = [
        EdgeRecord(data.pop(LINE, 0), str(u), str(v), as_text(data))
        for u, v, data in graph.edges(data=True)
    ]
    for edge in edges:
        edge.attributes.pop("id", None)  # a number, but never a weight
    edges.sort(key=lambda edge: edge.line)
    return list_records(vertices, edges, directed, report)


def rewrite(text: str, report: Report) -> tuple[list[str], bool]:
    """Return the lines to give networkx, and whether the graph is directed."""
    line, depth, directed = 1, 0, False

    def replace(token: re.Match[str]) -> str:
        nonlocal line, depth, directed
        new, breaks = token[0], token[0].count("\n")
        match token.lastgroup:
            case "number":  # networkx reads 1e-05 as 1 and a key e, and 007 as 7
                new = f'"{new}"'
            case "string" if breaks:
                new = " ".join(new.split()) + "\n" * breaks
            case "comment":
                new = ""
            case "flag":
                directed |= depth == 1
            case "close":
                depth -= 1
            case "open":
                depth += 1
                if depth > MAX_DEPTH:
                    raise report.error(
                        f"brackets nest past the limit of {MAX_DEPTH} levels",
                        "Export the network again",
                        line,
                    )
                if token["key"] == "graph":  # keep every edge just as it is listed
                    new += " directed 1 multigraph 1 "
                elif token["key"] == "edge":
                    new += f" {LINE} {line} "
        line += breaks
        return new

    return TOKEN.sub(replace, text).split("\n"), directed
