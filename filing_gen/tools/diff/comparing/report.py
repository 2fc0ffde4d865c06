"""A comparison as JSON. Values are decimal strings, as in figures.json."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from decimal import Decimal
from typing import Any

from filing_gen.tools.snapshot import StoredFigure

from .attribution import ORDER, Step
from .comparison import RevisionComparison
from .figures import FigureChange
from .pages import PageChange

FORMAT_VERSION = 1
KINDS = ("changed", "added", "removed")


def as_json(comparison: RevisionComparison) -> dict[str, Any]:
    """What `diff --json` prints."""
    return {
        "format": FORMAT_VERSION,
        "same": comparison.same,
        "old": comparison.old.model_dump(),
        "new": comparison.new.model_dump(),
        "headline": [{"id": change.id, **_figure(change)} for change in comparison.headline],
        "attribution": None if comparison.attribution is None else _attribution(comparison.attribution),
        "inputs": [asdict(change) for change in comparison.inputs],
        "manual_pages": {word: [page.name for page in pages] for word, pages in comparison.manual_pages.items()},
        "exhibits": [_page(page) for page in comparison.pages if page.status != "same" or page.figures],
        "not_in_an_exhibit": _ids(comparison.unprinted),
        "figures": {key: {"change": change.kind, **_figure(change)} for key, change in comparison.figures.items()},
        "remarks": list(comparison.remarks),
    }


def _figure(change: FigureChange) -> dict[str, Any]:
    def side(entry: StoredFigure | None) -> dict[str, str] | None:
        return {"value": f"{entry.value:f}", "printed": entry.text, "origin": entry.origin.value} if entry else None

    return {"label": change.label, "old": side(change.old), "new": side(change.new)}


def _attribution(steps: Sequence[Step]) -> dict[str, Any]:
    return {
        "order": ORDER,
        "steps": [{"inputs": list(s.inputs), "points": f"{s.points:f}", "after": f"{s.after.value:f}"} for s in steps],
        "points": f"{sum((step.points for step in steps), Decimal(0)):f}",
    }


def _ids(changes: Sequence[FigureChange]) -> dict[str, list[str]]:
    return {kind: [change.id for change in changes if change.kind == kind] for kind in KINDS}


def _page(page: PageChange) -> dict[str, Any]:
    return {
        "key": page.key,
        "name": page.name,
        "status": page.status,
        **_ids(page.figures),
        "wording": [*map(asdict, page.wording), *_table_text(page)],
    }


def _table_text(page: PageChange) -> Iterator[dict[str, str]]:
    """Headings and entries that are words, in the tables that both revisions have."""
    for table in (table for table in page.tables if table.status == "kept"):
        yield from ({"old": column.was, "new": ", ".join(column.headings)} for column in table.columns if column.was)
        for old, new in (cell for row in table.rows for cell in row.cells if cell.differs):
            if any(side.text and not side.entry for side in (old, new)) or old.mark != new.mark:
                yield {"old": old.text, "new": new.text}
