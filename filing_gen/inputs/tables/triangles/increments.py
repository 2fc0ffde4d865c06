"""Incremental amounts: telling them from cumulative ones, and adding them up."""

import re
from decimal import Decimal
from itertools import pairwise
from math import prod

from filing_gen.inputs.tables.table import DataTable

from .calendar import usual_step
from .cells import Cells
from .columns import TriangleColumns

_INCREMENTAL = re.compile(r"(?<![a-z])incr(?![a-z])|increment|non.?cumulative", re.IGNORECASE)
_CUMULATIVE = re.compile(r"(?<![a-z])(?<!non.)cum", re.IGNORECASE)
# Salvage and released reserves lower cumulative amounts too, but by less and not for long.
_FALL, _RUN_DOWN_TO = Decimal("0.93"), Decimal("0.7")


def fill_quiet_periods(table: DataTable, cells: Cells) -> None:
    """A long table of increments often has no row for a period in which nothing moved."""
    ages, latest, values = cells.ages, cells.latest, cells.values()
    step = usual_step(ages)
    quiet = [
        (origin, age)
        for origin in sorted(cells.rows)
        for age in range(ages[0], ages[-1] + 1, step)
        if age not in values.get(origin, {}) and cells.valued(origin, age) <= latest
    ]
    for origin, age in quiet:
        cells.rows[origin][age] = cells.summed(Decimal(0), origin, age, "no row")
    if quiet:
        more = f", nor for {len(quiet) - 1:,} more cells" if len(quiet) > 1 else ""
        table.doubts.append(
            f"{table.file}: there is no amount for {quiet[0][0]} at {quiet[0][1]} months{more}, "
            "so nothing is added there."
        )


def accumulate(table: DataTable, cells: Cells) -> None:
    """Replace each amount by the total to its age."""
    first = cells.ages[0]
    for origin, row in cells.values().items():
        if min(row) != first:
            raise table.error(f"the increments of {origin} start at {min(row)} months, so their total is unknown")
        total = Decimal(0)
        for age, value in row.items():
            total += value
            if age != first:
                cells.rows[origin][age] = cells.summed(total, origin, age, "sum of increments")


def query_increments(table: DataTable, cells: Cells, columns: TriangleColumns) -> None:
    """Refuse amounts that are labelled incremental or plainly are, and warn of those that may be; and the reverse."""
    request = table.request
    words = " ".join([*table.header.notation.layout.around, columns.origin, *columns.amounts])
    says_incremental, says_cumulative = bool(_INCREMENTAL.search(words)), bool(_CUMULATIVE.search(words))
    steps = [pair for row in cells.values().values() for pair in pairwise(row.values()) if any(pair)]
    falls = sum(4 * later < 3 * amount or later < 0 for amount, later in steps)
    runs_down = _runs_down(cells)
    if request.source.incremental:
        never_falls = len(steps) > 2 and not falls and not runs_down
        if not says_incremental and (says_cumulative or never_falls):
            table.doubts.append(
                f"{table.file}: the amounts are added up as increments, but they look cumulative already. "
                f"If they are, leave out {request.option('incremental', 'true')}."
            )
    elif request.source.incremental is None:
        advice = (
            f"Add them up with {request.option('incremental', 'true')}, or confirm that they are cumulative with "
            f"{request.option('incremental', 'false')}"
        )
        if says_incremental and not says_cumulative:
            raise table.error(f"the amounts are labelled incremental, expected cumulative ones. {advice}")
        looks = f"the amounts look incremental, not cumulative: {falls} of {len(steps)} fall by over 25% with age"
        if falls >= 3 and 3 * falls >= 2 * len(steps):
            raise table.error(f"{looks}. {advice}")
        if (falls >= 2 and 4 * falls >= len(steps)) or falls == len(steps) == 1:
            table.doubts.append(f"{table.file}: {looks}. {advice}.")
        elif runs_down:
            table.doubts.append(
                f"{table.file}: the amounts look incremental, not cumulative: they fall steadily after "
                f"{runs_down} months. {advice}."
            )


def _runs_down(cells: Cells) -> int | None:
    """The age after which nearly every amount falls, as the increments of a slow line do once past their peak."""
    rows, ages = list(cells.values().values()), cells.ages
    for at, peak in enumerate(ages[:-1]):
        columns = [[(r[a], r[b]) for r in rows if r.get(a, 0) > 0 and b in r] for a, b in pairwise(ages[at:])]
        steps = [later / amount for column in columns for amount, later in column]
        left = prod(sum(later for _, later in c) / sum(amount for amount, _ in c) for c in columns if c)
        if len(steps) >= 3 and left < _RUN_DOWN_TO and 4 * sum(step < _FALL for step in steps) >= 3 * len(steps):
            return peak
    return None
