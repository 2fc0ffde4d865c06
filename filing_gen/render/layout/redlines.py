"""Redlined columns, opened into a current and a revised column."""

from dataclasses import dataclass, replace

from filing_gen.document import Cell, Column, Redline, Row, Table


@dataclass(frozen=True)
class OpenedTable:
    """A table in which each redlined column has become two."""

    table: Table
    struck: frozenset[int]
    """The columns that hold current loss costs."""

    def is_struck(self, row: Row, column: int) -> bool:
        """Whether a cell is struck out. An entry that stays as it was is not."""
        return column in self.struck and str(row.cells[column]) != str(row.cells[column + 1])


def open_redlines(table: Table) -> OpenedTable:
    """The table with a current and a revised column for each redlined one."""
    redlined = {
        at: cell.headings for row in table.rows for at, cell in enumerate(row.cells) if isinstance(cell, Redline)
    }
    if not redlined:
        return OpenedTable(table, frozenset())
    columns: list[Column] = []
    struck = set()
    for at, column in enumerate(table.columns):
        if at in redlined:
            struck.add(len(columns))
            columns += [Column(label, (*column.under, column.label)) for label in redlined[at]]
        else:
            columns.append(column)
    rows = [
        replace(row, cells=[part for at, cell in enumerate(row.cells) for part in _parts(cell, at in redlined)])
        for row in table.rows
    ]
    opened = Table(columns, rows, table.title, table.notes, table.stub, table.panels, table.explains_selections)
    return OpenedTable(opened, frozenset(struck))


def _parts(cell: Cell, redlined: bool) -> tuple[Cell, ...]:
    if isinstance(cell, Redline):
        return cell.current, cell.revised
    return (None, cell) if redlined else (cell,)
