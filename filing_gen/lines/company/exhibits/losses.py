"""The exhibits of projected losses, and of the development and trend behind them."""

from filing_gen.document import Page, Table
from filing_gen.document.columns import Columns
from filing_gen.figures import Figure
from filing_gen.steps.adjusted_amounts import Adjusted
from filing_gen.steps.countrywide.exhibits import wider_development_tables
from filing_gen.steps.countrywide.weighing import WiderDevelopment
from filing_gen.steps.development import Developed
from filing_gen.steps.development.diagnostics import diagnostic_table
from filing_gen.steps.development.exhibits import amounts_table, link_ratio_table, precision_note
from filing_gen.steps.development.last_review import last_review_tables
from filing_gen.steps.development.mid_year import apart_table, mid_year_tables
from filing_gen.steps.development.periods import period_tables
from filing_gen.steps.development.ultimate_exhibits import expected_ratio_tables, ultimate_tables
from filing_gen.steps.on_level.benefits import benefit_table

from ..claim_methods import ByClaims
from ..claims import Closed, Counts
from ..emergence import ToDate
from ..losses import Losses
from ..review import CoverageIndication
from ..table_specs import ALLOCATED
from .premium import plain_trends, trend_page


def loss_pages(review: CoverageIndication) -> list[Page]:
    """The pages of each kind of loss: its projection and then its support. Keys start with a part's key."""
    pages = []
    left_out = ["The total is of the years that count."] if review.experience.left_out else []
    for part in review.parts.values():
        table, notes = _projection(part.losses, part.adjusted, part.total), list(left_out)
        if review.is_summed:
            base, ratio = (
                ("Exposure", "Pure premium") if review.is_per_exposure else ("Projected premium", "Loss ratio")
            )
            table.add("base", base, review.base, total=review.base_total)
            table.add("ratio", ratio, part.experience.ratios, formula=True, total=part.experience.average)
            if part.experience.weights:
                notes.append("The last row's ratio is weighted by the years' weights.")
        pages += _pages(part.losses, table.table(notes=notes), "Projected losses")
    if found := review.allocated:
        table = _projection(found.losses, found.adjusted, found.total)
        table.add("base", "Projected losses", found.base)
        table.add("ratio", "Ratio to losses", found.ratios, formula=True, total=found.average)
        pages += _pages(found.losses, table.table(notes=left_out), "Ratio to losses")
    return [*pages, *_count_pages(review.counts), *_claim_triangles(review), *_last_review_pages(review)]


def _noun(losses: Losses) -> str:
    return "expense" if losses.part.key == ALLOCATED else "losses"


def _amounts(losses: Losses) -> str:
    return f"{losses.emerged.basis.capitalize()} {_noun(losses)}"


def _projection(losses: Losses, adjusted: Adjusted, total: Figure) -> Columns:
    table = Columns(adjusted.results)
    label = "Ultimate losses" if losses.ultimates else "Losses counted" if losses.removed else _amounts(losses)
    table.add("start", label, adjusted.amounts)
    adjusted.add_to(table, label=f"Projected {_noun(losses)}", total=total)
    return table


def _pages(losses: Losses, projection: Table, title: str) -> list[Page]:
    part = losses.part
    at, name = (f"{part.key}.", part.name) if part.key else ("", "")
    tables = [*_removals(losses), projection]
    tables += [benefit_table(losses.benefits)] if losses.benefits else []
    tables += plain_trends(losses.trend)
    pages = [Page(f"{at}losses", title, tables, name)]
    if losses.ultimates:
        pages.append(Page(f"{at}ultimate", "Ultimate losses", ultimate_tables(losses.ultimates), name))
        if tables := expected_ratio_tables(losses.ultimates):
            pages.append(Page(f"{at}expected_ratio", "Expected loss ratio", tables, name))
    if losses.pattern:
        tables = _development_tables(losses.pattern, losses.emerged, _amounts(losses))
        pages.append(Page(f"{at}development", "Loss development", tables, name))
    if losses.paid and losses.paid_to_date:
        tables = _development_tables(losses.paid, losses.paid_to_date, "Paid losses")
        pages.append(Page(f"{at}paid_development", "Paid loss development", tables, name))
    if losses.by_claims:
        pages += _pages_by_claims(losses, losses.by_claims, at, name)
    return [*pages, *trend_page(losses.trend, prefix=at, subtitle=name)]


def _development_tables(developed: Developed, emerged: ToDate | None, title: str) -> list[Table]:
    if isinstance(developed, WiderDevelopment):
        ratios = wider_development_tables(developed, title)
    else:
        ratios = [link_ratio_table(developed, f"{title}: link ratios", [precision_note(developed)], for_insurer=True)]
    amounts = [amounts_table(developed.triangle, title)] if developed.triangle else []
    if apart := developed.links.apart:
        amounts.append(apart_table(apart, f"{title}: latest amounts"))
    if emerged is None:
        return [*amounts, *ratios]
    return [*amounts, *ratios, *mid_year_tables(emerged.mid_year), *period_tables(emerged, title)]


