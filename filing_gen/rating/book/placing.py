"""Where each row of a book stands in a table, and the value there. The table is asked once for each place."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import ROUND_UP, Decimal

import numpy as np

from filing_gen.figures.operations import ARITHMETIC
from filing_gen.rating.lookup import Found, NotRatedError
from filing_gen.rating.tables import EVERY_COVERAGE, RatingTable

from .columns import BookColumn, combinations, narrowed
from .numbers import Numbers, each_of
from .operations import divided, minus, plus, times, where
from .recipes import Integers, Mask
from .rows import Book
from .unrated import Reason

_ZERO, _ONE = Decimal(0), Decimal(1)


@dataclass(frozen=True)
class Placing:
    """The different `places` that a book's rows have in a table, and each row's. One that the table lacks is None."""

    places: Sequence[Found | None]
    of_row: Integers


def place_rows(book: Book, table: RatingTable, columns: Sequence[BookColumn], coverage: str) -> Placing:
    """Where the rows stand, by their cells in the table's `columns`. It holds for any table with the same lookup."""
    key = table.lookup, *columns, coverage if table.coverage_key else ""
    if key not in book.found:
        cells, of_row = _alike(len(book), table, columns)
        book.found[key] = Placing([_find(table, own, coverage) for own in cells], of_row)
    placing: Placing = book.found[key]
    return placing


def _alike(rows: int, table: RatingTable, columns: Sequence[BookColumn]) -> tuple[list[list[str]], Integers]:
    """One set of cells for all the rows that the table cannot tell apart, and each row's set."""
    samples, of_row = [], []
    for heading, column in zip(table.columns, columns, strict=True):
        ranges = column.ranges(table.edges(heading))
        _, first, of_cell = np.unique(ranges, return_index=True, return_inverse=True)
        if len(first) == len(ranges):
            samples.append(column.texts)
            of_row.append(column.positions)
        else:
            samples.append([column.text(position) for position in first])
            of_row.append(narrowed(of_cell, len(first)).take(column.positions))
    if len(columns) == 1:
        return [[cell] for cell in samples[0]], of_row[0]
    examples, combined = combinations(of_row, rows)
    return [[cells[own[row]] for cells, own in zip(samples, of_row, strict=True)] for row in examples], combined


def _find(table: RatingTable, cells: Sequence[str], coverage: str) -> Found | None:
    try:
        return table.find(cells, coverage)
    except NotRatedError:
        return None


class TableValues:
    """A table's value for one coverage, at each place that a book's rows have in it."""

    def __init__(self, book: Book, table: RatingTable, columns: Sequence[BookColumn], coverage: str) -> None:
        placing = place_rows(book, table, columns, coverage)
        terms: list[tuple[Decimal, Decimal] | None] = [None] * len(placing.places)
        for at, found in enumerate(placing.places):
            with suppress(NotRatedError):
                terms[at] = _terms(table, found, coverage) if found else None
        self._of_row, self._has_none = placing.of_row, np.array([own is None for own in terms])
        self._values = each_of([own[0] if own else _ONE for own in terms])
        self.reason = why_not_placed(table, columns, coverage)
        places = [found or Found(0) for found in placing.places]
        self._amounts = next((columns[table.columns.index(own.column)] for own in places if own.column), None)
        if self._amounts:
            self._for_each_unit = each_of([own[1] if own else _ZERO for own in terms])
            self._starts, self._widths = each_of([own.start for own in places]), each_of([own.width for own in places])
            self._is_past_a_row = np.array([bool(own.column) for own in places])
            self._counts_parts = np.array([own.counts_parts for own in places])

    def at(self, rows: slice | Integers) -> tuple[Numbers, Mask | None]:
        """Some rows' values, and which of those rows have none, if any may."""
        places = self._of_row[rows]
        lacking = self._has_none.take(places) if self._has_none.any() else None
        values = self._values if len(self._values) == 1 else self._values.at(places)
        if self._amounts is None:
            return values, lacking
        amounts = self._amounts.amounts[0].at(self._amounts.positions[rows])
        past, widths = minus(amounts, self._starts.at(places)), self._widths.at(places)
        each = self._for_each_unit.at(places)
        added, _ = divided(times(each, past), widths)
        if self._counts_parts.any():
            whole_units = divided(past, widths)[0].rounded(0, ROUND_UP)
            added = where(self._counts_parts.take(places), times(each, whole_units), added)
        return where(self._is_past_a_row.take(places), plus(values, added), values).without_sizes(), lacking


def _terms(table: RatingTable, found: Found, coverage: str) -> tuple[Decimal, Decimal]:
    """The value in the row, and what each unit past it adds."""
    value = table.value(found.row, coverage).value
    if found.toward is not None:
        return value, ARITHMETIC.subtract(table.value(found.toward, coverage).value, value)
    return value, _ZERO if found.further is None else table.value(found.further, coverage).value


def why_not_placed(table: RatingTable, columns: Sequence[BookColumn], coverage: str = EVERY_COVERAGE) -> Reason:
    """The reason that a row has no value in a table, which the table itself gives."""

    def explain(row: int) -> NotRatedError:
        try:
            _terms(table, table.find([column.of_row(row) for column in columns], coverage), coverage)
        except NotRatedError as error:
            return error
        raise AssertionError("a row that has no value was found in the table")

    return Reason(explain, columns)
