"""The state's changes: the four sublines, their two pairs and the whole line."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from filing_gen.amendment.revision import Coverage, Outcome, Revision, Terms, revise, to_be_averaged
from filing_gen.figures import CHANGE, DOLLARS, Figure, Scope, total, weighted_average

from .class_ranges import class_caps, finer_changes
from .classes.analysis import Analysis, Pricing, price
from .review import SublineReview
from .sublines import LOCAL, MC, OLT, PREMISES, PRODUCTS, SUBLINES, Subline
from .tables import LiabilityFiling


@dataclass(frozen=True)
class Combination:
    """Sublines whose changes are also shown together."""

    key: str
    name: str
    sublines: Sequence[Subline]


PREMISES_OPERATIONS = Combination("premises", "Premises/Operations", PREMISES)
PRODUCTS_COMPLETED = Combination("products_completed", "Products/Completed Operations", (PRODUCTS, LOCAL))
OVERALL = Combination("statewide", "General liability overall", SUBLINES)
COMBINATIONS = (PREMISES_OPERATIONS, PRODUCTS_COMPLETED, OVERALL)
SUMMARY_ORDER = (MC, OLT, PREMISES_OPERATIONS, PRODUCTS, LOCAL, PRODUCTS_COMPLETED, OVERALL)


@dataclass(frozen=True)
class PricedSublines:
    """The class loss costs, and the change that they give by the key of each subline and combination."""

    pricing: Pricing
    by_key: Mapping[str, Figure]


@dataclass(frozen=True)
class Statewide:
    """The state's weights and changes, by the key of each subline and combination.

    `with_multiline` is for the sublines that use state experience.
    """

    weights: Mapping[str, Figure]
    with_multiline: Mapping[str, Figure]
    indicated: Mapping[str, Figure]
    selected: Mapping[str, Figure]
    revision: Revision[PricedSublines]


def statewide_changes(
    filing: LiabilityFiling, scope: Scope, reviews: Mapping[Subline, SublineReview], analysis: Analysis
) -> Statewide:
    """Price the classes at each subline's selected change, and weight the results together."""
    weights = {subline.key: analysis[subline.key].weight for subline in SUBLINES}
    for c in COMBINATIONS:
        amount = total(weights[subline.key] for subline in c.sublines)
        weights[c.key] = scope(c.key, c.name).put("weight", amount, "aggregate loss costs", DOLLARS)

    def combined(changes: Mapping[str, Figure], of: Combination) -> Figure:
        return weighted_average([changes[s.key] for s in of.sublines], [weights[s.key] for s in of.sublines])

    def with_totals(
        at: Scope, changes: Mapping[str, Figure], key: str, label: str, totals: Sequence[Combination] = COMBINATIONS
    ) -> dict[str, Figure]:
        return {
            **changes,
            **{c.key: at(c.key, c.name).rounded(key, combined(changes, c), label, CHANGE) for c in totals},
        }

    def apply(at: Scope, changes: Mapping[str, Figure], terms: Terms) -> Outcome[PricedSublines]:
        pricing = price(at, analysis, changes, terms)
        printed = {subline.key: pricing[subline.key].change for subline in SUBLINES}
        achieved = {subline.key: pricing[subline.key].achieved for subline in SUBLINES}
        by_key = with_totals(at, to_be_averaged(terms, printed, achieved), "change", "loss cost level change") | printed
        return Outcome(
            statewide_change=by_key[OVERALL.key],
            achieved_change=combined(achieved, OVERALL),
            coverage_changes=printed,
            detail=PricedSublines(pricing, by_key),
            achieved_by_coverage=achieved,
            finer_changes=partial(finer_changes, at, pricing),
            own_limits=partial(class_caps, at, analysis, pricing),
        )

    indicated = {subline.key: analysis[subline.key].indicated for subline in SUBLINES}
    selected = {
        s.key: scope(s.key, s.name).rounded("selected", indicated[s.key], "selected monoline change", CHANGE)
        for s in SUBLINES
    }
    coverages = [
        Coverage(s.key, s.name, weights[s.key], indicated[s.key], selected[s.key], reviews[s].indication.credibility)
        for s in SUBLINES
    ]
    all_policies = {subline.key: reviews[subline].indication.change for subline in PREMISES}
    return Statewide(
        weights,
        with_totals(scope, all_policies, "with_multiline", "monoline and multiline indication", [PREMISES_OPERATIONS]),
        with_totals(scope, indicated, "indicated", "indicated monoline change"),
        selected,
        revise(filing, scope, coverages, apply),
    )
