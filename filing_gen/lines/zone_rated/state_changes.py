"""What the multistate revision comes to in the state, which depends on where its vehicles run."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from filing_gen.amendment.outcome import Terms
from filing_gen.figures import (
    CHANGE,
    DOLLARS,
    FACTOR,
    Figure,
    Finding,
    Scope,
    Source,
    average,
    choose,
    equal,
    total,
    weighted_average,
)
from filing_gen.inputs import DataRow, DataTable, Filing, InputError
from filing_gen.inputs.settings.layers import FILING_FILE
from filing_gen.inputs.values.codes import code_ids, spelt_out
from filing_gen.lines.vehicles.settings import COVERAGES, ITEMS, NAMES, coverage_scope
from filing_gen.steps.figure_sets import Each

from .class_plan import ZONE_WIDTH, Factors, ZonePlan
from .limits import Rated, RouteWeights
from .loss_costs import BaseLossCost, ZoneLossCosts, any_selected, in_column, zone_loss_cost
from .settings import SuppliedChanges, ZoneRatedSettings

_WORTH_A_QUERY = Decimal("0.01")


@dataclass(frozen=True)
class DistributionRow:
    """A row of the zone distribution."""

    labels: tuple[str, ...]
    route: tuple[Factors, Factors]
    classes: Sequence[Factors]
    aggregates: Mapping[str, Figure]


@dataclass(frozen=True)
class ZoneDistribution:
    """The state's aggregate loss costs by route, and perhaps by class, which are re-rated row by row."""

    columns: Sequence[str]
    segments: Sequence[DistributionRow]
    aggregates: Mapping[str, Figure]
    routes: Sequence[RouteWeights]

    def measured_ratios(self, bases: Mapping[str, BaseLossCost], current: ZoneLossCosts) -> dict[str, Figure]:
        """The ratios measured outside the filing, of which there are none, since the routes are known."""
        return {}

    def change(
        self, scope: Scope, coverage: str, base: BaseLossCost, rated: Rated, terms: Terms
    ) -> tuple[Figure, Figure]:
        """A coverage's change in the state, as achieved and as printed.

        As filed, the printed change is between the multistate loss costs, and so leaves out full glass. Where a loss
        cost is selected, only the manual's own give the change.
        """
        multistate, manual = [], []
        for segment, (garaging, zone, _) in zip(self.segments, self.routes, strict=True):
            revised = zone_loss_cost(base.revised, segment.route, coverage, "revised")
            ratio = revised / zone_loss_cost(base.current, segment.route, coverage, "current")
            in_manual = rated.ratio(garaging, zone, ITEMS[coverage])
            for factors in segment.classes:
                ratio = ratio * factors[coverage, "revised"] / factors[coverage, "current"]
                in_manual = in_manual * factors[coverage, "revised"] / factors[coverage, "current"]
            multistate.append(ratio)
            manual.append(rated.with_class_limit(in_manual, coverage, segment.classes))
        weights = [segment.aggregates[coverage] for segment in self.segments]
        achieved = weighted_average(manual, weights) - 1
        change = achieved if terms.restate or rated.has_selections else weighted_average(multistate, weights) - 1
        if abs(change.value - achieved.value) > _WORTH_A_QUERY:
            scope.warn(
                f"{scope.title}: the state change is {CHANGE.text(change.value)}, but the manual's loss costs give "
                f"{CHANGE.text(achieved.value)}. Check the current base with full glass.",
                code="change-not-reached",
                values=[change.value, achieved.value],
            )
        return achieved, scope.rounded("state_change", change, "state change", CHANGE)


