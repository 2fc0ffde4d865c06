"""The book's rows, checked and loaded into memory. No row is dropped: a bad one is a problem."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from math import isfinite

import numpy as np

from filing_gen.figures import Finding, Source
from filing_gen.figures.operations import ARITHMETIC
from filing_gen.filing.loss_costs import COVERAGE, Key
from filing_gen.inputs import DataRow, DataTable, InputError, size_limits
from filing_gen.inputs.errors import Problems
from filing_gen.inputs.tables.large_table import LargeTable
from filing_gen.inputs.tables.rows.numbers import the_rest
from filing_gen.inputs.tables.rows.summed import SummedColumns, load_rows_that_count, sum_of_the_rest_warnings
from filing_gen.inputs.values.codes import Codes
from filing_gen.inputs.values.measures import Measure, Span
from filing_gen.rating.book.columns import BookColumn, column_of, combinations, narrowed
from filing_gen.rating.book.grouping import Grouping, carried_by_any, group_rows
from filing_gen.rating.book.loading import (
    book_of,
    first_problem,
    open_book,
    policy_problems,
    read_column,
    several_terms_warnings,
)
from filing_gen.rating.book.rater import coverage_warnings
from filing_gen.rating.book.rows import Book
from filing_gen.rating.manual import Manual
from filing_gen.rating.tables import EVERY_COVERAGE

from .engine import COMPANY_NAME, Loaded
from .keys import COMPANY, KEY_NUMBER, KeyFinder, Levels, UnknownKeyError
from .settings import BOOK, EXPOSURE, FACTOR, POLICY, PROPOSED_FACTOR, WRITTEN

MOST_PLACES = 12
"""Decimal places of an exposure or a factor. More are a binary number's noise."""
_MOST_NAMED = 5
_FACTORS = FACTOR, PROPOSED_FACTOR


def load_rows(large: LargeTable, finder: KeyFinder, levels: Mapping[str, Sequence[str]]) -> Loaded:
    """Check and load the rows. Every problem is raised at once, with its first line and a count of the rows like it."""
    head, problems = large.head, Problems()
    columns = [column for column in finder.columns if head.has(column) or len(levels[column]) > 1]
    numbers = [EXPOSURE, *filter(head.has, (FACTOR, PROPOSED_FACTOR))]
    for column in (POLICY, EXPOSURE, *columns):
        if not head.has(column):
            problems.add(*head.header.missing(column).findings)
    problems.raise_any()

    def has_rate(row: DataRow, column: str) -> bool:
        return row.written(column) in levels[column] or bool(Codes(levels[column]).alike(row.written(column)))

    summed = SummedColumns(POLICY, columns, has_rate, [EXPOSURE, *filter(head.has, [WRITTEN])], numbers)
    count = load_rows_that_count(large, summed)
    warnings: list[Finding] = []
    problems.add(*policy_problems(large))
    amounts = {}
    for column in numbers:
        with problems.gathered():
            amounts[column] = _number(large, column, problems, warnings)
    written = None
    with problems.gathered():
        if head.has(WRITTEN):
            ((written,),) = large.query(f"SELECT sum({large.number(WRITTEN, empty='0')}) FROM rows")
    found = _find_keys(large, finder, columns, problems)
    problems.raise_any()
    if not count:
        raise head.error("expected at least one policy besides the totals", code="empty-table")
    warnings += sum_of_the_rest_warnings(large, f"SELECT line, {amounts[EXPOSURE]} AS amount FROM rows")
    warnings += several_terms_warnings(large, columns)
    large.pass_on_warnings()
    warnings += [*head.doubts, *finder.warnings(large.file)]

    rows = book_of(large, [], warnings)
    grouping = _number_keys(large, finder, columns, levels, found)
    rows = rows.with_columns(*_key_columns(finder.columns, grouping), *_amount_columns(large, amounts))
    companies = [""]
    if COMPANY in finder.columns:
        companies = [company for company in levels[COMPANY] if company in rows.column(COMPANY).texts]
        rows = rows.apart_by(rows.column(COMPANY).positions)
    carried = {EVERY_COVERAGE: np.ones(count, bool)}
    exposures = _exposures(large, columns, amounts, found)
    return Loaded(rows, grouping, carried, companies, [exposures[key] for key in grouping.keys], written, warnings)


def open_rows(table: DataTable, headings: Sequence[str], optional: Sequence[str], amounts: Sequence[str]) -> Book:
    """The rows with the columns that some manuals use. Two companies' policies are apart, whatever their numbers."""
    rows = open_book(table, headings, [COMPANY, COVERAGE, WRITTEN, *optional], amounts)
    return rows.apart_by(rows.column(COMPANY).positions) if rows.has(COMPANY) else rows


