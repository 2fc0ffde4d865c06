"""Section A: the base loss costs, the class plan and the state's changes."""

from collections.abc import Mapping
from dataclasses import replace

from filing_gen.document import Block, Cell, Column, Page, Table, total_row
from filing_gen.document.columns import Columns
from filing_gen.document.numbering import Rows, sentences
from filing_gen.lines.vehicles.settings import COVERAGES, NAMES

from ..class_plan import VERSIONS, Factors, ZonePlan
from ..rating import ZoneRating
from ..settings import ZoneRatedSettings
from ..state_changes import SuppliedMix, ZoneDistribution

_METRO_NAMES = {2: "Both zones metropolitan", 1: "One zone metropolitan", 0: "Neither zone metropolitan"}
_BOTH_PLANS = "Current and proposed, multistate"
_PLAN_ORDER = ("liability", "collision", "other_than_collision")


def scope_exhibits(settings: ZoneRatedSettings, rating: ZoneRating) -> list[Page]:
    """The base loss costs with the state's changes, and the class plan's factors."""
    bases = [_off_balance_table(rating), _base_table(settings, rating), _full_glass_table(settings, rating)]
    return [
        Page("base_loss_costs", "Base loss costs and state changes", [*filter(None, bases), *_state_tables(rating)]),
        Page("class_plan", "Class plan factors", _class_tables(rating.plan), _BOTH_PLANS),
        Page("zone_combinations", "Zone combination factors", [_combination_table(rating.plan)], _BOTH_PLANS),
    ]


def _off_balance_table(rating: ZoneRating) -> Table | None:
    rows: Rows = [[NAMES[key], b.current_plan, b.revised_plan, b.factor] for key, b in rating.off_balances.items()]
    if not rows:
        return None
    table = Columns.from_rows(["Coverage"], rows)
    plans = {"current": "Current class plan", "proposed": "Proposed class plan"}
    table.head_each(plans, under=("Aggregate loss cost at current level",))
    table.head("factor", "Off-balance factor", formula=True)
    at = table.numbers
    note = (
        f"{at['current']} is the latest year of multistate experience. "
        f"{at['proposed']} is the same business under the proposed plan."
    )
    return table.table("Off-balance factors", [note])


def _base_table(settings: ZoneRatedSettings, rating: ZoneRating) -> Table:
    revision = rating.revision
    change = "Change applied, as a factor" if revision.is_amended else "Filed change, as a factor"
    rows: list[list[Cell]] = [
        [NAMES[key], base.current, base.change_factor, base.off_balance or "N/A", base.revised]
        for key, base in revision.final.detail.bases.items()
    ]
    bases = [f"{NAMES[key]}: {settings.base[key].describes}." for key in COVERAGES]
    table = Columns.from_rows(["Coverage"], rows)
    table.head_each({"current": "Current base loss cost", "change": change, "off_balance": "Off-balance factor"})
    table.head("proposed", "Proposed base loss cost", formula=True)
    return table.table("Multistate base loss costs", bases)


def _full_glass_table(settings: ZoneRatedSettings, rating: ZoneRating) -> Table | None:
    if settings.full_glass is None:
        return None
    revised, columns = rating.revision.final.detail, Columns(["Comprehensive"], "Coverage")
    columns.add("base", "Proposed base loss cost", revised.bases["other_than_collision"].revised)
    columns.add("factor", "Full glass factor", settings.full_glass.factor)
    columns.add("state", "State base loss cost", revised.full_glass_base, formula=True)
    return columns.table("Full glass coverage")


def _state_tables(rating: ZoneRating) -> list[Block]:
    mix, final = rating.mix, rating.revision.final
    if isinstance(mix, ZoneDistribution):
        rows: Rows = [[*segment.labels, *segment.aggregates.values()] for segment in mix.segments]
        blank = [None] * (len(mix.columns) - 1)
        rows.append(total_row("Total", *blank, *mix.aggregates.values()))
        rows.append(total_row("State change", *blank, *final.coverage_changes.values()))
        overall = f"{final.statewide_change}{' (selected)' if final.statewide_change.calculated else ''}"
        note = f"Each row is re-rated at the revised loss costs and factors. The overall change is {overall}."
        columns = [*mix.columns, *(NAMES[key] for key in COVERAGES)]
        return [Table(columns, rows, "State aggregate loss costs at current level", [note], stub=len(mix.columns))]
    table = _supplied_table(rating, mix)
    return [replace(_as_measured_table(rating, mix), in_full=table) if _is_as_measured(rating, mix) else table]


def _is_as_measured(rating: ZoneRating, mix: SuppliedMix) -> bool:
    """Whether the state's changes were measured at just the bases that are filed, so that none is rescaled."""
    if mix.follows_bases or rating.revision.limits.keys() - {"coverage"}:
        return False
    final = rating.revision.final
    pairs = []
    for key, base in final.detail.bases.items():
        change, at_base = mix.measurement(key, base)
        pairs += [(mix.from_bases[key], base.current), (at_base, base.revised), (change, final.coverage_changes[key])]
    return all(measured.value == filed.value for measured, filed in pairs)


