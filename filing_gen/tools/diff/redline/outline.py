"""The redline as an outline: a summary, then what changed in each section of the filing."""

import re
from collections.abc import Iterator, Sequence

from filing_gen.document import Block, Identity, Kind, Outline, Page, Prose, Table
from filing_gen.render.layout.redlines import open_redlines
from filing_gen.tools.diff.comparing import summary
from filing_gen.tools.diff.comparing.comparison import RevisionComparison
from filing_gen.tools.diff.comparing.pages import PageChange

from .tables import side_by_side

_MOST_CELLS_LISTED = 30
_MOST_PORTRAIT_COLUMNS = 14
_LONG_TABLE, _LONG_WIDE_TABLE = 150, 30
_HEADING = re.compile(r"[A-Za-z -]{1,40}")
_STYLE = Prose("redline/style.html")


def redline_outline(comparison: RevisionComparison) -> Outline:
    """The pages of the redline PDF."""
    identity = Identity(**comparison.new.model_dump())
    changed = comparison.changed_pages
    circular = _parts([page for page in changed if page.kind is not Kind.MANUAL], "circular", "Changes to the filing")
    manual = _parts([page for page in changed if page.kind is Kind.MANUAL], "manual", "Changes to the manual")
    context = {
        "difference": comparison,
        "statewide": [side and side.figure for side in (comparison.headline[-1].old, comparison.headline[-1].new)],
        "revisions": summary.identity_table(comparison),
        "headline": summary.headline_table(comparison),
        "attribution": summary.attribution_table(comparison),
        "inputs": summary.inputs_table(comparison, _MOST_CELLS_LISTED),
        "manual": summary.manual_table(comparison),
        "pages": summary.pages_table(comparison, unprinted=False),
        "unchanged": sum(page.status == "same" for page in comparison.pages),
        "parts": [f"[[{part.key}]]" for part in (*circular[:1], *manual[:1])],
    }
    front = Page(
        "summary", "Comparison of two revisions", [_STYLE, Prose("redline/summary.html", context)], kind=Kind.SUMMARY
    )
    return Outline(identity, [front, *circular, *manual], ())


def _parts(pages: Sequence[PageChange], key: str, title: str) -> list[Page]:
    """The redline's parts.

    Pages run on, since many have only a line or two to show. A long one starts a sheet, as its panels must.
    """
    runs: list[tuple[str, list[Block]]] = []
    for page in pages:
        blocks = list(_blocks(page))
        if not runs or any(isinstance(block, Table) and _starts_a_sheet(block) for block in blocks):
            runs.append((page.name, [_STYLE]))
        runs[-1][1].extend(blocks)
    return [
        Page(
            f"{key}.{number}",
            title,
            blocks,
            f"Part {number}, from {first.partition('. ')[0]}" if number > 1 else "",
            Kind.MEMORANDUM,
            landscape=any(isinstance(block, Table) and _is_wide(block) for block in blocks),
        )
        for number, (first, blocks) in enumerate(runs, 1)
    ]


def _starts_a_sheet(table: Table) -> bool:
    return table.panels > 1 or len(table.rows) > (_LONG_WIDE_TABLE if _is_wide(table) else _LONG_TABLE)


def _is_wide(table: Table) -> bool:
    return len(open_redlines(table).table.columns) > _MOST_PORTRAIT_COLUMNS


def _blocks(page: PageChange) -> Iterator[Block]:
    # A side heading that stood over a table alone has nothing under it here, where the tables come last.
    text = [passage.new for passage in page.wording if page.status == "new" and not _HEADING.fullmatch(passage.new)]
    yield Prose("redline/heading.html", {"page": page, "text": text})
    if page.status == "deleted":
        return
    tables = [side_by_side(pair, new_page=page.status == "new") for pair in page.tables]
    passages = [change.runs() for change in page.wording if page.status == "changed"]
    wording = Prose("redline/wording.html", {"passages": passages})
    # An exhibit's wording is mostly its notes, which follow their tables.
    blocks: list[Block] = [*tables, wording] if page.kind in (Kind.EXHIBIT, Kind.MANUAL) else [wording, *tables]
    yield from blocks
