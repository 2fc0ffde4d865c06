"""On-level factors: what past premium or loss costs would have been at today's level."""

from collections.abc import Mapping
from datetime import date

from filing_gen.figures import (
    Figure,
    Format,
    Operand,
    Scope,
    constant,
    date_figure,
    maximum,
    minimum,
    sum_product,
    years_between,
)

ON_LEVEL = Format(6)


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


def earned_share(years_to_end: Figure, term: Figure) -> Figure:
    """The part of a year's earnings that comes from policies written since a date, `years_to_end` before its end.

    Writing is even through time, and `term` is in years.
    """
    return _earned_by(years_to_end, term) - _earned_by(years_to_end - 1, term)


def _earned_by(years: Figure, term: Figure) -> Figure:
    return (maximum(years, 0) ** 2 - maximum(years - term, 0) ** 2) / (2 * term)


def share_since(written: Figure | None, earned: Figure | None, term: Figure, *, policy_year: bool = False) -> Figure:
    """The part of a year's premium that is both `written` since one time and `earned` since another.

    Times are in years from the year's start, and None is any time. Writing is even through time.
    """

    def within(time: Figure | None) -> Figure:
        return minimum(maximum(time, 0), 1) if time else constant(0)

    if policy_year and earned:
        return _earned_by(1 + term - earned, term) - _earned_by(within(written) + term - earned, term)
    if written and not policy_year:
        return _earned_by(1 - written, term) - _earned_by(within(earned) - written, term)
    return 1 - within(written or earned)


def parallelogram(scope: Scope, changes: Mapping[date, Figure], year_ending: date, term_months: Operand) -> Figure:
    """The factor that brings a year's earned amount to the latest level."""
    if not changes:
        return scope.put("factor", 1, "earned on-level factor", ON_LEVEL)
    term, end = constant(term_months) / 12, date_figure(year_ending) + 1
    level, steps, shares = constant(1), [], []
    for day in sorted(changes):
        at = scope(f"{day:%Y_%m_%d}", f"change of {day:%m/%d/%Y}")
        years = at.put("years", years_between(date_figure(day), end), "years to the year's end", Format(3))
        shares.append(at.put("share", earned_share(years, term), "share earned at its level or later", ON_LEVEL))
        steps.append(at.put("step", level * changes[day], "move in the level", ON_LEVEL))
        level = at.put("level", level + steps[-1], "level", ON_LEVEL)
    return scope.put("factor", level / (1 + sum_product(steps, shares)), "earned on-level factor", ON_LEVEL)


def earning_factors(months: Figure, term_months: Operand = 12) -> tuple[Figure, Figure, Figure]:
    """The shares of a year's earnings that come from policies written before year n − 1, in it, and in year n.

    The year ends `months` into year n.
    """
    term = constant(term_months) / 12
    oldest, newest = 1 - earned_share(months / 12 + 1, term), earned_share(months / 12, term)
    return oldest, 1 - oldest - newest, newest
