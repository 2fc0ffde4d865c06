"""The circular as a PDF: each page rendered as a part of its own, then joined under running heads."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import accumulate

from filing_gen.document import Outline, Page

from ..html.environment import Templates
from ..html.pages import LINK_SCHEME, PageWriter
from .engine import Part, Style, render_part
from .join import Bookmark, join_parts

CONTENTS = "contents"


@dataclass(frozen=True)
class Sheet:
    """What one sheet of paper says in its head and foot."""

    landscape: bool
    section: str
    label: str
    position: int
    of: int


def write_pdf(outline: Outline, templates: Templates, *, contents: bool = True) -> bytes:
    style = Style(str(templates.render("layout/style.css")), templates.folders)
    parts = {
        key: render_part(PageWriter(outline, page, templates).document(), style) for key, page in outline.pages.items()
    }
    bookmarks = _bookmarks(outline)
    if contents:
        bookmarks.insert(len(outline.front), Bookmark("Contents", CONTENTS))
        parts = _with_contents(outline, parts, templates, style)
    identity = outline.identity
    heads = templates.render("layout/running_heads.html", identity=identity, sheets=_sheets(outline, parts))
    title = f"{identity.state_name} {identity.line}, filing {identity.filing_id}"
    return join_parts(parts, render_part(heads, style), bookmarks, title, identity.filer)


def _bookmarks(outline: Outline) -> list[Bookmark]:
    def mark(page: Page) -> Bookmark:
        return Bookmark(outline.name(page), page.key)

    sections = [Bookmark(s.name, s.pages[0].key, [mark(page) for page in s.pages]) for s in outline.sections]
    return [*map(mark, outline.front), *sections, *map(mark, outline.back)]


def _with_contents(outline: Outline, parts: Mapping[str, Part], templates: Templates, style: Style) -> dict[str, Part]:
    """The contents push later pages down by their own length, so they are set again if that was misjudged."""
    items = list(parts.items())
    contents = Part(b"", (False,))
    while True:
        ordered = dict([*items[: len(outline.front)], (CONTENTS, contents), *items[len(outline.front) :]])
        starts = dict(zip(ordered, accumulate((len(p.landscape) for p in ordered.values()), initial=1), strict=False))
        html = templates.render("layout/contents.html", outline=outline, starts=starts, scheme=LINK_SCHEME)
        assumed, contents = contents, render_part(html, style)
        if len(contents.landscape) == len(assumed.landscape):
            return {**ordered, CONTENTS: contents}


def _sheets(outline: Outline, parts: Mapping[str, Part]) -> list[Sheet]:
    sections = {page.key: section.name for section in outline.sections for page in section.pages}
    sheets = []
    for key, part in parts.items():
        title = outline.pages[key].title if key in outline.pages else "Contents"
        label = f"Exhibit {outline.numbers[key]}" if key in outline.numbers else title
        for position, landscape in enumerate(part.landscape, 1):
            sheets.append(Sheet(landscape, sections.get(key, ""), label, position, len(part.landscape)))
    return sheets
