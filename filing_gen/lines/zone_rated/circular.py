"""The zone-rated circular: calculate, then lay out Sections A to D."""

from filing_gen.document import Page, Section
from filing_gen.document.pages import memorandum
from filing_gen.figures import Scope
from filing_gen.filing.line import Circular
from filing_gen.inputs import Filing
from filing_gen.lines.vehicles.exhibits.coverage import Reviewed, coverage_exhibits
from filing_gen.lines.vehicles.exhibits.credibility import schedule_tables
from filing_gen.lines.vehicles.settings import NAMES
from filing_gen.steps.conventions import adapt

from .exhibits.manual import manual_pages
from .exhibits.scope import scope_exhibits
from .exhibits.summary import summary_page
from .exhibits.support import support_exhibits
from .listing import list_loss_costs
from .rating import ZoneRating
from .review import review_coverages, review_support
from .settings import ZoneRatedSettings
from .state_changes import ZoneDistribution


def prepare(filing: Filing[ZoneRatedSettings], scope: Scope) -> Circular:
    """Calculate the filing and lay out its sections."""
    scope = adapt(scope, rounding=filing.settings.rounding.as_rounding)
    settings = filing.settings
    support = review_support(filing, scope)
    reviews = review_coverages(filing, scope, support)
    rating = ZoneRating(filing, scope, reviews)

    def explain(name: str, title: str, **more: object) -> Page:
        context = {"support": support, "reviews": reviews, "rating": rating, "names": NAMES, **more}
        return memorandum(f"zone_rated/{name}", title, context)

    schedules = schedule_tables({NAMES[key]: review.indication for key, review in reviews.items()})
    applied = rating.revision.changes if rating.revision.is_amended else {}
    distributed = isinstance(rating.mix, ZoneDistribution)
    reviewed = Reviewed("Multistate zone-rated risks", reviews, applied, rating.revision.filed_heading)
    loss_costs = explain("loss_costs", "How the loss costs are set", distributed=distributed)
    indication = explain("indication", "How the changes are indicated")
    methods = [
        explain("development", "Adjustment expense and loss development"),
        explain("trend", "Trend"),
        explain("credibility", "Credibility and year weights", **schedules),
    ]
    sections = [
        Section("A", "Scope of the revision", [loss_costs, *scope_exhibits(settings, rating)]),
        Section("B", "Indications", [indication, *coverage_exhibits(settings, reviewed)]),
        Section("C", "Supporting material", [*methods, *support_exhibits(filing, scope, support, reviews)]),
        Section("D", "Revised loss costs", manual_pages(settings, rating)),
    ]
    summary = summary_page(settings, reviews, rating)
    return Circular(summary, sections, rating.revision, loss_costs=lambda: list_loss_costs(rating))
