"""A user's table. Columns are found by heading, in any case, spacing or order."""

import re
from collections.abc import Callable, Container, Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple, TypeVar

from filing_gen.figures import DATE, Figure, Finding, Origin, Source, date_to_serial
from filing_gen.figures.findings import UNCODED
from filing_gen.inputs.errors import InputError, Problems, nearest, quoted
from filing_gen.inputs.files.grid import Grid, StoredMonth, Unreadable
from filing_gen.inputs.files.headings import EXPORT_PREFIX, says_ending
from filing_gen.inputs.schema import ColumnKind, TableSpec, heading_key
from filing_gen.inputs.settings.triangle_source import TriangleRequest
from filing_gen.inputs.values.codes import code_in
from filing_gen.inputs.values.dates import YEARS
from filing_gen.inputs.values.numbers import COMMA, POINT, is_number
from filing_gen.inputs.values.periods import Period, period_in
from filing_gen.inputs.values.scale import scale_advice, scale_in

from .account.profile import ColumnProfile, profile_of
from .account.record import A_TOTAL, Account
from .as_sent import with_our_headings
from .layout import Layout, find_layout
from .notation import Notation

T = TypeVar("T")
# How R, SAS, pandas and databases write an empty cell.
_EXPORTED_EMPTY = {"NA", ".", "NaN", "nan", "NaT", "NULL", "<NA>"}


@dataclass(frozen=True)
class Header:
    """What the rows of a table share. `positions` are by each heading's key.

    `year_end` is the month and day on which a year ends, where a cell gives only the year. `cells_read` has the line
    and position of each cell that has been read.
    """

    grid: Grid
    columns: tuple[str, ...]
    positions: Mapping[str, int]
    notation: Notation
    year_end: tuple[int, int] = (12, 31)
    cells_read: set[tuple[int, int]] = field(default_factory=set, compare=False, repr=False)

    def missing(self, column: str) -> InputError:
        """The problem that a column is absent, with the likeliest cause."""
        spec = self.notation.spec
        for heading in self.columns:
            if heading_key(heading).startswith(heading_key(column)) and (scale := scale_in(heading)):
                return InputError(
                    f"the heading {quoted(heading)} {scale_advice(scale)}: "
                    f"multiply them out, and head the column '{column}'",
                    code="scaled-amounts",
                    source=Source(self.grid.file),
                )
        near = nearest(column, (found for found in self.columns if not (spec and found in spec.columns)))
        found = f"Is '{near}' meant to be it?" if near else f"Found {', '.join(map(quoted, self.columns[:12]))}"
        return InputError(
            f"the column '{column}' is missing. {found}", code="missing-column", source=Source(self.grid.file)
        )


