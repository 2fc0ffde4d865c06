"""Loss trend adjustments: how far insurers' claims have moved apart from the external indices."""

from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.figures import (
    ANNUAL_TREND,
    CHANGE,
    DOLLARS,
    FACTOR,
    CalculationError,
    Figure,
    Scope,
    date_figure,
    total,
    weighted_average,
)
from filing_gen.inputs import DataRow
from filing_gen.methods.trend import (
    combined_change,
    exponential_fit,
    future_accident_date,
    months_between,
    quarter_midpoint,
    trend_factor,
)

from ..settings import PropertyFiling
from ..terms import COVERAGES, PARTS, by_coverage_and_part, coverage_scope, part_scope
from .indices import MONTHS, CostFactors, Index, Indices, current_cost_factors


@dataclass(frozen=True)
class Study:
    """The study that compares the trend in claims with that of the indices.

    `indices` are as they stood at the time. `adjustments` are scopes by coverage and part, and `totals` by part and
    "all".
    """

    indices: Mapping[str, CostFactors]
    projection_months: Figure
    weights: Mapping[str, Mapping[int, Figure]]
    trend_months: Mapping[str, Figure]
    adjustments: Mapping[str, Mapping[str, Scope]]
    totals: Mapping[str, Scope]


def run_study(filing: PropertyFiling, root: Scope, indices: Indices) -> Study:
    """Compare the trend in claims with that of the indices, for each coverage and part."""
    scope, study = root("trend_study", "Loss trend adjustment study"), filing.settings.trend.study
    last = study.indices_through.day
    last_year = last.year if last.month == 12 else last.year - 1
    weights = {}
    for key in COVERAGES:
        given = filing.settings.coverage(key).year_weights
        weights[key] = dict(enumerate(given, last_year - len(given) + 1))
    years = range(min(min(by_year) for by_year in weights.values()), last_year + 1)
    accident_date = future_accident_date(study.trend_date)
    span = months_between(quarter_midpoint(date_figure(last)), accident_date)
    months = scope.put("months", span, "months of projection", MONTHS)
    then = {p: _study_index(filing, part_scope(scope, p), p, indices.parts[p], years, months) for p in PARTS}

    rows = by_coverage_and_part(filing.table("claim_trends"))
    trend_months, adjustments = {}, {}
    for key in COVERAGES:
        at = coverage_scope(root, key)("adjustment", "loss trend adjustment")
        middles = (last.replace(year, 7, 1) for year in weights[key])
        spans = [months_between(date_figure(middle), accident_date) for middle in middles]
        trend_months[key] = at.put("months", weighted_average(spans, weights[key].values()), "months of trend", MONTHS)
        adjustments[key] = {part: part_scope(at, part) for part in PARTS}
        for part, here in adjustments[key].items():
            _adjust(
                here, rows[key, part], then[part], weights[key], months=trend_months[key], share=study.internal_weight
            )
    totals = {part: _total(part_scope(scope, part), [own[part] for own in adjustments.values()]) for part in PARTS}
    totals["all"] = _total(scope, list(totals.values()))
    return Study(then, months, weights, trend_months, adjustments, totals)


def _study_index(
    filing: PropertyFiling, scope: Scope, part: str, index: Index, years: range, months: Figure
) -> CostFactors:
    trend = filing.settings.trend
    last = trend.study.indices_through
    if last.day not in index.quarters or not set(years) <= set(index.years):
        raise CalculationError(
            f"the index tables must hold the quarter ending {last} and the years {years[0]} to {years[-1]}.",
            code="missing-quarter",
            source=last.source,
            key="trend.study.indices_through",
        )
    latest = index.quarters[last.day]
    factors = current_cost_factors(scope, latest, {year: index.years[year] for year in years})
    if trend.study.index_trends:
        basis = "Fitted at the time of the study, to quarters of the indices that begin before those shown here."
        given = getattr(trend.study.index_trends, part)
        change = scope.supplied("annual_change", given, "fitted annual change", ANNUAL_TREND, basis=basis)
    else:
        fit = exponential_fit({day: level for day, level in index.quarters.items() if day <= last.day}, trend.points)
        change = scope.rounded("annual_change", fit.annual_change, "fitted annual change", ANNUAL_TREND)
    projection = scope.rounded("projection", trend_factor(change, months / 12), "loss projection factor", FACTOR)
    return CostFactors(factors, change, projection)


def _adjust(
    scope: Scope, row: DataRow, index: CostFactors, weights: Mapping[int, Figure], *, months: Figure, share: Figure
) -> None:
    weighted = weighted_average((index.current_cost[year] for year in weights), weights.values())
    average_cost = scope.rounded("average_cost", weighted, "average current cost factor", FACTOR)
    total_trend = scope.rounded("total_trend", average_cost * index.projection, "total trend factor", FACTOR)
    external = scope.rounded("external", total_trend ** (12 / months), "external annual trend", FACTOR)
    selected = scope.put("severity_trend", row.rate("Severity trend"), "selected severity trend", ANNUAL_TREND)
    internal = scope.put("internal", 1 + selected, "internal annual trend", FACTOR)
    indicated = scope.put("indicated", internal / external - 1, "indicated for severity", CHANGE)
    severity = scope.put("severity", indicated * share, "for severity", ANNUAL_TREND)
    frequency = scope.put("frequency", row.rate("Frequency trend"), "for frequency", ANNUAL_TREND)
    scope.put("losses", row.number("Incurred losses"), "multistate incurred losses", DOLLARS)
    scope.rounded("final", combined_change(severity, frequency), "final", ANNUAL_TREND)


def _total(scope: Scope, rows: list[Scope]) -> Scope:
    losses = [row["losses"] for row in rows]
    scope.put("losses", total(losses), "incurred losses", DOLLARS)
    scope.rounded("final", weighted_average((row["final"] for row in rows), losses), "average", ANNUAL_TREND)
    return scope
