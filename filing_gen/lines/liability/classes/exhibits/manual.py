"""The manual pages: every class, for each territory."""

from collections.abc import Mapping

from filing_gen.document import Cell, Kind, Page, Table
from filing_gen.figures import Scope, slug

from ..catalog import NOT_APPLICABLE, REFER
from ..cells import TERRITORY
from ..reading import ENTIRE_STATE
from ..rounding import LOSS_COST
from .selected import ClassResults


def manual_pages(scope: Scope, results: ClassResults, basic_limit: str) -> list[Page]:
    """A page for each territory, each of which repeats the products loss costs."""
    manual = scope("manual", "Manual")
    products = _entries(manual("products", "products/completed operations"), results, ENTIRE_STATE)
    pages = []
    for territory, name in results.catalog.territories.items():
        premises = _entries(TERRITORY.scope(manual, territory), results, territory)
        notes = [
            f"Prem/Ops is Premises/Operations (subline code 334) in territory {territory}. Prod/COps is "
            f"Products/Completed Operations (subline code 336) for the entire state, territory {ENTIRE_STATE}.",
            "Loss costs are in dollars, for each unit of the class's exposure base.",
            f"{REFER} No loss cost is published: refer to the company. {NOT_APPLICABLE} Not applicable.",
        ]
        rows = [[code, entry, products[code]] for code, entry in premises.items()]
        table = Table(
            ["Class", "Prem/ Ops", "Prod/ COps"],
            rows,
            f"Territory {territory}: {basic_limit} basic limit, occurrence",
            notes,
            panels=4,
        )
        pages.append(
            Page(f"manual.territory_{territory}", "Loss costs", [table], f"Territory {territory}, {name}", Kind.MANUAL)
        )
    return pages


def _entries(scope: Scope, results: ClassResults, territory: str) -> Mapping[str, Cell]:
    table, priced = results.catalog.loss_costs, results.classes(territory)
    return {
        code: table.entry(code, territory)
        or scope.put(f"class_{slug(code)}", priced[code].loss_cost, f"class {code}", LOSS_COST)
        for code in table.rows
    }
