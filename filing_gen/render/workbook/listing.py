"""Plain tables as a workbook, a sheet each, to sort and filter."""

from collections.abc import Mapping, Sequence

from filing_gen.document import Table
from filing_gen.figures import Figure

from .book import Book
from .names import sheet_name
from .printing import set_up_printing
from .sheets import BookSheet
from .tables import column_widths, keep_headings_in_view, place_table, write_table

_WIDEST = 80
Formulas = Mapping[tuple[int, int], str]
"""The formulas that stand behind some of a sheet's figures, by row and column."""


def write_listing(tables: Sequence[Table], formulas: Mapping[str, Formulas] | None = None) -> bytes:
    """A workbook with a sheet for each table, named by its title and with its headings in the first row.

    Figures are values, but for those that have `formulas` under their table's title.
    """
    book, taken = Book(tables[0].title), {"history"}
    for table in tables:
        sheet = book.add_sheet(sheet_name(table.title, "", taken))
        list_table(sheet, table, formulas=(formulas or {}).get(table.title))
    return book.content()


def list_table(sheet: BookSheet, table: Table, top: int = 0, formulas: Formulas | None = None) -> list[float]:
    """A table alone on its sheet, without its title and with a filter on its headings. Gives the columns' widths."""

    def write_figure(row: int, column: int, figure: Figure, *styles: str, mark: str = "") -> None:
        sheet.figure(row, column, figure, *styles, mark=mark, formula=(formulas or {}).get((row, column), ""))

    placed = place_table(Table(table.columns, table.rows), top, ())
    widths = column_widths([placed], widest=_WIDEST)
    sheet.add_columns(widths)
    write_table(sheet, placed, widths, write_figure=write_figure)
    keep_headings_in_view(sheet, placed)
    sheet.cells.autofilter(placed.first_row - 1, 0, placed.end - 1, len(placed.table.columns) - 1)
    set_up_printing(sheet, widths, rows=placed.end)
    return widths
