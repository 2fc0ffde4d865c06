"""An Excel workbook's sheets. openpyxl is imported only when one is read."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from itertools import repeat
from pathlib import Path
from typing import Any

from filing_gen.figures import Source
from filing_gen.inputs import size_limits
from filing_gen.inputs.errors import InputError

from .blocks import Block, Sheet, blocks_of
from .grid import Grid
from .other_parts import OLD_EXCEL_MARK
from .other_workbooks import ValuesWorkbook
from .workbook_cells import NO_VALUE, cell_text, excel_error
from .xlsx_parts import XlsxParts, inspect_xlsx

ZIP_MARK = b"PK\x03\x04"
_EXCEL_ROWS = 1_048_576
_SLOW_BYTES = 200_000


def open_workbook(
    content: bytes, file: str, most_bytes: int = size_limits.UNZIPPED_BYTES
) -> "Workbook | ValuesWorkbook":
    """A workbook, opened by what its content is, whatever the file's name says. `most_bytes` is its size unzipped."""
    parts = [] if content.startswith(OLD_EXCEL_MARK) else refuse_large_archive(content, file, most_bytes)
    if content.startswith(OLD_EXCEL_MARK) or {"xl/workbook.bin", "content.xml"} & {*parts}:
        return ValuesWorkbook(content, file)
    with _reading(file):
        xlsx = inspect_xlsx(content, file)
    # Calamine is several times as fast, and gives the same cells where there is nothing to them but their values.
    if len(content) > _SLOW_BYTES and xlsx.has_only_values:
        return ValuesWorkbook(content, file, xlsx)
    return Workbook(content, file, xlsx)


def refuse_large_archive(content: bytes | Path, file: str, most_bytes: int = size_limits.UNZIPPED_BYTES) -> list[str]:
    """Refuse a zipped workbook that would swell beyond the limits, and give the names of its parts."""
    try:
        with zipfile.ZipFile(io.BytesIO(content) if isinstance(content, bytes) else content) as archive:
            parts = archive.infolist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        return []  # Whatever opens it next says what is wrong.
    if len(parts) > size_limits.WORKBOOK_PARTS:
        raise InputError(
            f"expected at most {size_limits.WORKBOOK_PARTS:,} parts in a workbook",
            code="too-large",
            source=Source(file),
        )
    if sum(part.file_size for part in parts) > most_bytes:
        raise InputError(
            f"expected at most {most_bytes // size_limits.MEGABYTE} MB unzipped", code="too-large", source=Source(file)
        )
    return [part.filename for part in parts]


class Workbook:
    """An .xlsx or .xlsm file, with the number formats, errors and formulas that bear on what a cell means."""

    def __init__(self, content: bytes, file: str, parts: XlsxParts | None = None) -> None:
        self.file, self._content = file, content
        with _reading(file):
            self.parts = parts or inspect_xlsx(content, file)
        self._values = self._open(data_only=True)
        self.sheets: list[str] = [sheet.title for sheet in self._values.worksheets]

    def sheet(self, name: str) -> Sheet:
        """Every row of one sheet, however many there are."""
        return Sheet(f"{self.file}, sheet {name}", self._blocks(name), from_1904=self.parts.from_1904)

    def grid(self, name: str) -> Grid:
        """One sheet, within the limits on a table's size."""
        return self.sheet(name).grid()

    def _open(self, *, data_only: bool) -> Any:
        import openpyxl

        with _reading(self.file):
            content = io.BytesIO(self._content)
            return openpyxl.load_workbook(content, read_only=True, data_only=data_only, keep_links=False)

    @cached_property
    def _formulas(self) -> Any:
        return self._open(data_only=False)

    def _blocks(self, name: str) -> Iterator[Block]:
        blocks = blocks_of(self._cells(name))
        while True:
            with _reading(self.file):
                block = next(blocks, None)
            if block is None:
                return
            yield block

    def _cells(self, name: str) -> Iterator[list[str]]:
        formulas = _rows(self._formulas[name]) if self.parts.has_doubtful_formulas else repeat(())
        for number, (row, written) in enumerate(zip(_rows(self._values[name]), formulas, strict=False), 1):
            if number > _EXCEL_ROWS:
                raise InputError(
                    f"expected at most {size_limits.ROWS:,} rows",
                    code="too-large",
                    source=Source(f"{self.file}, sheet {name}"),
                )
            cells = [_text(cell) for cell in row]
            for at, cell in enumerate(written):
                if cell.data_type == "f" and self._lacks_value(row[at]):
                    cells[at] = NO_VALUE
            yield cells

    def _lacks_value(self, cell: Any) -> bool:
        if cell.value is None:
            return bool(cell.data_type != "str")  # A formula may well give empty text.
        return bool(self.parts.never_calculated and cell.value == 0)


@contextmanager
def _reading(file: str) -> Iterator[None]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # Of the styles and extensions that openpyxl drops.
        try:
            yield
        except InputError:
            raise
        except Exception:  # A damaged file can fail anywhere in the zip, XML and openpyxl layers.
            raise InputError(
                "not readable as a workbook: save it again as .xlsx",
                code="unreadable-file",
                source=Source(file),
            ) from None


def _rows(sheet: Any) -> Any:
    sheet.reset_dimensions()  # Some programs understate them.
    return sheet.iter_rows()


def _text(cell: Any) -> str:
    if cell.value is None:
        return ""
    return excel_error(cell.value) if cell.data_type == "e" else cell_text(cell.value, cell.number_format or "")
