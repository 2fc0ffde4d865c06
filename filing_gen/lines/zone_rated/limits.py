"""An amendment's limits on each zone, each class, and the two together."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from filing_gen.amendment.limits import combined_changes, held, room_under, tightest
from filing_gen.amendment.outcome import FinerChanges, Terms
from filing_gen.figures import CHANGE, Figure, Format, Scope, average, maximum, minimum, slug, total, weighted_average
from filing_gen.figures.names import in_sentence
from filing_gen.inputs import Limit
from filing_gen.lines.vehicles.settings import COVERAGES, ITEMS, NAMES
from filing_gen.methods.capping import limit_change

from .class_plan import VERSIONS, Factors, Zone, ZonePlan
from .loss_costs import ZoneLossCosts, any_selected, in_column, manual_loss_costs

# A primary and a fleet factor have two places each, so their product is exact.
_CLASS_FACTOR = Format(4)

RouteWeights = tuple[Zone, Zone, Mapping[str, Figure]]
"""The garaging zone, the other zone, and the aggregate loss cost by coverage."""


@dataclass(frozen=True)
class ClassFactor:
    """A primary factor times a fleet factor: as it is now, as the class plan revises it, and within the limit."""

    current: Figure
    unlimited: Figure
    revised: Figure


ClassFactors = Mapping[tuple[str, str], Mapping[str, ClassFactor]]
"""By primary class and fleet class, then by coverage."""


@dataclass(frozen=True)
class Rated:
    """The revised loss costs (`manual`), beside the current ones and what they would be with no limits.

    The state's business is known by `routes`, or else only through the `measured` ratio of revised to current for each
    coverage, before any limit.
    """

    plan: ZonePlan
    routes: Sequence[RouteWeights]
    measured: Mapping[str, Figure]
    current: ZoneLossCosts
    unlimited: ZoneLossCosts
    manual: ZoneLossCosts
    class_factors: ClassFactors = field(default_factory=dict)

    @property
    def has_selections(self) -> bool:
        """Whether any loss cost, current or revised, is a selection, and so does not follow from the bases."""
        return any(any_selected(side, ITEMS[key]) for side in (self.current, self.manual) for key in COVERAGES)

    def ratio(self, garaging: Zone, zone: Zone, column: str) -> Figure:
        """One revised loss cost over the current one."""
        return self.manual[garaging][zone][column] / self.current[garaging][zone][column]

    def zone_changes(self, column: str) -> dict[str, Figure]:
        """The change in each loss cost of a column, by the words for its route."""
        return {
            f"zone {garaging.code} with zone {zone.code}": self.ratio(garaging, zone, column) - 1
            for garaging, zones in self.current.items()
            for zone in zones
            if zones[zone][column].value
        }

    def average_change(self, coverage: str) -> Figure:
        """The change in a coverage's loss costs over the state's routes, before the class factors.

        Without the routes it is estimated from the measured change, giving each zone and class the same weight.
        """
        if not self.routes:
            classes = average(own[coverage].unlimited / own[coverage].current for own in self._factors.values())
            estimate = self.measured[coverage] * self._effect_of_zone_limits(coverage) / classes - 1
            zones = self.zone_changes(ITEMS[coverage]).values()
            return limit_change(estimate, maximum(*zones), minimum(*zones))
        ratios = [self.ratio(garaging, zone, ITEMS[coverage]) for garaging, zone, _ in self.routes]
        return weighted_average(ratios, [aggregates[coverage] for *_, aggregates in self.routes]) - 1

    def class_changes(self, coverage: str) -> dict[str, Figure]:
        """The change in each class's factor, by the words for the class."""
        return {
            f"{NAMES[coverage]}, {in_sentence(primary)}, {in_sentence(fleet)}": own[coverage].revised
            / own[coverage].current
            - 1
            for (primary, fleet), own in self._factors.items()
        }

    @property
    def _factors(self) -> ClassFactors:
        return self.class_factors or _class_factors(self.plan)

    def _effect_of_zone_limits(self, coverage: str) -> Figure:
        limited, unlimited = (total(in_column(manual, ITEMS[coverage])) for manual in (self.manual, self.unlimited))
        return limited / unlimited

    def with_class_limit(self, ratio: Figure, coverage: str, known: Sequence[Factors]) -> Figure:
        """A ratio of revised to current, less what the limit takes from the classes that have the `known` factors."""
        effects = [
            own[coverage].revised / own[coverage].unlimited
            for (primary, fleet), own in self.class_factors.items()
            if all(given is self.plan.primary[primary] or given is self.plan.fleet[fleet] for given in known)
        ]
        return ratio * average(effects) if effects else ratio


