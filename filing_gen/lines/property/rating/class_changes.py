"""Monoline changes by class and territory, for Basic Group I and Special Causes of Loss."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal

from filing_gen.amendment.limits import held, limited, room_under, tightest
from filing_gen.figures import CHANGE, DOLLARS, FACTOR, Figure, Format, Scope, constant, total, weighted_average
from filing_gen.inputs import Limit, Limits
from filing_gen.steps.figure_sets import Each
from filing_gen.steps.rating_variables import POLICY, grouped

from ..definitions import Plan, Policies
from ..relativities.cells import CellKey, CoverageCells
from ..relativities.simultaneous import SimultaneousRelativities
from ..terms import FINE_FACTOR
from .limits import Room, room_left

BUILD_BACK_PASSES = 6

ByPlace = Mapping[tuple[str, str], Figure]


@dataclass(frozen=True)
class ClassChanges:
    """A coverage's monoline changes by class, as filed, at a territory relativity of 1.

    `weights` are keyed by territory and class.
    """

    plan: Plan
    cells: CoverageCells
    limit: Limit
    weights: ByPlace
    territories: Mapping[str, Figure]
    indicated: Mapping[str, Figure]
    capped: Mapping[str, Figure]
    indicated_total: Figure
    capped_total: Figure

    def mean_in(self, territory: str, changes: Mapping[str, Figure]) -> Figure | None:
        """The average of changes by class, over the classes that have loss costs in the territory."""
        own = {code: weight for (t, code), weight in self.weights.items() if t == territory and weight.value}
        return weighted_average((changes[code] for code in own), own.values()) if own else None


@dataclass(frozen=True)
class Levels:
    """What the manual is priced from: the base territory's `changes` by class, and the revised `multipliers`.

    `exact` are the changes before rounding. A rounded loss cost must stay within `room` and `limit`.
    """

    changes: Mapping[str, Figure]
    exact: Mapping[str, Figure]
    multipliers: Mapping[str, Figure]
    multiplier_changes: Mapping[str, Figure]
    room: Room
    limit: Limit | None


@dataclass(frozen=True)
class AppliedChanges:
    """The changes that are printed. `base` are those of the base territory, whose loss costs the manual gives."""

    base: Mapping[str, Figure]
    by_place: ByPlace
    by_territory: Mapping[str, Figure | None]
    levels: Levels
    by_package: Mapping[str, Figure]
    total: Figure


def statewide_mean(weights: ByPlace, change: Callable[[str, str], Figure]) -> Figure:
    """The weighted average of `change`, over each territory and class that has loss costs."""
    own = {place: weight for place, weight in weights.items() if weight.value}
    return weighted_average((change(*place) for place in own), own.values())


def _overall(weights: ByPlace, territories: Mapping[str, Figure], changes: Mapping[str, Figure]) -> Figure:
    """The statewide average of changes by class, with the territory relativities on top."""
    if len(territories) == 1:
        return statewide_mean(weights, lambda _, code: changes[code])
    return statewide_mean(weights, lambda territory, code: (1 + changes[code]) * territories[territory] - 1)


def indicate_classes(
    scope: Scope, cells: CoverageCells, *, relativities: SimultaneousRelativities, level: Figure, limit: Limit
) -> ClassChanges:
    """Each class's indicated and capped change.

    `level` is 1 + the monoline change. A class without experience follows the one that it is reviewed with, if any.
    """
    plan, indicated, capped = cells.plan, {}, {}
    for code in plan.names:
        at = plan.scope(scope, code)
        own = relativities.classes.get(code) or relativities.classes.get(plan.reviewed_with.get(code, ""))
        indicated[code] = at.put("indicated", (level * own.balanced if own else level) - 1, "indicated change", CHANGE)
        capped[code] = at.put("capped", limited(indicated[code], limit), "capped change", CHANGE)
    by_territory = relativities.territories
    territories = {t: by_territory[t].balanced if t in by_territory else constant(1) for t in plan.territories}
    weights = _weights(scope, plan, cells)

    totals = (
        scope.rounded("indicated", _overall(weights, territories, indicated), "indicated monoline change", CHANGE),
        scope.rounded("capped", _overall(weights, territories, capped), "capped change", CHANGE),
    )
    return ClassChanges(plan, cells, limit, weights, territories, indicated, capped, *totals)


def _weights(scope: Scope, plan: Plan, cells: CoverageCells) -> ByPlace:
    if not plan.has_territories:
        return {(plan.base_territory, code): amounts["latest"] for code, amounts in cells.by_class.items()}
    parts = grouped(((place.territory, place.code), cell["latest"]) for place, cell in cells.cells.items())
    return {
        (t, code): plan.scope(plan.territory_scope(scope, t), code).put("weight", total(own), "loss costs", DOLLARS)
        for (t, code), own in parts.items()
    }


def set_levels(scope: Scope, filed: ClassChanges, change: Figure, limits: Limits) -> Levels:
    """Move every class in proportion until they average `change`, then hold territories and classes to their limits."""
    plan, base = filed.plan, filed.plan.base_territory
    # The class limit holds statewide, and again below for the base territory, whose loss costs the manual prints.
    scaled = {code: limited(own, limits.classes) for code, own in _scaled(scope, filed, change).items()}
    levels = _territory_levels(scope, filed, scaled, change, limits.territory)

    changes, exact = {}, {}
    for code, own in scaled.items():
        at = plan.scope(scope, code)
        moved = own if levels[base].is_constant else limited((1 + own) * levels[base] - 1, limits.classes)
        moved = limited(moved, limits.combined)
        unrounded = at.put("unrounded", moved, "change before rounding", Format(3, percent=True))
        changes[code] = at.rounded("change", unrounded, "change", CHANGE)
        exact[code] = changes[code] if changes[code].calculated else unrounded
    multipliers, moves, means = {}, {}, []
    for territory, known in plan.territories.items():
        at, revised = plan.territory_scope(scope, territory), known.multiplier
        unmoved = filed.mean_in(territory, changes) if limits.territory else None
        if territory != base:
            free = (known.multiplier * levels[territory] / levels[base]).round(FACTOR.places)
            revised = room_left(at, [unmoved], limits.territory).hold(free, known.multiplier, 0)
            revised = held(revised, known.multiplier, room_under(limits.combined, changes.values()), FACTOR.places)
        multipliers[territory] = at.rounded("multiplier", revised, "revised multiplier", FACTOR)
        move = multipliers[territory] / known.multiplier - 1
        moves[territory] = at.put("multiplier_change", move, "change in the multiplier", CHANGE)
        means.append((1 + unmoved) * (1 + moves[territory]) - 1 if unmoved else None)
    limit = tightest(limits.classes, _named(scope, room_under(limits.combined, moves.values())))
    return Levels(changes, exact, multipliers, moves, room_left(scope, means, limits.territory), limit)


def _named(scope: Scope, limit: Limit | None) -> Limit | None:
    """The limit with its cap and floor named, since every loss cost refers to them."""
    if limit is None:
        return None
    cap, floor = (
        scope.put(f"combined_{key}", bound, f"{key} that the multipliers leave for a class", CHANGE) if bound else None
        for key, bound in (("cap", limit.cap), ("floor", limit.floor))
    )
    return Limit.model_construct(cap=cap, floor=floor)


def state_changes(
    scope: Scope, filed: ClassChanges, levels: Levels, policies: Policies, achieved: Mapping[str, Figure] | None
) -> AppliedChanges:
    """The changes to print: the ones applied, or if they are given, the ones `achieved` by each class's loss costs."""
    plan, base, changes, exact = filed.plan, filed.plan.base_territory, levels.changes, levels.exact
    if achieved:
        changes = exact = Each(scope, plan.scope).put("achieved", achieved, "change that the loss costs give", CHANGE)
    by_place, by_territory = {(base, code): own for code, own in changes.items()}, {}
    for territory in plan.territories:
        at = plan.territory_scope(scope, territory)
        if territory != base:
            for code, change in changes.items():
                both = (1 + change) * (1 + levels.multiplier_changes[territory]) - 1
                by_place[territory, code] = plan.scope(at, code).put("change", both, "change", CHANGE)
        mean_change = filed.mean_in(territory, {code: by_place[territory, code] for code in changes})
        by_territory[territory] = at.put("change", mean_change, "change", CHANGE) if mean_change else None
    overall = statewide_mean(filed.weights, lambda *place: by_place[place])
    unrounded = {**by_place, **{(base, code): own for code, own in exact.items()}}
    return AppliedChanges(
        base=changes,
        by_place=by_place,
        by_territory=by_territory,
        levels=levels,
        by_package=_package_effect(scope, filed.cells, unrounded, policies),
        total=scope.rounded("change", overall, "monoline change", CHANGE),
    )


