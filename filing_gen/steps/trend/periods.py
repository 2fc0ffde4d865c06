"""Trend periods: from each year's average date to that of the policies which the revision will price."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Literal

from filing_gen.figures import DATE, FACTOR, CalculationError, Figure, Scope, last_day, years_between
from filing_gen.methods.trend import (
    average_accident_date,
    future_accident_date,
    future_writing_date,
    half_of_months_after,
)

from ..settings import ReviewSettings

Event = Literal["accident", "writing"]


@dataclass(frozen=True)
class Periods:
    """Trend periods: the `years` from each year's average date of accident or writing to the prospective `end`."""

    of: Event
    trend_date: Figure
    starts: Mapping[date, Figure]
    end: Figure
    years: Mapping[date, Figure]

    @property
    def latest(self) -> Figure:
        """The latest year's period."""
        return self.years[max(self.years)]

    @property
    def future(self) -> Figure:
        """`end`, as the general liability templates call it."""
        return self.end


def prospective_date(settings: ReviewSettings, of: Event = "accident", trend_date: Figure | None = None) -> Figure:
    """The average date of accident or of writing under the revision, unnamed."""
    start = trend_date or settings.trend_date
    if of == "writing":
        return future_writing_date(start, settings.months_in_force)
    return future_accident_date(start, settings.policy_term, settings.months_in_force)


def average_date(settings: ReviewSettings, year: date, of: Event, *, policy_years: bool = False) -> Figure:
    """A year's average date of accident or of writing, unnamed."""
    # An accident year's policies were written half a term before its middle, and a policy year's accidents happen half
    # a term after.
    middle = average_accident_date(year)
    if of == "writing" and not policy_years:
        return half_of_months_after(middle, -settings.past_term)
    return half_of_months_after(middle, settings.past_term) if of == "accident" and policy_years else middle


def trend_periods(
    scope: Scope,
    settings: ReviewSettings,
    years: Iterable[date],
    *,
    of: Event = "accident",
    policy_years: bool = False,
    trend_date: Figure | None = None,
    end: Figure | None = None,
) -> Periods:
    """Each year's trend period: between dates of accident for losses, and between dates of writing for premium.

    `years` are the last days of accident or calendar years, or else of `policy_years`. `trend_date` replaces the
    filing's, and `end` is for a prospective date that is already named. Ids are end, start.<year> and years.<year>.
    """
    trend_date = trend_date or settings.trend_date
    end = end or scope.put("end", prospective_date(settings, of, trend_date), f"prospective average date of {of}", DATE)
    starts, lengths = {}, {}
    for year in years:
        if trend_date.day < last_day(year):
            raise CalculationError(
                f"the trend date {trend_date} is not after the experience, which ends {last_day(year)}.",
                code="trend-date-too-early",
                source=trend_date.source,
            )
        start = average_date(settings, year, of, policy_years=policy_years)
        starts[year] = scope.put(f"start.{year.year}", start, f"average date of {of}, {year.year}", DATE)
        span, label = years_between(starts[year], end), f"years of trend from the date of {of}, {year.year}"
        lengths[year] = scope.rounded(f"years.{year.year}", span, label, FACTOR, kind="trend_years")
    return Periods(of, trend_date, starts, end, lengths)
