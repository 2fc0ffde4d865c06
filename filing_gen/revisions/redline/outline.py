"""The redline as an outline: a summary, then what changed in each section of the filing."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from filing_gen.document import Block, Identity, Kind, Outline, Page, Prose, Table
from filing_gen.render.redlines import open_redlines

from ..comparing import summary
from ..comparing.pages import PageChange
from ..diff import Difference
from .tables import side_by_side

_MOST_CELLS_LISTED = 30
_MOST_PORTRAIT_COLUMNS = 12
_STYLE = Prose("redline/style.html")


def redline_outline(difference: Difference) -> Outline:
    identity = Identity(**difference.new.model_dump())
    parts = [_part(f"part.{at}", title, [*pages]) for at, (title, pages) in enumerate(_by_part(difference), 1)]
    context = {
        "difference": difference,
        "statewide": [side and side.figure for side in (difference.headline[-1].old, difference.headline[-1].new)],
        "revisions": summary.identity_table(difference),
        "headline": summary.headline_table(difference),
        "attribution": summary.attribution_table(difference),
        "inputs": summary.inputs_table(difference, _MOST_CELLS_LISTED),
        "manual": summary.manual_table(difference),
        "pages": summary.pages_table(difference),
        "unchanged": sum(page.status == "same" for page in difference.pages),
        "parts": [f"[[{part.key}]]" for part in parts],
    }
    front = Page(
        "summary", "Comparison of two revisions", [_STYLE, Prose("redline/summary.html", context)], kind=Kind.SUMMARY
    )
    return Outline(identity, [front, *parts], ())


def _by_part(difference: Difference) -> Iterator[tuple[str, Iterator[PageChange]]]:
    """Pages run on within a section, since many have only a line or two to show."""

    def title(page: PageChange) -> str:
        return page.section or ("Record" if page.kind is Kind.RECORD else "Cover letter and summary")

    return groupby(difference.changed_pages, title)


def _part(key: str, title: str, pages: Sequence[PageChange]) -> Page:
    blocks = [_STYLE, *(block for page in pages for block in _blocks(page))]
    widths = [len(open_redlines(block).table.columns) for block in blocks if isinstance(block, Table)]
    return Page(key, title, blocks, kind=Kind.MEMORANDUM, landscape=max(widths, default=0) > _MOST_PORTRAIT_COLUMNS)


def _blocks(page: PageChange) -> Iterator[Block]:
    yield Prose("redline/heading.html", {"page": page})
    if page.status != "deleted":
        yield from (side_by_side(pair) for pair in page.tables)
        yield Prose("redline/wording.html", {"page": page, "passages": [change.runs() for change in page.wording]})
