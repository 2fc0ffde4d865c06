"""The exhibits of projected losses, and of the development and trend behind them."""

from filing_gen.document import Page, Table
from filing_gen.document.columns import Columns
from filing_gen.figures import Figure
from filing_gen.steps.adjusted_amounts import Adjusted
from filing_gen.steps.development.pattern_exhibits import pattern_tables, ultimate_tables
from filing_gen.steps.on_level.benefits import benefit_table

from ..losses import Counts, Losses
from ..review import CoverageIndication
from ..table_specs import ALLOCATED
from .premium import plain_trends, trend_page

_AT_THEIR_LEVEL = "The projected amount, over the year's factors for trend and benefits."


def loss_pages(review: CoverageIndication) -> list[Page]:
    """For each kind of loss, its projection and then its support. Keys start with a part's key."""
    pages, left_out = [], bool(review.experience.left_out)
    for part in review.parts.values():
        table = _projection(part.losses, part.adjusted, part.total)
        if review.is_summed:
            base, ratio = (
                ("Exposure", "Pure premium") if review.is_per_exposure else ("Projected premium", "Loss ratio")
            )
            table.add("base", base, review.base, total=review.base_total)
            table.add("ratio", ratio, part.experience.ratios, _over_base(table), total=part.experience.average)
        pages += _pages(
            part.losses, table, "Projected losses", is_weighted=bool(part.experience.weights), has_left_out=left_out
        )
    if found := review.allocated:
        table = _projection(found.losses, found.adjusted, found.total)
        table.add("base", "Projected losses", found.base)
        table.add("ratio", "Ratio to losses", found.ratios, _over_base(table), total=found.average)
        pages += _pages(found.losses, table, "Ratio to losses", is_weighted=False, has_left_out=left_out)
    return [*pages, *_count_page(review.counts)]


def _over_base(table: Columns) -> str:
    return ("{result}" if "result" in table.numbers else "{start}") + " ÷ {base}"


def _amounts(losses: Losses) -> str:
    return f"{losses.emerged.basis.capitalize()} {'expense' if losses.part.key == ALLOCATED else 'losses'}"


def _projection(losses: Losses, adjusted: Adjusted, total: Figure) -> Columns:
    table = Columns(adjusted.results)
    label = "Ultimate losses" if losses.ultimates else "Losses counted" if losses.removed else _amounts(losses)
    table.add("start", label, adjusted.amounts)
    adjusted.add_to(table, start="start", label=f"Projected {_amounts(losses).split()[1]}", total=total)
    return table


def _pages(losses: Losses, projection: Columns, title: str, *, is_weighted: bool, has_left_out: bool) -> list[Page]:
    part = losses.part
    at, name = (f"{part.key}.", part.name) if part.key else ("", "")
    mean = "The last row's ratio is weighted by the years' weights." * (is_weighted and "ratio" in projection.numbers)
    left_out = "The total is of the years that count." * has_left_out
    tables = [*_removals(losses), projection.table(notes=[left_out, mean], total="Total")]
    tables += [benefit_table(losses.benefits)] if losses.benefits else []
    tables += plain_trends(losses.trend)
    pages = [Page(f"{at}losses", title, tables, name)]
    if losses.ultimates:
        note = _AT_THEIR_LEVEL * (part.development.expected_at == "projected")
        tables = ultimate_tables(losses.ultimates, base=losses.expected_on, base_note=note)
        pages.append(Page(f"{at}ultimate", "Ultimate losses", tables, name))
    if losses.pattern:
        pages.append(
            Page(f"{at}development", "Loss development", pattern_tables(losses.pattern, title=_amounts(losses)), name)
        )
    if losses.paid:
        pages.append(
            Page(
                f"{at}paid_development", "Paid loss development", pattern_tables(losses.paid, title="Paid losses"), name
            )
        )
    return [*pages, *trend_page(losses.trend, prefix=at, subtitle=name)]


def _removals(losses: Losses) -> list[Table]:
    table = Columns(losses.given)
    table.add("given", _amounts(losses), losses.given)
    for heading, amounts in losses.removed.items():
        table.add(heading, heading, amounts)
    table.add("left", "Losses counted", losses.emerged.amounts, table.joined("−", "given", *losses.removed))
    return [table.table()] if losses.removed else []


def _count_page(counts: Counts | None) -> list[Page]:
    if counts is None:
        return []
    table = Columns(counts.ultimates)
    table.add("claims", "Claims to date", counts.emerged.amounts)
    table.add("factor", "Factor to ultimate", counts.emerged.factors)
    table.add("ultimate", "Ultimate claims", counts.ultimates, "{claims} × {factor}")
    table.add("frequency", "Claims per exposure", counts.frequencies)
    table.add("severity", "Ultimate losses per claim", counts.severities)
    return [
        Page("count_development", "Claim development", [table.table(), *pattern_tables(counts.pattern, title="Claims")])
    ]
