"""Relativities for one rating variable at a time, with credibility, caps and the off-balance that they leave.

    variables = review_relativities(scope("relativity"), table, settings.relativities, filing.optional_table)
    tables = [table for variable in variables.values() for table in relativity_tables(variable)]

`RELATIVITIES` describes the table. Each variable's `total_change` is what the base rate must take back.
"""

from .exhibits import relativity_tables
from .review import Variable, layer_warnings, review_relativities
from .settings import RELATIVITIES, VariableSettings

__all__ = ["RELATIVITIES", "Variable", "VariableSettings", "layer_warnings", "relativity_tables", "review_relativities"]
