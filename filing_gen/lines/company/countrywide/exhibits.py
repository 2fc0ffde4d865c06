"""The pages of the countrywide experience. A filing prints those that support what it used."""

from filing_gen.document import Page, Table, total_row
from filing_gen.document.numbering import Rows

from ..exhibits import of_coverage, review_pages
from .review import PROVISIONS, Countrywide, CountrywideReviews


def countrywide_pages(countrywide: CountrywideReviews) -> list[Page]:
    """The coverages' indications together, if there are several, and then each one's pages."""
    reviews, overall = countrywide.by_coverage, countrywide.overall_change()
    pages = [page for found in reviews.values() for page in _pages(found)]
    used = [found for found in reviews.values() if found.wider.change]
    if not (overall and len(used) > 1):
        return pages
    rows: Rows = [[each.review.name, each.review.indication.volume, each.wider.change] for each in used]
    rows.append(total_row("Together", None, overall))
    note = "The premium is the latest year's, and weights the changes."
    table = Table(["Coverage", "Premium at current rates", "Indicated change"], rows, notes=[note])
    return [Page("countrywide.indications", "Indicated rate changes", [table], "Countrywide"), *pages]


def _pages(found: Countrywide) -> list[Page]:
    review, wider = found.review, found.wider
    pages = review_pages(review, review.filed, shares_expense=True)
    if found.averaged:
        pages.append(Page("provisions", "Provisions of the states together", [_provisions_table(found)]))
    name = f"{review.name}, countrywide" if wider.prefix != "countrywide." else "Countrywide"
    pages = [of_coverage(review, page, name) for page in pages]
    if wider.change:
        return pages
    return [page for page in pages if page.key in _support(found)] if _is_plain(found) else pages


def _is_plain(found: Countrywide) -> bool:
    """Whether each trend that is used has a page of its own that supports it."""
    trends = [losses.trend for losses in found.review.all_losses if losses.trend]
    return not found.wider.settings.gives_trend or all(trend.data for trend in trends)


def _support(found: Countrywide) -> set[str]:
    """The keys of the pages behind the countrywide development and trend."""
    settings, keys = found.wider.settings, []
    if settings.gives_development:
        keys += ["development", "paid_development"]
    if settings.gives_trend:
        keys += ["loss_trend"]
    return {wider.prefix + key for wider in (found.wider, *found.wider.parts.values()) for key in keys}


def _provisions_table(found: Countrywide) -> Table:
    rows: Rows = [[PROVISIONS[key][0], figure] for key, figure in found.averaged.items()]
    note = (
        "A ratio is the states' average, weighted by the latest year's premium at current rates. An amount per "
        "exposure is weighted by that year's exposure, and any other amount is the states' total."
    )
    if found.averaged.keys() & {"large_losses.load", "catastrophes.load"}:
        note += " A state that selects no load counts at the one that its own data gives, if any."
    return Table(["Provision", "Value"], rows, notes=[note])
