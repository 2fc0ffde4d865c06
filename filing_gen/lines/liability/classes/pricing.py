"""From a subline's selected change to its class loss costs: built back, rounded, capped and limited."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from filing_gen.amendment.limits import limit_figures, tightest
from filing_gen.figures import (
    CHANGE,
    FACTOR,
    CalculationError,
    Figure,
    Scope,
    absolute,
    at_least,
    constant,
    round_decimal,
    solved,
)
from filing_gen.inputs import Limit, Limits
from filing_gen.methods.build_back import NO_BUILD_BACK, STEP, build_back_factor, first_to_pass
from filing_gen.steps.figure_sets import Each
from filing_gen.steps.rating_variables import grouped

from .blocks import ClassBlock, RatedClass, Territories, TerritoryBlocks
from .cells import GROUP, TERRITORY, average_or_even
from .reading import ENTIRE_STATE, class_scope
from .rounding import LOSS_COST, bounds, change_in, round_loss_cost

NO_LIMITS = Limits.model_construct()
# Half of the last place that a change is printed to.
_PRINTED = Decimal("0.0005")
_WORTH_A_QUERY = Decimal("0.001")
_WIDEST_LIMIT = Decimal(4)


@dataclass(frozen=True)
class PricedClass:
    """A class's proposed loss cost and its change. `rounded` is the loss cost before any cap."""

    rated: RatedClass
    factor: Figure | None
    rounded: Figure
    loss_cost: Figure
    change: Figure

    @property
    def mark(self) -> str:
        """L or U where a lower or upper cap applied; otherwise N or E for a class with no caps or its own."""
        moved = (self.loss_cost.calculated or self.loss_cost).value - self.rounded.value
        if moved > 0:
            return "L"
        return "U" if moved < 0 else self.rated.exception


@dataclass(frozen=True)
class PricedBlock:
    """A block's classes after build-back, rounding and caps, and their average change."""

    block: ClassBlock
    base: Figure | None
    classes: Sequence[PricedClass]
    change: Figure


@dataclass(frozen=True)
class PricedTerritory:
    """A territory's priced blocks, and their average change."""

    level: Figure
    blocks: Sequence[PricedBlock]
    change: Figure


@dataclass(frozen=True)
class PricedSubline:
    """A subline's class loss costs in every territory.

    `achieved` is the change that they give, and `change` the same as it is printed.
    """

    selected: Figure
    build_back: Figure
    level: Figure
    territories: Mapping[str, PricedTerritory]
    groups: Mapping[str, Figure]
    achieved: Figure
    change: Figure

    def classes(self, territory: str = ENTIRE_STATE) -> dict[str, PricedClass]:
        blocks = self.territories[territory].blocks if territory in self.territories else ()
        return {priced.rated.code: priced for block in blocks for priced in block.classes}


def territory_scope(scope: Scope, territory: str) -> Scope:
    """Where a territory's figures are named."""
    return scope if territory == ENTIRE_STATE else TERRITORY.scope(scope, territory)


def price_subline(
    scope: Scope, territories: Territories, selected: Figure, limits: Limits = NO_LIMITS, adopts: Figure | None = None
) -> PricedSubline:
    """A subline's class loss costs at its selected change.

    `adopts` is the change that the relativities give by themselves, where they are loss costs already. The build-back
    makes up for the filing's own caps. An amendment's limits come after it, and restate the change.
    """
    target = 1 + selected if adopts is None else (1 + selected) / (1 + adopts)

    @cache
    def achieved(factor: Decimal) -> Decimal:
        level = (target * factor).round(FACTOR.decimals)
        trial = scope.scratch()
        changes = [_price_territory(trial, key, own, level, None).change for key, own in territories.items()]
        return _overall(territories, changes).value

    as_adopted = adopts is not None and adopts.value == selected.value
    factor = NO_BUILD_BACK if as_adopted else build_back_factor(achieved, selected.value)
    method = "The factor at which the capped and rounded loss costs come closest to the selected change."
    sources = [target, *(figure for territory in territories.values() for figure in _priced_from(territory))]
    build_back = scope.put("build_back", solved(factor, sources, method), "build-back", FACTOR)
    level = scope.rounded("level", target * build_back, "loss cost level used", FACTOR)
    priced = {key: _price_within_limits(scope, key, own, level, limits) for key, own in territories.items()}
    overall = _overall(territories, [territory.change for territory in priced.values()])
    overall = scope.put("achieved", overall, "change that the loss costs give", CHANGE)
    change = scope.rounded("capped_change", overall, "change after capping", CHANGE)
    if not (limits.territory or limits.classes or limits.combined):
        _judge_build_back(scope, selected, overall)
    return PricedSubline(
        selected=selected,
        build_back=build_back,
        level=level,
        territories=priced,
        groups=_group_changes(scope, priced),
        achieved=overall,
        change=change,
    )


def _priced_from(territory: TerritoryBlocks) -> list[Figure]:
    """Everything but the level that a territory's change is calculated from."""
    parts: list[object] = [territory.weight]
    for block in territory.blocks:
        parts += vars(block).values()
        for rated in block.classes:
            parts += (rated.current, rated.relativity, rated.weight, rated.bounds.lowest, rated.bounds.highest)
    return [part for part in parts if isinstance(part, Figure)]


