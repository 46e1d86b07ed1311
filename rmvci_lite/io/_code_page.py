"""Guess the Windows code page of a file that is not Unicode."""

import re

from charset_normalizer import CharsetMatch, from_bytes

from rmvci_lite.io._report import AS_UTF8, FORMATS, Report, quoted

# In the order that breaks ties.
CODE_PAGES = (
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256"),
    *("cp1257", "cp874", "cp932", "cp949", "gbk", "cp950"),
)
# What comes before a letter and is neither ASCII nor common punctuation.
BEFORE_LETTER = re.compile(r"[^ -~‘’“”–—°\xa0](?=[^\W\d])")


def decode_by_guess(data: bytes, line: int, report: Report) -> str:
    """Decode with the likeliest code page, and show some words to check it by."""
    sample = accented_words(data)
    matches = from_bytes(sample, cp_isolation=list(CODE_PAGES), threshold=1.0)
    for *_, page in sorted(map(rank, matches)):
        try:
            text = data.decode(page)
        except UnicodeDecodeError:
            continue
        report.warn(
            f"the file is not UTF-8, so its code page was guessed as {page}, which "
            f"gives {quoted(*sample.decode(page, 'replace').split()[:3])}",
            f"Check the spelling. {AS_UTF8}",
            line,
        )
        return text
    raise report.error(
        "the file is neither UTF-8 nor in a Windows code page",
        f"{AS_UTF8}. {FORMATS}",
        line,
    )


def accented_words(data: bytes) -> bytes:
    """The few words that tell code pages apart, which all the rest would drown."""
    lines = b" ".join(line for line in data.splitlines() if not line.isascii())
    words = re.split(rb'[\s,;"<>]+', lines[:100_000])
    if len(lines) > 100_000:
        words.pop()  # it may end in half a character
    return b" ".join(dict.fromkeys(word for word in words if not word.isascii()))


def rank(match: CharsetMatch) -> tuple[float, int, int, str]:
    """Rank a reading by its mess, then by symbols in words, as in "Wroc³aw"."""
    symbols = sum(not c.isalpha() for c in BEFORE_LETTER.findall(str(match)))
    page = next(page for page in CODE_PAGES if page in match.could_be_from_charset)
    return match.chaos, symbols, CODE_PAGES.index(page), page
