"""The multistate experience review, from triangles and trend data to the three indications."""

from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.figures import Scope
from filing_gen.inputs import Filing
from filing_gen.methods.credibility import square_root_table
from filing_gen.steps.vehicles.coverage import CoverageReview, read_coverage, review_liability, review_physical_damage
from filing_gen.steps.vehicles.development import Developed, develop
from filing_gen.steps.vehicles.expense import ExpenseReview, review_expenses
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
from filing_gen.steps.vehicles.trend.original_cost_new import OcnTrend, review_ocn_trend
from filing_gen.steps.vehicles.trend.physical_damage import DeductibleTrend, review_deductible_trend

from .settings import ZoneRatedSettings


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
    trend, options = filing.settings.trend, filing.settings.development
    at = {key: scope(key, NAMES[key]) for key in (*LIABILITY_PARTS, *PHYSICAL_DAMAGE)}
    costs = fit_claim_costs(scope, filing.table("liability_claim_cost"), trend.fits.liability)
    ocn = filing.table("ocn_relativities")
    return Support(
        review_expenses(filing, scope, filing.settings.expense),
        {key: develop(at[key]("development"), filing.table(f"{short_name(key)}_triangle"), options) for key in at},
        costs,
        {key: loss_trend(at[key], costs[key].annual_change, getattr(trend, key).frequency) for key in LIABILITY_PARTS},
        review_frequencies(scope, filing.table("liability_frequency")),
        {
            key: review_deductible_trend(
                filing, at[key], short_name(key), getattr(trend, key), trend.fits.physical_damage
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


def review_coverage(filing: Filing[ZoneRatedSettings], root: Scope, key: str, support: Support) -> CoverageReview:
    settings = filing.settings
    standard = settings.credibility.standards[key]
    bands = square_root_table(root(key, NAMES[key])("credibility_table", "credibility table"), standard.full)
    rules = CredibilityRules(standard, bands, settings.credibility.minimum, settings.credibility.weights)
    table = filing.table(f"{short_name(key)}_experience")
    data = read_coverage(root, key, table, support.development, support.expenses, rules)
    if key == "liability":
        trends = {part: trend.pure_premium for part, trend in support.liability_trends.items()}
        return review_liability(root, settings, data, trends)
    trend, ocn_trend = support.deductible_trends[key].pure_premium, support.ocn_trends[key].selected
    return review_physical_damage(root, settings, data, trend, ocn_trend)
