"""Loss adjustment expense: the experience behind the selected factors."""

from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.figures import COUNT, FACTOR, PERCENT, Figure, Scope, average
from filing_gen.inputs import DataTable, Filing, FilingSettings
from filing_gen.methods.expenses import adjustment_expense_factor, unallocated_ratio

from .settings import LIABILITY_PARTS, NAMES, Expense

_AVERAGED_YEARS = (3, 5)
_LIABILITY_ITEMS = {"losses": "Losses", "allocated": "Allocated expense", "unallocated": "Unallocated expense"}
_PHYSICAL_DAMAGE_ITEMS = {"losses": "Losses", "expense": "Adjustment expense"}


@dataclass(frozen=True)
class ExpenseReview:
    """`factor` is what losses are multiplied by."""

    key: str
    items: Mapping[str, Mapping[str, Figure]]
    ratios: Mapping[str, Figure]
    averages: Mapping[int, Figure]
    selected: Figure
    factor: Figure


def review_expenses(filing: Filing[FilingSettings], scope: Scope, selected: Expense) -> dict[str, ExpenseReview]:
    return {
        key: _review(scope(key, NAMES[key])("expense"), key, filing.table(f"{key}_expense"), getattr(selected, key))
        for key in (*LIABILITY_PARTS, "physical_damage")
    }


def _review(scope: Scope, key: str, table: DataTable, selection: Figure) -> ExpenseReview:
    liability = key in LIABILITY_PARTS
    rows = dict(sorted(table.by_code("Year").items()))
    items = {
        column: {
            year: scope.put(f"{item}.{year}", row.number(column), f"{column.lower()} incurred, {year}", COUNT)
            for year, row in rows.items()
        }
        for item, column in (_LIABILITY_ITEMS if liability else _PHYSICAL_DAMAGE_ITEMS).items()
    }
    format = PERCENT if liability else FACTOR
    ratios = {}
    for year in rows:
        amounts = [by_year[year] for by_year in items.values()]
        ratio = unallocated_ratio(*amounts) if liability else adjustment_expense_factor(*amounts)
        ratios[year] = scope.put(f"ratio.{year}", ratio, f"expense ratio, {year}", format)
    averages = {
        years: scope.rounded(
            f"average.{years}", average(list(ratios.values())[-years:]), f"{years}-year average expense ratio", format
        )
        for years in _AVERAGED_YEARS
        if years <= len(ratios)
    }
    selected = scope.put("selected", selection, "selected expense ratio", format)
    factor = scope.put("factor", 1 + selected, "unallocated expense factor", FACTOR) if liability else selected
    return ExpenseReview(key, items, ratios, averages, selected, factor)
