"""The exhibits of projected losses, and of the development and trend behind them."""

from filing_gen.document import Page, Table
from filing_gen.document.columns import Columns
from filing_gen.figures import Figure
from filing_gen.steps.adjusted_amounts import Adjusted
from filing_gen.steps.development import Developed
from filing_gen.steps.development.exhibits import amounts_table, link_ratio_table, precision_note
from filing_gen.steps.development.mid_year import mid_year_tables
from filing_gen.steps.development.ultimate_exhibits import expected_ratio_tables, ultimate_tables
from filing_gen.steps.on_level.benefits import benefit_table

from ..claims import Counts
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
    return [*pages, *_count_page(review.counts)]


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
    return [*pages, *trend_page(losses.trend, prefix=at, subtitle=name)]


def _development_tables(developed: Developed, emerged: ToDate, title: str) -> list[Table]:
    ratios = link_ratio_table(developed, f"{title}: link ratios", [precision_note(developed)], for_insurer=True)
    amounts = [amounts_table(developed.triangle, title)] if developed.triangle else []
    if apart := developed.links.apart:
        amounts.append(amounts_table(apart, f"{title}: latest amounts, which give no link ratio"))
    return [*amounts, ratios, *mid_year_tables(emerged.mid_year)]


def _removals(losses: Losses) -> list[Table]:
    if not losses.removed:
        return []
    table = Columns(losses.given)
    table.add("given", _amounts(losses), losses.given)
    for heading, amounts in losses.removed.items():
        table.add(heading, heading, amounts)
    table.add("left", "Losses counted", losses.emerged.amounts, formula=True)
    return [table.table()]


def _count_page(counts: Counts | None) -> list[Page]:
    if counts is None:
        return []
    table = Columns(counts.ultimates)
    table.add("claims", "Claims to date", counts.emerged.amounts)
    table.add("factor", "Factor to ultimate", counts.emerged.factors)
    table.add("ultimate", "Ultimate claims", counts.ultimates, formula=True)
    table.add("frequency", "Claims per exposure", counts.frequencies)
    table.add("severity", "Ultimate losses per claim", counts.severities)
    tables = [table.table(), *_development_tables(counts.pattern, counts.emerged, "Claims")]
    return [Page("count_development", "Claim development", tables)]
