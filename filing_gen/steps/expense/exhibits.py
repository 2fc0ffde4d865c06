"""The exhibit and memorandum of loss adjustment expense."""

from collections.abc import Sequence

from filing_gen.document import Page, Table, total_row
from filing_gen.document.columns import Columns
from filing_gen.document.numbering import Rows
from filing_gen.document.pages import memorandum

from .adjustment import ExpenseHistory, ExpenseReview


def expense_table(history: ExpenseHistory, title: str = "", notes: Sequence[str] = ()) -> Table:
    """The years and their averages, and any selection beneath."""
    amounts = [by_year for by_year in (*history.items.values(), history.bases) if by_year]
    rows: Rows = [[year, *(by_year[year] for by_year in amounts), value] for year, value in history.ratios.items()]
    results = {f"Average of {count} years": mean for count, mean in history.averages.items()}
    rows += [total_row(label, *[None] * len(amounts), figure) for label, figure in results.items()]
    if isinstance(history, ExpenseReview):
        rows.append(total_row("Selected", *[None] * len(amounts), history.selected))
        if not history.as_factor:
            rows.append(total_row("Factor, 1 + selected", *[None] * len(amounts), history.factor))
    table, under = Columns.from_rows(["Calendar year"], rows), ("Incurred, in thousands",)
    table.head_each({item: item for item in history.items}, under)
    if history.bases:
        table.head("base", "Losses and allocated", formula=True, under=under)
    table.head("ratio", "Factor" if history.as_factor else "Ratio", formula=True)
    return table.table(title, notes)


def expense_page(review: ExpenseHistory, *, key: str = "expense") -> Page:
    """The exhibit of one history."""
    return Page(key, "Loss adjustment expense", [expense_table(review)])


def expense_memorandum(review: ExpenseReview, *, exhibit: str = "expense") -> Page:
    """How the load was selected, for a line with no wording of its own."""
    return memorandum("steps/expense", "Loss adjustment expense", {"expense": review, "exhibit": exhibit})
