"""A user's table. Columns are found by heading, in any case, spacing or order."""

import re
from collections.abc import Callable, Container, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import TypeVar

from filing_gen.figures import DATE, Figure, Origin, Source, date_to_serial

from .dates import YEARS
from .errors import InputError, Problems, nearest, quoted
from .grid import Grid, Unreadable
from .layout import find_layout
from .notation import Notation
from .schema import TableSpec, heading_key

T = TypeVar("T")
_WHOLE_NUMBER = re.compile(r"'?([0-9]+)([.,]0+)?")


@dataclass(frozen=True)
class Header:
    """What the rows of a table share. `positions` are by each heading's key."""

    grid: Grid
    columns: tuple[str, ...]
    positions: Mapping[str, int]
    notation: Notation

    def missing(self, column: str) -> InputError:
        spec = self.notation.spec
        near = nearest(column, (found for found in self.columns if not (spec and found in spec.columns)))
        found = f"Is '{near}' meant to be it?" if near else f"Found {', '.join(map(quoted, self.columns[:12]))}"
        return InputError(f"{self.grid.file}: the column '{column}' is missing. {found}")


@dataclass(frozen=True)
class DataRow:
    """Numbers come back as unnamed input figures: name each with `Scope.put` before using it."""

    header: Header
    line: int
    cells: list[str]

    @property
    def file(self) -> str:
        return self.header.grid.file

    def source(self, column: str) -> Source:
        position = self.header.positions.get(heading_key(column))
        return self.header.grid.source(self.line, position, column)

    def error(self, column: str, problem: str) -> InputError:
        return InputError(f"{self.source(column)}: {problem}")

    def has(self, column: str) -> bool:
        """Whether the column exists and this row has something in it."""
        return bool(self._cell(column))

    def says(self, column: str, words: Container[str]) -> bool:
        """Whether the cell is one of some lower-case words, in any case."""
        return (self._cell(column) or "").lower() in words

    def text(self, column: str) -> str:
        return str(self._readable(column))

    def code(self, column: str, width: int = 0) -> str:
        """A code, given back the leading zeros that a spreadsheet drops."""
        text = self.text(column)
        if not text:
            raise self.error(column, "found an empty cell, expected a code")
        digits = _WHOLE_NUMBER.fullmatch(text)
        return digits[1].zfill(width) if digits else text

    def year(self, column: str) -> int:
        digits = _WHOLE_NUMBER.fullmatch(text := self.text(column))
        if not digits or len(digits[1]) != 4 or int(digits[1]) not in YEARS:
            raise self.error(column, f"found {quoted(text)}, expected a year such as 2019")
        return int(digits[1])

    def number(self, column: str) -> Figure:
        return self._figure(column, self._parse(column, self.header.notation.number))

    def optional_number(self, column: str) -> Figure | None:
        return self.number(column) if self.has(column) else None

    def rate(self, column: str) -> Figure:
        return self._figure(column, self._parse(column, self.header.notation.rate))

    def day(self, column: str) -> Figure:
        """A date that is calculated with."""
        figure = self._figure(column, date_to_serial(self.date(column)))
        figure.format = DATE
        return figure

    def date(self, column: str) -> date:
        """A date that labels the row."""
        return self._parse(column, self.header.notation.date)

    def _cell(self, column: str) -> str | None:
        position = self.header.positions.get(heading_key(column))
        if position is None:
            return None
        return self.cells[position] if position < len(self.cells) else ""

    def _readable(self, column: str) -> str:
        cell = self._cell(column)
        if cell is None:
            raise self.header.missing(column)
        if isinstance(cell, Unreadable):
            raise self.error(column, cell)
        return cell

    def _figure(self, column: str, value: Decimal) -> Figure:
        return Figure(value, origin=Origin.INPUT, source=self.source(column))

    def _parse(self, column: str, parse: Callable[[str], T]) -> T:
        try:
            return parse(self._readable(column))
        except ValueError as error:
            raise self.error(column, str(error)) from None


@dataclass(frozen=True)
class DataTable:
    """`file` is for messages. A page must use `name`, which does not depend on how the table was saved.

    `year_end` is the month and day on which a triangle's years end, where it gives only the year.
    """

    name: str
    header: Header
    rows: tuple[DataRow, ...]
    year_end: tuple[int, int] = (12, 31)
    amounts: dict[date, dict[int, Figure]] = field(default_factory=dict, init=False, compare=False, repr=False)
    """A triangle's, once they have been read and checked."""

    @property
    def file(self) -> str:
        return self.header.grid.file

    @property
    def columns(self) -> tuple[str, ...]:
        """As the line spells and orders them, then any others as the file has them."""
        return self.header.columns

    @property
    def remarks(self) -> list[str]:
        """What the reader was unsure of."""
        return [*self.header.notation.layout.remarks, *self.header.notation.remarks()]

    def has(self, column: str) -> bool:
        return heading_key(column) in self.header.positions

    def other_columns(self, *known: str) -> list[str]:
        keys = {"", *map(heading_key, known)}
        return [column for column in self.columns if heading_key(column) not in keys]

    def error(self, problem: str) -> InputError:
        return InputError(f"{self.file}: {problem}")

    def keyed(self, key: Callable[[DataRow], T]) -> dict[T, DataRow]:
        """The rows by a key that no two may share."""
        rows: dict[T, DataRow] = {}
        problems = Problems()
        for row in self.rows:
            try:
                first = rows.setdefault(found := key(row), row)
            except InputError as error:
                problems.add(*error.problems)
                continue
            if first is not row:
                problems.add(repeated(row, first, found))
        problems.raise_any()
        return rows

    def by_code(self, column: str, width: int = 0) -> dict[str, DataRow]:
        return self.keyed(lambda row: row.code(column, width))

    def by_date(self, column: str) -> dict[date, DataRow]:
        """Earliest first."""
        return dict(sorted(self.keyed(lambda row: row.date(column)).items()))


def repeated(row: DataRow, first: DataRow, key: object) -> str:
    label = ", ".join(str(part) for part in key if part != "") if isinstance(key, tuple) else str(key)
    unit = "line" if row.header.grid.delimiter else "row"
    return f"{row.header.grid.source(row.line)}: this row repeats {unit} {first.line}: {label} is given twice"


def table_from(grid: Grid, name: str, spec: TableSpec | None = None) -> DataTable:
    layout = find_layout(grid, spec)
    positions = {heading_key(heading): at for at, heading in layout.headings.items()}
    known = spec.headings if spec else {}
    columns = (
        *(heading for key, heading in known.items() if key in positions),
        *(heading.replace("_", " ") for heading in layout.headings.values() if heading_key(heading) not in known),
    )
    header = Header(grid, columns, positions, Notation(grid, layout, spec))
    return DataTable(name, header, tuple(DataRow(header, number, cells) for number, cells in layout.body))
