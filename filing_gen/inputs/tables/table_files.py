"""Finding a table by name among a filing's folders, as a file of its own or a sheet of tables.xlsx."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import Any

from filing_gen.figures import Finding, Source, slug
from filing_gen.inputs import size_limits
from filing_gen.inputs.errors import InputError, nearest
from filing_gen.inputs.files.other_workbooks import ValuesWorkbook
from filing_gen.inputs.files.parquet_file import PARQUET_MARK
from filing_gen.inputs.files.sheets import XLSX_SUFFIXES, open_sheet
from filing_gen.inputs.files.workbook_file import Workbook, open_workbook
from filing_gen.inputs.schema import AsSent, TableSpec, heading_key
from filing_gen.inputs.settings.layers import file_name
from filing_gen.inputs.settings.triangle_source import TriangleSource, has_part_year, triangle_request
from filing_gen.inputs.values.periods import period_in, whole_year_end

from .account.record import Account
from .rows.choosing import with_rows_that_count
from .staging import FIRST_ROWS, first_rows
from .statement import TableAccount, account_of
from .table import DataTable, WholeFile, table_from
from .triangles import draw_premium

WORKBOOK = "tables.xlsx"
_WORKBOOK_SUFFIXES = (*XLSX_SUFFIXES, ".xls", ".xlsb", ".ods")
_SUFFIXES = (".csv", ".tsv", ".txt", ".parquet", ".numbers", *_WORKBOOK_SUFFIXES)
_YEAR_ENDING = "Year ending"


@dataclass(frozen=True)
class TablePlace:
    """A file, or one sheet of a folder's workbook."""

    path: Path
    sheet: str = ""

    @property
    def source(self) -> Source:
        return Source(str(self))

    def __str__(self) -> str:
        return file_name(self.path) + (f", sheet {self.sheet}" if self.sheet else "")


