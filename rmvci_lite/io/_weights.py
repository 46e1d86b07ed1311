"""Choose the weight column and read its numbers, however they are written."""

import math
import re
from collections.abc import Sequence

from rmvci_lite.io._listing import Listing, Report, quoted

WEIGHT_NAMES = ("weight", "weights", "value")  # the first one present wins


def number_pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    """Match the numbers of one convention, such as 1,234.5 or 1 234.5 or 1.2e3."""
    grouped = rf"[1-9]\d?\d?(?:[{thousands}'’ \xa0\u202f]\d\d\d)+"
    whole, fraction = rf"(?:\d+|{grouped})", rf"[{decimal}]\d"
    return re.compile(
        rf"[+-]?(?:{whole}(?:{fraction}*)?|{fraction}+)(?:[eE][+-]?\d+)?", re.ASCII
    )


WITH_POINT = number_pattern(decimal=".", thousands=",").fullmatch
WITH_COMMA = number_pattern(decimal=",", thousands=".").fullmatch
# What float() needs, by decimal mark: a point, and nothing between the thousands.
PLAIN = {
    ".": str.maketrans("", "", ",'’ \xa0\u202f"),
    ",": str.maketrans(",", ".", ".'’ \xa0\u202f"),
}


def is_number(text: str) -> bool:
    """Tell whether the text is a number in either convention."""
    return bool(WITH_POINT(text) or WITH_COMMA(text))


def is_numeric(column: Sequence[str | None]) -> bool:
    """Tell whether most of the first filled cells are numbers."""
    cells = list(filter(None, column))[:100]
    return 2 * sum(map(is_number, cells)) > len(cells)


def read_weights(listing: Listing, weight: str | None, report: Report) -> list[float]:
    """Return the weight of each listed edge."""
    name = choose_column(listing, weight, report)
    if name is None:
        return [1.0] * len(listing.ends)

    column = listing.columns[name]
    first_line: dict[str | None, int] = {}
    for text, line in zip(column, listing.lines, strict=True):
        first_line.setdefault(text, line)
    if None in first_line:
        report.warn(
            f"{column.count(None):,} of the edges have no {name!r} and weigh 1",
            "Give every edge a weight if that is wrong",
            first_line[None],
        )

    texts = {text: line for text, line in first_line.items() if text is not None}
    plain = PLAIN[decimal_mark(texts, listing.semicolons, report)]
    value = {text: float(text.translate(plain)) for text in texts}
    for text, line in texts.items():
        if not 0 <= value[text] < math.inf:
            fault = "negative" if value[text] < 0 else "too large"
            raise report.error(
                f"the weight {quoted(text)} is {fault}",
                "A weight is the loss when its edge falls: from 0 to 1e308",
                line,
            )
    return [1.0 if text is None else value[text] for text in column]


def choose_column(listing: Listing, weight: str | None, report: Report) -> str | None:
    """Return the name of the column asked for, or of the usual one, or None."""
    if weight in listing.columns:
        return weight
    for wanted in WEIGHT_NAMES if weight is None else [weight.strip().casefold()]:
        found = [name for name in listing.columns if name.casefold() == wanted]
        if len(found) > 1:
            raise report.error(
                f"each of {quoted(*found)} could be the weight",
                "Choose one with weight=",
            )
        if found:
            return found[0]

    if weight is not None:
        raise report.error(
            f"the edges have no column {weight!r}",
            f"Choose weight= from {quoted(*listing.columns)}"
            if listing.columns
            else "Leave out weight=, or add that column",
        )
    numeric = [name for name, cells in listing.columns.items() if is_numeric(cells)]
    if numeric:
        report.warn(
            "there is no weight column, so every edge weighs 1, but there are "
            f"numbers in {quoted(*numeric)}",
            f"To use them, pass weight={numeric[0]!r}",
        )
    return None


def decimal_mark(texts: dict[str, int], semicolons: bool, report: Report) -> str:
    """Return the mark that fits all of ``texts``, a map from number to line.

    "1,234" fits both marks. One "2,5" or "2.5" in the same column settles it.
    """
    no_point = [text for text in texts if not WITH_POINT(text)]
    for text in no_point:
        if not WITH_COMMA(text):
            fault = f"{quoted(text)} is not a number" if text else "is empty"
            raise report.error(
                f"the weight {fault}",
                "Write a plain number such as 2.5, or remove the edge",
                texts[text],
            )
    no_comma = next((text for text in texts if not WITH_COMMA(text)), None)
    if no_point and no_comma:
        raise report.error(
            f"the weight {quoted(no_point[0])} has a decimal comma, but "
            f"{quoted(no_comma)} on line {texts[no_comma]} has a decimal point",
            "Use one decimal mark throughout",
            texts[no_point[0]],
        )
    if no_point or no_comma:
        return "," if no_point else "."

    for text, line in texts.items():
        if "," in text or (semicolons and "." in text):
            raise report.error(
                f"the weight {quoted(text)} has a decimal mark or a thousands mark, "
                "and no other weight settles which",
                f"Write {text.translate(PLAIN['.'])} or {text.translate(PLAIN[','])}, "
                "and end a decimal fraction with one more 0",
                line,
            )
    return "."
