"""The circular as a PDF: each page rendered as a part of its own, then joined under running heads."""

import math
from collections.abc import Collection, Mapping
from functools import partial

from filing_gen.document import Outline, Page
from filing_gen.render.prose.environment import Templates

from ..html.pages import LINK_SCHEME, PageWriter
from ..html.table_lines import row_setting
from .attachments import attach
from .engine import Part
from .heads import RunningHeads
from .join import Binding, Bookmark, join
from .part_maker import Press
from .sheets import first_sheets, impose

__all__ = ["PdfJob", "Press", "write_pdf"]

CONTENTS = "contents"
_ENTRIES_A_SHEET = 46


def write_pdf(outline: Outline, templates: Templates, *, contents: bool = True) -> bytes:
    """The whole outline, in this process and without the cache."""
    return PdfJob(outline, Press(templates), contents=contents).finish()


class PdfJob:
    """A PDF under way. Its parts are ordered at once, so the caller can do other work before `finish`.

    `only` keeps the pages with those keys, under the numbers that they have in the whole. `subject` ends the
    file's title.
    """

    def __init__(
        self,
        outline: Outline,
        press: Press,
        *,
        contents: bool = True,
        only: Collection[str] | None = None,
        subject: str = "",
    ) -> None:
        self._subject = subject
        self._outline, self._press, self._has_contents = outline, press, contents and only is None
        self._pages = {key: page for key, page in outline.pages.items() if only is None or key in only}
        rows = row_setting(press.templates)
        # The longest first, so that no core is left with one at the end.
        self._orders = {
            page.key: press.order(PageWriter(outline, page, press.templates, rows).document(), balance=True)
            for page in sorted(self._pages.values(), key=lambda page: -sum(len(t.rows) for t in page.tables()))
        }

    def finish(self) -> bytes:
        """Waits for the parts, and joins them."""
        outline, subject = self._outline, self._subject
        parts = {key: self._orders[key]() for key in self._pages}
        for key, page in self._pages.items():
            if page.attachment:
                parts[key] = attach(parts[key], page.attachment.content)
        bookmarks = self._bookmarks()
        if self._has_contents:
            bookmarks.insert(len(outline.front), Bookmark("Contents", CONTENTS))
            parts, heads = self._with_contents(parts)
        else:
            heads = RunningHeads(outline, parts, impose(outline, parts), self._press)
        identity = outline.identity
        title = f"{identity.state_name} {identity.line}, filing {identity.filing_id}"
        if subject:
            title += f": {subject}"
        properties = {"/Title": title, "/Author": identity.filer, "/Creator": "filing-gen"}
        if identity.fingerprint:
            # Every viewer shows the keywords, and few show a property of our own.
            properties |= {"/Keywords": f"Fingerprint {identity.fingerprint}", "/Fingerprint": identity.fingerprint}
        frames, labels = heads.layers()
        papers = impose(outline, parts)
        binding = Binding(
            parts=parts, papers=papers, frames=frames, labels=labels, bookmarks=bookmarks, properties=properties
        )
        return self._press.run(partial(join, binding))

    def _bookmarks(self) -> list[Bookmark]:
        def marks(pages: Collection[Page]) -> list[Bookmark]:
            return [Bookmark(self._outline.name(page), page.key) for page in pages if page.key in self._pages]

        sections = [Bookmark(s.name, inner[0].key, inner) for s in self._outline.sections if (inner := marks(s.pages))]
        return [*marks(self._outline.front), *sections, *marks(self._outline.back)]

    def _with_contents(self, parts: Mapping[str, Part]) -> tuple[dict[str, Part], RunningHeads]:
        """The parts with the contents among them, and their heads. Contents of a misjudged length are set again."""
        outline, items = self._outline, list(parts.items())
        contents = Part(b"", (False,) * math.ceil((len(parts) + 2 * len(outline.sections)) / _ENTRIES_A_SHEET))
        while True:
            ordered = dict([*items[: len(outline.front)], (CONTENTS, contents), *items[len(outline.front) :]])
            papers = impose(outline, ordered)
            html = self._press.templates.render(
                "layout/contents.html", outline=outline, starts=first_sheets(papers), scheme=LINK_SCHEME
            )
            order = self._press.order(html, balance=True)
            heads = RunningHeads(outline, ordered, papers, self._press)
            assumed, contents = contents, order()
            if contents.landscape == assumed.landscape:
                return {**ordered, CONTENTS: contents}, heads
