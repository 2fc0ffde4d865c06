"""Incremental amounts: telling them from cumulative ones, and adding them up."""

import re
from decimal import Decimal
from itertools import pairwise
from math import prod

from filing_gen.figures import Finding
from filing_gen.inputs.tables.table import DataTable

from .calendar import usual_step
from .cells import Cells
from .columns import TriangleColumns

_INCREMENTAL = re.compile(r"(?<![a-z])incr(?![a-z])|increment|non.?cumulative", re.IGNORECASE)
_CUMULATIVE = re.compile(r"(?<![a-z])(?<!non.)cum", re.IGNORECASE)
# Salvage and released reserves lower cumulative amounts too, but by less and not for long.
_FALL, _RUN_DOWN_TO = Decimal("0.93"), Decimal("0.7")


def fill_quiet_periods(table: DataTable, cells: Cells) -> None:
    """Put in zeros where a long table of increments has no row, as it often has not if nothing moved."""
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
            Finding.warning(
                f"there is no amount for {quiet[0][0]} at {quiet[0][1]} months{more}, so nothing is added there.",
                code="missing-increments",
                source=table.source,
                values=[quiet],
            )
        )


def accumulate(table: DataTable, cells: Cells) -> None:
    """Replace each amount by the total to its age."""
    first = cells.ages[0]
    for origin, row in cells.values().items():
        if min(row) != first:
            raise table.error(
                f"the increments of {origin} start at {min(row)} months, so their total is unknown",
                code="hole-in-triangle",
            )
        total = Decimal(0)
        for age, value in row.items():
            total += value
            if age != first:
                cells.rows[origin][age] = cells.summed(total, origin, age, "sum of increments")


def may_fall(table: DataTable) -> bool:
    """Whether the table is of something that rightly falls with age, as open claims do."""
    spec = table.header.notation.spec
    return spec is not None and spec.may_fall


def judge_increments(table: DataTable, cells: Cells, columns: TriangleColumns) -> None:
    """Refuse or warn of amounts that look incremental but are read as cumulative, and warn of the reverse."""
    words = " ".join([*table.header.notation.layout.around, columns.origin, *columns.amounts])
    says_incremental, says_cumulative = bool(_INCREMENTAL.search(words)), bool(_CUMULATIVE.search(words))
    is_incremental = table.request.source.incremental
    if is_incremental and not says_incremental:
        _warn_if_cumulative(table, cells, is_labelled=says_cumulative)
    elif is_incremental is None and not may_fall(table):
        _judge_as_cumulative(table, cells, is_labelled_incremental=says_incremental and not says_cumulative)


def _warn_if_cumulative(table: DataTable, cells: Cells, *, is_labelled: bool) -> None:
    falls, steps = _steep_falls(cells)
    never_falls = steps > 2 and not falls and not _runs_down(cells)
    if is_labelled or never_falls:
        text = (
            "the amounts are added up as increments, but they look cumulative already. "
            f"If they are, leave out {table.request.option('incremental', 'true')}."
        )
        table.doubts.append(
            Finding.warning(text, code="cumulative-amounts", source=table.source, values=[cells.values()])
        )


def _judge_as_cumulative(table: DataTable, cells: Cells, *, is_labelled_incremental: bool) -> None:
    code, request = "incremental-amounts", table.request
    advice = (
        f"Add them up with {request.option('incremental', 'true')}, or confirm that they are cumulative with "
        f"{request.option('incremental', 'false')}"
    )
    if is_labelled_incremental:
        raise table.error(f"the amounts are labelled incremental, expected cumulative ones. {advice}", code=code)
    falls, steps = _steep_falls(cells)
    looks = "the amounts look incremental, not cumulative"
    often = f"{looks}: {falls} of {steps} fall by over 25% with age. {advice}"
    if falls >= 3 and 3 * falls >= 2 * steps:
        raise table.error(often, code=code)
    if (falls >= 2 and 4 * falls >= steps) or falls == steps == 1:
        text = f"{often}."
    elif peak := _runs_down(cells):
        text = f"{looks}: they fall steadily after {peak} months. {advice}."
    else:
        return
    table.doubts.append(Finding.warning(text, code=code, source=table.source, values=[cells.values()]))


def _steep_falls(cells: Cells) -> tuple[int, int]:
    """How many of the steps from one age to the next fall by over 25%, and how many steps there are."""
    steps = [pair for row in cells.values().values() for pair in pairwise(row.values()) if any(pair)]
    return sum(4 * later < 3 * amount or later < 0 for amount, later in steps), len(steps)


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
