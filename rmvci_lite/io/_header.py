"""Tell the edges of a table from its header, titles and comments."""

from rmvci_lite.io._columns import find_ends
from rmvci_lite.io._numbers import is_number, is_numeric
from rmvci_lite.io._report import Report, quoted
from rmvci_lite.io._rows import MARKS, SPACE, Row
from rmvci_lite.io._weights import WEIGHT_NAMES

ADD_HEADER = "Name the columns in a header such as source, target, weight"
TOP = 100  # the rows among which a header is looked for


def split_header(
    rows: list[Row], lines: list[str], separator: str, report: Report
) -> tuple[Row | None, list[Row]]:
    """The header, if there is one, and the rows that are edges."""
    if header := named_header(rows[:TOP], separator):
        start = rows.index(header)
        # Files that were joined repeat their header.
        edges = [row for row in rows[start:] if row.cells != header.cells]
        edges = without_comments(edges, lines, report)
        titles = [row for row in rows[:start] if not row.cells[0].startswith(MARKS)]
        warn_of_titles([t for t in titles if edges and fits(t, edges[0])], report)
        return header, edges

    rows = without_comments(rows, lines, report)
    start = next((i for i, row in enumerate(rows) if row.width > 1), len(rows))
    if start == len(rows):
        return None, []
    titles, rows = rows[:start], rows[start:]
    refuse_matrix(rows, report)
    if header := commented_header(rows[0], lines, separator):
        return header, rows
    if starts_with_header(rows, separator, report):
        return rows[0], rows[1:]
    warn_of_titles(titles, report)
    return None, rows


def warn_of_titles(titles: list[Row], report: Report) -> None:
    """Say that rows were skipped which might have been meant as edges."""
    if titles:
        report.warn(
            f"{len(titles)} line(s) from {quoted(*titles[0].cells)} on were skipped "
            "as titles",
            "Start a title with '# ', and keep the edges below the header",
            titles[0].line,
        )


def named_header(rows: list[Row], separator: str) -> Row | None:
    """The row that best names the ends, or else the weight."""
    if separator == SPACE:  # "Flights from Oslo to Rome" splits into cells too
        widths = [row.width for row in rows]
        rows = [row for row in rows if widths.count(row.width) > 1] or rows

    # In a network of words, "from, to, 5" is an edge: its ends come up again.
    def is_edge(row: Row) -> bool:
        others = (other.cells[:2] for other in rows if other.cells != row.cells)
        again = any(cell in row.cells[:2] for ends in others for cell in ends)
        return again and row.width == 3 and is_number(row.cells[2])

    def gap(row: Row) -> int:
        return min(abs(i - j) for i, j in find_ends(row.cells))

    if named := [row for row in rows if find_ends(row.cells) and not is_edge(row)]:
        return min(named, key=gap)
    for row in rows:
        if row.width > 2 and any(map(is_number, row.cells)):
            return None  # the edges have begun
        if row.width > 2 and any(cell.casefold() in WEIGHT_NAMES for cell in row.cells):
            return row
    return None


def commented_header(first: Row, lines: list[str], separator: str) -> Row | None:
    """A comment such as ``# from to weight`` that fits the first edge."""
    for number in range(first.line - 1, max(first.line - TOP, 0), -1):
        comment = lines[number - 1].lstrip("#% \t")
        for cells in (comment.split(separator), comment.split()):
            row = Row(number, [cell.strip() for cell in cells])
            adjacent = any(abs(i - j) == 1 for i, j in find_ends(row.cells))
            if adjacent and first.width <= row.width <= len(first.cells):
                return row
    return None


