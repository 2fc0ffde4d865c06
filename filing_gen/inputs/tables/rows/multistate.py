"""A bureau's multistate table that is given state by state, and is added up."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from filing_gen.figures import Finding, Source
from filing_gen.inputs.errors import InputError, quoted
from filing_gen.inputs.files.grid import Grid, Stored
from filing_gen.inputs.schema import TableSpec
from filing_gen.inputs.tables.table import DataRow, DataTable, read_cell, repeated, table_from
from filing_gen.inputs.values.numbers import plain

from .segments import segment_of
from .states import state_in
from .subtotals import TotalsSearch


def is_state_by_state(labels: Sequence[str]) -> bool:
    """Whether the texts of a State column are those of several states, with no total of them."""
    return all(map(state_in, labels)) and len(set(map(state_in, labels))) > 1


def over_all_states(table: DataTable, spec: TableSpec) -> DataTable:
    """The table as the sum of its states."""
    heading = next(column for column in table.other_columns(*spec.columns) if segment_of(column) == "states")
    if spec.is_triangle:
        source = table.request.source
        source = source.model_copy(update={"sum_over": [*source.sum_over, heading]})
        return replace(table, request=replace(table.request, source=source))
    return _added(TotalsSearch(table, spec).without_totals(), spec, heading)


def small_pool_warnings(source: Source, labels: Sequence[str]) -> list[Finding]:
    """The warning of a table that is the sum of just two states."""
    text = "only two states are added together, so a reader who knows one could work back the other's figures."
    is_small = len(set(map(state_in, labels))) == 2
    return [Finding.warning(text, code="small-pool", source=source, values=[source.file])] if is_small else []


def _added(table: DataTable, spec: TableSpec, heading: str) -> DataTable:
    keys = list(spec.columns)[: spec.key]
    columns = [column for column in table.columns if column != heading and spec.kind(column)]
    groups: dict[tuple[object, ...], dict[str, DataRow]] = {}
    for row in table.rows:
        key = tuple(read_cell(row, column, spec.columns[column]) for column in keys)
        first = groups.setdefault(key, {}).setdefault(state_in(row.text(heading)), row)
        if first is not row:
            raise InputError(repeated(row, first, key))
    rows = [[_cell(list(group.values()), column, spec) for column in columns] for group in groups.values()]
    grid = Grid(f"{table.file}, all states", list(enumerate([columns, *rows], 1)), is_summed=True)
    table.account.use(heading, *columns)
    pooled = replace(table_from(grid, table.name, spec), account=table.account)
    pooled.doubts.extend(table.warnings)
    return pooled


def _cell(rows: Sequence[DataRow], column: str, spec: TableSpec) -> str:
    """The states' amounts added, or whatever else they all have in a column."""
    kind = spec.kind(column)
    assert kind
    if not any(row.has(column) for row in rows):
        return ""
    values = [read_cell(row, column, kind) for row in rows]
    if kind.form == "amount":
        return Stored(f"{plain(sum((row.number(column).value for row in rows), Decimal(0))):f}")
    if len(set(values)) > 1:
        problem = f"the states differ under {quoted(column)}, which cannot be added. Give the rows of Multistate"
        raise rows[-1].error(column, problem, code="cannot-pool")
    return Stored(f"{values[0]:f}" if isinstance(values[0], Decimal) else values[0])
