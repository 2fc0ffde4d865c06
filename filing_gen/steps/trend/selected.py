"""Selected annual trends, compounded in one step or two."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from filing_gen.checks.results import what_to_check
from filing_gen.document import Table
from filing_gen.document.columns import Columns
from filing_gen.figures import CHANGE, DATE, FACTOR, CalculationError, Figure, Scope, years_between
from filing_gen.inputs import AnyState, Day, InputError, TrendRate, Yearly
from filing_gen.inputs.settings.inheritance import Inherited
from filing_gen.methods.trend import average_accident_date, combined_change, trend_factor
from filing_gen.steps.adjusted_amounts import ByYear, name_years

from ..settings import ReviewSettings
from .data import TrendData
from .periods import Event, Periods, average_date, prospective_date, trend_periods

Subject = Literal["loss", "premium", "exposure"]
_SERIES = {"loss": "Pure premium", "premium": "Average premium", "exposure": "Average exposure"}
_FAR = Decimal("0.05")
_Points = Annotated[int, Field(ge=2)]


class TrendRates(Inherited):
    """Annual trends. That of losses is given whole, or as frequency and severity."""

    alternatives: ClassVar = ((("loss",), ("frequency", "severity")),)

    loss: Yearly[TrendRate | None] = Field(None, description="Annual trend in losses for each exposure")
    frequency: Yearly[TrendRate | None] = Field(None, description="Annual trend in claim frequency")
    severity: Yearly[TrendRate | None] = Field(None, description="Annual trend in claim severity")
    premium: Yearly[TrendRate | None] = Field(None, description="Annual trend in average premium at current rates")
    exposure: Yearly[TrendRate | None] = Field(None, description="Annual trend in an exposure such as payroll")


class TrendSettings(TrendRates):
    """The trends of the experience period and, for a second step, those that are projected."""

    projected: TrendRates | None = Field(None, description="Trends for a second step, from the step date on")
    step_date: Yearly[Day | None] = Field(
        None, description="Where the steps meet, if not at the middle of the latest trend data or experience"
    )
    premium_step: AnyState[Literal["rate", "latest-average"]] = Field(
        "rate", description="Whether premium first goes straight to the latest average written premium"
    )
    windows: AnyState[list[_Points]] = Field([], description="Numbers of latest points to fit")
    fit: AnyState[_Points | None] = Field(None, description="Points of the fit that gives any trend not selected")
    reason: Yearly[str] = Field("", description="Why the trends are selected so")

    def prefers_fit(self, subject: Subject) -> bool:
        """Whether a fit overrules the selection, as it does where it is asked for and the trend is only inherited."""
        names = ("loss", "frequency", "severity") if subject == "loss" else (subject,)
        for own in reversed(self.lineage[1:]):
            if any(map(own.gives, names)):
                return False
            if own.gives("fit"):
                return True
        return False


@dataclass(frozen=True)
class AnnualTrend:
    """`rate` combines `frequency` and `severity`, where there are those. `is_fitted` unless it is selected."""

    rate: Figure
    frequency: Figure | None = None
    severity: Figure | None = None
    is_fitted: bool = False

    def by_series(self, subject: Subject) -> dict[str, Figure]:
        """Under the headings of the trend data."""
        each = {"Frequency": self.frequency, "Severity": self.severity, _SERIES[subject]: self.rate}
        return {name: rate for name, rate in each.items() if rate}


@dataclass(frozen=True)
class SecondStep:
    """From `start`, where the first step ends, to the prospective date."""

    annual: AnnualTrend
    start: Figure
    years: Figure
    factor: Figure


@dataclass(frozen=True)
class Trend:
    """The `first` step is the `annual` trend over the `periods`, or else the `latest` average over the `averages`.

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
        if not (self.second and self.periods):
            return {"Selected": self.annual.by_series(self.subject)}
        steps = {"first": self.annual, "second": self.second.annual}
        return {f"Selected, {step} step": annual.by_series(self.subject) for step, annual in steps.items()}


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
    """None if the settings give no such trend. With the years' `averages`, the first step is to the data's latest.

    Ids are rate, years.<year>, factor.<year> and, in two steps, first.<year> and those that start projected_.
    """
    fitted = _fitted(scope, subject, data, settings.fit) if settings.prefers_fit(subject) else None
    annual = fitted or _annual(scope, "", settings, subject) or _fitted(scope, subject, data, settings.fit)
    later = settings.projected and _annual(scope, "projected_", settings.projected, subject)
    if averages and later and not annual:
        annual = later
    if annual is None:
        if later or averages:
            raise InputError(f"filing.yaml: trend.{subject} is missing, which a trend in two steps needs")
        return None
    if data:
        _query_selections(scope, [None if fitted else settings, settings.projected], subject, data)
    of: Event = "accident" if subject == "loss" else "writing"
    if not (later or averages):
        periods = trend_periods(scope, review, years, of=of, policy_years=policy_years)
        compounded = {year: trend_factor(annual.rate, span) for year, span in periods.years.items()}
        factors = name_years(scope, "factor", compounded, "factor", FACTOR)
        return Trend(subject, data, annual, periods, factors, None, periods.end, factors)

    if data and (averages or not settings.step_date):
        middle = average_accident_date(data.days[-1])
    else:
        middle = settings.step_date or average_date(review, years[-1], of, policy_years=policy_years)
    start = scope.put("step_date", middle, "date at which the steps meet", DATE)
    end = scope.put("end", prospective_date(review, of), f"prospective average date of {of}", DATE)
    if start.value > end.value:
        raise CalculationError(f"filing.yaml: the first step of the {subject} trend ends on {start}, after {end}.")
    first_periods = latest = None
    if data and averages:
        latest = data.series[_SERIES[subject]][data.days[-1]]
        steps = {year: latest / averages[year] for year in years}
    else:
        first_periods = trend_periods(scope, review, years, of=of, policy_years=policy_years, end=start)
        steps = {year: trend_factor(annual.rate, span) for year, span in first_periods.years.items()}
    first, later = name_years(scope, "first", steps, "factor of the first step", FACTOR), later or annual
    span = scope.rounded("projected_years", years_between(start, end), "years of the second step", FACTOR)
    factor = scope.rounded("projected_factor", trend_factor(later.rate, span), "factor of the second step", FACTOR)
    factors = name_years(scope, "factor", {year: step * factor for year, step in first.items()}, "factor", FACTOR)
    second = SecondStep(later, start, span, factor)
    return Trend(
        subject, data, later if latest else annual, first_periods, first, second, end, factors, averages or {}, latest
    )


