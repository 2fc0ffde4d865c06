"""Premium at current rates and exposures, projected to the period of the new rates."""

from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING

from filing_gen.figures import CHANGE, COUNT, DOLLARS, FACTOR, Figure, Scope, add_months, date_figure
from filing_gen.inputs import DataRow, DataTable
from filing_gen.inputs.tables.outliers import are_far_apart
from filing_gen.methods.by_year import ByYear, name_years
from filing_gen.steps.adjusted_amounts import Adjusted, Adjustment, adjust
from filing_gen.steps.on_level import Earning, Parallelogram, factors_by_level, read_changes
from filing_gen.steps.on_level.average_price import Prices, factors_by_price
from filing_gen.steps.on_level.benefits import later_changes
from filing_gen.steps.rating.past_table import PAST_POLICIES
from filing_gen.steps.rounding import MONEY
from filing_gen.steps.settings import missing_setting
from filing_gen.steps.trend.fits import TrendData
from filing_gen.steps.trend.selected import Trend, select_trend
from filing_gen.steps.trend.settings import Subject, TrendSettings

from .reading import Tables, Years
from .settings import PROGRAM, CoverageSettings

if TYPE_CHECKING:
    from filing_gen.steps.rating.past_policies import PastPolicies
from .trend_data import read_trend_data


@dataclass(frozen=True)
class Wages:
    """The wage level: each year's `changes`, the factors `to_current` wages and, with the `future` one, `factors`."""

    changes: ByYear
    to_current: ByYear
    future: Figure
    factors: ByYear


@dataclass(frozen=True)
class ProjectedPremium:
    """A coverage's premium and exposures, from as given to projected.

    `earned` premium is as given, and `current` is at current rates. With `is_rerated`, the experience gave that too,
    or `past_policies` did. Otherwise it may come from rate `levels`, or from average `prices`, for which any levels are
    the latest year's.
    There is no `projected` premium, or no `exposures`, where the experience has none.
    """

    earned: ByYear
    current: ByYear
    is_rerated: bool
    past_policies: "PastPolicies | None"
    levels: Parallelogram | None
    prices: Prices | None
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
    data: TrendData | None = None,
) -> Trend | None:
    """One of the trends, with its `data`, or else with any table of that. Ids are below <subject>_trend."""
    at, table, filing = scope(f"{subject}_trend", f"{subject} trend"), None, tables.filing
    if not (subject == "loss" and settings.data == "ultimates"):
        table = tables.needed(f"{subject}_trend") if averages else tables.own(f"{subject}_trend")
    if table:
        data = read_trend_data(at("data"), tables, table, settings, years, subject)
    if averages and not data:
        raise missing_setting("trend.premium_step needs premium at current rates in premium_trend, or a rate history")
    is_policy = filing.settings.years == "policy"
    trend = select_trend(
        at, filing.settings, settings, years.days, subject=subject, data=data, policy_years=is_policy, averages=averages
    )
    if subject == "premium" and table and filing.files.is_drawn(table.name) and not (trend and data):
        # The extracts offer this table whether or not premium is trended on it.
        filing.files.asked.discard(table.name)
    elif data and not trend:
        source = table.file if table else "the ultimate losses"
        raise missing_setting(f"trend.{subject} is missing. Select it from {source}, or set trend.fit")
    return trend


def project_premium(scope: Scope, tables: Tables, settings: CoverageSettings, years: Years) -> ProjectedPremium:
    """A coverage's premium and exposures at the level of the new rates.

    Ids are premium.current.<year>, premium.projected.<year> and exposure.projected.<year>.
    """
    at = scope("premium", "premium")
    past, rerated = _rerated(at, tables, years)
    earned, rerated, counts = _volumes(settings, years, rerated)
    if past and earned:
        _warn_of_far_years(at, past.table, earned, rerated)
    levels, prices, on_level = None, None, dict[date, Figure]()
    if not rerated:
        levels, prices, on_level = _on_level_factors(at, tables, settings, years, earned, counts)
    current = rerated or earned
    if on_level:
        current = {
            y: at.put(f"current.{y.year}", amount * on_level[y], f"at current rates, {y.year}", DOLLARS)
            for y, amount in earned.items()
        }
    averages = _average_premiums(at, settings, years, current, counts)
    given = years.column("Premium trend factor", FACTOR)
    trend = None if given else trend_of(scope, tables, settings.trend, years, "premium", averages)
    growth = trend_of(scope, tables, settings.trend, years, "exposure")
    wages = _wages(at, settings, years)
    modifications = years.column("Experience modification", FACTOR)
    inflation = {
        "exposure_trend": Adjustment("Exposure trend factor", growth.factors if growth else {}),
        "wages": Adjustment("Wage level factor", wages.factors if wages else {}),
    }
    adjustments = {
        "on_level": Adjustment("On-level factor", on_level),
        "trend": Adjustment("Premium trend factor", trend.factors if trend else given),
        **inflation,
        "modification": Adjustment("Experience rating factor", _to_expected(at, settings, years, modifications)),
        "other": Adjustment("Other adjustment", years.column("Premium adjustment", FACTOR)),
    }
    exposure = scope("exposure", "exposure")
    return ProjectedPremium(
        earned=earned,
        current=current,
        is_rerated=bool(rerated),
        past_policies=past,
        levels=levels,
        prices=prices,
        trend=trend,
        exposure_trend=growth,
        wages=wages,
        modifications=modifications,
        projected=adjust(at, rerated or earned, adjustments, label="projected") if current else None,
        exposures=adjust(exposure, counts, inflation, label="projected", format=COUNT) if counts else None,
    )


