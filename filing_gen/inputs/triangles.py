"""A development triangle from a table, wide or long, by year or by year-ending date."""

import re
from collections import Counter
from collections.abc import Iterator
from datetime import date
from itertools import pairwise

from filing_gen.figures import Figure

from .errors import InputError, Problems, quoted
from .headings import AGE_HEADING, VALUATION_HEADING, YEAR_HEADING, age_in
from .schema import heading_key
from .tables import DataRow, DataTable, repeated

Cells = dict[date, dict[int, tuple[DataRow, str]]]
"""The row and column of each year's amount at each age."""

_BARE_YEAR = re.compile(r"(?:[A-Za-z]{2} ?)?((?:19|20|21)[0-9]{2})(?:[.,]0+)?")
_NOT_YET = {"-", "–", "—", "na", "n/a", "nan", "null"}
_EXPECTED = "ages across the top (15, 27, ...), or three columns: Year ending, Age and an amount"


def read_triangle(table: DataTable) -> dict[date, dict[int, Figure]]:
    """Amounts by year ending and age in months, both rising. The figures are unnamed."""
    if not table.amounts:
        table.amounts.update(_read(table))
    return {year: dict(amounts) for year, amounts in table.amounts.items()}


def _read(table: DataTable) -> dict[date, dict[int, Figure]]:
    problems = Problems()
    is_wide = any(age_in(column) is not None for column in table.columns)
    cells = _wide_cells(table, problems) if is_wide else _long_cells(table, problems)
    every_row_is_placed = not problems.found
    cells = {year: dict(sorted(cells[year].items())) for year in sorted(cells)}
    triangle: dict[date, dict[int, Figure]] = {year: {} for year in cells}
    for year, places in cells.items():
        for age, (row, column) in places.items():
            if _holds_amount(row, column):
                try:
                    triangle[year][age] = row.number(column)
                except InputError as error:
                    problems.add(*error.problems)
    if every_row_is_placed:
        problems.add(*_gaps(table, cells))
    problems.raise_any()
    problems.add(*_zeros_for_the_future(triangle))
    problems.raise_any()
    return triangle


def _holds_amount(row: DataRow, column: str) -> bool:
    return row.has(column) and not row.says(column, _NOT_YET)


def _column(table: DataTable, heading: re.Pattern[str]) -> str | None:
    return next((column for column in table.columns if heading.fullmatch(heading_key(column))), None)


def _year(table: DataTable, row: DataRow, column: str) -> date:
    if bare := _BARE_YEAR.fullmatch(row.text(column)):
        month, day = table.year_end
        return date(int(bare[1]), month, min(day, 28) if month == 2 else day)
    return row.date(column)


def _wide_cells(table: DataTable, problems: Problems) -> Cells:
    ages: dict[int, str] = {}
    labels = []
    for column in table.columns:
        if (age := age_in(column)) is None:
            labels.append(column)
        elif ages.setdefault(age, column) != column:
            raise table.error(f"the columns {quoted(ages[age])} and {quoted(column)} are for the same age")
    if not labels:
        raise table.error("expected a column of years or year-ending dates beside the ages")
    years = _column(table, YEAR_HEADING) or labels[0]
    for label in labels:
        if label != years and re.search(r"\d", label):
            raise table.error(f"found the heading {quoted(label)}, expected an age such as 15 or 15 Months")
    cells: Cells = {}
    rows: dict[date, DataRow] = {}
    for row in table.rows:
        with problems.gathered():
            year = _year(table, row, years)
            if rows.setdefault(year, row) is not row:
                raise InputError(repeated(row, rows[year], year))
            cells[year] = {age: (row, column) for age, column in ages.items()}
    return cells


def _long_cells(table: DataTable, problems: Problems) -> Cells:
    years = _column(table, YEAR_HEADING)
    ages, valuations = _column(table, AGE_HEADING), _column(table, VALUATION_HEADING)
    amounts = table.other_columns(years or "", ages or "", valuations or "")
    if len(amounts) > 1:
        amounts = [c for c in amounts if any(re.search(r"\d", row.text(c)) for row in table.rows)]
    if not years or not (ages or valuations) or len(amounts) != 1:
        raise table.error(f"found the headings {', '.join(map(quoted, table.columns[:12]))}, expected {_EXPECTED}")
    cells: Cells = {}
    for row in table.rows:
        with problems.gathered():
            year = _year(table, row, years)
            age = age_in(row.text(ages)) if ages else _months(row.date(valuations or "")) - _months(year) + 12
            if age is None or age <= 0:
                column = ages or valuations or ""
                raise row.error(column, f"found {quoted(row.text(column))}, expected an age such as 15 or 15 Months")
            first, _ = cells.setdefault(year, {}).setdefault(age, (row, amounts[0]))
            if first is not row:
                raise InputError(repeated(row, first, f"{year} at {age} months"))
    return cells


def _months(day: date) -> int:
    return day.year * 12 + day.month


def _gaps(table: DataTable, cells: Cells) -> Iterator[str]:
    """Missing years, ages and amounts. Any of them would quietly change a factor."""
    held = {year: [age for age, place in places.items() if _holds_amount(*place)] for year, places in cells.items()}
    ages = sorted({age for of_year in held.values() for age in of_year})
    if len(ages) < 2:
        yield f"{table.file}: expected amounts at two ages or more"
        return
    steps = Counter(later - age for age, later in pairwise(ages))
    step = min(steps, key=lambda size: (-steps[size], size))
    if step == 1:
        yield f"{table.file}: found the ages {ages[0]} and {ages[1]}, expected months, such as 12 and 24"
    for age, later in pairwise(ages):
        if later - age > step:
            yield f"{table.file}: the age {age + step} is missing: found {age} months and then {later}"
    for year, later_year in pairwise(held):
        if later_year.year > year.year + 1:
            yield f"{table.file}: the year {year.year + 1} is missing: found {year} and then {later_year}"
        elif _months(later_year) - _months(year) != 12:
            yield f"{table.file}: found {year} and then {later_year}, expected years that end 12 months apart"
    years = list(held)
    for at, year in enumerate(years):
        for age in _holes(ages, held[year], [held[y] for y in years[:at]], [held[y] for y in years[at + 1 :]]):
            where = cells[year][age][0].source(cells[year][age][1]) if age in cells[year] else table.file
            yield f"{where}: a hole in the triangle: expected an amount for {year} at {age} months (0 if it is zero)"


def _holes(ages: list[int], own: list[int], older: list[list[int]], younger: list[list[int]]) -> list[int]:
    """A year starts no later than the older ones, and runs past the younger ones unless the ages run out."""
    first = min((of_year[0] for of_year in (own, *older) if of_year), default=ages[0])
    reached = max((of_year[-1] for of_year in younger if of_year), default=0)
    last = max([next((age for age in ages if age > reached), ages[-1]), *own])
    return [age for age in ages if first <= age <= last and age not in own]


def _zeros_for_the_future(triangle: dict[date, dict[int, Figure]]) -> Iterator[str]:
    """A square whose lower corner is filled with zeros would develop every year to nothing."""
    youngest_first = [list(amounts.values()) for amounts in reversed(triangle.values())]
    corner = [amount for at, amounts in enumerate(youngest_first) for amount in amounts[at + 1 :]]
    diagonal = [amounts[at] for at, amounts in enumerate(youngest_first) if at + 1 < len(amounts)]
    if len(corner) > 1 and not any(amount.value for amount in corner) and any(amount.value for amount in diagonal):
        yield f"{corner[0].source}: found zeros below the latest diagonal, expected ages not yet reached to be empty"
