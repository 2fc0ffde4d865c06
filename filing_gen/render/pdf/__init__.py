"""The circular as a PDF: each page rendered as a part of its own, then joined under running heads."""

import math
from collections.abc import Collection, Mapping
from itertools import accumulate

from filing_gen.document import Outline, Page

from ..html.environment import Templates
from ..html.pages import LINK_SCHEME, PageWriter
from ..html.table_lines import allows_lines
from .engine import Part
from .heads import RunningHeads
from .join import Bookmark, JoinedPdf
from .press import Press

__all__ = ["PdfJob", "Press", "write_pdf"]

CONTENTS = "contents"
_ENTRIES_A_SHEET = 46


def write_pdf(outline: Outline, templates: Templates, *, contents: bool = True) -> bytes:
    return PdfJob(outline, Press(templates), contents=contents).finish()


class PdfJob:
    """A PDF under way. Its parts are ordered at once, so the caller can do other work before `finish`.

    `only` keeps the pages with those keys, under the numbers that they have in the whole.
    """

    def __init__(
        self, outline: Outline, press: Press, *, contents: bool = True, only: Collection[str] | None = None
    ) -> None:
        self._outline, self._press, self._has_contents = outline, press, contents and only is None
        self._pages = {key: page for key, page in outline.pages.items() if only is None or key in only}
        lines = allows_lines(press.templates)
        # The longest first, so that no core is left with one at the end.
        self._orders = {
            page.key: press.order(PageWriter(outline, page, press.templates, lines).document(), balance=True)
            for page in sorted(self._pages.values(), key=lambda page: -sum(len(t.rows) for t in page.tables()))
        }

    def finish(self, subject: str = "") -> bytes:
        """`subject` ends the file's title."""
        outline = self._outline
        parts = {key: self._orders[key]() for key in self._pages}
        bookmarks = self._bookmarks()
        if self._has_contents:
            bookmarks.insert(len(outline.front), Bookmark("Contents", CONTENTS))
            parts, heads = self._with_contents(parts)
        else:
            heads = RunningHeads(outline, parts, self._press)
        identity = outline.identity
        title = f"{identity.state_name} {identity.line}, filing {identity.filing_id}" + f": {subject}" * bool(subject)
        with JoinedPdf(parts) as joined:
            joined.lay_over(*heads.layers())
            return joined.save(bookmarks, title, identity.filer)

    def _bookmarks(self) -> list[Bookmark]:
        def marks(pages: Collection[Page]) -> list[Bookmark]:
            return [Bookmark(self._outline.name(page), page.key) for page in pages if page.key in self._pages]

        sections = [Bookmark(s.name, inner[0].key, inner) for s in self._outline.sections if (inner := marks(s.pages))]
        return [*marks(self._outline.front), *sections, *marks(self._outline.back)]

    def _with_contents(self, parts: Mapping[str, Part]) -> tuple[dict[str, Part], RunningHeads]:
        """The contents push later pages down by their own length, so they are set again if that was misjudged."""
        outline, items = self._outline, list(parts.items())
        contents = Part(b"", (False,) * math.ceil((len(parts) + 2 * len(outline.sections)) / _ENTRIES_A_SHEET))
        while True:
            ordered = dict([*items[: len(outline.front)], (CONTENTS, contents), *items[len(outline.front) :]])
            starts = dict(
                zip(ordered, accumulate((len(p.landscape) for p in ordered.values()), initial=1), strict=False)
            )
            html = self._press.templates.render(
                "layout/contents.html", outline=outline, starts=starts, scheme=LINK_SCHEME
            )
            order = self._press.order(html, balance=True)
            heads = RunningHeads(outline, ordered, self._press)
            assumed, contents = contents, order()
            if contents.landscape == assumed.landscape:
                return {**ordered, CONTENTS: contents}, heads