class TableFiles:
    """A filing's tables. `folders` run from the bottom up, and a table in a later one replaces an earlier one."""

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
        self.problems: list[Finding] | None = None
        """Once the tables have been checked."""
        self.accounts: dict[str, TableAccount] = {}
        """What the calculation made of the rows and columns of each table that it asked for."""
        self._workbooks: dict[Path, Workbook | ValuesWorkbook] = {}
        self._opened: dict[tuple[TablePlace, bool], DataTable] = {}

    @cached_property
    def places(self) -> dict[str, list[TablePlace]]:
        """Where each table is, by name, in the topmost folder that has it. More than one place is ambiguous."""
        places: dict[str, list[TablePlace]] = {}
        extracts = {name: _table_name(file) for name in self.specs if (file := self._extract_of(name))}
        for folder in self.folders:
            here: dict[str, list[TablePlace]] = {}
            for place in self._places_in(folder):
                here.setdefault(slug(place.sheet or place.path.stem), []).append(place)
            drawn = {name: here[extract] for name, extract in extracts.items() if extract in here and extract != name}
            drawn |= {name: here[file] for name, of in self._premiums.items() if (file := self._source_of(of)) in here}
            places |= here | {name: [*found, *here.get(name, [])] for name, found in drawn.items()}
        return places

    @cached_property
    def _extracts(self) -> set[str]:
        """The files that triangles and other tables are drawn from."""
        return {_table_name(file) for name in self.specs if (file := self._extract_of(name))} - self.specs.keys()

    @cached_property
    def _premiums(self) -> dict[str, str]:
        """The tables that are drawn from a column of premium, each with the triangle whose rows have it."""
        specs = {name: self.specs[name] for name in sorted(self._triangle_names() & self.specs.keys(), reverse=True)}
        return {
            spec.dated_like: name
            for name, spec in specs.items()
            if spec.dated_like and triangle_request(self.written, name).source.premium
        }

    @property
    def in_thousands(self) -> bool:
        """Whether the filing says that its premium and losses are, as a line with the setting `amounts` can."""
        return self.written.get("amounts") == "thousands"

    def find(self, name: str) -> DataTable | None:
        """A table, read once, or None if no folder has it."""
        if name not in self.read and name in self.places:
            self.read[name] = self._read(name)
        return self.read.get(name)

    @contextmanager
    def accounting(self) -> Iterator[None]:
        """Draw up the `accounts` of what is read within. What a check has read before says nothing of what is used."""
        for table in self.read.values():
            table.header.cells_read.clear()
        yield
        self.accounts = {name: account_of(name, table) for name, table in self.read.items() if name in self.asked}

    def missing(self, name: str) -> InputError:
        """The problem that a table is absent."""
        name = self._premiums.get(name, name)
        if extract := self._extract_of(name):
            sent = self.specs[name].as_sent
            return InputError(
                f"no folder of the filing has '{extract}'",
                code="missing-file",
                source=Source(self.folders[-1].name),
                key=f"{sent.setting}.file" if sent else f"triangles.{name}.file",
            )
        near = nearest(name, self._unknown(), cutoff=0.85)
        hint = f". Is {self.places[near][0]} meant to be it?" if near else ""
        expected = f"{name}.csv, {name}.xlsx or a sheet of that name in {WORKBOOK}"
        folder = self.folders[-1].name
        text = f"{folder}: the table '{name}' is missing: expected {expected}{hint}"
        return InputError(text, code="missing-table", about=Source(f"{folder}/{name}"))

    def only_place(self, name: str) -> TablePlace:
        """Where a table is. One that its folder has twice is refused."""
        place, *others = self.places[name]
        if others:
            text = f"the table '{name}' is also in {others[0]}. Keep only the one that you mean"
            raise InputError(text, code="repeated-table", source=place.source)
        return place

    def unused_table_warnings(self) -> Iterator[Finding]:
        """A warning for each table that the calculation left unread, in case the actuary believes that it counts."""
        absent = (self.asked | self.specs.keys()) - self.places.keys()
        for name, (place, *_) in self.places.items():
            near = nearest(name, absent, cutoff=0.8)
            if name in {*self.asked, *self._extracts, "notes", "readme"} or (
                place.path.suffix.lower() == ".txt" and not near
            ):
                continue
            if name in self.specs:
                # Shared data may well hold more than one state needs.
                if (place.path.parent / "filing.yaml").exists():
                    yield Finding.warning(
                        f"{place} is not used, given the filing's settings and other tables.",
                        code="unused-table",
                        about=place.source,
                        values=[name],
                    )
            else:
                yield Finding.warning(
                    f"{place} is not a table of this line, so it is not used." + (f" Is it {near}?" if near else ""),
                    code="unknown-table",
                    about=place.source,
                    values=[name],
                )

        for name in self._triangle_names() - {name for name, spec in self.specs.items() if spec.is_triangle}:
            near = nearest(name, (name for name, spec in self.specs.items() if spec.is_triangle))
            yield Finding.warning(
                f"triangles.{name} is not a triangle of this line, so it is not used."
                + (f" Is it {near}?" if near else ""),
                code="unknown-triangle",
                about=Source(key=f"triangles.{name}"),
                values=[name],
            )

    def _triangle_names(self) -> set[str]:
        given = self.written.get("triangles")
        return set(given) if isinstance(given, dict) else set()

    def _extract_of(self, name: str) -> str:
        if name in self.specs and (sent := self.specs[name].as_sent):
            return sent.file
        is_drawn = name in self._triangle_names() and name in self.specs and self.specs[name].is_triangle
        return triangle_request(self.written, name).source.file if is_drawn else ""

    def _source_of(self, triangle: str) -> str:
        return _table_name(self._extract_of(triangle)) or triangle

    def _unknown(self) -> list[str]:
        return [name for name in self.places if name not in self.specs and name not in self.asked]

    def _places_in(self, folder: Path) -> Iterator[TablePlace]:
        try:
            paths = sorted(folder.iterdir())
        except OSError as error:
            raise InputError(
                f"cannot be read: {error.strerror}", code="unreadable-file", source=Source(folder.name)
            ) from None
        for path in paths:
            suffix = path.suffix.lower()
            # Excel and macOS leave ~$name and ._name beside the real files.
            if suffix not in _SUFFIXES or path.name.startswith(("~$", ".")):
                continue
            # An older format beside tables.xlsx is a copy that was saved again.
            is_copy = suffix not in XLSX_SUFFIXES and any(other.name.lower() == WORKBOOK for other in paths)
            if suffix in _WORKBOOK_SUFFIXES and path.stem.lower() == Path(WORKBOOK).stem and not is_copy:
                name = file_name(path)
                self._workbooks[path] = open_workbook(size_limits.read_bytes(path, name, size_limits.TABLE_BYTES), name)
                yield from (TablePlace(path, sheet) for sheet in self._workbooks[path].sheets)
            else:
                yield TablePlace(path)

    def _read(self, name: str) -> DataTable:
        place = self.only_place(name)
        if (of := self._premiums.get(name)) and place in self.places.get(self._source_of(of), ()):
            rows = replace(self._own_copy(name, self._open(of, place)), request=triangle_request(self.written, of))
            return draw_premium(rows, name, self.specs[name])
        spec, table = self.specs.get(name), self._own_copy(name, self._open(name))
        if spec and spec.is_triangle:
            request = triangle_request(self.written, name)
            if (extract := _table_name(request.source.file)) and extract not in self.places:
                raise self.missing(name)
            if extract and self.places[extract][0] != place:
                request = replace(request, source=TriangleSource())  # A later layer gives the triangle itself.
            table = replace(table, name=name, request=request)
            with suppress(InputError):  # The other table answers for its own problems.
                if spec.dated_like and (dated := self.find(spec.dated_like)):
                    days = {row.date(_YEAR_ENDING) for row in dated.rows}
                    day = whole_year_end(days) if request.part_year else max(days)
                    table = replace(table.ending_on(day), dated_like=dated.file)
            return table
        if _has_bare_years(table) and (end := self._year_end(name)):
            table = table.ending_on(end)
        return with_rows_that_count(table, spec) if spec and not spec.is_large else table

    def _own_copy(self, name: str, table: DataTable) -> DataTable:
        """A file's table with an account of its own. Triangles from one file share only the columns used."""
        opened, state = table.account, [self.written.get("state"), self.written.get("state_name")]
        names = tuple(text for text in state if isinstance(text, str))
        account = Account(names, opened.rows, dict(opened.left_out), opened.used)
        account.is_multistate = name in self.specs and self.specs[name].is_multistate(name)
        return replace(table, account=account)

    def _open(self, name: str, place: TablePlace | None = None) -> DataTable:
        """A file's table, which is read once though several triangles may be drawn from it."""
        place, spec = place or self.places[name][0], self.specs.get(name)
        if spec and spec.as_sent:
            return self._open_as_sent(name, place, spec, spec.as_sent)
        key = place, bool(spec and spec.is_triangle)
        if key not in self._opened:
            if place.sheet:
                self._opened[key] = table_from(self._workbooks[place.path].grid(place.sheet), name, spec)
            else:
                self._opened[key] = read_table(place.path, str(place), spec)
        return self._opened[key]

    def _open_as_sent(self, name: str, place: TablePlace, spec: TableSpec, sent: AsSent) -> DataTable:
        file = _table_name(sent.file)
        if file not in self.places:
            raise self.missing(name)
        if self.places[file][0] != place:
            spec, sent = replace(spec, as_sent=None), replace(sent, sheet="")  # A later layer gives the table itself.
        if place.sheet:
            return table_from(self._workbooks[place.path].grid(place.sheet), name, spec)
        return replace(read_table(place.path, str(place), spec, sent.sheet or None), name=name)

    def _year_end(self, name: str) -> date | None:
        """The day on which a table's bare years end: that of its triangles, or else of the filing's other tables."""
        others = [other for other, spec in self.specs.items() if spec.yearly and other in self.places]
        if has_part_year(self.written):
            # Trend data may well end as the part does, which says nothing of the whole years.
            others = [other for other in others if self.specs[other].is_triangle]
        for names in ([other for other in others if self.specs[other].dated_like == name], others):
            ends: dict[int, date] = {}
            for other in names:
                with suppress(InputError):
                    if (table := self._open(other)).has(_YEAR_ENDING) and not _has_bare_years(table):
                        own = {(day := row.date(_YEAR_ENDING)).month: day for row in table.rows}
                        ends |= own if len(own) == 1 else {}
            if len(ends) == 1:
                return next(iter(ends.values()))
        return None


