"""The triangle of a review that is made in mid-year, whose latest diagonal may be off the cycle of the others."""

from collections.abc import Iterator
from datetime import date

from filing_gen.figures import Finding, Source, is_part
from filing_gen.inputs.values.periods import closing_month, month_end

from .calendar import off_cycle_month, usual_step
from .cells import Cells
from .shape import holes


def revalue_last_diagonal(cells: Cells, evaluated: date | None) -> None:
    """Give its true ages to a last diagonal that stands under the next year-end's.

    Only a last row that is labeled as a part year shows that this is meant.
    """
    if not (evaluated and is_part(max(cells.rows)) and usual_step(cells.ages) == 12):
        return
    latest, month = cells.latest, closing_month(evaluated)
    if 0 < latest - month < 12:
        for origin, row in cells.rows.items():
            if (age := cells.age_at(origin, latest)) in row:
                row[cells.age_at(origin, month)] = row.pop(age)


def on_cycle(cells: Cells) -> Cells:
    """The cells without a latest diagonal that is off the cycle of the others."""
    odd = off_cycle_month(cells.valued(origin, age) for origin, age, _ in cells.held())
    if odd is None:
        return cells
    rows = {
        origin: {age: amount for age, amount in row.items() if cells.valued(origin, age) < odd}
        for origin, row in cells.rows.items()
    }
    return Cells(cells.file, cells.months, {origin: row for origin, row in rows.items() if row})


def holes_beside_part(cells: Cells) -> Iterator[Finding]:
    """The holes among the cells that are on the cycle, and in a diagonal that is off it."""
    regular = on_cycle(cells)
    yield from holes(regular)
    if regular is cells:
        return
    values, latest, oldest = cells.values(), cells.latest, regular.ages[-1]
    for origin in sorted(cells.rows):
        if (age := cells.age_at(origin, latest)) <= oldest and age not in values.get(origin, {}):
            expected = f"an amount for {origin} at {age} months, on {month_end(latest)} (0 if it is zero)"
            yield Finding.problem(
                f"a hole in the triangle: expected {expected}", code="hole-in-triangle", source=Source(cells.file)
            )
