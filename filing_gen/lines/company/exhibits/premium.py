"""The exhibits of projected premium and exposure, and of any trend."""

from filing_gen.document import Page, Table
from filing_gen.document.columns import Columns
from filing_gen.steps.countrywide.exhibits import trend_weighing_tables
from filing_gen.steps.on_level import parallelogram_table
from filing_gen.steps.on_level.average_price import price_table
from filing_gen.steps.trend.exhibits import trend_table
from filing_gen.steps.trend.fits import trend_data_blocks
from filing_gen.steps.trend.selected import Trend

from ..premium import ProjectedPremium
from ..review import CoverageIndication


def premium_pages(review: CoverageIndication) -> list[Page]:
    """The exhibits of premium, exposure and their trends. Only what is adjusted has one."""
    found, pages = review.premium, []
    if found.projected and (found.projected.adjustments or found.past_policies):
        table = Columns(found.current)
        if found.is_rerated:
            table.add("earned", "Earned premium", found.earned)
        label = "Premium at current rates" if found.is_rerated else "Earned premium"
        note = "From re-rating the policies of each year under the current manual." if found.past_policies else ""
        table.add("start", label, found.projected.amounts, note=note)
        found.projected.add_to(table, label="Projected premium")
        levels = [price_table(found.prices)] if found.prices else []
        levels += [parallelogram_table(found.levels)] if found.levels else []
        pages.append(
            Page(
                "premium",
                "Projected premium",
                [
                    table.table(),
                    *levels,
                    *_wages(review),
                    *_averages(found),
                    *plain_trends(found.trend, found.exposure_trend),
                ],
            )
        )
    if found.exposures and found.exposures.adjustments:
        table = Columns(found.exposures.amounts)
        table.add("start", "Earned exposure", found.exposures.amounts)
        found.exposures.add_to(table, label="Projected exposure")
        pages.append(
            Page(
                "exposure",
                "Projected exposure",
                [table.table(), *([] if pages else [*_wages(review), *plain_trends(found.exposure_trend)])],
            )
        )
    return [*pages, *trend_page(found.trend), *trend_page(found.exposure_trend)]


def trend_page(trend: Trend | None, *, prefix: str = "", subtitle: str = "") -> list[Page]:
    """The factors, then the data that the selection rests on. Nothing for a trend that has no data."""
    if not (trend and trend.data):
        return []
    blocks = [trend_table(trend), *trend_weighing_tables(trend), *trend_data_blocks(trend.data, trend.selections)]
    return [Page(f"{prefix}{trend.subject}_trend", f"{trend.subject.capitalize()} trend", blocks, subtitle)]


def plain_trends(*trends: Trend | None) -> list[Table]:
    """The factors of the trends that have no data, and so stand under what they project."""
    tables = []
    for trend in trends:
        if trend and not trend.data:
            tables += [trend_table(trend, title=f"{trend.subject.capitalize()} trend"), *trend_weighing_tables(trend)]
    return tables


def _wages(review: CoverageIndication) -> list[Table]:
    found, table = review.premium, Columns(review.years.days)
    if wages := found.wages:
        table.add("change", "Wage change", wages.changes)
        note = f"The product of 1 + {table.numbers['change']} for every later year."
        table.add("current", "Factor to current wages", wages.to_current, note=note)
        table.add("future", "Change to come", wages.future)
        table.add("factor", "Wage level factor", wages.factors, formula=True)
    if found.modifications and found.projected:
        table.add("past", "Average experience modification", found.modifications)
        table.add("expected", "Expected modification", review.settings.premium.expected_modification)
        table.add(
            "rating",
            "Experience rating factor",
            found.projected.adjustments["modification"].factors,
            formula=True,
        )
    if not table.numbers:
        return []
    if not found.modifications:
        return [table.table("Wage level")]
    return [table.table("Wage level and experience rating" if wages else "Experience rating")]


def _averages(found: ProjectedPremium) -> list[Table]:
    if not (found.trend and found.trend.averages and found.exposures):
        return []
    table = Columns(found.current)
    table.add("premium", "Earned premium at current rates", found.current)
    table.add("exposure", "Earned exposure", found.exposures.amounts)
    table.add("average", "Average earned premium", found.trend.averages, formula=True)
    return [table.table("Average premium at current rates")]