def _rerated(scope: Scope, tables: Tables, years: Years) -> tuple["PastPolicies | None", ByYear]:
    """Any policies of past years, and the premium that the current manual gives them."""
    filing = tables.filing
    if not filing.settings.rating or (table := filing.optional_table(PAST_POLICIES.names)) is None:
        return None, {}
    from .manuals import rerate_past_years

    return rerate_past_years(filing, scope, table, tables.prefix.removesuffix("_") or PROGRAM, years.days)


def _warn_of_far_years(scope: Scope, policies: DataTable, earned: ByYear, rerated: ByYear) -> None:
    for year, amount in rerated.items():
        if are_far_apart(amount.value, earned[year].value):
            scope.warn(
                f"the policies come to {amount} for {year.year}, far from its earned premium of {earned[year]}. "
                "Are they all there, and each once?",
                code="past-policies-far-from-premium",
                source=policies.source,
                values=[year.year, amount, earned[year]],
            )
            return


def _volumes(settings: CoverageSettings, years: Years, by_manual: ByYear) -> tuple[ByYear, ByYear, ByYear]:
    """The earned premium, the premium at current rates and the exposures. The method needs premium or exposures."""
    earned = years.column("Earned premium", DOLLARS, _volume)
    rerated = by_manual or years.column("Premium at current rates", DOLLARS, _volume)
    counts = years.column("Exposure", COUNT, _volume)
    if not (earned or rerated) and settings.method == "loss-ratio":
        raise years.table.header.missing("Earned premium")
    if not counts and settings.method == "pure-premium":
        raise years.table.header.missing("Exposure")
    return earned, rerated, counts


def _on_level_factors(
    scope: Scope, tables: Tables, settings: CoverageSettings, years: Years, earned: ByYear, counts: ByYear
) -> tuple[Parallelogram | None, Prices | None, dict[date, Figure]]:
    """The factors that the experience gives, or else those of average prices or the rate history, with that working."""
    if (given := years.column("On-level factor", FACTOR)) or not earned:
        return None, None, dict(given)
    own = settings.premium
    if not own.is_by_price:
        following = [(add_months(date_figure(years.days[-1]) + 1, 12) - 1).day] if own.show_next_year else []
        levels = _rate_levels(scope, tables, [*years.days, *following])
        return levels, None, {year: levels.factors[year] for year in years.days} if levels else {}
    if not ((averages := years.column("Average price", MONEY)) or counts):
        raise years.table.header.missing("Average price")
    # Without a current price, the rate history says what has changed since the latest year's was earned.
    latest = years.days[-1]
    since = None if own.current_price else _rate_levels(scope("since", "latest year"), tables, [latest])
    factor = since.factors[latest] if since else None
    prices = factors_by_price(
        scope,
        averages,
        premium=earned,
        exposures=counts,
        current=own.current_price,
        since=factor,
        in_thousands=tables.filing.settings.amounts == "thousands",
    )
    return since, prices, dict(prices.factors)


def _rate_levels(scope: Scope, tables: Tables, years: list[date]) -> Parallelogram | None:
    if not (history := tables.optional("rate_history")):
        return None
    review = tables.filing.settings
    earning = Earning(review.past_term, policy_years=review.years == "policy")
    return factors_by_level(scope, read_changes(history), years, earning)


def _average_premiums(
    scope: Scope, settings: CoverageSettings, years: Years, current: ByYear, counts: ByYear
) -> ByYear | None:
    """Each year's average earned premium, where the first step of premium trend starts from it."""
    if not (settings.trend.premium_step == "latest-average" and current):
        return None
    if not counts:
        raise years.table.header.missing("Exposure")
    return name_years(scope, "average", {y: current[y] / counts[y] for y in current}, "average earned", MONEY)


def _to_expected(scope: Scope, settings: CoverageSettings, years: Years, modifications: ByYear) -> ByYear:
    """The factors from each year's average experience modification to the expected one."""
    factors = {}
    for year, modification in modifications.items():
        if not (expected := settings.premium.expected_modification):
            raise missing_setting(f"premium.expected_modification is missing: {years.table.file} needs it")
        label = f"factor to the expected modification, {year.year}"
        factors[year] = scope.put(f"modification.{year.year}", expected / modification, label, FACTOR)
    return factors


def _volume(row: DataRow, column: str) -> Figure:
    if (amount := row.number(column)).value <= 0:
        advice = "Delete the row of a year with no business. The triangle may keep that year"
        raise row.error(column, f"found '{row.text(column)}', expected more than zero. {advice}", code="no-volume")
    return amount


def _wages(scope: Scope, settings: CoverageSettings, years: Years) -> Wages | None:
    if not (changes := years.column("Wage change", CHANGE, DataRow.rate)):
        return None
    if (future := settings.premium.future_wage_change) is None:
        raise missing_setting(f"premium.future_wage_change is missing: {years.table.file} needs it, even if 0%")
    if len(changes) != years.days[-1].year - years.days[0].year + 1:
        raise years.table.error(
            "a year is missing, and its wage change with it. Give it, and use leave_out", code="missing-year"
        )
    by_year = {str(year.year): change for year, change in changes.items()}
    found = later_changes(scope, by_year, key="current_wages", label="factor to current wages")
    to_current = {year: found[str(year.year)] for year in changes}
    factors = name_years(scope, "wages", {y: f * (1 + future) for y, f in to_current.items()}, "wage level", FACTOR)
    return Wages(changes, to_current, future, factors)
