"""Tell the edges of a table from its header, titles and comments."""

from collections.abc import Sequence

from rmvci_lite.io._columns import find_ends
from rmvci_lite.io._listing import Report, Row, quoted
from rmvci_lite.io._rows import SPACE
from rmvci_lite.io._weights import WEIGHT_NAMES, is_number, is_numeric

MARKS = ("#", "%")
ADD_HEADER = "Name the columns in a header such as source, target, weight"
TOP = 100  # the rows among which a header is looked for


def split_header(
    rows: list[Row], lines: list[str], separator: str, report: Report
) -> tuple[Row | None, list[Row]]:
    """Return the header, if there is one, and the rows that are edges."""
    header = named_header(rows[:TOP], separator)
    if header:
        titles = [row for row in rows[:TOP] if row.line < header.line]
        # Files that were joined repeat their header.
        rows = [row for row in rows[len(titles) :] if row.cells != header.cells]
        rows = without_comments(rows, lines, report)
        doubtful = [
            title
            for title in titles
            if rows and fits(title, rows[0]) and not title.cells[0].startswith(MARKS)
        ]
    else:
        rows = without_comments(rows, lines, report)
        start = next((i for i, row in enumerate(rows) if row.width > 1), len(rows))
        titles, rows = rows[:start], rows[start:]
        if not rows:
            return None, rows
        refuse_matrix(rows, report)
        header = commented_header(rows[0], lines, separator)
        if not header and starts_with_header(rows, report):
            header, rows = rows[0], rows[1:]
        doubtful = [] if header else titles

    if doubtful:
        report.warn(
            f"{len(doubtful)} line(s) from {quoted(lines[doubtful[0].line - 1])} on "
            "were skipped as titles",
            "Start a title with '# ', and keep the edges below the header",
            doubtful[0].line,
        )
    return header, rows


def named_header(rows: list[Row], separator: str) -> Row | None:
    """Return the row that best names the ends, or else the weight."""
    if separator == SPACE:  # "Flights from Oslo to Rome" splits into cells too
        widths = [row.width for row in rows]
        rows = [row for row in rows if widths.count(row.width) > 1] or rows

    def gap(row: Row) -> int:
        return min(abs(i - j) for i, j in find_ends(row.cells))

    if named := [row for row in rows if find_ends(row.cells)]:
        return min(named, key=gap)
    for row in rows:
        if any(map(is_number, row.cells)) and row.width > 2:
            return None  # the edges have begun
        if row.width > 2 and any(cell.casefold() in WEIGHT_NAMES for cell in row.cells):
            return row
    return None


def commented_header(first: Row, lines: list[str], separator: str) -> Row | None:
    """Return a comment such as ``# from to weight`` that fits the first edge."""
    for number in range(first.line - 1, max(first.line - TOP, 0), -1):
        comment = lines[number - 1].lstrip("#% \t")
        for cells in (comment.split(separator), comment.split()):
            row = Row(number, [cell.strip() for cell in cells])
            adjacent = any(abs(i - j) == 1 for i, j in find_ends(row.cells))
            if adjacent and first.width <= row.width <= len(first.cells):
                return row
    return None


def starts_with_header(rows: list[Row], report: Report) -> bool:
    """Tell whether the first row is a header, though its names are unusual."""
    first, rest = rows[0], rows[1:]
    ends = first.cells[:2]
    if not rest or all(map(is_number, ends)):
        return False
    if any(cell in ends for row in rest for cell in row.cells[:2] if cell):
        return False  # a vertex comes up again, a column name does not

    columns = zip(*(row.cells for row in rest[:TOP]), strict=False)
    if not any(map(is_number, first.cells)) and any(map(is_numeric, columns)):
        return True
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
        elif name[1:] in names or is_number(name[1:]):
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
    """Tell whether a row has the length of an edge, and no text for its numbers."""
    if row.width < 2 or row.width > len(edge.cells) or len(row.cells) < edge.width:
        return False
    pairs = list(zip(row.cells, edge.cells, strict=False))
    numbers = pairs[2:] or pairs[1:]  # the ends may mix names and numbers
    return all(is_number(a) or not a for a, b in numbers if is_number(b))


def refuse_matrix(rows: list[Row], report: Report) -> None:
    """Raise if the rows are an adjacency matrix, with or without labels."""
    top, rest = rows[0].cells[: rows[0].width], rows[1:]
    if len(rest) > len(top):
        return
    down = sorted(row.cells[0] for row in rest)
    labelled = down == sorted(top) or (
        len(top) > 2 and down == sorted(top[1:]) and not is_number(top[0])
    )
    numbers = all(not c or is_number(c) for row in rest for c in row.cells[1:])
    if (labelled and numbers and rest[0].width > 2) or is_bare_matrix(rows, len(top)):
        raise report.error(
            "this is an adjacency matrix, not an edge table",
            f"List one edge on each line. {ADD_HEADER}",
            rows[0].line,
        )


def is_bare_matrix(rows: Sequence[Row], n: int) -> bool:
    """Tell whether the last n rows are a square with a zero diagonal or all 0/1."""
    square = [row.cells[:n] for row in rows[-n:]]
    if n < 3 or len(square) < n or any(len(cells) < n for cells in square):
        return False
    entries = {cell for cells in square for cell in cells}
    zero_diagonal = not any(cells[i].strip("0.,e+") for i, cells in enumerate(square))
    return entries <= {"0", "1"} or (zero_diagonal and all(map(is_number, entries)))
