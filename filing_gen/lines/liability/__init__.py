"""General liability: Premises/Operations and Products/Completed Operations."""

from filing_gen.filing.line import Line

from .circular import prepare
from .next_year import roll_forward
from .settings import LiabilitySettings
from .table_specs import TABLES

LINE = Line(
    "General liability",
    LiabilitySettings,
    prepare,
    limit_levels=("territory", "class", "combined"),
    tables=TABLES,
    roll_forward=roll_forward,
)
