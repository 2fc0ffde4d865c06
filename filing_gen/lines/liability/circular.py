"""The general liability circular: calculate, then lay out Sections A to G, the manual and the supplement."""

from collections.abc import Mapping

from filing_gen.document import Page, Section
from filing_gen.document.pages import executive_summary, memorandum
from filing_gen.figures import Scope
from filing_gen.filing.background import background
from filing_gen.filing.line import Circular

from .classes import analyse, class_pages, read_classes
from .exhibits.experience import unallocated_exhibit
from .exhibits.indication import indication_exhibit
from .exhibits.statewide import changes_table, statewide_exhibit
from .exhibits.supplement import supplement_pages
from .exhibits.support import experience_pages, trend_pages
from .exhibits.trend import trend_summary
from .listing import list_loss_costs
from .review import check_sublines, review_subline, review_unallocated
from .statewide import PREMISES_OPERATIONS, PRODUCTS_COMPLETED, statewide_changes
from .sublines import LOCAL, PREMISES, PRODUCTS, SUBLINES
from .tables import LiabilityFiling
from .trend.exposure import read_indices
from .trend.losses import combined_exposure_trend


def prepare(filing: LiabilityFiling, scope: Scope) -> Circular:
    """Calculate the filing and lay out its sections."""
    settings = filing.settings
    class_data = read_classes(filing, scope, settings.classes)
    indices, unallocated = read_indices(filing, scope), review_unallocated(filing, scope)
    reviews = {
        s: review_subline(
            filing,
            scope,
            s,
            indices=indices,
            unallocated=unallocated.factor,
            by_policy_type=class_data.policy_loss_costs(s.key),
        )
        for s in SUBLINES
    }
    check_sublines(filing, scope, reviews)
    analysis = analyse(scope, class_data, {s.key: review.indication.factor for s, review in reviews.items()})
    statewide = statewide_changes(filing, scope, reviews, analysis)
    revision = statewide.revision
    filed = revision.filed.detail.pricing if revision.is_amended else None
    products_total = statewide.indicated[PRODUCTS_COMPLETED.key], revision.final.detail.by_key[PRODUCTS_COMPLETED.key]
    classes = class_pages(scope, analysis, revision.final.detail.pricing, filed, products_total, settings.manual_limit)

    context = {"reviews": {s.key: review for s, review in reviews.items()}, "unallocated": unallocated}
    with_changes = {
        **context,
        "changes": changes_table(statewide),
        "departures": [coverage for coverage in revision.coverages if coverage.filed.calculated],
    }
    premises = [reviews[subline] for subline in PREMISES]
    mixes = [(review.mix, review.frequency) for review in premises if review.mix]
    combined = combined_exposure_trend(filing, scope(PREMISES_OPERATIONS.key, PREMISES_OPERATIONS.name), mixes)
    section_e = [
        *experience_pages(settings, premises, unallocated),
        unallocated_exhibit(unallocated),
        trend_summary(PREMISES_OPERATIONS.key, PREMISES_OPERATIONS.name, premises, combined),
        *trend_pages(premises, indices),
        *classes.differentials,
    ]
    sections = [
        Section("A", "Scope of the revision", [statewide_exhibit(statewide, context), *classes.scope]),
        Section(
            "B", "Explanatory memoranda", [*_memoranda(context, _FIRST), *classes.methods, *_memoranda(context, _LAST)]
        ),
        Section(
            "C",
            "Indications",
            [indication_exhibit(settings, reviews[s], statewide, analysis[s.key].multistate) for s in SUBLINES],
        ),
        Section("D", "Relative change analysis", classes.relativities),
        Section("E", f"Supporting material: {PREMISES_OPERATIONS.name}", section_e),
    ]
    for subline, by_class in ((PRODUCTS, classes.products), (LOCAL, classes.local)):
        own = [reviews[subline]]
        pages = [
            *experience_pages(settings, own, unallocated),
            trend_summary(subline.key, subline.name, own, {}),
            *trend_pages(own, indices),
            *by_class,
        ]
        sections.append(Section(subline.section, f"Supporting material: {subline.name}", pages))
    sections += [
        Section("H", "Revised loss costs", classes.manual),
        Section("S", "Supplement", supplement_pages(filing, scope, reviews, analysis, with_changes)),
    ]
    summary = executive_summary("liability/summary", {**with_changes, **background(filing, scope)})
    pricing, territories = revision.final.detail.pricing, class_data.catalog.territories
    return Circular(summary, sections, revision, loss_costs=lambda: list_loss_costs(pricing, territories))


_FIRST = {"overview": "Overview of the method", "indication": "How the changes are indicated"}
_LAST = {
    "loss_costs": "Package factors and exposure development",
    "development": "Loss development and the modified Bondy method",
    "expense": "Loss adjustment expense",
    "trend": "Trend",
}


def _memoranda(context: Mapping[str, object], titles: Mapping[str, str]) -> list[Page]:
    return [memorandum(f"liability/{name}", title, context) for name, title in titles.items()]
