"""Relativities for one rating variable at a time, with credibility, caps and the off-balance that they leave.

    variables = review_relativities(scope("relativity"), filing.table("relativities"), settings.relativities)
    tables = [table for variable in variables.values() for table in relativity_tables(variable)]

`RELATIVITIES` describes the table. Each variable's `total_change` is what the base rate must take back.
"""

from .exhibits import relativity_tables
from .review import Variable, review_relativities
from .settings import RELATIVITIES, VariableSettings

__all__ = ["RELATIVITIES", "Variable", "VariableSettings", "relativity_tables", "review_relativities"]
