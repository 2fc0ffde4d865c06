"""Off-balance factors, base loss costs and the manual's loss costs."""

from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.figures import COUNT, DOLLARS, FACTOR, Figure, Scope

from .class_plan import ClassPlan, Factors, Zone
from .settings import Base

MANUAL_COLUMNS = ("liability", "medical_payments", "collision", "comprehensive")
ZoneLossCosts = Mapping[Zone, Mapping[Zone, Mapping[str, Figure]]]
"""By garaging zone, the other zone, and manual column."""


@dataclass(frozen=True)
class OffBalanceFactor:
    current_plan: Figure
    revised_plan: Figure
    factor: Figure


@dataclass(frozen=True)
class BaseLossCost:
    current: Figure
    change_factor: Figure
    off_balance: Figure | None
    revised: Figure


def off_balance(scope: Scope, base: Base, aggregate: Figure) -> OffBalanceFactor | None:
    """The re-rated aggregate moves in step with the current one, so that a new trend date leaves the factor alone."""
    if base.off_balance is None:
        return None
    revised = scope.supplied(
        "off_balance.revised_plan",
        (base.off_balance.revised_plan * aggregate / base.off_balance.current_plan).round(0),
        "aggregate loss cost under the revised class plan",
        DOLLARS,
        basis="From re-rating each multistate policy. It is rescaled in step with the current aggregate loss cost.",
    )
    factor = scope.rounded("off_balance.factor", aggregate / revised, "off-balance factor", FACTOR)
    return OffBalanceFactor(aggregate, revised, factor)


def revise_base(scope: Scope, current: Figure, change: Figure, balance: OffBalanceFactor | None) -> BaseLossCost:
    factor = scope.put("change_factor", 1 + change, "change as a factor", FACTOR.showing_all_of(change.value))
    revised = current * factor * balance.factor if balance else current * factor
    named = scope.rounded("base_loss_cost", revised, "revised base loss cost", DOLLARS)
    return BaseLossCost(current, factor, balance.factor if balance else None, named)


def zone_loss_cost(base: Figure, route: tuple[Factors, Factors], coverage: str, version: str) -> Figure:
    combination, metro = route
    return (base * combination[coverage, version] * metro[coverage, version]).round(0)


def manual_loss_costs(
    scope: Scope, plan: ClassPlan, bases: Mapping[str, Figure], medical_factor: Figure, version: str
) -> ZoneLossCosts:
    """Ids are zone_01.collision, under from_47 where the state has more than one garaging zone."""
    pages: dict[Zone, dict[Zone, dict[str, Figure]]] = {}
    for garaging in plan.garaging:
        page = scope(f"from_{garaging.code}", f"from zone {garaging.code}") if len(plan.garaging) > 1 else scope
        pages[garaging] = {}
        for zone, route in plan.routes(garaging).items():
            at = page(f"zone_{zone.code}", f"zone {zone.code}")
            costs = {}
            for key, base in bases.items():
                column = "comprehensive" if key == "other_than_collision" else key
                costs[column] = at.put(column, zone_loss_cost(base, route, key, version), column, COUNT)
            medical = costs["liability"] * medical_factor
            costs["medical_payments"] = at.rounded("medical_payments", medical, "medical payments", COUNT)
            pages[garaging][zone] = costs
    return pages
