"""On-level factors: what past premium or loss costs would have been at today's level."""

from collections.abc import Mapping
from datetime import date

from filing_gen.figures import (
    Figure,
    Operand,
    constant,
    date_figure,
    maximum,
    minimum,
)


def level_indices(changes: Mapping[date, Figure]) -> dict[date, Figure]:
    """The level after each change, from 1 before the first."""
    indices: dict[date, Figure] = {}
    level = None
    for day in sorted(changes):
        level = indices[day] = 1 + changes[day] if level is None else level * (1 + changes[day])
    return indices


def rest_of_year(day: date) -> Figure:
    """The share of the calendar year's days that fall on or after `day`."""
    first, following = date_figure(date(day.year, 1, 1)), date_figure(date(day.year + 1, 1, 1))
    return (following - date_figure(day)) / (following - first)


def share_since(written: Figure | None, earned: Figure | None, term: Figure, *, policy_year: bool = False) -> Figure:
    """The part of a year's premium that is both `written` since one time and `earned` since another.

    Times are in years before the year's end, and None is any time. Writing is even, and `term` is in years.
    """
    if policy_year and earned:
        start = 1 - earned
        return _earned_by(1 + term - start, term) - _earned_by(_part_before(written) + term - start, term)
    if written and not policy_year:
        before = _part_before(earned) - (1 - written) if earned else written - 1
        return _earned_by(written, term) - _earned_by(before, term)
    return 1 - _part_before(written or earned)


def _part_before(time: Figure | None) -> Figure:
    """The part of the year that came before a time."""
    return minimum(maximum(1 - time, 0), 1) if time else constant(0)


def _earned_by(years: Figure, term: Figure) -> Figure:
    """What has been earned after so many years of writing, in years' premiums."""
    return (maximum(years, 0) ** 2 - maximum(years - term, 0) ** 2) / (2 * term)


def earning_factors(months: Figure, term_months: Operand = 12) -> tuple[Figure, Figure, Figure]:
    """The shares of a year's earnings that come from policies written before year n − 1, in it, and in year n.

    The year ends `months` into year n.
    """
    term = constant(term_months) / 12
    oldest, newest = 1 - share_since(months / 12 + 1, None, term), share_since(months / 12, None, term)
    return oldest, 1 - oldest - newest, newest
