"""Quarters or half-years added into the longer origin periods that are asked for."""

from datetime import date
from decimal import Decimal

from filing_gen.figures import Finding
from filing_gen.inputs.tables.table import DataTable
from filing_gen.inputs.values.periods import month_number

from .cells import Cells, period_end
from .shape import PERIOD_NAMES


def regrouped(table: DataTable, cells: Cells, months: int) -> Cells:
    """The cells by periods of `months`, valued as far apart back from the latest. A part period is left out."""
    if months < cells.months:
        raise table.error(
            f"found {PERIOD_NAMES[cells.months]}s, which cannot be split into {PERIOD_NAMES[months]}s",
            code="period-too-long",
        )
    if any((month_number(end) + 1 - table.header.year_end[0]) % cells.months for end in cells.rows):
        raise table.error(
            f"its {PERIOD_NAMES[cells.months]}s do not fit into years that end in month {table.header.year_end[0]}",
            code="unlike-year-ends",
        )
    parts: dict[date, list[date]] = {}
    for origin in sorted(cells.rows):
        parts.setdefault(period_end(month_number(origin), months, table.header.year_end), []).append(origin)
    whole, values, latest = Cells(cells.file, months), cells.values(), cells.latest
    for end, origins in parts.items():
        if month_number(origins[0]) - cells.months != month_number(end) - months:
            table.doubts.append(
                Finding.warning(
                    f"the {PERIOD_NAMES[months]} ending {end} lacks its start, and is left out.",
                    code="part-period",
                    source=table.source,
                    values=[end, origins],
                )
            )
            continue
        for valued in range(latest, month_number(end) - months, -months):
            begun = range(month_number(origins[0]), min(month_number(end), valued + cells.months - 1) + 1, cells.months)
            amounts = [values.get(origin, {}).get(cells.age_at(origin, valued)) for origin in origins[: len(begun)]]
            known = [amount for amount in amounts if amount is not None]
            if len(known) == len(begun):
                age, what = whole.age_at(end, valued), f"sum of {PERIOD_NAMES[cells.months]}s"
                whole.rows.setdefault(end, {})[age] = whole.summed(sum(known, Decimal(0)), end, age, what)
    return whole