def _judge_build_back(scope: Scope, selected: Figure, achieved: Figure) -> None:
    gap = absolute(achieved - selected)
    if gap.value > _WORTH_A_QUERY:
        scope.warn(
            f"{scope.title}: the closest that the class caps and rounding come to {selected} is {achieved}.",
            code="change-not-reached",
            values=[selected, achieved],
        )
    allowed = max(_PRINTED, round_decimal(gap.value, 6) + Decimal("0.000001"))
    scope.check("the build-back factor gives the selected change", at_least(allowed, gap))


def _overall(territories: Territories, changes: Sequence[Figure]) -> Figure:
    return average_or_even(changes, [territory.weight for territory in territories.values()])


def _group_changes(scope: Scope, territories: Mapping[str, PricedTerritory]) -> dict[str, Figure]:
    if ENTIRE_STATE in territories:
        return {priced.block.group: priced.change for priced in territories[ENTIRE_STATE].blocks}
    parts = grouped((priced.block.group, priced) for own in territories.values() for priced in own.blocks)
    means = {
        group: average_or_even([priced.change for priced in own], [priced.block.weight for priced in own])
        for group, own in sorted(parts.items())
    }
    return Each(scope, GROUP.scope).put("capped_change", means, "change after capping", CHANGE)


def _price_within_limits(
    scope: Scope, key: str, territory: TerritoryBlocks, level: Figure, limits: Limits
) -> PricedTerritory:
    """A territory's loss costs.

    If its change is beyond an amendment's limit, it takes the nearest level that brings it within.
    """
    # Each territory has loss costs of its own, so a class's change in one is already the combined change.
    on_classes = tightest(limits.classes, limits.combined)
    if limit := limits.territory:

        def change(trial: Decimal) -> Decimal:
            return _price_territory(scope.scratch(), key, territory, constant(trial), on_classes).change.value

        at = territory_scope(scope, key)
        limited = _within(at, cache(change), level.value, limit)
        if limited != level.value:
            rests_on = [level, *limit_figures(limit, on_classes), *_priced_from(territory)]
            method = "The nearest level at which the territory's change is within the amendment's limit."
            level = at.put("limited_level", solved(limited, rests_on, method), "level within the limit", FACTOR)
    return _price_territory(scope, key, territory, level, on_classes)


def _within(scope: Scope, change: Callable[[Decimal], Decimal], factor: Decimal, limit: Limit) -> Decimal:
    """The step nearest to `factor` whose change is within the limit."""
    cap = limit.cap.value if limit.cap else Decimal("Infinity")
    floor = limit.floor.value if limit.floor else Decimal("-Infinity")
    now = change(factor)
    found: Decimal | None = factor
    if now < floor:
        guess = factor * (1 + floor) / (1 + now)
        found = first_to_pass(lambda trial: change(trial) >= floor, factor, factor * _WIDEST_LIMIT, guess)
    # Where no step falls between the floor and the cap, the cap is the one that must hold.
    if found is not None and change(found) > cap:
        guess = found * (1 + cap) / (1 + change(found))
        found = first_to_pass(lambda trial: change(trial) <= cap, found, STEP, guess)
    if found is None:
        bound = limit.cap or limit.floor
        raise CalculationError(
            f"{scope.title}: the class caps leave no change that is within the amendment's limit.",
            code="limit-cannot-be-met",
            about=bound.source if bound else None,
        )
    return found


def _price_territory(
    scope: Scope, key: str, territory: TerritoryBlocks, level: Figure, limit: Limit | None
) -> PricedTerritory:
    at = territory_scope(scope, key)
    blocks = [_price_block(at, block, level, limit) for block in territory.blocks]
    change = average_or_even([priced.change for priced in blocks], [block.weight for block in territory.blocks])
    if key != ENTIRE_STATE:
        change = at.put("capped_change", change, "change after capping", CHANGE)
    return PricedTerritory(level, blocks, change)


def _price_block(scope: Scope, block: ClassBlock, level: Figure, limit: Limit | None) -> PricedBlock:
    at = GROUP.scope(scope, block.group)
    places = [class_scope(scope, rated.code) for rated in block.classes]
    indication = block.indicate(at, places, level)
    classes = []
    for position, (place, rated) in enumerate(zip(places, block.classes, strict=True)):
        rounded = round_loss_cost(indication.loss_costs[position])
        held = rated.bounds.hold(rounded)
        if limit:
            held = bounds(place("limit", "amendment"), rated.current, limit.floor, limit.cap).hold(held)
        loss_cost = place.put("loss_cost", held, "proposed loss cost", LOSS_COST)
        change = place.put("change", change_in(loss_cost, rated.current), "change", CHANGE)
        factor = indication.factors[position] if indication.factors else None
        classes.append(PricedClass(rated, factor, rounded, loss_cost, change))
    change = block.average_change([priced.change for priced in classes])
    return PricedBlock(block, indication.base, classes, at.put("capped_change", change, "change after capping", CHANGE))
