"""Section C: multistate triangles, and the state's own where they are weighted in."""

from collections.abc import Mapping
from itertools import groupby, pairwise

from filing_gen.document import Block, Cell, Column, Page, Table, day_label, heading_row, total_row
from filing_gen.document.numbering import Rows
from filing_gen.steps.development.exhibits import UNDEFINED
from filing_gen.steps.trend.series import YEAR_ENDING
from filing_gen.steps.vehicles.exhibits.development import development_tables
from filing_gen.steps.vehicles.settings import LIABILITY_PARTS, NAMES, PHYSICAL_DAMAGE

from ..development import VOLUME_YEARS, ClassDevelopment, StateDevelopment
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
            blocks = _state_tables(liability, incurred, key)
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
        blocks += development_tables(NAMES[part], basis, developed.multistate, settings.development, group)
    return blocks


def _state_tables(parts: Mapping[str, ClassDevelopment], basis: str, multistate_page: str) -> list[Block]:
    blocks: list[Block] = []
    for part, developed in parts.items():
        if developed.state:
            blocks.append(_state_table(f"{NAMES[part]}: {basis}", developed, developed.state, multistate_page))
        else:
            rows: list[list[Cell]] = [["To ultimate", *developed.final.to_ultimate.values()]]
            note = f"These are the multistate factors of [[{multistate_page}]], unweighted."
            blocks.append(Table(["Age in months", *map(str, developed.final.to_ultimate)], rows, NAMES[part], [note]))
    return blocks


def _state_table(title: str, developed: ClassDevelopment, state: StateDevelopment, multistate_page: str) -> Table:
    links, each = state.links, state.ages.values()
    columns = [
        Column(YEAR_ENDING),
        *(Column(str(age), ("Age in months",)) for age in links.ages),
        *(Column(f"{later}:{age}", ("Link ratio",)) for age, later in pairwise(links.ages)),
    ]
    rows: Rows = [
        [
            day_label(year),
            *(amounts.get(age) for age in links.ages),
            *(ratio or UNDEFINED for ratio in links.ratios[year].values()),
        ]
        for year, amounts in links.triangle.items()
    ]
    blank = [None] * len(links.ages)
    rows += [
        total_row("(1) State average", *blank, *links.averages.values()),
        ["(2) Multistate average", *blank, *(developed.multistate.links.averages[age] for age in state.ages)],
        ["(3) State losses", *blank, *(link.volume for link in each)],
        ["(4) Constant, K", *blank, *(link.constant for link in each)],
        ["(5) Credibility, (3) ÷ [(3) + (4)]", *blank, *(link.credibility for link in each)],
        total_row("(6) Weighted ratio", *blank, *(link.weighted for link in each)),
        total_row("(7) Factor to ultimate", *(developed.final.to_ultimate[age] for age in links.ages)),
    ]
    notes = [
        f"(1) is averaged as (2) is in [[{multistate_page}]]. (3) adds the earlier amounts of the latest "
        f"{VOLUME_YEARS} ratios. (6) is (1) × (5) + (2) × [1 − (5)].",
        "(7) is (6), times the multistate factors for the later ages.",
        f"{UNDEFINED}: the earlier amount is zero, so the ratio is undefined."
        * any(ratio is None for ratios in links.ratios.values() for ratio in ratios.values()),
    ]
    return Table(columns, rows, title, notes)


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
