"""A trend as the user chooses it: its annual rates, selected or fitted, and whether it has one step or two."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal

from filing_gen.checks.results import what_to_check
from filing_gen.figures import ANNUAL_TREND, DATE, FACTOR, CalculationError, Figure, Scope
from filing_gen.methods.by_year import ByYear, name_years
from filing_gen.methods.trend import average_accident_date, combined_change

from ..settings import IN_SETTINGS, ReviewSettings, missing_setting
from .factors import SERIES, AnnualTrend, SecondStep, add_second_step, trend_factors
from .fits import TrendData
from .periods import Event, Periods, average_date, prospective_date, trend_periods
from .settings import Subject, TrendRates, TrendSettings

_PARTS = {"frequency": "Frequency", "severity": "Severity"}
_FAR = Decimal("0.05")
_FIRST_STEP = "factor of the first step"


@dataclass(frozen=True)
class Trend:
    """A trend of losses, premium or exposure, from its annual rates to its `factors`.

    The `first` step is the `annual` trend over the `periods`, or else the `latest` average over the `averages`.
    With no `second` step, its factors are the `factors`. `end` is the prospective date.
    """

    subject: Subject
    data: TrendData | None
    annual: AnnualTrend
    periods: Periods | None
    first: ByYear
    second: SecondStep | None
    end: Figure
    factors: ByYear
    averages: ByYear = field(default_factory=dict)
    latest: Figure | None = None

    @property
    def future_rate(self) -> Figure:
        """The annual trend at the prospective date."""
        return (self.second.annual if self.second else self.annual).rate

    @property
    def selections(self) -> dict[str, Mapping[str, Figure]]:
        """The rows that stand under the fits."""
        heading = self.data.heading_of(self.subject) if self.data else ""
        if not (self.second and self.periods):
            return {"Selected": self.annual.by_series(self.subject, heading)}
        steps = {"first": self.annual, "second": self.second.annual}
        return {f"Selected, {step} step": annual.by_series(self.subject, heading) for step, annual in steps.items()}


def select_trend(
    scope: Scope,
    review: ReviewSettings,
    settings: TrendSettings,
    years: Sequence[date],
    *,
    subject: Subject,
    data: TrendData | None = None,
    policy_years: bool = False,
    averages: ByYear | None = None,
) -> Trend | None:
    """The trend that the settings call for, or None if they give none.

    With the years' `averages`, the first step is from those to the data's latest. Ids are rate, years.<year>,
    factor.<year> and, in two steps, first.<year> and those that start projected_.
    """
    annual, projected = _annual_trends(scope, settings, subject, data, has_averages=bool(averages))
    if annual is None:
        return None
    of: Event = "accident" if subject == "loss" else "writing"
    if not (projected or averages):
        periods = trend_periods(scope, review, years, of=of, policy_years=policy_years)
        factors = trend_factors(scope, annual.rate, periods, key="factor", label="factor")
        return Trend(subject, data, annual, periods, factors, None, periods.end, factors)

    if data and not data.is_of_ultimates and (averages or not settings.step_date):
        middle = average_date(review, data.days[-1], of) if data.is_earned else average_accident_date(data.days[-1])
    else:
        middle = settings.step_date or average_date(review, years[-1], of, policy_years=policy_years)
    start = scope.put("step_date", middle, "date at which the steps meet", DATE)
    end = scope.put("end", prospective_date(review, of), f"prospective average date of {of}", DATE)
    if start.value > end.value:
        text = f"the first step of the {subject} trend ends on {start}, after {end}."
        raise CalculationError(text, code="step-date-too-late", source=IN_SETTINGS)
    projected = projected or annual
    if data and averages:
        latest = data.series[SERIES[subject]][data.days[-1]]
        first = name_years(scope, "first", {year: latest / averages[year] for year in years}, _FIRST_STEP, FACTOR)
        second, factors = add_second_step(scope, first, projected, start=start, end=end)
        return Trend(subject, data, projected, None, first, second, end, factors, averages, latest)
    periods = trend_periods(scope, review, years, of=of, policy_years=policy_years, end=start)
    first = trend_factors(scope, annual.rate, periods, key="first", label=_FIRST_STEP)
    second, factors = add_second_step(scope, first, projected, start=start, end=end)
    return Trend(subject, data, annual, periods, first, second, end, factors)


def shown_beside(scope: Scope, trend: Trend, settings: TrendSettings, data: TrendData) -> Trend:
    """A selected trend, with data that could be fitted only after the trend was needed."""
    _warn_of_far_selections(scope, settings, trend.subject, data, trend.annual)
    return replace(trend, data=data)


def _annual_trends(
    scope: Scope, settings: TrendSettings, subject: Subject, data: TrendData | None, *, has_averages: bool
) -> tuple[AnnualTrend | None, AnnualTrend | None]:
    """The annual trend of the experience period, and the projected one. A first step by averages needs only one."""
    annual = (_fitted(scope, settings, subject, data) if data else None) or _selected(scope, settings, subject)
    projected = _selected(scope, settings.projected, subject, is_projected=True) if settings.projected else None
    if has_averages:
        annual = annual or projected
    if annual is None and (projected or has_averages):
        text = f"trend.{subject} is missing, which a trend in two steps needs"
        raise missing_setting(text)
    if annual and data:
        _warn_of_far_selections(scope, settings, subject, data, annual)
    for name, series in _PARTS.items() if subject == "loss" else ():
        if data and series not in data.series and (fit := getattr(settings, f"{name}_fit")):
            text = f"trend.{name}_fit has no effect, since the data of the loss trend does not give the {name}."
            scope.warn(text, code="unused-setting", values=[name, fit])
    return annual, projected


def _warn_of_far_selections(
    scope: Scope, settings: TrendSettings, subject: Subject, data: TrendData, annual: AnnualTrend
) -> None:
    """Warn of a selection that none of the fits comes near, since a reviewer will ask about it."""
    parts = _PARTS if subject == "loss" else {}
    for rates in filter(None, [None if annual.is_fitted else settings, settings.projected]):
        for name, series in {subject: data.heading_of(subject), **parts}.items():
            rate, fits = getattr(rates, name), sorted(data.fits.get(series, {}).values(), key=lambda fit: fit.value)
            is_used = rate and not (rates is settings and series in annual.fitted)
            if is_used and fits and not fits[0].value - _FAR <= rate.value <= fits[-1].value + _FAR:
                nearest = fits[0] if rate.value < fits[0].value else fits[-1]
                key = rate.id.removeprefix("settings.")
                scope.warn(
                    f"{key} is {rate}, far from the nearest fit, {nearest}.{what_to_check(nearest)}",
                    code="trend-far-from-fits",
                    source=rate.source,
                    values=[rate, nearest],
                )


def _selected(scope: Scope, rates: TrendRates, subject: Subject, *, is_projected: bool = False) -> AnnualTrend | None:
    if subject == "loss" and (rates.frequency or rates.severity):
        if not (rates.frequency and rates.severity):
            group = "trend.projected" if is_projected else "trend"
            missing = "severity" if rates.frequency else "frequency"
            text = f"{group}.{missing} is missing: give it, even if 0%"
            raise missing_setting(text)
        return _combined(scope, rates.frequency, rates.severity, is_projected=is_projected)
    if (rate := getattr(rates, subject)) is None:
        return None
    key, label = _names_of_rate(is_projected)
    return AnnualTrend(scope.put(f"{key}rate", rate, label, ANNUAL_TREND))


def _fitted(scope: Scope, settings: TrendSettings, subject: Subject, data: TrendData) -> AnnualTrend | None:
    """The trend, if a fit gives any of it. One of frequency and severity may be fitted, and the other selected."""
    if settings.is_selected(subject):
        return None
    parts = _PARTS if subject == "loss" else {}
    fits = {series: data.chosen(series) for name, series in parts.items() if not settings.is_selected(name)}
    rates = {name: fits.get(series) or getattr(settings, name) for name, series in parts.items()}
    fitted = tuple(series for series, fit in fits.items() if fit)
    if fitted and rates["frequency"] and rates["severity"]:
        return replace(_combined(scope, rates["frequency"], rates["severity"]), fitted=fitted)
    heading = data.heading_of(subject)
    if len(fits) == len(parts) and (whole := data.chosen(heading)):
        return AnnualTrend(scope.put("rate", whole, "annual rate", ANNUAL_TREND), fitted=(heading,))
    if fitted and (not settings.loss or settings.frequency_fit or settings.severity_fit):
        missing = "severity" if rates["frequency"] else "frequency"
        raise missing_setting(f"trend.{missing} is missing: give it, even if 0%, or data and a fit for it")
    return None


def _combined(scope: Scope, frequency: Figure, severity: Figure, *, is_projected: bool = False) -> AnnualTrend:
    key, label = _names_of_rate(is_projected)
    frequency = scope.put(f"{key}frequency_rate", frequency, f"{label} of frequency", ANNUAL_TREND)
    severity = scope.put(f"{key}severity_rate", severity, f"{label} of severity", ANNUAL_TREND)
    rate = scope.rounded(f"{key}rate", combined_change(frequency, severity), label, ANNUAL_TREND, kind="trend_rates")
    return AnnualTrend(rate, frequency, severity)


def _names_of_rate(is_projected: bool) -> tuple[str, str]:
    """The start of a step's ids, and the label of its rate."""
    return ("projected_", "projected annual rate") if is_projected else ("", "annual rate")
