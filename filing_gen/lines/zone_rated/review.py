"""The multistate experience review, from triangles and trend data to the three indications."""

from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.figures import CHANGE, COUNT, DOLLARS, Figure, Scope
from filing_gen.inputs import DataTable, Filing, read_triangle
from filing_gen.methods.credibility import square_root_table
from filing_gen.methods.development import LinkRatios, age_of, factors_to_ultimate, link_ratios
from filing_gen.methods.trend import combined_change

from ..vehicles.expense import ExpenseReview, review_expenses
from ..vehicles.indication import CredibilityRules, Experience, Indication, combined_trend, expect, indicate
from ..vehicles.liability_trend import ClaimCost, Frequency, fit_claim_costs, review_frequencies
from ..vehicles.ocn_trend import OcnTrend, review_ocn_trend
from ..vehicles.physical_damage_trend import DeductibleTrend, review_deductible_trend
from ..vehicles.projection import (
    Periods,
    ProjectedLosses,
    Trended,
    loss_periods,
    project_losses,
    trend_amounts,
    writing_periods,
)
from ..vehicles.series import YEAR_ENDING, TimeSeries, read_years
from ..vehicles.settings import LIABILITY_PARTS, NAMES, PHYSICAL_DAMAGE
from .settings import ZoneRatedSettings

# Short enough for a table's name to be a sheet's name.
TABLE_NAMES = {"other_than_collision": "otc"}


@dataclass(frozen=True)
class Developed:
    links: LinkRatios
    to_ultimate: Mapping[int, Figure]


@dataclass(frozen=True)
class LossTrend:
    claim_cost: ClaimCost
    frequency: Figure
    pure_premium: Figure


@dataclass(frozen=True)
class Support:
    """Section C."""

    expenses: Mapping[str, ExpenseReview]
    development: Mapping[str, Developed]
    liability_trends: Mapping[str, LossTrend]
    frequencies: Mapping[str, Frequency]
    deductible_trends: Mapping[str, DeductibleTrend]
    ocn_trends: Mapping[str, OcnTrend]


@dataclass(frozen=True)
class CoverageReview:
    """`losses` has a part for each kind of loss. Only physical damage has `loss_costs` to trend."""

    losses: Mapping[str, ProjectedLosses]
    loss_costs: Trended | None
    loss_trend: Figure
    indication: Indication

    @property
    def latest_loss_cost(self) -> Figure:
        loss_costs = self.indication.experience.loss_costs
        return loss_costs[max(loss_costs)]


def review_support(filing: Filing[ZoneRatedSettings], scope: Scope) -> Support:
    trend = filing.settings.trend
    at = {key: scope(key, NAMES[key]) for key in (*LIABILITY_PARTS, *PHYSICAL_DAMAGE)}
    costs = fit_claim_costs(scope, filing.table("liability_claim_cost"), trend.fits.liability)
    ocn = filing.table("ocn_relativities")
    return Support(
        review_expenses(filing, scope, filing.settings.expense),
        {key: _develop(filing, at[key]("development"), key) for key in at},
        {key: _loss_trend(at[key], costs[key], getattr(trend, key).frequency) for key in LIABILITY_PARTS},
        review_frequencies(scope, filing.table("liability_frequency")),
        {
            key: review_deductible_trend(
                filing, at[key], TABLE_NAMES.get(key, key), getattr(trend, key), trend.fits.physical_damage
            )
            for key in PHYSICAL_DAMAGE
        },
        {
            key: review_ocn_trend(
                at[key], ocn, NAMES[key], getattr(trend, key).original_cost_new, trend.fits.original_cost_new
            )
            for key in PHYSICAL_DAMAGE
        },
    )


def _develop(filing: Filing[ZoneRatedSettings], scope: Scope, key: str) -> Developed:
    options = filing.settings.development
    triangle = read_triangle(filing.table(f"{TABLE_NAMES.get(key, key)}_triangle"))
    links = link_ratios(
        scope, triangle, options.average, round_steps=options.precision == "printed", trim_four=options.trim_four
    )
    factors = factors_to_ultimate(
        scope, links.averages, links.ages[-1], options.tail, round_steps=options.precision != "full"
    )
    return Developed(links, factors)


