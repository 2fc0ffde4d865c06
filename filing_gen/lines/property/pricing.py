"""From a change for each coverage to the manual's loss costs and the statewide change."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

from filing_gen.amendment.limits import combined_changes, limit_figures
from filing_gen.amendment.revision import FinerChanges, Outcome, OwnLimit, Terms
from filing_gen.figures import CHANGE, DOLLARS, Figure, Scope, total
from filing_gen.figures.names import in_sentence
from filing_gen.filing.statewide import statewide_outcome
from filing_gen.inputs import Limit

from .rating.class_changes import AppliedChanges, ClassChanges, Levels, set_levels, state_changes, statewide_mean
from .rating.loss_costs import ClassEntry, LossCost, revise_loss_cost
from .rating.wind_changes import AppliedWind, apply_wind
from .review import PropertyReview, manual_scope
from .terms import COVERAGES, GROUP_1, GROUP_2, SPECIAL, coverage_scope


@dataclass(frozen=True)
class Pricing:
    """The revised manual and its changes. `classes` is by coverage, and `weight` is the state's aggregate.

    `achieved_by_class` has the change that each class's rounded loss costs give, by coverage.
    """

    classes: Mapping[str, AppliedChanges]
    wind: AppliedWind
    class_loss_costs: Mapping[ClassEntry, LossCost]
    category_loss_costs: Mapping[str, LossCost]
    weight: Figure
    achieved_by_class: Mapping[str, Mapping[str, Figure]]


def price(review: PropertyReview, scope: Scope, changes: Mapping[str, Figure], terms: Terms) -> Outcome[Pricing]:
    """The manual's loss costs at each coverage's change, and the changes that they come to."""
    at = {key: coverage_scope(scope, key) for key in COVERAGES}
    manual = {key: manual_scope(scope, key) for key in COVERAGES}
    levels = {key: set_levels(at[key], own, changes[key], terms) for key, own in review.classes.items()}
    wind = apply_wind(at[GROUP_2], manual[GROUP_2], review.wind, changes[GROUP_2], terms)
    by_code: dict[str, dict[str, list[LossCost]]] = {key: defaultdict(list) for key in levels}

    def revised(key: str, code: str, place: Scope, current: Figure) -> LossCost:
        cost = revise_loss_cost(place, current, levels[key].changes[code], levels[key].room, levels[key].limit)
        by_code[key][code].append(cost)
        return cost

    by_class = {
        entry: revised(GROUP_1, review.occupancies[entry.code].group, entry.scope(manual[GROUP_1]), current)
        for entry, current in review.class_loss_costs.items()
    }
    by_category = {
        code: revised(SPECIAL, code, review.plan(SPECIAL).scope(manual[SPECIAL], code), current)
        for code, current in review.category_loss_costs.items()
    }
    given = {key: _achieved_by_class(own, by_code[key]) for key, own in levels.items()}
    applied, achieved = {}, {GROUP_2: wind.achieved}
    for key, filed in review.classes.items():
        own = given[key]
        applied[key] = state_changes(at[key], filed, levels[key], review.policies, own if terms.restate else None)
        achieved[key] = _achieved(filed, levels[key].multiplier_changes, own)

    results = {GROUP_1: applied[GROUP_1].total, GROUP_2: wind.total, SPECIAL: applied[SPECIAL].total}
    coverages = list(review.coverages.values())
    weight = scope.put(
        "statewide.weight", total(c.weight for c in coverages), "statewide aggregate loss costs", DOLLARS
    )
    pricing = Pricing(applied, wind, by_class, by_category, weight, given)
    finer = partial(_finer_changes, review, pricing)
    stated = statewide_outcome(scope, coverages, terms, printed=results, achieved=achieved, detail=pricing, finer=finer)
    return replace(stated, own_limits=partial(_own_limits, review, pricing))


def _achieved_by_class(levels: Levels, loss_costs: Mapping[str, list[LossCost]]) -> dict[str, Figure]:
    """The change that each class's rounded loss costs give.

    Exposures by class are not known, so a group's loss costs are summed.
    """
    summed = {
        code: total(cost.revised for cost in own) / total(cost.current for cost in own) - 1
        for code, own in loss_costs.items()
    }
    return {**levels.changes, **summed}


def _achieved(filed: ClassChanges, moves: Mapping[str, Figure], by_class: Mapping[str, Figure]) -> Figure:
    return statewide_mean(filed.weights, lambda territory, code: (1 + by_class[code]) * (1 + moves[territory]) - 1)


def _loss_cost_changes(review: PropertyReview, pricing: Pricing, key: str) -> dict[str, Figure]:
    """The change in each of a coverage's loss costs, before any territory multiplier."""
    if key == GROUP_1:
        costs = {
            f"class {entry.code}, {entry.part.lower()}, {entry.construction.lower()}": cost
            for entry, cost in pricing.class_loss_costs.items()
        }
    elif key == GROUP_2:
        costs = {str(risk): cost for risk, cost in pricing.wind.loss_costs.items()}
    else:
        costs = {review.plan(SPECIAL).names[code]: cost for code, cost in pricing.category_loss_costs.items()}
    return {f"{COVERAGES[key]}, {name}": cost.revised / cost.current - 1 for name, cost in costs.items()}


