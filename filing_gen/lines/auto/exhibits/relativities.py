"""Section C: the relativities for minor classes and coverages, and the hired autos loss cost."""

from filing_gen.document import Cell, Column, Page, Row, Table
from filing_gen.document.worksheet import Worksheet
from filing_gen.figures.names import in_sentence
from filing_gen.lines.vehicles.settings import ITEMS, NAMES

from ..class_plan import ClassPlan
from ..rating import AutoRating, HiredAutosCost
from ..settings import AutoSettings


def relativity_exhibits(settings: AutoSettings, rating: AutoRating) -> list[Page]:
    """One exhibit of all the relativities, or none if the filing has none."""
    plan, hired = rating.plan, rating.revision.final.detail.hired_autos
    tables = [_minor_classes(plan), _medical_payments(plan), _other_coverages(plan)]
    if hired:
        tables.append(_hired_autos(settings, hired, is_statewide=rating.is_statewide))
    filled = [table for table in tables if table.rows]
    return [Page("relativities", "Relativities for minor classes and coverages", filled)] if filled else []


def _minor_classes(plan: ClassPlan) -> Table:
    minor = [vehicles for vehicles in plan.classes.values() if vehicles.based_on]
    keys = [key for key in ITEMS if any(key in vehicles.relativities for vehicles in minor)]
    rows: list[list[Cell]] = [
        [v.name, plan.classes[v.based_on].name, *(v.relativities.get(key) for key in keys)] for v in minor
    ]
    note = "Other than collision applies to comprehensive and to specified causes of loss alike."
    columns = ["Class", "Rated from", *(NAMES[key] for key in keys)]
    return Table(columns, rows, "Classes rated from another", [note] if "other_than_collision" in keys else [], stub=2)


def _medical_payments(plan: ClassPlan) -> Table:
    columns = [Column(f"${limit:,}", ("Limit for each person",)) for limit in plan.medical_limits]
    rows: list[list[Cell]] = [
        [vehicles.name, *(vehicles.medical_payments.get(limit) for limit in plan.medical_limits)]
        for vehicles in plan.classes.values()
        if vehicles.medical_payments
    ]
    return Table(["Class", *columns], rows, "Medical payments, as a share of the class's liability loss cost")


def _other_coverages(plan: ClassPlan) -> Table:
    rows: list[list[Cell]] = [
        [vehicles.name, coverage, base, relativity]
        for vehicles in plan.classes.values()
        for coverage, base, relativity in (
            ("Specified causes of loss", "Comprehensive", vehicles.specified_causes),
            ("Personal injury protection", "Liability", vehicles.pip),
        )
        if relativity
    ]
    return Table(["Class", "Coverage", "Rated from", "Relativity"], rows, "Other coverages", stub=3)


def _hired_autos(settings: AutoSettings, hired: HiredAutosCost, *, is_statewide: bool) -> Table:
    assert settings.manual.hired_autos is not None
    name = in_sentence(settings.classes[settings.manual.hired_autos.based_on].name)
    sheet = Worksheet()
    sheet.add("current", f"Statewide average liability loss cost of {name} ($)", [hired.current_average])
    sheet.add("change", "Change in that class's liability loss costs", [hired.change])
    sheet.add("proposed", "Proposed average ($)", [hired.revised_average], formula=True)
    sheet.add("share", "Share for hired autos", [hired.share])
    sheet.add("cost", "Loss cost ($) for each $100 of the cost of hire", [hired.loss_cost], formula=True, total=True)
    rows = []
    for line in sheet.rows:
        number, label, formula, value = line.cells
        item = f"{number} {label}, {formula}" if formula else f"{number} {label}"
        rows.append(Row([item.strip(), value], line.style))
    notes = []
    if hired.current_average.value != hired.territory_average.value:
        exhibit = f"{settings.manual.hired_autos.based_on}.territories.liability"
        notes.append(f"{sheet.numbers['current']} is the average for the whole class, found apart from this review.")
        if not is_statewide:
            notes[0] += (
                f" The statewide underlying loss cost in [[{exhibit}]], {hired.territory_average}, averages only the "
                "car years in that exhibit."
            )
    return Table(["", "All territories"], rows, "Hired autos", notes)
