"""Plain tables as a workbook of values, a sheet each, to sort and filter."""

import io
from collections.abc import Sequence
from datetime import datetime

from filing_gen.document import Table, cell_figures, cell_text

from .book import new_book
from .styles import Styles

_WIDEST = 110
# A listing has no date of its own, and the same tables should give the same bytes.
_UNDATED = datetime(1980, 1, 1)


def write_listing(tables: Sequence[Table]) -> bytes:
    stream = io.BytesIO()
    book = new_book(stream, {"title": tables[0].title, "created": _UNDATED})
    styles = Styles(book)
    for table in tables:
        sheet = book.add_worksheet(table.title)
        for at, column in enumerate(table.columns):
            cells = [row.cells[at] for row in table.rows]
            sheet.set_column(at, at, min(max(map(len, [column.label, *map(cell_text, cells)])) + 4, _WIDEST))
            sheet.write_string(0, at, column.label, styles("header"))
            for row, cell in enumerate(cells, 1):
                for figure in cell_figures(cell):
                    shown = figure.format.excel(figure.value) if figure.format else "General"
                    sheet.write_number(row, at, float(figure.value), styles(number_format=shown))
                if cell and isinstance(cell, str):
                    sheet.write_string(row, at, cell, styles("wrap"))
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(table.rows), len(table.columns) - 1)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)
    book.close()
    return stream.getvalue()
