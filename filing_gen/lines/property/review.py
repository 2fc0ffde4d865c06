"""The review: everything that is calculated up to the changes that are filed."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from filing_gen.figures import CHANGE, Figure, Scope
from filing_gen.filing.revision import Coverage
from filing_gen.filing.statewide import average_change
from filing_gen.inputs.outliers import odd_one_out
from filing_gen.inputs.stand_ins import name_stale
from filing_gen.steps.each import Each
from filing_gen.steps.indication import check_review
from filing_gen.steps.settings import keep_former_id

from .definitions import Plan, Policies, read_plan, read_policies
from .excess_history import ExcessHistory, water_excess, wind_excess
from .experience import AdjustedExperience, adjust_experience, experience_years
from .history import LossCostHistory, read_history
from .indication import PropertyIndication, indicate_coverage
from .large_losses import ExcessFactors, read_excess_factors
from .rating.class_changes import ClassChanges, indicate_classes
from .rating.loss_costs import ClassEntry, Occupancy, read_category_loss_costs, read_class_loss_costs, read_occupancies
from .rating.wind_changes import WindChanges, indicate_wind
from .relativities.cells import read_cells
from .relativities.simultaneous import SimultaneousRelativities, review_relativities
from .relativities.wind import WindRelativities, review_wind
from .settings import PropertyFiling
from .terms import COVERAGES, GROUP_1, GROUP_2, SPECIAL, coverage_scope
from .trend.combined import Trends, calculate_trends

# Detail that is further than this from the statewide total is likely to be another year's or another state's.
DETAIL_TOLERANCE = Decimal("0.1")


@dataclass(frozen=True)
class PropertyReview:
    """Mappings are by coverage, except the last three. `scope` is the top of the ledger."""

    filing: PropertyFiling
    scope: Scope
    policies: Policies
    trends: Trends
    histories: Mapping[str, LossCostHistory]
    excess_factors: ExcessFactors
    excess: Mapping[str, ExcessHistory]
    experience: Mapping[str, AdjustedExperience]
    indications: Mapping[str, PropertyIndication]
    relativities: Mapping[str, SimultaneousRelativities]
    classes: Mapping[str, ClassChanges]
    wind_relativities: WindRelativities
    wind: WindChanges
    coverages: Mapping[str, Coverage]
    indicated: Figure
    occupancies: Mapping[str, Occupancy]
    class_loss_costs: Mapping[ClassEntry, Figure]
    category_loss_costs: Mapping[str, Figure]

    def plan(self, key: str) -> Plan:
        """How a class-rated coverage is classed."""
        return self.classes[key].plan

    def monoline_relativity(self, key: str) -> Figure:
        """Monoline business's relativity to the whole coverage."""
        if key == GROUP_2:
            return self.wind_relativities.monoline["normalized"]
        return self.relativities[key].policies[self.policies.monoline].balanced


def manual_scope(scope: Scope, key: str) -> Scope:
    """Where a coverage's manual loss costs are named."""
    return coverage_scope(scope("manual", "Manual"), key)


