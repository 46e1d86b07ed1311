"""Read an edge table: CSV, TSV or whitespace."""

import re
from operator import itemgetter

from rmvci_lite.io._columns import choose_ends
from rmvci_lite.io._header import ADD_HEADER, TOP, split_header
from rmvci_lite.io._listing import Listing
from rmvci_lite.io._report import EXPORT_AGAIN, FORMATS, Report, quoted
from rmvci_lite.io._rows import Row, find_separator, read_rows, split_lines
from rmvci_lite.io._weights import WEIGHT_NAMES

EXCEL_HINT = re.compile(r'"?sep=([\t;,|])"?')
KONECT = re.compile(r"^% *(sym|asym|bip)\b")
DECLARED_EDGES = re.compile(
    r"^# Nodes: \d+\s+Edges: (\d{1,18})\b"  # SNAP
    r"|^% a?sym.*\n% (\d{1,18}) \d+ \d+",  # KONECT
    re.MULTILINE,
)


def read_table(text: str, weight: str | None, report: Report) -> Listing:
    """List the edges of a table."""
    konect = KONECT.match(text.lstrip())
    if konect and konect[1] == "bip":
        raise report.error(
            "this KONECT network is bipartite: its columns number different vertices",
            "Give each column a prefix, as in 'u1 v1', and delete this line",
            text.count("\n", 0, text.index("%")) + 1,
        )
    lines = split_lines(text, report)
    if hint := EXCEL_HINT.fullmatch(lines[0]):
        lines[0] = ""
    separator = hint[1] if hint else find_separator(lines, report)
    rows = list(read_rows(lines, separator, report))
    header, rows = split_header(rows, lines, separator, report)
    if not rows:
        raise report.error(
            "no line holds an edge, so the file is cut off or in another format",
            f"Put the two ends of one edge on each line. {FORMATS}",
        )

    if header:
        model = header
        names = given_names(header, weight, report)
        source, target = choose_ends(names, weight, header.line, report)
    else:
        alike = (row for row in rows[:TOP] if len(row.cells) == len(rows[0].cells))
        model = max(alike, key=lambda row: row.width)  # the first may lack its weight
        names = implied_names(model, bool(konect), report)
        source, target = 0, 1
    check_widths(rows, model, report)
    check_count(text, rows, report)

    cells = [row.cells for row in rows]
    columns = {
        name: map(itemgetter(i), cells)
        for i, name in enumerate(names)
        if name and i not in (source, target)
    }
    gephi_directed = "Type" in columns and cells[0][names.index("Type")] == "Directed"
    return Listing(
        ends=read_ends(rows, source, target, report),
        lines=[row.line for row in rows],
        columns=columns,
        directed=gephi_directed or bool(konect and konect[1] == "asym"),
        semicolons=separator == ";",
    )


def given_names(header: Row, weight: str | None, report: Report) -> list[str]:
    """The names in a header, unless two of them claim the weight."""
    names = header.cells[: header.width]
    folded = [name.casefold() for name in names]
    for wanted in WEIGHT_NAMES if weight is None else [weight.casefold()]:
        if wanted and folded.count(wanted) > 1:
            raise report.error(
                f"two columns are named {wanted!r}", "Rename one", header.line
            )
    return names


def implied_names(model: Row, konect: bool, report: Report) -> list[str]:
    """Name the columns of a table that has no header."""
    if model.width > (4 if konect else 3):
        raise report.error(
            f"{model.width} cells and no header: this is a title, an adjacency matrix "
            "or a table whose weight column is unclear",
            f"List one edge on each line. {ADD_HEADER}",
            model.line,
        )
    if re.fullmatch(r"[-=<>|:→]+", model.cells[1]):
        raise report.error(
            f"{quoted(model.cells[1])} stands between the ends",
            "Separate them by a comma, a tab or spaces alone",
            model.line,
        )
    return ["source", "target", "weight", "time"][: model.width]


def check_widths(rows: list[Row], model: Row, report: Report) -> None:
    """Raise at a row with a cell too few or too many: its cells may have shifted."""
    width = model.width
    for row in rows:
        if len(row.cells) < width:
            raise report.error(
                f"{len(row.cells)} cell(s) where line {model.line} has {width}, so a "
                "cell is missing or the file is cut off",
                "Complete the row, and start any title or note with '# '",
                row.line,
            )
        if any(row.cells[width:]):
            raise report.error(
                f"{row.width} cells where line {model.line} has {width}",
                "Put double quotes around a name or number that holds the separator, "
                "and start any title or note with '# '",
                row.line,
            )


def check_count(text: str, rows: list[Row], report: Report) -> None:
    """Raise if a SNAP or KONECT comment promises more edges than there are."""
    declared = DECLARED_EDGES.search(text[:10_000])
    if declared and len(rows) < (count := int(declared[1] or declared[2])):
        raise report.error(
            f"the file is cut off after {len(rows):,} of {count:,} declared edges",
            f"{EXPORT_AGAIN}, or delete the comment that counts the edges",
            rows[-1].line,
        )


def read_ends(
    rows: list[Row], source: int, target: int, report: Report
) -> list[tuple[str, str]]:
    """The two names in each row."""
    ends = [(row.cells[source], row.cells[target]) for row in rows]
    for (u, v), row in zip(ends, rows, strict=True):
        if not (u and v):
            raise report.error(
                "an end of the edge is empty", "Fill it in or delete the row", row.line
            )
        if "\n" in u or "\n" in v:
            raise report.error(
                "a name runs over several lines, so a quote may be unbalanced",
                "Close the quote, and keep each name on one line",
                row.line,
            )
    return ends
