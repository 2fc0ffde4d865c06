"""Severity and frequency trend, and the net trend that the expected experience ratio rests on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from filing_gen.figures import ANNUAL_TREND, CHANGE, COUNT, DOLLARS, FACTOR, Figure, Format, Scope, weighted_average
from filing_gen.methods.trend import exponential_fit, points_a_year
from filing_gen.steps.trend import Periods, annual_change, trend_factors
from filing_gen.steps.yearly import YearTable

from ..development import Indemnity
from ..sublines import FULL, LossType, Subline
from ..tables import LiabilityFiling, StandIn
from .exposure import ExposureTrend, read_shares

FREQUENCY = Format(2)
_COMBINED_TREND = StandIn(
    "Exposure trend",
    CHANGE,
    "The weights behind the combined Premises/Operations exposure trend are not published. Rescaled with "
    "the average of the two sublines' multistate trends.",
)


@dataclass(frozen=True)
class TrendPoint:
    """Losses or loss costs, the occurrences, and the severity or frequency that they give."""

    amount: Figure
    occurrences: Figure
    ratio: Figure


@dataclass(frozen=True)
class Fit:
    """An exponential fit, and its annual change."""

    fitted: Mapping[date, Figure]
    r_squared: Figure
    annual: Figure


@dataclass(frozen=True)
class SelectedTrend:
    """The selected annual rate and the factor for each year, beside the history. `fits` are by length in years."""

    history: Mapping[date, TrendPoint]
    fits: Mapping[int, Fit]
    selected: Figure
    factors: Mapping[date, Figure]


@dataclass(frozen=True)
class MultistateMix:
    """Annual exposure trend by year, over the subline's multistate shares of the indices."""

    shares: Mapping[str, Figure]
    annual: Mapping[date, Figure]


@dataclass(frozen=True)
class NetTrend:
    """The annual trends in severity and exposure, and `annual`, the trend of losses net of exposures."""

    severity: Figure
    exposure: Figure
    annual: Figure


def severity_trend(
    filing: LiabilityFiling, scope: Scope, subline: Subline, kind: LossType, periods: Periods
) -> SelectedTrend:
    """A kind of loss's severities, their fits, and the selection."""
    scope = scope(f"severity.{kind.key}", f"{kind.name.lower()} severity")
    table = filing.table(f"{subline.key}_severity")
    history = {}
    for day, row in YearTable(table).rows.items():
        at = scope(f"{day:%Y_%m}", f"{day:%m/%Y}")
        losses = at.put("losses", row.number(f"{kind.name} losses"), "losses", DOLLARS)
        count = at.put("occurrences", row.number(f"{kind.name} occurrences"), "occurrences", COUNT)
        history[day] = TrendPoint(losses, count, at.rounded("actual", losses / count, "actual", DOLLARS))
    spacing = points_a_year(list(history), table.file)
    fits = {}
    for years in filing.settings.severity_fit_years:
        at = scope(f"fit_{years}", f"{years}-year fit")
        fit = exponential_fit({day: seen.ratio for day, seen in history.items()}, years * spacing)
        fits[years] = Fit(
            {day: at.put(f"{day:%Y_%m}", value, f"{day:%m/%Y}", DOLLARS) for day, value in fit.fitted().items()},
            at.put("r_squared", fit.r_squared, "R squared", FACTOR),
            annual_change(at, fit, key="annual", label="annual change"),
        )
    return _selected(scope, history, fits, filing.settings.of(subline).severity_trend.of(kind), periods)


def frequency_trend(filing: LiabilityFiling, scope: Scope, subline: Subline, periods: Periods) -> SelectedTrend:
    """Occurrences for each $1,000,000 of loss costs, and the selection."""
    scope = scope("frequency", "frequency")
    history = {}
    for day, row in YearTable(filing.table(f"{subline.key}_frequency")).rows.items():
        at = scope(f"{day:%Y_%m}", f"{day:%m/%Y}")
        loss_costs = at.put("loss_costs", row.number("Loss costs"), "aggregate loss costs", DOLLARS)
        count = at.put("occurrences", row.number("Occurrences"), "occurrences", COUNT)
        rate = at.rounded("actual", count / loss_costs * 1_000_000, "for each $1,000,000", FREQUENCY)
        history[day] = TrendPoint(loss_costs, count, rate)
    return _selected(scope, history, {}, filing.settings.of(subline).frequency_trend, periods)


def _selected(
    scope: Scope, history: Mapping[date, TrendPoint], fits: Mapping[int, Fit], annual: Figure, periods: Periods
) -> SelectedTrend:
    selected = scope.put("selected", annual, "selected annual trend", ANNUAL_TREND)
    factors = trend_factors(scope, selected, periods, key="factor")
    return SelectedTrend(history, fits, selected, factors)


def multistate_mix(filing: LiabilityFiling, scope: Scope, subline: Subline, trend: ExposureTrend) -> MultistateMix:
    """The subline's exposure trend over all its classes."""
    scope = scope("exposure_trend.multistate", "multistate exposure trend")
    table = filing.table("exposure_mix")
    rows = table.by_code("Subline")
    if subline.short not in rows:
        raise table.error(f"the row for {subline.short} is missing", code="missing-row")
    shares = read_shares(scope, subline, rows[subline.short])
    annual = {
        year: scope.put(f"annual.{year.year}", trend.mixed(shares, year), f"annual change, {year.year}", ANNUAL_TREND)
        for year in trend.measured
    }
    return MultistateMix(shares, annual)


def net_trend(
    scope: Scope,
    severity: Mapping[LossType, SelectedTrend],
    frequency: SelectedTrend,
    mix: MultistateMix,
    indemnity: Indemnity,
) -> NetTrend:
    """The net trend: severity × frequency ÷ exposure.

    The severities are weighted by the latest year's multistate indemnity.
    """
    scope, latest = scope("net_trend", "net trend"), max(mix.annual)
    weights = [indemnity.multistate[kind, FULL].ultimate(latest) for kind in severity]
    mean = weighted_average([trend.selected for trend in severity.values()], weights)
    mean = scope.put("severity", mean, "average severity trend", ANNUAL_TREND)
    net = (1 + mean) * (1 + frequency.selected) / (1 + mix.annual[latest]) - 1
    return NetTrend(mean, mix.annual[latest], scope.rounded("annual", net, "annual", ANNUAL_TREND))


def combined_exposure_trend(
    filing: LiabilityFiling, scope: Scope, parts: Sequence[tuple[MultistateMix, SelectedTrend]]
) -> dict[date, Figure]:
    """The sublines' multistate exposure trends, weighted by the latest loss costs of their frequency histories."""
    table = filing.optional_table("premises_exposure_trend")
    supplied = YearTable(table).rows if table else {}
    weights = [frequency.history[max(frequency.history)].amount for _, frequency in parts]
    trends = {}
    for year in sorted(set.intersection(*(set(mix.annual) for mix, _ in parts))):
        key, label = f"exposure_trend.{year.year}", f"annual exposure trend, {year.year}"
        mean = weighted_average([mix.annual[year] for mix, _ in parts], weights)
        if year in supplied:
            trends[year] = _COMBINED_TREND.read(scope, key, supplied[year], label, mean)
        else:
            trends[year] = scope.put(key, mean, label, ANNUAL_TREND)
    return trends
