"""Tables that do not fit the page as they stand. All data here is synthetic."""

import pytest

from filing_gen.document import Table, heading_row
from filing_gen.figures import COUNT, FilingError, Scope
from filing_gen.render.layout.table_layout import fit_table

WIDTH, HEIGHT = 504, 664


def amounts(rows, columns):
    scope = Scope()
    return [
        [f"Row {r}", *(scope.put(f"{r}.{c}", 10**8 + c, "amount", COUNT) for c in range(columns))] for r in range(rows)
    ]


def test_a_wide_table_continues_with_its_row_labels_and_loses_no_column():
    fitted = fit_table(Table(["Year", *map(str, range(20))], amounts(3, 20)), WIDTH, HEIGHT)
    pieces = [piece for band in fitted.bands for piece in band]
    assert len(pieces) > 1
    assert all(piece.columns[0] == 0 and sum(piece.widths) <= WIDTH + 0.01 for piece in pieces)
    assert [column for piece in pieces for column in piece.columns[1:]] == list(range(1, 21))


def test_panels_hold_each_row_once_and_never_end_on_a_heading():
    rows = [heading_row("Group") if at % 7 == 0 else row for at, row in enumerate(amounts(500, 1))]
    fitted = fit_table(Table(["Class", "Amount"], rows, panels=4), WIDTH, HEIGHT)
    pieces = [piece for band in fitted.bands for piece in band]
    assert [row for piece in pieces for row in piece.rows] == list(range(500))
    assert all(piece.rows[-1] % 7 for piece in pieces)


def test_an_entry_that_cannot_fit_stops_the_build():
    with pytest.raises(FilingError, match="too wide"):
        fit_table(Table(["Class", "Name"], [["1", "x" * 400]]), WIDTH, HEIGHT)
