"""A calculation set out in numbered lines."""

from collections.abc import Mapping, Sequence

from filing_gen.figures import Figure

from .columns import Columns
from .derivation import Reference
from .numbering import Numbering
from .table import Cell, Row, Table
from .terms import Term


class Worksheet(Numbering):
    """A table of numbered lines, with a column of values under each of `headings`.

    The numbers carry on from the tables `above`, of which there is one for each heading, or none. A selected figure
    takes two lines, the calculation and the selection, so that no formula stands beside a value that it does not give.
    """

    def __init__(self, headings: Sequence[str] = ("Value",), *, above: Sequence[Columns] = ()) -> None:
        super().__init__(above[0].next_number if above else 1, above[0] if above else None)
        self.headings, self._above = headings, above
        self.rows: list[Row] = []
        self._equated: list[Reference] = []

    def add(
        self,
        key: str,
        label: str,
        figures: Sequence[Figure | None],
        *,
        formula: bool = False,
        words: str = "",
        total: bool = False,
        letter: str = "",
    ) -> None:
        """A line with a figure for each heading, beside its `formula` or failing that any `words`.

        A line that has no figure at all is left out. One with a `letter` is numbered as a part of the next: (1a).
        """
        if not any(figures):
            return
        self._number(key, {at: figure for at, figure in enumerate(figures) if figure}, letter)
        how = (self.formula(key) if formula else "") or words
        calculated: list[Cell] = [figure and figure.calculated for figure in figures]
        if how and any(calculated):
            self.rows.append(Row(["", f"{label}, as calculated", how, *calculated]))
            how = "Selected" if all(calculated) else "Selected where marked; otherwise as above"
        self.rows.append(Row([self.numbers[key], label, how, *figures], "total" if total else "body"))

    def equate(self, key: str, figures: Sequence[Figure]) -> bool:
        """Let a line stand in formulas for other figures too, if they have just its values. Says whether they have."""
        line = self._steps[key]
        is_equal = [figure.value for figure in figures] == [figure.value for figure in line.figures.values()]
        if is_equal:
            self._equated.append(Reference(line.term, dict(enumerate(figures))))
        return is_equal

    def table(self, title: str = "", notes: Mapping[str, str] | None = None, more_notes: Sequence[str] = ()) -> Table:
        """The table. `notes` are by the key of their line, and are dropped with a line that was left out."""
        kept = [f"{number} {note}" for key, number in self.numbers.items() if (note := (notes or {}).get(key))]
        columns = ["Line", "Item", "Calculation", *self.headings]
        return Table(columns, self.rows, title, [*kept, *more_notes], stub=2, numbers=self.numbers)

    def _other_references(self, key: str) -> list[Reference]:
        """The figures that were equated with lines, and the totals of the tables above."""
        totals: dict[Term, dict[int, Figure]] = {}
        for at, table in enumerate(self._above):
            for term, figure in table.shown_totals():
                totals.setdefault(term, {})[at] = figure
        return [*self._equated, *(Reference(term, figures) for term, figures in totals.items())]

    def _summable(self, row: int, earlier: Sequence[Reference]) -> Sequence[Reference]:
        return self._above[row].shown() if self._above else []
