"""The multistate experience review, from triangles and trend data to the three indications."""

from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.figures import Scope
from filing_gen.inputs import Filing
from filing_gen.methods.credibility import square_root_table
from filing_gen.steps.development import Developed, develop
from filing_gen.steps.expense import ExpenseReview
from filing_gen.steps.vehicles.coverage import (
    CoverageReview,
    check_coverages,
    read_coverage,
    review_liability,
    review_physical_damage,
)
from filing_gen.steps.vehicles.expense import review_expenses
from filing_gen.steps.vehicles.indication import CredibilityRules
from filing_gen.steps.vehicles.settings import LIABILITY_PARTS, NAMES, PHYSICAL_DAMAGE, short_name
from filing_gen.steps.vehicles.trend.liability import (
    ClaimCost,
    Frequency,
    LossTrend,
    fit_claim_costs,
    loss_trend,
    review_frequencies,
)
from filing_gen.steps.vehicles.trend.original_cost_new import OcnTrend
from filing_gen.steps.vehicles.trend.physical_damage import DeductibleTrend, review_damage_trends

from .settings import COVERAGES, ZoneRatedSettings


@dataclass(frozen=True)
class Support:
    """Section C."""

    expenses: Mapping[str, ExpenseReview]
    development: Mapping[str, Developed]
    claim_costs: Mapping[str, ClaimCost]
    liability_trends: Mapping[str, LossTrend]
    frequencies: Mapping[str, Frequency]
    deductible_trends: Mapping[str, DeductibleTrend]
    ocn_trends: Mapping[str, OcnTrend]


def review_support(filing: Filing[ZoneRatedSettings], scope: Scope) -> Support:
    """Expense, development and trend, for every kind of loss."""
    trend, options = filing.settings.trend, filing.settings.development
    at = {key: scope(key, NAMES[key]) for key in (*LIABILITY_PARTS, *PHYSICAL_DAMAGE)}
    costs = fit_claim_costs(scope, filing.table("liability_claim_cost"), trend.fits.liability)
    selected = {key: getattr(trend, key) for key in PHYSICAL_DAMAGE}
    deductibles, ocn = review_damage_trends(filing, scope, prefix="", selected=selected, fits=trend.fits)
    return Support(
        expenses=review_expenses(filing, scope),
        development={k: develop(at[k]("development"), filing.table(f"{short_name(k)}_triangle"), options) for k in at},
        claim_costs=costs,
        liability_trends={k: loss_trend(at[k], costs[k].annual_change, getattr(trend, k).frequency) for k in costs},
        frequencies=review_frequencies(scope, filing.table("liability_frequency")),
        deductible_trends=deductibles,
        ocn_trends=ocn,
    )


def review_coverages(filing: Filing[ZoneRatedSettings], root: Scope, support: Support) -> dict[str, CoverageReview]:
    """The three indications."""
    settings, data = filing.settings, {}
    for key in COVERAGES:
        standard = settings.credibility.standards[key]
        bands = square_root_table(root(key, NAMES[key])("credibility_table", "credibility table"), standard.full)
        rules = CredibilityRules(standard, bands, settings.credibility.minimum, settings.credibility.weights)
        table = filing.table(f"{short_name(key)}_experience")
        data[key] = read_coverage(
            root, key, table, development=support.development, expenses=support.expenses, rules=rules
        )
    check_coverages(root, settings, data.values())
    trends = {part: trend.pure_premium for part, trend in support.liability_trends.items()}
    reviews = {"liability": review_liability(root, settings, data["liability"], trends)}
    for key in PHYSICAL_DAMAGE:
        trend, ocn_trend = support.deductible_trends[key].pure_premium, support.ocn_trends[key].selected
        reviews[key] = review_physical_damage(root, settings, data[key], trend=trend, ocn_trend=ocn_trend)
    return reviews
