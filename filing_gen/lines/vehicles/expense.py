"""The auto lines' adjustment expense: unallocated for liability, and all of it for physical damage."""

from collections.abc import Mapping

from filing_gen.document import Page
from filing_gen.figures import Scope
from filing_gen.inputs import Filing
from filing_gen.steps.conventions import adapt
from filing_gen.steps.expense import (
    ALL_EXPENSE,
    UNALLOCATED,
    ExpenseReview,
    expense_history,
    expense_table,
    select_expense,
)

from .settings import LIABILITY_PARTS, NAMES, VehicleSettings


def review_expenses(filing: Filing[VehicleSettings], scope: Scope) -> dict[str, ExpenseReview]:
    """The adjustment expense reviews, keyed by bodily_injury, property_damage and physical_damage."""
    reviews = {}
    for key in (*LIABILITY_PARTS, "physical_damage"):
        at, is_damage = adapt(scope(key, NAMES[key])("expense"), unrounded={"ratio.#"}), key not in LIABILITY_PARTS
        columns = ALL_EXPENSE if is_damage else UNALLOCATED
        history = expense_history(at, filing.table(f"{key}_expense"), columns, averaged=(3, 5), as_factor=is_damage)
        reviews[key] = select_expense(at, history, getattr(filing.settings.expense, key))
    return reviews


def expense_exhibit(reviews: Mapping[str, ExpenseReview]) -> Page:
    """The exhibit of the three expense histories and their selections."""
    tables = []
    for key, review in reviews.items():
        source = "a special call to insurers" if key in LIABILITY_PARTS else "insurers' Insurance Expense Exhibits"
        note = f"Direct business, from {source}. Averages are of the unrounded yearly ratios."
        tables.append(expense_table(review, NAMES[key], [note]))
    return Page("expense", "Loss adjustment expense", tables, "Multistate")