def grouped_rows(rows: Book, current: Manual, proposed: Manual, names: Mapping[str, str]) -> tuple[Loaded, list[str]]:
    """Those rows under their keys, and the keys' headings: the company and the coverage, as far as it has them."""
    carried, companies, headings, written = carried_by_any([current, proposed], rows), [""], [], None
    if rows.has(COMPANY) and len(rows.column(COMPANY).texts) > 1:
        # The manuals go on reading the column as it is written.
        codes = Codes(names.values(), names)
        named = rows.column(COMPANY).changed(lambda text: codes.find(text) or text)
        rows = rows.with_columns(replace(named, heading=COMPANY_NAME))
        companies, headings = named.texts, [COMPANY]
    if any(carried) or rows.has(COVERAGE):
        headings.append(COVERAGE)
    if rows.has(WRITTEN):
        (written,) = rows.numbers_under(WRITTEN, empty="0").added_by(np.zeros(len(rows), int), 1).decimals()
    grouping = group_rows(rows, proposed, carried, [COMPANY_NAME if own == COMPANY else own for own in headings])
    warnings = [*rows.warnings, *coverage_warnings([current, proposed], rows)]
    return Loaded(rows, grouping, carried, companies, (), written, warnings), headings


def _number_keys(
    large: LargeTable, finder: KeyFinder, columns: Sequence[str], levels: Levels, found: Mapping[Key, Key]
) -> Grouping:
    """The book's keys in the order of the levels, and each row's. `found` has the key for each way to write one."""
    order = [{value: at for at, value in enumerate(levels[column])} for column in finder.columns]
    keys = sorted(set(found.values()), key=lambda key: [own.get(v, -1) for own, v in zip(order, key, strict=True)])
    written = [read_column(large, column, large.text(column)) for column in columns]
    examples, of_row = combinations([column.positions for column in written], large.count())
    numbers = {key: at for at, key in enumerate(keys)}
    positions = np.array([numbers[found[tuple(column.of_row(row) for column in written)]] for row in examples])
    return Grouping(keys, {EVERY_COVERAGE: narrowed(positions, len(keys))[of_row]})


def _key_columns(headings: Sequence[str], grouping: Grouping) -> list[BookColumn]:
    """Each key column as the rates spell it, and the number of the whole key."""
    keys, positions = grouping.keys, grouping.positions[EVERY_COVERAGE]
    columns = [column_of(heading, [key[at] for key in keys], positions) for at, heading in enumerate(headings)]
    return [*columns, BookColumn(KEY_NUMBER, [str(at) for at in range(len(keys))], positions)]


def _amount_columns(large: LargeTable, amounts: Mapping[str, str]) -> list[BookColumn]:
    """The exposure and both factors. An empty factor is 1, and an empty proposed one is the current one."""
    factor = f"coalesce({amounts.get(FACTOR, 'NULL')}, 1)"
    columns = [_amount_column(large, EXPOSURE, amounts[EXPOSURE]), _amount_column(large, FACTOR, factor)]
    if PROPOSED_FACTOR not in amounts:
        return [*columns, replace(columns[-1], heading=PROPOSED_FACTOR)]
    return [*columns, _amount_column(large, PROPOSED_FACTOR, f"coalesce({amounts[PROPOSED_FACTOR]}, {factor})")]


def _amount_column(large: LargeTable, heading: str, amount: str) -> BookColumn:
    """A column of numbers: as floats, if they have so few digits that a float keeps them all, and else as text."""
    (floats,) = large.arrays(f"SELECT ({amount})::DOUBLE FROM rows")
    places = max(large.places.get(column, 0) for column in ([heading] if heading == EXPOSURE else _FACTORS))
    if floats.max() * 10**places >= 1e15:
        return read_column(large, heading, f"({amount})::VARCHAR")
    different, positions = np.unique(floats, return_inverse=True)
    return BookColumn(heading, np.rint(different * 10**places) / 10**places, narrowed(positions, len(different)))


def _exposures(
    large: LargeTable, columns: Sequence[str], amounts: Mapping[str, str], found: Mapping[Key, Key]
) -> dict[Key, tuple[Decimal, Decimal]]:
    """Each key's exposures times their factors, current and proposed."""
    was, now = _rated_exposures(large, amounts)
    cells, totals = "".join(f", {large.text(column)}" for column in columns), dict[Key, tuple[Decimal, Decimal]]()
    for current, proposed, *written in large.query(f"SELECT sum({was}), sum({now}){cells} FROM rows GROUP BY ALL"):
        so_far = totals.get(key := found[tuple(written)], (0, 0))
        totals[key] = ARITHMETIC.add(so_far[0], current), ARITHMETIC.add(so_far[1], proposed)
    return totals


