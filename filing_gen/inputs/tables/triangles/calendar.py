"""The periods that a triangle's labels stand for. One label seldom shows it, but all of them together do."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from datetime import date
from itertools import pairwise

from filing_gen.inputs.files.headings import says_ending
from filing_gen.inputs.values.periods import Period, month_end, month_number, year_through


def usual_step(numbers: Iterable[int], default: int = 12) -> int:
    """The commonest gap between the different numbers, or the least of those that are."""
    steps = Counter(later - number for number, later in pairwise(sorted(set(numbers))))
    return min(steps, key=lambda size: (-steps[size], size), default=default)


def off_cycle_month(valuations: Iterable[int]) -> int | None:
    """The `month_number` of the latest valuation, if it alone is off the even cycle of the others."""
    *earlier, latest = sorted(set(valuations))
    step = usual_step(earlier)
    is_even = len(earlier) > 1 and all((month - earlier[0]) % step == 0 for month in earlier)
    return latest if is_even and (latest - earlier[0]) % step else None


def origin_ends(labels: Collection[Period], heading: str, *, part_year: bool = False) -> tuple[int, dict[Period, date]]:
    """The length of the origin periods in months, and the day on which each ends.

    Unless the heading says that they are ends, the first of a month starts a period, and so does January, April, July
    or October. With `part_year`, the last of several years may be labeled with the day on which its part stops.
    """
    *earlier, last = sorted(labels, key=lambda label: label.end)
    if part_year and len({label.end.month for label in earlier}) == 1 and not all(map(_may_start, labels)):
        return 12, {label: label.end for label in earlier} | {last: year_through(last.end, earlier[-1].end)}
    months = max(label.months for label in labels)
    if months < 3:
        months = usual_step(month_number(label.end) for label in labels)
        months = months if months in (1, 3, 6) else 12
    are_starts = not says_ending(heading) and all(map(_may_start, labels))
    return months, {
        label: month_end(month_number(label.end) + months - 1) if are_starts else label.end for label in labels
    }


def _may_start(label: Period) -> bool:
    return label.end.month % 3 == 1 if label.months == 1 else not label.months and label.end.day == 1


def valuation_months(pairs: Collection[tuple[int, Period]]) -> dict[Period, int]:
    """The `month_number` of each valuation, given each with the first month of an origin that it values.

    The first of a month is the close of the month before. But nothing is valued as it starts: where a valuation has
    the label of its origin's first month, each label is the start of a period, and the valuation is at its end.
    """
    labels = {label for _, label in pairs}
    are_firsts = all(not label.months and label.end.day == 1 for label in labels)
    shift = -1 if are_firsts else 0
    if are_firsts or all(label.months == 1 for label in labels):
        lags = {month_number(label.end) - start for start, label in pairs}
        if min((lag for lag in lags if lag >= 0), default=1) == 0:
            shift = usual_step(month_number(label.end) for label in labels) - 1
    return {label: month_number(label.end) + shift for label in labels}


def age_unit(last_ages: Mapping[date, int], months: int, heading: str) -> int:
    """The months in one step of ages that are counted 1, 2, 3, given the last that each origin has reached.

    If each year has one cell less than the year before, a step is a year; if four less, a quarter.
    """
    fewer = Counter(a - b for a, b in pairwise(age for _, age in sorted(last_ages.items())) if a > b)
    if fewer and months % (cells := fewer.most_common(1)[0][0]) == 0:
        return months // cells
    words = {"month": 1, "quarter": 3, "qtr": 3, "half": 6, "year": 12}
    return next((unit for word, unit in words.items() if word in heading.lower()), months)
