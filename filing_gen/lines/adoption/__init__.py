"""An insurer's adoption of advisory loss costs: its multiplier, its rates, and their effect on its policyholders."""

from filing_gen.filing.line import Line

from .circular import prepare
from .next_year import roll_forward
from .settings import AdoptionSettings
from .table_specs import TABLES

LINE = Line(
    "Loss cost adoption",
    AdoptionSettings,
    prepare,
    limit_levels=("territory", "class", "combined"),
    tables=TABLES,
    roll_forward=roll_forward,
    adopts_loss_costs=True,
)
