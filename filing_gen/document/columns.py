"""A calculation set out in numbered columns."""

from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from datetime import date
from typing import Any

from filing_gen.figures import Figure
from filing_gen.figures.operations import POWER

from .derivation import Reference
from .numbering import Numbering
from .table import Cell, Column, Row, Table, cell_figures, cell_text, day_label, total_row
from .terms import Term


class Columns(Numbering):
    """A table of numbered columns. `add` gives it a column at a time, or `from_rows` all its cells at once.

    >>> from filing_gen.figures import DOLLARS, PERCENT, Scope, constant
    >>> losses = {year: Scope().put("losses", 800, "losses", DOLLARS) for year in (2020, 2021)}
    >>> trend = Scope().put("trend", constant("0.05"), "trend", PERCENT)
    >>> table = Columns(losses, "Year")
    >>> table.add("losses", "Losses", losses)
    >>> table.add("trend", "Trend", trend)
    >>> table.add("trended", "Trended", {year: x * (1 + trend) ** 2 for year, x in losses.items()}, formula=True)
    >>> table.table().columns[-1].formula
    '(1) × [1 + (2)]^2'
    """

    def __init__(
        self,
        keys: Iterable[Hashable],
        stub: str = "Year ending",
        *,
        first: int = 1,
        above: "Columns | None" = None,
        totals: str = "total",
        labels: Mapping[Any, str] | None = None,
    ) -> None:
        """A row for each of `keys`. The numbers start at `first`, or carry on from the table `above`.

        `totals` is what a formula calls the row of totals, as in "total (3)". Rows are labeled by their keys, unless
        `labels` are given.
        """
        super().__init__(above.next_number if above else first, above)
        self._keys, self._above, self._totals_word = list(keys), above, totals
        self._rows = [Row([labels[key] if labels else _label(key)]) for key in self._keys]
        self._columns = [Column(stub)]
        self._stub = 1
        self._totals: dict[str, Cell] = {}
        self._notes: list[str] = []
        self._apart: Collection[Hashable] = ()

    @classmethod
    def from_rows(
        cls,
        stubs: Sequence[str],
        rows: Iterable[Row | Sequence[Cell]],
        *,
        above: "Columns | None" = None,
        totals: str = "total",
    ) -> "Columns":
        """A table whose rows are ready, headings and totals among them. Call `head` for each column after the `stubs`.

        A formula describes the ordinary rows, and not those of totals.
        """
        table = cls([], above=above, totals=totals)
        table._rows = [row if isinstance(row, Row) else Row(row) for row in rows]
        table._keys = list(range(len(table._rows)))
        table._columns, table._stub = [Column(stub) for stub in stubs], max(len(stubs), 1)
        return table

    def set_apart(self, keys: Collection[Hashable]) -> None:
        """Leave rows out of the formulas and sums of the columns that follow, as a year that is not counted is.

        The rows of a table made `from_rows` are keyed by their positions.
        """
        self._apart = keys

    def add(
        self,
        key: str,
        label: str,
        cells: Mapping[Any, Cell] | Cell,
        *,
        formula: bool = False,
        words: str = "",
        total: Cell = None,
        note: str = "",
        under: tuple[str, ...] = (),
    ) -> None:
        """A column with `cells` by row, or one for every row. One with no cells is left out. The rest is as `head`."""
        if not cells:
            return
        by_key = cells if isinstance(cells, Mapping) else dict.fromkeys(self._keys, cells)
        self._rows = [Row([*row.cells, by_key.get(each)]) for each, row in zip(self._keys, self._rows, strict=True)]
        self._totals[key] = total
        self.head(key, label, formula=formula, words=words, note=note, under=under)

    def head(
        self,
        key: str,
        label: str,
        *,
        formula: bool = False,
        words: str = "",
        note: str = "",
        under: tuple[str, ...] = (),
    ) -> None:
        """Number and label the next column. Under its label stands its `formula`, or failing that any `words`."""
        at = len(self._columns)
        figures = {
            position: figure
            for position, row in enumerate(self._rows)
            if row.style == "body" and self._keys[position] not in self._apart and (figure := _figure(row, at))
        }
        totals = [_figure(row, at) for row in self._rows if row.style == "total"]
        # Among several rows of totals, "total (3)" would not say which is meant.
        self._totals.setdefault(key, totals[0] if len(totals) == 1 else None)
        number = self._number(key, figures)
        self._columns.append(Column(label, under, number, (self.formula(key) if formula else "") or words))
        if note:
            self._notes.append(f"{self.numbers[key]} {note}")

    def head_each(self, labels: Mapping[str, str], under: tuple[str, ...] = ()) -> None:
        """Number and label the next columns, by key, with no formulas."""
        for key, label in labels.items():
            self.head(key, label, under=under)

    def head_unnumbered(self, label: str) -> None:
        """Label a next column that nothing refers to."""
        self._columns.append(Column(label))

    def table(
        self,
        title: str = "",
        notes: Sequence[str] = (),
        *,
        total: str = "Total",
        below: Sequence[Row | Sequence[Cell]] = (),
        panels: int = 1,
        explains_selections: bool = False,
    ) -> Table:
        """The table, with a row headed `total` if `add` was given any, and then the rows `below`."""
        rows = list(self._rows)
        if any(self._totals.values()) and all(row.style != "total" for row in rows):
            rows.append(total_row(total, *self._totals.values()))
        notes = [*self._notes, *notes]
        rows_shown = [*rows, *below]
        return Table(self._columns, rows_shown, title, notes, self._stub, panels, explains_selections, self.numbers)

    def shown(self) -> list[Reference]:
        """The numbered columns, the last first."""
        return list(reversed(self._steps.values()))

    def shown_totals(self) -> list[tuple[Term, Figure]]:
        """The columns' totals, each with what a formula calls it."""
        return [
            (Term(f"{self._totals_word} {step.term.text}", POWER, step.term.first), figure)
            for key, step in self._steps.items()
            for figure in cell_figures(self._totals[key])[:1]
        ]

    def _other_references(self, key: str) -> list[Reference]:
        """The totals, and the columns of the table above, whose rows are matched with these by their labels."""
        rows, own = self._steps[key].figures, self._steps[key].term
        found = [Reference(term, dict.fromkeys(rows, f)) for term, f in self.shown_totals() if term.first != own.first]
        if above := self._above:
            labels = {cell_text(row.cells[0]): position for position, row in enumerate(above._rows)}
            twins = {row: labels.get(cell_text(self._rows[row].cells[0]), -1) for row in rows}
            for column in above.shown():
                figures = {row: column.figures[twin] for row, twin in twins.items() if twin in column.figures}
                found.append(Reference(column.term, figures))
        return found

    def _summable(self, row: int, earlier: Sequence[Reference]) -> Sequence[Reference]:
        return [column for column in earlier if len(column.figures) > 1]


def _label(key: Hashable) -> str:
    return day_label(key) if isinstance(key, date) else str(key)


def _figure(row: Row, position: int) -> Figure | None:
    figures = cell_figures(row.cells[position]) if position < len(row.cells) else ()
    return figures[0] if figures else None
