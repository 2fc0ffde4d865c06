"""Liability claim cost fits and claim frequencies."""

from dataclasses import dataclass

from filing_gen.figures import CENTS, CHANGE, Figure, Format, Scope
from filing_gen.inputs import DataTable
from filing_gen.methods.trend import combined_change, exponential_fit
from filing_gen.steps.trend.series import TimeSeries, annual_change, name_series, read_series, yearly_changes

from ..settings import LIABILITY_PARTS, NAMES


@dataclass(frozen=True)
class ClaimCost:
    actual: TimeSeries
    fitted: TimeSeries
    annual_change: Figure


@dataclass(frozen=True)
class Frequency:
    actual: TimeSeries
    changes: TimeSeries


@dataclass(frozen=True)
class LossTrend:
    claim_cost: Figure
    frequency: Figure
    pure_premium: Figure


def loss_trend(scope: Scope, claim_cost: Figure, selected_frequency: Figure) -> LossTrend:
    frequency = scope.put("trend.frequency", selected_frequency, "selected frequency trend", CHANGE)
    combined = combined_change(claim_cost, frequency)
    return LossTrend(claim_cost, frequency, scope.rounded("trend.pure_premium", combined, "pure premium trend", CHANGE))


def fit_claim_costs(scope: Scope, table: DataTable, points: int) -> dict[str, ClaimCost]:
    costs = {}
    for key in LIABILITY_PARTS:
        at = scope(key, NAMES[key])("claim_cost", "average claim cost")
        actual = read_series(at("actual"), table, NAMES[key], CENTS)
        fit = exponential_fit(actual, points)
        costs[key] = ClaimCost(actual, name_series(at("fitted", "fitted"), fit.fitted(), CENTS), annual_change(at, fit))
    return costs


def review_frequencies(scope: Scope, table: DataTable) -> dict[str, Frequency]:
    frequencies = {}
    for key in LIABILITY_PARTS:
        at = scope(key, NAMES[key])("frequency", "claim frequency")
        actual = read_series(at("actual"), table, NAMES[key], Format(4))
        frequencies[key] = Frequency(actual, yearly_changes(at("change", "change"), actual, with_first_year=True))
    return frequencies
