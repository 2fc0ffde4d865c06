"""A coverage's indicated change: its weighted experience ratio, credibility-weighted with the expected one."""

from collections.abc import Iterable
from dataclasses import dataclass

from filing_gen.figures import (
    CHANGE,
    FACTOR,
    CalculationError,
    Figure,
    Format,
    Scope,
    at_least,
    minimum,
    total,
    weighted_average,
    years_between,
)
from filing_gen.methods.credibility import CREDIBILITY, CredibilityTable, credibility_weighted, with_minimum
from filing_gen.methods.year_weights import Schedule, YearWeights, year_weights
from filing_gen.steps.trend.series import TimeSeries

from .projection import Periods, Trended
from .settings import Standard, Weights


@dataclass(frozen=True)
class Experience:
    """Trended loss costs and losses, and claim counts."""

    loss_costs: TimeSeries
    losses: TimeSeries
    claims: TimeSeries


@dataclass(frozen=True)
class CredibilityRules:
    standard: Standard
    table: CredibilityTable
    minimum: Figure
    weights: Weights


@dataclass(frozen=True)
class Expectation:
    """The ratio to expect with no new experience: `net_trend`, a factor a year, over `years`."""

    net_trend: Figure
    years: Figure
    ratio: Figure


@dataclass(frozen=True)
class Indication:
    experience: Experience
    rules: CredibilityRules
    ratios: TimeSeries
    weights: YearWeights
    weighted_ratios: TimeSeries
    average_ratio: Figure
    expectation: Expectation
    credibility: Figure
    weighted_ratio: Figure
    indicated_change: Figure
    filed_change: Figure

    @property
    def years_short(self) -> int:
        """How many of the years used have an experience ratio above 1."""
        return sum(ratio.value > 1 for year, ratio in self.ratios.items() if self.weights.weights[year].value)


def combined_trend(scope: Scope, parts: Iterable[Trended]) -> Figure:
    """Bodily injury and property damage trends, weighted by the latest year's developed losses."""
    trends, weights = zip(*((part.trend, part.amounts[max(part.amounts)]) for part in parts), strict=True)
    if not any(weight.value for weight in weights):
        scope.warn(f"{scope.title}: the latest year has no losses, so the combined trend is a plain average.")
        weights = (1,) * len(trends)
    return scope.rounded("trend.combined", weighted_average(trends, weights), "combined annual trend", CHANGE)


def expect(
    scope: Scope, net_trend: Figure, last_revision: Figure | None, trend_date: Figure, periods: Periods
) -> Expectation:
    """Trend runs from the last revision to this one, but no longer than the latest year's losses are projected."""
    scope = scope("indication")
    years = periods.latest
    if last_revision:
        if last_revision.value > trend_date.value:
            raise CalculationError(
                f"{last_revision.source}: the last revision is dated after trend_date, {trend_date}."
            )
        years = minimum(years_between(last_revision, trend_date), years)
    years = scope.put(
        "expected_years", years, "years of expected trend", Format(2).showing_all_of(years.round(3).value)
    )
    net_trend = scope.rounded("net_trend", net_trend, "annual net trend factor", FACTOR)
    return Expectation(
        net_trend, years, scope.rounded("expected", net_trend**years, "expected experience ratio", FACTOR)
    )


def indicate(scope: Scope, experience: Experience, expectation: Expectation, rules: CredibilityRules) -> Indication:
    at = scope("indication")
    schedules = [
        Schedule(rules.weights.most_claims, rules.standard.full),
        Schedule(rules.weights.middle, rules.standard.intermediate),
        Schedule(rules.weights.fewest_claims),
    ]
    weights = year_weights(at, experience.claims, schedules)
    if len(experience.claims) < max(len(schedule.weights) for schedule in schedules):
        # An edit in the workbook could call for years that are not there, and leave weights that add to less than 1.
        at.check("the years given are enough for the claims", at_least(len(experience.claims), weights.years_used))
    ratios, shares = {}, {}
    for year, loss_cost in experience.loss_costs.items():
        ratio = experience.losses[year] / loss_cost
        ratios[year] = at.rounded(f"ratio.{year.year}", ratio, f"experience ratio, {year.year}", FACTOR)
        share = ratios[year] * weights.weights[year]
        shares[year] = at.rounded(f"weighted.{year.year}", share, f"weighted experience ratio, {year.year}", FACTOR)
    average = at.put("average", total(shares.values()), "average experience ratio", FACTOR)
    earned = with_minimum(rules.table.credibility(weights.claims_used), weights.claims_used, rules.minimum)
    credibility = at.put("credibility", earned, "credibility", CREDIBILITY)
    blend = credibility_weighted(average, expectation.ratio, credibility)
    weighted = at.rounded("credibility_weighted", blend, "credibility-weighted experience ratio", FACTOR)
    indicated = scope.put("indicated_change", weighted - 1, "indicated change", CHANGE)
    filed = scope.put("filed_change", indicated, "filed change", CHANGE)
    return Indication(
        experience, rules, ratios, weights, shares, average, expectation, credibility, weighted, indicated, filed
    )
