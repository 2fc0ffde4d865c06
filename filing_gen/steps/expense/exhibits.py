"""The exhibit and memorandum of loss adjustment expense."""

from collections.abc import Sequence

from filing_gen.document import Column, Page, Table, total_row
from filing_gen.document.numbering import Rows, numbered
from filing_gen.document.pages import memorandum

from .adjustment import ExpenseHistory, ExpenseReview


def expense_table(history: ExpenseHistory, title: str = "", notes: Sequence[str] = ()) -> Table:
    """The years and their averages, and any selection beneath."""
    columns = [Column("Calendar year"), *numbered(*history.items, under=("Incurred, in thousands",))]
    base, expense = "(1)", f"({len(history.items)})"
    if history.bases:
        base = f"({len(columns)})"
        columns += numbered(("Losses and allocated", "(1) + (2)"), first=len(columns), under=columns[-1].under)
    ratio = ("Factor", f"1 + {expense} ÷ {base}") if history.as_factor else ("Ratio", f"{expense} ÷ {base}")
    columns += numbered(ratio, first=len(columns))
    amounts = [by_year for by_year in (*history.items.values(), history.bases) if by_year]
    rows: Rows = [[year, *(by_year[year] for by_year in amounts), value] for year, value in history.ratios.items()]
    results = {f"Average of {count} years": mean for count, mean in history.averages.items()}
    rows += [total_row(label, *[None] * len(amounts), figure) for label, figure in results.items()]
    if isinstance(history, ExpenseReview):
        rows.append(total_row("Selected", *[None] * len(amounts), history.selected))
        if not history.as_factor:
            rows.append(total_row("Factor, 1 + selected", *[None] * len(amounts), history.factor))
    return Table(columns, rows, title, notes)


def expense_page(review: ExpenseHistory, *, key: str = "expense") -> Page:
    """The exhibit of one history."""
    return Page(key, "Loss adjustment expense", [expense_table(review)])


def expense_memorandum(review: ExpenseReview, *, exhibit: str = "expense") -> Page:
    """How the load was selected, for a line with no wording of its own."""
    return memorandum("steps/expense", "Loss adjustment expense", {"expense": review, "exhibit": exhibit})
