"""A page's prose as plain paragraphs, and its tables in the order that they are printed."""

import hashlib
import re
from collections.abc import Callable
from html import unescape

from markupsafe import Markup

from filing_gen.document import Outline, Page, Prose, Table

from .html.environment import Templates

_HIDDEN = re.compile(r"<(style|svg)\b.*?</\1>|<!--.*?-->", re.DOTALL)
_BREAK = re.compile(r"</?(?:p|h\d|li|dt|dd|tr|div|section|header|br)\b[^>]*>")
_FRACTION = re.compile(r'<span class="fraction"><span>(.*?)</span><span>(.*?)</span></span>', re.DOTALL)
_TAG = re.compile(r"<[^>]*>")


def read_page(outline: Outline, page: Page, templates: Templates) -> tuple[list[str], list[Table]]:
    """The paragraphs, with their references in words, and the tables."""
    paragraphs: list[str] = []
    tables: list[Table] = []

    def set_aside(table: Table) -> str:
        tables.append(table)
        return ""

    tools = {"topic": _topic, "table": set_aside, "has_page": outline.pages.__contains__}
    for block in page.blocks:
        if isinstance(block, Table):
            tables.append(block)
        elif isinstance(block, Prose):
            html = templates.render(block.template, **{**outline.shared, **block.context, **tools})
            paragraphs += map(outline.resolve, _paragraphs(str(html)))
    if attached := page.attachment:
        paragraphs += [f"Sheet {number}: {text}".strip() for number, text in enumerate(attached.texts, 1)]
        # So that a comparison also notices a change to a picture or a signature.
        paragraphs.append(f"Checksum of the attached file: {hashlib.sha256(attached.content).hexdigest()[:16]}")
    return paragraphs, tables


def _topic(heading: str, caller: Callable[[], str]) -> Markup:
    """A side heading runs into its first paragraph."""
    body = Markup(str(caller()).strip().removeprefix("<p>"))
    return Markup("<p>{}{} {}").format(heading, ":" * bool(body), body)


def _paragraphs(html: str) -> list[str]:
    html = _FRACTION.sub(r"(\1) ÷ (\2)", _HIDDEN.sub("", html)).replace("<sup>", "^").replace("</td>", " ")
    texts = (" ".join(unescape(_TAG.sub("", part)).split()) for part in _BREAK.split(html))
    return [text for text in texts if text]
