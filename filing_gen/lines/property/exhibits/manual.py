"""Section E: the manual's loss cost pages."""

from collections.abc import Sequence
from itertools import groupby

from filing_gen.document import Kind, Page, Redline, Table, heading_row
from filing_gen.document.numbering import Rows
from filing_gen.figures import Origin

from ..pricing import Pricing
from ..rating.loss_costs import CONSTRUCTIONS, LossCost
from ..review import PropertyReview
from ..terms import COVERAGES, GROUP_1, GROUP_2, SPECIAL

_UNIT = "Loss costs are per $100 of insurance."


def manual_pages(review: PropertyReview, pricing: Pricing) -> list[Page]:
    """The manual pages, in the order of their rules."""
    return [_wind_page(review, pricing), _special_page(review, pricing), _class_page(review, pricing)]


def _page(key: str, title: str, tables: list[Table]) -> Page:
    return Page(f"manual.{key}", title, tables, COVERAGES[key], Kind.MANUAL)


def _redline(cost: LossCost | None) -> Redline | None:
    return Redline(cost.revised, cost.current) if cost else None


def _wind_page(review: PropertyReview, pricing: Pricing) -> Page:
    costs = {tuple(risk): cost for risk, cost in pricing.wind.loss_costs.items()}
    symbols = list(dict.fromkeys(risk.symbol for risk in pricing.wind.loss_costs))
    rows: Rows = [
        [territory, part, *(_redline(costs.get((territory, part, symbol))) for symbol in symbols)]
        for territory, part in dict.fromkeys(risk[:2] for risk in pricing.wind.loss_costs)
    ]
    note = (
        f"{_UNIT} Take the symbol from the property's specific publication, or else from Rule 70.E.2.a. "
        "Where a number comes before the symbol, multiply the loss cost by that number."
    )
    tables = [Table(["Territory", "Coverage", *(f"Symbol {symbol}" for symbol in symbols)], rows, notes=[note], stub=2)]
    if places := review.filing.optional_table(f"{GROUP_2}_territories"):
        counties = [[row.text("Territory"), row.text("Counties")] for row in places.rows]
        tables.append(Table(["Territory", "Counties"], counties, "Territory definitions"))
    return _page(GROUP_2, "Rule 70. Causes of loss, basic form", tables)


def _special_page(review: PropertyReview, pricing: Pricing) -> Page:
    names = review.plan(SPECIAL).names
    rows: Rows = [[code, names[code], _redline(cost)] for code, cost in pricing.category_loss_costs.items()]
    note = (
        f"{_UNIT} They are for property damage other than builders' risk. The categories after the first are for "
        "personal property, by occupancy."
    )
    tables = [
        Table(["Category", "Occupancy", "Loss cost"], rows, notes=[note], stub=2),
        _multipliers(review, pricing, SPECIAL),
    ]
    return _page(SPECIAL, "Rule 72. Causes of loss, special form", tables)


def _multipliers(review: PropertyReview, pricing: Pricing, key: str, notes: Sequence[str] = ()) -> Table:
    revised = pricing.classes[key].levels.multipliers
    rows: Rows = [
        [own.name, Redline(revised[code], own.multiplier)] for code, own in review.plan(key).territories.items()
    ]
    return Table(["Territory", "Multiplier"], rows, "Territory multipliers", notes)


def _class_page(review: PropertyReview, pricing: Pricing) -> Page:
    settings, rows = review.filing.settings, Rows()
    # Loss costs that were worked back were never in force, so there is nothing to strike out.
    in_force = all(cost.current.origin is not Origin.RECONSTRUCTED for cost in pricing.class_loss_costs.values())
    for code, entries in groupby(pricing.class_loss_costs.items(), key=lambda item: item[0].code):
        rows.append(heading_row(f"{code} {review.occupancies[code].manual_description}"))
        for part, run in groupby(entries, key=lambda item: item[0].part):
            costs = {entry.construction: _redline(cost) if in_force else cost.revised for entry, cost in run}
            rows.append([code, part, *map(costs.get, CONSTRUCTIONS)])
    columns = ["Class", "Coverage", *(f"{name} ({code})" for name, code in CONSTRUCTIONS.items())]
    notes = [
        f"{_UNIT} Each is subject to the territory multiplier and to the protection class multiplier.",
        "Construction codes are in parentheses. Fire resistive includes modified fire resistive.",
        "" if in_force else "Only the revised class loss costs are shown: see [[record]].",
    ]
    if charge := settings.group_1.vacancy_charge:
        exempt = settings.group_1.vacancy_exempt
        unless = f", unless that class is {exempt}" if exempt else ""
        notes.append(
            f"Rate a vacant building by the class of its previous or intended occupancy, and add {charge}{unless}."
        )
    tables = [_multipliers(review, pricing, GROUP_1, notes), Table(columns, rows, "Loss costs by construction", stub=2)]
    return _page(GROUP_1, "Rule 85. Class loss costs", tables)
