"""Plain tables as a workbook of values, a sheet each, to sort and filter."""

from collections.abc import Sequence

from filing_gen.document import Table

from .book import Book
from .names import sheet_name
from .printing import set_up_printing
from .sheets import BookSheet
from .tables import column_widths, keep_headings_in_view, place_table, write_table

_WIDEST = 80


def write_listing(tables: Sequence[Table]) -> bytes:
    """A workbook with a sheet for each table, named by its title and with its headings in the first row."""
    book, taken = Book(tables[0].title), {"history"}
    for table in tables:
        list_table(book.add_sheet(sheet_name(table.title, "", taken)), table)
    return book.content()


def list_table(sheet: BookSheet, table: Table, top: int = 0) -> list[float]:
    """A table alone on its sheet, without its title and with a filter on its headings. Gives the columns' widths."""
    placed = place_table(Table(table.columns, table.rows), top, ())
    widths = column_widths([placed], widest=_WIDEST)
    sheet.add_columns(widths)
    write_table(sheet, placed, widths)
    keep_headings_in_view(sheet, placed)
    sheet.cells.autofilter(placed.first_row - 1, 0, placed.end - 1, len(placed.table.columns) - 1)
    set_up_printing(sheet, widths, rows=placed.end)
    return widths