def _loss_trend(scope: Scope, claim_cost: ClaimCost, selected: Figure) -> LossTrend:
    frequency = scope.put("trend.frequency", selected, "selected frequency trend", CHANGE)
    combined = combined_change(claim_cost.annual_change, frequency)
    return LossTrend(claim_cost, frequency, scope.rounded("trend.pure_premium", combined, "pure premium trend", CHANGE))


def review_liability(filing: Filing[ZoneRatedSettings], root: Scope, support: Support) -> CoverageReview:
    scope, table = root("liability", NAMES["liability"]), filing.table("liability_experience")
    periods = loss_periods(scope, table.by_date(YEAR_ENDING), filing.settings.trend_date)
    parts = {
        key: _losses(root, key, table, NAMES[key], support, support.liability_trends[key].pure_premium, periods)
        for key in LIABILITY_PARTS
    }
    injury, damage = (part.projection for part in parts.values())
    losses = {
        year: scope.put(f"losses.{year.year}", amount + damage.trended[year], f"trended losses, {year.year}", DOLLARS)
        for year, amount in injury.trended.items()
    }
    loss_costs = read_years(scope("loss_cost", "aggregate loss cost"), table, "Aggregate loss cost", DOLLARS)
    trend = combined_trend(scope, (injury, damage))
    return CoverageReview(
        parts, None, trend, _indicate(filing, scope, "liability", table, loss_costs, losses, 1 + trend, periods)
    )


def review_physical_damage(
    filing: Filing[ZoneRatedSettings], root: Scope, key: str, support: Support
) -> CoverageReview:
    scope, table = root(key, NAMES[key]), filing.table(f"{TABLE_NAMES.get(key, key)}_experience")
    years, trend_date = table.by_date(YEAR_ENDING), filing.settings.trend_date
    periods = loss_periods(scope, years, trend_date)
    trend, ocn_trend = support.deductible_trends[key].pure_premium, support.ocn_trends[key].selected
    losses = _losses(root, key, table, "Paid losses", support, trend, periods)
    at = scope("loss_cost", "aggregate loss cost")
    current = read_years(at, table, "Aggregate loss cost", DOLLARS)
    loss_costs = trend_amounts(at, current, ocn_trend, writing_periods(scope, years, trend_date))
    net_trend = (1 + trend) / (1 + ocn_trend)
    indication = _indicate(filing, scope, key, table, loss_costs.trended, losses.projection.trended, net_trend, periods)
    return CoverageReview({key: losses}, loss_costs, trend, indication)


def _losses(
    root: Scope, key: str, table: DataTable, column: str, support: Support, trend: Figure, periods: Periods
) -> ProjectedLosses:
    scope, developed = root(key, NAMES[key])("losses", "losses"), support.development[key]
    reported = read_years(scope("reported", "reported"), table, column, DOLLARS)
    factors = {year: developed.to_ultimate[age_of(developed.links.triangle, year)] for year in reported}
    expense = support.expenses[key if key in LIABILITY_PARTS else "physical_damage"].factor
    return project_losses(scope, reported, factors, expense, trend, periods)


def _indicate(
    filing: Filing[ZoneRatedSettings],
    scope: Scope,
    key: str,
    table: DataTable,
    loss_costs: TimeSeries,
    losses: TimeSeries,
    net_trend: Figure,
    periods: Periods,
) -> Indication:
    settings = filing.settings
    standard = settings.credibility.standards[key]
    bands = square_root_table(scope("credibility_table", "credibility table"), standard.full)
    rules = CredibilityRules(standard, bands, settings.credibility.minimum, settings.credibility.weights)
    claims = read_years(scope("claims", "claims"), table, "Claims", COUNT)
    expectation = expect(scope, net_trend, settings.last_revision_date, settings.trend_date, periods)
    return indicate(scope, Experience(loss_costs, losses, claims), expectation, rules)
