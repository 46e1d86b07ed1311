"""Read a network file: bytes to text, text to listed edges, edges to a graph."""

import gc
import os
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import networkx as nx

from rmvci_lite.io._gml import read_gml
from rmvci_lite.io._graphml import read_graphml
from rmvci_lite.io._listing import Listing, merge
from rmvci_lite.io._matrix_market import read_matrix_market
from rmvci_lite.io._report import FORMATS, Report
from rmvci_lite.io._table import read_table
from rmvci_lite.io._text import read_text
from rmvci_lite.io._weights import read_weights

MATRIX_MARKET = re.compile(r"%+MatrixMarket\b", re.IGNORECASE)
MATRIX_SIZE = re.compile(r"(%.*\n)*(\d+) \2 \d+\n")
# Not any tag, since a table may begin with a vertex named "<b>".
XML = re.compile(r"<(\?xml|!|(\w+:)?(graphml|gexf|graph|html|table|svg)[\s>])", re.I)
GML = re.compile(r"^[^#,;\n]*\bgraph\s*\[\s*(\w+\s|[#\]]|\w*\Z)", re.MULTILINE)
# Formats whose lines could pass for a table.
OTHER_FORMATS = {
    "JSON": r'\A(\{\s*["}]|\[\s*[\[{"\]])',
    "Pajek": r"^\*(vertices|network)\s",
    "DOT": r"^(strict\s+)?(di)?graph\b[^\n,;{]*\n?\{",
    "UCINET DL": r"\Adl\s+n\w?\s*=",
    "DIMACS": r"^p (edge|col|sp|max|min) \d+ \d+$",
    "GDF": r"\Anodedef>",
    "RTF": r"\A\{\\rtf",
    "PDF": r"\A%PDF-",
    "a Git LFS pointer": r"\Aversion https://git-lfs",
}


def read_network(
    path: str | os.PathLike[str], *, weight: str | None = None
) -> nx.Graph:
    r"""Read an edge table, a GraphML, a GML or a Matrix Market file.

    The content decides the format, whatever the suffix. A file that lists every
    edge in both directions with equal weights means each edge once. Otherwise
    the weights of a repeated pair add.

    Parameters
    ----------
    path
        The file.
    weight
        The column or edge attribute that holds the weights. By default it is
        ``weight`` or ``value`` in any letter case, or the third column of a
        table with no header. Without one, every edge weighs 1.

    Returns
    -------
    networkx.Graph
        The vertices are strings, as typed, with any attributes that GraphML or GML
        gives them. Each edge has a float ``weight``.

    Raises
    ------
    ValueError
        If the file is wrong, ambiguous, in another format or over a limit.
    OSError
        If the file cannot be opened.

    Warns
    -----
    UserWarning
        If repeats were added, directions dropped, numeric columns left unused,
        or something was guessed, such as a code page.

    Notes
    -----
    The page "Files: networks in, rosters out" of the book has the full rules.

    Examples
    --------
    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> rows = ["From;To;Load", "Köln;Bonn;2,5", "Bonn;007;4"]
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "roads.csv")
    ...     _ = path.write_text("\n".join(rows), encoding="utf-8")
    ...     graph = read_network(path, weight="Load")
    >>> list(graph.edges(data="weight"))
    [('Köln', 'Bonn', 2.5), ('Bonn', '007', 4.0)]
    """
    if not isinstance(weight, str | None):
        raise TypeError(f"weight= is {weight!r}; give the name of a column.")
    report = Report(os.path.expanduser(path))
    with collector_paused():
        listing = list_edges(read_text(report), weight, report)
        graph = merge(listing, read_weights(listing, weight, report), report)
    for message in report.warnings:
        warnings.warn(message, stacklevel=2)
    return graph


def list_edges(text: str, weight: str | None, report: Report) -> Listing:
    """Recognise the format by the start of the text, and read it."""
    start = text.lstrip()[:20_000]
    if MATRIX_MARKET.match(start):
        return read_matrix_market(text, report)
    if XML.match(start):
        return read_graphml(text, report)
    if GML.search(start):
        return read_gml(text, report)
    for name, pattern in OTHER_FORMATS.items():
        if re.search(pattern, start, re.IGNORECASE | re.MULTILINE):
            raise report.error(f"this is {name}, which is not read", FORMATS)
    if report.path.lower().endswith(".mtx") and MATRIX_SIZE.match(start):
        raise report.error(
            "the size of a matrix comes with no banner, and would pass for an edge",
            "Start the file with '%%MatrixMarket matrix coordinate real general'",
            1,
        )
    return read_table(text, weight, report)


@contextmanager
def collector_paused() -> Iterator[None]:
    """Keep Python from searching a million new rows for cycles, again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
