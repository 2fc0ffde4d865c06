"""A page made ready for any edition to draw."""

from collections.abc import Sequence
from dataclasses import dataclass
from weakref import WeakKeyDictionary

from filing_gen.document import Block, Chart, Outline, Page, Prose, Table

from .environment import Templates
from .passages import Passage, PlacedTable, write_passage

PreparedBlock = Passage | PlacedTable | Chart


@dataclass(frozen=True)
class PreparedPage:
    """A page of an outline with its templates rendered. `blocks` has one entry for each of the page's own."""

    outline: Outline
    page: Page
    blocks: Sequence[PreparedBlock]


# A build's editions share one Templates, and so its pages. An entry holds the outline and page whose ids are its key.
_PREPARED: WeakKeyDictionary[Templates, dict[tuple[int, int], PreparedPage]] = WeakKeyDictionary()


def prepare_page(outline: Outline, page: Page, templates: Templates) -> PreparedPage:
    """The page, whose templates are rendered only the first time that it is asked for."""
    prepared, key = _PREPARED.setdefault(templates, {}), (id(outline), id(page))
    if key not in prepared:
        blocks = [_prepare_block(outline, page, block, templates) for block in page.blocks]
        prepared[key] = PreparedPage(outline, page, blocks)
    return prepared[key]


def _prepare_block(outline: Outline, page: Page, block: Block, templates: Templates) -> PreparedBlock:
    if isinstance(block, Prose):
        return write_passage(outline, page, block, templates)
    if isinstance(block, Table):
        return PlacedTable(block, outline.stand_in_note(page, block))
    return block
