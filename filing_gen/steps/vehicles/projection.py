"""Bringing losses and loss costs to the level of the period in which the new loss costs will be used."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import date

from filing_gen.figures import DATE, DOLLARS, FACTOR, CalculationError, Figure, Scope, years_between
from filing_gen.methods.trend import (
    average_accident_date,
    average_writing_date,
    future_accident_date,
    future_writing_date,
    trend_factor,
)
from filing_gen.steps.trend.series import TimeSeries


@dataclass(frozen=True)
class Periods:
    """From each year's average date to the prospective one, in years."""

    starts: TimeSeries
    end: Figure
    years: TimeSeries

    @property
    def latest(self) -> Figure:
        return self.years[max(self.years)]


@dataclass(frozen=True)
class Trended:
    amounts: TimeSeries
    trend: Figure
    periods: Periods
    factors: TimeSeries
    trended: TimeSeries


@dataclass(frozen=True)
class ProjectedLosses:
    """`projection.amounts` are the developed losses with all adjustment expense."""

    reported: TimeSeries
    development: TimeSeries
    expense_factor: Figure
    projection: Trended


def loss_periods(scope: Scope, years: Iterable[date], trend_date: Figure) -> Periods:
    return _periods(scope("loss_period"), years, average_accident_date, future_accident_date(trend_date), "accident")


def writing_periods(scope: Scope, years: Iterable[date], trend_date: Figure) -> Periods:
    return _periods(scope("writing_period"), years, average_writing_date, future_writing_date(trend_date), "writing")


def _periods(scope: Scope, years: Iterable[date], start: Callable[[date], Figure], end: Figure, of: str) -> Periods:
    end = scope.put("end", end, f"prospective average date of {of}", DATE)
    starts = {y: scope.put(f"start.{y.year}", start(y), f"average date of {of}, {y.year}", DATE) for y in years}
    lengths = {
        year: scope.rounded(
            str(year.year), years_between(day, end), f"projection period from {of}, {year.year}", FACTOR
        )
        for year, day in starts.items()
    }
    periods = Periods(starts, end, lengths)
    if periods.latest.value < 0:
        raise CalculationError(f"trend_date is too early: it projects to {end}, before the latest experience.")
    return periods


def trend_amounts(scope: Scope, amounts: TimeSeries, trend: Figure, periods: Periods) -> Trended:
    factors, trended = {}, {}
    for year, amount in amounts.items():
        factor = trend_factor(trend, periods.years[year])
        factors[year] = scope.rounded(f"trend_factor.{year.year}", factor, f"trend factor, {year.year}", FACTOR)
        trended[year] = scope.rounded(f"trended.{year.year}", amount * factors[year], f"trended, {year.year}", DOLLARS)
    return Trended(amounts, trend, periods, factors, trended)


def project_losses(
    scope: Scope,
    reported: TimeSeries,
    to_ultimate: Mapping[date, Figure],
    expense_factor: Figure,
    trend: Figure,
    periods: Periods,
) -> ProjectedLosses:
    development, developed = {}, {}
    for year, losses in reported.items():
        label = f"development factor, {year.year}"
        development[year] = scope.rounded(f"development.{year.year}", to_ultimate[year], label, FACTOR)
        amount = losses * development[year] * expense_factor
        developed[year] = scope.rounded(f"developed.{year.year}", amount, f"developed, {year.year}", DOLLARS)
    return ProjectedLosses(reported, development, expense_factor, trend_amounts(scope, developed, trend, periods))
