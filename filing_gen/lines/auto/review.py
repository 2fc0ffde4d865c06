"""The statewide review: each class's development, trends and indications."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from filing_gen.amendment.revision import Coverage
from filing_gen.figures import COUNT, DOLLARS, Figure, Scope, Source
from filing_gen.inputs import DataTable, Filing, InputError
from filing_gen.inputs.settings.layers import FILING_FILE
from filing_gen.lines.vehicles.coverage import (
    CoverageData,
    CoverageReview,
    judge_coverages,
    loss_columns,
    review_coverage,
)
from filing_gen.lines.vehicles.expense import review_expenses
from filing_gen.lines.vehicles.indication import CredibilityRules
from filing_gen.lines.vehicles.settings import COVERAGES, NAMES, PHYSICAL_DAMAGE, short_name
from filing_gen.lines.vehicles.trend.studies import TrendStudies, study_trends
from filing_gen.methods.credibility import CredibilityTable, square_root_table
from filing_gen.methods.wind_water import WindHistory, normalize
from filing_gen.steps.expense import ExpenseReview
from filing_gen.steps.yearly import YEAR_ENDING, YearTable, read_years

from .claim_cost import WeightedClaimCost, review_claim_costs
from .development import ClassDevelopment, develop_class
from .settings import AutoSettings
from .state_groups import state_group_warnings

WIND_LOSSES = "Wind and water losses"

_MOST_FOR_LIMITS = 5


@dataclass(frozen=True)
class ClassSupport(TrendStudies):
    """A class's part of Section C, by kind of loss."""

    development: Mapping[str, ClassDevelopment]
    wind: WindHistory | None


@dataclass(frozen=True)
class ClassReview:
    """The review of one class of vehicles.

    `reviews` and `coverages` are by coverage: liability, other_than_collision, collision.
    """

    key: str
    name: str
    support: ClassSupport
    reviews: Mapping[str, CoverageReview]
    coverages: Mapping[str, Coverage]

    data = property(lambda self: {key: own.data for key, own in self.reviews.items()}, doc="For templates.")

    def scope(self, root: Scope, coverage: str) -> Scope:
        """Where a coverage's figures are named."""
        return root(self.key, self.name)(coverage, NAMES[coverage].lower())


@dataclass(frozen=True)
class StateReview:
    """The review of every class, with what they share.

    `claim_costs` is empty and `liability_table` None when no liability coverage is reviewed.
    """

    expenses: Mapping[str, ExpenseReview]
    claim_costs: Mapping[str, WeightedClaimCost]
    liability_table: CredibilityTable | None
    classes: Mapping[str, ClassReview]

    @property
    def coverages(self) -> list[Coverage]:
        """Every class's coverages, in order."""
        return [coverage for vehicles in self.classes.values() for coverage in vehicles.coverages.values()]

    @property
    def reviews(self) -> dict[str, CoverageReview]:
        """Every class's coverage reviews, by the coverage's full key."""
        return {own.data.coverage: own for vehicles in self.classes.values() for own in vehicles.reviews.values()}


def review_state(filing: Filing[AutoSettings], root: Scope) -> StateReview:
    """Review every class that the filing lists."""
    settings = filing.settings
    claim_costs, table = {}, None
    if any("liability" in coverages for coverages in settings.coverages.values()):
        for warning in state_group_warnings(settings):
            root.warn(warning)
        claim_costs = review_claim_costs(filing, root)
        at = root("liability", NAMES["liability"])("credibility_table", "credibility table")
        table = square_root_table(at, settings.credibility.liability.full)
    classes: dict[str, ClassReview] = {}
    review = StateReview(review_expenses(filing, root), claim_costs, table, classes)
    for key in settings.coverages:
        classes[key] = _review_class(filing, root(key, settings.classes[key].name), key, review)
    judge_coverages(root, settings, [own.data for own in review.reviews.values()])
    return review


