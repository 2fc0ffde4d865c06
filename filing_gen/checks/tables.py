"""What a reviewer would query in tables that have no problems."""

from collections.abc import Iterator
from itertools import pairwise

from filing_gen.figures import Finding
from filing_gen.inputs.schema import TableSpec
from filing_gen.inputs.settings.triangle_source import has_part_year
from filing_gen.inputs.tables.layout import IN_THOUSANDS
from filing_gen.inputs.tables.rows.repeats import repeated_row_warnings
from filing_gen.inputs.tables.table import DataTable
from filing_gen.inputs.tables.table_files import TableFiles
from filing_gen.inputs.tables.triangles import valuation_warnings

from .cells import cell_warnings
from .chronology import YEAR_ENDING, holds_amounts

_PERIODS = ("Year", "Year ending", "Quarter ending")
# A long history of excess losses may skip a year.
_RECENT_MONTHS = 120


def table_warnings(files: TableFiles) -> Iterator[Finding]:
    """The warnings of all a filing's tables, once it has been calculated."""
    yield from files.unused_table_warnings()
    yield from valuation_warnings(files.read.values())
    for name in files.read:
        yield from (warning.told_apart_by(name) for warning in _warnings_of(files, name))


def early_table_warnings(files: TableFiles) -> Iterator[Finding]:
    """The warnings that hold even if the calculation stopped before it had asked for every table."""
    for name, table in files.read.items():
        if (spec := files.specs.get(name)) and not spec.is_large:
            part = _part_year_line(files, table, spec)
            cells = cell_warnings(table, spec, in_thousands=files.in_thousands, part_year_line=part)
            found = (*_missing_periods(table, spec, has_part=bool(part)), *cells)
            yield from (warning.told_apart_by(name) for warning in found)


def _warnings_of(files: TableFiles, name: str) -> Iterator[Finding]:
    table, spec = files.read[name], files.specs.get(name)
    yield from (warning for warning in table.warnings if not (files.in_thousands and warning.code == IN_THOUSANDS))
    if spec is None or name not in files.asked:
        return
    if not spec.is_large:
        part = _part_year_line(files, table, spec)
        yield from _missing_periods(table, spec, has_part=bool(part))
        yield from _negative_amounts(table, spec)
        if not (spec.key or spec.is_triangle):
            yield from repeated_row_warnings(table, table.rows)
        yield from cell_warnings(table, spec, in_thousands=files.in_thousands, part_year_line=part)


def _part_year_line(files: TableFiles, table: DataTable, spec: TableSpec) -> int | None:
    """The line of the row that may be of part of a year, and so is not compared with the rows before it."""
    if has_part_year(files.written) and holds_amounts(spec) and YEAR_ENDING in spec.columns and table.rows:
        return max(table.rows, key=lambda row: row.date(YEAR_ENDING)).line
    return None


def _missing_periods(table: DataTable, spec: TableSpec, *, has_part: bool) -> Iterator[Finding]:
    """A gap in a table's years or quarters. It is only a warning, since a year may be left out on purpose."""
    column = next(iter(spec.columns), "")
    if not spec.yearly or spec.key != 1 or column not in _PERIODS:
        return
    if spec.columns[column].form == "date":
        months = {day.year * 12 + day.month: str(day) for day in table.by_date(column)}
    else:
        months = {row.year(column) * 12: str(row.year(column)) for row in table.rows}
    pairs = [pair for pair in pairwise(sorted(months)) if pair[1] > max(months) - _RECENT_MONTHS]
    step = 12 if has_part else min([12, *(later - earlier for earlier, later in pairs)])
    if gaps := [f"{months[earlier]} and {months[later]}" for earlier, later in pairs if later - earlier > step]:
        yield Finding.warning(
            f"there is a gap between {'; '.join(gaps)}.", code="gap-in-years", source=table.source, values=[gaps]
        )


def _negative_amounts(table: DataTable, spec: TableSpec) -> Iterator[Finding]:
    columns = [column for column, kind in spec.columns.items() if kind.form == "amount" and not kind.words]
    given = (row.number(column) for column in columns for row in table.rows if row.has(column))
    in_triangle = (amount for amounts in table.amounts.values() for amount in amounts.values())
    if negative := [amount for amount in (*given, *in_triangle) if amount.value < 0]:
        more = f", and so are {len(negative) - 1} more in this table" if len(negative) > 1 else ""
        yield Finding.warning(
            f"the amount {negative[0]} is negative{more}.",
            code="negative-amount",
            source=negative[0].source,
            values=[sorted(amount.value for amount in negative)],
        )