@dataclass(frozen=True)
class SuppliedMix:
    """Changes measured between one pair of base loss costs, and rescaled to any other.

    `amended` has a second measurement, and the revised base at which it was made, for the coverages that have one.
    """

    changes: Mapping[str, Figure]
    from_bases: Mapping[str, Figure]
    at_bases: Mapping[str, Figure]
    aggregates: Mapping[str, Figure]
    amended: Mapping[str, tuple[Figure, Figure]]
    routes: Sequence[RouteWeights] = ()

    @property
    def follows_bases(self) -> bool:
        """Whether nothing was measured, and the state is only taken to move as the base loss costs do."""
        return all(not c.value and self.from_bases[k].value == self.at_bases[k].value for k, c in self.changes.items())

    def allows_for_selections(self, coverage: str, current: ZoneLossCosts) -> bool:
        """Whether a coverage's change must allow for selected `current` loss costs, which no measurement includes."""
        return self.follows_bases and any_selected(current, ITEMS[coverage])

    def measured_ratios(self, bases: Mapping[str, BaseLossCost], current: ZoneLossCosts) -> dict[str, Figure]:
        """Each measurement, rescaled to these base loss costs, and taken from the `current` loss costs in force."""
        ratios = {}
        for key, base in bases.items():
            ratio = (1 + self.changes[key]) * (base.revised / self.at_bases[key])
            if second := self.amended.get(key):
                change, at_base = second
                ratio = choose(equal(base.revised, at_base), 1 + change, ratio)
            ratios[key] = ratio * (self.from_bases[key] / base.current)
            if self.allows_for_selections(key, current):
                in_force = in_column(current, ITEMS[key])
                ratios[key] = ratios[key] * total(cost.calculated or cost for cost in in_force) / total(in_force)
        return ratios

    def measurement(self, coverage: str, base: BaseLossCost) -> tuple[Figure, Figure]:
        """The measured change that serves for this base loss cost, and the revised base at which it was measured."""
        second = self.amended.get(coverage)
        if second and second[1].value == base.revised.value:
            return second
        return self.changes[coverage], self.at_bases[coverage]

    def change(
        self, scope: Scope, coverage: str, base: BaseLossCost, rated: Rated, terms: Terms
    ) -> tuple[Figure, Figure]:
        """A coverage's change in the state, as achieved and as printed.

        With no distribution to weight them by, what limits take from zones and classes is averaged evenly.
        """
        change = rated.measured[coverage] - 1
        if terms.has_limits:
            scope.warn(
                Finding.warning(
                    "There is no zone_distribution table, so the effect of the limits on the state's changes is an "
                    "estimate, which gives every zone and class the same weight.",
                    code="even-weights",
                    about=Source(key="zone_distribution"),
                    values=["zone_distribution"],
                )
            )
            change = (1 + rated.average_change(coverage)) * (1 + average(rated.class_changes(coverage).values())) - 1
        if self.allows_for_selections(coverage, rated.current):
            scope.warn(
                Finding.warning(
                    "There is no zone_distribution table, so the effect of the selected current loss costs on the "
                    "state's changes is an estimate, which gives every zone the same weight.",
                    code="even-weights",
                    about=Source(key="zone_distribution"),
                    values=["current_manual"],
                )
            )
            return change, scope.rounded("state_change", change, "state change", CHANGE)
        (supplied, at_base), current = self.measurement(coverage, base), self.from_bases[coverage]
        if not terms.has_limits and (base.current.value, base.revised.value) == (current.value, at_base.value):
            return change, scope.supplied("state_change", change.round(3), "state change", CHANGE, basis=supplied.note)
        return change, scope.rounded("state_change", change, "state change", CHANGE)


StateMix = ZoneDistribution | SuppliedMix
"""Where the state's business is. `change` gives a coverage's change in the state, as achieved and as printed."""


def read_state_mix(filing: Filing[ZoneRatedSettings], scope: Scope, plan: ZonePlan) -> StateMix:
    """The state's mix of business: its zone distribution if given, or else changes measured outside the filing."""
    if table := filing.optional_table("zone_distribution"):
        return _read_distribution(scope, table, plan)
    if filing.settings.state_changes is None:
        raise InputError(
            "the state's changes need a zone_distribution table, or the setting state_changes",
            code="missing-table",
            source=Source(FILING_FILE),
        )
    return _supplied(scope, filing.settings, filing.settings.state_changes, plan)


