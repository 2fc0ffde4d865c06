"""A user's table. Columns are found by heading, in any case, spacing or order."""

import csv
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import TypeVar

from filing_gen.figures import DATE, Figure, Origin, Source, date_to_serial, slug

from .errors import InputError
from .values import parse_date, parse_number, parse_rate

T = TypeVar("T")


@dataclass(frozen=True)
class DataRow:
    """Numbers come back as unnamed input figures: name each with `Scope.put` before using it."""

    file: str
    line: int
    cells: dict[str, str]

    def source(self, column: str) -> Source:
        return Source(self.file, self.line, column)

    def error(self, column: str, problem: str) -> InputError:
        return InputError(f"{self.source(column)}: {problem}")

    def has(self, column: str) -> bool:
        """Whether the column exists and this row has something in it."""
        return bool(self.cells.get(slug(column)))

    def text(self, column: str) -> str:
        if slug(column) not in self.cells:
            raise InputError(f"{self.file}: the column '{column}' is missing")
        return self.cells[slug(column)]

    def code(self, column: str, width: int = 0) -> str:
        """A code, given back the leading zeros that a spreadsheet drops."""
        text = self.text(column)
        if not text:
            raise self.error(column, "found an empty cell, expected a code")
        return text.zfill(width) if text.isdigit() else text

    def number(self, column: str) -> Figure:
        return self._figure(column, parse_number)

    def optional_number(self, column: str) -> Figure | None:
        return self.number(column) if self.has(column) else None

    def rate(self, column: str) -> Figure:
        return self._figure(column, parse_rate)

    def day(self, column: str) -> Figure:
        """A date that is calculated with."""
        figure = self._figure(column, lambda text: date_to_serial(parse_date(text)))
        figure.format = DATE
        return figure

    def date(self, column: str) -> date:
        """A date that labels the row."""
        return self._parse(column, parse_date)

    def _figure(self, column: str, parse: Callable[[str], Decimal]) -> Figure:
        return Figure(self._parse(column, parse), origin=Origin.INPUT, source=self.source(column))

    def _parse(self, column: str, parse: Callable[[str], T]) -> T:
        try:
            return parse(self.text(column))
        except ValueError as error:
            raise self.error(column, str(error)) from None


@dataclass(frozen=True)
class DataTable:
    file: str
    columns: tuple[str, ...]
    rows: tuple[DataRow, ...]

    def has(self, column: str) -> bool:
        return slug(column) in map(slug, self.columns)

    def other_columns(self, *known: str) -> list[str]:
        return [column for column in self.columns if slug(column) not in map(slug, known)]

    def error(self, problem: str) -> InputError:
        return InputError(f"{self.file}: {problem}")

    def keyed(self, key: Callable[[DataRow], T]) -> dict[T, DataRow]:
        """The rows by a key that no two may share."""
        rows: dict[T, DataRow] = {}
        for row in self.rows:
            first = rows.setdefault(key(row), row)
            if first is not row:
                raise row.error("", f"this row repeats line {first.line}")
        return rows

    def by_code(self, column: str, width: int = 0) -> dict[str, DataRow]:
        return self.keyed(lambda row: row.code(column, width))

    def by_date(self, column: str) -> dict[date, DataRow]:
        """Earliest first."""
        return dict(sorted(self.keyed(lambda row: row.date(column)).items()))


def read_table(path: Path, name: str) -> DataTable:
    with path.open(encoding="utf-8-sig", newline="") as file:
        lines = [(n, [cell.strip() for cell in cells]) for n, cells in enumerate(csv.reader(file), 1) if any(cells)]
    if len(lines) < 2:
        raise InputError(f"{name}: expected a row of headings and at least one row of data")
    columns = tuple(lines[0][1])
    keys = [slug(column) for column in columns]
    rows = (DataRow(name, n, dict(zip(keys, cells + [""] * len(keys), strict=False))) for n, cells in lines[1:])
    return DataTable(name, columns, tuple(rows))
