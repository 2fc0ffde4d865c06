"""Tables that are each in order, yet disagree with one another."""

from collections.abc import Iterator

from .filing import Filing
from .schema import Covers
from .settings import FilingSettings
from .tables import DataTable

_MOST_CODES = 8


def disagreements(filing: Filing[FilingSettings]) -> Iterator[str]:
    """A warning for each table that lacks rows which another table calls for."""
    tables = filing.tables_read
    for name, table in tables.items():
        spec = filing.files.specs.get(name)
        for covers in spec.covers if spec else ():
            if source := tables.get(covers.codes_in):
                yield from _uncovered(filing, table, source, covers)


def _uncovered(filing: Filing[FilingSettings], table: DataTable, source: DataTable, covers: Covers) -> Iterator[str]:
    column = covers.column
    width = filing.files.specs[covers.codes_in].columns[column].width
    have = {row.code(column, width) for row in table.rows if not covers.entry or row.has(covers.entry)}
    wanted = {row.code(column, width) for row in source.rows}
    if missing := sorted(wanted - have - set(covers.excused(filing) if covers.excused else ())):
        codes = ", ".join(missing[:_MOST_CODES]) + (" and others" if len(missing) > _MOST_CODES else "")
        lacks = f"nothing under {covers.entry}" if covers.entry else "no row"
        yield f"{table.file} has {lacks} for {column.lower()} {codes}, which {source.file} uses."
