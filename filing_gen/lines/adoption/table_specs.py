"""The tables of an adoption."""

from dataclasses import replace

from filing_gen.inputs import TableSpec, columns
from filing_gen.inputs.schema import measured, optional, or_empty
from filing_gen.inputs.values import measures
from filing_gen.steps.book import BOOK
from filing_gen.steps.expense.provisions import EXPENSES

CURRENT, REVISED, EXPOSURE = "Current loss cost", "Revised loss cost", "Exposure"
NO_LOSS_COST = ("(a)", "-", "–", "—", "n/a")
LOSS_COSTS = TableSpec(
    "loss_costs",
    "The advisory loss costs, with a row for each combination of the key columns",
    {
        CURRENT: or_empty(columns.LOSS_COST, *NO_LOSS_COST),
        REVISED: or_empty(columns.near(columns.LOSS_COST, CURRENT), *NO_LOSS_COST),
        EXPOSURE: optional(BOOK.columns[EXPOSURE]),
    },
    key=0,
    others=("each key, such as Coverage, Territory or Class", or_empty(columns.TEXT)),
    when="unless `adopts` names a filing",
    yearly=True,
)
PREMIUM = TableSpec(
    "premium",
    "Written premium at current rates, by coverage and by company where there are several",
    {
        "Coverage": optional(columns.TEXT),
        "Company": optional(columns.TEXT),
        "Written premium": measured(measures.COUNT),
    },
    key=2,
    when="to weight the impact where there is no book",
    yearly=True,
)
EXPERIENCE = TableSpec(
    "experience",
    "The insurer's own losses, developed and trended and with adjustment expense, beside the revised loss costs",
    {
        "Year ending": columns.DATE,
        "Expected losses": columns.VOLUME,
        "Projected losses": columns.LOSSES,
        "Claims": columns.CLAIMS,
    },
    when="to support the modification",
    yearly=True,
)
TABLES = [LOSS_COSTS, BOOK, PREMIUM, EXPERIENCE, replace(EXPENSES, any_state=True)]
