"""The sheets of .xls, .xlsb and .ods files, and of large workbooks. Calamine is imported only when one is read.

It gives each cell's value without its number format or formula.
"""

import io
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from xml.etree.ElementTree import ParseError
from zipfile import BadZipFile

from filing_gen.figures import Source
from filing_gen.inputs.errors import InputError

from .blocks import Sheet, blocks_of
from .grid import Grid
from .other_parts import Errors, OtherParts, inspect_other
from .workbook_cells import cell_text, excel_error
from .xlsx_parts import XlsxParts


class ValuesWorkbook:
    """A workbook of any format, read for its values and its errors. `xlsx` is what is known of an .xlsx file."""

    def __init__(self, content: bytes, file: str, xlsx: XlsxParts | None = None) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum

        self.file = file
        with self._reading():
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
            self._parts = OtherParts(from_1904=xlsx.from_1904) if xlsx else inspect_other(content)
        self._errors = dict(zip(self._book.sheet_names, self._parts.errors, strict=False))
        self.sheets = [sheet.name for sheet in self._book.sheets_metadata if sheet.typ != SheetTypeEnum.ChartSheet]

    def sheet(self, name: str) -> Sheet:
        """Every row of one sheet, however many there are."""
        rows = _with_errors(self._cells(name), self._errors.get(name, {}))
        return Sheet(f"{self.file}, sheet {name}", blocks_of(rows), from_1904=self._parts.from_1904)

    def grid(self, name: str) -> Grid:
        """One sheet, within the limits on a table's size."""
        return self.sheet(name).grid()

    def _cells(self, name: str) -> Iterator[list[str]]:
        with self._reading():
            found: Any = self._book.get_sheet_by_name(name)
            if found.start is None:
                return
            # Rows come from the top of the sheet, but cells only from the first column in use.
            margin = [""] * found.start[1]
            for row in found.iter_rows():
                yield [*margin, *map(cell_text, row)]

    @contextmanager
    def _reading(self) -> Iterator[None]:
        from python_calamine import CalamineError, PasswordError

        try:
            yield
        except PasswordError:
            raise InputError(
                "found a password, expected an unprotected workbook", code="protected-file", source=Source(self.file)
            ) from None
        except (CalamineError, OSError, BadZipFile, ParseError, LookupError, ValueError, struct.error):
            raise InputError(
                "not readable as a workbook: save it as .xlsx, with no password",
                code="unreadable-file",
                source=Source(self.file),
            ) from None


def _with_errors(rows: Iterator[list[str]], errors: Errors) -> Iterator[list[str]]:
    for number, cells in enumerate(rows):
        for at, name in errors.get(number, {}).items():
            if at < len(cells):
                cells[at] = excel_error(name)
        yield cells
