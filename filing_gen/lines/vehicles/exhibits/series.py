"""Series over the same dates, side by side."""

from collections.abc import Mapping, Sequence
from datetime import date

from filing_gen.document import Cell, Column, Table, day_label
from filing_gen.steps.yearly import YEAR_ENDING


def series_table(
    columns: Mapping[Column, Mapping[date, Cell]], title: str = "", notes: Sequence[str] = (), *, by: str = YEAR_ENDING
) -> Table:
    """A row for each date of the first column. `by` heads the dates."""
    rows = [[day_label(day), *(series.get(day) for series in columns.values())] for day in next(iter(columns.values()))]
    return Table([by, *columns], rows, title, notes)
