"""A calculation set out column by column, whose formulas refer to the numbers of earlier columns."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from datetime import date
from typing import Any

from filing_gen.document import Cell, Column, Table, day_label, total_row
from filing_gen.document.numbering import Rows


class Columns:
    """A row for each of `keys`. A formula or note names a column as {key}, and a column with no cells is left out."""

    def __init__(self, keys: Iterable[Hashable], stub: str = "Year ending", *, first: int = 1) -> None:
        """`first` is the first column's number, where the table carries on from one above."""
        self._stub, self._keys, self._first = stub, list(keys), first
        self._columns: list[Column] = []
        self._cells: list[Mapping[Any, Cell]] = []
        self._totals: list[Cell] = []
        self._notes: list[str] = []
        self.numbers: dict[str, str] = {}

    def add(
        self,
        key: str,
        label: str,
        cells: Mapping[Any, Cell] | Cell,
        formula: str = "",
        *,
        total: Cell = None,
        note: str = "",
        under: tuple[str, ...] = (),
    ) -> None:
        """`cells` are by row, or one for every row."""
        if not cells:
            return
        number = len(self._columns) + self._first
        self._columns.append(Column(label, under, number, formula.format_map(self.numbers)))
        self._cells.append(cells if isinstance(cells, Mapping) else dict.fromkeys(self._keys, cells))
        self._totals.append(total)
        self.numbers[key] = f"({number})"
        self._notes += [f"({number}) {note}"] if note else []

    def joined(self, sign: str, *keys: str) -> str:
        """A formula of those of the columns that are there, such as "(1) × (3)"."""
        return f" {sign} ".join(self.numbers[key] for key in keys if key in self.numbers)

    def table(self, title: str = "", notes: Sequence[str] = (), *, total: str = "Total") -> Table:
        """With a last row, headed `total`, if any column has one."""
        rows: Rows = [
            [day_label(key) if isinstance(key, date) else str(key), *(cells.get(key) for cells in self._cells)]
            for key in self._keys
        ]
        rows += [total_row(total, *self._totals)] if any(self._totals) else []
        return Table([self._stub, *self._columns], rows, title, [*self._notes, *notes])
