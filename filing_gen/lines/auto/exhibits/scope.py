"""Section A: the statewide changes, and each class's base loss costs by territory."""

from collections.abc import Mapping

from filing_gen.document import Cell, Column, Page, Table, heading_row, total_row
from filing_gen.document.numbering import Rows
from filing_gen.figures.names import in_sentence
from filing_gen.inputs import Limit
from filing_gen.lines.vehicles.exhibits.coverage import latest_year
from filing_gen.lines.vehicles.settings import ITEMS, NAMES

from ..class_plan import PHYSICAL_DAMAGE_ITEMS, ManualClass, medical_item
from ..rating import AutoRating
from ..settings import AutoSettings

_SHORT_TABLE = 15
_COMPARED = ("Current ($)", "Proposed ($)", "Change")


def limits_note(rating: AutoRating) -> str:
    """What an amendment's limits do to single loss costs, or nothing if it has none."""
    notes = []
    for own in rating.revision.ranges.by_level.values():
        but = ", except as [[amendment]] says" if own.beyond else ""
        notes.append(f"The amendment holds {own.held} {_span(own.limit)}{but}.")
    return " ".join(notes)


def _span(limit: Limit) -> str:
    if limit.cap and limit.floor:
        return f"between {limit.floor} and {limit.cap}"
    return f"to {limit.cap} or less" if limit.cap else f"to {limit.floor} or more"


def changes_table(rating: AutoRating, notes: list[str], *, with_weights: bool) -> Table:
    """Each coverage's indicated and filed change, with totals by class."""
    outcomes = rating.revision.outcomes

    def weight(cell: Cell) -> list[Cell]:
        return [cell] if with_weights else []

    def subtotal(key: str, label: str) -> list[list[Cell]]:
        if key not in rating.groups:
            return []
        group = rating.groups[key]
        changes = [outcome.detail.group_changes[key] for outcome in outcomes.values()]
        return [[label, *weight(group.weight), group.indicated, *changes]]

    rows: Rows = []
    for key, vehicles in rating.review.classes.items():
        rows.append(heading_row(vehicles.name))
        for name, coverage in vehicles.coverages.items():
            changes = [outcome.coverage_changes[coverage.key] for outcome in outcomes.values()]
            rows.append([NAMES[name], *weight(coverage.weight), coverage.indicated, *changes])
        if with_weights:
            rows += subtotal(f"{key}.physical_damage", "Physical damage combined")
        rows += [total_row(*cells) for cells in subtotal(key, "All coverages")]
    if len(rating.review.classes) > 1:
        rows.append(heading_row("All classes"))
    if with_weights:
        rows += subtotal("statewide.liability", "Liability") + subtotal("statewide.physical_damage", "Physical damage")
    rows += [total_row(*cells) for cells in subtotal("statewide", "Statewide")]
    columns = [Column(label, ("Change",)) for label in ("Indicated", *outcomes)]
    first = ["Coverage", "Aggregate loss cost at current level"] if with_weights else ["Coverage"]
    return Table([*first, *columns], rows, notes=notes)


def statewide_exhibit(settings: AutoSettings, rating: AutoRating) -> Page:
    """The changes, with the aggregate loss costs that weight them."""
    amended = rating.revision.amended
    latest = latest_year(rating.review.reviews)
    restated = any(
        outcome.coverage_changes[key].value != spread.applied.value
        for outcome in rating.revision.outcomes.values()
        for key, spread in outcome.detail.spreads.items()
    )
    reviewed = {key for vehicles in rating.review.classes.values() for key in vehicles.coverages}
    notes = [
        f"Aggregate loss costs are for the accident year ending {latest}, and weight the totals. "
        f"Trend assumes that the loss costs come into use on {settings.trend_date}.",
    ]
    if "liability" in reviewed:
        notes.append(
            f"Liability is weighted at total limits, and its changes are measured at the ${settings.basic_limit} basic "
            "limit."
        )
    if reviewed != {"liability"}:
        notes.append(
            "Physical damage is trended for original cost new, and its changes are measured on all deductibles "
            "together."
        )
    if any(vehicles.based_on for vehicles in rating.plan.classes.values()):
        notes.append("Classes that are rated from another ([[relativities]]) move with it.")
    if restated:
        notes.append(
            "The changes shown are what the revised loss costs give, after rounding and with any that is limited or "
            "selected."
        )
    if amended and amended.is_restated:
        notes.append("Amended totals are weighted from the unrounded changes.")
    notes += [
        f"{c.name}: {c.filed} is selected in place of the indicated {c.indicated}. {c.filed.note}"
        for c in rating.revision.coverages
        if c.filed.calculated
    ]
    return Page("statewide", "Statewide loss cost changes", [changes_table(rating, notes, with_weights=True)])


