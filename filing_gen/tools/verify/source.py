"""A published circular's text, page by page."""

import logging
import re
from collections.abc import Collection
from pathlib import Path

from filing_gen.figures import Source
from filing_gen.inputs import InputError

_PAGE_MARK = re.compile(r"^=== page (\d+)\b.*===[ \t]*$", re.MULTILINE)
_PDF_MARK = b"%PDF-"
_UTF_16_MARKS = (b"\xff\xfe", b"\xfe\xff")
# A scan may carry a stamp or a page number as text.
_LEAST_CHARACTERS = 20


def read_source(path: Path, pages: Collection[int] | None = None) -> dict[int, str]:
    """The text of each page, by its number. A PDF's page that is only a picture comes back empty."""
    try:
        with path.open("rb") as file:
            is_pdf = _PDF_MARK in file.read(1024)
        read = _read_pdf(path, pages) if is_pdf else _read_text(path, pages)
    except OSError as error:
        raise InputError(
            f"cannot be read: {error.strerror}", code="unreadable-file", source=Source(str(path))
        ) from None
    if not read:
        raise InputError(
            f"{path.name} has none of the pages that were asked for.", code="unknown-page", about=Source(path.name)
        )
    if is_pdf and not any(read.values()):
        raise InputError(
            f"{path.name} has no text: it appears to be a scan. Run it through text recognition (OCR) first, "
            "or use the circular as it was published.",
            code="scanned-file",
            about=Source(path.name),
        )
    return read


def _read_pdf(path: Path, pages: Collection[int] | None) -> dict[int, str]:
    import pdfplumber
    from pdfplumber.utils.exceptions import MalformedPDFException, PdfminerException

    # It reports every oddity of a PDF's fonts and colors, none of which affects the text.
    logging.getLogger("pdfminer").setLevel(logging.ERROR)
    read = {}
    try:
        with pdfplumber.open(path, pages=None if pages is None else list(pages)) as pdf:
            for page in pdf.pages:
                text = page.extract_text(x_tolerance_ratio=0.15)
                read[page.page_number] = "" if page.images and len(text) < _LEAST_CHARACTERS else text.strip()
                page.close()
    except (MalformedPDFException, PdfminerException):
        raise InputError(
            f"{path.name} cannot be read as a PDF: it is damaged, or needs a password.",
            code="unreadable-file",
            about=Source(path.name),
        ) from None
    return read


def _read_text(path: Path, pages: Collection[int] | None) -> dict[int, str]:
    """A text file's pages, which end at form feeds or start at lines such as `=== page 35 ===`."""
    content = path.read_bytes()
    try:
        text = content.decode("utf-16" if content.startswith(_UTF_16_MARKS) else "utf-8-sig")
    except UnicodeError:
        text = content.decode("cp1252", errors="replace")
    if "\0" in text or path.suffix.lower() == ".pdf":
        raise InputError(
            f"{path.name} is neither a PDF nor text. Save the circular as one of those.",
            code="unreadable-file",
            about=Source(path.name),
        )
    _, *marked = _PAGE_MARK.split(text.replace("\r\n", "\n"))
    if marked:
        numbered = [(int(number), page) for number, page in zip(marked[::2], marked[1::2], strict=True)]
    else:
        numbered = list(enumerate(text.rstrip("\f\n").split("\f"), 1))
    read: dict[int, str] = {}
    for number, page in numbered:
        if pages is None or number in pages:
            read[number] = read.get(number, "") + page.removeprefix("\n")
    return read
