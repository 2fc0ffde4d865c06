"""A triangle's dates against the filing's: its evaluation date, its experience and its other triangles."""

from collections import Counter
from collections.abc import Iterable, Iterator

from filing_gen.figures import Finding
from filing_gen.inputs.errors import InputError
from filing_gen.inputs.tables.table import DataTable
from filing_gen.inputs.values.periods import closing_month, month_end, month_number

from .cells import Cells


def refuse_other_year_end(table: DataTable, cells: Cells) -> None:
    """Refuse a triangle whose years are not those of the experience that it develops."""
    end, (month, day) = max(cells.rows), table.header.year_end
    if table.dated_like and cells.months == 12 and (end.month != month or (end.day != day and month != 2)):
        raise table.error(
            f"its years end on {end:%B} {end.day}, but those of {table.dated_like} end on "
            f"{month_end(24_000 + month - 1):%B} {day}"
            + (". If these are the days on which they start, head the column Accident year" if end.day == 1 else ""),
            code="unlike-year-ends",
        )


def judge_valuation(table: DataTable, cells: Cells) -> None:
    """Refuse an amount that is valued after the evaluation date, and warn if the latest is valued before it."""
    request = table.request
    if (evaluated := request.evaluation_date) is None:
        return
    month = closing_month(evaluated)
    latest = cells.latest
    for origin, age, _ in cells.held():
        if (valued := cells.valued(origin, age)) > month:
            raise InputError(
                f"the amount for {origin} at {age} months is valued on "
                f"{month_end(valued)}, after evaluation_date, {evaluated}; the latest diagonal is {month_end(latest)}. "
                f"Correct the date or the triangle, or leave later amounts out with "
                f"{request.option('valued', str(evaluated))}",
                code="valued-after-evaluation",
                source=cells.rows[origin][age].source,
            )
    if latest < month:
        harm = "" if request.part_year else " Losses valued on that date would get the factors of another age."
        table.doubts.append(
            Finding.warning(
                f"its latest diagonal is valued on {month_end(latest)}, before evaluation_date, {evaluated}.{harm}",
                code="early-diagonal",
                source=table.source,
                values=[latest, evaluated],
            )
        )


def valuation_warnings(tables: Iterable[DataTable]) -> Iterator[Finding]:
    """Where a filing has no evaluation date, a warning for each triangle that is valued unlike most of the others."""
    undated = [table for table in tables if table.amounts and table.request.evaluation_date is None]
    valued = {
        table.source: max(month_number(year) - 12 + max(row) for year, row in table.amounts.items())
        for table in undated
    }
    for usual, _ in Counter(valued.values()).most_common(1):
        for table in undated:
            if (month := valued[table.source]) != usual:
                yield Finding.warning(
                    f"its latest diagonal is valued on {month_end(month)}, but the valuation of the filing's "
                    f"other triangles is {month_end(usual)}.",
                    code="unlike-valuations",
                    source=table.source,
                    values=[table.name, month, usual],
                )
