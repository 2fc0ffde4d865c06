"""What a new folder will hold: the files of old folders as they are, but for the tables that are replaced."""

import os
import shutil
from collections.abc import Sequence
from pathlib import Path

from filing_gen.building.output import write_through
from filing_gen.inputs.draft import DraftTable
from filing_gen.inputs.many_states import AMENDED_STATES_FILE, is_filing
from filing_gen.inputs.settings.layers import FILING_FILE, SHARED_FILE
from filing_gen.inputs.tables.finder import WORKBOOK
from filing_gen.inputs.tables.places import TablePlace
from filing_gen.inputs.tables.table_files import TableFiles, read_table

from .table_writing import csv_bytes, workbook_bytes


class Contents:
    """The files of some `folders` in one, those of a later folder in place of an earlier one's. Settings are not here.

    `tables` has each file or sheet by its name: where it is now, or else its new cells.
    """

    def __init__(self, folders: Sequence[Path]) -> None:
        self._folders = folders
        self._places = [place for folder in folders for own in TableFiles([folder]).places.values() for place in own]
        self.tables: dict[str, TablePlace | DraftTable] = {place.name: place for place in self._places}

    def file_of(self, name: str, *, workbook: bool = False) -> str:
        """The name of the file that a table will be in."""
        table = self.tables[name]
        if isinstance(table, TablePlace) and self._is_copied(table, workbook):
            return table.path.name
        if isinstance(table, DraftTable) and table.whole:
            return name + table.whole.suffix
        return WORKBOOK if workbook else f"{name}.csv"

    @property
    def split_workbooks(self) -> list[TablePlace]:
        """The sheets that are kept, though their workbook cannot be since another of its sheets is not."""
        kept = [table for table in self.tables.values() if isinstance(table, TablePlace)]
        return [place for place in kept if not self._is_copied(place, False)]

    def write(self, target: Path, *, without: Sequence[Path] = (), workbook: bool = False) -> None:
        """Write them all, but for the folders within that are `without`. A `workbook` holds the new tables."""
        for folder in self._folders:
            self._copy_other_files(folder, target, without)
        written = {}
        for name, table in self.tables.items():
            file = target / self.file_of(name, workbook=workbook)
            if isinstance(table, TablePlace) and self._is_copied(table, workbook):
                shutil.copyfile(table.path, file)
            elif isinstance(table, DraftTable) and table.whole:
                shutil.copyfile(table.whole, file)
            else:
                written[name] = table if isinstance(table, DraftTable) else cells_of(table)
        if workbook and written:
            write_through(target / WORKBOOK, workbook_bytes(written))
            return
        for name, cells in written.items():
            write_through(target / f"{name}.csv", csv_bytes(cells))

    def _is_copied(self, place: TablePlace, workbook: bool) -> bool:
        """A workbook of tables is copied only whole, and only if no other would have its name."""
        if not place.sheet:
            return True
        sheets = [own for own in self._places if own.sheet]
        return not workbook and all(own.path == place.path and self.tables.get(own.name) == own for own in sheets)

    def _copy_other_files(self, folder: Path, target: Path, without: Sequence[Path]) -> None:
        """Logos, templates, rating manuals and so on. A link that leads out of the folder is not followed."""
        skipped = {folder / FILING_FILE, folder / SHARED_FILE, *(place.path for place in self._places)}
        for parent, folders, files in os.walk(folder):
            within = [
                Path(parent, name) for name in folders if not name.startswith(".") and not name.startswith("output")
            ]
            folders[:] = [own.name for own in within if own not in without and not _holds_a_filing(own)]
            copies = target / Path(parent).relative_to(folder)
            copies.mkdir(parents=True, exist_ok=True)
            for path in (Path(parent, name) for name in files if not name.startswith((".", "~$"))):
                if path not in skipped and path.is_file() and path.resolve().is_relative_to(folder):
                    shutil.copyfile(path, copies / path.name)


def _holds_a_filing(folder: Path) -> bool:
    return is_filing(folder) or (folder / AMENDED_STATES_FILE).exists()


def cells_of(place: TablePlace) -> DraftTable:
    """A file's or a sheet's cells as they stand, with any titles and totals."""
    lines = [cells for _, cells in read_table(place.path, str(place), sheet=place.sheet or None).header.grid.lines]
    width = max(map(len, lines))
    first, *rest = ([*map(str, cells), *[""] * (width - len(cells))] for cells in lines)
    return DraftTable(first, rest, [None] * width)
