"""A manual's table on paper, with the current edition's entries beside those that change."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

from filing_gen.document import Cell, Column, Redline, Table
from filing_gen.inputs.schema import heading_key

from ..keys import NO_END, Key
from ..tables import EVERY_COVERAGE, RatingTable, TableRow
from .editions import Entry, column_of, in_one_order, is_same
from .words import coverage_name

_NO_VALUE = "N/A"
_DESCRIPTION = "Description"
_ROWS_A_PANEL = 16
_MOST_COLUMNS_ACROSS = 12


@dataclass
class _Printed:
    """One edition of a table as it is laid out: the `labels` of its rows, and its `entries` by row and column.

    `starts` has the lowest number of each of a row's keys.
    """

    columns: dict[Hashable, Column] = field(default_factory=dict)
    labels: dict[Hashable, list[str]] = field(default_factory=dict)
    starts: dict[Hashable, list[Decimal]] = field(default_factory=dict)
    descriptions: dict[Hashable, str] = field(default_factory=dict)
    entries: dict[tuple[Hashable, Hashable], Entry] = field(default_factory=dict)


def printed_tables(current: RatingTable | None, proposed: RatingTable | None, title: str = "") -> list[Table]:
    """A table's two editions as one. Where its keys are other columns than before, one is withdrawn for the other."""
    if current and proposed and list(map(heading_key, current.keys)) != list(map(heading_key, proposed.keys)):
        return [*printed_tables(current, None, title), *printed_tables(None, proposed, title)]
    tables = [table for table in (current, proposed) if table]
    latest = tables[-1]
    is_grid = bool(latest.across) and all(table.coverages == (EVERY_COVERAGE,) for table in tables)
    was, now = (_laid_out(table, _coverages(tables), is_grid) if table else _Printed() for table in (current, proposed))
    keys = latest.keys[:-1] if is_grid else latest.keys
    table = _by_coverage(was, now) if not keys and len(was.columns | now.columns) > 1 else _by_row(keys, was, now)
    notes = (f"Source: {proposed.source.rstrip('.')}.",) if proposed and proposed.source else ()
    return [replace(table, title=title, notes=notes)]


def _coverages(editions: Sequence[RatingTable]) -> list[str]:
    """The columns of values. One for all coverages has none of its own once each coverage has one."""
    coverages = list(dict.fromkeys(coverage for table in reversed(editions) for coverage in table.coverages))
    return [own for own in coverages if own != EVERY_COVERAGE or own in editions[-1].coverages] or coverages


def _by_coverage(was: _Printed, now: _Printed) -> Table:
    """A table of one row, turned on its side."""
    columns, headings = in_one_order(was.columns, now.columns), was.columns | now.columns
    cells = column_of([(was.entries.get(((), key)), now.entries.get(((), key))) for key in columns])
    return Table(["Coverage", "Value"], [[headings[key].label, cell] for key, cell in zip(columns, cells, strict=True)])


def _rows_in_order(was: _Printed, now: _Printed) -> list[Hashable]:
    """Both editions' rows. Where the proposed bands rise, the withdrawn ones stand among them in order."""
    rows, starts = in_one_order(was.labels, now.labels), was.starts | now.starts
    proposed = list(now.starts.values())
    return sorted(rows, key=starts.__getitem__) if proposed and proposed == sorted(proposed) else rows


def _by_row(keys: Sequence[str], was: _Printed, now: _Printed) -> Table:
    rows, columns = _rows_in_order(was, now), in_one_order(was.columns, now.columns)
    headings, labels, descriptions = (
        was.columns | now.columns,
        was.labels | now.labels,
        was.descriptions | now.descriptions,
    )
    pairs = [[(was.entries.get((row, key)), now.entries.get((row, key))) for row in rows] for key in columns]
    # A grid's columns are under one heading, and so are all opened if any is.
    is_opened = bool(headings[columns[0]].under) and not all(is_same(*pair) for own in pairs for pair in own)
    cells = [column_of(own, redlined=is_opened) for own in pairs]
    has_words = any(descriptions.values())
    stub = [*keys, _DESCRIPTION] if has_words else list(keys) or ["Risks"]
    body: list[list[Cell]] = []
    for row, *own in zip(rows, *cells, strict=True):
        body.append([*([*labels[row], descriptions[row]] if has_words else labels[row] or ["All"]), *own])
    panels = _panels(body, has_words=has_words)
    return Table([*stub, *(headings[key] for key in columns)], body, stub=len(stub), panels=panels)


def _laid_out(table: RatingTable, coverages: Sequence[str], is_grid: bool) -> _Printed:
    printed = _Printed()
    # Codes such as 01 and 1 are one row of two editions, unless an edition has both.
    is_plain = len({row.meaning for row in table.rows}) == len(table.rows)
    for row in table.rows:
        meaning = row.meaning if is_plain else tuple(key.text for key in row.keys)
        keys = row.keys[:-1] if is_grid else row.keys
        line = meaning[: len(keys)]
        printed.labels.setdefault(line, [_key_text(table, at, key) for at, key in enumerate(keys)])
        printed.starts[line] = [key.band.low if key.band else NO_END for key in keys]
        printed.descriptions[line] = row.description
        for heading, code in row.words.items():
            printed.columns["code", heading_key(heading)] = Column(heading)
            printed.entries[line, ("code", heading_key(heading))] = code
        if is_grid:
            printed.columns.setdefault(
                meaning[-1], Column(table.key_text(table.keys[-1], row.keys[-1]), (table.keys[-1],))
            )
            printed.entries[line, meaning[-1]] = _entry(row, EVERY_COVERAGE)
            continue
        for coverage in coverages:
            if table.column_for(coverage) in table.coverages:
                printed.columns[coverage] = Column(coverage_name(coverage) or _heading_for_all(table, coverages))
                printed.entries[line, coverage] = _entry(row, table.column_for(coverage))
    return printed


def _heading_for_all(table: RatingTable, coverages: Sequence[str]) -> str:
    return "Other coverages" if len(coverages) > 1 else table.value_heading or "Value"


def _key_text(table: RatingTable, at: int, key: Key) -> str:
    heading = table.keys[at]
    return coverage_name(key.text) if heading == table.coverage_key else table.key_text(heading, key)


def _entry(row: TableRow, coverage: str) -> Entry:
    return row.values.get(coverage) or row.unrated.get(coverage) or _NO_VALUE


def _panels(rows: Sequence[Sequence[Cell]], *, has_words: bool) -> int:
    """How many panels a long and narrow table is offered. The layout uses fewer if they do not fit."""
    columns = [[row[at] for row in rows] for at in range(len(rows[0]))]
    width = sum(2 if any(isinstance(cell, Redline) for cell in column) else 1 for column in columns)
    room = _MOST_COLUMNS_ACROSS // (width + 3 if has_words else width)
    return max(1, min(len(rows) // _ROWS_A_PANEL + 1, room))
