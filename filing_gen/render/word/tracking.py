"""A manual page's redlines as tracked changes: accepted they give the revised page, and rejected the current one."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from filing_gen.document import Cell, Page, Redline, Table
from filing_gen.render.layout.table_columns import measure_column

from .markup import Look, run
from .package import Package


class Change(NamedTuple):
    """A cell's entry before and after. `mark` is that of a selection, and goes with the revised entry."""

    current: str
    revised: str
    mark: str = ""

    def runs(self, package: Package, look: Look) -> str:
        """The change as tracked runs.

        An entry that stays as it was is no change. The space between two is none either: struck, it is a minus.
        """
        if self.current == self.revised:
            return run(self.revised, look) + package.tracked("ins", run(self.mark, look))
        deleted = package.tracked("del", run(self.current, look, "delText"))
        inserted = package.tracked("ins", run(self.revised + self.mark, look))
        return run(" ").join(filter(None, (deleted, inserted)))


def is_redlined(page: Page) -> bool:
    """Whether a page shows any current entry beside the revised one."""
    return any(isinstance(cell, Redline) for table in page.tables() for row in table.rows for cell in row.cells)


def side_by_side(table: Table) -> tuple[Table, dict[tuple[int, int], Change]]:
    """The table with both entries in each redlined cell, to be fitted by, and the changes by row and column."""
    redlines = {
        (at, position): cell
        for at, row in enumerate(table.rows)
        for position, cell in enumerate(row.cells)
        if isinstance(cell, Redline)
    }
    if not redlines:
        return table, {}
    clean = _with_cells(table, {place: cell.revised for place, cell in redlines.items()})
    printed = {position: measure_column(clean, position) for position in {position for _, position in redlines}}
    changes = {}
    for (at, position), cell in redlines.items():
        revised, shown = str(cell.revised), printed[position].texts[at] + printed[position].marks[at]
        mark = shown.removeprefix(revised) if shown.startswith(revised) else ""
        changes[at, position] = Change("" if cell.current is None else str(cell.current), revised, mark)
    both = {place: f"{change.current}\u00a0{change.revised}{change.mark}" for place, change in changes.items()}
    return _with_cells(table, both), changes


def _with_cells(table: Table, cells: Mapping[tuple[int, int], Cell]) -> Table:
    rows = [
        replace(row, cells=[cells.get((at, position), cell) for position, cell in enumerate(row.cells)])
        for at, row in enumerate(table.rows)
    ]
    return replace(table, rows=tuple(rows))
