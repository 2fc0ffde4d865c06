"""Section D: each subline's relativities, and the experience that they are solved from."""

from collections.abc import Iterable
from itertools import groupby

from filing_gen.document import Cell, Page, Row, Table, heading_row, total_row
from filing_gen.document.columns import Columns
from filing_gen.document.numbering import Rows, sentences
from filing_gen.figures import CHANGE, Origin, Scope, slug
from filing_gen.steps.rating_variables import POLICY, RatingVariable

from ..cells import GROUP, STATE, TERRITORY, CellExperience, SublineCells
from ..data import relativity_scope, subline_scope
from ..reading import NAMES, PREMISES
from .selected import ClassResults

TITLE = "Relative change analysis"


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
    tables = [indication, _steps_table([POLICY.name, "Name"], policies).table()]
    tables += [
        _changes_table(scope, results, key, variable)
        for variable in (TERRITORY, GROUP)
        if variable in subline.relativities
    ]
    return Page(f"{key}.relativities", TITLE, tables, NAMES[key])


def _steps_table(stubs: list[str], rows: Iterable[Row | list[Cell]]) -> Columns:
    """A table that starts with the four steps of a relativity."""
    table = Columns.from_rows(stubs, rows)
    table.head_each({"formula": "Formula relativity", "z": "Credibility"})
    table.head("weighted", "Weighted relativity", formula=True)
    table.head("balanced", "Balanced relativity")
    return table


def _name_operands(scope: Scope, results: ClassResults, key: str, table: Columns) -> None:
    """Give the class groups' table the words for what its formulas take from other tables."""
    subline, data = results.analysis[key], results.analysis.data
    cells = data.local_multistate if key == "local" else data.cells[key]
    monoline = subline.relativities[POLICY][data.settings.monoline_policy].balanced
    table.name("occurrences", *(level.occurrences for level in cells.levels[GROUP].values()))
    table.name("the indication", subline.coverage_factor)
    table.name(f"the monoline policy's {table.numbers['balanced']}", monoline)
    groups = [GROUP.scope(relativity_scope(scope, key), code) for code in subline.relativities[GROUP]]
    for area in (TERRITORY, STATE):
        if area in subline.relativities:
            table.name(f"the group's average {area.key} relativity", *(at[f"average_{area.key}"] for at in groups))


def _notes(scope: Scope, results: ClassResults, key: str, table: Columns) -> list[str]:
    """The notes under the class groups' table, which speak for the other variables' tables too."""
    subline, data, at = results.analysis[key], results.analysis.data, table.numbers
    experience = "local.multistate_experience" if key == "local" else f"{key}.experience"
    supplied = any(own.formula.origin is Origin.SUPPLIED for own in subline.relativities[GROUP].values())
    source = "of every state" if supplied else f"in [[{experience}]]"
    _name_operands(scope, results, key, table)
    notes = [
        f"{at['formula']} is solved by minimum bias from the cells {source}.",
        table.equation("z", ", truncated to three places"),
        f"{at['balanced']} is {at['weighted']} over its average{' for all the states' if supplied else ''}. Averages "
        "and overall changes are weighted by the latest year's aggregate loss costs.",
        table.equation("indicated"),
    ]
    if key in PREMISES:
        whole = "the amendment applies" if results.filed else "is filed"
        moved = f"moves each {at['indicated']} in proportion, so that they average to the change that {whole}."
        return [*notes, f"{at['selected']} {moved}"]
    statewide = (
        "is the effect of the multistate class loss costs on this state's own mix of classes."
        if subline.multistate_loss_costs
        else "overall compounds the indication with the monoline, state and average class group relativities "
        "([[local.states]]). It is spread over the groups by their classes' change factors before capping."
    )
    if key == "local" and (unapproved := data.settings.unapproved_local_change):
        statewide += f" It includes the {unapproved} of the last review, which was not approved."
    return [*notes, f"{at['statewide']} {statewide}", f"{at['selected']} is after build-back, capping and rounding."]


def _changes_table(scope: Scope, results: ClassResults, key: str, variable: RatingVariable) -> Table:
    """A variable's relativities, and the monoline changes that they lead to, by level and overall."""
    subline, priced = results.analysis[key], results.final[key]
    if multistate := subline.multistate_changes:
        labels = {
            "indicated": "Indicated multistate",
            "statewide": "Indicated statewide",
            "selected": f"{results.selected_heading} statewide",
        }
        by_level = [multistate.groups, subline.changes.groups, priced.groups]
        overall = [multistate.overall, subline.indicated, priced.change]
    else:
        labels = {"indicated": "Indicated", "selected": results.applied_heading}
        indicated = subline.changes.groups if variable is GROUP else subline.territory_changes
        by_level = [indicated, results.selected[key, variable]]
        overall = [subline.indicated, priced.selected]
    names = results.catalog.groups[key] if variable is GROUP else results.catalog.territories
    rows: Rows = [
        [code, names[code], *own.steps, *(changes[code] for changes in by_level)]
        for code, own in subline.relativities[variable].items()
    ]
    rows.append(total_row("Overall", *[None] * 5, *overall))
    table = _steps_table([variable.name, "Name"], rows)
    table.head_each(labels, under=("Monoline change",))
    return table.table(notes=_notes(scope, results, key, table) if variable is GROUP else [])


def _states_page(results: ClassResults) -> Page:
    subline, data = results.analysis["local"], results.analysis.data
    name, relativities = data.filing.settings.state_name, subline.relativities[STATE]
    own = Table(
        ["", "Indicated", results.applied_heading],
        [[f"Monoline change for {name}", subline.indicated, results.final["local"].selected]],
    )
    rows = [
        total_row(subline.rank, name, *relativities[state].steps)
        if state == subline.state
        else Row([str(rank), "" if slug(state).startswith("unnamed") else state, *relativities[state].steps])
        for rank, state in enumerate(subline.states, 1)
    ]
    table = _steps_table(["Rank", "State"], rows)
    at, standard = table.numbers, data.settings.full_credibility.state
    notes = [
        f"Ranked by {at['balanced']}. {at['z']} is by the square root rule, with full credibility at {standard} "
        f"occurrences, and is truncated to three places. {at['balanced']} is {at['weighted']} over its average.",
        f"The experience of {name} is in [[local.experience]].",
    ]
    states = table.table(notes=notes, panels=2)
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

    table = _experience_table(rows, subline, str(years), is_fitted=is_fitted)
    key = f"{subline}.experience" if is_fitted else f"{subline}.multistate_experience"
    return Page(key, "Experience used in the relative change analysis", [table], f"{NAMES[subline]}, {where}")


def _experience_table(rows: Rows, subline: str, years: str, *, is_fitted: bool) -> Table:
    table = Columns.from_rows([GROUP.name, "Name"], rows)
    volumes = {"latest": "Latest year", "period": f"{years} years"}
    table.head_each(volumes, under=("Aggregate loss costs at current level",))
    table.head("ratio", f"{years}-year experience ratio")
    at = table.numbers
    notes = [f"The totals in {at['ratio']} are averages, weighted by {at['latest']}."]
    if not is_fitted:
        table.head("occurrences", "Occurrences")
        return table.table(notes=notes)
    table.head_each({"relativity": "Relativity", "occurrences": "Occurrences", "balanced": "Balanced relativity"})
    base = "the total for all cells"
    if subline == "local":
        base = "the multistate total in [[local.multistate_experience]]"
    fitted = f"{at['balanced']} is the product of the cell's balanced relativities ([[{subline}.relativities]])."
    return table.table(notes=[*notes, sentences(table.equation("relativity", f", {base}"), fitted)])