def _pages_by_claims(losses: Losses, found: ByClaims, at: str, name: str) -> list[Page]:
    pages = []
    if found.diagnostics:
        tables = [diagnostic_table(each) for each in found.diagnostics.values()]
        if found.triangles.reported and found.triangles.paid and not losses.paid:
            tables.append(amounts_table(found.triangles.paid, f"Paid {_noun(losses)}"))
        pages.append(Page(f"{at}diagnostics", "Development diagnostics", tables, name))
    if found.restated and found.restated_pattern:
        averages = amounts_table(found.restated.averages, "Restated average case reserve")
        notes = [
            f"In dollars. The latest average at each age is the actual one. Each "
            f"earlier one is that average, taken back at a trend of {found.restated.trend} a year.",
            "Restated losses are paid losses, plus open claims times these averages. An age that has no open claim on "
            "the latest diagonal is not restated.",
        ]
        tables = [Table(averages.columns, averages.rows, averages.title, notes)]
        tables += _development_tables(found.restated_pattern, found.restated_losses, "Restated losses")
        pages.append(Page(f"{at}restated_development", "Development with case reserves restated", tables, name))
    if found.severity:
        tables = _development_tables(found.severity, None, "Dollars per reported claim")
        pages.append(Page(f"{at}severity_development", "Severity development", tables, name))
    return pages


def _removals(losses: Losses) -> list[Table]:
    if not losses.removed:
        return []
    table = Columns(losses.given)
    table.add("given", _amounts(losses), losses.given)
    for heading, amounts in losses.removed.items():
        table.add(heading, heading, amounts)
    table.add("left", "Losses counted", losses.emerged.amounts, formula=True)
    return [table.table()]


def _count_pages(counts: Counts | None) -> list[Page]:
    if counts is None:
        return []
    table, is_plain = Columns(counts.ultimates), not (counts.closed or counts.by_period)
    table.add("claims", "Claims to date", counts.emerged.amounts)
    table.add("factor", "Factor to ultimate", counts.emerged.factors if is_plain else {})
    note = "The sum of the year's periods." if counts.by_period else ""
    table.add("ultimate", "Ultimate claims", counts.ultimates, formula=is_plain, note=note)
    table.add("frequency", "Claims per exposure", counts.frequencies)
    table.add(
        "severity",
        "Ultimate losses per claim",
        counts.severities,
        note="In thousands of dollars." if counts.in_thousands else "",
    )
    tables = [table.table(), *([_closed_table(counts, counts.closed)] if counts.closed else [])]
    # The table of closed claims already shows both kinds by period.
    is_shown = bool(counts.closed and counts.by_period)
    tables += _development_tables(counts.pattern, None if is_shown else counts.emerged, "Claims")
    pages = [Page("count_development", "Claim development", tables)]
    if counts.closed:
        tables = _development_tables(
            counts.closed.pattern, None if is_shown else counts.closed.emerged, "Closed claims"
        )
        pages.append(Page("closed_development", "Closed claim development", tables))
    return pages


def _closed_table(counts: Counts, closed: Closed) -> Table:
    table = Columns(closed.chosen, "Period ending" if counts.by_period else "Year ending")
    for kind, emerged in (("reported", counts.emerged), ("closed", closed.emerged)):
        rows, under = emerged.periods or emerged, (f"{kind.capitalize()} claims",)
        table.add(f"{kind} to date", "To date", rows.amounts, under=under)
        table.add(f"{kind} factor", "Factor", rows.factors, under=under)
        table.add(kind, "Developed", closed.projections[kind], formula=True, under=under)
    table.add("ultimate", "Ultimate claims", counts.by_period or counts.ultimates)
    numbers = {end: [table.numbers[kind] for kind in kinds] for end, kinds in closed.chosen.items()}
    bases = {end: f"Average of {', '.join(each)}" if each[1:] else each[0] for end, each in numbers.items()}
    ultimates = counts.by_period or counts.ultimates
    table.add("rule", "Basis", {end: "Judgment" if ultimates[end].calculated else bases[end] for end in bases})
    return table.table("Ultimate claims, from reported and closed claims")


def _claim_triangles(review: CoverageIndication) -> list[Page]:
    """The page of the numbers of claims behind the diagnostics, without those that have a page of development."""
    found = next((losses.by_claims for losses in review.all_losses if losses.by_claims), None)
    if not found or not (found.triangles.claims.open or found.triangles.claims.closed):
        return []
    counts, claims = review.counts, found.triangles.claims
    triangles = {
        "Reported claims": {} if counts else claims.reported,
        "Closed claims": {} if counts and counts.closed else claims.closed,
        "Open claims": claims.open,
    }
    tables = [amounts_table(triangle, title) for title, triangle in triangles.items() if triangle]
    return [Page("claim_triangle", "Numbers of claims", tables)]


def _last_review_pages(review: CoverageIndication) -> list[Page]:
    parts = {losses.part.key: losses.part for losses in review.all_losses}
    return [
        Page(
            f"{key}.last_review" if key else "last_review",
            "Ultimate losses since the last review",
            last_review_tables(found),
            parts[key].name if key else "",
        )
        for key, found in review.last_reviews.items()
    ]
