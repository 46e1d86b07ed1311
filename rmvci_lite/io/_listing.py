"""What every format is read into, and how it reports trouble on the way."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple


class Row(NamedTuple):
    """The trimmed cells of a row, and the line that it starts on."""

    line: int
    cells: list[str]

    @property
    def width(self) -> int:
        """The number of cells, not counting empty ones at the end."""
        return max((i for i, cell in enumerate(self.cells, 1) if cell), default=0)


@dataclass(frozen=True)
class Listing:
    """The edges as a file lists them: not yet weighed, not yet merged.

    ``ends``, ``lines`` and each column hold one item for each edge. A column
    holds the text as typed, or None where the edge lacks that attribute.
    """

    ends: Sequence[tuple[str, str]]
    lines: Sequence[int]
    columns: Mapping[str, Sequence[str | None]]
    vertices: Iterable[str] = ()  # those declared, which may have no edge
    directed: bool = False
    semicolons: bool = False  # a sign of a country that writes 1.234 for 1234


@dataclass(frozen=True)
class Report:
    """The errors and warnings about one file, each with a cause and a mend."""

    path: str
    warnings: list[str] = field(default_factory=list)

    def error(self, cause: str, mend: str, line: int | None = None) -> ValueError:
        """Return the error to raise."""
        return ValueError(self._message(cause, mend, line))

    def warn(self, cause: str, mend: str, line: int | None = None) -> None:
        """Keep a warning, to be issued if the whole file proves readable."""
        self.warnings.append(self._message(cause, mend, line))

    def _message(self, cause: str, mend: str, line: int | None) -> str:
        place = self.path if line is None else f"{self.path}, line {line}"
        return f"{place}: {cause}. {mend}."


def quoted(*texts: str) -> str:
    """Quote pieces of a file for a message, cut short if long or many."""
    shown = [repr(text if len(text) <= 40 else text[:40] + "…") for text in texts[:12]]
    return ", ".join(shown + ["…"] * (len(texts) > 12))
