"""The states' rows added up, as a table like any other. The states' own numbers are data, and never figures."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from math import prod
from typing import Any

from filing_gen.figures import Figure, Origin, Source, last_day
from filing_gen.figures.formats import round_decimal
from filing_gen.inputs.files.grid import Grid, Stored
from filing_gen.inputs.schema import TableSpec
from filing_gen.inputs.tables.table import DataRow, DataTable, read_cell, table_from
from filing_gen.inputs.tables.triangles import read_triangle
from filing_gen.inputs.values.numbers import plain

Row = dict[Any, Decimal]
"""A row's numbers by heading or, in a triangle, by age."""
Rows = dict[Any, Row]
"""A table's rows by their year."""
Weights = Mapping[str, Sequence[str]]
"""For each column that is averaged and not added, the columns whose product weights it."""
_PLACES = 6


def numbers_in(row: DataRow, spec: TableSpec, headings: Iterable[str]) -> Row:
    """The numbers that a row has under some headings."""
    kinds = {heading: spec.kind(heading) for heading in headings if row.has(heading)}
    cells = {heading: read_cell(row, heading, kind) for heading, kind in kinds.items() if kind}
    return {heading: cell for heading, cell in cells.items() if isinstance(cell, Decimal)}


def triangle_rows(table: DataTable) -> Rows:
    """A triangle's amounts, as plain numbers."""
    return {year: {age: amount.value for age, amount in row.items()} for year, row in read_triangle(table).items()}


def add_rows(rows: Sequence[Row], weights: Weights) -> Row:
    """One row from several, with only the columns that all of them have."""
    pooled = {}
    for column in rows[0]:
        if all(column in row for row in rows):
            values = [row[column] for row in rows]
            pooled[column] = _average(values, rows, weights[column]) if column in weights else sum(values, Decimal(0))
    return pooled


def _average(values: Sequence[Decimal], rows: Sequence[Row], by: Sequence[str]) -> Decimal:
    sizes = [prod((row[column] for column in by if column in row), start=Decimal(1)) for row in rows]
    if not sum(sizes):
        sizes = [Decimal(1)] * len(rows)
    return sum((value * size for value, size in zip(values, sizes, strict=True)), Decimal(0)) / sum(sizes)


def pooled_table(rows: Rows, spec: TableSpec, file: str) -> DataTable:
    """The table that has these rows. Messages and the workbook call it `file`."""
    first, *others = spec.columns
    headings = [heading for heading in others if all(heading in row for row in rows.values())]
    if spec.others:  # As in a table of link ratios, whose later years lack the later ages.
        headings += dict.fromkeys(heading for row in rows.values() for heading in row if heading not in others)
    lines = [[first, *headings]]
    for key, row in rows.items():
        label = last_day(key) if isinstance(key, date) else key
        cells = (Stored(f"{as_kept(row[heading]):f}") if heading in row else "" for heading in headings)
        lines.append([Stored(label), *cells])
    return table_from(Grid(file, list(enumerate(lines, 1)), is_summed=True), spec.names, spec)


def pooled_triangle(rows: Rows, like: DataTable, file: str) -> DataTable:
    """The triangle that has these rows, and is read as the one that it is `like` was."""
    ages = sorted({age for row in rows.values() for age in row})
    lines = [["Year ending", *map(str, ages)]]
    lines += [[str(year), *(f"{row[age]:f}" if age in row else "" for age in ages)] for year, row in rows.items()]
    table = table_from(Grid(file, list(enumerate(lines, 1)), is_summed=True), like.name, like.header.notation.spec)
    table = replace(table, request=like.request)
    for year, row in rows.items():
        table.amounts[year] = {
            age: Figure(plain(amount), origin=Origin.INPUT, source=Source(file, cell=f"{year}, {age} months"))
            for age, amount in row.items()
        }
    return table


def as_kept(value: Decimal) -> Decimal:
    """A pooled number, to the places that it enters the filing with."""
    return plain(round_decimal(value, _PLACES))
