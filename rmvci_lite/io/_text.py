"""From the bytes of a file to its text."""

import re

from rmvci_lite.io._code_page import decode_by_guess
from rmvci_lite.io._limits import MAX_BYTES
from rmvci_lite.io._report import AS_UTF8, EXPORT_AGAIN, FORMATS, Report

PACKED = {
    b"PK\x03\x04": "a workbook or a zip archive",
    b"\xd0\xcf\x11\xe0": "an Excel workbook",
    b"\x1f\x8b": "a gzip archive",
    b"BZh91AY": "a bzip2 archive",
    b"\xfd7zXZ": "an xz archive",
}
# UTF-32 comes first, because its mark can begin with that of UTF-16.
WIDE = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")


def read_text(report: Report) -> str:
    """The text of the file, with plain line feeds as line ends."""
    with open(report.path, "rb") as file:
        data = file.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise report.error(
            f"the file is over the limit of {MAX_BYTES:,} bytes",
            "Keep only the ends and the weight of each edge",
        )
    for signature, kind in PACKED.items():
        if data.startswith(signature):
            raise report.error(
                f"this is {kind}", f"Save a sheet as CSV; unpack an archive. {FORMATS}"
            )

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
    """Decode as the file says, else as UTF-8, else by a guess with a warning."""
    marked = marked_encoding(data[:1000])
    try:
        return data.decode(marked or "utf-8")
    except LookupError:
        raise report.error(f"{marked!r} is no known encoding", AS_UTF8, 1) from None
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(marked or "utf-8", "replace")
        line = unix_lines(before).count("\n") + 1

    if marked or mostly_utf8(data):
        raise report.error(
            f"the text is not valid {marked or 'utf-8'}, so the file is cut off or "
            "mixes encodings",
            f"Retype this line. {AS_UTF8}",
            line,
        )
    return decode_by_guess(data, line, report)


def marked_encoding(start: bytes) -> str | None:
    """The encoding that the start of a file gives away, if any."""
    for encoding in ("utf-8", *WIDE):
        if start.startswith("\ufeff".encode(encoding)):
            return encoding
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
