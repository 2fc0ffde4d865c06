"""The rules for rows, applied in turn to a table whose rows are all at hand."""

from filing_gen.inputs.schema import TableSpec
from filing_gen.inputs.tables.table import DataTable

from .segments import segment_of, with_own_rows, without_state_column
from .subtotals import TotalsSearch


def with_rows_that_count(table: DataTable, spec: TableSpec) -> DataTable:
    """The table without its totals, which may be of all states, and then without the rows of other states."""
    further = table.other_columns(*spec.columns)
    if spec.others:
        # The line takes each further column for a key or for numbers, and a coverage is a key like any other.
        further = [column for column in further if segment_of(column) in ("states", "companies")]
    if table.account.is_multistate:
        # The total of the states is what such a table is for, so it is chosen before totals are left out.
        table = with_own_rows(table, [column for column in further if segment_of(column) == "states"])
    if spec.has_totals:
        table = with_own_rows(table, further)
    else:
        search = TotalsSearch(table, spec)
        table = with_own_rows(search.without_totals(), further)
        table.doubts.extend(search.doubts_about(table.rows))
    if spec.others and spec.others[1].is_numeric:
        return without_state_column(table)
    return table
