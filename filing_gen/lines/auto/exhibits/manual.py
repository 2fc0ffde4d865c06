"""Section D: a manual page for each territory, and one for hired autos."""

from collections.abc import Mapping

from filing_gen.document import Block, Cell, Column, Kind, Page, Prose, Table
from filing_gen.figures.names import in_sentence
from filing_gen.inputs.values.codes import code_ids

from ..class_plan import PHYSICAL_DAMAGE_ITEMS, ClassPlan, LossCosts, ManualClass, medical_item
from ..rating import AutoRating
from ..settings import AutoSettings


def manual_pages(settings: AutoSettings, rating: AutoRating) -> list[Page]:
    """The revised loss costs, as the manual prints them."""
    manual, plan, revised = settings.manual, rating.plan, rating.revision.final.detail
    state = f"{settings.state_name} ({manual.state_code})" if manual.state_code else settings.state_name
    subtitle = f"{state} loss costs"
    pages, ids = [], code_ids(revised.manual)
    for code, rated in revised.manual.items():
        pip = plan.unrevised_pip.get(code, {})
        costs = {key: {**items, "pip": pip[key]} if key in pip else items for key, items in rated.items()}
        tables = [t for t in (_liability(settings, plan, costs), _physical_damage(settings, plan, costs)) if t.rows]
        pages.append(Page(f"manual.territory_{ids[code]}", f"Territory {code}", tables, subtitle, Kind.MANUAL))
    if revised.hired_autos and manual.hired_autos:
        rows: list[list[Cell]] = [["All", revised.hired_autos.loss_cost]]
        blocks: list[Block] = [
            Prose("auto/hired_autos.html"),
            Table(
                ["Territory", "Liability base loss cost"], rows, "Cost of hire basis", ["The loss cost is in dollars."]
            ),
        ]
        title = f"Rule {manual.hired_autos.rule}. Hired autos"
        pages.append(Page("manual.hired_autos", title, blocks, subtitle, Kind.MANUAL))
    return pages


def _liability(settings: AutoSettings, plan: ClassPlan, costs: LossCosts) -> Table:
    columns = {
        "liability": Column(f"${settings.basic_limit} limit", ("Liability",)),
        **{medical_item(n): Column(f"${n:,}", ("Medical payments, limit per person",)) for n in plan.medical_limits},
        "pip": Column("Basic limits", ("PIP",)),
    }
    unrevised = {key for by_class in plan.unrevised_pip.values() for key in by_class}
    carried = "; ".join(in_sentence(vehicles.name) for key, vehicles in plan.classes.items() if key in unrevised)
    exception = f" It is not revised for {carried}." if carried else ""
    notes = [
        f"Loss costs are in dollars. PIP is personal injury protection.{exception}",
        *settings.manual.liability_notes,
        *(settings.classes[key].liability_note for key in settings.coverages if "liability" in costs[key]),
    ]
    return _table(plan, costs, columns, "Liability and medical payments", notes)


def _physical_damage(settings: AutoSettings, plan: ClassPlan, costs: LossCosts) -> Table:
    manual = settings.manual
    deductible = f"${manual.deductible} deductible"
    labels = ("Specified causes of loss", f"Comprehensive, {deductible}", f"Collision, {deductible}")
    columns = dict(zip(PHYSICAL_DAMAGE_ITEMS, map(Column, labels), strict=True))
    covered = [key for key in settings.coverages if costs[key].keys() & columns.keys()]
    notes = [
        "Loss costs are in dollars.",
        *(settings.classes[key].physical_damage_note for key in covered),
        *manual.physical_damage_notes,
    ]
    return _table(plan, costs, columns, f"Physical damage: {manual.base_vehicle}", notes)


def _absent(plan: ClassPlan, vehicles: ManualClass, item: str) -> str:
    """What stands in place of a loss cost. Medical payments without relativities is rated by the class's rule."""
    is_medical = item in map(medical_item, plan.medical_limits)
    return "See rule" if is_medical and not vehicles.medical_payments else "N/A"


def _table(plan: ClassPlan, costs: LossCosts, columns: Mapping[str, Column], title: str, notes: list[str]) -> Table:
    rows: list[list[Cell]] = [
        [
            vehicles.rule,
            vehicles.name,
            *(costs[vehicles.key].get(item) or _absent(plan, vehicles, item) for item in columns),
        ]
        for vehicles in sorted(plan.classes.values(), key=lambda vehicles: (len(vehicles.rule), vehicles.rule))
        if costs[vehicles.key].keys() & columns.keys()
    ]
    return Table(["Rule", "Class", *columns.values()], rows, title, notes, stub=2)