def _with_multipliers(
    review: PropertyReview, pricing: Pricing, key: str, changes: Mapping[str, Figure]
) -> Mapping[str, Figure]:
    """The changes, or where the coverage has territory multipliers, their extremes with those."""
    if key == GROUP_2 or not (changes and review.plan(key).has_territories):
        return changes
    territories, moves = review.plan(key).territories, pricing.classes[key].levels.multiplier_changes
    return combined_changes(changes, {territories[code].name: move for code, move in moves.items()})


def _finer_changes(review: PropertyReview, pricing: Pricing) -> FinerChanges:
    territories = {f"{COVERAGES[GROUP_2]}, {name}": own for name, own in pricing.wind.achieved_by_territory.items()}
    for key, applied in pricing.classes.items():
        known = review.plan(key).territories
        territories |= {f"{COVERAGES[key]}, {known[t].name}": mean for t, mean in applied.by_territory.items() if mean}
    classes: dict[str, Figure] = {}
    combined: dict[str, Figure] = {}
    for key in COVERAGES:
        changes = _loss_cost_changes(review, pricing, key)
        classes |= changes
        combined |= _with_multipliers(review, pricing, key, changes)
    has_multipliers = any(filed.plan.has_territories for filed in review.classes.values())
    return FinerChanges(
        {"territory": territories, "class": classes, "combined": combined},
        class_basis="before the territory multiplier" if has_multipliers else "",
        territory_basis="on average over its classes",
    )


def _own_limits(review: PropertyReview, pricing: Pricing) -> list[OwnLimit]:
    """For each coverage that limits its classes, the changes that the final loss costs give each class, and singly.

    A class is measured to the places that its change is printed to. The limit comes before any territory relativity,
    and is not on a single loss cost, so those are measured against none.
    """
    limits = []
    for key, filed in review.classes.items():
        if filed.limit.cap or filed.limit.floor:
            plan, noun = filed.plan, f"{in_sentence(filed.plan.noun)} of {COVERAGES[key]}"
            if not plan.has_territories:
                places = max(CHANGE.showing_all_of(bound.value).decimals for bound in limit_figures(filed.limit))
                changes = {plan.names[code]: own.round(places) for code, own in pricing.achieved_by_class[key].items()}
                limits.append(OwnLimit(f"{key}.class_changes", noun, filed.limit, changes))
            in_manual = _with_multipliers(review, pricing, key, _loss_cost_changes(review, pricing, key))
            no_limit = Limit.model_construct()
            limits.append(OwnLimit(f"{key}.manual_changes", f"loss cost of {COVERAGES[key]}", no_limit, in_manual))
    return limits