def _query_selections(scope: Scope, steps: Sequence[TrendRates | None], subject: Subject, data: TrendData) -> None:
    """A reviewer will ask about a selection that none of the fits comes near."""
    parts = {"frequency": "Frequency", "severity": "Severity"} if subject == "loss" else {}
    for rates in filter(None, steps):
        for name, series in {subject: _SERIES[subject], **parts}.items():
            rate, fits = getattr(rates, name), sorted(data.fits.get(series, {}).values(), key=lambda fit: fit.value)
            if rate and fits and not fits[0].value - _FAR <= rate.value <= fits[-1].value + _FAR:
                nearest = fits[0] if rate.value < fits[0].value else fits[-1]
                key = rate.id.removeprefix("settings.")
                scope.warn(
                    f"{rate.source}: {key} is {rate}, far from the nearest fit, {nearest}.{what_to_check(nearest)}"
                )


def _annual(scope: Scope, step: str, rates: TrendRates, subject: Subject) -> AnnualTrend | None:
    given = {name: getattr(rates, name) for name in ("frequency", "severity") if subject == "loss"}
    if any(given.values()):
        if missing := [name for name, rate in given.items() if not rate]:
            raise InputError(f"filing.yaml: trend.{step.replace('_', '.')}{missing[0]} is missing: give it, even if 0%")
        return _combined(scope, step, *given.values())
    rate = getattr(rates, subject)
    return AnnualTrend(scope.put(f"{step}rate", rate, f"{step.replace('_', ' ')}annual rate", CHANGE)) if rate else None


def _combined(scope: Scope, step: str, frequency: Figure, severity: Figure, *, is_fitted: bool = False) -> AnnualTrend:
    words = step.replace("_", " ")
    frequency = scope.put(f"{step}frequency_rate", frequency, f"{words}annual rate of frequency", CHANGE)
    severity = scope.put(f"{step}severity_rate", severity, f"{words}annual rate of severity", CHANGE)
    rate = scope.rounded(f"{step}rate", combined_change(frequency, severity), f"{words}annual rate", CHANGE)
    return AnnualTrend(rate, frequency, severity, is_fitted)


def _fitted(scope: Scope, subject: Subject, data: TrendData | None, points: int | None) -> AnnualTrend | None:
    if not (data and points):
        return None
    if {"Frequency", "Severity"} <= data.fits.keys():
        return _combined(scope, "", data.fits["Frequency"][points], data.fits["Severity"][points], is_fitted=True)
    fits = data.fits.get(_SERIES[subject])
    return AnnualTrend(scope.put("rate", fits[points], "annual rate", CHANGE), is_fitted=True) if fits else None


def trend_table(trend: Trend, *, title: str = "Trend factors") -> Table:
    """From each year's period, or its average, to its factor."""
    table, second = Columns(trend.factors), trend.second
    label = "First step" if second else "Trend factor"
    if periods := trend.periods:
        table.add("start", f"Average date of {periods.of}", periods.starts)
        table.add("years", f"Years to {periods.end}", periods.years)
        table.add("rate", "Annual trend", trend.annual.rate)
        table.add("first", label, trend.first, "[1 + {rate}]^{years}")
    else:
        table.add("average", "Average earned premium", trend.averages)
        table.add("latest", "Latest average written premium", trend.latest)
        table.add("first", label, trend.first, "{latest} ÷ {average}")
    if second:
        table.add("later_years", f"Years from {second.start} to {trend.end}", second.years)
        table.add("later_rate", "Projected annual trend", second.annual.rate)
        table.add("second", "Second step", second.factor, "[1 + {later_rate}]^{later_years}")
        table.add("factor", "Trend factor", trend.factors, "{first} × {second}")
    return table.table(title)