@dataclass(frozen=True)
class DataRow:
    """A row of a table. Its numbers are unnamed input figures: name each with `Scope.put` before using it."""

    header: Header
    line: int
    cells: list[str]

    @property
    def file(self) -> str:
        return self.header.grid.file

    def source(self, column: str) -> Source:
        """Where a cell stands."""
        position = self.header.positions.get(heading_key(column))
        return self.header.grid.source(self.line, position, column)

    def error(self, column: str, problem: str, *, code: str = UNCODED) -> InputError:
        """A problem that names the cell."""
        return InputError(problem, code=code, source=self.source(column))

    def has(self, column: str) -> bool:
        """Whether the column exists and this row has something in it."""
        spec = self.header.notation.spec
        # A mark in a column of text may be all that it has to say.
        if spec and (kind := spec.kind(column)) and kind.form == "text":
            self._note_reading(column)
        return bool(self._cell(column))

    def written(self, column: str) -> str:
        """The cell or else nothing, for a check. Unlike the other ways to a cell, this does not count as using it."""
        return self._cell(column) or ""

    def says(self, column: str, words: Container[str]) -> bool:
        """Whether the cell is one of some lower-case words, in any case."""
        self._note_reading(column)
        return self.written(column).lower() in words

    def text(self, column: str) -> str:
        """The cell as it was written."""
        return str(self._readable(column))

    def code(self, column: str, width: int = 0) -> str:
        """A code, given back the leading zeros that a spreadsheet drops."""
        text = self.text(column)
        if not text:
            raise self.error(column, "found an empty cell, expected a code", code="empty-cell")
        return code_in(text, width)

    def year(self, column: str) -> int:
        """A year of four digits."""
        digits = code_in(text := self.text(column))
        if not re.fullmatch("[0-9]{4}", digits) or int(digits) not in YEARS:
            raise self.error(column, f"found {quoted(text)}, expected a year such as 2019", code="unreadable-cell")
        return int(digits)

    def number(self, column: str) -> Figure:
        """An amount or a factor."""
        return self._figure(column, self._parse(column, self.header.notation.number))

    def optional_number(self, column: str) -> Figure | None:
        """A number, or None for an empty cell or an absent column."""
        return self.number(column) if self.has(column) else None

    def rate(self, column: str) -> Figure:
        """A rate, written as 5.9% or 0.059."""
        return self._figure(column, self._parse(column, self.header.notation.rate))

    def day(self, column: str) -> Figure:
        """A date that is calculated with."""
        figure = self._figure(column, date_to_serial(self.date(column)))
        figure.format = DATE
        return figure

    def date(self, column: str) -> date:
        """A date that labels the row. Under a heading such as Year ending, 2015, 2017Q1 or Mar-17 is its last day."""
        return self.period(column).end if says_ending(column) else self._parse(column, self.header.notation.date)

    def period(self, column: str) -> Period:
        """A year, half-year, quarter or month, or else a date."""
        cell = self._readable(column)
        label = period_in(cell[:7] if isinstance(cell, StoredMonth) else str(cell), self.header.year_end)
        return label or Period(self._parse(column, self.header.notation.date))

    def _cell(self, column: str) -> str | None:
        position = self.header.positions.get(heading_key(column))
        if position is None:
            return None
        return self.cells[position] if position < len(self.cells) else ""

    def _note_reading(self, column: str) -> None:
        if (position := self.header.positions.get(heading_key(column))) is not None:
            self.header.cells_read.add((self.line, position))

    def _readable(self, column: str) -> str:
        self._note_reading(column)
        cell = self._cell(column)
        if cell is None:
            raise self.header.missing(column)
        if isinstance(cell, Unreadable):
            raise self.error(column, cell, code="unreadable-cell")
        return cell

    def _figure(self, column: str, value: Decimal) -> Figure:
        return Figure(value, origin=Origin.INPUT, source=self.source(column))

    def _parse(self, column: str, parse: Callable[[str], T]) -> T:
        try:
            return parse(self._readable(column))
        except ValueError as error:
            raise self.error(column, str(error), code="unreadable-cell") from None


class WholeFile(NamedTuple):
    """Where all of a large table's rows are: its file, the sheet that was asked for, and its name in messages."""

    path: Path
    sheet: str | None
    file: str


