"""What a reviewer would query in tables that have no problems."""

from collections.abc import Iterator
from itertools import pairwise

from filing_gen.inputs.errors import nearest, quoted
from filing_gen.inputs.schema import TableSpec
from filing_gen.inputs.tables.table import DataTable
from filing_gen.inputs.tables.table_files import TableFiles
from filing_gen.inputs.tables.triangles import unlike_valuations
from filing_gen.inputs.values.scale import says_thousands

from .cells import cell_warnings

_PERIODS = ("Year", "Year ending", "Quarter ending")
# A long history of excess losses may skip a year.
_RECENT_MONTHS = 120


def table_warnings(files: TableFiles) -> Iterator[str]:
    yield from files.unused()
    yield from unlike_valuations(files.read.values())
    for name, table in files.read.items():
        yield from (remark for remark in table.remarks if not (files.in_thousands and says_thousands(remark)))
        if (spec := files.specs.get(name)) and name in files.asked:
            yield from _misspelt_headings(table, spec)
        if spec and name in files.asked and not spec.is_large:
            yield from _missing_periods(table, spec)
            yield from _negative_amounts(table, spec)
            yield from cell_warnings(table, spec, in_thousands=files.in_thousands)


def doubtful_cells(files: TableFiles) -> Iterator[str]:
    """The warnings that hold even if the calculation stopped before it had asked for every table."""
    for name, table in files.read.items():
        if (spec := files.specs.get(name)) and not spec.is_large:
            yield from _missing_periods(table, spec)
            yield from cell_warnings(table, spec, in_thousands=files.in_thousands)


def _misspelt_headings(table: DataTable, spec: TableSpec) -> Iterator[str]:
    """The actuary may believe that an optional column is in use."""
    absent = [column for column in spec.columns if not table.has(column)]
    for column in table.other_columns(*spec.columns) if absent and not spec.others else ():
        if near := nearest(column, absent, cutoff=0.8):
            yield f"{table.file}: the column {quoted(column)} is not used. Is it '{near}'?"


def _missing_periods(table: DataTable, spec: TableSpec) -> Iterator[str]:
    """A year may be left out on purpose, so this is not a problem."""
    column = next(iter(spec.columns), "")
    if not spec.yearly or spec.key != 1 or column not in _PERIODS:
        return
    if spec.columns[column].form == "date":
        months = {day.year * 12 + day.month: str(day) for day in table.by_date(column)}
    else:
        months = {row.year(column) * 12: str(row.year(column)) for row in table.rows}
    pairs = [pair for pair in pairwise(sorted(months)) if pair[1] > max(months) - _RECENT_MONTHS]
    step = min([12, *(later - earlier for earlier, later in pairs)])
    if gaps := [f"{months[earlier]} and {months[later]}" for earlier, later in pairs if later - earlier > step]:
        yield f"{table.file}: there is a gap between {'; '.join(gaps)}."


def _negative_amounts(table: DataTable, spec: TableSpec) -> Iterator[str]:
    columns = [column for column, kind in spec.columns.items() if kind.form == "amount" and not kind.words]
    given = (row.number(column) for column in columns for row in table.rows if row.has(column))
    in_triangle = (amount for amounts in table.amounts.values() for amount in amounts.values())
    if negative := [amount for amount in (*given, *in_triangle) if amount.value < 0]:
        more = f", and so are {len(negative) - 1} more in this table" if len(negative) > 1 else ""
        yield f"{negative[0].source}: the amount {negative[0]} is negative{more}."
