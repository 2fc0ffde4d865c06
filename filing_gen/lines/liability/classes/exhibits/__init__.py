"""The pages for relativities, class groups, classes and the manual, by the section that each belongs in."""

from collections.abc import Sequence
from dataclasses import dataclass

from filing_gen.document import Page
from filing_gen.figures import Figure, Scope

from ..analysis import Analysis, Pricing
from .changes import class_change_pages, premises_groups_page, product_groups_page
from .differentials import base_loss_cost_page, differentials_page
from .indices import index_page
from .manual import manual_pages
from .memoranda import class_credibility_memorandum, class_memorandum, differentials_memorandum, relativity_memorandum
from .relativities import relativity_pages
from .selected import ClassResults, spread_selections, warn_of_idle_selections


@dataclass(frozen=True)
class ClassPages:
    """The pages on classes, by where each goes in the circular."""

    scope: Sequence[Page]
    methods: Sequence[Page]
    relativities: Sequence[Page]
    differentials: Sequence[Page]
    products: Sequence[Page]
    local: Sequence[Page]
    manual: Sequence[Page]


def class_pages(
    scope: Scope,
    analysis: Analysis,
    final: Pricing,
    filed: Pricing | None,
    combined: tuple[Figure, Figure],
    basic_limit: str,
) -> ClassPages:
    """`filed` is given for an amendment. `combined` is products/completed operations, indicated and selected."""
    warn_of_idle_selections(scope)
    results = ClassResults(analysis, final, filed, spread_selections(scope, analysis, final))
    return ClassPages(
        scope=[
            premises_groups_page(results),
            product_groups_page(scope, results, combined),
            class_memorandum(results),
            *class_change_pages(results),
        ],
        methods=[
            differentials_memorandum(results),
            relativity_memorandum(results),
            class_credibility_memorandum(results),
        ],
        relativities=relativity_pages(scope, results),
        differentials=[differentials_page(results), base_loss_cost_page(results)],
        products=[index_page(results, "products")],
        local=[index_page(results, "local")],
        manual=manual_pages(scope, results, basic_limit),
    )
