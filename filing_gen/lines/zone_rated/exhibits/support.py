"""Section C: expense, trend, development and credibility."""

from collections.abc import Mapping, Sequence

from filing_gen.document import Page
from filing_gen.figures import Scope
from filing_gen.inputs import Filing
from filing_gen.methods.credibility import bayesian_table
from filing_gen.steps.development import development_tables
from filing_gen.steps.vehicles.coverage import CoverageReview
from filing_gen.steps.vehicles.exhibits.credibility import experience_credibility_exhibit, trend_credibility_exhibit
from filing_gen.steps.vehicles.exhibits.liability_trend import (
    add_pure_premium,
    claim_cost_charts,
    claim_cost_table,
    frequency_pages,
)
from filing_gen.steps.vehicles.exhibits.physical_damage_trend import deductible_trend_exhibit, ocn_exhibit
from filing_gen.steps.vehicles.exhibits.price_index import price_index_exhibit
from filing_gen.steps.vehicles.expense import expense_exhibit
from filing_gen.steps.vehicles.settings import LIABILITY_PARTS, NAMES, PHYSICAL_DAMAGE
from filing_gen.steps.worksheet import Worksheet

from ..review import Support
from ..settings import ZoneRatedSettings

_TRUCKS = "Multistate trucks, tractors and trailers"


def support_exhibits(
    filing: Filing[ZoneRatedSettings], scope: Scope, support: Support, reviews: Mapping[str, CoverageReview]
) -> list[Page]:
    """The exhibits of Section C, in order."""
    settings, note = filing.settings, filing.settings.trend.data_note
    incurred = f"incurred losses and allocated expense, ${settings.basic_limit} limit"
    experience_tables = {NAMES[key]: review.indication.rules.table for key, review in reviews.items()}
    trend_tables = {
        NAMES[key]: bayesian_table(
            scope(key, NAMES[key])("credibility_table", "trend credibility table"),
            getattr(settings.trend, key).credibility_constant,
        )
        for key in LIABILITY_PARTS
    }
    index = filing.optional_table("bodywork_price_index")
    return [
        expense_exhibit(support.expenses),
        *_claim_cost_pages(settings, support),
        *frequency_pages("trend.frequency", support.frequencies, _TRUCKS, note),
        *(
            deductible_trend_exhibit(f"trend.{k}", NAMES[k], t, _TRUCKS, note)
            for k, t in support.deductible_trends.items()
        ),
        ocn_exhibit("trend.ocn", support.ocn_trends, _TRUCKS, note),
        _development(support, "liability", LIABILITY_PARTS, incurred),
        _development(support, "physical_damage", PHYSICAL_DAMAGE, "paid losses"),
        experience_credibility_exhibit(experience_tables, settings.credibility.minimum),
        trend_credibility_exhibit(trend_tables),
        *([price_index_exhibit(scope, index, settings.trend.fits.price_index)] if index else []),
    ]


def _claim_cost_pages(settings: ZoneRatedSettings, support: Support) -> list[Page]:
    trends, costs = support.liability_trends, support.claim_costs
    sheet = Worksheet([NAMES[key] for key in trends])
    sheet.add(
        "claim_cost", "Claim cost", [cost.annual_change for cost in costs.values()], "Growth of the fit in a year"
    )
    add_pure_premium(sheet, trends.values())
    subtitle = f"Multistate, ${settings.basic_limit} limit"
    table = claim_cost_table(costs, "Average paid claim", [settings.trend.data_note])
    return [
        Page("trend.claim_cost", "Liability claim cost trend", [table, sheet.table("Annual trend")], subtitle),
        claim_cost_charts("trend.claim_cost.charts", costs, subtitle),
    ]


def _development(support: Support, key: str, parts: Sequence[str], basis: str) -> Page:
    blocks = [
        table
        for part in parts
        for table in development_tables(support.development[part], name=NAMES[part], basis=basis)
    ]
    return Page(f"development.{key}", f"{NAMES[key]} loss development", blocks, "Multistate zone-rated risks")
