"""The state's changes: the four sublines, their two pairs and the whole line."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from filing_gen.figures import CHANGE, DOLLARS, Figure, Scope, total, weighted_average
from filing_gen.filing.revision import Coverage, Outcome, Revision, revise
from filing_gen.inputs import Limits

from .classes import Analysis, Pricing, price
from .review import Review
from .sublines import LOCAL, MC, OLT, PREMISES, PRODUCTS, SUBLINES, Subline
from .tables import LiabilityFiling


@dataclass(frozen=True)
class Combination:
    key: str
    name: str
    sublines: Sequence[Subline]


PREMISES_OPERATIONS = Combination("premises", "Premises/Operations", PREMISES)
PRODUCTS_COMPLETED = Combination("products_completed", "Products/Completed Operations", (PRODUCTS, LOCAL))
OVERALL = Combination("statewide", "General liability overall", SUBLINES)
COMBINATIONS = (PREMISES_OPERATIONS, PRODUCTS_COMPLETED, OVERALL)
SUMMARY_ORDER = (MC, OLT, PREMISES_OPERATIONS, PRODUCTS, LOCAL, PRODUCTS_COMPLETED, OVERALL)


@dataclass(frozen=True)
class Changes:
    """The class loss costs, and the change that they give by the key of each subline and combination."""

    pricing: Pricing
    by_key: Mapping[str, Figure]


@dataclass(frozen=True)
class Statewide:
    """By the key of each subline and combination. `with_multiline` is for the sublines that use state experience."""

    weights: Mapping[str, Figure]
    with_multiline: Mapping[str, Figure]
    indicated: Mapping[str, Figure]
    selected: Mapping[str, Figure]
    revision: Revision[Changes]


def statewide_changes(
    filing: LiabilityFiling, scope: Scope, reviews: Mapping[Subline, Review], analysis: Analysis
) -> Statewide:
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

    def apply(at: Scope, changes: Mapping[str, Figure], limits: Limits) -> Outcome[Changes]:
        pricing = price(at, analysis, changes, limits)
        printed = {subline.key: pricing[subline.key].change for subline in SUBLINES}
        achieved = {subline.key: pricing[subline.key].achieved for subline in SUBLINES}
        by_key = with_totals(at, printed, "change", "loss cost level change")
        return Outcome(by_key[OVERALL.key], combined(achieved, OVERALL), printed, Changes(pricing, by_key), achieved)

    indicated = {subline.key: analysis[subline.key].indicated for subline in SUBLINES}
    selected = {
        s.key: scope(s.key, s.name).rounded("selected", indicated[s.key], "selected monoline change", CHANGE)
        for s in SUBLINES
    }
    coverages = [Coverage(s.key, s.name, weights[s.key], indicated[s.key], selected[s.key]) for s in SUBLINES]
    all_policies = {subline.key: reviews[subline].indication.change for subline in PREMISES}
    return Statewide(
        weights,
        with_totals(scope, all_policies, "with_multiline", "monoline and multiline indication", [PREMISES_OPERATIONS]),
        with_totals(scope, indicated, "indicated", "indicated monoline change"),
        selected,
        revise(filing, scope, coverages, apply),
    )
