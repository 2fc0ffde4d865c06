"""From a change for each coverage to the manual's loss costs and the statewide change."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

from filing_gen.amendment.limits import combined_changes
from filing_gen.amendment.revision import FinerChanges, Outcome, Terms
from filing_gen.figures import DOLLARS, Figure, Scope, total
from filing_gen.filing.statewide import statewide_outcome

from .rating.class_changes import AppliedChanges, ClassChanges, Levels, set_levels, state_changes, statewide_mean
from .rating.loss_costs import ClassEntry, LossCost, revise_loss_cost
from .rating.wind_changes import AppliedWind, apply_wind
from .review import PropertyReview, manual_scope
from .terms import COVERAGES, GROUP_1, GROUP_2, SPECIAL, coverage_scope


@dataclass(frozen=True)
class Pricing:
    """The revised manual and its changes. `classes` is by coverage, and `weight` is the state's aggregate."""

    classes: Mapping[str, AppliedChanges]
    wind: AppliedWind
    class_loss_costs: Mapping[ClassEntry, LossCost]
    category_loss_costs: Mapping[str, LossCost]
    weight: Figure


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
    applied, achieved = {}, {GROUP_2: wind.achieved}
    for key, filed in review.classes.items():
        own = _achieved_by_class(levels[key], by_code[key])
        applied[key] = state_changes(at[key], filed, levels[key], review.policies, own if terms.restate else None)
        achieved[key] = _achieved(filed, levels[key].multiplier_changes, own)

    results = {GROUP_1: applied[GROUP_1].total, GROUP_2: wind.total, SPECIAL: applied[SPECIAL].total}
    coverages = list(review.coverages.values())
    weight = scope.put(
        "statewide.weight", total(c.weight for c in coverages), "statewide aggregate loss costs", DOLLARS
    )
    pricing = Pricing(applied, wind, by_class, by_category, weight)
    finer = partial(_finer_changes, review, pricing)
    return statewide_outcome(scope, coverages, terms, printed=results, achieved=achieved, detail=pricing, finer=finer)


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


def _finer_changes(review: PropertyReview, pricing: Pricing) -> FinerChanges:
    categories = review.plan(SPECIAL).names
    costs = {
        GROUP_1: {
            f"class {entry.code}, {entry.part.lower()}, {entry.construction.lower()}": cost
            for entry, cost in pricing.class_loss_costs.items()
        },
        GROUP_2: {str(risk): cost for risk, cost in pricing.wind.loss_costs.items()},
        SPECIAL: {categories[code]: cost for code, cost in pricing.category_loss_costs.items()},
    }
    classes: dict[str, Figure] = {}
    combined: dict[str, Figure] = {}
    territories = {f"{COVERAGES[GROUP_2]}, {name}": own for name, own in pricing.wind.achieved_by_territory.items()}
    for key, own in costs.items():
        changes = {f"{COVERAGES[key]}, {name}": cost.revised / cost.current - 1 for name, cost in own.items()}
        classes |= changes
        if key != GROUP_2:
            names, applied = {t: known.name for t, known in review.plan(key).territories.items()}, pricing.classes[key]
            territories |= {f"{COVERAGES[key]}, {names[t]}": mean for t, mean in applied.by_territory.items() if mean}
            if changes and len(names) > 1:
                moves = {names[t]: move for t, move in applied.levels.multiplier_changes.items()}
                changes = combined_changes(changes, moves)
        combined |= changes
    has_multipliers = any(filed.plan.has_territories for filed in review.classes.values())
    return FinerChanges(
        {"territory": territories, "class": classes, "combined": combined},
        class_basis="before the territory multiplier" if has_multipliers else "",
    )
