"""The general liability circular: calculate, then lay out Sections A to G, the manual and the supplement."""

from filing_gen.document import Page, Section
from filing_gen.document.pages import executive_summary, memorandum
from filing_gen.figures import Scope
from filing_gen.filing.line import Circular
from filing_gen.filing.pages.background import background
from filing_gen.steps.conventions import adapt

from .classes.analysis import analyse
from .classes.data import read_classes
from .classes.exhibits import changes, differentials, memoranda
from .classes.exhibits.indices import index_page
from .classes.exhibits.manual import manual_pages
from .classes.exhibits.relativities import relativity_pages
from .classes.exhibits.selected import class_results
from .exhibits.indication import indication_exhibit
from .exhibits.statewide import changes_table, statewide_exhibit
from .exhibits.supplement import supplement_pages
from .exhibits.support import multistate_pages, premises_pages
from .listing import list_loss_costs
from .review import review_sublines, review_unallocated
from .statewide import PREMISES_OPERATIONS, PRODUCTS_COMPLETED, statewide_changes
from .sublines import LOCAL, PREMISES, PRODUCTS, SUBLINES
from .tables import LiabilityFiling
from .trend.exposure import read_indices


def prepare(filing: LiabilityFiling, scope: Scope) -> Circular:
    """Calculate the filing and lay out its sections."""
    scope = adapt(scope, rounding=filing.settings.rounding.as_rounding)
    settings = filing.settings
    class_data = read_classes(filing, scope, settings.classes)
    indices, unallocated = read_indices(filing, scope), review_unallocated(filing, scope)
    reviews = review_sublines(filing, scope, indices=indices, unallocated=unallocated.factor, classes=class_data)
    factors = {s.key: review.indication.distributed_factor(scope(s.key, s.name)) for s, review in reviews.items()}
    analysis = analyse(scope, class_data, factors)
    statewide = statewide_changes(filing, scope, reviews, analysis)
    revision, final = statewide.revision, statewide.revision.final.detail
    classes = class_results(
        scope, analysis, final.pricing, revision.filed.detail.pricing if revision.is_amended else None
    )

    context = {"reviews": {s.key: review for s, review in reviews.items()}, "unallocated": unallocated}
    departures = [coverage for coverage in revision.coverages if coverage.filed.calculated]
    with_changes = {**context, "changes": changes_table(statewide), "departures": departures}

    def explain(name: str, title: str) -> Page:
        return memorandum(f"liability/{name}", title, context)

    products_total = statewide.indicated[PRODUCTS_COMPLETED.key], final.by_key[PRODUCTS_COMPLETED.key]
    scope_pages = [
        statewide_exhibit(statewide, context),
        changes.premises_groups_page(classes),
        changes.product_groups_page(scope, classes, products_total),
        memoranda.class_memorandum(classes),
        *changes.class_change_pages(classes),
    ]
    methods = [
        explain("overview", "Overview of the method"),
        explain("indication", "How the changes are indicated"),
        memoranda.differentials_memorandum(classes),
        memoranda.relativity_memorandum(classes),
        memoranda.class_credibility_memorandum(classes),
        explain("loss_costs", "Package factors and exposure development"),
        explain("development", "Loss development and the modified Bondy method"),
        explain("expense", "Loss adjustment expense"),
        explain("trend", "Trend"),
    ]
    indications = [indication_exhibit(settings, reviews[s], statewide, analysis[s.key].multistate) for s in SUBLINES]
    premises = [
        *premises_pages(filing, scope, [reviews[subline] for subline in PREMISES], unallocated, indices),
        differentials.differentials_page(classes),
        differentials.base_loss_cost_page(classes),
    ]
    products, local = (
        [*multistate_pages(settings, reviews[subline], unallocated, indices), index_page(classes, subline.key)]
        for subline in (PRODUCTS, LOCAL)
    )
    sections = [
        Section("A", "Scope of the revision", scope_pages),
        Section("B", "Explanatory memoranda", methods),
        Section("C", "Indications", indications),
        Section("D", "Relative change analysis", relativity_pages(scope, classes)),
        Section("E", f"Supporting material: {PREMISES_OPERATIONS.name}", premises),
        Section(PRODUCTS.section, f"Supporting material: {PRODUCTS.name}", products),
        Section(LOCAL.section, f"Supporting material: {LOCAL.name}", local),
        Section("H", "Revised loss costs", manual_pages(scope, classes, settings.manual_limit)),
        Section("S", "Supplement", supplement_pages(filing, scope, reviews, analysis, with_changes)),
    ]
    summary = executive_summary("liability/summary", {**with_changes, **background(filing, scope)})
    return Circular(summary, sections, revision, loss_costs=lambda: list_loss_costs(final.pricing))