def _scaled(scope: Scope, filed: ClassChanges, change: Figure) -> dict[str, Figure]:
    """The class changes, scaled until they average `change`.

    What the filing's own caps take from some classes is built back on the others, in a few passes that stay live.
    """

    def at_scale(scale: Figure, key: str) -> tuple[dict[str, Figure], Figure]:
        moved = {code: limited((1 + own) * scale - 1, filed.limit) for code, own in filed.capped.items()}
        changes = Each(scope, filed.plan.scope).put(key, moved, "scaled", CHANGE)
        return changes, level(changes)

    def level(changes: Mapping[str, Figure]) -> Figure:
        return 1 + _overall(filed.weights, filed.territories, changes)

    scale = scope.put("scale.1", (1 + change) / (1 + filed.capped_total), "factor to reach the change", FINE_FACTOR)
    wanted = scope.put("scale.wanted", level(filed.capped) * scale, "level to be reached", FINE_FACTOR)
    changes, reached = at_scale(scale, "scaled.1")
    passes = BUILD_BACK_PASSES if filed.limit.cap or filed.limit.floor else 1
    for count in range(2, passes + 1):
        scale = scope.put(f"scale.{count}", scale * wanted / reached, f"factor at pass {count}", FINE_FACTOR)
        changes, reached = at_scale(scale, f"scaled.{count}")
    if abs(reached.value - wanted.value) > Decimal("0.0005"):
        scope.warn(
            f"{scope.title}: the limit on each {filed.plan.noun.lower()} keeps the change from reaching {change}.",
            code="change-not-reached",
            values=[change, reached],
        )
    return changes


