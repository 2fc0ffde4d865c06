"""Liability claim cost fits and claim frequencies."""

from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.document import Cell, Column, Marked, Page, Table, day_label
from filing_gen.figures import CENTS, CHANGE, Figure, Format, Scope
from filing_gen.inputs import DataTable
from filing_gen.methods.trend import combined_change, exponential_fit

from .series import YEAR_ENDING, TimeSeries, annual_change, name_series, read_series, series_chart, yearly_changes
from .settings import LIABILITY_PARTS, NAMES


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


def claim_cost_table(costs: Mapping[str, ClaimCost], title: str, notes: list[str]) -> Table:
    columns = [Column(label, (NAMES[key],)) for key in costs for label in ("Actual", "Exponential fit")]
    rows: list[list[Cell]] = [
        [day_label(day), *(series.get(day) for cost in costs.values() for series in (cost.actual, cost.fitted))]
        for day in next(iter(costs.values())).actual
    ]
    return Table([YEAR_ENDING, *columns], rows, title, notes)


def claim_cost_charts(key: str, costs: Mapping[str, ClaimCost], subtitle: str) -> Page:
    charts = [
        series_chart(NAMES[part], "Average paid claim, $", {"Actual": cost.actual}, cost.fitted)
        for part, cost in costs.items()
    ]
    return Page(key, "Charts of liability claim cost", charts, subtitle)


def frequency_pages(key: str, frequencies: Mapping[str, Frequency], subtitle: str, note: str) -> list[Page]:
    days = list(next(iter(frequencies.values())).actual)

    def change(frequency: Frequency, at: int) -> Cell:
        figure = frequency.changes.get(days[at])
        return Marked(figure, "*") if figure and days[at].month != days[-1].month else figure

    rows: list[list[Cell]] = [
        [day_label(day), *(cell for f in frequencies.values() for cell in (f.actual[day], change(f, at)))]
        for at, day in enumerate(days)
    ]
    columns = [Column(label, (NAMES[part],)) for part in frequencies for label in ("Frequency", "Change")]
    marked = any(isinstance(cell, Marked) for row in rows for cell in row)
    notes = [
        "Incurred claims per 100 exposures. Each change is from the same quarter a year earlier.",
        "* The first full year of the series, which ends in another quarter than the rest." * marked,
        note,
    ]
    charts = [
        series_chart(NAMES[part], "Claims per 100 exposures", {"Actual": f.actual}) for part, f in frequencies.items()
    ]
    return [
        Page(key, "Liability claim frequency", [Table([YEAR_ENDING, *columns], rows, notes=notes)], subtitle),
        Page(f"{key}.charts", "Charts of liability claim frequency", charts, subtitle),
    ]