def _supplied(scope: Scope, settings: ZoneRatedSettings, supplied: SuppliedChanges, plan: ZonePlan) -> SuppliedMix:
    in_use = [factors for zone in plan.garaging for route in plan.routes(zone).values() for factors in route]
    in_use += [*plan.primary.values(), *plan.fleet.values()]
    control = total(dict.fromkeys(factor for factors in in_use for factor in factors.values()))
    control = scope.put("state.factor_total", control, "total of the state's rating factors", FACTOR)
    assumes = {"a rating factor total of": (supplied.factor_total, control)} if supplied.factor_total else {}
    basis = (
        "Measured on the state's distribution by zone and class, which this filing does not hold. "
        "It is rescaled in step with the change in the base loss cost."
    )
    measured = "as measured" if supplied.measured else "as assumed"
    listed_as = "state change" if supplied.measured else ""
    if not supplied.measured:
        basis = "The state is taken to move as the base loss cost does, which holds while the class plan is unchanged."
    changes, starts, bases, aggregates, amended = {}, {}, {}, {}, {}
    for key in COVERAGES:
        at, given = scope(key, NAMES[key]), supplied[key]
        changes[key] = at.supplied(
            "measured_change",
            given.change,
            f"state change {measured}",
            CHANGE,
            basis=basis,
            assumes=assumes,
            listed_as=listed_as,
        )
        start = given.from_base or settings.base[key].current
        starts[key] = at.put("measured_from_base", start, f"current base loss cost, {measured}", DOLLARS)
        bases[key] = at.put("measured_at_base", given.at_base, f"revised base loss cost, {measured}", DOLLARS)
        aggregates[key] = at.put("state_aggregate", given.aggregate_loss_cost, "state aggregate loss cost", DOLLARS)
        if settings.amendment and (again := given.as_amended):
            label = "state change as amended"
            amended[key] = (
                at.supplied(
                    "as_amended.change",
                    again.change,
                    f"{label}, as measured",
                    CHANGE,
                    basis=basis,
                    assumes=assumes,
                    listed_as=label,
                ),
                at.put("as_amended.at_base", again.at_base, "amended base loss cost at which it was measured", DOLLARS),
            )
    return SuppliedMix(changes, starts, bases, aggregates, amended)


def _read_distribution(scope: Scope, table: DataTable, plan: ZonePlan) -> ZoneDistribution:
    classes = {}
    for column, factors in (("Class", plan.primary), ("Fleet", plan.fleet)):
        if table.has(column):
            classes[column] = factors
        elif any(f[key, "current"].value != f[key, "revised"].value for f in factors.values() for key in COVERAGES):
            scope.warn(
                f"{table.file} has no {column} column, so the state's changes leave out those revised factors.",
                code="factors-left-out",
                about=table.source,
                values=[column, factors],
            )
    rows = table.keyed(
        lambda row: (row.code("Garaging zone", ZONE_WIDTH), row.code("Zone", ZONE_WIDTH), *map(row.code, classes))
    )
    ids = code_ids(map(" ".join, rows))
    segments = []
    for labels, row in rows.items():
        at = scope(f"distribution.{ids[' '.join(labels)]}", f"Zone distribution, {', '.join(labels)}")
        segments.append(_segment(at, labels, row, plan, classes))
    amounts = {key: total(segment.aggregates[key] for segment in segments) for key in COVERAGES}
    aggregates = Each(scope, coverage_scope).put("state_aggregate", amounts, "state aggregate loss cost", DOLLARS)
    routes = [(plan.zones[s.labels[0]], plan.zones[s.labels[1]], s.aggregates) for s in segments]
    return ZoneDistribution(["Garaging zone", "Zone", *classes], segments, aggregates, routes)


def _segment(
    scope: Scope, labels: tuple[str, ...], row: DataRow, plan: ZonePlan, classes: Mapping[str, Mapping[str, Factors]]
) -> DistributionRow:
    garaging, other = labels[:2]
    if garaging not in [zone.code for zone in plan.garaging]:
        raise row.error("Garaging zone", f"found {garaging}, expected one of the filing's zones", code="unknown-code")
    route = plan.route(plan.zones[garaging], plan.zones[other]) if other in plan.zones else None
    if route is None:
        raise row.error(
            "Zone", f"found {other}, expected a zone that is rated with zone {garaging}", code="unknown-code"
        )
    chosen = []
    for column, factors in classes.items():
        match = next((f for name, f in factors.items() if spelt_out(name) == spelt_out(row.code(column))), None)
        if match is None:
            raise row.error(
                column, f"found '{row.code(column)}', expected one of {', '.join(factors)}", code="unknown-code"
            )
        chosen.append(match)
    aggregates = {key: scope.put(key, row.number(NAMES[key]), NAMES[key].lower(), DOLLARS) for key in COVERAGES}
    return DistributionRow(labels, route, chosen, aggregates)
