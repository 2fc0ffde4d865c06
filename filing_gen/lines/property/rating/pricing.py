"""From a change for each coverage to the manual's loss costs and the statewide change."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.figures import CHANGE, COUNT, Figure, Scope, sum_product, total
from filing_gen.filing.revision import Outcome
from filing_gen.inputs import Limits

from ..review import Review, manual_scope
from ..terms import COVERAGES, GROUP_1, GROUP_2, SPECIAL, coverage_scope
from .class_changes import AppliedChanges, ClassChanges, apply_changes
from .loss_costs import ClassEntry, LossCost, revise_loss_cost
from .wind_changes import AppliedWind, apply_wind


@dataclass(frozen=True)
class Pricing:
    classes: Mapping[str, AppliedChanges]
    wind: AppliedWind
    class_loss_costs: Mapping[ClassEntry, LossCost]
    category_loss_costs: Mapping[str, LossCost]
    weight: Figure


def price(review: Review, scope: Scope, changes: Mapping[str, Figure], limits: Limits) -> Outcome[Pricing]:
    at = {key: coverage_scope(scope, key) for key in COVERAGES}
    manual = {key: manual_scope(scope, key) for key in COVERAGES}
    applied = {
        key: apply_changes(at[key], own, changes[key], limits, review.policies) for key, own in review.classes.items()
    }
    wind = apply_wind(at[GROUP_2], manual[GROUP_2], review.wind, changes[GROUP_2], limits)

    by_class, by_group = {}, defaultdict(list)
    for entry, current in review.class_loss_costs.items():
        group = review.occupancies[entry.code].group
        by_class[entry] = revise_loss_cost(
            entry.scope(manual[GROUP_1]), current, applied[GROUP_1].base[group], applied[GROUP_1].room, limits.classes
        )
        by_group[group].append(by_class[entry])
    by_category = {
        code: revise_loss_cost(
            review.plan(SPECIAL).scope(manual[SPECIAL], code),
            current,
            applied[SPECIAL].base[code],
            applied[SPECIAL].room,
            limits.classes,
        )
        for code, current in review.category_loss_costs.items()
    }

    results = {GROUP_1: applied[GROUP_1].total, GROUP_2: wind.total, SPECIAL: applied[SPECIAL].total}
    achieved = [
        _achieved(review.classes[GROUP_1], applied[GROUP_1], by_group),
        wind.achieved,
        _achieved(review.classes[SPECIAL], applied[SPECIAL], {code: [cost] for code, cost in by_category.items()}),
    ]
    weights = [coverage.weight for coverage in review.coverages.values()]
    weight = scope.put("statewide.weight", total(weights), "statewide aggregate loss costs", COUNT)
    statewide = scope.rounded(
        "statewide.change", sum_product(results.values(), weights) / weight, "statewide change", CHANGE
    )
    detail = Pricing(applied, wind, by_class, by_category, weight)
    return Outcome(
        statewide, sum_product(achieved, weights) / weight, results, detail, dict(zip(results, achieved, strict=True))
    )


def _achieved(filed: ClassChanges, applied: AppliedChanges, loss_costs: Mapping[str, list[LossCost]]) -> Figure:
    """What the rounded loss costs give. Exposures by class are not known, so a group's loss costs are summed."""
    factors = {code: 1 + change for code, change in applied.base.items()}
    for code, own in loss_costs.items():
        factors[code] = total(cost.revised for cost in own) / total(cost.current for cost in own)
    mean = filed.mean(lambda territory, code: factors[code] * (1 + applied.multiplier_changes[territory]) - 1)
    assert mean is not None
    return mean
