"""What a manual's formulas come to on a book's rows: its tables, its looked-up values and the book's own columns."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from filing_gen.figures import Operation, slug
from filing_gen.figures.operations import DIVIDE
from filing_gen.formulas import Formula, Reference, evaluate
from filing_gen.formulas.on_figures import is_same, says_yes
from filing_gen.inputs.values.codes import plain_code
from filing_gen.rating.manual import Manual
from filing_gen.rating.tables import EVERY_COVERAGE, RatingTable

from .columns import BookColumn, column_of, combinations
from .in_hand import RowsInHand
from .numbers import Numbers, of_test, one
from .operations import calculate
from .placing import TableValues, place_rows, why_not_placed
from .recipes import Integers, Mask
from .rows import Book
from .unrated import Reason, Unrated


@dataclass(frozen=True)
class Heading:
    """A column of the book, or one that the manual works out. `lacking` are the rows for which it cannot, by reason."""

    column: BookColumn
    lacking: Mapping[Reason, Mask]


class Sources:
    """One manual's tables and values, on one book."""

    def __init__(self, manual: Manual, book: Book) -> None:
        self.manual, self.book = manual, book
        self._headings: dict[str, Heading] = {}
        self._values: dict[tuple[RatingTable, str], TableValues] = {}

    def work_out(self, formula: Formula, rows: RowsInHand, subtotals: Mapping[str, Numbers], coverage: str) -> Numbers:
        return evaluate(formula, _OnRows(self, formula, rows, subtotals, coverage))

    def heading(self, heading: str) -> Heading:
        """What a heading holds, in every row of the book."""
        if heading not in self._headings:
            value = self.manual.value_named(heading)
            if value is None:
                self._headings[heading] = Heading(self.book.column(heading), {})
            else:
                # Another edition that works it out in the same way shares it, and all that is looked up by it.
                key = heading, *self._rests_on(value)
                if key not in self.book.found:
                    self.book.found[key] = self._worked_out(heading, value)
                self._headings[heading] = self.book.found[key]
        return self._headings[heading]

    def column(self, heading: str, rows: RowsInHand) -> BookColumn:
        """A heading's column, once the rows that have nothing there are refused."""
        found = self.heading(heading)
        for reason, lacks in found.lacking.items():
            rows.refuse(reason, lacks[rows.rows])
        if rows.policies is not None and not rows.policies.has_one_row_each:
            _refuse_unlike_rows(found.column, rows)
        return found.column

    def table_value(self, table: RatingTable, coverage: str, rows: RowsInHand) -> Numbers:
        columns = [self.column(heading, rows) for heading in table.columns]
        key = table, coverage if table.is_by_coverage else EVERY_COVERAGE
        if key not in self._values:
            self._values[key] = TableValues(self.book, table, columns, key[1])
        values, lacking = self._values[key].at(rows.rows)
        if lacking is not None:
            rows.refuse(self._values[key].reason, lacking)
        return values

    def _rests_on(self, value: RatingTable | Formula) -> list[object]:
        parts = [self.heading(part).column if isinstance(part, str) else part for part in self.manual.needs(value)]
        if isinstance(value, RatingTable):
            return [value.lookup, *parts]
        return [
            value,
            *parts,
            *(own for part in parts if isinstance(part, RatingTable) for own in self._rests_on(part)),
        ]

    def _worked_out(self, heading: str, value: RatingTable | Formula) -> Heading:
        book, unrated = self.book, Unrated(self.book)
        rows = RowsInHand(slice(0, len(book)), unrated)
        if isinstance(value, RatingTable):
            columns = [self.column(key, rows) for key in value.columns]
            placing = place_rows(book, value, columns, EVERY_COVERAGE)
            texts = [value.code(found.row, heading) if found else "" for found in placing.places]
            positions = placing.of_row
            is_unplaced = np.array([found is None for found in placing.places])
            rows.refuse(why_not_placed(value, columns), is_unplaced.take(positions))
        else:
            amounts, positions = self.work_out(value, rows, {}, EVERY_COVERAGE).distinct()
            texts = [f"{amount.normalize():f}" for amount in amounts]
        lacking = {reason: np.isin(rows.in_book, own) for reason, own in unrated.by_reason().items()}
        return Heading(column_of(heading, texts, np.broadcast_to(positions, len(book))), lacking)


