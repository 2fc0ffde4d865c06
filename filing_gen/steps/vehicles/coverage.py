"""One coverage's review: from its reported experience and its trends to its indication."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from filing_gen.figures import COUNT, DOLLARS, Figure, Scope
from filing_gen.inputs import DataTable

from ..conventions import adapt
from ..development import Developed
from ..expense import ExpenseReview
from ..indication import check_review
from ..settings import keep_former_id
from ..trend import (
    Periods,
    ProjectedLosses,
    TimeSeries,
    Trended,
    project_losses,
    read_years,
    trend_amounts,
    trend_periods,
)
from .indication import CredibilityRules, VehicleIndication, combined_trend, indicate_coverage
from .settings import LIABILITY_PARTS, NAMES, VehicleSettings


@dataclass(frozen=True)
class Reported:
    """One kind of loss, with the factors that bring it to its final cost."""

    losses: TimeSeries
    development: TimeSeries
    expense_factor: Figure


@dataclass(frozen=True)
class CoverageData:
    """Everything that an indication needs but its trends, so that it can be run under others.

    `key` is the kind of coverage, and `coverage` its key among all that are filed. `file` holds its experience.
    """

    key: str
    coverage: str
    file: str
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
    indication: VehicleIndication

    @property
    def ocn_trend(self) -> Figure | None:
        """The annual trend in original cost new, for physical damage."""
        return self.loss_costs.trend if self.loss_costs else None

    @property
    def latest_loss_cost(self) -> Figure:
        """The latest year's aggregate loss cost, as the indication has it."""
        loss_costs = self.indication.experience.loss_costs
        return loss_costs[max(loss_costs)]


def loss_columns(key: str) -> dict[str, str]:
    """The heading of each kind of loss in a coverage's experience table."""
    return {part: NAMES[part] for part in LIABILITY_PARTS} if key == "liability" else {key: "Paid losses"}


def read_coverage(
    root: Scope,
    key: str,
    table: DataTable,
    *,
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
        if losses is None:
            amounts = read_years(at, table, column, DOLLARS)
        else:
            amounts = {day: at.put(str(day.year), losses[day], str(day.year), DOLLARS) for day in loss_costs}
        expense = expenses[part if part in LIABILITY_PARTS else "physical_damage"].factor
        reported[part] = Reported(amounts, development[part].factors(amounts), expense)
    return CoverageData(
        key=key,
        coverage=root.prefix + key,
        file=table.file,
        reported=reported,
        loss_costs=loss_costs,
        claims=claims,
        rules=rules,
    )


def review_liability(
    root: Scope, settings: VehicleSettings, data: CoverageData, trends: Mapping[str, Figure]
) -> CoverageReview:
    """Bodily injury and property damage are projected under their own `trends`, and then added."""
    scope = root(data.key, NAMES[data.key])
    periods = trend_periods(_period_scope(scope, "loss_period"), settings, data.loss_costs)
    parts = {key: _project(root, key, data, trend=trends[key], periods=periods) for key in data.reported}
    injury, damage = (part.projection for part in parts.values())
    losses = {
        year: scope.put(f"losses.{year.year}", amount + damage.trended[year], f"trended losses, {year.year}", DOLLARS)
        for year, amount in injury.trended.items()
    }
    trend = combined_trend(scope, (injury, damage))
    indication = indicate_coverage(
        scope,
        settings,
        coverage=data.coverage,
        loss_costs=data.loss_costs,
        losses=losses,
        claims=data.claims,
        net_trend=1 + trend,
        periods=periods,
        rules=data.rules,
    )
    return CoverageReview(parts, None, trend, indication)


def review_physical_damage(
    root: Scope, settings: VehicleSettings, data: CoverageData, *, trend: Figure, ocn_trend: Figure
) -> CoverageReview:
    """Losses are projected under `trend`, and loss costs under the trend in original cost new."""
    scope = root(data.key, NAMES[data.key])
    periods = trend_periods(_period_scope(scope, "loss_period"), settings, data.loss_costs)
    losses = _project(root, data.key, data, trend=trend, periods=periods)
    written = trend_periods(_period_scope(scope, "writing_period"), settings, data.loss_costs, of="writing")
    costs = trend_amounts(scope("loss_cost", "aggregate loss cost"), data.loss_costs, trend=ocn_trend, periods=written)
    indication = indicate_coverage(
        scope,
        settings,
        coverage=data.coverage,
        loss_costs=costs.trended,
        losses=losses.trended,
        claims=data.claims,
        net_trend=(1 + trend) / (1 + ocn_trend),
        periods=periods,
        rules=data.rules,
    )
    return CoverageReview({data.key: losses}, costs, trend, indication)


def check_coverages(root: Scope, settings: VehicleSettings, coverages: Collection[CoverageData]) -> None:
    """The checks that span the coverages."""
    years = {data.file: list(data.loss_costs) for data in coverages}
    lengths = {len(schedule) for data in coverages for _, schedule in data.rules.weights}
    check_review(root, settings, years, with_complement=[data.coverage for data in coverages], usual_lengths=lengths)
    keep_former_id(root, "last_revision_date", settings.last_review_date)


def _period_scope(scope: Scope, key: str) -> Scope:
    return adapt(scope(key), ids={"years.#": "#"})


def _project(root: Scope, part: str, data: CoverageData, *, trend: Figure, periods: Periods) -> ProjectedLosses:
    scope, reported = root(part, NAMES[part])("losses", "losses"), data.reported[part]
    return project_losses(
        scope,
        reported.losses,
        to_ultimate=reported.development,
        expense_factor=reported.expense_factor,
        trend=trend,
        periods=periods,
    )
