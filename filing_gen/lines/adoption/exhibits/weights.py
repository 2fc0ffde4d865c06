"""Section B of a filing that has no book."""

from filing_gen.document import Block, Cell, Page, Prose, Table, total_row
from filing_gen.document.numbering import Rows
from filing_gen.steps.book import rate_information

from ..review import Adoption


def weighted_pages(adoption: Adoption) -> list[Page]:
    """What the impact is weighted by, and each coverage's part in it."""
    manual, weights, overall = adoption.manual, adoption.basis.weights, adoption.overall
    assert weights
    has_companies = len(manual.companies) > 1
    rows: Rows = []
    for (company, coverage), own in adoption.final.measured.weighted.items():
        name = coverage or manual.settings.program
        stub: list[Cell] = [manual.companies[company], name] if has_companies else [name]
        rows.append([*stub, own.premium.current, own.loss_cost_change, own.multiplier_change, own.change])
    if len(rows) > 1:
        blanks = [None] if has_companies else []
        rows.append(total_row("Total", *blanks, overall.premium.current, None, None, overall.premium.change))
    stubs = ["Company", "Coverage"] if has_companies else ["Coverage"]
    weight = "Written premium" if weights.premium else "Weight"
    columns = [*stubs, weight, "Change in loss costs", "Change in multiplier", "Rate impact"]
    blocks: list[Block] = [
        Prose("adoption/weights.html", {"adoption": adoption, "weights": weights}),
        Table(columns, rows, "Impact by coverage", stub=len(stubs)),
    ]
    blocks += [rate_information(overall, adoption.by_company)] if weights.premium else []
    return [Page("impact", "Rate impact", blocks)]
