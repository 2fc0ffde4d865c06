"""Section C: multistate triangles, and the state's own where they are weighted in."""

from collections.abc import Mapping

from filing_gen.document import Block, Cell, Page, Table, heading_row
from filing_gen.document.numbering import Rows
from filing_gen.lines.vehicles.exhibits.development import development_pages, loss_basis
from filing_gen.lines.vehicles.settings import LIABILITY_PARTS, NAMES
from filing_gen.steps.development import weighing_table
from filing_gen.steps.development.exhibits import amounts_table, averages_table

from ..development import ClassDevelopment
from ..review import ClassReview
from ..settings import AutoSettings

_CONSTANT_GROUPS = {
    "tort": "Bodily injury, tort",
    "no_fault": "Bodily injury, no-fault",
    "property_damage": "Property damage",
}


def development_exhibits(settings: AutoSettings, vehicles: ClassReview) -> list[Page]:
    """A class's pages. development.liability gives the factors used, which are the state's where it has any."""
    found, start = vehicles.support.development, f"{vehicles.key}.development"
    liability = {part: found[part] for part in LIABILITY_PARTS if part in found}
    groups = {
        p: settings.state_groups.get(settings.liability_law if p == "bodily_injury" else "all", "") for p in found
    }
    key, pages = f"{start}.liability", []
    if any(developed.state for developed in liability.values()):
        blocks = _state_tables(settings, liability, f"{start}.multistate")
        pages.append(Page(key, "Liability loss development", blocks, f"{vehicles.name}, {settings.state_name}"))
        key = f"{start}.multistate"
    parts, keys = {part: own.multistate for part, own in found.items()}, [key, f"{start}.physical_damage"]
    return pages + development_pages(settings, parts, keys=keys, subtitle=f"{vehicles.name}, multistate", notes=groups)


def _state_tables(settings: AutoSettings, parts: Mapping[str, ClassDevelopment], multistate_page: str) -> list[Block]:
    blocks: list[Block] = []
    for part, developed in parts.items():
        if state := developed.state:
            blocks += [
                amounts_table(state.links.triangle, f"{NAMES[part]}: {loss_basis(settings, part)}, in dollars"),
                averages_table(state.links, f"{NAMES[part]}: link ratios"),
                weighing_table(
                    state.weighing,
                    state_name=settings.state_name,
                    volume="losses",
                    title=f"{NAMES[part]}: weighted link ratios",
                    sources={"multistate": f"[[{multistate_page}]]."},
                    to_ultimate=developed.final.to_ultimate,
                ),
            ]
        else:
            rows: list[list[Cell]] = [["To ultimate", *developed.final.to_ultimate.values()]]
            note = f"These are the multistate factors of [[{multistate_page}]], unweighted."
            blocks.append(Table(["Age in months", *map(str, developed.final.to_ultimate)], rows, NAMES[part], [note]))
    return blocks


def constants_table(settings: AutoSettings, classes: Mapping[str, ClassReview]) -> Table:
    """The memorandum's table of K for each class that has a state triangle, under either kind of law.

    A K that the filing applies is given as it was used, which may be a selection.
    """
    liable = [key for key, coverages in settings.coverages.items() if "liability" in coverages]
    given = {key: dict(settings.liability(key).development_constants) for key in liable}
    for key in liable:
        for part, developed in classes[key].support.development.items():
            if developed.state:
                group = settings.liability_law if part == "bodily_injury" else part
                used = {age: z.constant for age, z in developed.state.weighing.credibility.items() if z.constant}
                given[key][group] = given[key][group] | used
    ages = sorted({age for groups in given.values() for by_age in groups.values() for age in by_age})
    rows: Rows = []
    for key, groups in given.items():
        if any(groups.values()):
            rows.append(heading_row(settings.classes[key].name))
        rows += [[_CONSTANT_GROUPS[group], *map(by_age.get, ages)] for group, by_age in groups.items() if by_age]
    return Table(["K, in dollars", *(f"From {age} months" for age in ages)], rows)
