"""The multistate experience from which the loss adjustment expense ratios are selected."""

from filing_gen.figures import Scope, slug
from filing_gen.steps.conventions import adapt
from filing_gen.steps.expense import ExpenseHistory, expense_history

from .settings import PropertyFiling
from .terms import GROUP_1, GROUP_2, SPECIAL

STATEMENT_LINES = {"Fire": (GROUP_1,), "Allied lines": (GROUP_2, SPECIAL)}
_IDS = {f"{key}.#": f"#.{key}" for key in ("losses", "expense", "ratio")}


def expense_histories(filing: PropertyFiling, scope: Scope) -> dict[str, ExpenseHistory]:
    """The adjustment expense history of each annual statement line."""
    table = filing.table("adjustment_expense")
    return {
        line: expense_history(
            adapt(scope(f"expense.{slug(line)}", line), ids=_IDS),
            table,
            {"losses": f"{line} losses", "expense": f"{line} expense"},
        )
        for line in STATEMENT_LINES
    }
