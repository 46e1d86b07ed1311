"""Cut the text of a table into rows of cells."""

import csv
import re
from collections.abc import Iterator
from itertools import chain, islice

from rmvci_lite.io._columns import find_ends
from rmvci_lite.io._limits import MAX_LINE_LENGTH, MAX_LINES
from rmvci_lite.io._listing import Report, Row
from rmvci_lite.io._weights import is_number

SPACE = " "  # as a separator: any run of spaces and tabs
COMMENT = re.compile(r"[#%]+(\s|$)")  # "#1 Dock" may be a name, "# Dock" is not
FILLER = re.compile(r"[\s,;]*|[-=\s,;]*(---|===)")  # an empty row or an underline


def split_lines(text: str, report: Report) -> list[str]:
    """Return the lines of a table that is within the limits."""
    if text.count("\n") > MAX_LINES:
        raise report.error(
            f"the file is over the limit of {MAX_LINES:,} lines",
            "Keep only the heavier edges",
        )
    lines = text.split("\n")
    longest = max(lines, key=len)
    if len(longest) > MAX_LINE_LENGTH:
        raise report.error(
            f"the line is over the limit of {MAX_LINE_LENGTH:,} characters",
            "Put each edge on a line of its own",
            lines.index(longest) + 1,
        )
    return lines


def find_separator(lines: list[str], report: Report) -> str:
    """Return the separator that reveals a header, or else splits most lines."""
    if declared := re.fullmatch(r'"?sep=([^"\w])"?', lines[0]):  # Excel's hint
        lines[0] = ""
        return declared[1]

    filled = (s for s in map(str.strip, lines) if s and not COMMENT.match(s))
    # What is in quotes, or is padding after a comma, separates nothing.
    sample = [re.sub(r"(?<=[,;])\t+", " ", line) for line in islice(filled, 200)]
    bare = [re.sub(r'"[^"]*"', "x", line) for line in sample]
    for separator in "\t;,|":
        if any(find_ends(line.split(separator)) for line in sample):
            return separator
    if sample and find_ends(sample[0].split()):
        return SPACE

    # "a b 1,5" is not the two names "a b 1" and "5".
    words = [line.split() for line in bare if not line.startswith(("#", "%"))]
    spaced = all(len(w) == 3 and is_number(w[2]) for w in words)
    for separator in "\t;,":
        widths = [len(line.strip(separator).split(separator)) for line in bare]
        if 2 * sum(width > 1 for width in widths) < len(widths):
            continue
        if not spaced or 3 in widths:
            return separator
        if separator == "\t":
            raise report.error(
                "the lines have two cells if tabs separate them, three if spaces do",
                "Use one separator throughout, or add the header source, target",
            )
    return SPACE


def read_rows(lines: list[str], separator: str, report: Report) -> Iterator[Row]:
    """Yield the rows that are neither empty nor plainly comments."""
    numbered = enumerate(lines, 1)
    for number, line in numbered:
        if FILLER.fullmatch(line) or COMMENT.match(line.lstrip()):
            continue
        try:
            cells = split(line, separator, (more for _, more in numbered))
        except csv.Error as error:
            if line.startswith(("#", "%")):
                continue
            raise report.error(
                f"a quote is unbalanced or the file is cut off ({error})",
                'Close the quote, and write a quote inside quotes as ""',
                number,
            ) from None
        if any(cells):
            yield Row(number, cells)


def split(line: str, separator: str, following: Iterator[str]) -> list[str]:
    """Split one row, which goes on in the following lines if a quote is open."""
    if separator == SPACE:
        line = re.sub(r"[ \t]+", " ", line) if "\t" in line or "  " in line else line
        line = line.strip()
    cells = [cell.strip() for cell in line.split(separator)]
    if '"' not in line:
        return cells
    if all(cell.count('"') % 2 == 0 or cell[0] != '"' for cell in cells):
        return [unquote(cell) for cell in cells]  # no quote spans a separator

    # The csv module allows no padding around quotes.
    s = re.escape(separator)
    padding = "[ ]*" if separator == "\t" else "[ \t]*"
    if separator != SPACE:
        line = re.sub(
            rf'(^|{s}){padding}("(?:[^"]|"")*"){padding}(?={s}|$)', r"\1\2", line
        )
    rows = (text + "\n" for text in chain([line], following))
    reader = csv.reader(rows, delimiter=separator, skipinitialspace=True, strict=True)
    return [cell.strip() for cell in next(reader)]


def unquote(cell: str) -> str:
    """Remove the quotes around a whole cell, but not those in ``"Big" Joe``."""
    if re.fullmatch(r'"(?:[^"]|"")*"', cell):
        return cell[1:-1].replace('""', '"').strip()
    return cell
