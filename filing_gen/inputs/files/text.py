"""Bytes as text, in whichever encoding a file was saved."""

import codecs
import re
import unicodedata

from filing_gen.figures import Source
from filing_gen.inputs.errors import InputError

# UTF-32 comes first because its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_INVISIBLE = re.compile(
    "[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u200b-\u200f\u202a-\u202e\u2060\ufeff\ud800-\udfff\ufffe\uffff]"
)


def decode(content: bytes, name: str) -> str:
    """A file's text, with every line ending as a newline."""
    for encoding in encodings_of(content):
        try:
            text = content.decode(encoding).rstrip("\x00\x1a")
        except UnicodeDecodeError as error:
            if encoding.startswith("utf-8") and _is_mostly_utf8(content):
                line = content.count(b"\n", 0, error.start) + 1
                raise InputError(
                    "found a character that is not UTF-8, unlike the rest",
                    code="unknown-encoding",
                    source=Source(name, line),
                ) from None
            continue
        if "\x00" not in text:
            return re.sub(r"\r{0,2}\n|\r", "\n", text) if "\r" in text else text
    raise InputError(
        "expected text saved as UTF-8, UTF-16 or Windows-1252", code="unknown-encoding", source=Source(name)
    )


def _is_mostly_utf8(content: bytes) -> bool:
    """Read as Windows-1252, such a file would have all its other accents garbled."""
    text = content.decode("utf-8", "replace")
    return len(text) - len(text.encode("ascii", "ignore")) >= 2 * text.count("\ufffd")


def encodings_of(content: bytes) -> tuple[str, ...]:
    """The encodings to try, in order, for a file that starts with these bytes."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return (encoding,)
    start = content[:200]
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) * 2 > len(high_bytes):
            return (encoding,)
    return ("utf-8", "cp1252")


def tidy(text: str) -> str:
    """The text on one line, with single spaces and no control characters."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    if "[[" in text:
        # A word joiner, which does not show, keeps the user's [[text]] from being taken for a link to an exhibit.
        text = re.sub(r"\[(?=\[)", "[\u2060", text)
    return " ".join(text.split())
