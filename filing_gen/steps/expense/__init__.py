"""Expense: the load on losses for the cost of settling them.

    at = scope("expense")
    expense = select_expense(at, expense_history(at, filing.table("adjustment_expense")), settings.unallocated)
    pages = [expense_memorandum(expense), expense_page(expense)]

`expense.factor` is the result, and `ADJUSTMENT_EXPENSE` describes the table. With a selection and no history, use
`expense_factor`.
"""

from filing_gen.inputs import TableSpec
from filing_gen.inputs.schema import AMOUNT, YEAR

from .adjustment import (
    ALL_EXPENSE,
    UNALLOCATED,
    ExpenseHistory,
    ExpenseReview,
    expense_factor,
    expense_history,
    select_expense,
)
from .exhibits import expense_memorandum, expense_page, expense_table

ADJUSTMENT_EXPENSE = TableSpec(
    "adjustment_expense",
    "Incurred losses and adjustment expense in thousands, by calendar year",
    {"Year": YEAR, **dict.fromkeys(UNALLOCATED.values(), AMOUNT)},
    yearly=True,
)


__all__ = [
    "ADJUSTMENT_EXPENSE",
    "ALL_EXPENSE",
    "UNALLOCATED",
    "ExpenseHistory",
    "ExpenseReview",
    "expense_factor",
    "expense_history",
    "expense_memorandum",
    "expense_page",
    "expense_table",
    "select_expense",
]
