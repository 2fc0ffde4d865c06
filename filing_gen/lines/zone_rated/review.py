"""The multistate experience review, from triangles and trend data to the three indications."""

from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.figures import Scope
from filing_gen.inputs import Filing
from filing_gen.lines.vehicles.coverage import CoverageData, CoverageReview, judge_coverages, review_coverage
from filing_gen.lines.vehicles.expense import review_expenses
from filing_gen.lines.vehicles.indication import CredibilityRules
from filing_gen.lines.vehicles.settings import COVERAGES, LIABILITY_PARTS, NAMES, PHYSICAL_DAMAGE, short_name
from filing_gen.lines.vehicles.trend.liability import ClaimCost, fit_claim_costs
from filing_gen.lines.vehicles.trend.studies import TrendStudies, study_trends
from filing_gen.methods.credibility import square_root_table
from filing_gen.steps.development import Developed, develop
from filing_gen.steps.expense import ExpenseReview

from .settings import ZoneRatedSettings


@dataclass(frozen=True)
class Support(TrendStudies):
    """The expense, development and trend studies of Section C."""

    expenses: Mapping[str, ExpenseReview]
    development: Mapping[str, Developed]
    claim_costs: Mapping[str, ClaimCost]


def review_support(filing: Filing[ZoneRatedSettings], scope: Scope) -> Support:
    """Expense, development and trend, for every kind of loss."""
    trend, options = filing.settings.trend, filing.settings.development
    at = {key: scope(key, NAMES[key]) for key in (*LIABILITY_PARTS, *PHYSICAL_DAMAGE)}
    costs = fit_claim_costs(scope, filing.table("liability_claim_cost"), trend.fits.liability)
    liability = {part: (cost.annual_change, getattr(trend, part).frequency) for part, cost in costs.items()}
    damage = {key: getattr(trend, key) for key in PHYSICAL_DAMAGE}
    return Support(
        **vars(study_trends(filing, scope, liability=liability, damage=damage, fits=trend.fits)),
        expenses=review_expenses(filing, scope),
        development={k: develop(at[k]("development"), filing.table(f"{short_name(k)}_triangle"), options) for k in at},
        claim_costs=costs,
    )


def review_coverages(filing: Filing[ZoneRatedSettings], root: Scope, support: Support) -> dict[str, CoverageReview]:
    """The three indications."""
    settings, data = filing.settings, {}
    for key in COVERAGES:
        standard = settings.credibility.standards[key]
        bands = square_root_table(root(key, NAMES[key])("credibility_table", "credibility table"), standard.full)
        rules = CredibilityRules(standard, bands, settings.credibility.minimum, settings.credibility.weights)
        table = filing.table(f"{short_name(key)}_experience")
        data[key] = CoverageData(
            root, key, table, development=support.development, expenses=support.expenses, rules=rules
        )
    judge_coverages(root, settings, data.values())
    trends, ocn = support.loss_rates, support.ocn_rates
    return {key: review_coverage(root, settings, own, trends=trends, ocn=ocn) for key, own in data.items()}