@dataclass(frozen=True)
class DataTable:
    """A user's table. `file` is for messages; a page uses `name`, which is the same however it was saved.

    `account` notes the rows that are left out of `rows`, and why. The fields after it are a triangle's. `request` says
    how to read it, and `dated_like` names the file whose years it must share. `rest` is the path and sheet of a file so
    large that `rows` has only its first rows.
    """

    name: str
    header: Header
    rows: tuple[DataRow, ...]
    account: Account = field(default_factory=Account, compare=False, repr=False, kw_only=True)
    request: TriangleRequest = field(default_factory=TriangleRequest)
    dated_like: str = ""
    rest: WholeFile | None = None
    doubts: list[Finding] = field(default_factory=list, init=False, compare=False, repr=False)
    amounts: dict[date, dict[int, Figure]] = field(default_factory=dict, init=False, compare=False, repr=False)
    """A triangle's, once they have been read and checked."""

    @property
    def file(self) -> str:
        return self.header.grid.file

    @property
    def source(self) -> Source:
        """The file, as the source of a finding."""
        return Source(self.file)

    @property
    def columns(self) -> tuple[str, ...]:
        """The headings as the line spells and orders them, then any others as the file has them."""
        return self.header.columns

    @property
    def warnings(self) -> list[Finding]:
        """What the reader was unsure of."""
        return [*self.header.notation.layout.warnings, *self.header.notation.warnings(), *self.doubts]

    @property
    def remarks(self) -> list[str]:
        """The message of each of the `warnings`."""
        return [warning.message for warning in self.warnings]

    @property
    def content(self) -> object:
        """A value that is equal for two tables that hold the same. Of a triangle, only the amounts count."""
        if self.amounts:
            return {year: {age: amount.value for age, amount in row.items()} for year, row in self.amounts.items()}
        return self.columns, [row.cells for row in self.rows]

    def ending_on(self, day: date) -> "DataTable":
        """The same table, in which a bare year ends on this month and day."""
        return self.under(replace(self.header, year_end=(day.month, day.day)))

    def under(self, header: Header) -> "DataTable":
        """The same rows under another header."""
        return self.with_rows(header, (DataRow(header, row.line, row.cells) for row in self.rows))

    def without(self, rows: Iterable[DataRow]) -> "DataTable":
        """The table without some of its rows. Whoever leaves them out says why in its `account`."""
        lines = {row.line for row in rows}
        return self.with_rows(self.header, (row for row in self.rows if row.line not in lines)) if lines else self

    def with_rows(self, header: Header, rows: Iterable[DataRow]) -> "DataTable":
        """The table with other rows, and with its doubts so far."""
        table = replace(self, header=header, rows=tuple(rows))
        table.doubts.extend(self.doubts)
        return table

    def column(self, heading: str) -> list[str]:
        """Each row's cell in a column, for a check. It is many times faster than asking each row."""
        at = self.header.positions[heading_key(heading)]
        return [row.cells[at] if at < len(row.cells) else "" for row in self.rows]

    def profile(self, column: str) -> ColumnProfile:
        """What a column holds in the rows that are at hand."""
        return profile_of(column, (row.written(column) for row in self.rows))

    def has(self, column: str) -> bool:
        return heading_key(column) in self.header.positions

    def other_columns(self, *known: str) -> list[str]:
        """The columns besides these."""
        keys = {"", *map(heading_key, known)}
        return [column for column in self.columns if heading_key(column) not in keys]

    def error(self, problem: str, *, code: str = UNCODED) -> InputError:
        """A problem that names the file."""
        return InputError(problem, code=code, source=self.source)

    def keyed(self, key: Callable[[DataRow], T]) -> dict[T, DataRow]:
        """The rows by a key that no two may share."""
        rows: dict[T, DataRow] = {}
        problems = Problems()
        for row in self.rows:
            try:
                first = rows.setdefault(found := key(row), row)
            except InputError as error:
                problems.add(*error.findings)
                continue
            if first is not row:
                problems.add(repeated(row, first, found))
        problems.raise_any()
        return rows

    def by_code(self, column: str, width: int = 0) -> dict[str, DataRow]:
        """The rows by a code, padded with zeros to `width`."""
        return self.keyed(lambda row: row.code(column, width))

    def by_date(self, column: str) -> dict[date, DataRow]:
        """The rows by a date, earliest first."""
        return dict(sorted(self.keyed(lambda row: row.date(column)).items()))


def read_cell(row: DataRow, column: str, kind: ColumnKind) -> object:
    """A cell as its kind of column holds it: text, a date, a year or a decimal."""
    match kind.form:
        case "text":
            return row.text(column)
        case "code":
            return row.code(column, kind.width)
        case "date":
            return row.date(column)
        case "year":
            return row.year(column)
        case "rate":
            return row.rate(column).value
        case _:
            return row.number(column).value


