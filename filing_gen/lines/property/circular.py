"""The circular's outline."""

from functools import partial

from filing_gen.amendment.revision import revise
from filing_gen.document import Section
from filing_gen.figures import Scope
from filing_gen.filing.line import Circular
from filing_gen.steps.conventions import adapt

from .exhibits.background import background_pages
from .exhibits.changes import change_pages
from .exhibits.common import review_memorandum
from .exhibits.estimates import estimate_pages
from .exhibits.history import history_pages, package_factor_page
from .exhibits.indications import credibilities_used, credibility_page, indication_page
from .exhibits.losses import development_pages, excess_pages, hurricane_pages, loss_memorandum
from .exhibits.manual import manual_pages
from .exhibits.relativities import cells_page, relativity_page, wind_relativity_page
from .exhibits.summary import summary_page, supplement_pages
from .exhibits.trend import trend_pages
from .listing import list_loss_costs
from .pricing import price
from .review import PropertyReview
from .settings import PropertyFiling
from .terms import COVERAGES


def prepare(filing: PropertyFiling, scope: Scope) -> Circular:
    """Calculate the filing and lay out its sections."""
    scope = adapt(scope, rounding=filing.settings.rounding.as_rounding)
    review = PropertyReview(filing, scope)
    revision = revise(filing, scope, list(review.coverages.values()), partial(price, review))
    notes = partial(review_memorandum, review)
    calculation = [
        notes("indication", "The statewide evaluations"),
        notes("relativities", "Distributing the changes"),
        *(indication_page(review, key) for key in COVERAGES),
        *(relativity_page(review, key) for key in review.classes),
        *(cells_page(review, key) for key in review.classes),
        wind_relativity_page(review),
    ]
    support = [
        notes("levels", "Loss cost histories and package factors"),
        notes("trend", "Trend"),
        loss_memorandum(review),
        notes("credibility", "Credibility and adjustment expense", credibilities=credibilities_used(review)),
        *history_pages(review),
        package_factor_page(review),
        *trend_pages(review),
        *development_pages(review),
        *excess_pages(review),
        credibility_page(review),
        *hurricane_pages(review),
        *estimate_pages(review),
    ]
    sections = [
        Section(
            "A",
            "Scope of the revision",
            [notes("overview", "How the revision is made"), *change_pages(review, revision)],
        ),
        Section("B", "Calculation of the changes", calculation),
        Section("C", "Supporting material", support),
        Section("D", "Definitions and further data", background_pages(review)),
        Section("E", "Revised loss costs", manual_pages(review, revision.final.detail)),
        Section("S", "Supplement", supplement_pages(review, revision)),
    ]
    loss_costs = partial(list_loss_costs, review, revision.final.detail)
    return Circular(summary_page(review, revision), sections, revision, loss_costs=loss_costs)
