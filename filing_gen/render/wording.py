"""A page's prose as plain paragraphs, and its tables in the order that they are printed."""

import hashlib
import re
from html import unescape

from filing_gen.document import Chart, Outline, Page, Table

from .prose.environment import Templates
from .prose.pages import PreparedBlock, prepare_page
from .prose.passages import Part, Passage, PlacedTable, Topic

_HIDDEN = re.compile(r"<(style|svg)\b.*?</\1>|<!--.*?-->", re.DOTALL)
_BREAK = re.compile(r"</?(?:p|h\d|li|dt|dd|tr|div|section|header|br)\b[^>]*>")
_FRACTION = re.compile(r'<span class="fraction"><span>(.*?)</span><span>(.*?)</span></span>', re.DOTALL)
_TAG = re.compile(r"<[^>]*>")


def read_page(outline: Outline, page: Page, templates: Templates) -> tuple[list[str], list[Table]]:
    """A page's paragraphs, with their references in words, and its tables."""
    paragraphs: list[str] = []
    tables: list[Table] = []
    for block in prepare_page(outline, page, templates).blocks:
        paragraphs += map(outline.resolve, _paragraphs(_html(block, tables)))
    if attached := page.attachment:
        paragraphs += [f"Sheet {number}: {text}".strip() for number, text in enumerate(attached.texts, 1)]
        # So that a comparison also notices a change to a picture or a signature.
        paragraphs.append(f"Checksum of the attached file: {hashlib.sha256(attached.content).hexdigest()[:16]}")
    return paragraphs, tables


def _html(part: PreparedBlock | Part, tables: list[Table]) -> str:
    """The part's words as HTML, without its tables, which are added to `tables`."""
    match part:
        case str():
            return part
        case Passage():
            return "".join(_html(within, tables) for within in part.parts())
        case Topic():
            # A side heading runs into its first paragraph.
            body = "".join(_html(within, tables) for within in part.parts).strip().removeprefix("<p>")
            return f"<p>{part.heading}: {body}" if body else f"<p>{part.heading} "
        case PlacedTable():
            tables.append(part.table)
            return ""
        case Chart():
            return ""


def _paragraphs(html: str) -> list[str]:
    html = _FRACTION.sub(r"(\1) ÷ (\2)", _HIDDEN.sub("", html)).replace("<sup>", "^").replace("</td>", " ")
    texts = (" ".join(unescape(_TAG.sub("", part)).split()) for part in _BREAK.split(html))
    return [text for text in texts if text]
