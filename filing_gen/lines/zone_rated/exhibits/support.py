"""Section C: expense, trend, development and credibility."""

from collections.abc import Mapping

from filing_gen.document import Page
from filing_gen.document.worksheet import Worksheet
from filing_gen.figures import Scope
from filing_gen.inputs import Filing
from filing_gen.lines.vehicles.coverage import CoverageReview
from filing_gen.lines.vehicles.exhibits.credibility import credibility_pages
from filing_gen.lines.vehicles.exhibits.development import development_pages
from filing_gen.lines.vehicles.exhibits.liability_trend import add_pure_premium, claim_cost_charts, claim_cost_table
from filing_gen.lines.vehicles.exhibits.physical_damage_trend import study_pages
from filing_gen.lines.vehicles.exhibits.price_index import price_index_pages
from filing_gen.lines.vehicles.expense import expense_exhibit
from filing_gen.lines.vehicles.settings import LIABILITY_PARTS, NAMES
from filing_gen.methods.credibility import bayesian_table

from ..review import Support
from ..settings import ZoneRatedSettings

_TRUCKS = "Multistate trucks, tractors and trailers"


def support_exhibits(
    filing: Filing[ZoneRatedSettings], scope: Scope, support: Support, reviews: Mapping[str, CoverageReview]
) -> list[Page]:
    """The exhibits of Section C, in order."""
    settings, note = filing.settings, filing.settings.trend.data_note
    experience_tables = {NAMES[key]: review.indication.rules.table for key, review in reviews.items()}
    constants = {part: getattr(settings.trend, part).credibility_constant for part in LIABILITY_PARTS}
    trend_tables = {
        part: bayesian_table(scope(part, NAMES[part])("credibility_table", "trend credibility table"), k)
        for part, k in constants.items()
    }
    keys = ["development.liability", "development.physical_damage"]
    return [
        expense_exhibit(support.expenses),
        *_claim_cost_pages(settings, support),
        *(page for run in study_pages(support, subtitle=_TRUCKS, note=note) for page in run),
        *development_pages(settings, support.development, keys=keys, subtitle="Multistate zone-rated risks", notes={}),
        *credibility_pages(experience_tables, settings.credibility.minimum, trend=trend_tables),
        *price_index_pages(filing, scope, settings.trend.fits.price_index),
    ]


def _claim_cost_pages(settings: ZoneRatedSettings, support: Support) -> list[Page]:
    trends, costs = support.liability_trends, support.claim_costs
    sheet = Worksheet([NAMES[key] for key in trends])
    sheet.add(
        "claim_cost", "Claim cost", [cost.annual_change for cost in costs.values()], words="Growth of the fit in a year"
    )
    add_pure_premium(sheet, trends.values())
    subtitle = f"Multistate, ${settings.basic_limit} limit"
    table = claim_cost_table(costs, "Average paid claim", [settings.trend.data_note])
    return [
        Page("trend.claim_cost", "Liability claim cost trend", [table, sheet.table("Annual trend")], subtitle),
        claim_cost_charts("trend.claim_cost.charts", costs, subtitle),
    ]
