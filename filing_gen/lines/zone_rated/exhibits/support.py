"""Section C: expense, trend, development and credibility."""

from collections.abc import Mapping, Sequence

from filing_gen.document import Page
from filing_gen.figures import Scope
from filing_gen.inputs import Filing
from filing_gen.methods.credibility import bayesian_table
from filing_gen.steps.vehicles.coverage import CoverageReview
from filing_gen.steps.vehicles.exhibits.credibility import experience_credibility_exhibit, trend_credibility_exhibit
from filing_gen.steps.vehicles.exhibits.development import development_page
from filing_gen.steps.vehicles.exhibits.liability_trend import add_pure_premium, claim_cost_charts, claim_cost_table
from filing_gen.steps.vehicles.exhibits.physical_damage_trend import study_pages
from filing_gen.steps.vehicles.exhibits.price_index import price_index_pages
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
    experience_tables = {NAMES[key]: review.indication.rules.table for key, review in reviews.items()}
    trend_tables = {
        NAMES[key]: bayesian_table(
            scope(key, NAMES[key])("credibility_table", "trend credibility table"),
            getattr(settings.trend, key).credibility_constant,
        )
        for key in LIABILITY_PARTS
    }

    def development(key: str, parts: Sequence[str]) -> Page:
        own = {part: support.development[part] for part in parts}
        return development_page(settings, f"development.{key}", own, subtitle="Multistate zone-rated risks", notes={})

    return [
        expense_exhibit(support.expenses),
        *_claim_cost_pages(settings, support),
        *(page for run in study_pages(support, subtitle=_TRUCKS, note=note) for page in run),
        development("liability", LIABILITY_PARTS),
        development("physical_damage", PHYSICAL_DAMAGE),
        experience_credibility_exhibit(experience_tables, settings.credibility.minimum),
        trend_credibility_exhibit(trend_tables),
        *price_index_pages(filing, scope, settings.trend.fits.price_index),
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