def base_loss_cost_exhibits(settings: AutoSettings, rating: AutoRating) -> list[Page]:
    """Current and revised base loss costs by territory, for every class."""
    manual, plan = settings.manual, rating.plan
    liability = {item: name for item, name in plan.item_names().items() if item not in PHYSICAL_DAMAGE_ITEMS}
    liability["liability"] += f", ${settings.basic_limit}"
    vehicle = f"The base is {manual.base_vehicle}, with a ${manual.deductible} deductible."
    pages = []
    for start, subtitle, classes in _page_groups(rating):
        for key, items, note in (("liability", liability, ""), ("physical_damage", PHYSICAL_DAMAGE_ITEMS, vehicle)):
            if tables := [table for vehicles in classes if (table := _class_table(rating, vehicles, items, note))]:
                pages.append(Page(f"{start}.{key}", f"{NAMES[key]} base loss costs", tables, subtitle))
    return pages


def _page_groups(rating: AutoRating) -> list[tuple[str, str, list[ManualClass]]]:
    """Short tables share an exhibit. Long ones get their own, so that a continued table is not taken for another."""
    classes = rating.plan.classes.values()
    if len(rating.current) > _SHORT_TABLE:
        return [(f"base.{vehicles.key}", vehicles.name, [vehicles]) for vehicles in classes]
    return [
        ("base", "Classes reviewed", [vehicles for vehicles in classes if not vehicles.based_on]),
        ("base.minor", "Classes rated by relativity", [vehicles for vehicles in classes if vehicles.based_on]),
    ]


def _class_table(rating: AutoRating, vehicles: ManualClass, headings: Mapping[str, str], note: str) -> Table | None:
    key, revised = vehicles.key, rating.revision.final.detail
    items = [item for item in headings if item in next(iter(revised.manual.values()))[key]]
    if not items:
        return None
    columns = [Column(label, (headings[item],)) for item in items for label in _COMPARED]
    rows: list[list[Cell]] = []
    for code, current in rating.current.items():
        costs, changes = revised.manual[code][key], revised.changes[code][key]
        cells = [(current[key][item], costs[item], changes.get(item, "N/A")) for item in items]
        rows.append([code, *(cell for group in cells for cell in group)])
    title = vehicles.name if len(rows) <= _SHORT_TABLE else ""
    return Table(["Territory", *columns], rows, title, [f"{note} {_derivation(rating, vehicles, items)}".strip()])


def _derivation(rating: AutoRating, vehicles: ManualClass, items: list[str]) -> str:
    plan, steps = rating.plan, []
    if vehicles.based_on:
        by = [
            f"{factor} for {NAMES[coverage].lower()}"
            for coverage, factor in vehicles.relativities.items()
            if ITEMS[coverage] in items
        ]
        steps.append(f"Rated from {in_sentence(plan.classes[vehicles.based_on].name)}, times {' and '.join(by)}.")
    elif rating.is_statewide:
        steps.append("See [[memorandum.territories]].")
    else:
        exhibits = (f"[[{vehicles.key}.territories.{key}]]" for key, item in ITEMS.items() if item in items)
        steps.append(f"Derived in {' and '.join(exhibits)}.")
    steps += [
        f"Medical payments is {factor} of liability."
        for limit, factor in vehicles.medical_payments.items()
        if medical_item(limit) in items
    ]
    if "pip" in items:
        steps.append(f"Personal injury protection is {vehicles.pip} of liability.")
    if vehicles.specified_causes and "specified_causes" in items:
        steps.append(f"Specified causes of loss is {vehicles.specified_causes} of comprehensive.")
    return " ".join([*steps, limits_note(rating)])
