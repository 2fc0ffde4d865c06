"""Section D: each subline's relativities, and the experience that they are solved from."""

from itertools import groupby

from filing_gen.document import Cell, Page, Row, Table, heading_row, total_row
from filing_gen.document.numbering import Rows, numbered
from filing_gen.figures import CHANGE, Origin, Scope, slug
from filing_gen.steps.rating_variables import POLICY, RatingVariable

from ..cells import GROUP, STATE, TERRITORY, CellExperience, SublineCells
from ..data import subline_scope
from ..reading import NAMES, PREMISES
from .selected import ClassResults

TITLE = "Relative change analysis"
COLUMNS = numbered("Formula relativity", "Credibility", ("Weighted relativity", "(1)^(2)"), "Balanced relativity")


def relativity_pages(scope: Scope, results: ClassResults) -> list[Page]:
    """For each subline, its relativities and then its cells."""
    data = results.analysis.data
    state = data.filing.settings.state_name
    pages = []
    for key in (*PREMISES, "products"):
        where = "multistate" if key == "products" else state
        pages += [_analysis_page(scope, results, key), _experience_page(results, key, where, data.cells[key])]
    return [
        *pages,
        _analysis_page(scope, results, "local"),
        _states_page(results),
        _experience_page(results, "local", state, data.local_state),
        _experience_page(results, "local", "multistate", data.local_multistate),
    ]


def _analysis_page(scope: Scope, results: ClassResults, key: str) -> Page:
    subline, catalog = results.analysis[key], results.catalog
    change = subline_scope(scope, key).put(
        "monoline.coverage_change", subline.coverage_factor - 1, "monoline and package indication", CHANGE
    )
    where = "Statewide" if key in PREMISES else "Multistate"
    indication = Table(
        ["", "Factor", "Change"],
        [[f"{where} indication, monoline and package policies together", subline.coverage_factor, change]],
    )
    policies: Rows = [[code, catalog.policies[code], *own.steps] for code, own in subline.relativities[POLICY].items()]
    tables = [indication, Table([POLICY.name, "Name", *COLUMNS], policies, stub=2)]
    tables += [
        _changes_table(results, key, variable) for variable in (TERRITORY, GROUP) if variable in subline.relativities
    ]
    return Page(f"{key}.relativities", TITLE, tables, NAMES[key])


def _notes(results: ClassResults, key: str) -> list[str]:
    subline, settings = results.analysis[key], results.analysis.data.settings
    experience = "local.multistate_experience" if key == "local" else f"{key}.experience"
    supplied = any(own.formula.origin is Origin.SUPPLIED for own in subline.relativities[GROUP].values())
    area = " × the group's average territory relativity" if TERRITORY in subline.relativities else ""
    area = " × the group's average state relativity" if STATE in subline.relativities else area
    notes = [
        "(1) is solved by minimum bias from the cells of every state."
        if supplied
        else f"(1) is solved by minimum bias from the cells in [[{experience}]].",
        f"(2) = √(occurrences ÷ {settings.full_credibility.of(key)}), truncated to three places and at most 1.",
        f"(4) = (3) ÷ its average{' over all the states' * supplied}. Averages and overall changes are "
        "weighted by the latest year's aggregate loss costs.",
        f"(5) = the indication × the monoline policy's (4) × the group's (4){area} − 1.",
    ]
    if key in PREMISES:
        return [*notes, "(6) moves each (5) in proportion, so that they average to the change that is filed."]
    statewide = (
        "(6) is the effect of the multistate class loss costs on this state's own mix of classes."
        if subline.multistate_loss_costs
        else "(6) overall = the indication × the monoline, state and average class group relativities − 1 "
        "([[local.states]]). It is spread over the groups by their classes' change factors before capping."
    )
    if key == "local" and settings.unapproved_local_change:
        statewide += f" It includes the {settings.unapproved_local_change} of the last review, which was not approved."
    return [*notes, statewide, "(7) is after build-back, capping and rounding."]


