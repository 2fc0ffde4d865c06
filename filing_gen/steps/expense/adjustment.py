"""Loss adjustment expense: the experience behind a selected load on losses."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from filing_gen.figures import DOLLARS, FACTOR, PERCENT, Figure, Scope, average, total
from filing_gen.inputs import DataTable
from filing_gen.inputs.tables.required import positive

UNALLOCATED = {"losses": "Losses", "allocated": "Allocated expense", "unallocated": "Unallocated expense"}
ALL_EXPENSE = {"losses": "Losses", "expense": "Adjustment expense"}
_NAMES = {**UNALLOCATED, **ALL_EXPENSE}


@dataclass(frozen=True)
class ExpenseHistory:
    """Several years of adjustment expense, and its ratios to losses.

    `items` are by name and then year, with the expense last. `bases` add the others, where there are several.
    `ratios` are of the expense to the base, or with `as_factor` 1 plus that. `averages` are by number of years.
    """

    items: Mapping[str, Mapping[str, Figure]]
    bases: Mapping[str, Figure]
    ratios: Mapping[str, Figure]
    averages: Mapping[int, Figure]
    as_factor: bool


@dataclass(frozen=True)
class ExpenseReview(ExpenseHistory):
    """The history with a selection from it. `factor` is what losses are multiplied by."""

    selected: Figure
    factor: Figure

    @property
    def years(self) -> list[str]:
        """The calendar years of the history."""
        return list(self.ratios)

    @property
    def mean(self) -> Figure:
        """The average over the most years."""
        return self.averages[max(self.averages)]


def expense_history(
    scope: Scope,
    table: DataTable,
    columns: Mapping[str, str] = UNALLOCATED,
    *,
    averaged: Iterable[int] | None = None,
    as_factor: bool = False,
) -> ExpenseHistory:
    """A table's history of expense. `columns` are its headings, keyed as UNALLOCATED or ALL_EXPENSE are.

    There is an average over each number of latest years in `averaged` that the table has, or else one over all. Ids
    are <key>.<year>, base.<year>, ratio.<year> and average.<years>.
    """
    format = FACTOR if as_factor else PERCENT
    items: dict[str, dict[str, Figure]] = {_NAMES[key]: {} for key in columns}
    bases, ratios = {}, {}
    for year, row in sorted(table.by_code("Year").items()):
        for key, column in columns.items():
            amount = positive(row, column) if key == "losses" else row.number(column)
            items[_NAMES[key]][year] = scope.put(f"{key}.{year}", amount, f"{_NAMES[key].lower()}, {year}", DOLLARS)
        base, *more, expense = (by_year[year] for by_year in items.values())
        if more:
            label = f"losses and allocated expense, {year}"
            base = bases[year] = scope.put(f"base.{year}", total([base, *more]), label, DOLLARS)
        ratio = (base + expense) / base if as_factor else expense / base
        ratios[year] = scope.rounded(f"ratio.{year}", ratio, f"expense ratio, {year}", format)
    latest: Sequence[Figure] = list(ratios.values())
    averages = {
        count: scope.rounded(f"average.{count}", average(latest[-count:]), f"{count}-year average ratio", format)
        for count in ([len(latest)] if averaged is None else averaged)
        if count <= len(latest)
    }
    return ExpenseHistory(items, bases, ratios, averages, as_factor)


def select_expense(scope: Scope, history: ExpenseHistory, selection: Figure) -> ExpenseReview:
    """A history with its `selection`, which is a ratio, or a factor if the history is of factors.

    Ids are selected and, for a ratio, factor.
    """
    selected = scope.put("selected", selection, "selected expense ratio", FACTOR if history.as_factor else PERCENT)
    factor = selected if history.as_factor else expense_factor(scope, selected)
    return ExpenseReview(**vars(history), selected=selected, factor=factor)


def expense_factor(scope: Scope, ratio: Figure, key: str = "factor") -> Figure:
    """What losses are multiplied by, to load them with a ratio of expense."""
    return scope.put(key, 1 + ratio, "adjustment expense factor", FACTOR)