def _table_name(file: str) -> str:
    path = Path(file)
    return slug(path.stem if path.suffix.lower() in _SUFFIXES else file)


def _has_bare_years(table: DataTable) -> bool:
    at = table.header.positions.get(heading_key(_YEAR_ENDING))
    cells = [row.cells[at] for row in table.rows if at is not None and at < len(row.cells)]
    return any((period := period_in(cell)) and period.months == 12 for cell in cells)


def read_table(path: Path, file: str, spec: TableSpec | None = None, sheet: str | None = None) -> DataTable:
    """A file that holds one table. Its content says what its format is, whatever its name says.

    Of a large file of policies, or one from which a triangle is to be drawn, only the first rows are read here.
    """
    with open_sheet(path, file, spec, sheet) as rows:
        if spec and spec.may_be_large and _is_large(path, spec):
            first, rows = first_rows(rows)
            if len(first) == FIRST_ROWS:
                return replace(table_from(rows.grid(first), slug(path.stem), spec), rest=WholeFile(path, sheet, file))
        return table_from(rows.grid(), slug(path.stem), spec)


def _is_large(path: Path, spec: TableSpec) -> bool:
    """Whether a file may be slow to read whole. That decides only where its rows are held, and not what they mean."""
    with path.open("rb") as stream:
        is_packed = stream.read(len(PARQUET_MARK)) == PARQUET_MARK
    return is_packed or path.stat().st_size > (size_limits.HELD_BOOK_BYTES if spec.is_large else size_limits.HELD_BYTES)
