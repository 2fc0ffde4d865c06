"""An Excel workbook's sheets as grids. openpyxl is imported only when one is read."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime
from decimal import Decimal
from functools import cached_property, lru_cache
from itertools import repeat
from pathlib import Path
from typing import Any

from filing_gen.figures import Source
from filing_gen.inputs import size_limits
from filing_gen.inputs.errors import InputError

from .grid import Grid, Line, Stored, StoredMonth, Unreadable, filled_lines
from .other_workbooks import ValuesWorkbook
from .text import tidy

ZIP_MARK = b"PK\x03\x04"
OLD_EXCEL_MARK = b"\xd0\xcf\x11\xe0"
_FORMULA = re.compile(rb"<(\w+:)?f[ >/]")
# Programs that write formulas without calculating them store a zero, and ask Excel to calculate on opening.
_NOT_CALCULATED = re.compile(rb'fullCalcOnLoad="(1|true)"')
_NO_VALUE = "found a formula with no stored value: open the workbook in Excel and save it, or paste its values"
_STRICT = b"//purl.oclc.org/ooxml/spreadsheetml/main"
_EXCEL_ROWS = 1_048_576


def open_workbook(content: bytes, file: str) -> "Workbook | ValuesWorkbook":
    """A workbook, opened by what its content is, whatever the file's name says."""
    if content.startswith(OLD_EXCEL_MARK) or {"xl/workbook.bin", "content.xml"} & {
        *refuse_large_archive(content, file)
    }:
        return ValuesWorkbook(content, file)
    return Workbook(content, file)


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
    """An .xlsx or .xlsm file, with the number formats and formulas that bear on what a cell means."""

    def __init__(self, content: bytes, file: str) -> None:
        self.file, self._content = file, content
        self._has_formulas = self._never_calculated = False
        with self._reading():
            self._inspect()
            self._values = self._open(data_only=True)
        self.sheets: list[str] = [sheet.title for sheet in self._values.worksheets]

    def grid(self, sheet: str) -> Grid:
        """One sheet, within the limits on a table's size."""
        file = f"{self.file}, sheet {sheet}"
        with self._reading():
            return Grid(file, filled_lines(file, self._lines(sheet)))

    def _inspect(self) -> None:
        with zipfile.ZipFile(io.BytesIO(self._content)) as archive:
            for part in archive.infolist():
                if part.filename.endswith((".xml", ".rels")):
                    xml = archive.read(part).replace(b"\0", b"")
                    if b"<!DOCTYPE" in xml:
                        raise InputError(
                            "found XML entity definitions, which no spreadsheet writes",
                            code="unreadable-file",
                            source=Source(self.file),
                        )
                    if part.filename == "xl/workbook.xml" and _STRICT in xml:
                        raise InputError(
                            "it was saved as a Strict Open XML Spreadsheet, which is not read. "
                            "In Excel, save it again with the type Excel Workbook (.xlsx)",
                            code="strict-workbook",
                            source=Source(self.file),
                        )
                    self._has_formulas |= bool(_FORMULA.search(xml))
                    self._never_calculated |= bool(_NOT_CALCULATED.search(xml))

    def _open(self, *, data_only: bool) -> Any:
        import openpyxl

        return openpyxl.load_workbook(io.BytesIO(self._content), read_only=True, data_only=data_only, keep_links=False)

    @cached_property
    def _formulas(self) -> Any:
        return self._open(data_only=False)

    def _lines(self, sheet: str) -> Iterator[Line]:
        formulas = _rows(self._formulas[sheet]) if self._has_formulas else repeat(())
        for number, (row, written) in enumerate(zip(_rows(self._values[sheet]), formulas, strict=False), 1):
            if number > _EXCEL_ROWS:
                raise InputError(
                    f"expected at most {size_limits.ROWS:,} rows",
                    code="too-large",
                    source=Source(f"{self.file}, sheet {sheet}"),
                )
            cells = [_text(cell) for cell in row]
            for at, cell in enumerate(written):
                if cell.data_type == "f" and self._lacks_value(row[at]):
                    cells[at] = Unreadable(_NO_VALUE)
            yield number, cells

    def _lacks_value(self, cell: Any) -> bool:
        if cell.value is None:
            return bool(cell.data_type != "str")  # A formula may well give empty text.
        return bool(self._never_calculated and cell.value == 0)

    @contextmanager
    def _reading(self) -> Iterator[None]:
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
                    source=Source(self.file),
                ) from None


def _rows(sheet: Any) -> Any:
    sheet.reset_dimensions()  # Some programs understate them.
    return sheet.iter_rows()


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return Unreadable(f"found the Excel error {value}, expected a value")
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, date):
        kind = Stored if value.day > 1 or "d" in (cell.number_format or "d").lower() else StoredMonth
        return kind((value.date() if isinstance(value, datetime) else value).isoformat())
    if isinstance(value, int | float):
        # Excel itself keeps 15 digits: the rest is the noise of binary fractions.
        number = Decimal(f"{value:.15g}")
        scale, suffix, width = _shown_as(cell.number_format or "")
        return Stored(f"{number.scaleb(scale):f}".zfill(width) + suffix)
    return tidy(str(value))


@lru_cache(maxsize=256)
def _shown_as(number_format: str) -> tuple[int, str, int]:
    """What a format does to a number's meaning: a power of ten, a percent sign, and a code's leading zeros."""
    if "%" in re.sub(r'"[^"]*"|[\\_*].', "", number_format):
        return 2, "%", 0
    if "%" in re.sub(r"[_*].", "", number_format):
        return 0, "%", 0
    return 0, "", len(number_format) if set(number_format) == {"0"} else 0
