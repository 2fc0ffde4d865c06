"""A filing's tables, each read once from where it is found."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from filing_gen.figures import Finding, slug
from filing_gen.inputs import size_limits
from filing_gen.inputs.errors import InputError
from filing_gen.inputs.files.parquet_file import PARQUET_MARK
from filing_gen.inputs.files.sheets import open_sheet
from filing_gen.inputs.schema import AsSent, TableSpec, heading_key
from filing_gen.inputs.settings.triangle_source import TriangleSource, has_part_year, triangle_request
from filing_gen.inputs.values.periods import period_in, whole_year_end

from .account.record import Account
from .finder import TableFinder, detail_of, table_name_of
from .places import TablePlace, layout_of, remembered
from .rows.choosing import with_rows_that_count
from .rows.multistate import is_state_by_state, over_all_states, small_pool_warnings
from .rows.shared import with_chosen_rows
from .staging import FIRST_ROWS, first_rows
from .statement import TableAccount, account_of
from .sums import summed_by_year
from .table import DataTable, WholeFile, table_from
from .triangles import draw_premium

_YEAR_ENDING = "Year ending"


class TableFiles(TableFinder):
    """A filing's tables."""

    def __init__(
        self, folders: Sequence[Path], specs: Sequence[TableSpec] = (), written: Mapping[str, Any] | None = None
    ) -> None:
        super().__init__(folders, specs, written)
        self.read: dict[str, DataTable] = {}
        self.problems: list[Finding] | None = None
        """Once the tables have been checked."""
        self.accounts: dict[str, TableAccount] = {}
        """What the calculation made of the rows and columns of each table that it asked for."""
        self.pooled: dict[str, DataTable | None] = {}
        """The tables that the calculation added up from several states'."""
        self._opened: dict[tuple[TablePlace, str], DataTable] = {}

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

    def _read(self, name: str) -> DataTable:
        place = self.only_place(name)
        if place.is_summed:
            return self._read_sums(name, self.specs[name])
        if (of := self._premiums.get(name)) and place in self.places.get(self._source_of(of), ()):
            rows = replace(self._own_copy(name, self._open(of, place)), request=triangle_request(self.written, of))
            return draw_premium(_of_own_rows(rows, self.specs[of], place), name, self.specs[name])
        spec, table = self.specs.get(name), self._own_copy(name, self._open(name))
        if spec and spec.is_triangle:
            request = triangle_request(self.written, name)
            if (extract := table_name_of(request.source.file)) and extract not in self.places:
                raise self.missing(name)
            if extract and self.places[extract][0] != place:
                request = replace(request, source=TriangleSource())  # A later layer gives the triangle itself.
            table = _of_own_rows(replace(table, name=name, request=request), spec, place)
            return self._dated(self._over_states(name, table, spec), spec)
        if spec and place.rows:
            table = _of_own_rows(replace(table, name=name), spec, place)
        if _has_bare_years(table) and (end := self._year_end(name)):
            table = table.ending_on(end)
        if not spec or spec.is_large:
            return table
        pooled = self._over_states(name, table, spec)
        return with_rows_that_count(table, spec) if pooled is table else pooled

    def _over_states(self, name: str, table: DataTable, spec: TableSpec) -> DataTable:
        """A multistate table that is shared state by state, as their sum. Any other table stays as it is."""
        labels = self.holdings.states.get(name, [])
        if not (spec.is_multistate(name) and is_state_by_state(labels)):
            return table
        self.doubts += small_pool_warnings(table.source, labels)
        return over_all_states(table, spec)

    def _read_sums(self, name: str, spec: TableSpec) -> DataTable:
        if spec.summed_from:
            self.asked.add(detail := detail_of(name, spec))
            table = self.find(detail)
            assert table
            return summed_by_year(table, name, spec)
        assert self.extracts
        if not spec.is_triangle:
            return self.extracts.table(name, spec, None)
        request = replace(triangle_request(self.written, name), source=TriangleSource(incremental=False))
        table = self.extracts.table(name, spec, self._years_end_of(spec))
        return self._dated(replace(table, request=request), spec)

    def _dated(self, triangle: DataTable, spec: TableSpec) -> DataTable:
        """A triangle whose bare years end as those of the experience that it develops."""
        day = self._years_end_of(spec)
        return replace(triangle.ending_on(day), dated_like=self.read[spec.dated_like].file) if day else triangle

    def _years_end_of(self, triangle: TableSpec) -> date | None:
        with suppress(InputError):  # The other table answers for its own problems.
            if triangle.dated_like and (dated := self.find(triangle.dated_like)):
                days = {row.date(_YEAR_ENDING) for row in dated.rows}
                return whole_year_end(days) if has_part_year(self.written) else max(days)
        return None

    def _own_copy(self, name: str, table: DataTable) -> DataTable:
        """A file's table with an account of its own. Triangles from one file share only the columns used."""
        opened, is_triangle = table.account, bool((spec := table.header.notation.spec) and spec.is_triangle)
        account = Account(self.state, opened.rows, dict(opened.left_out), opened.used if is_triangle else set())
        account.is_multistate = name in self.specs and self.specs[name].is_multistate(name)
        return replace(table, account=account)

    def _open(self, name: str, place: TablePlace | None = None) -> DataTable:
        """A file's table, which is read once though several triangles may be drawn from it."""
        place, spec = place or self.places[name][0], self.specs.get(name)
        if spec and spec.as_sent:
            return self._open_as_sent(name, place, spec, spec.as_sent)
        return self._open_file(place, spec)

    def _open_file(self, place: TablePlace, spec: TableSpec | None) -> DataTable:
        def read() -> DataTable:
            if place.sheet:
                return table_from(self._workbooks[place.path].grid(place.sheet), place.name, spec)
            return read_table(place.path, str(place), spec)

        layout = layout_of(spec)
        if (place, layout) not in self._opened:
            # A file of many states is read once for them all. Each keeps its own rows, under a header of its own.
            table = remembered(place, layout, read) if place.rows and spec and not spec.is_large else read()
            self._opened[place, layout] = replace(table, account=replace(table.account, used=set()))
        return self._opened[place, layout]

    def _open_as_sent(self, name: str, place: TablePlace, spec: TableSpec, sent: AsSent) -> DataTable:
        file = table_name_of(sent.file)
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
        others = [other for other in others if not self.is_drawn(other)]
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


def _of_own_rows(table: DataTable, spec: TableSpec, place: TablePlace) -> DataTable:
    """The table with only the rows of the state and coverage that its place names."""
    if place.rows and table.rest is None:
        return with_chosen_rows(table, spec, place.rows)
    if not (place.rows and spec.is_triangle):
        return table
    # The rows are not at hand, so they are chosen as those that the settings ask for are.
    where = {heading: list(texts) for heading, texts in place.rows.items()} | table.request.source.where
    return replace(
        table, request=replace(table.request, source=table.request.source.model_copy(update={"where": where}))
    )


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