def _rated_exposures(large: LargeTable, amounts: Mapping[str, str]) -> tuple[str, str]:
    """SQL for exposure × factor, current and proposed, in the narrowest type that holds it exactly."""
    factor = f"coalesce({amounts.get(FACTOR, 'NULL')}, 1)"
    factors = factor, f"coalesce({amounts.get(PROPOSED_FACTOR, 'NULL')}, {factor})"
    ((exposure, *largest),) = large.query(
        f"SELECT max({amounts[EXPOSURE]}), max({factors[0]})::DECIMAL(38, {MOST_PLACES}), "
        f"max({factors[1]})::DECIMAL(38, {MOST_PLACES}) FROM rows"
    )
    own = -exposure.as_tuple().exponent
    theirs = max((large.places[column] for column in amounts if column != EXPOSURE), default=0)
    width = 18 if (exposure * max(largest)).adjusted() + 2 + own + theirs <= 18 else 38
    was, now = (f"{amounts[EXPOSURE]}::DECIMAL({width}, {own}) * {f}::DECIMAL({width}, {theirs})" for f in factors)
    return was, now


def _number(large: LargeTable, column: str, problems: Problems, warnings: list[Finding]) -> str:
    """SQL for a column's numbers, which are checked against its kind. An empty factor stays empty."""
    text, measure = large.text(column), BOOK.columns[column].measure
    assert measure
    if column == EXPOSURE:
        problems.add(
            *first_problem(large, column, f"{text} = ''", f"found an empty cell, expected {measure.noun}", "empty-cell")
        )
    if percent := first_problem(
        large, column, f"contains({text}, '%')", f"found a percentage, expected {measure.noun}", "percent-sign"
    ):
        raise InputError(*percent)
    number = large.number(column, empty="1", most_places=MOST_PLACES)
    impossible, unusual = _outside(large, text, number, measure)
    if impossible:
        line, found, count, _ = impossible
        said = f"{measure.problem(*found)}{the_rest(count - 1)}"
        problems.add(Finding.problem(said, code="impossible-value", source=large.source(line, column)))
    elif unusual:
        line, found, count, total = unusual
        said = f"found {measure.doubt(*found)[:-1]}{the_rest(count - 1)}."
        behind = [large.head.name, column, count, total]
        warnings.append(Finding.warning(said, code="unusual-value", source=large.source(line, column), values=behind))
    if column != EXPOSURE and not impossible:
        return f"CASE WHEN {text} <> '' THEN {number} END"
    return number


def _outside(
    large: LargeTable, text: str, number: str, measure: Measure
) -> list[tuple[int, tuple[str, Decimal], int, Decimal] | None]:
    """The impossible cells and then the unusual ones: the first line and cell of each, their count and their sum."""

    def beyond(span: Span) -> str:
        ends = [f"n {sign} {end!r}" for sign, end in zip("<>", span, strict=True) if isfinite(end)]
        return " OR ".join(ends) or "false"

    parts = [
        f"{value} FILTER ({beyond(span)})"
        for span in (measure.possible, measure.usual)
        for value in ("min(line)", "arg_min(t, line)", "arg_min(n, line)", "count(*)", "sum(n)")
    ]
    (row,) = large.query(f"SELECT {', '.join(parts)} FROM (SELECT line, {text} AS t, {number} AS n FROM rows)")
    return [(line, (cell, n), count, total) if count else None for line, cell, n, count, total in (row[:5], row[5:])]


def _find_keys(large: LargeTable, finder: KeyFinder, columns: Sequence[str], problems: Problems) -> dict[Key, Key]:
    """The key for each combination of cells that the book has."""
    cells = "".join(f", {large.text(column)}" for column in columns)
    grouped = large.query(
        f"SELECT min(line), count(*){cells} FROM rows GROUP BY ALL ORDER BY 1 LIMIT {size_limits.ROWS + 1}"
    )
    found: dict[Key, Key] = {}
    unknown: dict[tuple[str, str], list[int]] = {}
    for line, count, *written in grouped:
        try:
            found[tuple(written)] = finder.find(dict(zip(columns, written, strict=True)))
        except UnknownKeyError as error:
            unknown.setdefault((error.column, error.problem), [line, 0])[1] += count
    for (column, problem), (line, count) in list(unknown.items())[:_MOST_NAMED]:
        problems.add(Finding.problem(problem + the_rest(count - 1), code="no-rate", source=large.source(line, column)))
    if rest := sum(count for _, count in list(unknown.values())[_MOST_NAMED:]):
        text = f"{rest:,} more {'rows have' if rest > 1 else 'row has'} no rate"
        problems.add(Finding.problem(text, code="no-rate", source=Source(large.file, cell="further on")))
    if len(grouped) > size_limits.ROWS:
        text = f"expected at most {size_limits.ROWS:,} different combinations of {', '.join(columns)}"
        problems.add(Finding.problem(text, code="too-large", source=Source(large.file)))
    return found
