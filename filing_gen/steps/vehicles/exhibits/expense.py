"""The exhibit of loss adjustment expense."""

from collections.abc import Sequence

from filing_gen.document import Column, Page, Table, total_row
from filing_gen.document.numbering import Rows

from ..expense import ExpenseReview
from ..settings import LIABILITY_PARTS, NAMES


def expense_exhibit(reviews: Sequence[ExpenseReview]) -> Page:
    subtitle = "Multistate, in thousands of dollars"
    return Page("expense", "Loss adjustment expense", [_table(review) for review in reviews], subtitle)


def _table(review: ExpenseReview) -> Table:
    liability = review.key in LIABILITY_PARTS
    ratio = "Ratio, (3) ÷ [(1) + (2)]" if liability else "Factor, [(1) + (2)] ÷ (1)"
    columns = [
        Column(""),
        *(Column(year, ("Calendar year",)) for year in review.ratios),
        *(Column(f"{years} years", ("Average",)) for years in review.averages),
    ]
    rows: Rows = [
        [f"({number}) {item} incurred", *by_year.values()]
        for number, (item, by_year) in enumerate(review.items.items(), 1)
    ]
    rows.append([f"({len(rows) + 1}) {ratio}", *review.ratios.values(), *review.averages.values()])
    rows.append(total_row(f"({len(rows) + 1}) Selected", *[None] * (len(columns) - 2), review.selected))
    source = "a special call to insurers" if liability else "insurers' Insurance Expense Exhibits"
    return Table(
        columns,
        rows,
        NAMES[review.key],
        [f"Direct business, from {source}. Averages are of the unrounded yearly ratios."],
    )