def rate_within_limits(scope: Scope, rated: Rated, medical_factor: Figure, terms: Terms) -> Rated:
    """Hold each zone's loss costs, then each class's factor, then the loss costs again for the two together."""
    rated = _hold_zones(rated, dict.fromkeys(COVERAGES, terms.territory))
    if terms.classes:
        rated = replace(rated, class_factors=_hold_classes(scope, rated, terms.classes))
    rooms = dict.fromkeys(COVERAGES, terms.combined)
    if terms.combined:
        rooms = {key: room_under(terms.combined, rated.class_changes(key).values()) for key in COVERAGES}
    costs, on_medical = _hold_zones(rated, rooms).manual, tightest(terms.territory, rooms["liability"])
    manual = manual_loss_costs(scope("manual", "Manual"), costs, medical_factor, rated.current, on_medical)
    return replace(rated, manual=manual)


def _hold_zones(rated: Rated, limits: Mapping[str, Limit | None]) -> Rated:
    by_column = {ITEMS[key]: limit for key, limit in limits.items()}
    manual = {
        garaging: {
            zone: {c: held(cost, rated.current[garaging][zone][c], by_column[c], 0) for c, cost in costs.items()}
            for zone, costs in zones.items()
        }
        for garaging, zones in rated.manual.items()
    }
    return replace(rated, manual=manual)


def _class_factors(plan: ZonePlan) -> ClassFactors:
    def product(primary: Factors, fleet: Factors, coverage: str) -> ClassFactor:
        current, revised = (primary[coverage, version] * fleet[coverage, version] for version in VERSIONS)
        return ClassFactor(current, revised, revised)

    return {
        (size, kind): {key: product(primary, fleet, key) for key in COVERAGES}
        for size, primary in plan.primary.items()
        for kind, fleet in plan.fleet.items()
    }


def _hold_classes(scope: Scope, rated: Rated, limit: Limit) -> ClassFactors:
    rooms = {}
    for key in COVERAGES:
        mean = scope(key, NAMES[key]).put("zone_average", rated.average_change(key), "average change by zone", CHANGE)
        rooms[key] = room_under(limit, [mean])
    factors: dict[tuple[str, str], dict[str, ClassFactor]] = {}
    for names, by_coverage in _class_factors(rated.plan).items():
        for key, own in by_coverage.items():
            at = scope(f"class_factor.{slug(' '.join(names))}.{key}", f"{NAMES[key]}, {in_sentence(', '.join(names))}")
            current = at.put("current", own.current, "current class factor", _CLASS_FACTOR)
            revised = held(own.revised.round(_CLASS_FACTOR.places), current, rooms[key], _CLASS_FACTOR.places)
            revised = at.put("revised", revised, "revised class factor", _CLASS_FACTOR)
            factors.setdefault(names, {})[key] = ClassFactor(current, own.unlimited, revised)
    return factors


def finer_changes(rated: Rated) -> FinerChanges:
    """The changes by zone, by class over all zones, and at their most extreme by the two together."""
    zones: dict[str, Figure] = {}
    classes: dict[str, Figure] = {}
    combined: dict[str, Figure] = {}
    for key in COVERAGES:
        by_zone, by_class, mean = rated.zone_changes(ITEMS[key]), rated.class_changes(key), rated.average_change(key)
        zones |= {f"{NAMES[key]}, {route}": change for route, change in by_zone.items()}
        classes |= {name: (1 + change) * (1 + mean) - 1 for name, change in by_class.items()}
        combined |= combined_changes(by_class, by_zone)
    medical = {f"medical payments, {route}": change for route, change in rated.zone_changes("medical_payments").items()}
    zones |= {name.capitalize(): change for name, change in medical.items()}
    if medical:
        combined |= combined_changes(rated.class_changes("liability"), medical)
    moves_classes = any(change.value for key in COVERAGES for change in rated.class_changes(key).values())
    return FinerChanges(
        {"territory": zones, "class": classes, "combined": combined},
        territory="zone",
        class_basis="on average over the zones" if rated.routes else "on an estimated average over the zones",
        territory_basis="before the factors for size and fleet" if moves_classes else "",
    )
