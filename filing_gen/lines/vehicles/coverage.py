"""One coverage's review: from its reported experience and its trends to its indication."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from filing_gen.figures import ANNUAL_TREND, COUNT, DOLLARS, Figure, Scope, weighted_average
from filing_gen.inputs import DataTable, InputError
from filing_gen.steps.conventions import adapt
from filing_gen.steps.development import Developed
from filing_gen.steps.expense import ExpenseReview
from filing_gen.steps.indication import check_review
from filing_gen.steps.settings import keep_former_id
from filing_gen.steps.trend import (
    ProjectedLosses,
    TimeSeries,
    Trended,
    project_losses,
    trend_amounts,
    trend_periods,
)
from filing_gen.steps.yearly import read_years

from .indication import CredibilityRules, VehicleIndication, indicate_coverage, schedules_of
from .settings import LIABILITY_PARTS, NAMES, VehicleSettings


@dataclass(frozen=True)
class Reported:
    """One kind of loss, with the factors that bring it to its final cost."""

    losses: TimeSeries
    development: TimeSeries
    expense_factor: Figure


class CoverageData:
    """Everything that an indication needs but its trends, so that it can be run under others.

    `key` is the kind of coverage, and `coverage` its key among all that are filed. `file` holds its experience.
    """

    def __init__(
        self,
        root: Scope,
        key: str,
        table: DataTable,
        *,
        development: Mapping[str, Developed],
        expenses: Mapping[str, ExpenseReview],
        rules: CredibilityRules,
        losses: TimeSeries | None = None,
    ) -> None:
        """`losses`, where another exhibit has adjusted them, take the place of the table's own."""
        self.key, self.coverage, self.file, self.rules = key, root.prefix + key, table.file, rules
        scope = root(key, NAMES[key])
        self.loss_costs = read_years(scope("loss_cost", "aggregate loss cost"), table, "Aggregate loss cost", DOLLARS)
        self.claims = read_years(scope("claims", "claims"), table, "Claims", COUNT)
        self.reported: dict[str, Reported] = {}
        for part, column in loss_columns(key).items():
            at = root(part, NAMES[part])("losses", "losses")("reported", "reported")
            if losses is None:
                amounts = read_years(at, table, column, DOLLARS)
            else:
                amounts = {day: at.put(str(day.year), losses[day], str(day.year), DOLLARS) for day in self.loss_costs}
            expense = expenses[part if part in LIABILITY_PARTS else "physical_damage"].factor
            self.reported[part] = Reported(amounts, development[part].factors(amounts), expense)


@dataclass(frozen=True)
class CoverageReview:
    """A coverage's projected losses and its indication.

    `losses` has a part for each kind of loss. Only physical damage has `loss_costs` to trend.
    """

    data: CoverageData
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


def review_coverage(
    root: Scope,
    settings: VehicleSettings,
    data: CoverageData,
    *,
    trends: Mapping[str, Figure],
    ocn: Mapping[str, Figure],
) -> CoverageReview:
    """Project a coverage's experience and indicate its change.

    Each kind of loss is projected at its rate in `trends`, and physical damage loss costs at their rate in `ocn`.
    """
    scope = root(data.key, NAMES[data.key])
    periods = trend_periods(_period_scope(scope, "loss_period"), settings, data.loss_costs)
    parts = {
        part: project_losses(
            root(part, NAMES[part])("losses", "losses"),
            reported.losses,
            to_ultimate=reported.development,
            expense_factor=reported.expense_factor,
            trend=trends[part],
            periods=periods,
        )
        for part, reported in data.reported.items()
    }
    if data.key == "liability":
        losses, trend = _both_parts(scope, *(part.projection for part in parts.values()))
        costs, net_trend = None, 1 + trend
    else:
        losses, trend = parts[data.key].trended, trends[data.key]
        written = trend_periods(_period_scope(scope, "writing_period"), settings, data.loss_costs, of="writing")
        at = scope("loss_cost", "aggregate loss cost")
        costs = trend_amounts(at, data.loss_costs, trend=ocn[data.key], periods=written)
        net_trend = (1 + trend) / (1 + ocn[data.key])
    indication = indicate_coverage(
        scope,
        settings,
        coverage=data.coverage,
        loss_costs=costs.trended if costs else data.loss_costs,
        losses=losses,
        claims=data.claims,
        net_trend=net_trend,
        periods=periods,
        rules=data.rules,
    )
    return CoverageReview(data, parts, costs, trend, indication)


def _both_parts(scope: Scope, injury: Trended, damage: Trended) -> tuple[TimeSeries, Figure]:
    """Bodily injury and property damage added, and their trends weighted by the latest year's developed losses."""
    losses = {
        year: scope.put(f"losses.{year.year}", amount + damage.trended[year], f"trended losses, {year.year}", DOLLARS)
        for year, amount in injury.trended.items()
    }
    weights = [part.amounts[max(part.amounts)] for part in (injury, damage)]
    if is_even := not any(weight.value for weight in weights):
        text = f"{scope.title}: the latest year has no losses, so the combined trend is a plain average."
        scope.warn(text, code="no-latest-losses", values=weights)
    mean = weighted_average([injury.trend, damage.trend], [1, 1] if is_even else weights)
    return losses, scope.rounded("trend.combined", mean, "combined annual trend", ANNUAL_TREND)


def judge_coverages(root: Scope, settings: VehicleSettings, coverages: Collection[CoverageData]) -> None:
    """The checks that span the coverages."""
    if settings.year_weights and any(data.rules.weights.is_given for data in coverages):
        raise InputError(
            "found both year_weights and credibility.weights, expected only one of them",
            code="conflicting-settings",
            source=settings.year_weights[0].source,
        )
    years = {data.file: list(data.loss_costs) for data in coverages}
    lengths = {len(schedule.weights) for data in coverages for schedule in schedules_of(settings, data.rules)}
    check_review(root, settings, years, with_complement=[data.coverage for data in coverages], usual_lengths=lengths)
    keep_former_id(root, "last_revision_date", settings.last_review_date)


def _period_scope(scope: Scope, key: str) -> Scope:
    return adapt(scope(key), ids={"years.#": "#"})