def starts_with_header(rows: list[Row], separator: str, report: Report) -> bool:
    """Whether the first row is a header, though its names are unusual."""
    first, rest = rows[0], rows[1:]
    ends = first.cells[:2]
    if not rest or all(map(is_number, ends)):
        return False
    if any(cell in ends for row in rest for cell in row.cells[:2] if cell):
        return False  # a vertex comes up again, a column name does not

    columns = zip(*(row.cells for row in rest[:TOP]), strict=False)
    if not any(map(is_number, first.cells)) and any(map(is_numeric, columns)):
        return True
    # A weight marks an edge, unless the row could be the title "Road network 2024".
    if separator == SPACE or not any(map(is_number, first.cells[2:])):
        report.warn(
            f"{quoted(*ends)} were read as an edge, but occur nowhere else and may be "
            "a header or a title",
            ADD_HEADER,
            first.line,
        )
    return False


def without_comments(rows: list[Row], lines: list[str], report: Report) -> list[Row]:
    """Drop ``#note``, but keep an edge from a vertex such as ``#python``."""
    plain = [row for row in rows if not row.cells[0].startswith(MARKS)]
    if len(plain) == len(rows):
        return rows
    if not plain:
        return [row for row in rows if fits(row, rows[-1])]

    model = plain[len(plain) // 2]
    names = {cell for row in plain for cell in row.cells}
    names |= {cell for row in rows if fits(row, model) for cell in row.cells[1:]}
    kept: list[Row] = []
    doubts: dict[str, Row] = {}
    for row in rows:
        name = row.cells[0]
        in_quotes = lines[row.line - 1].lstrip().startswith('"') and row.width > 1
        if not name.startswith(MARKS) or name in names or in_quotes:
            kept.append(row)
        elif not fits(row, model):
            continue
        elif name[1:] in names:  # an edge that was commented out
            doubts.setdefault("a comment", row)
        else:
            doubts.setdefault("an edge", row)
            kept.append(row)
    for reading, row in doubts.items():
        report.warn(
            f"{quoted(row.cells[0])} could start an edge or a comment; this line and "
            f"any like it were read as {reading}",
            "Put a name in double quotes, or a space after a comment's mark",
            row.line,
        )
    return kept


def fits(row: Row, edge: Row) -> bool:
    """Whether a row has the length of an edge, and no text for its numbers."""
    if row.width < 2 or row.width > len(edge.cells) or len(row.cells) < edge.width:
        return False
    pairs = list(zip(row.cells, edge.cells, strict=False))
    numbers = pairs[2:] or pairs[1:]  # the ends may mix names and numbers
    return all(is_number(a) or not a for a, b in numbers if is_number(b))


def refuse_matrix(rows: list[Row], report: Report) -> None:
    if is_labelled_matrix(rows) or is_bare_matrix(rows):
        raise report.error(
            "this is an adjacency matrix, not an edge table",
            f"List one edge on each line. {ADD_HEADER}",
            rows[0].line,
        )


def is_labelled_matrix(rows: list[Row]) -> bool:
    """Whether most names across the top come again down the side, beside numbers."""
    top, rest = rows[0], rows[1:]
    if not 2 <= len(rest) <= top.width or is_number(top.cells[0]):
        return False
    across, down = set(top.cells), {row.cells[0] for row in rest}
    entries = [cell for row in rest for cell in row.cells[1:] if cell]
    return (
        len(rest[0].cells) > max(len(rest), 2)
        and 2 * len(across & down) > len(rest)
        and all(map(is_number, entries))
    )


def is_bare_matrix(rows: list[Row]) -> bool:
    """Whether the rows end in a square of numbers: all 0 or 1, or 0 on the diagonal."""
    n = rows[0].width
    if n < 3 or len(rows) not in (n, n + 1):
        return False
    square = [row.cells[:n] for row in rows[-n:]]
    if any(len(cells) < n for cells in square):
        return False
    entries = {cell for cells in square for cell in cells}
    zero_diagonal = not any(cells[i].strip("0.,e+") for i, cells in enumerate(square))
    return entries <= {"0", "1"} or (zero_diagonal and all(map(is_number, entries)))
