"""Liability claim cost fits and claim frequencies."""

from dataclasses import dataclass

from filing_gen.figures import ANNUAL_TREND, Figure, Format, Scope
from filing_gen.inputs import DataTable
from filing_gen.lines.vehicles.settings import LIABILITY_PARTS, NAMES
from filing_gen.methods.trend import combined_change, exponential_fit
from filing_gen.steps.trend.series import TimeSeries, annual_change, name_series, read_series, yearly_changes

CLAIM_COST = Format(2, currency=True)


@dataclass(frozen=True)
class ClaimCost:
    """Average paid claims, and an exponential fit to them."""

    actual: TimeSeries
    fitted: TimeSeries
    annual_change: Figure


@dataclass(frozen=True)
class Frequency:
    """Claims per 100 exposures, and their changes over a year."""

    actual: TimeSeries
    changes: TimeSeries


@dataclass(frozen=True)
class LossTrend:
    """The annual trends in claim cost and frequency, and `pure_premium`, which compounds the two."""

    claim_cost: Figure
    frequency: Figure
    pure_premium: Figure


def loss_trend(scope: Scope, claim_cost: Figure, selected_frequency: Figure) -> LossTrend:
    """A claim cost trend, with the selected frequency trend."""
    frequency = scope.put("trend.frequency", selected_frequency, "selected frequency trend", ANNUAL_TREND)
    combined = combined_change(claim_cost, frequency)
    return LossTrend(
        claim_cost, frequency, scope.rounded("trend.pure_premium", combined, "pure premium trend", ANNUAL_TREND)
    )


def fit_claim_costs(scope: Scope, table: DataTable, points: int) -> dict[str, ClaimCost]:
    """The claim costs of each part of liability, with a fit to the latest `points` of them."""
    costs = {}
    for key in LIABILITY_PARTS:
        at = scope(key, NAMES[key])("claim_cost", "average claim cost")
        actual = read_series(at("actual"), table, NAMES[key], CLAIM_COST)
        fit = exponential_fit(actual, points)
        costs[key] = ClaimCost(
            actual, name_series(at("fitted", "fitted"), fit.fitted(), CLAIM_COST), annual_change(at, fit)
        )
    return costs


def review_frequencies(scope: Scope, table: DataTable) -> dict[str, Frequency]:
    """The claim frequencies of each part of liability, with their yearly changes."""
    frequencies = {}
    for key in LIABILITY_PARTS:
        at = scope(key, NAMES[key])("frequency", "claim frequency")
        actual = read_series(at("actual"), table, NAMES[key], Format(4))
        frequencies[key] = Frequency(actual, yearly_changes(at("change", "change"), actual, with_first_year=True))
    return frequencies
