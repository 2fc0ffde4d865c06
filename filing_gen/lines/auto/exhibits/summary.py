"""The executive summary."""

from filing_gen.document import Page, Table, heading_row
from filing_gen.document.numbering import Rows
from filing_gen.document.pages import executive_summary
from filing_gen.figures import Scope
from filing_gen.figures.names import in_sentence
from filing_gen.filing.pages.background import background
from filing_gen.inputs import Filing
from filing_gen.lines.vehicles.exhibits.coverage import latest_year
from filing_gen.lines.vehicles.settings import NAMES

from ..rating import AutoRating
from ..review import StateReview
from ..settings import AutoSettings
from .scope import changes_table


def summary_page(filing: Filing[AutoSettings], root: Scope, rating: AutoRating) -> Page:
    """The changes, the support for any that departs from its indication, and the trends."""
    review = rating.review
    departures = [c for c in review.coverages if c.indicated and c.filed.value != c.indicated.value]
    context = {
        "changes": changes_table(rating, [], with_weights=False),
        "trends": _trends(review),
        "departures": departures,
        "departed": [(coverage, review.reviews[coverage.key].indication) for coverage in departures],
        "minor_classes": [in_sentence(v.name) for v in rating.plan.classes.values() if v.based_on],
        "latest_year": latest_year(review.reviews),
        "adjusted_for_wind": any(vehicles.support.wind for vehicles in review.classes.values()),
        **background(filing, root),
    }
    return executive_summary("auto/summary", context)


def _trends(review: StateReview) -> Table:
    classes = review.classes.values()
    losses = [vehicles.support.loss_rates for vehicles in classes]
    ocn = [vehicles.support.ocn_rates for vehicles in classes]
    rows: Rows = []
    for heading, trends in (("Losses", losses), ("Original cost new", ocn)):
        if parts := [part for part in NAMES if any(part in by_part for by_part in trends)]:
            rows.append(heading_row(heading))
            rows += [[NAMES[part], *(by_part.get(part) for by_part in trends)] for part in parts]
    return Table(["Annual trend", *(vehicles.name for vehicles in classes)], rows)