def run_review(filing: PropertyFiling, scope: Scope) -> PropertyReview:
    """Trend, experience and the indication for each coverage, then the relativities that spread them."""
    settings = filing.settings
    at = Each(scope, coverage_scope)
    years = {filing.table(f"{key}_experience").file: list(experience_years(filing, key)) for key in COVERAGES}
    check_review(scope, settings, years, with_complement=COVERAGES, usual_lengths=[len(own) for own in years.values()])
    keep_former_id(scope, "trend.net_trend_from", settings.last_review_date)
    policies = read_policies(filing, scope)
    trends = calculate_trends(filing, scope, max(experience_years(filing, GROUP_1)))
    histories = {key: read_history(filing, at[key], key) for key in COVERAGES}
    factors = read_excess_factors(filing, at[GROUP_1])
    excess = {GROUP_2: wind_excess(filing, at[GROUP_2]), SPECIAL: water_excess(filing, at[SPECIAL])}
    experience, indications = {}, {}
    for key in COVERAGES:
        experience[key] = adjust_experience(
            filing, at[key], key, history=histories[key], trends=trends, excess=excess.get(key, factors)
        )
        indications[key] = indicate_coverage(filing, at[key], key, adjusted=experience[key], trends=trends)
        then = settings.coverage(key).supplied_for.package_factor
        name_stale(at[key], "experience.*.loss_costs", "mean package factor", then, policies.mean_factors[key])
    _compare_risks(filing, scope)

    relativities, classes = {}, {}
    for key, own in ((GROUP_1, settings.group_1), (SPECIAL, settings.special)):
        plan = read_plan(filing, at[key], key)
        cells = read_cells(filing, at[key], key, plan, policies)
        _compare_detail(scope, f"{key}_cells", cells.total["latest"], indications[key])
        found = relativities[key] = review_relativities(
            at[key], key, own, caps=settings.package_caps, cells=cells, plan=plan, policies=policies
        )
        level = indications[key].factor * found.policies[policies.monoline].balanced
        classes[key] = indicate_classes(at[key], plan, cells, relativities=found, level=level, limit=own.limit)
    by_policy = review_wind(filing, at[GROUP_2], policies, indications[GROUP_2])
    _compare_detail(scope, f"{GROUP_2}_policies", by_policy.coverage["latest"], indications[GROUP_2])
    latest = {key: indication.latest_loss_costs for key, indication in indications.items()}
    wind = indicate_wind(
        filing, at[GROUP_2], manual_scope(scope, GROUP_2), by_policy.monoline["change"], latest[GROUP_2]
    )

    results = {key: (latest[key], own.indicated_total, own.capped_total) for key, own in classes.items()}
    results[GROUP_2] = wind.weight, wind.indicated, wind.indicated
    selected = at.put("selected", {key: results[key][2] for key in COVERAGES}, "selected change", CHANGE)
    coverages = {key: Coverage(key, name, *results[key][:2], selected[key]) for key, name in COVERAGES.items()}
    mean = average_change(list(coverages.values()), {key: indicated for key, (_, indicated, _) in results.items()})
    occupancies = read_occupancies(filing, classes[GROUP_1].plan)
    return PropertyReview(
        filing=filing,
        scope=scope,
        policies=policies,
        trends=trends,
        histories=histories,
        excess_factors=factors,
        excess=excess,
        experience=experience,
        indications=indications,
        relativities=relativities,
        classes=classes,
        wind_relativities=by_policy,
        wind=wind,
        coverages=coverages,
        indicated=scope.rounded("statewide.indicated", mean, "statewide indicated change", CHANGE),
        occupancies=occupancies,
        class_loss_costs=read_class_loss_costs(filing, manual_scope(scope, GROUP_1), occupancies),
        category_loss_costs=read_category_loss_costs(filing, manual_scope(scope, SPECIAL), classes[SPECIAL].plan),
    )


def _compare_detail(scope: Scope, table: str, detail: Figure, indication: PropertyIndication) -> None:
    statewide = indication.latest_loss_costs
    if abs(detail.value - statewide.value) > DETAIL_TOLERANCE * statewide.value:
        scope.warn(f"{table}: the latest year's loss costs add up to {detail}, but the indication has {statewide}.")


def _compare_risks(filing: PropertyFiling, scope: Scope) -> None:
    """Much the same properties buy each coverage."""
    risks = {key: filing.settings.coverage(key).credibility.earned_risks for key in COVERAGES}
    yearly = {key: risks[key].value / len(experience_years(filing, key)) for key in COVERAGES}
    if key := odd_one_out(yearly):
        scope.warn(
            f"{risks[key].source}: {key}.credibility.earned_risks is {risks[key]}, or {yearly[key]:,.0f} a year, "
            "far from the other coverages'."
        )
