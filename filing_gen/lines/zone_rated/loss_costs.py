"""Off-balance factors, base loss costs and the manual's loss costs."""

from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.amendment.limits import held
from filing_gen.figures import COUNT, DOLLARS, FACTOR, Figure, Scope
from filing_gen.inputs import Limit
from filing_gen.lines.vehicles.settings import ITEMS

from .class_plan import Factors, Zone, ZonePlan
from .settings import Base

MANUAL_COLUMNS = ("liability", "medical_payments", "collision", "comprehensive")
ZoneLossCosts = Mapping[Zone, Mapping[Zone, Mapping[str, Figure]]]
"""By garaging zone, the other zone, and manual column."""


@dataclass(frozen=True)
class OffBalanceFactor:
    """The aggregate loss cost under each class plan, and their ratio."""

    current_plan: Figure
    revised_plan: Figure
    factor: Figure


@dataclass(frozen=True)
class BaseLossCost:
    """A coverage's multistate base loss cost, from current to revised."""

    current: Figure
    change_factor: Figure
    off_balance: Figure | None
    revised: Figure


def off_balance(scope: Scope, base: Base, aggregate: Figure) -> OffBalanceFactor | None:
    """The factor that offsets a revised class plan, or None if the plan is not revised.

    The re-rated aggregate moves in step with the current one, so that a new trend date leaves the factor alone.
    """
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
    """The current base times the change and any off-balance factor, to the dollar."""
    factor = scope.put("change_factor", 1 + change, "change as a factor", FACTOR.showing_all_of(change.value))
    revised = current * factor * balance.factor if balance else current * factor
    named = scope.rounded("base_loss_cost", revised, "revised base loss cost", DOLLARS)
    return BaseLossCost(current, factor, balance.factor if balance else None, named)


def zone_loss_cost(base: Figure, route: tuple[Factors, Factors], coverage: str, version: str) -> Figure:
    """The base times a route's current or revised factors, to the dollar."""
    combination, metro = route
    return (base * combination[coverage, version] * metro[coverage, version]).round(0)


def route_loss_costs(plan: ZonePlan, bases: Mapping[str, Figure], version: str) -> ZoneLossCosts:
    """The base loss costs times each route's factors, not yet named, and without medical payments."""
    return {
        garaging: {
            zone: {ITEMS[key]: zone_loss_cost(base, route, key, version) for key, base in bases.items()}
            for zone, route in plan.routes(garaging).items()
        }
        for garaging in plan.garaging
    }


def in_column(manual: ZoneLossCosts, column: str) -> list[Figure]:
    """Every route's loss cost in one column of the manual."""
    return [costs[column] for zones in manual.values() for costs in zones.values()]


def any_selected(manual: ZoneLossCosts, column: str) -> bool:
    """Whether any loss cost in a column of the manual is a selection."""
    return any(cost.calculated for cost in in_column(manual, column))


def manual_loss_costs(
    scope: Scope,
    costs: ZoneLossCosts,
    medical_factor: Figure,
    current: ZoneLossCosts | None = None,
    medical_limit: Limit | None = None,
) -> ZoneLossCosts:
    """Name the loss costs, and add medical payments, whose change from `current` is held within `medical_limit`.

    Ids are zone_01.collision, under from_47 where the state has more than one garaging zone.
    """
    pages: dict[Zone, dict[Zone, dict[str, Figure]]] = {}
    for garaging, zones in costs.items():
        page = scope(f"from_{garaging.code}", f"from zone {garaging.code}") if len(costs) > 1 else scope
        pages[garaging] = {}
        for zone, columns in zones.items():
            at = page(f"zone_{zone.code}", f"zone {zone.code}")
            named = {column: at.put(column, cost, column, COUNT) for column, cost in columns.items()}
            medical = (named["liability"] * medical_factor).round(0)
            if current:
                medical = held(medical, current[garaging][zone]["medical_payments"], medical_limit, 0)
            named["medical_payments"] = at.put("medical_payments", medical, "medical payments", COUNT)
            pages[garaging][zone] = named
    return pages
