"""Tables that the user does not type, since they are sums of other rows."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal

from filing_gen.inputs.errors import InputError
from filing_gen.inputs.files.grid import Grid, Stored
from filing_gen.inputs.schema import TableSpec
from filing_gen.inputs.values.numbers import plain

from .account.record import Account
from .table import DataRow, DataTable, table_from

_YEAR_ENDING = "Year ending"


def table_of_sums(
    file: str, name: str, spec: TableSpec, years: Mapping[date, Mapping[str, Decimal]], account: Account
) -> DataTable:
    """The table `name`, of each year's amounts by heading. The `account` is of the rows of the `file` behind them."""
    headings = list(dict.fromkeys(heading for row in years.values() for heading in row))
    headings = sorted(headings, key=int) if spec.is_triangle else headings
    rows = [
        [str(year), *(Stored(f"{plain(row[heading]):f}") if heading in row else "" for heading in headings)]
        for year, row in years.items()
    ]
    lines = list(enumerate([[_YEAR_ENDING, *headings], *rows], 1))
    table = table_from(Grid(f"{file}, summed for {name}", lines, is_summed=True), name, spec)
    account.use(_YEAR_ENDING, *headings)
    return replace(table, account=account)


def summed_by_year(detail: DataTable, name: str, spec: TableSpec) -> DataTable:
    """The table `name`, from one that has each year's amounts in more detail, as by territory."""
    headings = [heading for heading in spec.columns if any(row.has(heading) for row in detail.rows)]
    for heading, kind in spec.columns.items():
        if heading not in headings and not kind.optional:
            text = f"the column '{heading}' is missing, which is summed where there is no table '{name}'"
            raise InputError(text, code="missing-column", source=detail.source)
    by_year: dict[date, list[DataRow]] = {}
    for row in detail.rows:
        by_year.setdefault(row.date(_YEAR_ENDING), []).append(row)
    # Earlier years may be there only for their wind losses, with nothing in the other columns.
    whole = {year for year, rows in by_year.items() if all(any(row.has(own) for row in rows) for own in headings)}
    years = {
        year: {heading: sum((row.number(heading).value for row in rows), Decimal(0)) for heading in headings[1:]}
        for year, rows in sorted(by_year.items())
        if not whole or year >= min(whole)
    }
    detail.account.use(*headings)
    account = Account(detail.account.state, len(detail.rows))
    return table_of_sums(detail.file, name, spec, years, account)
