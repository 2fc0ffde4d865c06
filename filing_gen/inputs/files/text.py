"""Bytes as text, in whichever encoding a file was saved."""

import codecs
import io
import re
import unicodedata
from collections.abc import Iterator
from typing import BinaryIO

from filing_gen.figures import Source
from filing_gen.inputs.errors import InputError

PART_BYTES = 256 * 1024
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
    return "".join(text_parts(io.BytesIO(content), name))


def text_parts(stream: BinaryIO, name: str) -> Iterator[str]:
    """A file's text in parts that end where a line does, with every line ending as a newline."""
    unfinished: list[str] = []
    for part in _decoded(stream, _encoding(stream, name)):
        text = part.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n") if "\r" in part else part
        lines, newline, rest = text.rpartition("\n")
        if newline:
            yield "".join([*unfinished, lines, newline])
            unfinished.clear()
        unfinished.append(rest)
    if last := "".join(unfinished):
        yield last


def _decoded(stream: BinaryIO, encoding: str, errors: str = "strict") -> Iterator[str]:
    """The text, without the padding that old programs put at its end. No part ends within a line ending."""
    stream.seek(0)
    decoder, held = codecs.getincrementaldecoder(encoding)(errors), ""
    while part := stream.read(PART_BYTES):
        text = held + decoder.decode(part)
        whole = text.rstrip("\r\x00\x1a")
        held = text[len(whole) :]
        yield whole
    yield (held + decoder.decode(b"", final=True)).rstrip("\x00\x1a")


def _encoding(stream: BinaryIO, name: str) -> str:
    """The first of the likely encodings in which the whole file can be read."""
    stream.seek(0)
    for encoding in _likely_encodings(stream.read(200)):
        try:
            if not any("\x00" in part for part in _decoded(stream, encoding)):
                return encoding
        except UnicodeError:
            if encoding.startswith("utf-8"):
                _refuse_mostly_utf8(stream, name)
    raise InputError(
        "expected text saved as UTF-8, UTF-16 or Windows-1252", code="unknown-encoding", source=Source(name)
    )


def _refuse_mostly_utf8(stream: BinaryIO, name: str) -> None:
    """Read as Windows-1252, such a file would have all its other accents garbled."""
    accents, faults, line = 0, 0, 1
    for part in _decoded(stream, "utf-8", "replace"):
        if not faults:
            line += part.partition("\ufffd")[0].count("\n")
        accents += len(part) - len(part.encode("ascii", "ignore"))
        faults += part.count("\ufffd")
    if accents >= 2 * faults:
        raise InputError(
            "found a character that is not UTF-8, unlike the rest", code="unknown-encoding", source=Source(name, line)
        )


def _likely_encodings(start: bytes) -> tuple[str, ...]:
    """The encodings to try, in order, for a file that starts with these bytes."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return (encoding,)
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
