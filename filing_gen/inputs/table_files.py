"""Finding a table by name among a filing's folders, as a file of its own or a sheet of tables.xlsx."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from filing_gen.figures import slug

from . import limits
from .csv_file import read_csv
from .errors import InputError, nearest
from .grid import Grid
from .layers import file_name
from .schema import TableSpec
from .tables import DataTable, table_from
from .workbook_file import OLD_EXCEL_MARK, ZIP_MARK, Workbook

WORKBOOK = "tables.xlsx"
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm")
_UNSUPPORTED_SUFFIXES = (".xls", ".xlsb", ".ods", ".numbers")
_SUFFIXES = (".csv", ".tsv", ".txt", *_WORKBOOK_SUFFIXES, *_UNSUPPORTED_SUFFIXES)


@dataclass(frozen=True)
class Place:
    """A file, or one sheet of a folder's workbook."""

    path: Path
    sheet: str = ""

    def __str__(self) -> str:
        return file_name(self.path) + (f", sheet {self.sheet}" if self.sheet else "")


class TableFiles:
    """`folders` run from the bottom up: a table in a later one replaces the same table in an earlier one."""

    def __init__(
        self, folders: Sequence[Path], specs: Sequence[TableSpec] = (), written: Mapping[str, Any] | None = None
    ) -> None:
        self.written = written or {}
        """The filing's settings, of which `triangles` and `evaluation_date` bear on how a triangle is read."""
        self.folders = tuple(folders)
        self.specs = {name: spec for spec in specs for name in spec.tables}
        self.read: dict[str, DataTable] = {}
        self.asked: set[str] = set()
        """The tables that the calculation looked for, found or not."""
        self.problems: list[str] | None = None
        """Once the tables have been checked."""
        self._workbooks: dict[Path, Workbook] = {}

    @cached_property
    def places(self) -> dict[str, list[Place]]:
        """By table name, in the topmost folder that has it. More than one place is ambiguous."""
        places: dict[str, list[Place]] = {}
        for folder in self.folders:
            here: dict[str, list[Place]] = {}
            for place in self._places_in(folder):
                here.setdefault(slug(place.sheet or place.path.stem), []).append(place)
            places |= here
        return places

    def find(self, name: str) -> DataTable | None:
        if name not in self.read and name in self.places:
            self.read[name] = self._read(name)
        return self.read.get(name)

    def missing(self, name: str) -> InputError:
        near = nearest(name, self._unknown(), cutoff=0.85)
        hint = f". Is {self.places[near][0]} meant to be it?" if near else ""
        expected = f"{name}.csv, {name}.xlsx or a sheet of that name in {WORKBOOK}"
        return InputError(f"{self.folders[-1].name}: the table '{name}' is missing: expected {expected}{hint}")

    def unused(self) -> Iterator[str]:
        """A warning for each table that the calculation left unread, in case the actuary believes that it counts."""
        absent = (self.asked | self.specs.keys()) - self.places.keys()
        for name, (place, *_) in self.places.items():
            near = nearest(name, absent, cutoff=0.8)
            if name in self.asked or name in ("notes", "readme") or (place.path.suffix.lower() == ".txt" and not near):
                continue
            if name in self.specs:
                # Shared data may well hold more than one state needs.
                if (place.path.parent / "filing.yaml").exists():
                    yield f"{place} is not used, given the filing's settings and other tables."
            else:
                yield f"{place} is not a table of this line, so it is not used." + (f" Is it {near}?" if near else "")

    def _unknown(self) -> list[str]:
        return [name for name in self.places if name not in self.specs and name not in self.asked]

    def _places_in(self, folder: Path) -> Iterator[Place]:
        try:
            paths = sorted(folder.iterdir())
        except OSError as error:
            raise InputError(f"{folder.name}: cannot be read: {error.strerror}") from None
        for path in paths:
            suffix = path.suffix.lower()
            # Excel and macOS leave ~$name and ._name beside the real files.
            if suffix not in _SUFFIXES or path.name.startswith(("~$", ".")):
                continue
            if suffix in _WORKBOOK_SUFFIXES and path.stem.lower() == Path(WORKBOOK).stem:
                name = file_name(path)
                self._workbooks[path] = Workbook(limits.read_bytes(path, name, limits.TABLE_BYTES), name)
                yield from (Place(path, sheet) for sheet in self._workbooks[path].sheets)
            else:
                yield Place(path)

    def _read(self, name: str) -> DataTable:
        place, *others = self.places[name]
        if others:
            raise InputError(f"{place}: the table '{name}' is also in {others[0]}. Keep only the one that you mean")
        spec = self.specs.get(name)
        if place.sheet:
            table = table_from(self._workbooks[place.path].grid(place.sheet), name, spec)
        else:
            table = read_table(place.path, str(place), spec)
        if spec and spec.dated_like:
            with suppress(InputError):  # The other table answers for its own problems.
                if dated := self.find(spec.dated_like):
                    day = dated.rows[-1].date("Year ending")
                    table = replace(table, year_end=(day.month, day.day))
        return table


def read_table(path: Path, file: str, spec: TableSpec | None = None, sheet: str | None = None) -> DataTable:
    """A file that holds one table. Its content says whether it is a workbook, whatever its name says."""
    if path.suffix.lower() in _UNSUPPORTED_SUFFIXES:
        raise InputError(f"{file}: {path.suffix} files are not read: save it as .xlsx or .csv")
    content, name = limits.read_bytes(path, file, limits.TABLE_BYTES), slug(path.stem)
    if content.startswith((ZIP_MARK, OLD_EXCEL_MARK)) or path.suffix.lower() in _WORKBOOK_SUFFIXES:
        return table_from(_sheet_for(Workbook(content, file), name, sheet), name, spec)
    return table_from(read_csv(content, file, spec), name, spec)


def _sheet_for(workbook: Workbook, name: str, wanted: str | None) -> Grid:
    """The sheet that is asked for or named for the table, or else the only one with a table's worth of cells."""
    for sheet in workbook.sheets:
        if slug(sheet) == slug(wanted or name):
            return workbook.grid(sheet)
    if wanted is None:
        grids = (workbook.grid(sheet) for sheet in workbook.sheets)
        tables = [grid for grid in grids if any(sum(map(bool, cells)) > 1 for _, cells in grid.lines)]
        if len(tables) == 1 or len(workbook.sheets) == 1:
            return tables[0] if tables else workbook.grid(workbook.sheets[0])
    sheets = ", ".join(workbook.sheets)
    raise InputError(f"{workbook.file}: found the sheets {sheets}, expected one named {wanted or name}")
