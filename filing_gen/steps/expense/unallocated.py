"""The history of unallocated adjustment expense, as a ratio to losses or to premium."""

from dataclasses import dataclass

from filing_gen.checks.results import warn_if_unusual
from filing_gen.document import Table
from filing_gen.document.columns import Columns
from filing_gen.figures import DOLLARS, PERCENT, Figure, Scope
from filing_gen.inputs import DataTable, TableSpec, columns
from filing_gen.inputs.schema import YEAR, optional
from filing_gen.inputs.tables.required import positive
from filing_gen.inputs.values import measures

from .provision_exhibits import AVERAGE_WORDS
from .provisions import YearAverage, average_ratio

LOAD = measures.EXPENSE_RATIO.usually(0, 0.3)
LOSSES, PREMIUM = "Losses", "Premium"
UNALLOCATED_EXPENSE = TableSpec(
    "unallocated_expense",
    "Unallocated adjustment expense by calendar year, with the losses that it is a load on, or else the premium",
    {
        "Year": YEAR,
        LOSSES: optional(columns.LOSSES),
        PREMIUM: optional(columns.VOLUME),
        "Unallocated expense": columns.EXPENSE,
    },
    when="to calculate the load for unallocated expense",
    yearly=True,
)


@dataclass(frozen=True)
class Unallocated:
    """The history of unallocated expense by calendar year, against either `losses` or `premium`."""

    losses: dict[int, Figure]
    premium: dict[int, Figure]
    expense: dict[int, Figure]
    ratios: dict[int, Figure]
    average: Figure


def unallocated_history(scope: Scope, table: DataTable, how: YearAverage, *, selected_on: str) -> Unallocated | None:
    """The history against the column that a provision is `selected_on`, or else against the first that it has.

    Ids are losses.<year> or premium.<year>, expense.<year>, ratio.<year> and average.
    """
    given = [heading for heading in (LOSSES, PREMIUM) if any(row.has(heading) for row in table.rows)]
    if not given:
        raise table.error(f"expected the column '{LOSSES}' or '{PREMIUM}'", code="missing-column")
    if (heading := selected_on or given[0]) not in given:
        text = f"{table.file} is not used, since it has no {heading.lower()} and the provision is a ratio to that."
        scope.warn(text, code="unused-table", about=table.source, values=[table.name, heading])
        return None
    bases, expense, ratios, noun = {}, {}, {}, heading.lower()
    for y, row in sorted(table.keyed(lambda row: row.year("Year")).items()):
        bases[y] = scope.put(f"{noun}.{y}", positive(row, heading), f"{noun}, {y}", DOLLARS)
        expense[y] = scope.put(f"expense.{y}", row.number("Unallocated expense"), f"amount, {y}", DOLLARS)
        ratios[y] = scope.rounded(
            f"ratio.{y}", expense[y] / bases[y], f"ratio to {noun}, {y}", PERCENT, kind="expense_ratios"
        )
    mean = scope.rounded(
        "average",
        average_ratio(expense, bases, ratios, how),
        f"average ratio to {noun}",
        PERCENT,
        kind="expense_ratios",
    )
    losses, premium = (bases, {}) if heading == LOSSES else ({}, bases)
    return Unallocated(losses, premium, expense, ratios, warn_if_unusual(scope, mean, LOAD))


def unallocated_table(history: Unallocated, how: YearAverage) -> Table:
    """The years' ratios and their average."""
    years = Columns(history.ratios, "Calendar year")
    years.add("losses", LOSSES, history.losses)
    years.add("premium", PREMIUM, history.premium)
    years.add("expense", "Unallocated expense", history.expense)
    note = f"The average is {AVERAGE_WORDS[how]}."
    years.add("ratio", "Ratio", history.ratios, formula=True, total=history.average, note=note)
    return years.table("Unallocated adjustment expense", total="Average")
