"""Premium at current rates and exposures, projected to the period of the new rates."""

from dataclasses import dataclass

from filing_gen.figures import CHANGE, COUNT, DOLLARS, FACTOR, Figure, Scope
from filing_gen.inputs import DataRow, InputError
from filing_gen.steps.adjusted_amounts import Adjusted, Adjustment, ByYear, adjust, name_years
from filing_gen.steps.on_level.benefits import later_changes
from filing_gen.steps.on_level.parallelogram import Parallelogram, earn_rate_changes
from filing_gen.steps.rounding import MONEY
from filing_gen.steps.trend.data import fit_trend_data
from filing_gen.steps.trend.selected import Subject, Trend, TrendSettings, select_trend

from .reading import Tables, Years
from .settings import CoverageSettings


@dataclass(frozen=True)
class Wages:
    """Each year's `changes` give the factors `to_current` wages, and with the change to come, the `factors`."""

    changes: ByYear
    to_current: ByYear
    future: Figure
    factors: ByYear


@dataclass(frozen=True)
class ProjectedPremium:
    """`earned` is as given, and `current` at current rates. Those that were `is_rerated` start the projection.

    There is no `projected` premium, or no `exposures`, where the experience has none.
    """

    earned: ByYear
    current: ByYear
    is_rerated: bool
    levels: Parallelogram | None
    trend: Trend | None
    exposure_trend: Trend | None
    wages: Wages | None
    modifications: ByYear
    projected: Adjusted | None
    exposures: Adjusted | None

    @property
    def annual_trend(self) -> Figure | None:
        """The future trend in premium from both its sources. It is unnamed if it has both."""
        rates = [trend.future_rate for trend in (self.trend, self.exposure_trend) if trend]
        return (1 + rates[0]) * (1 + rates[1]) - 1 if rates[1:] else next(iter(rates), None)


def trend_of(
    scope: Scope,
    tables: Tables,
    settings: TrendSettings,
    years: Years,
    subject: Subject,
    averages: ByYear | None = None,
) -> Trend | None:
    """One of the trends, with its data if there is a table of that. Ids are below <subject>_trend."""
    at, table, filing = scope(f"{subject}_trend", f"{subject} trend"), tables.own(f"{subject}_trend"), tables.filing
    if averages:
        table = tables.needed(f"{subject}_trend")
    data = fit_trend_data(at("data"), table, windows=settings.windows, used=settings.fit) if table else None
    is_policy = filing.settings.years == "policy"
    trend = select_trend(
        at, filing.settings, settings, years.days, subject=subject, data=data, policy_years=is_policy, averages=averages
    )
    if table and not trend:
        raise InputError(f"filing.yaml: trend.{subject} is missing. Select it from {table.file}, or set trend.fit")
    return trend


def project_premium(scope: Scope, tables: Tables, settings: CoverageSettings, years: Years) -> ProjectedPremium:
    """Ids are premium.current.<year>, premium.projected.<year> and exposure.projected.<year>."""
    at, review = scope("premium", "premium"), tables.filing.settings
    earned, rerated = (
        years.column(heading, DOLLARS, _volume) for heading in ("Earned premium", "Premium at current rates")
    )
    counts = years.column("Exposure", COUNT, _volume)
    if not (earned or rerated) and settings.method == "loss-ratio":
        raise years.table.header.missing("Earned premium")
    if not counts and settings.method == "pure-premium":
        raise years.table.header.missing("Exposure")

    levels, on_level = (
        None,
        Adjustment("On-level factor", years.column("On-level factor", FACTOR) if not rerated else {}),
    )
    if earned and not (rerated or on_level.factors) and (history := tables.optional("rate_history")):
        levels = earn_rate_changes(
            at, history, years.days, policy_term=review.policy_term, policy_years=review.years == "policy"
        )
        on_level = Adjustment(on_level.label, levels.factors)
    current = rerated or earned
    if on_level.factors:
        current = {
            y: at.put(f"current.{y.year}", amount * on_level.factors[y], f"at current rates, {y.year}", DOLLARS)
            for y, amount in earned.items()
        }

    averages = None
    if settings.trend.premium_step == "latest-average" and current:
        if not counts:
            raise years.table.header.missing("Exposure")
        averages = name_years(at, "average", {y: current[y] / counts[y] for y in current}, "average earned", MONEY)
    given = years.column("Premium trend factor", FACTOR)
    trend = None if given else trend_of(scope, tables, settings.trend, years, "premium", averages)
    growth = trend_of(scope, tables, settings.trend, years, "exposure")
    wages = _wages(at, settings, years)
    modifications, to_expected = years.column("Experience modification", FACTOR), {}
    for year, modification in modifications.items():
        if not (expected := settings.premium.expected_modification):
            raise InputError(f"filing.yaml: premium.expected_modification is missing: {years.table.file} needs it")
        label = f"factor to the expected modification, {year.year}"
        to_expected[year] = at.put(f"modification.{year.year}", expected / modification, label, FACTOR)
    inflation = {
        "exposure_trend": Adjustment("Exposure trend factor", growth.factors if growth else {}),
        "wages": Adjustment("Wage level factor", wages.factors if wages else {}),
    }
    adjustments = {
        "on_level": on_level,
        "trend": Adjustment("Premium trend factor", trend.factors if trend else given),
        **inflation,
        "modification": Adjustment("Experience rating factor", to_expected),
        "other": Adjustment("Other adjustment", years.column("Premium adjustment", FACTOR)),
    }
    exposure = scope("exposure", "exposure")
    return ProjectedPremium(
        earned=earned,
        current=current,
        is_rerated=bool(rerated),
        levels=levels,
        trend=trend,
        exposure_trend=growth,
        wages=wages,
        modifications=modifications,
        projected=adjust(at, rerated or earned, adjustments, label="projected") if current else None,
        exposures=adjust(exposure, counts, inflation, label="projected", format=COUNT) if counts else None,
    )


def _volume(row: DataRow, column: str) -> Figure:
    if (amount := row.number(column)).value <= 0:
        advice = "Delete the row of a year with no business. The triangle may keep that year"
        raise row.error(column, f"found '{row.text(column)}', expected more than zero. {advice}")
    return amount


def _wages(scope: Scope, settings: CoverageSettings, years: Years) -> Wages | None:
    if not (changes := years.column("Wage change", CHANGE, DataRow.rate)):
        return None
    if (future := settings.premium.future_wage_change) is None:
        raise InputError(f"filing.yaml: premium.future_wage_change is missing: {years.table.file} needs it, even if 0%")
    if len(changes) != years.days[-1].year - years.days[0].year + 1:
        raise years.table.error("a year is missing, and its wage change with it. Give it, and use leave_out")
    by_year = {str(year.year): change for year, change in changes.items()}
    found = later_changes(scope, by_year, key="current_wages", label="factor to current wages")
    to_current = {year: found[str(year.year)] for year in changes}
    factors = name_years(scope, "wages", {y: f * (1 + future) for y, f in to_current.items()}, "wage level", FACTOR)
    return Wages(changes, to_current, future, factors)
