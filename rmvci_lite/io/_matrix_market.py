"""Read a Matrix Market file, whose entry (i, j) weighs the edge between i and j.

SciPy reads the header. The entries are read as a table, because ``mmread`` takes
"1,5" for 1 without a word, and cannot name the line of a negative weight.
"""

import re
from io import BytesIO

from scipy.io import mminfo

from rmvci_lite.io._limits import MAX_LINES, MAX_VERTICES
from rmvci_lite.io._listing import Listing, Report, Row, quoted
from rmvci_lite.io._rows import split_lines

AGAIN = "Export or download the matrix again"
ZERO = re.compile(r"[+-]?0+(?:[.,]0*)?(?:[eE][+-]?\d+)?")


def read_matrix_market(text: str, report: Report) -> Listing:
    """List the entries of a square matrix as edges between "1", "2", ..."""
    lines = split_lines(text, report)
    banner = next(Row(i, s.split()) for i, s in enumerate(lines, 1) if s.strip())
    rows = [
        Row(number, cells)
        for number, cells in enumerate(map(str.split, lines), 1)
        if cells and not cells[0].startswith("%")
    ]
    size, rows = rows[0] if rows else Row(banner.line, []), rows[1:]
    n, count, dense, weighted, symmetric = read_header(banner, size, report)

    if len(rows) != count:
        raise report.error(
            f"{count:,} entries are declared but {len(rows):,} follow, so the file is "
            "cut off or was edited",
            f"{AGAIN}, or correct this line",
            size.line,
        )
    width = 1 if dense else 3 if weighted else 2
    for row in rows:
        if len(row.cells) != width:
            raise report.error(
                f"an entry has {width} number(s), not {len(row.cells)}", AGAIN, row.line
            )

    if dense:  # listed column by column, and a zero is no edge
        places = ((i, j) for j in range(n) for i in range(j if symmetric else 0, n))
        rows = [
            Row(row.line, [str(i + 1), str(j + 1), *row.cells])
            for (i, j), row in zip(places, rows, strict=True)
            if not ZERO.fullmatch(row.cells[0])
        ]
    vertices = dict.fromkeys(str(i) for i in range(1, n + 1))
    ends = [(row.cells[0].lstrip("0"), row.cells[1].lstrip("0")) for row in rows]
    for (u, v), row in zip(ends, rows, strict=True):
        if u not in vertices or v not in vertices:
            raise report.error(
                f"the entry {quoted(*row.cells[:2])} is outside the matrix",
                f"Number the vertices from 1 to {n}",
                row.line,
            )
    return Listing(
        ends=ends,
        lines=[row.line for row in rows],
        columns={"weight": [row.cells[2] for row in rows]} if weighted else {},
        vertices=vertices,
        directed=not symmetric,
    )


def read_header(
    banner: Row, size: Row, report: Report
) -> tuple[int, int, bool, bool, bool]:
    """Return the order, the number of entries, and: dense? weighted? symmetric?"""
    # Some collections start the banner with one % instead of two.
    kind, numbers = " ".join(banner.cells[1:]).lower(), " ".join(size.cells)
    header = f"%%MatrixMarket {kind}\n{numbers}\n"
    try:
        n, m, count, layout, field, symmetry = mminfo(BytesIO(header.encode()))
    except (ValueError, OverflowError):
        raise report.error(
            f"the header {quoted(kind, numbers)} "
            "is malformed, cut off or too large",
            "Write, say, 'matrix coordinate real general' and then '9 9 20'",
            size.line,
        ) from None

    dense, symmetric = layout == "array", symmetry == "symmetric"
    if dense:
        count = n * (n + 1) // 2 if symmetric else n * n
    if max(n, m) > MAX_VERTICES or count > MAX_LINES:
        raise report.error(
            f"the size is over the limit of {MAX_VERTICES:,} vertices or "
            f"{MAX_LINES:,} entries",
            "Correct this line, or keep a part of the network",
            size.line,
        )
    if n != m or n == 0:
        raise report.error(
            f"a matrix of {n} by {m} has no one set of vertices for rows and columns",
            "Save a square adjacency matrix, or an edge table",
            size.line,
        )
    if field == "complex" or not (symmetric or symmetry == "general"):
        raise report.error(
            f"the entries of a {field} {symmetry} matrix are no weights",
            "Save their absolute values as a real matrix",
            banner.line,
        )
    return n, count, dense, dense or field != "pattern", symmetric
