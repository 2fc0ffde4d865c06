"""Two revisions of a table as one, in which a column that changed opens into an old and a new."""

from collections.abc import Sequence

from filing_gen.document import Cell, Column, Marked, Redline, Row, Table, heading_row
from filing_gen.figures import Figure
from filing_gen.tools.diff.comparing.tables import CellPair, ColumnPair, RowPair, Shown, TablePair

_HEADINGS = ("Old", "New")
_SHORT_TABLE = 24


def side_by_side(pair: TablePair, *, whole: bool = False, new_page: bool = False) -> Table:
    """The old and new table as one. Unless it is wanted `whole`, a long table keeps only the rows that differ."""
    rows = list(pair.rows) if whole or len(pair.rows) <= _SHORT_TABLE else _differing(pair.rows)
    body = [row for row in rows if row.style != "heading"]
    opened = [_opens(column, at, body) for at, column in enumerate(pair.columns)]
    label = max((at for at, column in enumerate(pair.columns) if column.is_stub), default=0)

    def cells(row: RowPair) -> Row:
        remark = row.status if pair.status == "kept" != row.status else ""
        if row.style == "heading":
            text = next((side.text for cell in row.cells for side in (cell.new, cell.old) if side.text), "")
            return heading_row(_remarked(text, remark))
        shown = list(row.cells)
        if remark:
            flagged = Shown(_remarked(shown[label].new.text or shown[label].old.text, remark))
            shown[label] = CellPair(Shown(), flagged) if row.status == "added" else CellPair(flagged, Shown())
        return Row(list(map(_cell, shown, opened)), row.style)

    left_out = sum(row.style != "heading" for row in pair.rows) - len(body)
    omission = f"{left_out:,} unchanged {'row is' if left_out == 1 else 'rows are'} left out." if left_out else ""
    return Table(
        [_column(column, pair, opens, any(opened)) for column, opens in zip(pair.columns, opened, strict=True)],
        [cells(row) for row in rows],
        pair.title if pair.status == "kept" or new_page else _remarked(pair.title or "Table", pair.status),
        [*(pair.notes if new_page else ()), omission],
        stub=sum(1 + opens for column, opens in zip(pair.columns, opened, strict=True) if column.is_stub),
        panels=pair.panels if len(rows) > _SHORT_TABLE else 1,
    )


def _remarked(text: str, remark: str) -> str:
    return f"{text} ({remark})".strip() if remark else text


def _differing(rows: Sequence[RowPair]) -> list[RowPair]:
    """The rows that differ, with the headings that they stand under."""
    kept: list[RowPair] = []
    heading: list[RowPair] = []
    for row in rows:
        if row.style == "heading" and not row.differs:
            heading = [row]
        elif row.differs:
            kept += [row] if row.style == "heading" else [*heading, row]
            heading = []
    return kept or list(rows[:1])


def _opens(column: ColumnPair, at: int, rows: Sequence[RowPair]) -> bool:
    """Whether a column is shown twice, old and new.

    An addition needs no old column beside it, and a deleted row keeps its label.
    """
    compared = ("kept",) if column.is_stub else ("kept", "deleted")
    return column.status != "added" and any(row.cells[at].differs for row in rows if row.status in compared)


def _column(column: ColumnPair, pair: TablePair, opens: bool, any_opens: bool) -> Column:
    *under, label = column.headings
    remark = f"was {column.was}" if column.was else column.status if pair.status == "kept" != column.status else ""
    if not any_opens:
        return Column(_remarked(label, remark), tuple(under), column.number or None, column.formula)
    label = _remarked(f"({column.number}) {label}" if column.number else label, remark)
    # An opened column's label moves up a row, and its neighbors under one heading must move with it.
    return Column("", (*under, label)) if under and not opens else Column(label, tuple(under))


def _cell(cell: CellPair, opened: bool) -> Cell:
    if opened:
        return Redline(_entry(cell.new), _entry(cell.old), _HEADINGS)
    return _entry(cell.new if cell.new.text else cell.old) or None


def _entry(shown: Shown) -> Figure | Marked | str:
    if shown.entry is None:
        return shown.text
    return Marked(shown.entry.figure, shown.mark) if shown.mark else shown.entry.figure
