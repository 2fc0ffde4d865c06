"""The circular as a PDF: each page rendered as a part of its own, then joined under running heads."""

import math
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property, partial

from filing_gen.document import Outline, Page
from filing_gen.render.cache import digest
from filing_gen.render.prose.environment import Templates

from ..html.pages import LINK_SCHEME, PageWriter
from ..html.table_lines import row_setting
from .attachments import attach
from .engine import Part
from .heads import RunningHeads
from .join import Binding, Bookmark, join
from .part_maker import Press
from .sheets import Paper, first_sheets, impose, numbers_within

__all__ = ["CONTENTS", "PdfJob", "Press", "write_pdf"]

CONTENTS = "contents"
_ENTRIES_A_SHEET = 46


def write_pdf(outline: Outline, templates: Templates, *, contents: bool = True) -> bytes:
    """The whole outline, in this process and without the cache."""
    return PdfJob(outline, Press(templates), contents=contents).finish()


class PdfJob:
    """A PDF under way. Its parts are ordered at once, so the caller can do other work before `finish`.

    `only` keeps the pages with those keys, under the numbers that they have in the whole. `subject` ends the
    file's title. Given the sheets of the whole that it stands `within`, its own are numbered as they are there, and
    `only` may name the contents.
    """

    def __init__(
        self,
        outline: Outline,
        press: Press,
        *,
        contents: bool = True,
        only: Collection[str] | None = None,
        subject: str = "",
        within: Sequence[Paper] = (),
    ) -> None:
        self._outline, self._press, self._subject, self._within = outline, press, subject, within
        self._has_contents = contents and (only is None or (bool(within) and CONTENTS in only))
        self._pages = {key: page for key, page in outline.pages.items() if only is None or key in only}
        rows = row_setting(press.templates)
        self._orders, self._digests = {}, {}
        # The longest first, so that no core is left with one at the end.
        for page in sorted(self._pages.values(), key=lambda page: -sum(len(t.rows) for t in page.tables())):
            html = PageWriter(outline, page, press.templates, rows).document()
            self._orders[page.key] = press.order(html, balance=True)
            self._digests[page.key] = digest(html, page.attachment.content if page.attachment else "")

    @property
    def printed(self) -> dict[str, tuple[str, str]]:
        """By each page's key, its short name and a digest of what it prints."""
        numbers = self._outline.numbers
        return {
            key: (f"Exhibit {numbers[key]}" if key in numbers else self._outline.name(page), self._digests[key])
            for key, page in self._pages.items()
        }

    def finish(self) -> bytes:
        """Waits for the parts, and joins them."""
        return self._press.run(partial(join, self.binding()))

    def papers(self) -> list[Paper]:
        """Its sheets, with what stands on each."""
        return impose(self._outline, self._typeset[0], self._within)

    def sheet_numbers(self) -> list[int]:
        """The number that each sheet bears."""
        papers = self.papers()
        return numbers_within(papers, self._within or papers)

    @cached_property
    def _typeset(self) -> tuple[dict[str, Part], RunningHeads]:
        parts = {key: self._orders[key]() for key in self._pages}
        for key, page in self._pages.items():
            if page.attachment:
                parts[key] = attach(parts[key], page.attachment.content)
        if self._has_contents:
            return self._with_contents(parts)
        papers = impose(self._outline, parts, self._within)
        return parts, RunningHeads(self._outline, parts, papers, self._press, self._within)

    def binding(self) -> Binding:
        """All that goes into the file, once it is typeset."""
        identity, subject, (parts, heads) = self._outline.identity, self._subject, self._typeset
        title = f"{identity.state_name} {identity.line}, filing {identity.filing_id}"
        if subject:
            title += f": {subject}"
        properties = {"/Title": title, "/Author": identity.filer, "/Creator": "filing-gen"}
        if identity.fingerprint:
            # Every viewer shows the keywords, and few show a property of our own.
            properties |= {"/Keywords": f"Fingerprint {identity.fingerprint}", "/Fingerprint": identity.fingerprint}
        frames, labels = heads.layers()
        return Binding(parts, self.papers(), frames, labels, self._bookmarks(), properties)

    def _bookmarks(self) -> list[Bookmark]:
        def marks(pages: Collection[Page]) -> list[Bookmark]:
            return [Bookmark(self._outline.name(page), page.key) for page in pages if page.key in self._pages]

        sections = [Bookmark(s.name, inner[0].key, inner) for s in self._outline.sections if (inner := marks(s.pages))]
        contents = [Bookmark("Contents", CONTENTS)] if self._has_contents else []
        return [*marks(self._outline.front), *contents, *sections, *marks(self._outline.back)]

    def _with_contents(self, parts: Mapping[str, Part]) -> tuple[dict[str, Part], RunningHeads]:
        """The parts with the contents among them, and their heads. Contents of a misjudged length are set again."""
        outline, items, within = self._outline, list(parts.items()), self._within
        front = sum(page.key in parts for page in outline.front)
        contents = Part(b"", (False,) * math.ceil((len(parts) + 2 * len(outline.sections)) / _ENTRIES_A_SHEET))
        while True:
            ordered = dict([*items[:front], (CONTENTS, contents), *items[front:]])
            papers = impose(outline, ordered, within)
            html = self._press.templates.render(
                "layout/contents.html", outline=outline, starts=first_sheets(within or papers), scheme=LINK_SCHEME
            )
            order = self._press.order(html, balance=True)
            heads = RunningHeads(outline, ordered, papers, self._press, within)
            assumed, contents = contents, order()
            if contents.landscape == assumed.landscape:
                return {**ordered, CONTENTS: contents}, heads
