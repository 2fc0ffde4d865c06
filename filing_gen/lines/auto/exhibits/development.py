"""Section C: multistate triangles, and the state's own where they are weighted in."""

from collections.abc import Mapping
from itertools import groupby

from filing_gen.document import Block, Cell, Page, Table, heading_row
from filing_gen.document.numbering import Rows
from filing_gen.steps.development import development_tables, weighing_table
from filing_gen.steps.development.exhibits import link_ratio_table, triangle_table
from filing_gen.steps.vehicles.settings import LIABILITY_PARTS, NAMES, PHYSICAL_DAMAGE

from ..development import ClassDevelopment
from ..review import ClassReview
from ..settings import AutoSettings

_CONSTANT_GROUPS = {
    "tort": "Bodily injury, tort",
    "no_fault": "Bodily injury, no-fault",
    "property_damage": "Property damage",
}


def development_exhibits(settings: AutoSettings, vehicles: ClassReview) -> list[Page]:
    """`development.liability` is the page that gives the factors used: the state's, where there is one."""
    found, start = vehicles.support.development, f"{vehicles.key}.development"
    incurred = f"incurred losses and allocated expense, ${settings.basic_limit} limit"
    liability = {part: found[part] for part in LIABILITY_PARTS if part in found}
    physical_damage = {part: found[part] for part in PHYSICAL_DAMAGE if part in found}
    subtitle, pages = f"{vehicles.name}, multistate", []
    if liability:
        weighted = any(developed.state for developed in liability.values())
        key = f"{start}.multistate" if weighted else f"{start}.liability"
        if weighted:
            blocks = _state_tables(settings, liability, incurred, key)
            own = f"{vehicles.name}, {settings.state_name}"
            pages.append(Page(f"{start}.liability", "Liability loss development", blocks, own))
        pages.append(Page(key, "Liability loss development", _multistate(settings, liability, incurred), subtitle))
    if physical_damage:
        blocks = _multistate(settings, physical_damage, "paid losses")
        pages.append(Page(f"{start}.physical_damage", "Physical damage loss development", blocks, subtitle))
    return pages


def _multistate(settings: AutoSettings, parts: Mapping[str, ClassDevelopment], basis: str) -> list[Block]:
    blocks: list[Block] = []
    for part, developed in parts.items():
        group = settings.state_groups.get(settings.liability_law if part == "bodily_injury" else "all", "")
        blocks += development_tables(developed.multistate, name=NAMES[part], basis=basis, note=group)
    return blocks


def _state_tables(
    settings: AutoSettings, parts: Mapping[str, ClassDevelopment], basis: str, multistate_page: str
) -> list[Block]:
    blocks: list[Block] = []
    for part, developed in parts.items():
        if state := developed.state:
            blocks += [
                triangle_table(state.links, f"{NAMES[part]}: {basis}, in dollars"),
                link_ratio_table(state.links, title=f"{NAMES[part]}: link ratios"),
                weighing_table(
                    state.weighing,
                    state_name=settings.state_name,
                    volume="losses",
                    title=f"{NAMES[part]}: weighted link ratios",
                    notes=[f"(1) [[{multistate_page}]]."],
                    to_ultimate=developed.final.to_ultimate,
                ),
            ]
        else:
            rows: list[list[Cell]] = [["To ultimate", *developed.final.to_ultimate.values()]]
            note = f"These are the multistate factors of [[{multistate_page}]], unweighted."
            blocks.append(Table(["Age in months", *map(str, developed.final.to_ultimate)], rows, NAMES[part], [note]))
    return blocks


def constants_table(settings: AutoSettings) -> Table:
    """For the memorandum: K for each class that has a state triangle, under either kind of liability law."""
    constants = {
        (settings.classes[key].name, name): by_age
        for key, coverages in settings.coverages.items()
        if "liability" in coverages
        for group, name in _CONSTANT_GROUPS.items()
        if (by_age := getattr(settings.liability(key).development_constants, group))
    }
    ages = sorted({age for by_age in constants.values() for age in by_age})
    rows: Rows = []
    for name, run in groupby(constants, key=lambda labels: labels[0]):
        rows.append(heading_row(name))
        rows += [[labels[1], *(constants[labels].get(age) for age in ages)] for labels in run]
    return Table(["K, in dollars", *(f"From {age} months" for age in ages)], rows)
