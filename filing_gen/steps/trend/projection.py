"""Losses, premium or loss costs brought to the level of the period that the revision is for."""

from dataclasses import dataclass

from filing_gen.checks.results import warn_if_unusual
from filing_gen.figures import DOLLARS, FACTOR, Figure, Scope
from filing_gen.inputs.values import measures

from .factors import trend_factors
from .periods import Periods
from .series import TimeSeries


@dataclass(frozen=True)
class Trended:
    """Trended amounts: the `amounts` times `factors`, which compound the annual `trend` over the `periods`."""

    amounts: TimeSeries
    trend: Figure
    periods: Periods
    factors: TimeSeries
    trended: TimeSeries


@dataclass(frozen=True)
class ProjectedLosses:
    """Losses from reported to trended. `projection.amounts` are the developed ones, with adjustment expense."""

    reported: TimeSeries
    development: TimeSeries
    expense_factor: Figure | None
    projection: Trended

    @property
    def trended(self) -> TimeSeries:
        """The losses as an indication takes them."""
        return self.projection.trended


def trend_amounts(scope: Scope, amounts: TimeSeries, *, trend: Figure, periods: Periods) -> Trended:
    """Each year's amount, trended. Ids are trend_factor.<year> and trended.<year>."""
    factors = trend_factors(scope, trend, periods)
    trended = {
        day: scope.rounded(f"trended.{day.year}", amount * factors[day], f"trended, {day.year}", DOLLARS)
        for day, amount in amounts.items()
    }
    return Trended(amounts, trend, periods, factors, trended)


def project_losses(
    scope: Scope,
    reported: TimeSeries,
    *,
    to_ultimate: TimeSeries,
    trend: Figure,
    periods: Periods,
    expense_factor: Figure | None = None,
) -> ProjectedLosses:
    """Develop, load and trend. Ids are development.<year>, developed.<year> and those of `trend_amounts`."""
    development, developed = {}, {}
    for day, losses in reported.items():
        label = f"development factor, {day.year}"
        development[day] = scope.rounded(f"development.{day.year}", to_ultimate[day], label, FACTOR)
        warn_if_unusual(scope, development[day], measures.TO_ULTIMATE)
        amount = losses * development[day] * expense_factor if expense_factor else losses * development[day]
        developed[day] = scope.rounded(f"developed.{day.year}", amount, f"developed, {day.year}", DOLLARS)
    projection = trend_amounts(scope, developed, trend=trend, periods=periods)
    return ProjectedLosses(reported, development, expense_factor, projection)
