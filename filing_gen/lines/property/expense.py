"""The multistate experience from which the loss adjustment expense ratios are selected."""

from filing_gen.figures import COUNT, PERCENT, Scope, slug
from filing_gen.inputs.reading import positive

from .settings import PropertyFiling
from .terms import GROUP_1, GROUP_2, SPECIAL, by_year

STATEMENT_LINES = {"Fire": (GROUP_1,), "Allied lines": (GROUP_2, SPECIAL)}


def read_expense(filing: PropertyFiling, scope: Scope) -> dict[str, dict[int, Scope]]:
    """By annual statement line and year, a scope that holds the losses, the expense and their ratio."""
    years: dict[str, dict[int, Scope]] = {line: {} for line in STATEMENT_LINES}
    for year, row in by_year(filing.table("adjustment_expense")).items():
        for line in STATEMENT_LINES:
            years[line][year] = at = scope(f"expense.{slug(line)}.{year}", f"{line}, {year}")
            losses = at.put("losses", positive(row, f"{line} losses"), "direct losses incurred", COUNT)
            expense = at.put("expense", row.number(f"{line} expense"), "direct loss adjustment expense", COUNT)
            at.rounded("ratio", expense / losses, "ratio of expense to losses", PERCENT)
    return years
