"""A calculation set out line by line, whose formulas refer to the numbers of earlier lines and columns."""

from collections.abc import Mapping, Sequence

from filing_gen.document import Cell, Row, Table
from filing_gen.figures import Figure


class Worksheet:
    """Lines are numbered on from `columns`, the numbered columns of a table above, which are given by key.

    A formula or note names a line or column as {key}. A selected figure takes two lines, the calculation and the
    selection, so that no formula stands beside a value that it does not give.
    """

    def __init__(self, headings: Sequence[str] = ("Value",), columns: Sequence[str] = ()) -> None:
        self.headings = headings
        self.numbers = {key: f"({number})" for number, key in enumerate(columns, 1)}
        self.rows: list[Row] = []

    def add(
        self, key: str, label: str, figures: Sequence[Figure | None], formula: str = "", *, total: bool = False
    ) -> None:
        """A line with a figure for each heading. One that has no figure at all is left out."""
        if not any(figures):
            return
        formula = formula.format_map(self.numbers)
        if formula and any(figure and figure.calculated for figure in figures):
            calculated: list[Cell] = [figure and figure.calculated for figure in figures]
            self.rows.append(Row(["", f"{label}, as calculated", formula, *calculated]))
            formula = "Selected" if all(calculated) else "Selected where marked; otherwise as above"
        self.numbers[key] = number = f"({len(self.numbers) + 1})"
        self.rows.append(Row([number, label, formula, *figures], "total" if total else "body"))

    def table(self, title: str = "", notes: Mapping[str, str] | None = None) -> Table:
        """`notes` are by the key of their line, and are dropped with a line that was left out."""
        kept = [f"{number} {note}" for key, number in self.numbers.items() if (note := (notes or {}).get(key))]
        return Table(["Line", "Item", "Calculation", *self.headings], self.rows, title, kept, stub=2)
