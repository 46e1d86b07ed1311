"""Tell from the names in a header which columns hold the two ends of an edge."""

import re
from collections.abc import Sequence

from rmvci_lite.io._limits import MAX_COLUMNS
from rmvci_lite.io._report import Report, quoted
from rmvci_lite.io._weights import WEIGHT_NAMES

PAIRS = (
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("source", "destination"),
    ("origin", "destination"),
    ("origin", "dest"),
    ("node1", "node2"),
    ("nodea", "nodeb"),
    ("vertex1", "vertex2"),
)
# As in "from_bus", "Source ID" and SNAP's "FromNodeId" and "SrcNId".
SUFFIX = re.compile(r"(?<=.)(node|vertex|bus|city|station)?(n?id|name)?$")


def find_ends(names: Sequence[str]) -> list[tuple[int, int]]:
    """Each pair of columns whose names say that they hold the ends.

    Plain "source" and "target" rule out the others, since "from" and "to" beside
    them are more likely dates.
    """
    plain = [re.sub(r"[\W_]", "", name.casefold()) for name in names[:MAX_COLUMNS]]
    if plain.count("source") == plain.count("target") == 1:
        return [(plain.index("source"), plain.index("target"))]

    columns: dict[str, list[int]] = {}
    for i, name in enumerate(plain):
        columns.setdefault(SUFFIX.sub("", name), []).append(i)
    return [
        (i, j)
        for source, target in PAIRS
        for i in columns.get(source, [])[:2]
        for j in columns.get(target, [])[:2]
    ]


def choose_ends(
    names: list[str], weight: str | None, line: int, report: Report
) -> tuple[int, int]:
    """The two columns that hold the ends, with a warning if it is a guess."""
    rename = "Name the columns of the two ends source and target"
    pairs = find_ends(names)
    if len(pairs) == 1:
        return pairs[0]

    weights = {*WEIGHT_NAMES, (weight or "").casefold(), ""}
    others = {i: name for i, name in enumerate(names) if name.casefold() not in weights}
    if not pairs and len(others) >= 2:
        i, j, *_ = others
        # Exactly two names that differ in their last letter: u and v, bus1 and bus2.
        if [k for k, name in others.items() if name[:-1] == others[i][:-1]] == [i, j]:
            return i, j
        if sum(map(bool, names)) <= 3:
            report.warn(
                f"the line was taken as a header, and {quoted(others[i], others[j])} "
                "as the two ends of an edge",
                rename,
                line,
            )
            return i, j
    raise report.error(
        f"it is unclear which two of {quoted(*names)} are the ends of an edge",
        rename,
        line,
    )
