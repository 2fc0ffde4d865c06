"""Two revisions of a page's tables, cell beside cell."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from filing_gen.tools.snapshot import Snapshot, StoredCell, StoredFigure, StoredTable

from .alignment import Pair, align

Status = Literal["kept", "added", "deleted"]


class Shown(NamedTuple):
    """A cell as it is printed, and its figure if it has one."""

    text: str = ""
    entry: StoredFigure | None = None

    @property
    def mark(self) -> str:
        """Any footnote mark after the figure."""
        return self.text.removeprefix(self.entry.text) if self.entry else ""


class CellPair(NamedTuple):
    """A cell in the old revision and the new."""

    old: Shown
    new: Shown

    @property
    def differs(self) -> bool:
        """Whether it prints differently."""
        return self.old.text != self.new.text


@dataclass(frozen=True)
class ColumnPair:
    """A column in the two revisions of a table. `was` is the old heading, where that was another."""

    headings: Sequence[str]
    status: Status
    is_stub: bool
    number: str
    formula: str
    was: str


@dataclass(frozen=True)
class RowPair:
    """A row in the old revision and the new, with a cell for each column of either."""

    cells: Sequence[CellPair]
    status: Status
    style: Literal["body", "total", "heading"]

    @property
    def differs(self) -> bool:
        """Whether it prints differently."""
        return any(cell.differs for cell in self.cells)


@dataclass(frozen=True)
class TablePair:
    """A table in the old revision and the new. The title and notes are the newer ones."""

    title: str
    status: Status
    columns: Sequence[ColumnPair]
    rows: Sequence[RowPair]
    panels: int
    notes: Sequence[str]

    @property
    def differs(self) -> bool:
        """Whether it prints differently."""
        return any(column.was for column in self.columns) or any(row.differs for row in self.rows)


def table_pairs(
    old: Snapshot, new: Snapshot, was: Sequence[StoredTable], now: Sequence[StoredTable]
) -> list[TablePair]:
    """Each of a page's old tables with the new one that it became."""

    def keys(table: StoredTable) -> tuple[Hashable, ...]:
        last = _last_id(cell for row in table.rows for cell in row)
        return (table.title, last), last, (table.title, str(table.columns)), table.title

    # A table with no rows is not printed.
    was, now = ([table for table in tables if table.rows] for tables in (was, now))
    return [
        _pair(old, new, None if a is None else was[a], None if b is None else now[b])
        for a, b in align([*map(keys, was)], [*map(keys, now)])
    ]


def _pair(old: Snapshot, new: Snapshot, was: StoredTable | None, now: StoredTable | None) -> TablePair:
    columns = align(_column_keys(was), _column_keys(now))
    rows = []
    for a, b in align(_row_keys(old, was), _row_keys(new, now)):
        cells = [CellPair(_shown(old, was, a, c), _shown(new, now, b, d)) for c, d in columns]
        table, at = _either(was, now, (a, b))
        rows.append(RowPair(cells, _status((a, b)), table.styles.get(at, "body")))
    latest = now or was
    assert latest
    status = _status((0 if was else None, 0 if now else None))
    return TablePair(
        latest.title, status, [_column(was, now, pair) for pair in columns], rows, latest.panels, latest.notes
    )


def _column(was: StoredTable | None, now: StoredTable | None, pair: Pair) -> ColumnPair:
    table, at = _either(was, now, pair)
    headings = table.columns[at]
    before = was.columns[pair[0]] if was and pair[0] is not None else headings
    return ColumnPair(
        headings,
        _status(pair),
        at < table.stub,
        table.numbers[at],
        table.formulas[at],
        ", ".join(before) if before != headings else "",
    )


def _either(was: StoredTable | None, now: StoredTable | None, pair: Pair) -> tuple[StoredTable, int]:
    """The newer side that has this row or column."""
    table, at = (was, pair[0]) if pair[1] is None else (now, pair[1])
    assert table is not None and at is not None
    return table, at


def _status(pair: Pair) -> Status:
    return "added" if pair[0] is None else "deleted" if pair[1] is None else "kept"


def _shown(snapshot: Snapshot, table: StoredTable | None, row: int | None, column: int | None) -> Shown:
    if table is None or row is None or column is None:
        return Shown()
    cell = table.rows[row][column]
    return Shown(cell) if isinstance(cell, str) else Shown(snapshot.text(cell), snapshot.figures[cell[0]])


def _last_id(cells: Iterable[StoredCell]) -> str | None:
    ids = [cell[0] for cell in cells if not isinstance(cell, str)]
    return ids[-1] if ids else None


def _column_keys(table: StoredTable | None) -> list[tuple[Hashable, ...]]:
    if table is None:
        return []
    return [
        (
            tuple(headings),
            _last_id(row[at] for row in table.rows),
            _last_id(row[at] for row in reversed(table.rows)),
            at if at < table.stub else None,
        )
        for at, headings in enumerate(table.columns)
    ]


def _row_keys(snapshot: Snapshot, table: StoredTable | None) -> list[tuple[Hashable, ...]]:
    """The keys that match each row: its labels under its heading, or failing that its figures, or its code."""
    keys: list[tuple[Hashable, ...]] = []
    heading = ""
    for at, row in enumerate(table.rows if table else ()):
        assert table
        labels = tuple(map(snapshot.text, row[: max(table.stub, 1)]))
        if table.styles.get(at) == "heading":
            heading = labels[0]
            keys.append((heading, heading, None, None))
        else:
            last = _last_id(row)
            keys.append(((heading, labels, last), (heading, labels), last, (heading, labels[0]) if labels[0] else None))
    return keys
