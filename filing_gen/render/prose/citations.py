"""Which figures a page's sentences, notes and headings cite.

Such text is plain by the time that it is in the outline. So the filing is calculated a second time with each printed
figure marked, and the marked text is used wherever it reads exactly as the real one. No figure is found by its value.
"""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

from filing_gen.document import Outline, Page, Prose, Table
from filing_gen.figures import Figure, FilingError
from filing_gen.figures.citations import MARK, Citations, unmarked

from .environment import Templates
from .pages import PreparedBlock, PreparedPage
from .passages import Passage, PlacedTable, write_passage


@dataclass(frozen=True)
class MarkedFiling:
    """A filing's outline and figures, as calculated while `citations` was marking. Each is a real one's twin."""

    outline: Outline
    figures: Mapping[str, Figure]
    citations: Citations[Figure]

    def original(self, figure: Figure, figures: Mapping[str, Figure]) -> Figure:
        """The one of `figures` that this is the twin of, or else itself."""
        if self.figures.get(figure.id) is not figure:
            return figure
        original = figures.get(unmarked(figure.id), figure)
        return original if original.value == figure.value else figure

    def twin(self, page: Page) -> Page:
        """The marked page with the same key, or else the page itself."""
        return self.outline.pages.get(page.key, page)


def with_marks(plain: str, marked: object) -> str:
    """The marked text if it reads as the plain one, and otherwise the plain.

    A user's own character in the marks' range is replaced, so that it is never taken for one.
    """
    if isinstance(marked, str) and unmarked(marked) == plain:
        return marked[:]
    return MARK.sub("\ufffd", plain)


def with_citations(prepared: PreparedPage, marked: MarkedFiling, templates: Templates) -> PreparedPage:
    """The page with a mark after each figure in its passages, and with the marked twin of each table."""
    page = prepared.page
    twins = marked.twin(page).blocks
    if [type(twin) for twin in twins] != [type(block) for block in page.blocks]:
        twins = page.blocks
    blocks: list[PreparedBlock] = []
    for block, source, twin in zip(prepared.blocks, page.blocks, twins, strict=True):
        if isinstance(block, PlacedTable) and isinstance(twin, Table):
            blocks.append(replace(block, cited=twin))
        elif isinstance(block, Passage) and isinstance(twin, Prose) and isinstance(source, Prose):
            # Where the twin is worded differently, the figures that the template itself prints can still be marked.
            blocks.append(
                _cited_passage(block, marked.outline, page, twin, marked, templates)
                or _cited_passage(block, prepared.outline, page, source, marked, templates)
                or _with_cited_tables(block, source, twin)
            )
        else:
            blocks.append(block)
    return replace(prepared, blocks=blocks)


def _with_cited_tables(plain: Passage, source: Prose, twin: Prose) -> Passage:
    """A passage whose words cannot be marked, with the twins of the tables that it was given."""
    twins = {id(own): other for key, own in source.context.items() if isinstance(other := twin.context.get(key), Table)}
    tables = [replace(placed, cited=twins.get(id(placed.table))) for placed in plain.tables]
    return replace(plain, html=with_marks(plain.html, None), tables=tables)


def _cited_passage(
    plain: Passage, outline: Outline, page: Page, prose: Prose, marked: MarkedFiling, templates: Templates
) -> Passage | None:
    """The passage written again with marks, or None if a mark changes its words, as it might a length."""
    with suppress(FilingError, ArithmeticError, ValueError), marked.citations.marking():
        cited = write_passage(outline, page, prose, templates)
        if unmarked(cited.html) == plain.html:
            pairs = zip(plain.tables, cited.tables, strict=True)
            return Passage(cited.html, [replace(table, cited=twin.table) for table, twin in pairs])
    return None
