"""The commercial auto circular: calculate, then lay out Sections A to D and the supplement."""

from collections.abc import Mapping
from dataclasses import replace

from filing_gen.document import Page, Prose, Section
from filing_gen.document.pages import memorandum
from filing_gen.figures import Figure, Scope
from filing_gen.figures.names import in_sentence
from filing_gen.filing.line import Circular
from filing_gen.inputs import Filing
from filing_gen.lines.vehicles.exhibits.coverage import Reviewed, coverage_exhibits
from filing_gen.lines.vehicles.exhibits.credibility import credibility_pages, schedule_tables
from filing_gen.lines.vehicles.exhibits.price_index import price_index_pages
from filing_gen.lines.vehicles.expense import expense_exhibit
from filing_gen.lines.vehicles.settings import NAMES
from filing_gen.steps.conventions import adapt

from .exhibits.development import constants_table, development_exhibits
from .exhibits.manual import manual_pages
from .exhibits.relativities import relativity_exhibits
from .exhibits.scope import base_loss_cost_exhibits, statewide_exhibit
from .exhibits.summary import summary_page
from .exhibits.supplement import supplement_pages
from .exhibits.territories import claims_exhibits, statewide_loss_costs, territory_exhibits
from .exhibits.trend import trend_exhibits
from .exhibits.wind import wind_exhibits
from .listing import list_loss_costs
from .rating import AutoRating
from .review import ClassReview, StateReview, review_state
from .settings import AutoSettings


def prepare(filing: Filing[AutoSettings], root: Scope) -> Circular:
    """Calculate the filing and lay out its sections."""
    root = adapt(root, rounding=filing.settings.rounding.as_rounding)
    settings, review = filing.settings, review_state(filing, root)
    rating = AutoRating(filing, root, review)
    scope = [statewide_exhibit(settings, rating), *base_loss_cost_exhibits(settings, rating)]
    changes = [
        _memorandum(rating, "indication", "How the statewide changes are indicated"),
        *(page for vehicles in review.classes.values() for page in _indications(settings, rating, vehicles)),
        *_territories(settings, rating),
    ]
    sections = [
        Section("A", "Scope of the revision", scope),
        Section("B", "Calculation of the changes", changes),
        Section("C", "Supporting material", _support(filing, root, rating)),
        Section("D", "Revised loss costs", manual_pages(settings, rating)),
        Section("S", "Supplement", supplement_pages(filing, root, review)),
    ]
    summary = summary_page(filing, root, rating)
    letter = Prose("shared/cover_letter.html", {"also_revised": _also_revised(rating)})
    return Circular(summary, sections, rating.revision, letter=letter, loss_costs=lambda: list_loss_costs(rating))


def _territories(settings: AutoSettings, rating: AutoRating) -> list[Page]:
    """The way from the statewide changes to the base loss costs, which takes one page where there is one territory."""
    classes = rating.review.classes.values()
    exhibits = [page for vehicles in classes for page in territory_exhibits(settings, rating, vehicles)]
    if rating.is_statewide:
        page = _memorandum(rating, "base_loss_costs", "Base loss costs", costs=statewide_loss_costs(rating))
        return [replace(page, key="memorandum.territories", replaces=exhibits)]
    return [_memorandum(rating, "territories", "How the changes are spread over the territories"), *exhibits]


def _also_revised(rating: AutoRating) -> list[str]:
    """The classes whose loss costs are revised without a review of their own."""
    names = [in_sentence(vehicles.name) for vehicles in rating.plan.classes.values() if vehicles.based_on]
    return [*names, "hired autos"] if rating.revision.final.detail.hired_autos else names


def _memorandum(rating: AutoRating, name: str, title: str, **more: object) -> Page:
    context = {"review": rating.review, "basis": rating, "names": NAMES, **more}
    return memorandum(f"auto/{name}", title, context)


def _indications(settings: AutoSettings, rating: AutoRating, vehicles: ClassReview) -> list[Page]:
    revision, key = rating.revision, vehicles.key
    wind = f"is adjusted for wind and water in [[{key}.wind]]."

    def of_class(changes: Mapping[str, Figure]) -> dict[str, Figure]:
        return {name: changes[coverage.key] for name, coverage in vehicles.coverages.items()}

    reviewed = Reviewed(
        subtitle=vehicles.name,
        reviews=vehicles.reviews,
        applied=of_class(revision.changes) if revision.is_amended else {},
        filed_heading=revision.filed_heading,
        filed=of_class(revision.filed.coverage_changes),
        amended=of_class(revision.final.coverage_changes) if revision.is_amended else {},
        prefix=f"{key}.",
        experience_notes={name: getattr(settings.classes[key], name).data_note for name in vehicles.coverages},
        loss_notes={"other_than_collision": wind} if vehicles.support.wind else {},
    )
    return coverage_exhibits(settings, reviewed)


def _support(filing: Filing[AutoSettings], root: Scope, rating: AutoRating) -> list[Page]:
    settings, review = filing.settings, rating.review
    indications = {coverage.name: review.reviews[coverage.key].indication for coverage in review.coverages}
    wind = wind_exhibits(filing, root, rating)
    return [
        _memorandum(
            rating,
            "development",
            "Adjustment expense and loss development",
            constants=constants_table(settings, review.classes),
        ),
        expense_exhibit(review.expenses),
        *(page for vehicles in review.classes.values() for page in development_exhibits(settings, vehicles)),
        _memorandum(rating, "trend", "Trend"),
        *trend_exhibits(settings, review),
        *price_index_pages(filing, root, settings.trend.fits.price_index),
        _memorandum(rating, "credibility", "Credibility and year weights", **schedule_tables(indications)),
        *_credibility_exhibits(settings, review),
        *claims_exhibits(rating),
        *([_memorandum(rating, "wind", "Wind and water"), *wind] if wind else []),
        *relativity_exhibits(settings, rating),
    ]


def _credibility_exhibits(settings: AutoSettings, review: StateReview) -> list[Page]:
    tables = {
        NAMES[key] if key == "liability" else vehicles.coverages[key].name: found.indication.rules.table
        for vehicles in review.classes.values()
        for key, found in vehicles.reviews.items()
    }
    trend = {part: cost.table for part, cost in review.claim_costs.items()}
    return credibility_pages(tables, settings.credibility.minimum, trend=trend)
