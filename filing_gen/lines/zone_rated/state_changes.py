"""What the multistate revision comes to in the state, which depends on where its vehicles run."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

from filing_gen.figures import CHANGE, DOLLARS, FACTOR, Figure, Scope, slug, total, weighted_average
from filing_gen.inputs import DataRow, DataTable, Filing, InputError
from filing_gen.steps.vehicles.settings import NAMES

from .class_plan import ZONE_WIDTH, ClassPlan, Factors
from .loss_costs import BaseLossCost, zone_loss_cost
from .settings import COVERAGES, SuppliedChanges, ZoneRatedSettings


class StateMix(Protocol):
    @property
    def aggregates(self) -> Mapping[str, Figure]: ...

    def change(self, scope: Scope, coverage: str, base: BaseLossCost) -> tuple[Figure, Figure]:
        """The state's change, unrounded and as printed."""
        ...


@dataclass(frozen=True)
class Segment:
    """A row of the zone distribution."""

    labels: tuple[str, ...]
    route: tuple[Factors, Factors]
    classes: Sequence[Factors]
    aggregates: Mapping[str, Figure]


@dataclass(frozen=True)
class ZoneDistribution:
    columns: Sequence[str]
    segments: Sequence[Segment]
    aggregates: Mapping[str, Figure]

    def change(self, scope: Scope, coverage: str, base: BaseLossCost) -> tuple[Figure, Figure]:
        ratios = []
        for segment in self.segments:
            revised = zone_loss_cost(base.revised, segment.route, coverage, "revised")
            ratio = revised / zone_loss_cost(base.current, segment.route, coverage, "current")
            for factors in segment.classes:
                ratio = ratio * factors[coverage, "revised"] / factors[coverage, "current"]
            ratios.append(ratio)
        change = weighted_average(ratios, [segment.aggregates[coverage] for segment in self.segments]) - 1
        return change, scope.rounded("state_change", change, "state change", CHANGE)


@dataclass(frozen=True)
class SuppliedMix:
    """Changes measured between one pair of base loss costs, and rescaled to any other."""

    changes: Mapping[str, Figure]
    from_bases: Mapping[str, Figure]
    at_bases: Mapping[str, Figure]
    aggregates: Mapping[str, Figure]

    def change(self, scope: Scope, coverage: str, base: BaseLossCost) -> tuple[Figure, Figure]:
        supplied = self.changes[coverage]
        current, revised = self.from_bases[coverage], self.at_bases[coverage]
        change = (1 + supplied) * (base.revised / revised) * (current / base.current) - 1
        if (base.current.value, base.revised.value) == (current.value, revised.value):
            return change, scope.supplied("state_change", change.round(3), "state change", CHANGE, basis=supplied.note)
        return change, scope.rounded("state_change", change, "state change", CHANGE)


def read_state_mix(filing: Filing[ZoneRatedSettings], scope: Scope, plan: ClassPlan) -> StateMix:
    if table := filing.optional_table("zone_distribution"):
        return _read_distribution(scope, table, plan)
    if filing.settings.state_changes is None:
        raise InputError(
            "filing.yaml: the state's changes need a zone_distribution table, or the setting state_changes"
        )
    return _supplied(scope, filing.settings, filing.settings.state_changes, plan)


def _supplied(scope: Scope, settings: ZoneRatedSettings, supplied: SuppliedChanges, plan: ClassPlan) -> SuppliedMix:
    in_use = [factors for zone in plan.garaging for route in plan.routes(zone).values() for factors in route]
    in_use += [*plan.primary.values(), *plan.fleet.values()]
    control = total(dict.fromkeys(factor for factors in in_use for factor in factors.values()))
    control = scope.put("state.factor_total", control, "total of the state's rating factors", FACTOR)
    assumes = {"a rating factor total of": (supplied.factor_total, control)} if supplied.factor_total else {}
    basis = (
        "Measured on the state's distribution by zone and class, which is not among the inputs. "
        "It is rescaled in step with the change in the base loss cost."
    )
    changes, starts, bases, aggregates = {}, {}, {}, {}
    for key in COVERAGES:
        at, given = scope(key, NAMES[key]), supplied[key]
        changes[key] = at.supplied(
            "measured_change", given.change, "state change as measured", CHANGE, basis=basis, assumes=assumes
        )
        start = given.from_base or settings.base[key].current
        starts[key] = at.put("measured_from_base", start, "base loss cost from which it was measured", DOLLARS)
        bases[key] = at.put("measured_at_base", given.at_base, "base loss cost at which it was measured", DOLLARS)
        aggregates[key] = at.put("state_aggregate", given.aggregate_loss_cost, "state aggregate loss cost", DOLLARS)
    return SuppliedMix(changes, starts, bases, aggregates)


def _read_distribution(scope: Scope, table: DataTable, plan: ClassPlan) -> ZoneDistribution:
    classes = {}
    for column, factors in (("Class", plan.primary), ("Fleet", plan.fleet)):
        if table.has(column):
            classes[column] = factors
        elif any(f[key, "current"].value != f[key, "revised"].value for f in factors.values() for key in COVERAGES):
            scope.warn(f"{table.file} has no {column} column, so the state's changes leave out those revised factors.")
    rows = table.keyed(
        lambda row: (row.code("Garaging zone", ZONE_WIDTH), row.code("Zone", ZONE_WIDTH), *map(row.code, classes))
    )
    segments = [_segment(scope, labels, row, plan, classes) for labels, row in rows.items()]
    aggregates = {
        key: scope(key, NAMES[key]).put(
            "state_aggregate", total(s.aggregates[key] for s in segments), "state aggregate loss cost", DOLLARS
        )
        for key in COVERAGES
    }
    return ZoneDistribution(["Garaging zone", "Zone", *classes], segments, aggregates)


def _segment(
    scope: Scope, labels: tuple[str, ...], row: DataRow, plan: ClassPlan, classes: Mapping[str, Mapping[str, Factors]]
) -> Segment:
    garaging, other = labels[:2]
    if garaging not in [zone.code for zone in plan.garaging]:
        raise row.error("Garaging zone", f"found {garaging}, expected one of the filing's zones")
    route = plan.route(plan.zones[garaging], plan.zones[other]) if other in plan.zones else None
    if route is None:
        raise row.error("Zone", f"found {other}, expected a zone that is rated with zone {garaging}")
    chosen = []
    for column, factors in classes.items():
        match = next((f for name, f in factors.items() if slug(name) == slug(row.code(column))), None)
        if match is None:
            raise row.error(column, f"found '{row.code(column)}', expected one of {', '.join(factors)}")
        chosen.append(match)
    at = scope(f"distribution.{slug(' '.join(labels))}", f"Zone distribution, {', '.join(labels)}")
    aggregates = {key: at.put(key, row.number(NAMES[key]), NAMES[key].lower(), DOLLARS) for key in COVERAGES}
    return Segment(labels, route, chosen, aggregates)
