"""A trend as the user chooses it: its annual rates, selected or fitted, and whether it has one step or two."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from filing_gen.checks.results import what_to_check
from filing_gen.figures import ANNUAL_TREND, DATE, FACTOR, CalculationError, Figure, Scope
from filing_gen.inputs import AnyState, Day, TrendRate, Yearly
from filing_gen.inputs.settings.explanations import Explains
from filing_gen.inputs.settings.inheritance import Inherited
from filing_gen.methods.by_year import ByYear, name_years
from filing_gen.methods.trend import average_accident_date, combined_change

from ..settings import IN_SETTINGS, ReviewSettings, missing_setting
from .data import TrendData
from .factors import SERIES, AnnualTrend, SecondStep, add_second_step, trend_factors
from .periods import Event, Periods, average_date, prospective_date, trend_periods

Subject = Literal["loss", "premium", "exposure"]
_RATES: dict[Subject, tuple[str, ...]] = {
    "loss": ("loss", "frequency", "severity"),
    "premium": ("premium",),
    "exposure": ("exposure",),
}
_FAR = Decimal("0.05")
_FIRST_STEP = "factor of the first step"
_Points = Annotated[int, Field(ge=2)]
_EXPLAINED = Explains(
    always=("fit", "premium_step"),
    if_given=("loss", "frequency", "severity", "premium", "exposure", "projected", "step_date"),
    filled_by="fit",
)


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
        None,
        title="Date at which the steps of trend meet",
        description="Where the steps meet, if not at the middle of the latest trend data or experience",
    )
    premium_step: AnyState[Literal["rate", "latest-average"]] = Field(
        "rate",
        title="First step of the premium trend",
        description="Whether premium first goes straight to the latest average written premium",
    )
    windows: AnyState[list[_Points]] = Field(
        [], title="Points in the trend fits that are shown", description="Numbers of latest points to fit"
    )
    fit: AnyState[_Points | None] = Field(
        None,
        title="Points in the selected trend fit",
        description="Points of the fit that gives any trend not selected",
    )
    reason: Annotated[Yearly[str], _EXPLAINED] = Field(
        "", title="Reason for the trends", description="Why the trends are selected so"
    )

    def prefers_fit(self, subject: Subject) -> bool:
        """Whether a fit overrules the selection, as it does where it is asked for and the trend is only inherited."""
        for own in reversed(self.lineage[1:]):
            if any(map(own.gives, _RATES[subject])):
                return False
            if own.gives("fit"):
                return True
        return False

    def overruled(self, has_table: Callable[[str], bool]) -> list[str]:
        """The inherited trends that a fit to its own data takes the place of."""
        fitted = [subject for subject in _RATES if self.prefers_fit(subject) and has_table(f"{subject}_trend")]
        return [name for subject in fitted for name in _RATES[subject]]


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

    if data and (averages or not settings.step_date):
        middle = average_accident_date(data.days[-1])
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


def _annual_trends(
    scope: Scope, settings: TrendSettings, subject: Subject, data: TrendData | None, *, has_averages: bool
) -> tuple[AnnualTrend | None, AnnualTrend | None]:
    """The annual trend of the experience period, and the projected one. A first step by averages needs only one."""
    preferred_fit = _fitted(scope, subject, data, settings.fit) if settings.prefers_fit(subject) else None
    annual = preferred_fit or _selected(scope, settings, subject) or _fitted(scope, subject, data, settings.fit)
    projected = _selected(scope, settings.projected, subject, is_projected=True) if settings.projected else None
    if has_averages:
        annual = annual or projected
    if annual is None and (projected or has_averages):
        text = f"trend.{subject} is missing, which a trend in two steps needs"
        raise missing_setting(text)
    if annual and data:
        _warn_of_far_selections(scope, [None if preferred_fit else settings, settings.projected], subject, data)
    return annual, projected


def _warn_of_far_selections(
    scope: Scope, steps: Sequence[TrendRates | None], subject: Subject, data: TrendData
) -> None:
    """Warn of a selection that none of the fits comes near, since a reviewer will ask about it."""
    parts = {"frequency": "Frequency", "severity": "Severity"} if subject == "loss" else {}
    for rates in filter(None, steps):
        for name, series in {subject: SERIES[subject], **parts}.items():
            rate, fits = getattr(rates, name), sorted(data.fits.get(series, {}).values(), key=lambda fit: fit.value)
            if rate and fits and not fits[0].value - _FAR <= rate.value <= fits[-1].value + _FAR:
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


def _fitted(scope: Scope, subject: Subject, data: TrendData | None, points: int | None) -> AnnualTrend | None:
    if not (data and points):
        return None
    if {"Frequency", "Severity"} <= data.fits.keys():
        return replace(_combined(scope, data.fits["Frequency"][points], data.fits["Severity"][points]), is_fitted=True)
    fits = data.fits.get(SERIES[subject])
    return AnnualTrend(scope.put("rate", fits[points], "annual rate", ANNUAL_TREND), is_fitted=True) if fits else None


def _combined(scope: Scope, frequency: Figure, severity: Figure, *, is_projected: bool = False) -> AnnualTrend:
    key, label = _names_of_rate(is_projected)
    frequency = scope.put(f"{key}frequency_rate", frequency, f"{label} of frequency", ANNUAL_TREND)
    severity = scope.put(f"{key}severity_rate", severity, f"{label} of severity", ANNUAL_TREND)
    rate = scope.rounded(f"{key}rate", combined_change(frequency, severity), label, ANNUAL_TREND, kind="trend_rates")
    return AnnualTrend(rate, frequency, severity)


def _names_of_rate(is_projected: bool) -> tuple[str, str]:
    """The start of a step's ids, and the label of its rate."""
    return ("projected_", "projected annual rate") if is_projected else ("", "annual rate")
