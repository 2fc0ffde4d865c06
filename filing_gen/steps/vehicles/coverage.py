"""One coverage's review: from its reported experience and its trends to its indication."""

from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.figures import COUNT, DOLLARS, Figure, Scope
from filing_gen.inputs import DataTable
from filing_gen.steps.trend.series import TimeSeries, read_years

from .development import Developed
from .expense import ExpenseReview
from .indication import CredibilityRules, Experience, Indication, combined_trend, expect, indicate
from .projection import (
    Periods,
    ProjectedLosses,
    Trended,
    loss_periods,
    project_losses,
    trend_amounts,
    writing_periods,
)
from .settings import LIABILITY_PARTS, NAMES, VehicleSettings


@dataclass(frozen=True)
class Reported:
    """One kind of loss, with the factors that bring it to its final cost."""

    losses: TimeSeries
    development: TimeSeries
    expense_factor: Figure


@dataclass(frozen=True)
class CoverageData:
    """Everything that an indication needs but its trends, so that it can be run under others."""

    key: str
    reported: Mapping[str, Reported]
    loss_costs: TimeSeries
    claims: TimeSeries
    rules: CredibilityRules


@dataclass(frozen=True)
class CoverageReview:
    """`losses` has a part for each kind of loss. Only physical damage has `loss_costs` to trend."""

    losses: Mapping[str, ProjectedLosses]
    loss_costs: Trended | None
    loss_trend: Figure
    indication: Indication

    @property
    def ocn_trend(self) -> Figure | None:
        return self.loss_costs.trend if self.loss_costs else None

    @property
    def latest_loss_cost(self) -> Figure:
        loss_costs = self.indication.experience.loss_costs
        return loss_costs[max(loss_costs)]


def loss_columns(key: str) -> dict[str, str]:
    """The heading of each kind of loss in a coverage's experience table."""
    return {part: NAMES[part] for part in LIABILITY_PARTS} if key == "liability" else {key: "Paid losses"}


def read_coverage(
    root: Scope,
    key: str,
    table: DataTable,
    development: Mapping[str, Developed],
    expenses: Mapping[str, ExpenseReview],
    rules: CredibilityRules,
    losses: TimeSeries | None = None,
) -> CoverageData:
    """`losses`, where another exhibit has adjusted them, take the place of the table's own."""
    scope = root(key, NAMES[key])
    loss_costs = read_years(scope("loss_cost", "aggregate loss cost"), table, "Aggregate loss cost", DOLLARS)
    claims = read_years(scope("claims", "claims"), table, "Claims", COUNT)
    reported = {}
    for part, column in loss_columns(key).items():
        at = root(part, NAMES[part])("losses", "losses")("reported", "reported")
        amounts = read_years(at, table, column, DOLLARS) if losses is None else {y: losses[y] for y in loss_costs}
        expense = expenses[part if part in LIABILITY_PARTS else "physical_damage"].factor
        reported[part] = Reported(amounts, development[part].factors(amounts), expense)
    return CoverageData(key, reported, loss_costs, claims, rules)


def review_liability(
    root: Scope, settings: VehicleSettings, data: CoverageData, trends: Mapping[str, Figure]
) -> CoverageReview:
    scope = root(data.key, NAMES[data.key])
    periods = loss_periods(scope, data.loss_costs, settings.trend_date)
    parts = {key: _project(root, key, data, trends[key], periods) for key in data.reported}
    injury, damage = (part.projection for part in parts.values())
    losses = {
        year: scope.put(f"losses.{year.year}", amount + damage.trended[year], f"trended losses, {year.year}", DOLLARS)
        for year, amount in injury.trended.items()
    }
    trend = combined_trend(scope, (injury, damage))
    expectation = expect(scope, 1 + trend, settings.last_revision_date, settings.trend_date, periods)
    experience = Experience(data.loss_costs, losses, data.claims)
    return CoverageReview(parts, None, trend, indicate(scope, experience, expectation, data.rules))


def review_physical_damage(
    root: Scope, settings: VehicleSettings, data: CoverageData, trend: Figure, ocn_trend: Figure
) -> CoverageReview:
    scope = root(data.key, NAMES[data.key])
    periods = loss_periods(scope, data.loss_costs, settings.trend_date)
    losses = _project(root, data.key, data, trend, periods)
    written = writing_periods(scope, data.loss_costs, settings.trend_date)
    loss_costs = trend_amounts(scope("loss_cost", "aggregate loss cost"), data.loss_costs, ocn_trend, written)
    net_trend = (1 + trend) / (1 + ocn_trend)
    expectation = expect(scope, net_trend, settings.last_revision_date, settings.trend_date, periods)
    experience = Experience(loss_costs.trended, losses.projection.trended, data.claims)
    return CoverageReview({data.key: losses}, loss_costs, trend, indicate(scope, experience, expectation, data.rules))


def _project(root: Scope, part: str, data: CoverageData, trend: Figure, periods: Periods) -> ProjectedLosses:
    scope, reported = root(part, NAMES[part])("losses", "losses"), data.reported[part]
    return project_losses(scope, reported.losses, reported.development, reported.expense_factor, trend, periods)
