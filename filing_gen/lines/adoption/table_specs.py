"""The tables of an adoption."""

from dataclasses import replace

from filing_gen.inputs import TableSpec, columns
from filing_gen.inputs.schema import measured, optional, or_empty
from filing_gen.inputs.values import measures
from filing_gen.steps.book import BOOK
from filing_gen.steps.expense.provisions import EXPENSES
from filing_gen.steps.rating.example_table import EXAMPLES

CURRENT, REVISED, EXPOSURE = "Current loss cost", "Revised loss cost", "Exposure"
LOSS_COST, WITHDRAWN, MOVES_TO = "Loss cost", "Class", "Moves to"
CURRENT_LIST, REVISED_LIST = "current_loss_costs", "revised_loss_costs"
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
    when="unless `adopts` names a filing, or the loss costs are in two lists",
    yearly=True,
)
_CURRENT_COSTS = TableSpec(
    CURRENT_LIST,
    "The current loss costs, as a list of their own. `bureau_files` finds it in a bureau's file",
    {LOSS_COST: or_empty(columns.LOSS_COST, *NO_LOSS_COST)},
    key=0,
    others=LOSS_COSTS.others,
    when="with `revised_loss_costs`, in place of `loss_costs`",
)
_REVISED_COSTS = replace(
    _CURRENT_COSTS,
    names=REVISED_LIST,
    about="The revised loss costs, likewise",
    when="with `current_loss_costs`",
    yearly=True,
)
WITHDRAWN_CLASSES = TableSpec(
    "withdrawn_classes",
    "The class at which the risks of each withdrawn class are rated from now on",
    {WITHDRAWN: columns.CODE, MOVES_TO: columns.CODE},
    key=0,
    when="to re-rate a book that has withdrawn classes",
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
TABLES = [
    LOSS_COSTS,
    _CURRENT_COSTS,
    _REVISED_COSTS,
    WITHDRAWN_CLASSES,
    BOOK,
    EXAMPLES,
    PREMIUM,
    EXPERIENCE,
    replace(EXPENSES, any_state=True),
]
