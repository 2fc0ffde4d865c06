"""The manual's loss costs by class and category, current and revised."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from filing_gen.amendment.limits import held
from filing_gen.figures import Figure, Scope, slug
from filing_gen.inputs import Limit
from filing_gen.inputs.stand_ins import name_input
from filing_gen.inputs.tables.required import known_code, positive, row_for
from filing_gen.steps.figure_sets import Each

from ..definitions import Plan
from ..settings import PropertyFiling
from ..terms import LOSS_COST, SPECIAL
from .limits import Room

CONSTRUCTIONS = {
    "Frame": "1",
    "Joisted masonry": "2",
    "Non-combustible": "3",
    "Masonry non-combustible": "4",
    "Fire resistive": "5, 6",
}
WORKED_BACK = "The published revised loss cost over its rating group's change. Never in force, and so not printed."


@dataclass(frozen=True)
class LossCost:
    """A manual entry before and after the revision."""

    current: Figure
    revised: Figure


@dataclass(frozen=True)
class Occupancy:
    """A class's rating group, and its description in the exhibit and in the manual."""

    group: str
    description: str
    manual_description: str


class ClassEntry(NamedTuple):
    """What identifies a Basic Group I loss cost."""

    code: str
    part: str
    construction: str

    def scope(self, scope: Scope) -> Scope:
        label = f"class {self.code}, {self.part}, {self.construction.lower()}"
        return scope(f"class_{slug(self.code)}.{slug(self.part)}.{slug(self.construction)}", label)


def revise_loss_cost(scope: Scope, current: Figure, change: Figure, room: Room, limit: Limit | None) -> LossCost:
    """The current loss cost with its change, rounded and held within any limits."""
    revised = room.hold((current * (1 + change)).round(LOSS_COST.places), current, change)
    revised = held(revised, current, limit, LOSS_COST.places)
    return LossCost(current, scope.put("revised", revised, "revised loss cost", LOSS_COST))


def read_occupancies(filing: PropertyFiling, plan: Plan) -> dict[str, Occupancy]:
    """The classes by code."""
    return {
        code: Occupancy(
            known_code(row, plan.noun, plan.names, plan.table),
            row.text("Description"),
            row.text("Manual description" if row.has("Manual description") else "Description"),
        )
        for code, row in sorted(filing.table("classes").by_code("Class", 4).items())
    }


def read_class_loss_costs(
    filing: PropertyFiling, manual: Scope, occupancies: Mapping[str, Occupancy]
) -> dict[ClassEntry, Figure]:
    """The current Basic Group I loss costs. A blank cell is a construction that the class is not rated for."""
    table, current = filing.table("class_loss_costs"), {}
    basis = WORKED_BACK if "class_loss_costs" in filing.settings.reconstructed else ""
    rows = table.keyed(lambda row: (known_code(row, "Class", occupancies, "classes", 4), row.code("Coverage")))
    for (code, part), row in sorted(rows.items(), key=lambda item: item[0][0]):
        for construction in filter(row.text, CONSTRUCTIONS):
            entry, given = ClassEntry(code, part, construction), positive(row, construction)
            current[entry] = name_input(entry.scope(manual), "current", given, "current loss cost", LOSS_COST, basis)
    return current


def read_category_loss_costs(filing: PropertyFiling, manual: Scope, plan: Plan) -> dict[str, Figure]:
    """The current loss cost of each category of Special Causes of Loss."""
    table = filing.table(f"{SPECIAL}_loss_costs")
    rows = table.keyed(lambda row: known_code(row, plan.noun, plan.names, plan.table))
    given = {code: positive(row_for(table, rows, code, f"category {code}"), "Current loss cost") for code in plan.names}
    return Each(manual, plan.scope).put("current", given, "current loss cost", LOSS_COST)
