"""The sheets of .xls, .xlsb and .ods files, and of very large workbooks. Calamine is imported only when one is read.

It gives each cell's value without its number format or formula.
"""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

from filing_gen.figures import Source
from filing_gen.inputs.errors import InputError

from .grid import Grid, Line, Stored, filled_lines
from .text import tidy


class ValuesWorkbook:
    """A workbook of any format, read for its values alone."""

    def __init__(self, content: bytes | Path, file: str) -> None:
        from python_calamine import CalamineWorkbook

        self.file = file
        with self._reading():
            self._book = CalamineWorkbook.from_object(io.BytesIO(content) if isinstance(content, bytes) else content)
        self.sheets: list[str] = self._book.sheet_names

    def grid(self, sheet: str) -> Grid:
        """One sheet, within the limits on a table's size."""
        file = f"{self.file}, sheet {sheet}"
        return Grid(file, filled_lines(file, self.lines(sheet)))

    def lines(self, sheet: str) -> Iterator[Line]:
        """Every row of one sheet, however many there are."""
        with self._reading():
            found = self._book.get_sheet_by_name(sheet)
            if found.start is None:
                return
            # Rows come from the top of the sheet, but cells only from the first column in use.
            margin = [""] * found.start[1]
            for number, row in enumerate(found.iter_rows(), 1):
                yield number, [*margin, *map(_text, row)]

    @contextmanager
    def _reading(self) -> Iterator[None]:
        from python_calamine import CalamineError, PasswordError

        try:
            yield
        except PasswordError:
            raise InputError(
                "found a password, expected an unprotected workbook", code="protected-file", source=Source(self.file)
            ) from None
        except (CalamineError, OSError):
            raise InputError(
                "not readable as a workbook: save it as .xlsx, with no password",
                code="unreadable-file",
                source=Source(self.file),
            ) from None


def _text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, date):
        return Stored((value.date() if isinstance(value, datetime) else value).isoformat())
    if isinstance(value, int | float):
        return Stored(f"{Decimal(f'{value:.15g}'):f}")
    return tidy(str(value))
