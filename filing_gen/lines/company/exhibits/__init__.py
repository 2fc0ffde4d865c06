"""The pages of a company's filing. A step that is not in use has none."""

from collections.abc import Sequence
from dataclasses import replace

from filing_gen.amendment.revision import Revision
from filing_gen.document import Block, Page
from filing_gen.figures import Figure
from filing_gen.steps.expense.selected import Provisions, provisions_tables
from filing_gen.steps.loads.catastrophes import catastrophe_tables
from filing_gen.steps.loads.large_losses import large_loss_tables
from filing_gen.steps.loads.reinsurance import reinsurance_table
from filing_gen.steps.relativities import relativity_tables

from ..pricing import Priced
from ..rates.base_rate import BaseRate
from ..review import CoverageIndication
from .indication import credibility_tables, indication_tables
from .losses import loss_pages
from .multiplier import multiplier_table
from .premium import premium_pages
from .rates import base_rate_tables, rate_pages

__all__ = ["coverage_pages", "expense_page", "of_coverage", "rate_pages", "review_pages"]


def coverage_pages(
    review: CoverageIndication, rate: BaseRate | None, revision: Revision[Priced], *, shares_expense: bool
) -> list[Page]:
    """The indication first, then what supports it. Keys start with the coverage's prefix."""
    proposed = rate.relativities if rate else {}
    change = revision.final.coverage_changes[review.key]
    pages = [
        *review_pages(review, change, shares_expense=shares_expense),
        *(
            Page(f"relativity.{key}", "Relativities", relativity_tables(variable, proposed.get(key)), variable.name)
            for key, variable in review.variables.items()
        ),
        *_page("base_rate", "Base rate", base_rate_tables(review, rate, revision) if rate else []),
    ]
    if review.multiplier:
        table = multiplier_table(
            review.multiplier, revision.final.detail.multipliers[review.key], change, review.prefix
        )
        pages.insert(1, Page("multiplier", "Loss cost multiplier", [table]))
    return [of_coverage(review, page, review.name) for page in pages]


def review_pages(review: CoverageIndication, change: Figure, *, shares_expense: bool) -> list[Page]:
    """The pages of the indication and its support, before `of_coverage` says whose they are. `change` is proposed."""
    found = review.indication
    return [
        *_page("indication", "Indicated rate change", indication_tables(review, change)),
        *premium_pages(review),
        *loss_pages(review),
        *_page("large_losses", "Large losses", large_loss_tables(review.large_losses) if review.large_losses else []),
        *_page("catastrophes", "Catastrophes", catastrophe_tables(review.catastrophes)),
        *_page(
            "reinsurance",
            "Net cost of reinsurance",
            [reinsurance_table(found.reinsurance)] if found.reinsurance else [],
        ),
        *([] if shares_expense else expense_page(review.provisions)),
        *_page("credibility", "Credibility", credibility_tables(review)),
    ]


def expense_page(provisions: Provisions) -> list[Page]:
    """Provisions that are all given outright need no page beyond the indication's."""
    tables = provisions_tables(provisions)
    return _page("expense", "Expense and profit", tables if tables[1:] else [])


def _page(key: str, title: str, blocks: Sequence[Block]) -> list[Page]:
    return [Page(key, title, blocks)] if blocks else []


def of_coverage(review: CoverageIndication, page: Page, name: str) -> Page:
    """A page under its review's prefix, with `name` first in its subtitle."""
    if not review.prefix:
        return page
    subtitle = ", ".join(filter(None, [name, page.subtitle]))
    return replace(page, key=review.prefix + page.key, subtitle=subtitle)