def _review_class(filing: Filing[AutoSettings], scope: Scope, key: str, shared: StateReview) -> ClassReview:
    settings, name = filing.settings, filing.settings.classes[key].name
    keys: list[str] = [coverage for coverage in COVERAGES if coverage in settings.coverages[key]]
    support = _support(filing, scope, key, keys, shared)
    development = {part: developed.final for part, developed in support.development.items()}
    reviews, coverages = {}, {}
    for coverage in keys:
        at = scope(coverage, NAMES[coverage].lower())
        table = filing.table(f"{key}_{short_name(coverage)}_experience")
        rules = _rules(settings, at, key, coverage, shared)
        adjusted = None
        if support.wind and coverage == "other_than_collision":
            adjusted = _adjusted(table, support.wind, wind_table=f"{key}_wind_water")
        data = CoverageData(
            scope, coverage, table, development=development, expenses=shared.expenses, rules=rules, losses=adjusted
        )
        review = review_coverage(scope, settings, data, trends=support.loss_rates, ocn=support.ocn_rates)
        reviews[coverage], found, weight = review, review.indication, review.latest_loss_cost
        if coverage == "liability":
            weight = _total_limits(settings, at, key, weight)
        coverages[coverage] = Coverage(
            data.coverage, at.title, weight, found.indicated_change, found.filed_change, found.credibility
        )
    return ClassReview(key=key, name=name, support=support, reviews=reviews, coverages=coverages)


def _support(
    filing: Filing[AutoSettings], scope: Scope, key: str, coverages: list[str], shared: StateReview
) -> ClassSupport:
    settings, is_liable = filing.settings, "liability" in coverages
    at = {part: scope(part, NAMES[part].lower()) for coverage in coverages for part in loss_columns(coverage)}
    frequency = dict(settings.frequency_trend(key)) if is_liable else {}
    studies = study_trends(
        filing,
        scope,
        liability={part: (shared.claim_costs[part].annual_change, rate) for part, rate in frequency.items()},
        damage={c: settings.physical_damage(key, c).trend for c in coverages if c in PHYSICAL_DAMAGE},
        fits=settings.trend.fits,
        prefix=f"{key}_",
        borrows_frequency=is_liable and settings.frequency_class(key) != key,
    )
    wind = filing.optional_table(f"{key}_wind_water") if "other_than_collision" in coverages else None
    return ClassSupport(
        **vars(studies),
        development={part: develop_class(filing, at[part], key, part) for part in at},
        wind=_wind_history(at["other_than_collision"]("wind", "wind and water"), wind) if wind else None,
    )


def _wind_history(scope: Scope, table: DataTable) -> WindHistory:
    wind = read_years(scope("losses", "losses"), table, WIND_LOSSES, COUNT)
    losses = read_years(scope("all_losses", "losses from all causes"), table, "Paid losses", COUNT)
    for year, row in YearTable(table).rows.items():
        if wind[year].value >= losses[year].value:
            raise row.error(
                WIND_LOSSES,
                f"found {wind[year]}, expected less than all paid losses, {losses[year]}",
                code="part-above-whole",
            )
    return normalize(scope, wind, losses)


def _adjusted(table: DataTable, wind: WindHistory, wind_table: str) -> dict[date, Figure]:
    """Each year's other than collision losses, with wind and water at their long-term level."""
    for year, row in YearTable(table).rows.items():
        if year not in wind.years:
            raise row.error(
                YEAR_ENDING, f"the table {wind_table} has no year ending {year:%m/%d/%Y}", code="missing-year"
            )
    return {day: year.adjusted for day, year in wind.years.items()}


def _rules(settings: AutoSettings, scope: Scope, key: str, coverage: str, shared: StateReview) -> CredibilityRules:
    if coverage == "liability" and shared.liability_table:
        standard, table = settings.credibility.liability, shared.liability_table
    else:
        standard = settings.physical_damage(key, coverage).standard
        table = square_root_table(scope("credibility_table", "credibility table"), standard.full)
    return CredibilityRules(standard, table, settings.credibility.minimum, settings.credibility.weights)


def _total_limits(settings: AutoSettings, scope: Scope, key: str, basic_limit: Figure) -> Figure:
    amount = settings.liability(key).total_limits_loss_cost
    if amount is None:
        raise InputError(
            f"classes.{key}.liability.total_limits_loss_cost is needed",
            code="missing-setting",
            source=Source(FILING_FILE),
        )
    if not basic_limit.value <= amount.value <= _MOST_FOR_LIMITS * basic_limit.value:
        side = "below" if amount.value < basic_limit.value else f"over {_MOST_FOR_LIMITS} times"
        scope.warn(
            f"the loss cost at total limits is {side} that at the basic limit, {basic_limit}.",
            code="unusual-total-limits",
            source=amount.source,
            key=f"classes.{key}.liability.total_limits_loss_cost",
            values=[amount, basic_limit],
        )
    return scope.put("total_limits_loss_cost", amount, "aggregate loss cost at total limits", DOLLARS)
