"""From the bytes of a file to its text."""

import re

from rmvci_lite.io._code_page import decode_by_guess, readings
from rmvci_lite.io._report import EXPORT_AGAIN, FORMATS, Report

# UTF-32 comes first, because its mark can begin with that of UTF-16.
WIDE = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")


def read_text(data: bytes, report: Report) -> str:
    """The text of the file, with plain line feeds as line ends."""
    # Joined files keep their byte-order marks; DOS tools end a file with Ctrl-Z.
    text = unix_lines(decode(data, report)).replace("\ufeff", "").removesuffix("\x1a")
    if control := CONTROL.search(text):
        raise report.error(
            f"the character {control[0]!r} marks a binary or damaged file",
            f"{EXPORT_AGAIN}. {FORMATS}",
            text.count("\n", 0, control.start()) + 1,
        )
    if not text.strip():
        raise report.error("the file is empty", EXPORT_AGAIN)
    return text


def unix_lines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def decode(data: bytes, report: Report) -> str:
    """Decode as the caller or the file says, else as UTF-8, else by a guess."""
    given, mark = report.options.encoding, byte_order_mark(data)
    stated = given or mark or evident_encoding(data[:1000])
    try:
        text = data.decode(stated or "utf-8")
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(mark or "utf-8", "replace")
        line = unix_lines(before).count("\n") + 1
    except (LookupError, ValueError):
        mend = f"Name one that Python knows, as in {report.call(encoding='utf-8')}"
        raise report.error(f"{stated!r} is no known encoding", mend, 1) from None
    else:
        as_marked = data[:100].decode(mark or "utf-8", "ignore").lstrip("\ufeff")
        if given and mark and text.lstrip("\ufeff")[:1] != as_marked[:1]:
            cause = f"the file is marked as {mark}, not {given}"
            raise report.error(cause, f"Call {report.call(encoding=None)}", 1)
        return text

    if not (stated or mostly_utf8(data)):
        return decode_by_guess(data, line, report)
    mend = 'Retype this line. Save the file as UTF-8 (in a spreadsheet, "CSV UTF-8")'
    if given:
        mend = f"To let the reader find the encoding, call {report.call(encoding=None)}"
    elif not mark:
        page = next(iter(readings(data)))
        mend += f". If all of it is in {page}, call {report.call(encoding=page)}"
    raise report.error(
        f"the text is not valid {stated or 'utf-8'}, so the file is cut off, or all or "
        "part of it has another encoding",
        mend,
        line,
    )


def byte_order_mark(data: bytes) -> str | None:
    """The encoding whose mark the file starts with, if any."""
    names = ("utf-8", *WIDE)
    return next((n for n in names if data.startswith("\ufeff".encode(n))), None)


def evident_encoding(start: bytes) -> str | None:
    """The encoding that the start of a file without a mark gives away, if any."""
    if 8 * start.count(0) > len(start):  # too many zero bytes to be strays
        # Without a mark, the right width and byte order reveal the most ASCII.
        def legibility(encoding: str) -> int:
            text = start.decode(encoding, "ignore")
            return len(re.findall("[ -~]", text)) - text.count("\0")

        if legibility(wide := max(WIDE, key=legibility)) > 0:
            return wide
    declared = XML_ENCODING.match(start)
    # Some writers declare UTF-16 and then save UTF-8.
    if declared and not declared[1].lower().startswith(b"utf"):
        return declared[1].decode()
    return None


def mostly_utf8(data: bytes) -> bool:
    """Whether at least half of the non-ASCII characters are good UTF-8."""
    text = data.decode("utf-8", "replace")
    return len(text) - len(text.encode("ascii", "ignore")) >= 2 * text.count("\ufffd")