def _refuse_unlike_rows(column: BookColumn, rows: RowsInHand) -> None:
    """Refuse each policy whose rows have different cells in a column."""
    assert rows.policies
    groups, own = rows.policies.groups, column.positions[rows.policies.rows]
    first = own[rows.policies.first_rows][groups]
    is_unlike = np.zeros(rows.policies.count, bool)
    for row in np.flatnonzero(own != first):
        is_unlike[groups[row]] |= plain_code(column.text(own[row])) != plain_code(column.text(first[row]))
    problem = "but another of the policy's rows has something else, and a step for the whole policy needs one"
    rows.refuse(rows.unrated.because(problem, column), is_unlike)


@dataclass(frozen=True)
class _OnRows:
    """The arithmetic of one formula, for the rows in hand."""

    sources: Sources
    formula: Formula
    rows: RowsInHand
    subtotals: Mapping[str, Numbers]
    coverage: str

    def constant(self, number: Decimal) -> Numbers:
        return one(number)

    def amount(self, reference: Reference) -> Numbers:
        sources, rows = self.sources, self.rows
        if not reference.is_column:
            table = sources.manual.table_named(reference.name)
            return sources.table_value(table, self.coverage, rows) if table else self.subtotals[slug(reference.name)]
        value = sources.manual.value_named(reference.name)
        if isinstance(value, Formula) and rows.policies is None:
            return sources.work_out(value, rows, {}, EVERY_COVERAGE)
        column = sources.column(reference.name, rows)
        (amounts, is_number), positions = column.amounts, column.positions[rows.rows]
        if not is_number.all():
            rows.refuse(rows.unrated.because("expected a number", column), ~is_number.take(positions))
        return amounts.at(positions)

    def holds(self, reference: Reference) -> Numbers:
        if not reference.is_column:
            return self.amount(reference)
        column = self.sources.column(reference.name, self.rows)
        is_neither = self._test(_is_neither_yes_nor_no, [reference])
        self.rows.refuse(self.rows.unrated.because("expected Yes or No", column), is_neither)
        return of_test(self._test(_is_yes, [reference]))

    def equals(self, reference: Reference, other: Reference | Decimal | str) -> Numbers:
        return of_test(self._test(is_same, [reference, other]))

    def apply(self, operation: Operation, operands: Sequence[Numbers]) -> Numbers:
        result, has_none = calculate(operation, operands)
        if has_none is not None:
            what = "divides by zero" if operation is DIVIDE else f"has no value: it cannot {operation.name} its number"
            self.rows.refuse(self.rows.unrated.because(self.formula.refusal(what).findings[0].text), has_none)
        return result

    def choose(self, test: Numbers, yes: Callable[[], Numbers], no: Callable[[], Numbers]) -> Numbers:
        return self.rows.choose(test, yes, no)

    def _test(self, test: Callable[..., bool], sides: Sequence[Reference | Decimal | str]) -> Mask:
        """A test of text or numbers, which is made once for each different set of them among the rows."""
        count, key = len(self.rows.in_book), (self.sources, test, *sides)
        cells = [self._cells(side) for side in sides]
        if key in self.rows.known:
            return self.rows.known[key]
        each = [np.broadcast_to(positions, count) for _, positions in cells]
        examples, of_row = combinations(each, count)
        answers = [test(*(value(own[row]) for (value, _), own in zip(cells, each, strict=True))) for row in examples]
        holds: Mask = np.array(answers).take(of_row)
        if all(side.is_column for side in sides if isinstance(side, Reference)):
            self.rows.known[key] = holds
        return holds

    def _cells(self, side: Reference | Decimal | str) -> tuple[Callable[[int], Decimal | str], Integers]:
        """The value at each position, and each row's position."""
        if not isinstance(side, Reference):
            return lambda _: side, np.zeros(1, int)
        if side.is_column:
            column = self.sources.column(side.name, self.rows)
            return column.value, column.positions[self.rows.rows]
        values, positions = self.amount(side).distinct()
        return values.__getitem__, positions


def _is_yes(cell: Decimal | str) -> bool:
    return bool(says_yes(cell) if isinstance(cell, str) else cell)


def _is_neither_yes_nor_no(cell: Decimal | str) -> bool:
    return isinstance(cell, str) and says_yes(cell) is None