def _changes_table(results: ClassResults, key: str, variable: RatingVariable) -> Table:
    """A variable's relativities, and the monoline changes that they lead to, by level and overall."""
    subline, priced, selected = results.analysis[key], results.final[key], results.selected_heading
    if multistate := subline.multistate_changes:
        changes = {
            "Indicated multistate": (multistate.groups, multistate.overall),
            "Indicated statewide": (subline.changes.groups, subline.indicated),
            f"{selected} statewide": (priced.groups, priced.change),
        }
    else:
        indicated = subline.changes.groups if variable is GROUP else subline.territory_changes
        changes = {
            "Indicated": (indicated, subline.indicated),
            selected: (results.selected[key, variable], priced.selected),
        }
    names = results.catalog.groups[key] if variable is GROUP else results.catalog.territories
    rows: Rows = [
        [code, names[code], *own.steps, *(by_level[code] for by_level, _ in changes.values())]
        for code, own in subline.relativities[variable].items()
    ]
    rows.append(total_row("Overall", None, *[None] * len(COLUMNS), *(overall for _, overall in changes.values())))
    columns = [*COLUMNS, *numbered(*changes, first=5, under=("Monoline change",))]
    return Table([variable.name, "Name", *columns], rows, notes=_notes(results, key) * (variable is GROUP), stub=2)


def _states_page(results: ClassResults) -> Page:
    subline, data = results.analysis["local"], results.analysis.data
    name, relativities = data.filing.settings.state_name, subline.relativities[STATE]
    own = Table(
        ["", "Indicated", results.selected_heading],
        [[f"Monoline change for {name}", subline.indicated, results.final["local"].selected]],
    )
    rows = [
        total_row(subline.rank, name, *relativities[state].steps)
        if state == subline.state
        else Row([str(rank), "" if slug(state).startswith("unnamed") else state, *relativities[state].steps])
        for rank, state in enumerate(subline.states, 1)
    ]
    notes = [
        f"Ranked by (4). (2) = √(occurrences ÷ {data.settings.full_credibility.state}), "
        "truncated to three places and at most 1. (4) = (3) ÷ its average.",
        f"The experience of {name} is in [[local.experience]].",
    ]
    states = Table(["Rank", "State", *COLUMNS], rows, notes=notes, stub=2, panels=2)
    return Page("local.states", f"{TITLE} by state", [own, states], NAMES["local"])


def _experience_page(results: ClassResults, subline: str, where: str, cells: SublineCells) -> Page:
    catalog, years = results.catalog, results.analysis.data.settings.experience_years
    # Local Products/Completed Operations shows the fit beside the state's own cells.
    is_fitted = cells is not results.analysis.data.local_multistate

    def line(own: CellExperience, cell: Scope | None = None) -> list[Cell]:
        if not is_fitted:
            return [own.latest, own.period, own.ratio, own.occurrences]
        observed, balanced = (cell["relativity"], cell["balanced"]) if cell else (None, None)
        return [own.latest, own.period, own.ratio, observed, own.occurrences, balanced]

    rows: Rows = []
    for policy, run in groupby(cells.cells.items(), key=lambda item: item[0][0]):
        rows.append(heading_row(f"Type of policy {policy}: {catalog.policies[policy]}"))
        for levels, own in run:
            group, name = results.group_cells(subline, levels[1])
            name += "".join(f", territory {code}" for code in levels[2:])
            rows.append([group, name, *line(own, cells.place(levels))])
        rows.append(total_row("Total", None, *line(cells.levels[POLICY][policy])))
    rows.append(heading_row("All types of policy"))
    rows += [[*results.group_cells(subline, group), *line(own)] for group, own in cells.levels[GROUP].items()]
    rows.append(total_row("Total", None, *line(cells.total)))
    if TERRITORY in cells.levels:
        rows.append(heading_row("All types of policy and class groups"))
        rows += [[None, f"Territory {code}", *line(own)] for code, own in cells.levels[TERRITORY].items()]

    aggregate = ("Aggregate loss costs at current level",)
    labels = ["Relativity", "Occurrences", "Balanced relativity"] if is_fitted else ["Occurrences"]
    volumes = numbered("Latest year", f"{years} years", under=aggregate)
    columns = [*volumes, *numbered(f"{years}-year experience ratio", *labels, first=3)]
    notes = ["The totals in (3) are averages, weighted by (1)."]
    if is_fitted:
        base = (
            "the multistate total in [[local.multistate_experience]]"
            if subline == "local"
            else "the total for all cells"
        )
        notes.append(
            f"(4) = (3) ÷ {base}. (6) is the product of the cell's balanced relativities ([[{subline}.relativities]])."
        )
    table = Table([GROUP.name, "Name", *columns], rows, notes=notes, stub=2)
    key = f"{subline}.experience" if is_fitted else f"{subline}.multistate_experience"
    return Page(key, "Experience used in the relative change analysis", [table], f"{NAMES[subline]}, {where}")
