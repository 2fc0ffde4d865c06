"""What differs on each page."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from filing_gen.document import Kind
from filing_gen.tools.snapshot import Snapshot, StoredPage

from .alignment import align
from .figures import FigureChange
from .tables import TablePair, table_pairs
from .wording import WordingChange, wording_changes

Status = Literal["same", "changed", "new", "deleted"]


@dataclass(frozen=True)
class PageChange:
    """What differs on one page.

    `status` is of what the page prints, so a page that is the same may have `figures` that moved by too little.
    `tables` are those that differ, whole. `name` is the newer one.
    """

    key: str
    name: str
    kind: Kind
    section: str
    status: Status
    figures: Sequence[FigureChange]
    tables: Sequence[TablePair]
    wording: Sequence[WordingChange]


def page_changes(old: Snapshot, new: Snapshot, figures: Mapping[str, FigureChange]) -> list[PageChange]:
    """Every page of either revision, in reading order."""
    if not (old.pages and new.pages):
        return []
    was, now = list(old.pages), list(new.pages)
    pairs = align([(key,) for key in was], [(key,) for key in now])
    keys = [now[b] if b is not None else was[a or 0] for a, b in pairs]
    return [_page_change(key, old, new, figures) for key in keys]


def _page_change(key: str, old: Snapshot, new: Snapshot, figures: Mapping[str, FigureChange]) -> PageChange:
    was, now = old.pages.get(key), new.pages.get(key)
    latest = now or was
    assert latest
    ids = dict.fromkeys(id for page in (now, was) if page for id in page.ids())
    moved = [figures[id] for id in ids if id in figures]
    if was == now and not moved:
        return PageChange(key, latest.name, latest.kind, latest.section, "same", (), (), ())
    pairs = table_pairs(old, new, was.tables if was else [], now.tables if now else [])
    tables = [pair for pair in pairs if pair.differs]
    wording = wording_changes(_wording(was, paired=bool(now)), _wording(now, paired=bool(was)))
    # A manual page is replaced for its revised loss costs, not for the ones that it strikes out.
    charted = latest.kind is not Kind.MANUAL and any(_prints_differently(figures.get(id)) for id in latest.also_shows)
    status = _status(was, now, differs=bool(tables or wording or charted))
    return PageChange(key, latest.name, latest.kind, latest.section, status, moved, tables, wording)


def _status(was: StoredPage | None, now: StoredPage | None, *, differs: bool) -> Status:
    if not was:
        return "new"
    if not now:
        return "deleted"
    return "changed" if differs else "same"


def _prints_differently(change: FigureChange | None) -> bool:
    return change is not None and not (change.old and change.new and change.old.text == change.new.text)


def _wording(page: StoredPage | None, *, paired: bool) -> list[str]:
    """The wording of a page that is compared.

    Titles, formulas and notes count where there are two revisions of them. Otherwise they go with their tables.
    """
    if not (page and paired):
        return page.wording if page else []
    texts = [page.name, *page.wording]
    for table in (table for table in page.tables if table.rows):
        formulas = zip(table.columns, table.formulas, strict=True)
        texts += [table.title, *(f"{column[-1]} = {formula}" for column, formula in formulas if formula), *table.notes]
    return [text for text in texts if text]
