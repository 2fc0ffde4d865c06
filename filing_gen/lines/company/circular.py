"""A company's filing: its coverages reviewed and priced, then set out in the order that a reviewer reads them."""

from dataclasses import replace
from functools import cache, partial
from string import ascii_uppercase

from filing_gen.document import Kind, Page, Prose, Section, Table
from filing_gen.figures import Scope
from filing_gen.filing.line import Circular
from filing_gen.filing.revision import RATES, Coverage, revise
from filing_gen.inputs import Filing, InputError
from filing_gen.steps.indication import check_review
from filing_gen.steps.rounding import carried

from .exhibits import coverage_pages, expense_page, rate_pages
from .exhibits.summary import changes_table, memoranda, overall_change, summary_page
from .last_filing import changes_since
from .pricing import price
from .reading import Tables
from .review import provisions_of, review_coverage
from .settings import CompanySettings

# S is a supplement's letter.
_LETTERS = ascii_uppercase.replace("S", "")


def prepare(filing: Filing[CompanySettings], root: Scope) -> Circular:
    """Calculate the filing, and lay out its pages."""
    settings = filing.settings
    scope, coverages = carried(root, settings.rounding), settings.of_coverages()
    if len(coverages) > len(_LETTERS) - 3:
        raise InputError(f"filing.yaml: coverages: found {len(coverages)}, expected at most {len(_LETTERS) - 3}")
    shared = cache(lambda: provisions_of(scope, Tables(filing), settings))
    reviews, sharing = {}, list[str]()
    for key, own in coverages.items():
        at, tables = (
            (scope(key, own.name), Tables(filing, f"{key}_")) if settings.coverages else (scope, Tables(filing))
        )
        is_own = not settings.coverages or settings.coverages[key].expense.model_fields_set
        if is_own or tables.own("expenses") or tables.own("unallocated_expense"):
            provisions = provisions_of(at, tables, own)
        else:
            provisions, sharing = shared(), [*sharing, key]
        reviews[key] = review_coverage(at, tables, key, own, provisions)
    present = [key for key, review in reviews.items() if review.indication.present_rates]
    check_review(scope, settings, {r.years.table.file: r.years.days for r in reviews.values()}, with_complement=present)

    filed = [Coverage(key, r.name, r.indication.volume, r.indication.change, r.filed) for key, r in reviews.items()]
    is_rounded = any(review.settings.rates.base for review in reviews.values())
    revision = revise(
        filing, root, filed, partial(price, settings, reviews), vocabulary=replace(RATES, is_rounded=is_rounded)
    )
    overall, priced = overall_change(scope, reviews), revision.final.detail

    parts = [("Actuarial memorandum", [*memoranda(reviews, revision, sharing), *changes_since(filing, root)])]
    for key, review in reviews.items():
        pages = coverage_pages(review, priced.rates.get(key), revision, shares_expense=key in sharing)
        parts.append((review.name if settings.coverages else "Exhibits", pages))
    parts.append(("Expense and profit", expense_page(shared()) if sharing else []))
    parts.append(
        ("Rate pages", [page for key, rate in priced.rates.items() for page in rate_pages(reviews[key], rate)])
    )
    used = [(title, pages) for title, pages in parts if pages]
    if settings.amounts == "thousands":
        used = [(title, [_in_thousands(page) for page in pages]) for title, pages in used]
    changes = changes_table(reviews, revision, overall, in_thousands=settings.amounts == "thousands")
    return Circular(
        summary=summary_page(reviews, revision, overall, changes),
        sections=[Section(letter, title, pages) for letter, (title, pages) in zip(_LETTERS, used, strict=False)],
        revision=revision,
        letter=Prose("company/letter.html", {"overall": overall, "has_rate_pages": bool(priced.rates)}),
        title=settings.program,
    )


def _in_thousands(page: Page) -> Page:
    """Each table that has a whole amount of money says what its unit is."""

    def noted(table: Table) -> Table:
        is_money = "losses" in table.title.lower() and "ratios" not in table.title
        if is_money or any(f.format and f.format.currency and not f.format.places for f in table.figures()):
            notes = [*table.notes, "Amounts are in thousands of dollars."]
            return Table(table.columns, table.rows, table.title, notes, table.stub, table.panels)
        return table

    if page.kind is not Kind.EXHIBIT:
        return page
    return replace(page, blocks=[noted(block) if isinstance(block, Table) else block for block in page.blocks])