def exported_empties(spec: TableSpec | None, heading: str) -> list[str]:
    """The texts that stand for an empty cell in a column, such as R's NA."""
    kind = spec.kind(heading) if spec else None
    if kind and kind.may_be_empty and kind.form not in ("text", "code"):
        return sorted(text for text in _EXPORTED_EMPTY if text.lower() not in kind.words)
    return []


def _with_usual_headings(layout: Layout, spec: TableSpec) -> Layout:
    """The layout with our heading for a column that it has under just one other."""
    keys, headings = {at: heading_key(heading) for at, heading in layout.headings.items()}, dict(layout.headings)
    for ours in set(spec.other_headings.values()):
        found = [at for at, key in keys.items() if spec.other_headings.get(key) == ours]
        if len(found) == 1 and heading_key(ours) not in keys.values():
            headings[found[0]] = ours
    return replace(layout, headings=headings)


def _without_export_marks(layout: Layout, spec: TableSpec) -> Layout:
    """The layout without the marks that R and SAS put before a heading's first digit and in each empty cell."""
    headings = layout.headings
    marked = {at: bare for at, heading in headings.items() if (bare := EXPORT_PREFIX.sub("", heading)) != heading}
    is_custom = len(marked) > 1 or any(heading_key(bare) in spec.headings for bare in marked.values())
    if is_custom and not any(heading[:1].isdigit() for heading in headings.values()):
        headings = headings | marked
    for at, heading in headings.items():
        if empties := exported_empties(spec, heading):
            for _, cells in layout.body:
                if at < len(cells) and cells[at] in empties:
                    cells[at] = ""
    return replace(layout, headings=headings)


def repeated(row: DataRow, first: DataRow, key: object, advice: str = "") -> Finding:
    """The problem that two rows have one key."""
    label = ", ".join(str(part) for part in key if part != "") if isinstance(key, tuple) else str(key)
    unit = "line" if row.header.grid.delimiter else "row"
    text = f"this row repeats {unit} {first.line}: {label} is given twice{advice}"
    return Finding.problem(text, code="repeated-row", source=row.header.grid.source(row.line))


def table_from(grid: Grid, name: str, spec: TableSpec | None = None) -> DataTable:
    """The table that a grid holds, with its columns named as `spec` names them."""
    in_file = grid
    if spec and spec.as_sent:
        grid = with_our_headings(grid, spec, spec.as_sent)
    layout = find_layout(grid, spec)
    if spec and not spec.is_triangle:
        layout = _with_usual_headings(_without_export_marks(layout, spec), spec)
    positions = {heading_key(heading): at for at, heading in layout.headings.items()}
    known = spec.headings if spec else {}
    columns = (
        *(heading for key, heading in known.items() if key in positions),
        *(heading.replace("_", " ") for heading in layout.headings.values() if heading_key(heading) not in known),
    )
    header = Header(grid, columns, positions, Notation(grid, layout, spec))
    rows = tuple(DataRow(header, number, cells) for number, cells in layout.body)
    return DataTable(name, header, rows, account=opening_account(in_file, layout))


def opening_account(grid: Grid, layout: Layout) -> Account:
    """The account of what stands above, among and below a table's rows, and is not one of them."""
    kept, first = {number for number, _ in layout.body}, layout.body[0][0]
    above = [cells for number, cells in grid.lines if number < first]
    passed_over = [(number, cells) for number, cells in grid.lines if number > first and number not in kept]
    title = [number for number, _ in grid.lines if number < first][:-1]
    account = Account(rows=len(title) + len(kept) + len(passed_over))
    account.leave_out_lines("above the headings", title)
    for number, cells in passed_over:
        if cells in above:
            account.leave_out_lines("repeated headings", [number])
        elif any(is_number(cell, POINT) or is_number(cell, COMMA) for cell in cells):
            account.leave_out_lines(A_TOTAL, [number])
        else:
            account.leave_out_lines("notes", [number])
    return account