def _territory_levels(
    scope: Scope, filed: ClassChanges, changes: Mapping[str, Figure], overall: Figure, limit: Limit | None
) -> dict[str, Figure]:
    """The territory relativities, moved as far as it takes to bring each territory's average within the limit."""
    levels = dict(filed.territories)
    if limit is None:
        return levels
    for territory in levels:
        mean = filed.mean_in(territory, changes) or overall
        at = filed.plan.territory_scope(scope, territory)
        before = at.put("unlimited", (1 + mean) * levels[territory] - 1, "change before the limit", CHANGE)
        level = levels[territory] * (1 + limited(before, limit)) / (1 + before)
        levels[territory] = at.put("limited_relativity", level, "relativity within the limit", FACTOR)
    return levels


def _package_effect(scope: Scope, cells: CoverageCells, changes: ByPlace, policies: Policies) -> dict[str, Figure]:
    """The effect on each package: the unrounded monoline changes, weighted by the package's own loss costs."""
    effects = {}
    for policy in policies.packages:
        own: dict[CellKey, Figure] = {place: c["latest"] for place, c in cells.cells.items() if place.policy == policy}
        if any(weight.value for weight in own.values()):
            mean = weighted_average((changes[place.territory, place.code] for place in own), own.values())
            effects[policy] = POLICY.scope(scope, policy).rounded("effect", mean, "effect of the revision", CHANGE)
    return effects
