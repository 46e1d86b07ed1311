"""Cut the text of a table into rows of cells."""

import csv
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

from rmvci_lite.io._columns import find_ends
from rmvci_lite.io._numbers import is_number
from rmvci_lite.io._report import Report

MAX_LINES = 10_000_000
MAX_LINE_LENGTH = 100_000
SPACE = " "  # as a separator: any run of spaces and tabs
TOP = 100  # the rows from which the shape of a table is judged
MARKS = ("#", "%")
# An empty row, an underline or a comment. "#1 Dock" may be a name, "# Dock" is not.
SKIPPED = re.compile(r"[\s,;]*$|\s*(---|===)[-=\s,;]*$|\s*[#%]+(\s|[\s,;]*$)")


class Row(NamedTuple):
    """The line that a row starts on, and its trimmed cells."""

    line: int
    cells: list[str]

    @property
    def width(self) -> int:
        """The number of cells, not counting empty ones at the end."""
        return next((i for i in range(len(self.cells), 0, -1) if self.cells[i - 1]), 0)


def split_lines(text: str, report: Report) -> list[str]:
    """The lines of a table that is within the limits."""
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
    """The separator that reveals a header, or else the one that splits most lines."""
    filled = (line.strip() for line in lines if not SKIPPED.match(line))
    # A tab after a comma is padding.
    sample = [re.sub(r"(?<=[,;])\t+", " ", line) for line in islice(filled, 200)]
    for ends in report.options.ends, None:
        for separator in "\t;,|":
            if any(find_ends(line.split(separator), ends) for line in sample):
                return separator
        if sample and find_ends(sample[0].split(), ends):
            return SPACE

    unmarked = [line for line in sample if not line.startswith(MARKS)] or sample
    bare = [re.sub(r'"[^"]*"', "x", line) for line in unmarked]
    splits = {s: sum(s in line.strip(s) for line in bare) for s in "\t;,"}
    separator = max(splits, key=splits.__getitem__)
    if not bare or 2 * splits[separator] < len(bare):
        return SPACE
    if not all(map(is_spaced_edge, bare)):
        return separator
    if separator == "\t" and all(line.count("\t") == 1 for line in bare):
        raise report.error(
            "the lines have two cells if tabs separate them, three if spaces do",
            "Use tabs alone. If the spaces are part of the names, add the header "
            "source and target, with a tab between",
        )
    return "\t" if all(line.count("\t") == 2 for line in bare) else SPACE


def is_spaced_edge(line: str) -> bool:
    """Whether a line is like "a b 1,5", and unlike "Bus 1,Bus 5"."""
    edge = re.fullmatch(r"[^\s,;]+\s+[^\s,;]+\s+(\S+)", line)
    return bool(edge and is_number(edge[1]))


def read_rows(lines: list[str], separator: str, report: Report) -> Iterator[Row]:
    """The rows that are neither empty nor plainly comments."""
    numbered = enumerate(lines, 1)
    following = (line for _, line in numbered)
    for number, line in numbered:
        if SKIPPED.match(line):
            continue
        if '"' not in line:
            cells = line.split(None if separator == SPACE else separator)
        else:
            marked = line.startswith(MARKS)  # a comment's quote need never close
            try:
                cells = split_quoted(line, separator, () if marked else following)
            except csv.Error:
                if marked:
                    continue
                raise report.error(
                    "a quote is unbalanced, or the file is cut off",
                    'Close the quote, and write a quote inside quotes as ""',
                    number,
                ) from None
        cells = list(map(str.strip, cells))
        if any(cells):
            yield Row(number, cells)


def split_quoted(line: str, separator: str, following: Iterable[str]) -> list[str]:
    """Split a row that has quotes. An open one goes on in the following lines."""
    parse = partial(csv.reader, delimiter=separator, skipinitialspace=True, strict=True)
    if separator == SPACE:
        line = line.replace("\t", " ").strip()
    elif separator != "\t" and "\t" in line:  # the csv module skips only spaces
        line = re.sub(rf'(^|[{separator}])\s+"', r'\1"', line)
    for spelling in line, line.replace('\\"', '""'):  # R writes an inner quote as \"
        with suppress(csv.Error):
            return next(parse([spelling]))

    # The csv module also refuses text after a closing quote: padding, or "Big" Joe.
    def requote(cell: re.Match[str]) -> str:
        if not cell[2].strip() or separator in cell[1]:
            return cell[1] + cell[2].strip()
        return '"' + cell[0].replace('"', '""') + '"'

    opens_with_quote = rf'(?<![^{separator}]) *+("(?:[^"]|"")*+")([^{separator}]*)'
    line = re.sub(opens_with_quote, requote, line)
    return next(parse(text + "\n" for text in chain([line], following)))
