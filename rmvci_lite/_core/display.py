"""How results show: short, rounded, in a stable order, with labels kept as text."""

import html
import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import fields
from numbers import Real
from typing import Any

MOST_SHOWN = 12


def ordered(labels: Iterable[Any]) -> list[Any]:
    """Sort labels of any mix of types, in the same way in every run."""
    return sorted(labels, key=_sort_key)


def in_order(labels: Iterable[Any]) -> Iterable[Any]:
    """Labels as they were given. A set is sorted, as its order changes between runs."""
    return ordered(labels) if isinstance(labels, set | frozenset) else labels


def _sort_key(label: Any) -> tuple[int, Any]:
    if isinstance(label, str):
        return 1, label
    if isinstance(label, tuple):
        return 2, tuple(map(_sort_key, label))
    if isinstance(label, (int, Real)):  # naming int first saves a slow test
        return 0, label
    if isinstance(label, frozenset):
        return 3, sorted(map(_sort_key, label))
    return 4, repr(label)


def abridged(texts: Sequence[str], total: int | None = None) -> str:
    """The first few texts, and how many are left out of all, or of `total`."""
    shown, hidden = ", ".join(texts[:MOST_SHOWN]), (total or len(texts)) - MOST_SHOWN
    return f"{shown}, ... {hidden} more" if hidden > 0 else shown


def set_text(labels: Iterable[Hashable]) -> str:
    """Write a set as ``{a, b}``, sorted, and abridged after twelve members."""
    texts = [
        set_text(label) if isinstance(label, frozenset) else str(label)
        for label in ordered(labels)
    ]
    return "{" + abridged(texts) + "}"


def _escaped(text: str) -> str:
    # MathJax does not see a delimiter that has an element to itself.
    return re.sub(r"[$\\]", r"<span>\g<0></span>", html.escape(text))


def _cell_text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{round(cell, 3) + 0.0:.12g}"
    return set_text(cell) if isinstance(cell, set | frozenset) else str(cell)


class Table:
    """Rows under a header: HTML in a notebook, aligned text elsewhere.

    Floats are rounded to three decimals, sets are sorted, and text stays text.

    Parameters
    ----------
    header, rows
        The columns' names, and the rows, each with one cell for each column.

    Examples
    --------
    >>> Table(["attack", "payoff"], [({"b", "a"}, 41 / 3)])
    attack  payoff
    {a, b}  13.667
    """

    def __init__(self, header: Iterable[object], rows: Iterable[Iterable[object]]):
        self._rows = [[_cell_text(cell) for cell in row] for row in (header, *rows)]
        for row in self._rows:
            if len(row) != (width := len(self._rows[0])):
                raise ValueError(f"The row {row} needs {width} cells, like the header.")

    def __repr__(self) -> str:
        widths = [max(map(len, column)) for column in zip(*self._rows, strict=True)]
        lines = ("  ".join(map(str.ljust, row, widths)) for row in self._rows)
        return "\n".join(line.rstrip() for line in lines)

    def _repr_html_(self) -> str:
        def line(tag: str, row: list[str]) -> str:
            cells = "".join(f"<{tag}>{_escaped(cell)}</{tag}>" for cell in row)
            return f"<tr>{cells}</tr>"

        header, *body = self._rows
        return (
            f'<table class="rmvci-table"><thead>{line("th", header)}</thead>'
            f"<tbody>{''.join(line('td', row) for row in body)}</tbody></table>"
        )


class Record:
    """A parent for a dataclass of results. It shows the fields short and rounded."""

    def _cells(self: Any) -> dict[str, str]:
        names = [field.name for field in fields(self) if field.repr]
        return {name: _field_text(getattr(self, name)) for name in names}

    def __repr__(self) -> str:
        cells = ", ".join(map("=".join, self._cells().items()))
        return f"{type(self).__name__}({cells})"

    def _repr_html_(self) -> str:
        return Table(self._cells(), [self._cells().values()])._repr_html_()


def _field_text(value: Any) -> str:
    if isinstance(value, Mapping):  # a strategy
        return "<1 set>" if len(value) == 1 else f"<{len(value)} sets>"
    return f"{value:.6g}" if isinstance(value, Real) else _cell_text(value)


def likeliest(
    chances: Iterable[float], sets_at: Callable[[list[int]], Iterable[frozenset[Any]]]
) -> list[tuple[str, str]]:
    """The likeliest few sets and their chances. Round-off does not settle the order."""
    rounded = [float(f"{p:.4g}") for p in chances]
    shown = sorted(range(len(rounded)), key=lambda j: -rounded[j])[:MOST_SHOWN]
    texts = dict(zip(shown, map(set_text, sets_at(shown)), strict=True))
    shown.sort(key=lambda j: (-rounded[j], texts[j]))
    return [(texts[j], f"{rounded[j]:.4g}") for j in shown]