def _as_measured_table(rating: ZoneRating, mix: SuppliedMix) -> Table:
    final = rating.revision.final
    rows: Rows = [
        [NAMES[key], mix.aggregates[key], base.current, base.revised, final.coverage_changes[key]]
        for key, base in final.detail.bases.items()
    ]
    rows.append(total_row("All coverages", rating.state_aggregate, None, None, final.statewide_change))
    table = Columns.from_rows(["Coverage"], rows)
    table.head_each(
        {"weight": "Aggregate loss cost", "from": "Current base", "to": "Proposed base", "change": "State change"}
    )
    at = table.numbers
    note = (
        f"{at['change']} is measured on the state's mix of business, when the base goes from {at['from']} to "
        f"{at['to']} and the proposed factors apply. The overall change is its average, weighted by {at['weight']}."
    )
    return table.table("Changes in the state", [note])


def _supplied_table(rating: ZoneRating, mix: SuppliedMix) -> Table:
    """The changes in the state. The measurement on its mix has columns of its own, unless it only follows the bases."""
    final, is_measured = rating.revision.final, not mix.follows_bases
    rows: Rows = []
    for key, base in final.detail.bases.items():
        change, at_base = mix.measurement(key, base)
        shown = [mix.from_bases[key], at_base, change] if is_measured else []
        rows.append([NAMES[key], mix.aggregates[key], *shown, base.current, base.revised, final.coverage_changes[key]])
    blanks = [None] * (5 if is_measured else 2)
    rows.append(total_row("All coverages", rating.state_aggregate, *blanks, final.statewide_change))

    table, notes = Columns.from_rows(["Coverage"], rows), []
    table.head("weight", "Aggregate loss cost")
    at = table.numbers
    if is_measured:
        measurement = {"from": "Current base", "to": "Proposed base", "measured": "Change"}
        table.head_each(measurement, under=("On the state's mix of business",))
        notes.append(
            f"{at['measured']} is the change in the state's business when the base goes from {at['from']} to "
            f"{at['to']} and the proposed factors apply."
        )
    filed = {"current": "Current base", "proposed": "Proposed base", "change": "State change"}
    table.head_each(filed, under=("In this filing",) if is_measured else ())
    moves = f"{at['change']} is the change from {at['current']} to {at['proposed']}"
    if is_measured:
        moves = (
            f"{at['change']} is {at['measured']}, rescaled from the bases in {at['from']} and {at['to']} "
            f"to those in {at['current']} and {at['proposed']}"
        )
    if rating.estimates_selections:
        moves += ", with the estimated effect of the current loss costs that are selected"
    if rating.revision.limits.keys() - {"coverage"}:
        how = f"{moves}, adjusted for the estimated effect of the limits in [[amendment]]."
    else:
        how = (table.equation("change") if is_measured else "") or f"{moves}."
    notes.append(sentences(how, f"The overall change is its average, weighted by {at['weight']}."))
    return table.table("Changes in the state", notes)


def _factor_table(stub: list[str], rows: Mapping[tuple[str, ...], Factors], title: str = "") -> Table:
    columns = [Column(heading, (NAMES[key],)) for key in _PLAN_ORDER for heading in ("Current", "Proposed")]
    cells: list[list[Cell]] = [
        [*labels, *(factors[key, version] for key in _PLAN_ORDER for version in VERSIONS)]
        for labels, factors in rows.items()
    ]
    return Table([*stub, *columns], cells, title, stub=len(stub))


def _class_tables(plan: ZonePlan) -> list[Block]:
    zones: list[list[Cell]] = [
        [z.code, z.name, z.region if z.is_metropolitan else "Regional"] for z in plan.zones.values()
    ]
    return [
        _factor_table(["Class"], {(name,): factors for name, factors in plan.primary.items()}, "Primary factors"),
        _factor_table(["Class"], {(name,): factors for name, factors in plan.fleet.items()}, "Fleet factors"),
        _factor_table(["Route"], {(_METRO_NAMES[n],): factors for n, factors in plan.metro.items()}, "Metro factors"),
        Table(
            ["Zone", "Name", "Region"],
            zones,
            "Zones, and the region of each metropolitan zone",
            [_on_inference(plan)],
            panels=3,
        ),
    ]


def _on_inference(plan: ZonePlan) -> str:
    """The note on the regions that are inferred; empty if none is."""
    inferred = plan.inferred_zones
    if not inferred:
        return ""
    are_all = len(inferred) == sum(zone.is_metropolitan for zone in plan.zones.values())
    which = "each metropolitan zone" if are_all else "; ".join(zone.name for zone in inferred)
    return f"The region of {which} is inferred from the current loss costs, and is not taken from a published map."


def _combination_table(plan: ZonePlan) -> Table:
    rows: dict[tuple[str, ...], Factors] = {
        (f"{route:02}", f"{a} and {b}"): factors for route, ((a, b), factors) in enumerate(plan.combinations.items(), 1)
    }
    return _factor_table(["Route", "Between regions"], rows)
