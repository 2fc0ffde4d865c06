"""Opening a file that holds one table. Its content says what its format is, whatever its name says."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from itertools import chain
from pathlib import Path

from filing_gen.figures import Source, slug
from filing_gen.inputs import size_limits
from filing_gen.inputs.errors import InputError
from filing_gen.inputs.schema import TableSpec

from .blocks import Sheet
from .csv_file import csv_sheet
from .database import open_database
from .other_parts import OLD_EXCEL_MARK
from .other_workbooks import ValuesWorkbook
from .parquet_file import PARQUET_MARK, parquet_sheet
from .workbook_file import ZIP_MARK, Workbook, open_workbook

XLSX_SUFFIXES = (".xlsx", ".xlsm")


@contextmanager
def open_sheet(path: Path, file: str, spec: TableSpec | None = None, wanted: str | None = None) -> Iterator[Sheet]:
    """The rows of a CSV file, a workbook or a Parquet file. `file` is its name in messages, and `wanted` a sheet."""
    if path.suffix.lower() == ".numbers":
        raise InputError(
            ".numbers files are not read: save it as .xlsx or .csv", code="unreadable-file", source=Source(file)
        )
    most, unzipped = size_limits.TABLE_BYTES, size_limits.UNZIPPED_BYTES
    if spec and spec.may_be_large:
        most = unzipped = size_limits.LARGE_BYTES
    with ExitStack() as stack:
        stream = stack.enter_context(size_limits.open_bytes(path, file, most))
        start = stream.read(len(PARQUET_MARK))
        if start == PARQUET_MARK:
            yield parquet_sheet(path, stack.enter_context(open_database(file)))
        elif start in (ZIP_MARK, OLD_EXCEL_MARK) or path.suffix.lower() in XLSX_SUFFIXES:
            yield sheet_for(open_workbook(start + stream.read(), file, unzipped), slug(path.stem), wanted)
        else:
            yield csv_sheet(stream, file, spec)


def sheet_for(workbook: Workbook | ValuesWorkbook, name: str, wanted: str | None) -> Sheet:
    """The sheet that is asked for or named for the table, or else the only one with a table's worth of cells."""
    for sheet in workbook.sheets:
        if slug(sheet) == slug(wanted or name):
            return workbook.sheet(sheet)
    if wanted is None:
        if len(workbook.sheets) == 1:
            return workbook.sheet(workbook.sheets[0])
        tables = [table for sheet in workbook.sheets if (table := _if_table(workbook.sheet(sheet)))]
        if len(tables) == 1:
            return tables[0]
    raise InputError(
        f"found the sheets {', '.join(workbook.sheets)}, expected one named {wanted or name}",
        code="missing-sheet",
        source=Source(workbook.file),
    )


def _if_table(sheet: Sheet) -> Sheet | None:
    """The sheet, still to be read from its top, if some row has more than one cell."""
    seen = []
    for block in sheet.blocks:
        seen.append(block)
        if any(sum(map(bool, cells)) > 1 for _, cells in block.lines()):
            return replace(sheet, blocks=chain(seen, sheet.blocks))
    return None
