"""The review: everything that is calculated up to the changes that are filed."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal

from filing_gen.amendment.revision import Coverage
from filing_gen.figures import CHANGE, Figure, Scope
from filing_gen.filing.statewide import average_change
from filing_gen.inputs.stand_ins import name_stale
from filing_gen.inputs.tables.outliers import odd_one_out
from filing_gen.steps.figure_sets import Each
from filing_gen.steps.indication import check_review
from filing_gen.steps.settings import keep_former_id
from filing_gen.steps.yearly import YearTable

from .definitions import Plan, read_plan, read_policies
from .excess_history import water_excess, wind_excess
from .experience import AdjustedExperience, adjust_experience
from .history import read_history
from .indication import PropertyIndication, indicate_coverage
from .large_losses import read_excess_factors
from .rating.class_changes import ClassChanges, indicate_classes
from .rating.loss_costs import read_category_loss_costs, read_class_loss_costs, read_occupancies
from .rating.wind_changes import WindChanges
from .relativities.cells import CoverageCells
from .relativities.simultaneous import SimultaneousRelativities, review_relativities
from .relativities.wind import review_wind
from .settings import PropertyFiling
from .terms import COVERAGES, GROUP_1, GROUP_2, SPECIAL, coverage_scope
from .trend.combined import Trends

# Detail that is further than this from the statewide total is likely to be another year's or another state's.
DETAIL_TOLERANCE = Decimal("0.1")


class PropertyReview:
    """Trend, experience and the indication for each coverage, then the relativities that spread them.

    Mappings are by coverage, except those of the manual. `scope` is the top of the ledger.
    """

    def __init__(self, filing: PropertyFiling, scope: Scope) -> None:
        self.filing, self.scope = filing, scope
        at, years = Each(scope, coverage_scope), _experience_years(filing, scope)
        keep_former_id(scope, "trend.net_trend_from", filing.settings.last_review_date)
        self.policies = policies = read_policies(filing, scope)
        self.trends = trends = Trends(filing, scope, years[GROUP_1][-1])
        self.histories = {key: read_history(filing, at[key], key) for key in COVERAGES}
        self.excess_factors = read_excess_factors(filing, at[GROUP_1])
        self.excess = {GROUP_2: wind_excess(filing, at[GROUP_2]), SPECIAL: water_excess(filing, at[SPECIAL])}
        self.experience: dict[str, AdjustedExperience] = {}
        self.indications: dict[str, PropertyIndication] = {}
        for key, history in self.histories.items():
            excess = self.excess.get(key, self.excess_factors)
            self.experience[key] = adjusted = adjust_experience(
                filing, at[key], key, days=years[key], history=history, trends=trends, excess=excess
            )
            self.indications[key] = indicate_coverage(filing, at[key], key, adjusted=adjusted, trends=trends)
            then = filing.settings.coverage(key).supplied_for.package_factor
            name_stale(at[key], "experience.*.loss_costs", "mean package factor", then, at[key]["mean_package_factor"])
        _compare_risks(filing, scope, years)

        self.relativities: dict[str, SimultaneousRelativities] = {}
        self.classes: dict[str, ClassChanges] = {}
        for key, own in ((GROUP_1, filing.settings.group_1), (SPECIAL, filing.settings.special)):
            plan = read_plan(filing, at[key], key)
            cells = CoverageCells(filing, at[key], key, plan, policies)
            _compare_detail(scope, f"{key}_cells", cells.total["latest"], self.indications[key])
            self.relativities[key] = found = review_relativities(at[key], key, own, cells=cells, policies=policies)
            level = self.indications[key].factor * self.monoline_relativity(key)
            self.classes[key] = indicate_classes(at[key], cells, relativities=found, level=level, limit=own.limit)
        self.wind_relativities = by_policy = review_wind(filing, at[GROUP_2], policies, self.indications[GROUP_2])
        _compare_detail(scope, f"{GROUP_2}_policies", by_policy.coverage["latest"], self.indications[GROUP_2])
        latest = {key: indication.latest_loss_costs for key, indication in self.indications.items()}
        manual = Each(scope, manual_scope)
        self.wind = WindChanges(filing, at[GROUP_2], manual[GROUP_2], by_policy.monoline["change"], latest[GROUP_2])

        weights = {**latest, GROUP_2: self.wind.weight}
        indicated = {key: own.indicated_total for key, own in self.classes.items()} | {GROUP_2: self.wind.indicated}
        capped = {key: self.classes[key].capped_total if key in self.classes else indicated[key] for key in COVERAGES}
        selected = at.put("selected", capped, "selected change", CHANGE)
        self.coverages = {
            key: Coverage(key, name, weights[key], indicated[key], selected[key], self.indications[key].credibility)
            for key, name in COVERAGES.items()
        }
        mean = average_change(list(self.coverages.values()), indicated)
        self.indicated = scope.rounded("statewide.indicated", mean, "statewide indicated change", CHANGE)
        self.occupancies = read_occupancies(filing, self.plan(GROUP_1))
        self.class_loss_costs = read_class_loss_costs(filing, manual[GROUP_1], self.occupancies)
        self.category_loss_costs = read_category_loss_costs(filing, manual[SPECIAL], self.plan(SPECIAL))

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


def _experience_years(filing: PropertyFiling, scope: Scope) -> dict[str, list[date]]:
    """Each coverage's latest years, one for each weight, checked against the others'."""
    tables = {key: filing.table(f"{key}_experience") for key in COVERAGES}
    counts = {key: len(filing.settings.coverage(key).year_weights) for key in COVERAGES}
    years = {key: YearTable(tables[key]).latest(counts[key], weights=f"{key}.year_weights") for key in COVERAGES}
    by_file = {tables[key].file: own for key, own in years.items()}
    check_review(scope, filing.settings, by_file, with_complement=COVERAGES, usual_lengths=list(counts.values()))
    return years


def _compare_detail(scope: Scope, table: str, detail: Figure, indication: PropertyIndication) -> None:
    statewide = indication.latest_loss_costs
    if abs(detail.value - statewide.value) > DETAIL_TOLERANCE * statewide.value:
        scope.warn(
            f"{table}: the latest year's loss costs add up to {detail}, but the indication has {statewide}.",
            code="detail-does-not-add",
            values=[table, detail.value, statewide],
        )


def _compare_risks(filing: PropertyFiling, scope: Scope, years: Mapping[str, Sequence[date]]) -> None:
    """Warn of a coverage whose earned risks are far from the others', since much the same properties buy each."""
    risks = {key: filing.settings.coverage(key).credibility.earned_risks for key in COVERAGES}
    yearly = {key: risks[key].value / len(years[key]) for key in COVERAGES}
    if key := odd_one_out(yearly):
        scope.warn(
            f"{key}.credibility.earned_risks is {risks[key]}, or {yearly[key]:,.0f} a year, "
            "far from the other coverages'.",
            code="far-from-other-coverages",
            source=risks[key].source,
            values=[risks[key], yearly],
        )
