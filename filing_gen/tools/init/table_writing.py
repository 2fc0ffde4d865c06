"""A draft's tables as CSV files or as one workbook. Text is never left where a spreadsheet would run it."""

import csv
import io
from collections.abc import Mapping
from datetime import date, datetime
from functools import cache
from typing import Any

from filing_gen.inputs.draft import DraftTable
from filing_gen.inputs.schema import ColumnKind
from filing_gen.inputs.values.numbers import POINT, is_number, parse_number

_STATE_TAB = "#1F3552"
_WIDEST_COLUMN = 60


def csv_bytes(table: DraftTable) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([map(_inert, row) for row in (table.columns, *table.rows)])
    # Without the mark, Excel would read it as Windows-1252.
    return text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig")


def _inert(cell: str) -> str:
    """The reader takes the apostrophe off again."""
    return f"'{cell}" if len(cell) > 1 and cell[0] in "=+-@" and not is_number(cell, POINT) else cell


def workbook_bytes(tables: Mapping[str, DraftTable]) -> bytes:
    """The state's own tables come first, with colored tabs."""
    import xlsxwriter

    content = io.BytesIO()
    book = xlsxwriter.Workbook(content, {"in_memory": True})
    book.set_properties({"created": datetime(2000, 1, 1)})
    heading = book.add_format({"bold": True, "bottom": 1, "num_format": "@"})
    style = cache(lambda number_format: book.add_format({"num_format": number_format}))
    for name, table in sorted(tables.items(), key=lambda item: item[1].is_shared):
        sheet = book.add_worksheet(name)
        sheet.freeze_panes(1, 1)
        if not table.is_shared:
            sheet.set_tab_color(_STATE_TAB)
        for at, (column, kind) in enumerate(zip(table.columns, table.kinds, strict=True)):
            cells = [row[at] for row in table.rows]
            width = min(max(len(column) + 2, *(len(cell) * 1.3 + 2 for cell in cells), 9), _WIDEST_COLUMN)
            # As text, so that Excel keeps the zeros of a code that is typed in later.
            sheet.set_column(at, at, width, style("@") if kind and kind.form in ("code", "text") else None)
            sheet.write_string(0, at, column, heading)
            for number, cell in enumerate(cells, 1):
                if cell:
                    value, number_format = _typed(cell, kind)
                    write = sheet.write_string if isinstance(value, str) else sheet.write
                    write(number, at, value, style(number_format))
    book.close()
    return content.getvalue()


def _typed(cell: str, kind: ColumnKind | None) -> tuple[Any, str]:
    if kind and kind.form == "date" and cell[:4].isdigit():
        return date.fromisoformat(cell), "mm/dd/yyyy"
    if kind and kind.form == "year" and cell.isdigit():
        return int(cell), "0"
    if kind and kind.is_numeric and is_number(cell, POINT):
        places = len(cell.removesuffix("%").partition(".")[2])
        number_format = "#,##0" + ("." + "0" * places if places else "")
        if cell.endswith("%"):
            number_format += "%"
        return float(parse_number(cell)), number_format
    return cell, "@"
