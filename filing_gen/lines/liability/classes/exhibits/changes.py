"""Section A: the changes by territory, class group and class."""

from collections.abc import Iterable

from filing_gen.document import Cell, Column, Marked, Page, Table, heading_row, total_row
from filing_gen.document.numbering import Rows
from filing_gen.figures import CHANGE, DOLLARS, Figure, Scope, total, weighted_average
from filing_gen.steps.rating_variables import RatingVariable

from ..cells import GROUP, TERRITORY
from ..pricing import PricedClass
from ..reading import ENTIRE_STATE, NAMES, PREMISES, PRODUCTS
from .selected import ClassResults

MARKS = {
    "L": "L: held at the lower cap.",
    "U": "U: held at the upper cap.",
    "N": "N: not subject to the caps.",
    "E": "E: subject to caps of its own.",
}
_LIMITED_MARKS = MARKS | {
    "L": "L: held up by the lower cap or by the amendment's limit.",
    "U": "U: held down by the upper cap or by the amendment's limit.",
}
WEIGHT_NOTE = (
    "Aggregate loss costs are the latest year's at current level, for monoline and package policies together. "
    "They weight the totals."
)


def marked(figure: Figure, mark: str) -> Cell:
    """The figure, with its mark if it has one."""
    return Marked(figure, f" {mark}") if mark else figure


def marks_note(classes: Iterable[PricedClass], *, is_limited: bool = False) -> str:
    """What the marks that are used mean. `is_limited` says that an amendment's limit on each class has acted too."""
    used, meanings = {priced.mark for priced in classes}, _LIMITED_MARKS if is_limited else MARKS
    return " ".join(meaning for mark, meaning in meanings.items() if mark in used)


def premises_groups_page(results: ClassResults) -> Page:
    """Premises/Operations, before and after capping."""
    notes = [
        WEIGHT_NOTE,
        "The indicated changes come from [[mc.relativities]] and [[olt.relativities]]. The change after capping "
        "is the average change in the group's class loss costs, once they are built back, capped and rounded.",
    ]
    # Manufacturers and Contractors has no territory relativities, so it is shown only where territories can differ.
    by_territory = PREMISES if len(results.catalog.territories) > 1 else ("olt",)
    tables = [
        *(_premises_table(results, key, TERRITORY, []) for key in by_territory),
        *(_premises_table(results, key, GROUP, notes if key == PREMISES[-1] else []) for key in PREMISES),
    ]
    return Page(
        "class_groups.premises", "Loss cost level changes by territory and class group", tables, "Premises/Operations"
    )


def _premises_table(results: ClassResults, key: str, variable: RatingVariable, notes: list[str]) -> Table:
    subline, priced = results.analysis[key], [pricing[key] for pricing in results.outcomes.values()]
    if variable is GROUP:
        names, weights, indicated = results.catalog.groups[key], subline.weights, subline.changes.groups
        after = [own.groups for own in priced]
    else:
        names, indicated = results.catalog.territories, subline.territory_changes
        weights = {code: territory.weight for code, territory in subline.territories.items()}
        after = [{code: territory.change for code, territory in own.territories.items()} for own in priced]
    series = (weights, indicated, results.selected[key, variable], *after)
    rows: Rows = [[code, names[code], *(column[code] for column in series)] for code in indicated]
    overall = (subline.weight, subline.indicated, results.final[key].selected, *(own.change for own in priced))
    rows.append(total_row("Total" if variable is GROUP else "Statewide", None, *overall))
    capped = "Change after capping"
    changes = [
        *(Column(label, ("Change before capping",)) for label in ("Indicated", results.applied_heading)),
        *(Column(name, (capped,)) if name else Column(capped) for name in results.outcomes),
    ]
    title = f"{NAMES[key]}, by {variable.name.lower()}"
    return Table([variable.name, "Name", "Aggregate loss costs", *changes], rows, title, notes, stub=2)


def product_groups_page(scope: Scope, results: ClassResults, combined: tuple[Figure, Figure]) -> Page:
    """Products and Local Products/Completed Operations. `combined` is their total, indicated and selected."""
    analysis = results.analysis
    rows: Rows = []
    for key in PRODUCTS:
        subline, cells = analysis[key], analysis.data.cells[key]
        # Only Products has multistate loss costs for the state to adopt.
        multistate = subline.multistate_changes if subline.multistate_loss_costs else None
        rows.append(heading_row(NAMES[key]))
        priced = [pricing[key] for pricing in results.outcomes.values()]
        for group, indicated in subline.changes.groups.items():
            wider = (cells.levels[GROUP][group].latest, multistate.groups[group]) if multistate else (None, None)
            own = (subline.weights[group], indicated, *(outcome.groups[group] for outcome in priced))
            rows.append([*results.group_cells(key, group), *wider, *own])
        wider = (cells.total.latest, multistate.overall) if multistate else (None, None)
        rows.append(total_row("Subtotal", None, *wider, subline.weight, subline.indicated, *(o.change for o in priced)))
    at = scope("class_groups.products_completed", "Products/completed operations")
    weights = [analysis[key].weight for key in PRODUCTS]
    indicated, *after = combined
    if results.filed:
        as_filed = weighted_average([results.filed[key].change for key in PRODUCTS], weights)
        after.insert(0, at.rounded("filed_change", as_filed, "change before the amendment's terms", CHANGE))
    weight = at.put("weight", total(weights), "statewide aggregate loss costs", DOLLARS)
    rows.append(total_row("Total", None, None, None, weight, indicated, *after))
    columns: list[Column | str] = [
        "Class group",
        "Name",
        Column("Aggregate loss costs", under=("Multistate",)),
        Column("Indicated change", under=("Multistate",)),
        Column("Aggregate loss costs", under=("Statewide",)),
        Column("Indicated change", under=("Statewide",)),
        *(Column(f"{name or 'Selected'} change", under=("Statewide",)) for name in results.outcomes),
    ]
    notes = [
        WEIGHT_NOTE,
        "The indicated statewide change for Products is the effect of the multistate loss costs on this state's "
        "mix of classes ([[products.relativities]]).",
        "For Local Products/Completed Operations it is the multistate indication, adjusted by the state's relativity "
        "([[local.relativities]]).",
        f"The last {'two columns are' if results.filed else 'column is'} after build-back, capping and rounding.",
    ]
    tables = [Table(columns, rows, notes=notes, stub=2)]
    return Page(
        "class_groups.products", "Loss cost level changes by class group", tables, "Products/Completed Operations"
    )


def class_change_pages(results: ClassResults) -> list[Page]:
    """An exhibit for each territory, and one for products and completed operations."""
    return [_class_changes(results, territory) for territory in (*results.catalog.territories, ENTIRE_STATE)]


def _class_changes(results: ClassResults, territory: str) -> Page:
    classes, where = results.classes(territory), f"territory {territory}"
    key, subtitle = f"territory_{territory}", f"Premises/Operations, {where}"
    if territory == ENTIRE_STATE:
        key, subtitle, where = "products", "Products/Completed Operations", "entire state"
    rows = [
        [code, priced.rated.current, priced.loss_cost, marked(priced.change, priced.mark)]
        for code, priced in classes.items()
    ]
    marks = marks_note(classes.values(), is_limited=results.is_limited)
    notes = [marks or "No class is held at a cap.", "The method is set out in [[class_method]]."]
    table = Table(
        ["Class", "Current", "Proposed", "Change"], rows, f"Basic limit loss costs in dollars, {where}", notes, panels=3
    )
    return Page(f"class_changes.{key}", "Loss cost changes by class", [table], subtitle)
