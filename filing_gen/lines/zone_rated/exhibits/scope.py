"""Section A: the base loss costs, the class plan and the state's changes."""

from collections.abc import Mapping

from filing_gen.document import Block, Cell, Column, Page, Table, total_row
from filing_gen.document.columns import Columns
from filing_gen.document.numbering import Rows, numbered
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
    plans = numbered("Current class plan", "Proposed class plan", under=("Aggregate loss cost at current level",))
    columns: list[Column | str] = ["Coverage", *plans, *numbered(("Off-balance factor", "(1) ÷ (2)"), first=3)]
    rows: Rows = [[NAMES[key], b.current_plan, b.revised_plan, b.factor] for key, b in rating.off_balances.items()]
    note = "(1) is the latest year of multistate experience. (2) is the same business under the proposed plan."
    return Table(columns, rows, "Off-balance factors", [note]) if rows else None


def _base_table(settings: ZoneRatedSettings, rating: ZoneRating) -> Table:
    revision = rating.revision
    change = f"{'Amended' if revision.is_amended else 'Filed'} change, as a factor"
    steps = ("Current base loss cost", change, "Off-balance factor", ("Proposed base loss cost", "(1) × (2) × (3)"))
    rows: list[list[Cell]] = [
        [NAMES[key], base.current, base.change_factor, base.off_balance or "N/A", base.revised]
        for key, base in revision.final.detail.bases.items()
    ]
    bases = [f"{NAMES[key]}: {settings.base[key].describes}." for key in COVERAGES]
    return Table(["Coverage", *numbered(*steps)], rows, "Multistate base loss costs", bases)


def _full_glass_table(settings: ZoneRatedSettings, rating: ZoneRating) -> Table | None:
    if settings.full_glass is None:
        return None
    revised, columns = rating.revision.final.detail, Columns(["Comprehensive"], "Coverage")
    columns.add("base", "Proposed base loss cost", revised.bases["other_than_collision"].revised)
    columns.add("factor", "Full glass factor", settings.full_glass.factor)
    columns.add("state", "State base loss cost", revised.full_glass_base, "{base} × {factor}")
    return columns.table("Full glass coverage")


def _state_tables(rating: ZoneRating) -> list[Block]:
    mix, final = rating.mix, rating.revision.final
    if isinstance(mix, ZoneDistribution):
        rows: Rows = [[*segment.labels, *segment.aggregates.values()] for segment in mix.segments]
        blank = [None] * (len(mix.columns) - 1)
        rows.append(total_row("Total", *blank, *mix.aggregates.values()))
        rows.append(total_row("State change", *blank, *final.coverage_changes.values()))
        overall = f"{final.statewide_change}{' (selected)' * bool(final.statewide_change.calculated)}"
        note = f"Each row is re-rated at the revised loss costs and factors. The overall change is {overall}."
        columns = [*mix.columns, *(NAMES[key] for key in COVERAGES)]
        return [Table(columns, rows, "State aggregate loss costs at current level", [note], stub=len(mix.columns))]
    return [_supplied_table(rating, mix)]


def _supplied_table(rating: ZoneRating, mix: SuppliedMix) -> Table:
    """The measurement on the state's mix has columns of its own, unless the state only follows the bases."""
    final, is_measured = rating.revision.final, not mix.follows_bases
    bases = ("Current base", "Proposed base")
    if is_measured:
        on_the_mix = numbered(*bases, "Change", first=2, under=("On the state's mix of business",))
        columns = [*on_the_mix, *numbered(*bases, "State change", first=5, under=("In this filing",))]
        formula = "(7) is [1 + (4)] × [(6) ÷ (5)] ÷ [(3) ÷ (2)] − 1"
    else:
        columns, formula = numbered(*bases, "State change", first=2), "(4) is (3) ÷ (2) − 1"
    rows: Rows = []
    for key, base in final.detail.bases.items():
        change, at_base = mix.measurement(key, base)
        shown = [mix.from_bases[key], at_base, change] if is_measured else []
        rows.append([NAMES[key], mix.aggregates[key], *shown, base.current, base.revised, final.coverage_changes[key]])
    rows.append(
        total_row("All coverages", rating.state_aggregate, *[None] * (len(columns) - 1), final.statewide_change)
    )
    if rating.revision.limits.keys() - {"coverage"}:
        formula += ", adjusted for the estimated effect of the limits in [[amendment]]"
    about = "(4) is the change in the state's business when the base goes from (2) to (3) and the proposed factors"
    notes = [f"{about} apply." * is_measured, f"{formula}. The overall change is its average, weighted by (1)."]
    return Table(["Coverage", *numbered("Aggregate loss cost"), *columns], rows, "Changes in the state", notes)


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
        Table(["Zone", "Name", "Region"], zones, "Zones, and the region of each metropolitan zone", panels=3),
    ]


def _combination_table(plan: ZonePlan) -> Table:
    rows: dict[tuple[str, ...], Factors] = {
        (f"{route:02}", f"{a} and {b}"): factors for route, ((a, b), factors) in enumerate(plan.combinations.items(), 1)
    }
    return _factor_table(["Route", "Between regions"], rows)
