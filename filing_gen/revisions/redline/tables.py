"""Two revisions of a table as one, in which a column that changed opens into an old and a new."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from filing_gen.document import Cell, Column, Redline, Row, Table, heading_row
from filing_gen.figures import Figure, Format

from ..comparing.tables import CellPair, ColumnPair, RowPair, Shown, TablePair

_HEADINGS = ("Old", "New")
_SHORT_TABLE = 24


@dataclass(frozen=True)
class _MarkedFormat(Format):
    """A footnote mark is part of the entry here, so that a change of mark alone is struck out too."""

    mark: str = ""

    def text(self, value: Decimal) -> str:
        return super().text(value) + self.mark

    def excel(self, value: Decimal) -> str:
        plain = super().excel(value)
        return ";".join(f'{part}"{self.mark}"' for part in plain.split(";")) if self.mark else plain


def side_by_side(pair: TablePair, *, whole: bool = False) -> Table:
    """Unless it is wanted `whole`, a long table keeps only the rows that differ."""
    rows = list(pair.rows) if whole or len(pair.rows) <= _SHORT_TABLE else _differing(pair.rows)
    body = [row for row in rows if row.style != "heading"]
    opened = [_opens(column, at, body) for at, column in enumerate(pair.columns)]
    flagged = pair.status == "kept" and any(row.status != "kept" for row in body)

    def cells(row: RowPair) -> Row:
        if row.style == "heading":
            text = next((side.text for cell in row.cells for side in (cell.new, cell.old) if side.text), "")
            return heading_row(text + f" ({row.status})" * (pair.status == "kept" != row.status))
        flag = [row.status.capitalize() * (row.status != "kept")] * flagged
        return Row([*flag, *map(_cell, row.cells, opened)], row.style)

    left_out = sum(row.style != "heading" for row in pair.rows) - len(body)
    return Table(
        [*[Column("Row")] * flagged, *(_column(column, pair) for column in pair.columns)],
        [cells(row) for row in rows],
        pair.title if pair.status == "kept" else f"{pair.title or 'Table'} ({pair.status})",
        [f"{left_out:,} unchanged {'row is' if left_out == 1 else 'rows are'} left out." * bool(left_out)],
        stub=flagged + sum(1 + opens for column, opens in zip(pair.columns, opened, strict=True) if column.is_stub),
        panels=pair.panels if len(rows) > _SHORT_TABLE else 1,
    )


def _differing(rows: Sequence[RowPair]) -> list[RowPair]:
    """With the headings that they stand under."""
    kept: list[RowPair] = []
    heading: list[RowPair] = []
    for row in rows:
        if row.style == "heading" and not row.differs:
            heading = [row]
        elif row.differs:
            kept += [*heading * (row.style != "heading"), row]
            heading = []
    return kept or list(rows[:1])


def _opens(column: ColumnPair, at: int, rows: Sequence[RowPair]) -> bool:
    """An addition needs no old column beside it, and a deleted row keeps its label."""
    compared = ("kept",) if column.is_stub else ("kept", "deleted")
    return column.status != "added" and any(row.cells[at].differs for row in rows if row.status in compared)


def _column(column: ColumnPair, pair: TablePair) -> Column:
    *under, label = column.headings
    remark = f"was {column.was}" if column.was else column.status if pair.status == "kept" != column.status else ""
    return Column(f"{label} ({remark})" if remark else label, tuple(under))


def _cell(cell: CellPair, opened: bool) -> Cell:
    if opened:
        return Redline(_entry(cell.new), _entry(cell.old), _HEADINGS)
    return _entry(cell.new if cell.new.text else cell.old) or None


def _entry(shown: Shown) -> Figure | str:
    if shown.entry is None:
        return shown.text
    return Figure(shown.entry.value, format=_MarkedFormat(**vars(shown.entry.format), mark=shown.mark))
