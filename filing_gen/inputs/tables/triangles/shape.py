"""Whether cells make a whole triangle. Anything missing, or filled in for the future, would quietly change a factor."""

from collections.abc import Iterator
from itertools import pairwise

from filing_gen.figures import Finding, Source
from filing_gen.inputs.values.periods import month_end, month_number

from .calendar import off_cycle_month, usual_step
from .cells import Cells

PERIOD_NAMES = {1: "month", 3: "quarter", 6: "half-year", 12: "year"}


def origin_gaps(cells: Cells) -> Iterator[Finding]:
    """Origin periods that are missing, or unevenly spaced."""
    name = PERIOD_NAMES[cells.months]
    for end, later in pairwise(sorted(cells.rows)):
        apart = month_number(later) - month_number(end)
        if apart > cells.months and apart % cells.months == 0:
            missing = end.year + 1 if cells.months == 12 else f"ending {month_end(month_number(end) + cells.months)}"
            yield Finding.problem(
                f"the {name} {missing} is missing: found {end} and then {later}",
                code="missing-period",
                source=Source(cells.file),
            )
        elif apart != cells.months:
            yield Finding.problem(
                f"found {end} and then {later}, expected {name}s that end {cells.months} months apart",
                code="uneven-periods",
                source=Source(cells.file),
            )


def off_cycle(cells: Cells, advice: str, *, in_filing: bool = False) -> Iterator[Finding]:
    """A latest diagonal that covers only part of a period. `advice` is how to leave it out."""
    *earlier, latest = sorted({cells.valued(origin, age) for origin, age, _ in cells.held()})
    if off_cycle_month([*earlier, latest]):
        step = usual_step(earlier)
        other_way = ". To use it, set part_year: true" if in_filing else ""
        cycle = {3: "quarterly", 6: "half-yearly", 12: "yearly"}.get(step, f"{step}-month")
        yield (
            Finding.problem(
                f"the latest valuation, {month_end(latest)}, is off the {cycle} cycle of the others, "
                f"which end on {month_end(earlier[-1])}. Leave it out with {advice}, or value every diagonal in the "
                f"same month{other_way}",
                code="off-cycle-valuation",
                source=Source(cells.file),
            )
        )


def holes(cells: Cells) -> Iterator[Finding]:
    """An origin starts no later than the older ones, and reaches the latest diagonal unless the ages run out."""
    ages = cells.ages
    if all(len(row) < 2 for row in cells.values().values()):
        yield Finding.problem(
            "expected amounts at two ages or more for the same period",
            code="empty-triangle",
            source=Source(cells.file),
        )
        return
    step, latest, values, first = usual_step(ages), cells.latest, cells.values(), ages[-1]
    for age, later in pairwise(ages):
        if later - age > step:
            yield Finding.problem(
                f"the age {age + step} is missing: found {age} months and then {later}",
                code="missing-age",
                source=Source(cells.file),
            )
    for at, (origin, row) in enumerate(sorted(cells.rows.items())):
        own = values.get(origin, {})
        first = min(first, *own) if own else first if at else ages[0]
        for age in ages:
            if age >= first and age not in own and cells.valued(origin, age) <= latest:
                where = row[age].source if age in row else Source(cells.file)
                expected = f"an amount for {origin} at {age} months (0 if it is zero)"
                yield Finding.problem(
                    f"a hole in the triangle: expected {expected}", code="hole-in-triangle", source=where
                )


def zeros_for_the_future(cells: Cells) -> Iterator[Finding]:
    """A square whose lower corner is filled with zeros would develop every year to nothing."""
    values = cells.values()
    moving = [cells.valued(origin, age) for origin, age, value in cells.held() if value]
    if not moving:
        return
    # A sparse triangle's own diagonal may be all zeros, so the youngest origin has a say in where that is.
    last = max(*moving, cells.valued(max(values), min(values[max(values)])))
    corner = [(origin, age) for origin, age, _ in cells.held() if cells.valued(origin, age) > last]
    if corner:
        origin, age = corner[0]
        yield (
            Finding.problem(
                "found zeros below the latest diagonal, expected ages not yet reached to be empty",
                code="filled-future",
                source=cells.rows[origin][age].source,
            )
        )


def carried_right(cells: Cells) -> Iterator[Finding]:
    """Latest amounts that are repeated to fill the square, which pulls every factor toward 1."""
    values = cells.values()
    last = cells.valued(max(values), min(values[max(values)]))
    steps = [
        (cells.valued(origin, later) > last, row[age] == row[later], origin, later)
        for origin, row in values.items()
        for age, later in pairwise(row)
    ]
    corner = [(is_flat, origin, age) for is_beyond, is_flat, origin, age in steps if is_beyond]
    if len(corner) > 1 and all(is_flat for is_flat, _, _ in corner) and not all(step[1] for step in steps):
        _, origin, age = corner[0]
        yield (
            Finding.warning(
                f"every amount valued after {month_end(last)} repeats the one before it. "
                "Ages not yet reached must be empty.",
                code="filled-future",
                source=cells.rows[origin][age].source,
                values=[values],
            )
        )
